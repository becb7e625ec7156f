"""Slope-deflection: each end moment is written in the unknown rotations and sways, and the joints are balanced."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from ..arithmetic import Number, certain_sign, cleaned
from ..linear import SparseRow, sparse_dot
from ..model import Structure, per_layout
from ..notation import Maths, Symbol, number, prose, symbol, total
from ..quantities import Quantity
from ..stiffness.coefficients import slope_deflection
from ..units import MOMENT
from ..working import Block, Equation, Paragraph, Section
from .coordinates import End, far_end, first_end, without_overhangs
from .displacement_method import require_bending_only
from .equations_working import equation, known_movements_note, linear_terms, solved_lines
from .fixed_end_working import FixedEndLines
from .formula import Known, Term, bare, scaled, summed, term, times, unknown
from .joint_equations import Forces, JointEquations, Rows
from .locked import chord_force
from .locked_working import with_work_note
from .motion_working import FEM_MEANING, coordinate_blocks, coordinates_section
from .overhang_working import overhangs_section
from .page import section
from .recorder import Recorder
from .terms import weighted


@per_layout
def _moment_rows(structure: Structure) -> Rows:
    """For each end, the factor of each unknown in its moment."""
    coordinates, rows = without_overhangs(structure), []
    for position, end in enumerate(coordinates.ends):
        EI, L, far = end.EI, end.member.length, coordinates.ends[far_end(position)].turn
        row = {i: slope_deflection(EI, L, 0, 0, sway) for i, sway in coordinates.sways[first_end(position)].items()}
        if end.turn is not None:
            row[end.turn] = slope_deflection(EI, L, 1, 0)
        if far is not None:
            row[far] = slope_deflection(EI, L, 0, 1)
        rows.append(row)
    return rows


@per_layout
def _equation_rows(structure: Structure) -> Rows:
    """The moments put into the equation of each joint and each sway."""
    coordinates, moments = without_overhangs(structure), _moment_rows(structure)
    parts: list[dict[int, list[Number]]] = [defaultdict(list) for _ in coordinates.freedoms]

    def add(index: int, weight: Number, row: SparseRow) -> None:
        for other, factor in row.items():
            parts[index][other].append(weight * factor)

    for position, end in enumerate(coordinates.ends):
        if end.turn is not None:
            add(end.turn, 1, moments[position])
        for index, sway in coordinates.sways[first_end(position)].items():
            add(index, chord_force(1, 0, end.member.length) * sway, moments[position])
    for spring in coordinates.springs:
        for index, share in spring.row.items():
            add(index, spring.stiffness * share, spring.row)
    return [{other: cleaned(factors) for other, factors in row.items()} for row in parts]


class SlopeDeflection(JointEquations):
    title = "Slope-deflection method"

    def __init__(self, structure: Structure, recorder: Recorder) -> None:
        require_bending_only(structure, "slope-deflection")
        self._run(structure, without_overhangs(structure), recorder)

    def _restraints(self, fixed: Forces) -> list[Number]:
        return [cleaned(terms) for terms in self.locked.restraints(*fixed)]

    def _matrix(self) -> Rows:
        return _equation_rows(self.structure)

    def _elastic(self, solved: Sequence[Number]) -> Forces:
        return Forces([sparse_dot(row, solved) for row in _moment_rows(self.structure)], {}, self._spring_pulls(solved))

    def _own_steps(self) -> Iterator[Quantity]:
        return iter(())

    def briefing(self) -> tuple[Block, ...]:
        return *coordinate_blocks(self.coordinates, numbered=False), Paragraph(prose(FEM_MEANING))

    def _own_sections(self) -> Iterator[Section]:
        yield coordinates_section(self.coordinates, numbered=False)
        yield self.lines.unit_movements_section()
        yield overhangs_section(self.page, self.locked.hanging)
        yield FixedEndLines(self.lines).moments_section()
        yield section(
            "Slope-deflection equations",
            "Each end moment is its fixed-end moment plus what the unknown rotations $theta$ and sway $delta$ add.",
            self._moment_equations() if self.size else (),
        )
        yield section(
            "Equilibrium",
            "The moments on each joint that turns must balance, and along each sway the shears must balance the loads.",
            with_work_note(self._balances(), along_translations=bool(self.coordinates.modes)),
        )
        yield section("Displacements", "Solve the equations of equilibrium together.", solved_lines(self))
        yield section(
            "End moments", "Put the displacements back into the slope-deflection equations.", self._end_moments()
        )

    def _turn(self, end: End) -> Known:
        """Zero at a fixed end; otherwise it stays a symbol when the numbers are put in."""
        return self.page.known(Symbol("θ", end.node), 0) if end.turn is None else unknown(self.unknowns[end.turn])

    def _in_unknowns(self, position: int) -> Maths:
        fixed = self.locked.moments[position]
        terms = linear_terms(self.page, self.unknowns, _moment_rows(self.structure)[position])
        return total([*([number(fixed)] if fixed else []), *terms])

    def _moment_equations(self) -> Iterator[Block]:
        yield from known_movements_note(self)
        for first, sways in self.coordinates.sways.items():
            pair = self.coordinates.ends[first : first + 2]
            turns = [self._turn(end) for end in pair]
            moved = weighted((share, unknown(self.unknowns[i])) for i, share in sways.items())
            sway = [Known(symbol("delta"), summed(moved).substitution, 0)] if sways else []
            for side, end in enumerate(pair):
                elastic = term(slope_deflection, *self.lines.bending(first), turns[side], turns[1 - side], *sway)
                formula, substitution, _ = summed([bare(self.page.step(f"FEM_{end.name}")), elastic])
                yield Equation(symbol(f"M_{end.name}"), formula, substitution, self._in_unknowns(first + side))

    def _balances(self) -> Iterator[Block]:
        coordinates = self.coordinates
        moments = [Known(symbol(f"M_{end.name}"), self._in_unknowns(e), 1) for e, end in enumerate(coordinates.ends)]
        for index, (node, _, far) in enumerate(coordinates.freedoms):
            mode = coordinates.modes.get(index)
            held = summed([*self.lines.restraint_terms(index, moments), *self._spring_terms(index)])
            load = self.locked.joint_loads[index]
            if mode:
                yield Paragraph(("Along ", symbol(self.unknowns[index]), ":"))
            else:
                yield Paragraph(
                    f"At the hinged end {node} of {self.structure.pair(node, far)}:" if far else f"At {node}:"
                )
            note = "" if not load else "the load on the joints" if mode else f"the moment on {node}"
            yield Equation(symbol("ΣF") if mode else Symbol("ΣM", node), held.formula, result=number(load), note=note)
            collected = equation(self, index)
            if held.substitution != collected.subject:
                yield Equation(held.substitution, result=number(load))
            yield collected

    def _spring_terms(self, index: int) -> Iterator[Term]:
        for spring in self.coordinates.springs:
            for other, share in spring.row.items() if index in spring.row else ():
                force = term(times, self.lines.spring(spring), unknown(self.unknowns[other]))
                yield scaled(force, self.page.known("d", share * spring.row[index]))

    def _end_moments(self) -> Iterator[Block]:
        page = self.page
        for position, (end, row) in enumerate(zip(self.coordinates.ends, _moment_rows(self.structure), strict=True)):
            terms = [bare(page.step(f"FEM_{end.name}"))] if self.locked.moments[position] else []
            for index, factor in sorted(row.items()):
                sign, moved = certain_sign(factor) or 1, page.step(self.unknowns[index], -1)
                terms.append(term(times, page.known("k", sign * factor, 1), moved, sign=sign))
            line = page.line(f"M_{end.name}", terms, MOMENT)
            yield replace(line, formula=self._in_unknowns(position)) if row else line
