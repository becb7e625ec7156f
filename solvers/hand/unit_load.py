"""The unit-load method on the page: forces in the released structure, deformations, and sums of their products."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from ..arithmetic import Number, dot
from ..flexibility.equilibrium import Force
from ..flexibility.simple_span import SimpleSpan
from ..flexibility.solver import end_forces, free_deformations, reactions
from ..inspection import never_asked, zero_by_inspection
from ..linear import Array, zeros
from ..loads import Misfit, Temperature
from ..model import Member, Structure
from ..naming import TURN, Freedom, named_forces
from ..notation import Maths, Symbol, symbol
from ..quantities import Quantity, Stage, results
from ..solution import Solution
from ..units import LENGTH, MOMENT, Dimension
from ..working import Block, Diagram, Equation, Paragraph, Section, Table, Text
from .formula import Known, Page, Term, bare, cleaned, grouped, term
from .free_span import end_rotations
from .redundants import Released, dimension_of
from .terms import tidied, weighted

MOST_DISPLACEMENTS = 24  # more than this are listed without their working


class Deformation(NamedTuple):
    """What a force does work through, and the line that finds it."""

    known: Known
    line: Equation


class UnitLoads:
    """A state is every force of the released structure under one loading, in the equilibrium matrix's order."""

    def __init__(self, structure: Structure, released: Released, spans: Mapping[str, SimpleSpan]) -> None:
        self.structure, self.released, self.spans, self.page = structure, released, spans, Page(structure)
        self.forces, self.scales = released.statics.forces, released.scales
        self._free = free_deformations(structure, spans)
        # The forces that do work: on a member or spring that deforms, or on a support that moves.
        self.rows = [row for row in range(len(self.forces)) if released.flexibilities[row, row] or self._free[row]]
        self.rows.sort(key=lambda row: not self.forces[row].member)

    def shown(self, state: Array, row: int) -> Number:
        value: Number = self.scales[row] * state[row]
        return value

    def name(self, row: int) -> Symbol:
        """Of the force."""
        kind, node, name, line = self.forces[row]
        if kind == "moment":
            end = self.structure.pair(node, self.structure.members[name].far(node))
            return symbol(f"{'BM' if self.structure.kind == 'beam' else 'M'}_{end}")
        if kind == "axial":
            return Symbol("N", name)
        axes = ["xyz"[axis] for axis, part in enumerate(line) if part] if line else ["m"]
        return Symbol(("S" if kind == "spring" else "R") + (axes[0] if len(axes) == 1 else ""), node)

    def heading(self, item: Maths, dimension: Dimension, power: int = 0) -> Text:
        unit = self.page.unit(dimension)
        if power and self.structure.rigidity_symbol:
            unit = Quantity("", "", "", dimension, Stage.DATA, power).unit(self.structure)[0]
        return (item, f" ({unit})") if unit else (item,)

    def table(self, states: Sequence[tuple[Text, Array]], caption: Text, among: Sequence[int] = ()) -> Table:
        rows = [row for row in among or self.rows if any(state[row] for _, state in states)]
        cells = tuple(
            (
                self.heading(self.name(row), dimension_of(self.forces[row])),
                *((self.page.shown(self.shown(state, row)),) for _, state in states),
            )
            for row in rows
        )
        return Table(("", *(heading for heading, _ in states)), cells, caption)

    def unit_state(self, freedom: Freedom) -> Array:
        """Under a unit force along an axis, or a unit moment in the user's sense."""
        load = zeros(self.structure.is_exact, len(self.released.statics.equations))
        load[self.released.statics.row[freedom]] = self.structure.sense if freedom.axis == TURN else 1
        return self.released.tidied(self.released.release.carry(load))

    def diagram(self, drawn: Structure, state: Array, caption: Text) -> Diagram:
        """Of a state, on the released structure as it is `drawn`, with or without its loads."""
        structure = self.structure
        ends = end_forces(structure, state, self.spans if drawn.loads else {})
        solution = Solution(drawn, named_forces(structure, ends, reactions(structure, state)))
        return Diagram("bar-forces" if structure.is_truss else "moment", solution, caption, small=True)

    def signs(self) -> str:
        """What the names in a table stand for."""
        kinds = {self.forces[row].kind for row in self.rows}
        moment = "BM is the bending moment at a member's end, sagging positive"
        if self.structure.kind != "beam":
            moment = f"M is an end moment, {self.structure.convention} positive"
        meanings = {
            "moment": moment,
            "axial": "N is a tension",
            "spring": "S is a spring's reaction",
            "reaction": "R is the reaction of a support that moves",
        }
        return "; ".join(words for kind, words in meanings.items() if kind in kinds) + "."

    def deformations(self, state: Array, rows: Sequence[int]) -> dict[int, Deformation]:
        """What goes with the force in each row, unless nothing causes any."""
        found = {}
        for row in rows:
            force, name = self.forces[row], self.name(row)
            if terms := self._causes(row, state):
                subscript = name.subscript if force.member else ",".join(filter(None, [name.base[1:], name.subscript]))
                letter = Symbol("φ" if force.kind == "moment" else "e", subscript)
                line = self.page.line(letter, terms, MOMENT.times(dimension_of(force), -1), -1)
                found[row] = Deformation(self.page.known(letter, cleaned([t.value for t in terms]), -1), line)
        return found

    def _causes(self, row: int, state: Array) -> list[Term]:
        force = self.forces[row]
        if force.kind == "axial":
            return self.stretch(self.structure.members[force.member], self.shown(state, row))
        return self._turn(row, state) if force.kind == "moment" else self._give(row, state)

    def _turn(self, row: int, state: Array) -> list[Term]:
        page, (_, node, name, _) = self.page, self.forces[row]
        member, sign, other = self.structure.members[name], int(self.scales[row]), self._far_row(row)
        terms = [entry.term(page, sign) for entry in end_rotations(self.structure, member, node)]
        L, EI = page.known("L", member.length), page.rigidity("EI", member.EI or 0)
        near = page.known(self.name(row), self.shown(state, row))
        if other is not None and state[other]:
            far, way = page.known(self.name(other), self.shown(state, other)), sign * int(self.scales[other])
            if near.value:
                both = grouped(weighted([(2, near), (way, far)]))
                terms.append(term(lambda M, L, EI: M * L / (6 * EI), both, L, EI))
            else:
                terms.append(term(lambda M, L, EI: M * L / (6 * EI), far, L, EI, sign=way))
        elif near.value:
            terms.append(term(lambda M, L, EI: M * L / (3 * EI), near, L, EI))
        return terms

    def _far_row(self, row: int) -> int | None:
        """The moment at the member's other end, unless that is hinged."""
        _, node, name, _ = self.forces[row]
        return self.released.statics.index.get(Force("moment", self.structure.members[name].far(node), name))

    def stretch(self, member: Member, tension: Number) -> list[Term]:
        page, L, terms = self.page, self.page.known("L", member.length), []
        if tension and member.EA is not None:
            terms.append(term(lambda N, L, EA: N * L / EA, page.known("N", tension), L, page.rigidity("EA", member.EA)))
        for load in self.structure.loads:
            if isinstance(load, Temperature) and load.member == member.name:
                terms.append(
                    term(lambda a, T, L: a * T * L, page.known("alpha", load.alpha), page.known("T", load.rise), L)
                )
            elif isinstance(load, Misfit) and load.member == member.name:
                terms.append(bare(page.known("delta", load.excess)))
        return terms

    def _give(self, row: int, state: Array) -> list[Term]:
        """A support gives way against its reaction: by its spring's shortening, less its own movement."""
        page, force, terms = self.page, self.forces[row], []
        if force.kind == "spring" and state[row]:
            terms.append(
                term(lambda S, k: S / k, page.known(self.name(row), self.shown(state, row)), self.stiffness(row))
            )
        if movement := -self._free[row] / self.scales[row]:
            terms.append(bare(page.known("Delta", movement, -1), -1))
        return terms

    def stiffness(self, row: int) -> Known:
        _, node, _, line = self.forces[row]
        support = self.structure.supports[node]
        return self.page.rigidity("k", dot(support.springs, line) if line else support.kr)

    def work(self, unit: Array, deformed: Mapping[int, Deformation], without: int | None = None) -> list[Term]:
        """Each force of the `unit` state times its real deformation, but for the force in one row."""
        return weighted((self.shown(unit, row), real.known) for row, real in deformed.items() if row != without)

    def letters(self, rows: Sequence[int]) -> str:
        """What the deformations stand for."""
        kinds = {self.forces[row].kind for row in rows}
        words = (
            ["φ is how far a member's end turns from its chord, in the sense of its moment"]
            if "moment" in kinds
            else []
        )
        if "axial" in kinds:
            words.append("e is how far a member stretches")
        if kinds & {"spring", "reaction"}:
            words.append("at a support, e is how far it gives way against its reaction, and Δ its movement with it")
        return f"Here {'; '.join(words)}."

    def displacements(self, state: Array, values: Mapping[str, Number]) -> tuple[Section, ...]:
        """From the final forces. Displacements that a support settles, or that repeat another, are left out."""
        structure = self.structure
        skipped, units, repeats = zero_by_inspection(structure) | never_asked(structure), dict[str, Array](), []
        equations = [f for f in self.released.statics.equations if f.name(structure) not in skipped]
        if not equations or len(equations) > MOST_DISPLACEMENTS:
            return ()
        for freedom in equations:
            name, unit = freedom.name(structure), self.unit_state(freedom)
            if twin := self._twin(unit, units):
                repeats.append(Equation(symbol(name), symbol(twin), step=name))
            else:
                units[name] = unit
        rows = [row for row in self.rows if any(unit[row] for unit in units.values())]
        caption = f"Forces from a unit load along each displacement. {self.signs()}"
        deformed = self.deformations(state, rows)
        lines = [self._displacement(name, self.work(unit, deformed)) for name, unit in units.items()]
        turns = tidied({name: values[name] for name in results(structure) if name.startswith("theta")})
        hinged = [
            self.page.result(results(structure)[f"theta_{structure.pair(*end)}"], turns)
            for end in structure.hinged_ends
        ]
        blocks: tuple[Block, ...] = (
            Paragraph(f"First the deformations under the final forces. {self.letters(rows)}"),
            *(real.line for real in deformed.values()),
            self.table([((symbol(name),), unit) for name, unit in units.items()], caption, list(deformed)),
            *lines,
            *repeats,
            *(replace(line, note="the chord's rotation plus the end's own") for line in hinged),
        )
        held = "released structure" if self.released.release.redundants else "structure"
        purpose = (
            f"A unit load on the {held} gives each displacement, as the sum of its forces times the real deformations."
        )
        return (Section("Displacements", purpose, blocks, tuple(line.step for line in (*lines, *repeats, *hinged))),)

    def _twin(self, unit: Array, earlier: Mapping[str, Array]) -> str:
        """An earlier displacement whose unit load does the same work, as at the two ends of a rigid beam."""
        mine = [float(value) for value in unit[self.rows]]
        for name, other in earlier.items():
            if any(mine) and all(
                abs(a - float(b)) <= 1e-9 * abs(a) for a, b in zip(mine, other[self.rows], strict=True)
            ):
                return name
        return ""

    def _displacement(self, name: str, terms: list[Term]) -> Equation:
        quantity = results(self.structure)[name]
        line = self.page.line(name, terms, quantity.dimension, -1)
        if quantity.dimension == LENGTH and terms:
            return replace(line, note=self.page.result(quantity, {name: cleaned([t.value for t in terms])}).note)
        return line
