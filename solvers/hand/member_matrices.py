"""Each member's stiffness matrix, in its own axes and on the numbered coordinates.

A member's x runs from its first end to its second, and its y is to the left hand.
"""

from typing import NamedTuple

from ..arithmetic import Number, cleaned
from ..linear import Array, SparseRow, cleaned_product, dense, zeros
from ..model import Member
from ..naming import Freedom, turning
from ..stiffness.coefficients import axial_stiffness, far_moment, near_moment, sway_force, sway_moment
from .coordinates import Coordinates
from .joints import across

ALONG, ACROSS, TURNING = "x", "y", "θ"
_NOISE = 1e-13


class MemberMatrix(NamedTuple):
    member: Member
    ways: list[tuple[str, str]]  # the node and the way in which it moves, for each row of `local`
    local: Array
    codes: list[int]  # coordinates, and beyond their count the freedoms that are held
    transformation: Array  # from the codes to the ways
    on_codes: Array
    free: list[SparseRow]  # the transformation, by coordinate
    actions: list[SparseRow]  # `local` times the transformation, by coordinate


def _local(member: Member, ways: list[tuple[str, str]], sense: int, exact: bool) -> Array:
    matrix, L = zeros(exact, len(ways), len(ways)), member.length
    for i, (node, way) in enumerate(ways):
        for j, (other, other_way) in enumerate(ways):
            same = 1 if node == other else -1
            if way == other_way == ALONG and member.EA is not None:
                matrix[i, j] = same * axial_stiffness(member.EA, L)
            elif ALONG in (way, other_way) or member.EI is None:
                continue
            elif way == other_way == ACROSS:
                matrix[i, j] = same * sway_force(member.EI, L)
            elif way == other_way:
                matrix[i, j] = near_moment(member.EI, L) if node == other else far_moment(member.EI, L)
            else:
                moved = node if way == ACROSS else other
                matrix[i, j] = (sense if moved == member.end else -sense) * sway_moment(member.EI, L)
    return matrix


def held_codes(coordinates: Coordinates) -> dict[Freedom, int]:
    """The numbers after those of the coordinates go to the freedoms that are held."""
    held = [freedom for freedom, row in coordinates.rows.items() if not row]
    return {freedom: code for code, freedom in enumerate(held, len(coordinates))}


def _in_codes(coordinates: Coordinates, held: dict[Freedom, int], member: Member, node: str, way: str) -> SparseRow:
    """One of a member's own displacements, in terms of those of the code numbers."""
    shares: dict[Freedom, Number]
    if way == TURNING:
        shares = {turning(member, node): 1}
    else:
        line = member.direction if way == ALONG else across(member.direction)
        shares = {Freedom(node, axis): line[axis] for axis in coordinates.structure.axes}
    parts: dict[int, list[Number]] = {}
    for freedom, share in shares.items():
        for code, factor in (coordinates.rows[freedom] or {held[freedom]: 1}).items():
            if share or member.EA is not None:  # the textbook matrix of a member that stretches keeps its zeros
                parts.setdefault(code, []).append(share * factor)
    return {code: cleaned(values) for code, values in parts.items()}


def _by_coordinate(matrix: Array, codes: list[int], count: int) -> list[SparseRow]:
    """The rows of a matrix whose columns are `codes`, without the freedoms that are held."""
    return [
        {code: value for code, value in zip(codes, row, strict=True) if value and code < count}
        for row in matrix.tolist()
    ]


def _member_matrix(coordinates: Coordinates, held: dict[Freedom, int], member: Member) -> MemberMatrix:
    sense, exact = coordinates.structure.sense, coordinates.structure.is_exact
    kinds = [ALONG] * (member.EA is not None) + [ACROSS, TURNING] * (not member.is_bar)
    ways = [(node, way) for node in member.nodes for way in kinds]
    rows = [_in_codes(coordinates, held, member, node, way) for node, way in ways]
    codes = list(dict.fromkeys(code for row in rows for code in row))
    transformation = dense(exact, ({codes.index(c): share for c, share in row.items()} for row in rows), len(codes))
    local = _local(member, ways, sense, exact)
    actions = cleaned_product(local, transformation, _NOISE)
    on_codes = cleaned_product(transformation.T, actions, _NOISE)
    free, free_actions = (_by_coordinate(matrix, codes, len(coordinates)) for matrix in (transformation, actions))
    return MemberMatrix(member, ways, local, codes, transformation, on_codes, free, free_actions)


def member_matrices(coordinates: Coordinates) -> list[MemberMatrix]:
    """A bar that cannot stretch has none: it only ties coordinates together."""
    held = held_codes(coordinates)
    members = [member for member in coordinates.members.values() if member.EI is not None or member.EA is not None]
    return [_member_matrix(coordinates, held, member) for member in members]
