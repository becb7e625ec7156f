"""Where a structure's nodes fall on the page, and which sides of each node are already in use."""

import math
from collections.abc import Iterable, Iterator
from itertools import product

from ...solvers.arithmetic import Number, Vector
from ...solvers.model import Member, Structure
from .board import Board, Spot
from .geometry import RIGHT, Point, cosine, distance_to_line, reading_way, unit
from .projection import page_axes, projected

_LONGEST_MEMBER, _SHORTEST_SPAN = 210, 58  # on the page, if the width allows
_TALLEST = 380
_BASE_HEIGHT, _STOREY_HEIGHT, _ROOM_FOR_DIAGONALS, _SPACE_TRUSS_HEIGHT = 55, 52, 14, 170
_CROSSING = 14  # a member that passes so near the middle of another would be taken for its label's owner
_PLAINLY_NEARER = 1.5
_OFF_A_BAR, _OFF_A_BEAM = (2.8,), (4.2, 2.4)  # gaps from a centre line to a label, best first
# Shares of a member's length at which a label may stand: the best, then the rest.
_ABOUT_THE_MIDDLE = (0.5, 0.4, 0.6), (0.3, 0.7, 0.2, 0.8)
_OFF_THE_MIDDLE = (0.28, 0.72), (0.35, 0.65, 0.2, 0.8)
MOST_LABELLED = 40  # members
_MOST_ENLARGED = 1.35  # for the sake of a short span


class View:
    """A structure on a board, its nodes spread over at most `span` points across and `rise` times the usual height."""

    def __init__(self, structure: Structure, span: float, rise: float = 1) -> None:
        self.structure, self.board, self.axes = structure, Board(), page_axes(structure)
        flat = {node: projected(place, self.axes) for node, place in structure.nodes.items()}
        xs, ys = [point.real for point in flat.values()], [point.imag for point in flat.values()]
        corner, size = complex(min(xs), min(ys)), complex(max(xs) - min(xs), max(ys) - min(ys))
        self.scale = _scale(structure, size, span, rise)
        self.size = size * self.scale
        self.at = {node: (point - corner) * self.scale for node, point in flat.items()}
        self.grounded: set[str] = set()  # the nodes at which a support is drawn
        # The directions in which members, supports and arrows leave each node.
        self.taken = {node: [self.leaving(node, m) for m in members] for node, members in structure.members_at.items()}

    @property
    def is_dense(self) -> bool:
        """Too many members for every label to find room. Tables give what is left out."""
        return len(self.structure.members) > MOST_LABELLED

    def ends(self, member: Member) -> tuple[Point, Point]:
        return self.at[member.start], self.at[member.end]

    def project(self, vector: Vector) -> Point:
        return projected(vector, self.axes)

    def leaving(self, node: str, member: Member) -> Point:
        return unit(self.at[member.far(node)] - self.at[node])

    def along(self, member: Member, distance: Number) -> Point:
        start = self.at[member.start]
        return start + (self.at[member.end] - start) * (float(distance) / float(member.length))

    def crowding(self, node: str, way: Point) -> float:
        """The cosine of the angle from `way` to the nearest thing at a node: 1 if it is taken, 0 at a right angle."""
        x, y, nearest = way.real, way.imag, -1.0
        for other in self.taken[node]:
            if (found := x * other.real + y * other.imag) > nearest:
                nearest = found
        return nearest

    def freest(self, node: str, ways: Iterable[Point], enough: float = -1) -> Point:
        """The first of `ways` that is no more crowded than `enough`, or else the least crowded."""
        return min(ways, key=lambda way: max(round(self.crowding(node, way), 3), enough))

    def outwards(self, point: Point, way: Point) -> Point:
        """`way` or its opposite, whichever leads from the middle of the structure."""
        return way if cosine(point - self.size / 2, way) > -1e-6 else -way

    def is_nearest_node(self, node: str, point: Point) -> bool:
        return abs(self.at[node] - point) <= min([abs(other - point) for other in self.at.values()])

    def is_nearest_member(self, member: Member, point: Point) -> bool:
        gaps = {name: distance_to_line(point, *self.ends(other)) for name, other in self.structure.members.items()}
        own = gaps.pop(member.name)
        return own + _PLAINLY_NEARER < min(gaps.values(), default=math.inf)

    def beside(self, member: Member, side: Point, turned: bool) -> Iterator[Spot]:
        """Spots along a member, `side` first. They keep clear of where another member crosses its middle."""
        start, end = self.ends(member)
        middle, axis = (start + end) / 2, reading_way(unit(end - start)) if turned else RIGHT
        is_crossed = any(
            other is not member and distance_to_line(middle, *self.ends(other)) < _CROSSING
            for other in self.structure.members.values()
            if member.is_bar or other.is_bar
        )
        for shares in _OFF_THE_MIDDLE if is_crossed else _ABOUT_THE_MIDDLE:
            for away, gap, share in product((side, -side), _OFF_A_BAR if member.is_bar else _OFF_A_BEAM, shares):
                yield Spot(start + (end - start) * share, away, gap, axis)


def _scale(structure: Structure, size: Point, span: float, rise: float) -> float:
    """Points to a unit of length: the usual, or somewhat more for the sake of a short span, as the page allows."""
    usual = _LONGEST_MEMBER / structure.size
    if size.imag:
        usual = min(usual, rise * _usual_height(structure, size.imag) / size.imag)
    roomy = min(max(usual, rise * _SHORTEST_SPAN / _shortest_span(structure)), _MOST_ENLARGED * usual)
    return min(roomy, _TALLEST / size.imag if size.imag else roomy, span / size.real if size.real else roomy)


def _shortest_span(structure: Structure) -> float:
    """A frame's overhangs are left out: they carry little, and enlarging a frame costs height."""
    loose = {node for node, members in structure.members_at.items() if len(members) == 1} - structure.supports.keys()
    spans = [member for member in structure.members.values() if not member.is_bar]
    if structure.kind != "beam":
        spans = [member for member in spans if loose.isdisjoint(member.nodes)]
    return min((float(member.length) for member in spans), default=math.inf)


def _usual_height(structure: Structure, height: float) -> float:
    """The height on the page that a structure deserves: more for each storey."""
    if structure.kind == "space-truss":
        return _SPACE_TRUSS_HEIGHT
    storeys = height / max(abs(float(m.direction.y * m.length)) for m in structure.members.values()) if height else 1
    return _BASE_HEIGHT + _STOREY_HEIGHT * storeys + (_ROOM_FOR_DIAGONALS if structure.is_truss else 0)
