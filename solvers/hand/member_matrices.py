"""Each member's stiffness matrix, in its own axes and on the numbered coordinates.

A member's x runs from its first end to its second, and its y is to the left hand.
"""

from typing import NamedTuple

import numpy as np

from ..arithmetic import Number
from ..linear import Array, SparseRow, dense, zeros
from ..model import Member
from ..naming import Freedom, turning
from ..stiffness.coefficients import axial_stiffness, far_moment, near_moment, sway_force, sway_moment
from .coordinates import Coordinates
from .formula import cleaned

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


def _product(left: Array, right: Array) -> Array:
    """Without the round-off of terms that cancel."""
    product: Array = left @ right
    if product.dtype != object:
        product[np.abs(product) < _NOISE * (np.abs(left) @ np.abs(right))] = 0
    return product


def held_codes(coordinates: Coordinates) -> dict[Freedom, int]:
    """The numbers after those of the coordinates go to the freedoms that are held."""
    held = [freedom for freedom, row in coordinates.rows.items() if not row]
    return {freedom: code for code, freedom in enumerate(held, len(coordinates))}


def _member_matrix(coordinates: Coordinates, held: dict[Freedom, int], member: Member) -> MemberMatrix:
    structure = coordinates.structure
    kinds = [ALONG] * (member.EA is not None) + [ACROSS, TURNING] * (not member.is_bar)
    ways = [(node, way) for node in member.nodes for way in kinds]
    cos, sin, _ = member.direction
    lines = {ALONG: member.direction, ACROSS: (-sin, cos)}
    rows: list[SparseRow] = []
    for node, way in ways:
        shares: dict[Freedom, Number]
        if way == TURNING:
            shares = {turning(member, node): 1}
        else:
            shares = {Freedom(node, axis): lines[way][axis] for axis in structure.axes}
        parts: dict[int, list[Number]] = {}
        for freedom, share in shares.items():
            for code, factor in (coordinates.rows[freedom] or {held[freedom]: 1}).items():
                if share or member.EA is not None:
                    parts.setdefault(code, []).append(share * factor)
        rows.append({code: cleaned(values) for code, values in parts.items()})
    codes = list(dict.fromkeys(code for row in rows for code in row))
    transformation = dense(
        structure.is_exact, ({codes.index(c): v for c, v in row.items()} for row in rows), len(codes)
    )
    local = _local(member, ways, structure.sense, structure.is_exact)
    actions = _product(local, transformation)
    free, by_coordinate = (
        [{code: v for code, v in zip(codes, row, strict=True) if v and code < len(coordinates)} for row in m.tolist()]
        for m in (transformation, actions)
    )
    on_codes = _product(transformation.T, actions)
    return MemberMatrix(member, ways, local, codes, transformation, on_codes, free, by_coordinate)


def member_matrices(coordinates: Coordinates) -> list[MemberMatrix]:
    """A bar that cannot stretch has none: it only ties coordinates together."""
    held = held_codes(coordinates)
    members = [member for member in coordinates.members.values() if member.EI is not None or member.EA is not None]
    return [_member_matrix(coordinates, held, member) for member in members]
