"""Spread loads, as bands of small arrows. One that overlaps another is stacked on it."""

from collections.abc import Iterator
from dataclasses import dataclass

from ...solvers.arithmetic import Number
from ...solvers.loads import PointLoad, SpreadLoad
from ...solvers.model import Member
from ...solvers.units import FORCE_PER_LENGTH
from .amounts import amount, magnitude
from .arrows import head, sense
from .board import Spot, around
from .geometry import Point, cosine, reading_way, unit
from .givens import moment_stops
from .scene import RED, Style
from .view import View

THIN, SOLID = Style(RED, 0.6), Style(weight=0, fill=RED)
OFF_MEMBER = 1.4  # from its centre line to the tip of an arrow
LABEL_ROOM = 14  # over a band
AXIAL = 0.97  # the cosine beyond which arrows would be lost in the member
_LOWEST, _HIGHEST = 9, 20  # the depth of a band, from the lightest load to the heaviest
_DEEPER_IF_VARYING = 3
_HEAD, _SHALLOWEST = 3.9, 4  # an arrowhead's length, and the depth that holds one
_SPACING = 11
_BESIDE_MEMBER = 5.5  # for a file of arrows along it
_ROOM_FOR_A_FORCE, _ROOM_FOR_A_MOMENT = 4, 17  # to either side, where a band leaves its arrows out
_SHORT_BAND = 40
_ADJOINING = 30  # ends so near each other could lend each other their labels


@dataclass(frozen=True)
class _Band:
    """The room that a spread load takes: `depth` towards `side`, from `start` to `end` along its member."""

    member: str
    start: float
    end: float
    side: Point
    depths: tuple[float, float]

    def depth(self, distance: float) -> float:
        share = (distance - self.start) / (self.end - self.start)
        return self.depths[0] + share * (self.depths[1] - self.depths[0]) if -0.02 <= share <= 1.02 else 0


def acting_way(view: View, load: PointLoad | SpreadLoad, size: Number) -> Point:
    """On the page, for a load of the sign of `size`; zero if it has no length there."""
    line = view.project(view.structure.members[load.member].line_of(load))
    return unit(line) * sense(size) if line else 0j


