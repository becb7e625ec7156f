"""The unit-load method on the page: forces in the released structure, deformations, and sums of their products."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from ..arithmetic import Number, cleaned, dot
from ..flexibility.equilibrium import Force
from ..flexibility.simple_span import SimpleSpan
from ..flexibility.solver import end_forces, free_deformations, reactions
from ..linear import Array, zeros
from ..loads import Misfit, Temperature
from ..model import Member, Structure
from ..naming import TURN, Freedom, named_forces
from ..notation import Maths, Symbol, Word, prose, symbol
from ..quantities import Quantity, Stage
from ..solution import Solution
from ..units import Dimension
from ..working import Diagram, Equation, Table, Text
from .formula import Known, Term, bare, grouped, term
from .free_span import end_rotations
from .page import Page
from .redundants import Released, deformation_dimension, dimension_of
from .terms import weighted


class Deformation(NamedTuple):
    """What a force does work through, and the line that finds it."""

    known: Known
    line: Equation


class UnitLoads:
    """A state is every force of the released structure under one loading, in the equilibrium matrix's order."""

    def __init__(self, structure: Structure, released: Released, spans: Mapping[str, SimpleSpan]) -> None:
        self.structure, self.released, self.spans, self.page = structure, released, spans, Page(structure)
        self.forces, self.scales = released.equilibrium.forces, released.scales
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
            end = self.structure.end_name(self.structure.members[name], node)
            return symbol(f"{'BM' if self.structure.kind == 'beam' else 'M'}_{end}")
        if kind == "axial":
            return Symbol("N", name)
        axes = ["xyz"[axis] for axis, part in enumerate(line) if part] if line else ["m"]
        return Symbol("S" if kind == "spring" else "R", f"{axes[0]},{node}" if len(axes) == 1 else node)

    def heading(self, item: Maths, dimension: Dimension, power: int = 0) -> Text:
        unit = self.page.unit(dimension)
        if power and self.structure.rigidity_symbol:
            unit = Quantity("", "", "", dimension, Stage.DATA, power).unit(self.structure)[0]
        return (item, f" ({unit})") if unit else (item,)

    def table(self, states: Sequence[tuple[Text, Array]], among: Sequence[int] = ()) -> Table:
        rows = [row for row in among or self.rows if any(state[row] for _, state in states)]
        cells = tuple(
            (
                self.heading(self.name(row), dimension_of(self.forces[row])),
                *((self.page.shown(self.shown(state, row)),) for _, state in states),
            )
            for row in rows
        )
        return Table(("", *(heading for heading, _ in states)), cells, self.signs(rows))

    def unit_state(self, freedom: Freedom) -> Array:
        """Under a unit force along an axis, or a unit moment in the user's sense."""
        load = zeros(self.structure.is_exact, len(self.released.equilibrium.equations))
        load[self.released.equilibrium.row[freedom]] = self.structure.sense if freedom.axis == TURN else 1
        return self.released.tidied(self.released.release.carry(load))

    def diagram(self, drawn: Structure, state: Array, caption: Text) -> Diagram:
        """Of a state, on the released structure as it is `drawn`, with or without its loads."""
        structure = self.structure
        ends = end_forces(structure, state, self.spans if drawn.loads else {})
        solution = Solution(drawn, named_forces(structure, ends, reactions(structure, state)))
        return Diagram("bar-forces" if structure.is_truss else "moment", solution, caption, small=True)

    def signs(self, rows: Iterable[int]) -> tuple[str | Maths, ...]:
        """What the names in a table stand for."""
        kinds = {self.forces[row].kind for row in rows}
        moment = "$BM$ is a bending moment, sagging positive"
        if self.structure.kind != "beam":
            moment = f"$M$ is an end moment, {self.structure.convention} positive"
        meanings = {
            "moment": moment,
            "axial": "$N$ is a tension",
            "spring": "$S$ is a spring's reaction",
            "reaction": "$R$ is the reaction of a support that moves",
        }
        return prose("; ".join(words for kind, words in meanings.items() if kind in kinds) + ".")

    def deformations(self, state: Array, rows: Sequence[int]) -> dict[int, Deformation]:
        """What goes with the force in each row, unless nothing causes any."""
        found = {}
        for row in rows:
            force, name = self.forces[row], self.name(row)
            if terms := self._causes(row, state):
                letter = Symbol("φ" if force.kind == "moment" else "e", name.subscript)
                line = self.page.line(letter, terms, deformation_dimension(force), -1)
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
        return self.released.equilibrium.index.get(Force("moment", self.structure.members[name].far(node), name))

    def stretch(self, member: Member, tension: Number) -> list[Term]:
        page, L, terms = self.page, self.page.known("L", member.length), []
        if tension and member.EA is not None:
            terms.append(term(lambda N, L, EA: N * L / EA, page.known("N", tension), L, page.rigidity("EA", member.EA)))
        for load in self.structure.loads:
            if isinstance(load, Temperature) and load.member == member.name:
                terms.append(
                    term(lambda a, t, L: a * t * L, page.known("alpha", load.alpha), page.known("t", load.rise), L)
                )
            elif isinstance(load, Misfit) and load.member == member.name:
                terms.append(bare(page.known(Word("misfit"), load.excess)))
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

    def letters(self, rows: Iterable[int]) -> str:
        """What the deformations stand for, as `prose`."""
        kinds = {self.forces[row].kind for row in rows}
        meanings = {
            "moment": "$phi$ is how far a member's end turns from its chord, in the sense of its moment",
            "axial": "$e$ is how far a member stretches",
            "spring": "$e$ at a spring is how far it gives under its reaction $S$",
            "reaction": "$e$ at a support is minus its movement $Delta$, since that work is done from outside",
        }
        return f"Here {'; '.join(words for kind, words in meanings.items() if kind in kinds)}."
