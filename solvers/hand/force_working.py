"""The worked solution by the flexibility method."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations_with_replacement

from ..arithmetic import Number
from ..flexibility.equilibrium import Force
from ..flexibility.solver import end_forces, reactions
from ..linear import Array
from ..model import Member, Structure
from ..naming import named_forces
from ..notation import Maths, Quotient, Sign, Symbol, maths, number, plain, row, symbol
from ..quantities import results
from ..solution import Solution
from ..units import FORCE, LENGTH, MOMENT, Dimension
from ..working import Block, Diagram, Equation, Paragraph, Section, Table, Text
from .counting import static_count
from .force_method import ForceMethod
from .formula import Term, cleaned, grouped, term
from .free_span import legend
from .released_sketch import choice, meaning, released_structure
from .terms import ONE, factor, section, solved_together, tension_note, weighted
from .unit_load import UnitLoads
from .virtual_work import member_forces

MOST_WRITTEN = 12  # with more redundants than this, the sums are not written out
_SUM, _INTEGRAL = Symbol("Σ"), Symbol("∫")


def sections(method: ForceMethod) -> tuple[Section, ...]:
    page = _Working(method)
    if method.size > MOST_WRITTEN:
        return *page.summary(), *method.statics.sections()
    made = [page.redundants()]
    if method.size:
        made += [page.released_forces(), page.load_displacements(), page.coefficients(), page.compatibility()]
    return *made, *page.superposition(), *method.statics.sections(), *page.displacements(method.forces, method.solution)


class _Working(UnitLoads):
    def __init__(self, method: ForceMethod) -> None:
        super().__init__(method.structure, method.released, method.spans)
        self.method, self.loaded = method, method.under_loads
        self.units = list(method.released.states.T)
        self.numbered = list(enumerate(method.released.redundants, 1))
        self.gaps = [cleaned([a, -b]) for a, b in zip(method.movements.tolist(), method.DL.tolist(), strict=True)]
        noise = self.released.tidied(method.forces.copy())
        self.X = [
            X if noise[redundant.row] else 0
            for X, redundant in zip(method.X.tolist(), self.released.redundants, strict=True)
        ]
        self.final = noise

    def redundants(self) -> Section:
        blocks = [*static_count(self.structure), *choice(self.structure, self.released)]
        if not self.released.release.redundants:
            return section("Redundants", "There are none: statics alone gives every force.", blocks)
        return section(
            "Redundants", "Remove enough restraints to leave a stable structure that statics can solve.", blocks
        )

    def summary(self) -> Iterator[Section]:
        words = f"The {self.method.size} equations F·X = Δ − DL are too many to write out. They give these redundants."
        rows = tuple(
            ((symbol(f"X_{i}"),), meaning(self.structure, r.force), (number(X), f" {self.page.unit(r.dimension)}"))
            for (i, r), X in zip(self.numbered, self.X, strict=True)
        )
        blocks = (
            *static_count(self.structure),
            Paragraph(words),
            Table(("", "Redundant", "Value"), rows, label_columns=2),
        )
        purpose = "The redundants must close every gap that the loads open in the released structure."
        yield Section("Redundants", purpose, blocks, ("Ds", *self.method.unknowns))
        values = {name: sign * self.final[index] for name, index, sign in member_forces(self.structure)}
        lines = [self.page.result(results(self.structure)[name], values) for name in values]
        yield section("Member forces", "Add the effects of the redundants to those of the loads.", lines)

    def released_forces(self) -> Section:
        drawn = released_structure(self.structure, self.released)
        bare_structure = replace(drawn, loads=())
        diagrams = [self._diagram(drawn, self.loaded, "Under the loads")] if any(self.loaded) or self.spans else []
        diagrams += [
            self._diagram(bare_structure, unit, (symbol(f"X_{i}"), " = 1")) for i, unit in enumerate(self.units, 1)
        ]
        columns: list[tuple[Text, Array]] = [("Loads", self.loaded)]
        columns += [((symbol(f"X_{i}"), " = 1"), unit) for i, unit in enumerate(self.units, 1)]
        table = self._truss_table() if self.structure.is_truss else self.table(columns, self.signs())
        purpose = (
            "Statics gives the forces in the released structure: under the loads, and under a unit of each redundant."
        )
        return section("Released structure", purpose, [*diagrams, table])

    def _diagram(self, drawn: Structure, state: Array, caption: Text) -> Diagram:
        structure = self.structure
        ends = end_forces(structure, state, self.spans if drawn.loads else {})
        solution = Solution(drawn, named_forces(structure, ends, reactions(structure, state)))
        return Diagram("bar-forces" if structure.is_truss else "moment", solution, caption, small=True)

    def _pairs(self) -> list[tuple[int, int]]:
        return list(combinations_with_replacement(range(len(self.units)), 2))

    def _u(self, index: int) -> Maths:
        return Symbol("u", str(index + 1) if len(self.units) > 1 else "")

    def _bars(self) -> list[int]:
        return [index for index in self.rows if self.forces[index].member]

    def _truss_columns(self) -> dict[object, tuple[Maths, Dimension, list[Number]]]:
        """The columns of products, each with its heading, its dimension and its entry for every bar."""
        bars, stretch = self._bars(), self.structure.loading.free_stretch
        f = [self.released.flexibilities[index, index] for index in bars]
        columns: dict[object, tuple[Maths, Dimension, list[Number]]] = {}
        for i, unit in enumerate(self.units):
            entries = [self.loaded[index] * unit[index] * each for index, each in zip(bars, f, strict=True)]
            columns["loads", i] = maths("P*u*L/EA", u=self._u(i), EA=Symbol("EA")), LENGTH, entries
            if stretch:
                entries = [unit[index] * stretch.get(self.forces[index].member, 0) for index in bars]
                columns["stretch", i] = row(self._u(i), Symbol("e", "0")), LENGTH, entries
        for i, j in self._pairs():
            heading = maths("u^2*L/EA" if i == j else "u*v*L/EA", u=self._u(i), v=self._u(j), EA=Symbol("EA"))
            entries = [self.units[i][index] * self.units[j][index] * each for index, each in zip(bars, f, strict=True)]
            columns[i, j] = heading, LENGTH.times(FORCE, -1), entries
        return columns

    def _truss_table(self) -> Table:
        bars, stretch = self._bars(), self.structure.loading.free_stretch
        names = [self.forces[index].member for index in bars]
        given: list[tuple[Text, list[Number]]] = [
            (self.heading(Symbol("L"), LENGTH), [self.structure.members[name].length for name in names]),
            (
                self.heading(Quotient(Symbol("L"), Symbol("EA")), LENGTH.times(FORCE, -1), -1),
                [self.released.flexibilities[i, i] for i in bars],
            ),
            (self.heading(Symbol("P"), FORCE), list(self.loaded[bars])),
            *(((self._u(i),), list(unit[bars])) for i, unit in enumerate(self.units)),
        ]
        if stretch:
            given.append((self.heading(Symbol("e", "0"), LENGTH), [stretch.get(name, 0) for name in names]))
        products = [
            (self.heading(item, dimension, -1), entries) for item, dimension, entries in self._truss_columns().values()
        ]
        columns = [*given, *products]
        rows: list[tuple[Text, ...]] = [
            (name, *((number(entries[k]),) for _, entries in columns)) for k, name in enumerate(names)
        ]
        rows.append(("Sum", *[""] * len(given), *((number(cleaned(entries)),) for _, entries in products)))
        caption = "P is the force under the loads and u that under a unit redundant, tension positive"
        caption += "; e₀ is the free stretch, from temperature or lack of fit." if stretch else "."
        return Table(("Bar", *(heading for heading, _ in columns)), tuple(rows), caption, rules=(len(names),))

    def _column_sum(self, key: object) -> list[Term]:
        if (column := self._truss_columns().get(key)) is None or not (value := cleaned(column[2])):
            return []
        return [Term(row(_SUM, column[0]), self.page.shown(value, -1), value)]

    def load_displacements(self) -> Section:
        working = [
            [index for index in self.rows if unit[index] and index != redundant.support_row]
            for unit, redundant in zip(self.units, self.released.redundants, strict=True)
        ]
        rows = [index for index in self.rows if any(index in each for each in working)]
        blocks: list[Block] = []
        if self.structure.is_truss:
            bars = [index for index in rows if self.forces[index].member]
            rows = [index for index in rows if index not in bars]
            blocks += self.deformation_lines(0 * self.loaded, bars)
            blocks = [replace(b, subject=replace(b.subject, subscript="0," + b.subject.subscript)) for b in blocks]
        if lines := list(self.deformation_lines(self.loaded, rows)):
            blocks += [Paragraph(f"{self.letters()} {legend(self.structure)}".strip()), *lines]
        if self.structure.is_truss and rows:
            columns = [((symbol(f"X_{i}"), " = 1"), unit) for i, unit in enumerate(self.units, 1)]
            blocks.append(
                self.table([("Loads", self.loaded), *columns], "Reactions of the supports that give way", rows)
            )
        for i, redundant in self.numbered:
            terms = self.work(self.units[i - 1], self.loaded, [k for k in rows if k in working[i - 1]])
            if self.structure.is_truss:
                terms = self._column_sum(("loads", i - 1)) + self._column_sum(("stretch", i - 1)) + terms
            blocks.append(self.page.line(f"DL_{i}", terms, MOMENT.times(redundant.dimension, -1), -1))
        purpose = "Each is the sum of the forces from a unit redundant times the deformations that the loads cause."
        return section("Displacements at the redundants", purpose, blocks)

    def coefficients(self) -> Section:
        blocks: list[Block] = []
        if not self.structure.is_truss:
            sign = "+" if self.structure.kind == "beam" else "-"
            integral = maths(f"(2*a*c+2*b*d{sign}a*d{sign}b*c)*L/(6*EI)", EI=Symbol("EI"))
            words = "A member whose ends have the moments a and b in one diagram, and c and d in the other, adds "
            blocks.append(Paragraph((words, integral, ".")))
        for i, j in self._pairs():
            first, second = self.released.redundants[i], self.released.redundants[j]
            dimension = MOMENT.times(first.dimension, -1).times(second.dimension, -1)
            line = self.page.line(f"F_{i + 1}_{j + 1}", self._coefficient(i, j), dimension, -1)
            blocks.append(
                line if i == j else replace(line, subject=row(line.subject, Sign("="), symbol(f"F_{j + 1}_{i + 1}")))
            )
        purpose = (
            "F is the displacement at one redundant when another is one unit; by Maxwell's theorem it is symmetric."
        )
        return section("Flexibility coefficients", purpose, blocks)

    def _coefficient(self, i: int, j: int) -> list[Term]:
        page, (first, second) = self.page, (self.units[i], self.units[j])
        bending = [part for member in self.structure.members.values() for part in self._bending(member, first, second)]
        terms = self._column_sum((i, j)) if self.structure.is_truss else []
        if bending:
            moments = Quotient(row(Symbol("m", str(i + 1)), Symbol("m", str(j + 1))), Symbol("EI"))
            terms.append(Term(row(_INTEGRAL, moments, Symbol("dx")), *grouped(bending)[1:]))
        for index in self.rows:
            force = self.forces[index]
            if first[index] and second[index] and self.released.flexibilities[index, index]:
                a, b = (page.known(Symbol("u", str(k + 1)), self.shown(self.units[k], index)) for k in (i, j))
                if force.kind == "spring":
                    terms.append(term(lambda a, b, k: a * b / k, a, b, self.stiffness(index)))
                elif force.kind == "axial" and not self.structure.is_truss:
                    member = self.structure.members[force.member]
                    L, EA = page.known("L", member.length), page.rigidity("EA", member.EA or 0, member.name)
                    terms.append(term(lambda a, b, L, EA: a * b * L / EA, a, b, L, EA))
        return terms

    def _bending(self, member: Member, first: Array, second: Array) -> list[Term]:
        """One member's share of the integral, with only the products that are not zero."""
        ends = [
            i
            for node in member.nodes
            if (i := self.released.statics.index.get(Force("moment", node, member.name))) is not None
        ]
        products = [
            (
                2 if p == q else int(self.scales[p] * self.scales[q]),
                factor(self.shown(first, p)),
                factor(self.shown(second, q)),
            )
            for p in ends
            for q in ends
            if first[p] and second[q]
        ]
        if not products:
            return []
        L, EI = self.page.known("L", member.length), self.page.rigidity("EI", member.EI or 0)
        if len(products) > 1:
            products.sort(key=lambda item: item[0] != 2)
            inside = [
                term(lambda a, b: 2 * a * b, a, b) if n == 2 else term(lambda a, b: a * b, a, b, sign=n)
                for n, a, b in products
            ]
            return [term(lambda L, EI, S: L / (6 * EI) * S, L, EI, grouped(inside))]
        ((n, a, b),) = products
        below, sign = (3, 1) if n == 2 else (6, n)
        if a.shown == b.shown == ONE:
            return [term(lambda L, EI: L / (below * EI), L, EI, sign=sign)]
        return [term(lambda a, b, L, EI: a * b * L / (below * EI), a, b, L, EI, sign=sign)]

    def compatibility(self) -> Section:
        page, method = self.page, self.method
        blocks: list[Block] = []
        moved = any(method.movements)
        for (i, redundant), movement, DL in zip(
            self.numbered, method.movements.tolist(), method.DL.tolist(), strict=True
        ):
            if movement:
                terms = weighted([(1, page.known(f"Delta_{i}", movement, -1)), (-1, page.known(f"DL_{i}", DL, -1))])
                subject = row(symbol(f"Delta_{i}"), Sign("−"), symbol(f"DL_{i}"))
                line = page.line(
                    subject, terms, MOMENT.times(redundant.dimension, -1), -1, "Δ is the support's own movement"
                )
                blocks.append(replace(line, formula=None))
        if method.size == 1:
            gap = page.known(
                maths("Delta_1-DL_1", DL_1=symbol("DL_1")) if moved else "DL_1",
                self.gaps[0] if moved else -self.gaps[0],
                -1,
            )
            terms = [
                term(lambda gap, F: gap / F, gap, page.known("F_1_1", method.F[0, 0], -1), sign=1 if moved else -1)
            ]
            blocks.append(page.line("X_1", terms if self.gaps[0] else [], self.numbered[0][1].dimension))
        else:
            names = [symbol(name) for name in method.unknowns]
            gaps = 0 * method.DL + self.gaps
            blocks += solved_together(page, names, method.F, gaps, self.X)
            quantities = method.steps()
            blocks += [
                page.result(quantities[name], {name: X}) for name, X in zip(method.unknowns, self.X, strict=True)
            ]
        purpose = "The redundants must close the gaps that the loads open: F·X = Δ − DL" + (
            "." if moved else ", with Δ = 0."
        )
        return section("Compatibility", purpose, blocks)

    def superposition(self) -> Iterator[Section]:
        structure, page = self.structure, self.page
        unknowns = [page.known(name, X) for name, X in zip(self.method.unknowns, self.X, strict=True)]
        lines: dict[str, Equation] = {}
        wanted = [(name, name, index, sign) for name, index, sign in member_forces(structure)]
        for name in self.method.statics.tensions:
            if structure.members[name].EA is not None:
                wanted.append((name, Symbol("T", name), self.released.statics.index[Force("axial", member=name)], 1))
        for index, force in enumerate(self.forces if structure.kind == "frame" else ()):
            if force.kind == "spring" and force.line:
                wanted.append((plain(self.name(index)), self.name(index), index, 1))
        for name, subject, index, sign in wanted:
            is_moment = self.forces[index].kind == "moment"
            loaded = page.known(Symbol("M", "L") if is_moment else "P", sign * self.loaded[index])
            terms = weighted(
                [(1, loaded), *((sign * unit[index], X) for unit, X in zip(self.units, unknowns, strict=True))]
            )
            note = tension_note(self.final[index]) if self.forces[index].kind == "axial" else ""
            line = page.line(subject, terms, MOMENT if is_moment else FORCE, note=note)
            lines[name] = line if self.method.size else replace(line, formula=None)
            if not self.final[index]:
                lines[name] = replace(lines[name], result=number(0), unit="")
        for near, far in structure.hinged_ends:
            name = f"M_{structure.pair(near, far)}"
            lines[name] = page.line(name, [], MOMENT, note="hinge")
        order = {name: index for index, name in enumerate(results(structure))}
        blocks = [lines[name] for name in sorted(lines, key=lambda name: order.get(name, len(order)))]
        title = "Bar forces" if structure.is_truss else "End moments"
        signs = "tension positive" if structure.is_truss else f"{structure.convention} positive on the member's end"
        if self.method.size:
            letter = "P" if structure.is_truss else "M with the subscript L"
            yield section(
                title, f"Add the effect of each redundant to that of the loads alone ({letter}), {signs}.", blocks
            )
        else:
            yield section(title, f"Equilibrium of each joint and member gives these, {signs}.", blocks)
