"""The working from the equations of equilibrium to the end moments and bar forces."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ..arithmetic import Number
from ..linear import SparseRow, dense
from ..notation import (
    MINUS,
    Brackets,
    Digits,
    Maths,
    Power,
    Symbol,
    number,
    prose,
    row,
    symbol,
    total,
)
from ..notation import terms as maths_terms
from ..quantities import results
from ..stiffness.coefficients import axial_stiffness, slope_deflection
from ..units import FORCE, LENGTH, MOMENT
from ..working import Block, Equation, Paragraph, Section
from .formula import Known, Term, bare, summed, term
from .joint_equations import ALL_WRITTEN, JointEquations
from .matrices import column, inverse, matrix, named_column
from .page import Page, section
from .terms import tension_note, weighted

_INVERTED = 4  # the most equations whose inverse is worth printing


def _full(method: JointEquations) -> list[list[Number]]:
    return [[entries.get(j, 0) for j in range(method.size)] for entries in method.matrix]


def units_note(page: Page) -> list[Block]:
    if page.structure.rigidity_symbol or not (force := page.unit(FORCE)):
        return []
    length = page.unit(LENGTH)
    return [
        Paragraph(
            f"Matrices are in {force} and {length}{'' if page.structure.is_truss else ', with rotations in radians'}."
        )
    ]


def stiffness_matrix(method: JointEquations) -> Iterator[Block]:
    if 1 < method.size <= ALL_WRITTEN:
        labels = [str(index) for index in range(1, method.size + 1)]
        yield Equation(symbol("K"), result=matrix(method.page, _full(method), 1, labels, labels))


def linear_terms(page: Page, names: Sequence[str], entries: SparseRow) -> list[Maths]:
    """Each stiffness times its unknown."""
    shown = [(page.shown(value, 1), symbol(names[index])) for index, value in sorted(entries.items()) if value]
    return [row(Brackets(k) if len(maths_terms(k)) > 1 else k, unknown) for k, unknown in shown]


def equation(method: JointEquations, index: int) -> Equation:
    left = total(linear_terms(method.page, method.unknowns, method.matrix[index]))
    return Equation(left, result=number(method.right[index]), note=f"equation {index + 1}")


def solved_lines(method: JointEquations, right: Maths | None = None) -> Iterator[Block]:
    """From the equations to each unknown. `right` is their right-hand side in symbols, if they have a matrix K."""
    page, count, quantities = method.page, method.size, results(method.structure)
    found = [page.result(quantities[name], method.values) for name in method.unknowns]
    if count == 1:
        load, stiffness = page.known(right or "P", method.right[0]), page.known("K_1_1", method.matrix[0][0], 1)
        quotient = term(lambda P, K: P / K, load, stiffness)
        found[0] = replace(found[0], formula=right and quotient.formula, substitution=quotient.substitution)
    elif 1 < count <= _INVERTED and not page.has_symbols:
        inverted = inverse(dense(method.structure.is_exact, method.matrix, count)).tolist()
        formula = right and row(Power(symbol("K"), Digits("−1")), Brackets(right))
        substitution = row(matrix(page, inverted, -1), column(page, method.right))
        if not right:
            yield Paragraph("The inverse of their coefficients, times their right-hand sides, gives:")
        yield Equation(named_column(method.unknowns), formula, substitution, column(page, method.solved, -1))
    elif count:
        yield Paragraph("Elimination gives:")
    yield from found


def solve_section(method: JointEquations) -> Section:
    page, blocks = method.page, list[Block]()
    if method.size > ALL_WRITTEN:
        blocks += [equation(method, index) for index in range(method.size)]
    elif method.size > 1:
        loads, restraints = column(page, method.locked.joint_loads), column(page, method.restraints)
        left = row(matrix(page, _full(method), 1), named_column(method.unknowns))
        blocks += [*units_note(page), Equation(left, None, row(loads, MINUS, restraints), column(page, method.right))]
    entry = "_1" if method.size == 1 else ""
    blocks += solved_lines(method, row(symbol(f"P{entry}"), MINUS, symbol(f"PL{entry}")))
    purpose = "The joints move until nothing is needed to hold them: $K*Delta = P - P_L$."
    return section("Displacements", purpose, blocks)


def _relative(method: JointEquations, name: Maths, entries: SparseRow) -> tuple[Known, list[Block]]:
    """A member's sway or stretch, and the line that finds it."""
    page = method.page
    terms = weighted((share, page.step(method.unknowns[index], -1)) for index, share in entries.items())
    return page.known(name, summed(terms).value, -1), [page.line(name, terms, LENGTH, -1)] if terms else []


def known_movements_note(method: JointEquations) -> list[Block]:
    words = "Known movements are already in the fixed-end moments, so they are left out of $theta$ and $delta$ here."
    return [Paragraph(prose(words))] if method.locked.imposed else []


def moments_section(method: JointEquations) -> Section:
    page, coordinates, blocks = method.page, method.coordinates, list[Block]()
    for first, entries in coordinates.sways.items():
        pair = coordinates.ends[first : first + 2]
        sway, lines = _relative(method, Symbol("δ", pair[0].member.name), entries)
        blocks += lines
        turns = [
            page.known(Symbol("θ", end.node), 0) if end.turn is None else page.step(method.unknowns[end.turn], -1)
            for end in pair
        ]
        for side, end in enumerate(pair):
            knowns = (*method.lines.bending(first), turns[side], turns[1 - side])
            elastic = term(slope_deflection, *knowns, sway) if entries else term(slope_deflection, *knowns)
            blocks.append(page.line(f"M_{end.name}", [bare(page.step(f"FEM_{end.name}")), elastic], MOMENT))
    blocks[:0] = known_movements_note(method) if blocks else ()
    purpose = "The slope-deflection equation adds to each fixed-end moment what the movement of the joints causes."
    return section("End moments", purpose, blocks)


def tensions_section(method: JointEquations) -> Section:
    page, blocks = method.page, list[Block]()
    for name, entries in method.coordinates.stretches.items():
        stretch, lines = _relative(method, Symbol("e", name), entries)
        terms = [bare(page.step(f"FEN_{name}"))] if name in method.locked.tensions else []
        terms.append(term(lambda EA, L, e: axial_stiffness(EA, L) * e, *method.lines.axial(name), stretch))
        blocks += [*lines, tension_line(method, name, terms)]
    purpose = "The movement of its ends stretches each member by $e$, and so gives its force, tension positive."
    return section("Bar forces" if method.structure.is_truss else "Forces from stretching", purpose, blocks)


def tension_line(method: JointEquations, name: str, terms: list[Term]) -> Equation:
    tension = method.tensions[name]
    is_bar = method.structure.members[name].is_bar
    line = method.page.line(f"N_{name}" if is_bar else Symbol("T", name), terms, FORCE, note=tension_note(tension))
    return replace(line, result=number(tension))
