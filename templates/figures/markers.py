"""Numbered coordinates, redundants and unit loads."""

from collections.abc import Iterator
from itertools import chain

from ...solvers.model import Member
from ...solvers.notation import symbol
from ...solvers.working import Marker, Sketch
from ..layout import in_print
from .amounts import in_symbols
from .arrows import arrow, arrow_spots, curved_arrow, force_at, side_for, turn_at
from .board import Spot
from .geometry import Point, cosine, reading_way, unit
from .members import CUT_FROM_END, cut_point
from .scene import BLUE, Phrase, Run
from .view import View

_LENGTH, _AXIAL_LENGTH = 22, 17  # of an arrow
_RADIUS, _END_RADIUS = 11, 9.5  # of a curved one at a node, and on a member's end
_PAST_A_SPIRAL = 13.5
_OFF_THE_CUT, _BESIDE_MEMBER, _PAST_A_SUPPORT = 3, 6, 19
_IN_LINE = 0.9  # a cosine


def draw_markers(view: View, sketch: Sketch) -> None:
    turning = {marker.node for marker in sketch.markers if marker.turn and not marker.member}
    for marker in sorted(sketch.markers, key=lambda marker: bool(marker.turn)):
        if marker.member:
            spots = _on_member(view, marker, dict(sketch.cuts).get(marker.member), marker.node in turning)
        elif marker.direction:
            way = unit(view.project(marker.direction))
            side, gap = _side(view, marker.node, way)
            spots = force_at(view, marker.node, way, side, BLUE, _LENGTH + 5 * (marker.node in turning), gap)
        else:
            support = view.structure.supports.get(marker.node)
            spots = turn_at(view, marker.node, marker.turn, BLUE, _PAST_A_SPIRAL if support and support.kr else _RADIUS)
        view.board.label(_phrase(marker.label), spots, BLUE, size=9, optional=view.is_dense)


def _phrase(label: str) -> Phrase:
    if not label[:1].isalpha() or " " in label:
        return (Run(label),)
    base, subscript = in_print(symbol(label).base, symbol(label).subscript)
    return in_symbols(f"{base}_{subscript}" if subscript else base)


def _side(view: View, node: str, way: Point) -> tuple[Point, float]:
    """The side of the node for an arrow, and how far off it starts: beyond a support, if that is all there is."""
    side = side_for(view, node, way)
    if view.crowding(node, side) > _IN_LINE and node in view.structure.supports:
        members = [view.leaving(node, member) for member in view.structure.members_at[node]]
        for free in (way, -way):
            if all(cosine(free, member) < _IN_LINE for member in members):
                view.taken[node] = [other for other in view.taken[node] if cosine(free, other) < _IN_LINE]
                return free, _PAST_A_SUPPORT
    return side, 3


def _on_member(view: View, marker: Marker, cut: str | None, shares_node: bool) -> Iterator[Spot]:
    """`cut` is as in `Sketch.cuts`, or None for a member that is whole."""
    member = view.structure.members[marker.member]
    node, along = view.at[marker.node], view.leaving(marker.node, member)
    above = reading_way(along) * 1j
    if not marker.direction:
        is_crowded = shares_node or marker.node in view.structure.supports
        centre = node + along * (cut is not None) * CUT_FROM_END + along * (12 if is_crowded else 4)
        spots = curved_arrow(view.board, centre, _END_RADIUS, along, marker.turn, BLUE, sweep=160)
        return chain((Spot(centre + along * 5 + side * 10, side, 3) for side in (above, -above)), spots)
    way = unit(view.project(marker.direction))
    if abs(cosine(way, along)) < _IN_LINE:
        near = node + along * (9 if cut is None else CUT_FROM_END + 6) + way * 2
        arrow(view.board, near, near + way * _LENGTH, BLUE)
        return arrow_spots(near, near + way * _LENGTH, along)
    return _along_member(view, member, marker.node, is_cut=cut == "", pulls=cosine(way, along) > 0)


def _along_member(view: View, member: Member, node: str, is_cut: bool, pulls: bool) -> Iterator[Spot]:
    """An axial force, beside its member. In one that is cut between its ends, it acts on both faces."""
    along = view.leaving(node, member)
    above, length = reading_way(along) * 1j, abs(view.at[member.far(node)] - view.at[node])
    reach = _AXIAL_LENGTH + _OFF_THE_CUT
    start = cut_point(view, member, "") - along * reach if is_cut else view.at[node] + along * min(12, length / 8)
    near = start + above * _BESIDE_MEMBER
    far = near + along * _AXIAL_LENGTH
    shafts = [(near, far)]
    if is_cut:
        shafts.append((near + along * 2 * reach, far + along * 2 * _OFF_THE_CUT))
    for shaft in shafts:
        tail, tip = shaft if pulls else shaft[::-1]
        arrow(view.board, tail, tip, BLUE)
    return chain([Spot((near + far) / 2, above, 3.5)], arrow_spots(near, far, above))
