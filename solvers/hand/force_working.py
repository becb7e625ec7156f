"""The worked solution by the flexibility method."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations_with_replacement

from ..arithmetic import Number, cleaned
from ..flexibility.equilibrium import Force
from ..linear import Array
from ..notation import EQUALS, MINUS, Maths, Symbol, number, prose, row, symbol
from ..quantities import results
from ..units import FORCE, LENGTH, MOMENT
from ..working import Block, Equation, Paragraph, Section, Table
from .counting import static_count
from .force_method import ForceMethod
from .formula import term
from .free_span import legend
from .integrals import MEMBER_RULE, coefficient_terms
from .matrices import solved_together
from .page import section
from .released_sketch import choice, meaning, released_structure
from .statics_working import joint_equations
from .terms import tension_note, weighted
from .truss_table import TrussTable
from .unit_load import UnitLoads
from .unit_load_working import displacements
from .virtual_work import member_forces

_MOST_WRITTEN = 12  # with more redundants than this, the sums are not written out


def sections(method: ForceMethod) -> tuple[Section, ...]:
    lines = _Lines(method)
    if method.size > _MOST_WRITTEN:
        return *lines.summary(), *method.statics.sections()
    made = [lines.redundants()]
    if method.size:
        made += [
            lines.released_forces(),
            lines.load_displacements(),
            lines.coefficients(),
            lines.compatibility(),
        ]
    moved = displacements(lines.loads, lines.final, method.solution)
    return *made, lines.superposition(), *method.statics.sections(), *moved


def _gap(i: int) -> Maths:
    return row(symbol(f"Delta_{i}"), MINUS, symbol(f"DL_{i}"))


class _Lines:
    def __init__(self, method: ForceMethod) -> None:
        self.method, self.structure, self.released = method, method.structure, method.released
        self.loads = UnitLoads(method.structure, method.released, method.spans)
        self.page, self.loaded, self.units = self.loads.page, method.under_loads, list(method.released.states.T)
        self.numbered = list(enumerate(method.released.redundants, 1))
        self.unit_columns = [((symbol(f"X_{i}"), " = 1"), unit) for i, unit in enumerate(self.units, 1)]
        self.final = self.released.tidied(method.forces.copy(), beside=method.under_loads)
        self.X = [
            X if self.final[r.row] else 0 for X, r in zip(method.X.tolist(), self.released.redundants, strict=True)
        ]
        self.truss = TrussTable(self.loads, self.loaded, self.units) if method.structure.is_truss else None

    def redundants(self) -> Section:
        purpose = "Remove enough restraints to leave a stable structure that statics can solve."
        if not self.released.release.redundants:
            purpose = "There are none, so statics alone gives every force."
        return section("Redundants", purpose, [*static_count(self.structure), *choice(self.structure, self.released)])

    def summary(self) -> Iterator[Section]:
        rows = tuple(
            ((symbol(f"X_{i}"),), meaning(self.structure, r.force), self.page.unit(r.dimension), (number(X),))
            for (i, r), X in zip(self.numbered, self.X, strict=True)
        )
        blocks = (
            *static_count(self.structure),
            Paragraph(f"The {self.method.size} equations of compatibility are too many to write out. They give:"),
            Table(("", "Redundant", "Unit", "Value"), rows, label_columns=3),
        )
        purpose = "The redundants must close every gap that the loads open in the released structure."
        yield section("Redundants", purpose, blocks, self.method.unknowns)
        values: dict[str, Number] = dict.fromkeys(self.structure.hinged_moments, 0)
        values |= {name: sign * self.final[index] for name, index, sign in member_forces(self.structure)}
        lines = [
            self.page.result(quantity, values) for name, quantity in results(self.structure).items() if name in values
        ]
        yield section("Member forces", "Add the effects of the redundants to those of the loads.", lines)

    def released_forces(self) -> Section:
        drawn, blocks = released_structure(self.structure, self.released), list[Block]()
        if any(self.loaded) or self.method.spans:
            blocks.append(self.loads.diagram(drawn, self.loaded, "Under the loads"))
        blocks += [self.loads.diagram(drawn.with_actions(()), unit, caption) for caption, unit in self.unit_columns]
        if self.truss:
            blocks += [*self._free_stretches(), self.truss.table()]
        else:
            blocks.append(self.loads.table([("Loads", self.loaded), *self.unit_columns]))
        purpose = "Statics gives the forces in the released structure, under the loads and under each unit redundant."
        return section("Released structure", purpose, blocks)

    def _free_stretches(self) -> Iterator[Equation]:
        for name in self.structure.loading.free_stretch:
            yield self.page.line(Symbol("e", f"0,{name}"), self.loads.stretch(self.structure.members[name], 0), LENGTH)

    def load_displacements(self) -> Section:
        loads, asked, blocks = self.loads, self.method.steps(), list[Block]()
        rows = [index for index in loads.rows if not (self.truss and loads.forces[index].member)]
        states = list(zip(self.units, self.released.redundants, strict=True))
        rows = [at for at in rows if any(unit[at] and at != redundant.support_row for unit, redundant in states)]
        if self.truss and rows:
            blocks.append(loads.table([("Loads", self.loaded), *self.unit_columns], rows))
        if deformed := loads.deformations(self.loaded, rows):
            blocks.append(Paragraph(prose(f"{loads.letters(deformed)} {legend(self.structure)}".strip())))
            blocks += [real.line for real in deformed.values()]
        for index, (unit, redundant) in enumerate(states):
            terms = self.truss.load_sums(index) if self.truss else []
            terms += loads.work(unit, deformed, without=redundant.support_row)
            name = f"DL_{index + 1}"
            note = self.page.result(asked[name], self.method.values).note if name in asked else ""
            blocks.append(self.page.line(name, terms, redundant.gap_dimension, -1, note))
        purpose = (
            "These are the gaps that the loads open: the forces from each unit redundant times the loads' deformations."
        )
        return section("Displacements at the redundants", purpose, blocks)

    def coefficients(self) -> Section:
        blocks: list[Block] = [] if self.truss else [MEMBER_RULE]
        for (i, first), (j, second) in combinations_with_replacement(self.numbered, 2):
            terms, members = coefficient_terms(self.loads, self.units[i - 1], self.units[j - 1], i, j)
            terms = [*(self.truss.unit_sums(i - 1, j - 1) if self.truss else []), *terms]
            dimension = first.flexibility_dimension(second)
            line = self.page.line(f"F_{i}_{j}", terms, dimension, -1, members)
            blocks.append(line if i == j else replace(line, subject=row(line.subject, EQUALS, symbol(f"F_{j}_{i}"))))
        purpose = (
            "Each is the displacement at one redundant from a unit of another; by Maxwell's theorem $F$ is symmetric."
        )
        return section("Flexibility coefficients", purpose, blocks)

    def compatibility(self) -> Section:
        method, gaps = self.method, self.method.DL.copy()
        for index, (movement, DL) in enumerate(zip(method.movements.tolist(), method.DL.tolist(), strict=True)):
            gaps[index] = cleaned([movement, -DL])
        moved = list(self._gaps_at_moving_supports())
        solved = [self._solved_alone(gaps[0], bool(moved))] if method.size == 1 else self._solved_together(gaps)
        right = (symbol("Delta"), MINUS, symbol("DL")) if moved else (MINUS, symbol("DL"))
        equation = row(symbol("F"), symbol("X"), EQUALS, *right)
        made = section("Compatibility", "", [*moved, *solved])
        return replace(made, purpose=("The redundants must close the gaps that the loads open: ", equation, "."))

    def _gaps_at_moving_supports(self) -> Iterator[Equation]:
        page, movements, DLs = self.page, self.method.movements.tolist(), self.method.DL.tolist()
        for (i, redundant), movement, DL in zip(self.numbered, movements, DLs, strict=True):
            if movement:
                terms = weighted([(1, page.known("Delta", movement, -1)), (-1, page.known("DL", DL, -1))])
                line = page.line(_gap(i), terms, redundant.gap_dimension, -1, "Δ is the support's movement")
                yield replace(line, formula=None)

    def _solved_alone(self, gap: Number, has_moved: bool) -> Equation:
        """X = (Δ − DL)/F, or −DL/F where the support stays still."""
        page, F = self.page, self.page.known("F_1_1", self.method.F[0, 0], -1)
        above = page.known(_gap(1), gap, -1) if has_moved else page.known("DL_1", -gap, -1)
        quotient = term(lambda gap, F: gap / F, above, F, sign=1 if has_moved else -1)
        return page.line("X_1", [quotient] if gap else [], self.released.redundants[0].dimension)

    def _solved_together(self, gaps: Array) -> Iterator[Equation]:
        method = self.method
        yield from solved_together(self.page, [symbol(name) for name in method.unknowns], method.F, gaps, self.X)
        quantities, values = method.steps(), dict(zip(method.unknowns, self.X, strict=True))
        yield from (self.page.result(quantities[name], values) for name in values)

    def superposition(self) -> Section:
        structure, index = self.structure, self.released.equilibrium.index
        lines = {name: self._superposed(name, at, sign) for name, at, sign in member_forces(structure)}
        for name in structure.hinged_moments:
            lines[name] = self.page.line(name, [], MOMENT, note="hinge")
        blocks = [lines[name] for name in results(structure) if name in lines]
        for name in self.method.statics.tensions:
            if structure.members[name].EA is not None:
                blocks.append(self._superposed(Symbol("T", name), index[Force("axial", member=name)], 1))
        if structure.kind == "frame":
            springs = [at for force, at in index.items() if force.kind == "spring" and force.line]
            blocks += [self._superposed(self.loads.name(at), at, 1) for at in springs]
        title = "Bar forces" if structure.is_truss else "End moments"
        signs = "tension positive" if structure.is_truss else f"{structure.convention} positive on the member's end"
        if not self.method.size:
            joints = joint_equations(self.method.statics) if structure.is_truss else ()
            return section(title, f"The equilibrium of each joint and member gives these, {signs}.", [*joints, *blocks])
        letter = "$P$" if structure.is_truss else "$M_0$"
        return section(
            title, f"Add the effect of each redundant to {letter}, that of the loads alone; {signs}.", blocks
        )

    def _superposed(self, subject: str | Maths, index: int, sign: int) -> Equation:
        page, kind = self.page, self.loads.forces[index].kind
        pairs = [(1, page.known("M_0" if kind == "moment" else "P", sign * self.loaded[index]))]
        pairs += [
            (sign * unit[index], page.known(f"X_{i}", X))
            for i, (unit, X) in enumerate(zip(self.units, self.X, strict=True), 1)
        ]
        note = tension_note(self.final[index]) if kind == "axial" else ""
        line = page.line(subject, weighted(pairs), MOMENT if kind == "moment" else FORCE, note=note)
        if not self.final[index]:
            line = replace(line, result=number(0), unit="")
        return line if self.method.size else replace(line, formula=None)