class SpreadLoads:
    def __init__(self, view: View, optional: bool) -> None:
        self.view, self.board, self.structure, self.optional = view, view.board, view.structure, optional
        self._bands: list[_Band] = []
        self._uniform_labels: list[tuple[Number, Iterator[Spot]]] = []

    def draw(self) -> None:
        """Uniform ones and long ones first, so that they lie underneath."""
        loads = [load for load in self.structure.loads if isinstance(load, SpreadLoad) and (load.w1 or load.w2)]
        heaviest = max([abs(float(w)) for load in loads for w in (load.w1, load.w2)], default=0)
        for load in sorted(loads, key=lambda load: (load.w1 != load.w2, float(load.start - load.end))):
            self._draw_one(load, self.structure.members[load.member], heaviest)

    def label_uniform_loads(self) -> None:
        """After every other load's label, since these have the most places to go."""
        for size, spots in self._uniform_labels:
            self._label(size, spots)

    def depth_at(self, node: str, side: Point) -> float:
        """How far the spread loads that touch a node reach towards `side`."""
        members = self.structure.members_at[node]
        return max([self.depth(m, 0 if node == m.start else float(m.length), side) for m in members], default=0)

    def _label(self, size: Number, spots: Iterator[Spot]) -> None:
        phrase = amount(self.structure, magnitude(size), FORCE_PER_LENGTH).phrase
        self.board.label(phrase, spots, RED, optional=self.optional)

    def depth(self, member: Member, distance: float, side: Point) -> float:
        """How far the bands at a point of a member reach towards `side`."""
        bands = (band for band in self._bands if band.member == member.name and cosine(band.side, side) > 0.3)
        return max([band.depth(distance) for band in bands], default=0)

    def _draw_one(self, load: SpreadLoad, member: Member, heaviest: float) -> None:
        larger = max(load.w1, load.w2, key=lambda w: abs(float(w)))
        way, start, end = acting_way(self.view, load, larger), float(load.start), float(load.end)
        if not way:  # projected on to a line along which the member has no length
            return
        ends = self.view.along(member, start), self.view.along(member, end)
        if abs(cosine(way, self.view.leaving(member.start, member))) > AXIAL and not load.projected:
            self._draw_file(load, member, ends, way, larger)
            return
        side, depths = -way, _depths(load, float(larger), heaviest)
        lifts = self._lifts(load, member, ends, side)
        feet = ends[0] + side * lifts[0], ends[1] + side * lifts[1]
        tops = feet[0] + side * depths[0], feet[1] + side * depths[1]
        if lifts[0] == OFF_MEMBER:
            self._draw_band(feet, tops, self._gaps(load, member))
        else:
            self._draw_band(feet, tops, [])
            self.board.draw(THIN, feet)
        self._bands.append(_Band(member.name, start, end, side, (lifts[0] + depths[0], lifts[1] + depths[1])))
        self._label_spread(load, tops, [side if depth >= 0 else -side for depth in depths])

    def _lifts(self, load: SpreadLoad, member: Member, ends: tuple[Point, Point], side: Point) -> tuple[float, float]:
        """How far each end of a band stands off its member: over any other band, and level if it is projected."""
        start, end = float(load.start), float(load.end)
        under = max(self.depth(member, start + share * (end - start), side) for share in (0.03, 0.25, 0.5, 0.75, 0.97))
        lift = under + LABEL_ROOM if under else OFF_MEMBER
        if load.projected and abs(rise := cosine(ends[1] - ends[0], side)) > 0.1:
            return lift + _SHALLOWEST + max(rise, 0), lift + _SHALLOWEST + max(-rise, 0)
        return lift, lift

    def _gaps(self, load: SpreadLoad, member: Member) -> list[tuple[float, float]]:
        """Where a point load or a moment needs the room: a share of the band's length, and points to either side."""
        others = self.structure.loading.on_members[member.name]
        rooms = [(other.at, _ROOM_FOR_A_FORCE) for other in others if isinstance(other, PointLoad)]
        rooms += [(at, _ROOM_FOR_A_MOMENT) for at in moment_stops(self.structure, member)]
        return [(float(at - load.start) / float(load.end - load.start), room) for at, room in rooms]

    def _draw_band(self, feet: tuple[Point, Point], tops: tuple[Point, Point], gaps: list[tuple[float, float]]) -> None:
        length = abs(feet[1] - feet[0])
        count, shafts, heads = max(round(length / _SPACING), 1), [], []
        for index in range(count + 1):
            share = index / count
            if 0 < index < count and any(abs(share - place) * length < room for place, room in gaps):
                continue
            foot, top = feet[0] + (feet[1] - feet[0]) * share, tops[0] + (tops[1] - tops[0]) * share
            if abs(top - foot) > _HEAD or index in (0, count):
                shafts.append((top, foot))
                self.board.reserve(top, foot, 1.4)
            if abs(top - foot) > _HEAD:
                heads.append(head(foot, unit(foot - top), _HEAD))
        self.board.paint(THIN, *shafts)
        self.board.paint(SOLID, *heads)
        self.board.draw(THIN, tops)

    def _draw_file(
        self, load: SpreadLoad, member: Member, ends: tuple[Point, Point], way: Point, larger: Number
    ) -> None:
        """A load along its own member: a file of small arrows beside it."""
        along = unit(ends[1] - ends[0])
        side = self.view.outwards(ends[0], along * 1j)
        under = self.depth(member, float(load.start + load.end) / 2, side)
        lift = under + LABEL_ROOM + 4 if under else _BESIDE_MEMBER
        first, last = ends[0] + side * lift, ends[1] + side * lift
        count, shafts, heads = max(round(abs(last - first) / _SPACING), 1), [], []
        for index in range(count):
            share = (index + 0.5) / count
            size = (float(load.w1) + share * float(load.w2 - load.w1)) / float(larger)
            half = along * (abs(last - first) / count / 2 - 1) * (1 if size * cosine(way, along) > 0 else -1)
            middle = first + (last - first) * share
            shafts.append((middle - half, middle + half))
            heads.append(head(middle + half, unit(half), _HEAD))
        self.board.paint(THIN, *shafts)
        self.board.paint(SOLID, *heads)
        self.board.reserve(first, last, 1.6)
        self._bands.append(_Band(member.name, float(load.start), float(load.end), side, (lift + 2, lift + 2)))
        self._label_spread(load, (first + side, last + side), [side, side])

    def _label_spread(self, load: SpreadLoad, tops: tuple[Point, Point], sides: list[Point]) -> None:
        if load.w1 == load.w2:
            self._uniform_labels.append((load.w1, _over(tops, sides[0])))
            return
        for size, at, top, other, side in zip(
            (load.w1, load.w2), (load.start, load.end), tops, tops[::-1], sides, strict=True
        ):
            if size:
                inwards = unit(other - top - side * cosine(other - top, side))
                self._label(size, _at_end(top, side, inwards, self._adjoins(load, at)))

    def _adjoins(self, load: SpreadLoad, at: Number) -> bool:
        """Whether another spread load starts or stops at the same point."""
        members, along = self.structure.members, self.view.along
        point = along(members[load.member], at)
        others = (other for other in self.structure.loads if isinstance(other, SpreadLoad) and other is not load)
        return any(abs(along(members[o.member], end) - point) < _ADJOINING for o in others for end in (o.start, o.end))


def _depths(load: SpreadLoad, larger: float, heaviest: float) -> list[float]:
    """At each end; negative where the load has changed sign."""
    deepest = _LOWEST + (_HIGHEST - _LOWEST) * abs(larger) / heaviest + _DEEPER_IF_VARYING * (load.w1 != load.w2)
    depths = [deepest * (float(w) / larger) for w in (load.w1, load.w2)]
    return [max(depth, _SHALLOWEST) if depth > 0 else depth for depth in depths]


def _at_end(top: Point, side: Point, inwards: Point, has_neighbour: bool) -> Iterator[Spot]:
    """Over one end of a varying load. Beyond that end, the label could pass for a neighbouring load's."""
    slanting = unit(side + inwards)
    yield from (Spot(top + side * lift + inwards * shift, slanting, 2.5) for lift in (0, 2, 4, 7) for shift in (0, 1.5))
    if not has_neighbour:
        yield from around(top, side, (2.5, 5))
    yield from (Spot(top + side * lift + inwards, slanting, 2.5) for lift in (10, 14))
    yield Spot(top, side, 2.5)


def _over(tops: tuple[Point, Point], side: Point) -> Iterator[Spot]:
    """Along the outer edge of a uniform load."""
    axis = reading_way(unit(tops[1] - tops[0]))
    away = axis * 1j if cosine(axis * 1j, side) > 0 else axis * -1j
    if abs(tops[1] - tops[0]) < _SHORT_BAND:  # moved along, the label would stand over the next load
        yield from (Spot((tops[0] + tops[1]) / 2, away, gap, axis) for gap in (2.6, 8, 14, 19))
    for gap in (2.6, 8, 14):
        for share in (0.5, 0.35, 0.65, 0.25, 0.75, 0.15, 0.85):
            yield Spot(tops[0] + (tops[1] - tops[0]) * share, away, gap, axis)
