"""Where a structure's nodes fall on the page, and which sides of each node are already in use."""

import cmath
import math
from collections.abc import Iterable, Iterator
from itertools import combinations, product

from ...solvers.arithmetic import Number, Vector
from ...solvers.model import Member, Structure, per_layout
from .board import Board, Spot
from .scene import DOWN, LEFT, RIGHT, UP, Point

COMPASS = (RIGHT, UP, LEFT, DOWN)
DIAGONALS = tuple(way * cmath.rect(1, math.pi / 4) for way in COMPASS)

_LONGEST_MEMBER, _SHORTEST_SPAN = 210, 58  # on the page, if the width allows
_TALLEST = 380
_PLAINLY = 1.5  # nearer, in points
_OFF_A_BAR, _OFF_A_BEAM = (2.8,), (4.2, 2.4)  # gaps from a centre line to a label, best first
MOST_LABELLED = 40  # members
_MOST_ENLARGED = 1.35  # for the sake of a short span
_VIEWPOINTS = [(turn, tilt) for tilt in (20, 30, 12) for turn in (30, 20, 40, 55, 68, -25, -40, -60)]  # degrees
_WELL_APART = 0.14  # of the drawing's size
_FORESHORTENED = 0.55  # of a bar's true length


def unit(way: Point) -> Point:
    return way / abs(way) if way else RIGHT


def cosine(first: Point, second: Point) -> float:
    return first.real * second.real + first.imag * second.imag


def distance_to_line(point: Point, start: Point, end: Point) -> float:
    along = min(max(((point - start) / (end - start)).real, 0), 1) if end != start else 0
    return abs(start + along * (end - start) - point)


def reading_way(way: Point) -> Point:
    """The sense of a line in which text along it is read: to the right, or else upwards."""
    return way if way.real > 1e-6 or (way.real > -1e-6 and way.imag > 0) else -way


def _projected(vector: Vector, axes: tuple[Point, ...]) -> Point:
    return float(vector.x) * axes[0] + float(vector.y) * axes[1] + float(vector.z) * axes[2]


@per_layout
def _page_axes(structure: Structure) -> tuple[Point, ...]:
    """x, y and z on the page. A space truss is seen from the first viewpoint that keeps joints off other bars."""
    if structure.kind != "space-truss":
        return RIGHT, UP, 0j
    best: tuple[float, tuple[Point, ...]] = -1, ()
    for turn, tilt in _VIEWPOINTS[: max(1, 4000 // (len(structure.nodes) * len(structure.members)))]:
        x, rise = cmath.rect(1, -math.radians(turn)), math.sin(math.radians(tilt))
        axes = complex(x.real, x.imag * rise), UP * math.cos(math.radians(tilt)), complex(x.imag, -x.real * rise)
        if (apart := _separation(structure, axes)) > best[0]:
            best = apart, axes
        if apart > _WELL_APART:
            break
    return best[1]


def _separation(structure: Structure, axes: tuple[Point, ...]) -> float:
    """The least gap from a joint to another bar; or less, if a bar is seen nearly end on."""
    at = {node: _projected(place, axes) for node, place in structure.nodes.items()}
    gaps = [
        distance_to_line(point, at[member.start], at[member.end])
        for member in structure.members.values()
        for node, point in at.items()
        if node not in member.nodes
    ]
    size = max(abs(a - b) for a, b in combinations(at.values(), 2)) or 1
    shown = min(abs(at[m.end] - at[m.start]) / float(m.length) for m in structure.members.values())
    return min(min(gaps, default=math.inf) / size, shown * _WELL_APART / _FORESHORTENED)


class View:
    """A structure on a board, its nodes spread over at most `span` points across and `rise` times the usual height."""

    def __init__(self, structure: Structure, span: float, rise: float = 1) -> None:
        self.structure, self.board, self.axes = structure, Board(), _page_axes(structure)
        flat = {node: _projected(place, self.axes) for node, place in structure.nodes.items()}
        xs, ys = [point.real for point in flat.values()], [point.imag for point in flat.values()]
        corner, size = complex(min(xs), min(ys)), complex(max(xs) - min(xs), max(ys) - min(ys))
        usual = _LONGEST_MEMBER / structure.size
        if size.imag:
            usual = min(usual, rise * _tallest(structure, size.imag) / size.imag)
        roomy = min(max(usual, rise * _SHORTEST_SPAN / _shortest_span(structure)), _MOST_ENLARGED * usual)
        roomy = min(roomy, _TALLEST / size.imag) if size.imag else roomy
        self.scale = min(roomy, span / size.real) if size.real else roomy
        self.size = size * self.scale
        self.at = {node: (point - corner) * self.scale for node, point in flat.items()}
        self.grounded: set[str] = set()  # the nodes at which a support is drawn
        self.taken = {node: [self.leaving(node, m) for m in members] for node, members in structure.members_at.items()}

    @property
    def is_dense(self) -> bool:
        """Too many members for every label to find room. Tables give what is left out."""
        return len(self.structure.members) > MOST_LABELLED

    def project(self, vector: Vector) -> Point:
        return _projected(vector, self.axes)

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
        gaps = {
            m.name: distance_to_line(point, self.at[m.start], self.at[m.end]) for m in self.structure.members.values()
        }
        own = gaps.pop(member.name)
        return own + _PLAINLY < min(gaps.values(), default=math.inf)

    def beside(self, member: Member, side: Point, turned: bool) -> Iterator[Spot]:
        """Spots along a member, `side` first. They keep clear of where another member crosses its middle."""
        start, end = self.at[member.start], self.at[member.end]
        middle, axis = (start + end) / 2, reading_way(unit(end - start)) if turned else RIGHT
        is_crossed = any(
            other is not member and distance_to_line(middle, self.at[other.start], self.at[other.end]) < 14
            for other in self.structure.members.values()
            if member.is_bar or other.is_bar
        )
        for shares in ((0.28, 0.72), (0.35, 0.65, 0.2, 0.8)) if is_crossed else ((0.5, 0.4, 0.6), (0.3, 0.7, 0.2, 0.8)):
            for away, gap, share in product((side, -side), _OFF_A_BAR if member.is_bar else _OFF_A_BEAM, shares):
                yield Spot(start + (end - start) * share, away, gap, axis)


def _shortest_span(structure: Structure) -> float:
    """A frame's overhangs are left out: they carry little, and enlarging a frame costs height."""
    loose = {node for node, members in structure.members_at.items() if len(members) == 1} - structure.supports.keys()
    spans = [
        m
        for m in structure.members.values()
        if not m.is_bar and (structure.kind == "beam" or loose.isdisjoint(m.nodes))
    ]
    return min((float(member.length) for member in spans), default=math.inf)


def _tallest(structure: Structure, height: float) -> float:
    """The height on the page that a structure deserves: more for each storey."""
    if structure.kind == "space-truss":
        return 170
    storeys = height / max(abs(float(m.direction.y * m.length)) for m in structure.members.values()) if height else 1
    return 55 + 52 * storeys + (14 if structure.is_truss else 0)


def around(point: Point, way: Point, gaps: Iterable[float] = (2.5, 7)) -> Iterator[Spot]:
    """Spots at the tip of something that points along `way`: straight on, then to either side."""
    eighth = DIAGONALS[0]
    for gap in gaps:
        yield from (Spot(point, way * turn, gap) for turn in (1, eighth, 1 / eighth, 1j, -1j))
