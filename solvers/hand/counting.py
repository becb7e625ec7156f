"""The degree of static indeterminacy as it is counted by hand: unknown forces less equations."""

from typing import NamedTuple

from ..model import Structure
from ..notation import maths, number, symbol
from ..working import Block, Equation, Paragraph

_FORMULAS = {"beam": "2*m+r-2*j-c", "frame": "3*m+r-3*j-c", "truss": "m+r-2*j", "space-truss": "m+r-3*j"}


class Count(NamedTuple):
    m: int  # members
    r: int  # reactions and springs
    j: int  # joints
    c: int  # moments that hinges release
    Ds: int


def count(structure: Structure) -> Count:
    """Right for a stable structure alone."""
    m, j, axes = len(structure.members), len(structure.nodes), len(structure.axes)
    r = 0
    for node, support in structure.supports.items():
        r += len(support.held(structure.axes)) + sum(map(bool, support.springs))
        r += support.holds_rotation + bool(support.kr) if node in structure.turning_nodes else 0
    if structure.is_truss:
        return Count(m, r, j, 0, m + r - axes * j)
    hinged = len(structure.hinged_ends) + 2 * sum(member.is_bar for member in structure.members.values())
    c = hinged - (j - len(structure.turning_nodes))  # where every end is hinged, one of those hinges frees nothing
    return Count(m, r, j, c, (axes + 1) * (m - j) + r - c)


def static_count(structure: Structure) -> tuple[Block, ...]:
    m, r, j, c, Ds = count(structure)
    formula = _FORMULAS[structure.kind] if c else _FORMULAS[structure.kind].removesuffix("-c")
    words = f"Count m = {m} for the {'bars' if structure.is_truss else 'members'}, r = {r} for the reactions"
    words += (
        f", j = {j} for the joints, and c = {c} for the moments that hinges release."
        if c
        else f" and j = {j} for the joints."
    )
    if structure.kind == "beam":
        words += " Forces along a beam are left out."
    numbers = maths(formula, m=number(m), r=number(r), j=number(j), c=number(c))
    return Paragraph(words), Equation(symbol("D_s"), maths(formula), numbers, number(Ds), step="Ds")
