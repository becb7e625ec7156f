"""Numbered coordinates, redundants and unit loads."""

from collections.abc import Iterator
from itertools import chain

from ...solvers.notation import symbol
from ...solvers.working import Marker, Sketch
from ..layout import in_print
from .amounts import in_symbols
from .arrows import arrow, arrow_spots, curved_arrow, force_at, side_for, turn_at
from .board import Spot
from .members import cut_point
from .scene import BLUE, Phrase, Point, Run
from .view import View, cosine, reading_way, unit

_LENGTH = 22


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
            spots = turn_at(view, marker.node, marker.turn, BLUE, 11)
        view.board.label(_phrase(marker.label), spots, BLUE, 9, optional=view.is_dense)


def _phrase(label: str) -> Phrase:
    if not label[:1].isalpha() or " " in label:
        return (Run(label),)
    base, subscript = in_print(symbol(label).base, symbol(label).subscript)
    return in_symbols(f"{base}_{subscript}" if subscript else base)


def _side(view: View, node: str, way: Point) -> tuple[Point, float]:
    """The side of the node for an arrow, and how far off it starts: beyond a support, if that is all there is."""
    side = side_for(view, node, way)
    if view.crowding(node, side) > 0.9 and node in view.structure.supports:
        members = [view.leaving(node, member) for member in view.structure.members_at[node]]
        for free in (way, -way):
            if all(cosine(free, member) < 0.9 for member in members):
                view.taken[node] = [other for other in view.taken[node] if cosine(free, other) < 0.9]
                return free, 19
    return side, 3


def _on_member(view: View, marker: Marker, cut: str | None, shares_node: bool) -> Iterator[Spot]:
    member = view.structure.members[marker.member]
    node, along = view.at[marker.node], view.leaving(marker.node, member)
    length, above = abs(view.at[member.far(marker.node)] - node), reading_way(along) * 1j
    if not marker.direction:
        is_crowded = shares_node or marker.node in view.structure.supports
        centre = node + along * (cut is not None) * 15 + along * (12 if is_crowded else 4)
        spots = curved_arrow(view.board, centre, 9.5, along, marker.turn, BLUE, sweep=160)
        return chain((Spot(centre + along * 5 + side * 10, side, 3) for side in (above, -above)), spots)
    way = unit(view.project(marker.direction))
    if abs(cosine(way, along)) < 0.9:
        near = node + along * (9 if cut is None else 21) + way * 2
        arrow(view.board, near, near + way * _LENGTH, BLUE)
        return arrow_spots(near, near + way * _LENGTH, along)
    is_pair = cut == ""  # a force in a bar acts on both faces of its cut
    start = cut_point(view, member, "") - along * 20 if is_pair else node + along * min(12, length / 8)
    near, far = start + above * 6, start + above * 6 + along * 17
    for ends in [(near, far), (near + along * 40, far + along * 6)][: 1 + is_pair]:
        arrow(view.board, *(ends if cosine(way, along) > 0 else ends[::-1]), BLUE)
    return chain([Spot((near + far) / 2, above, 3.5)], arrow_spots(near, far, above))
