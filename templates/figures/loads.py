"""Loads as arrows. An arrow points the way its load really acts, and its label gives the size."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import chain

from ...solvers.arithmetic import Number
from ...solvers.loads import Couple, Misfit, NodeLoad, PointLoad, SpreadLoad, Temperature
from ...solvers.model import Member
from ...solvers.units import FORCE, FORCE_PER_LENGTH, MOMENT, TEMPERATURE, Dimension
from .amounts import amount, magnitude, movement
from .arrows import ARROW, arrow, arrow_spots, curved_arrow, force_at, head, sense, side_for, turn_at
from .board import Spot
from .givens import moment_stops
from .scene import RED, UP, Point, Run, Style
from .view import View, around, cosine, reading_way, unit

_THIN, _SOLID = Style(RED, 0.6), Style(weight=0, fill=RED)
_LOWEST, _HIGHEST = 9, 20  # the depth of a spread load, from the lightest to the heaviest
_SPACING = 11
_OFF_MEMBER = 1.4
_LABEL_ROOM = 14
_SHORT_BAND = 40
_AXIAL = 0.97  # the cosine beyond which arrows would be lost in the member
_COUPLE_RADIUS = 10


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


class Loads:
    """Draws a structure's loads. Spread loads come first, so that the others can reach over them."""

    def __init__(self, view: View, optional: bool = False) -> None:
        self.view, self.board, self.structure, self.optional = view, view.board, view.structure, optional
        self._bands: list[_Band] = []
        self._reached: dict[tuple[str, float, Point], float] = {}
        self._uniform_labels: list[tuple[Number, Iterator[Spot]]] = []
        self._turns: dict[Point, int] = {}

    def draw(self) -> None:
        loads, members = self.structure.loads, self.structure.members
        spread = [load for load in loads if isinstance(load, SpreadLoad) and (load.w1 or load.w2)]
        heaviest = max([abs(float(w)) for load in spread for w in (load.w1, load.w2)], default=0)
        for band in sorted(spread, key=lambda load: (load.w1 != load.w2, float(load.start - load.end))):
            self._spread(band, members[band.member], heaviest)
        for load in loads:
            if isinstance(load, PointLoad) and load.force:
                self._point(load, members[load.member])
            elif isinstance(load, Couple) and load.moment:
                self._couple(load, members[load.member])
            elif isinstance(load, NodeLoad):
                self._on_node(load)
        for size, spots in self._uniform_labels:  # last, since they have the most places to go
            self._label(size, FORCE_PER_LENGTH, spots)

    def label_strains(self) -> None:
        for load in self.structure.loads:
            if isinstance(load, Temperature):
                phrase = amount(self.structure, magnitude(load.rise), TEMPERATURE).phrase
                phrase = (*phrase, Run(" warmer" if float(load.rise) >= 0 else " cooler"))
            elif isinstance(load, Misfit):
                phrase = movement(self.structure, load.excess).phrase
                phrase = (*phrase, Run(" too long" if float(load.excess) >= 0 else " too short"))
            else:
                continue
            member = self.structure.members[load.member]
            side = reading_way(self.view.leaving(member.start, member)) * -1j
            self.board.label(phrase, self.view.beside(member, side, turned=True), RED, 7.5, optional=True)

    def _label(self, value: Number, dimension: Dimension, spots: Iterable[Spot]) -> None:
        self.board.label(amount(self.structure, magnitude(value), dimension).phrase, spots, RED, optional=self.optional)

    def _depth(self, member: Member, distance: float, side: Point) -> float:
        bands = (band for band in self._bands if band.member == member.name and cosine(band.side, side) > 0.3)
        return max([band.depth(distance) for band in bands], default=0)

    def _way(self, load: PointLoad | SpreadLoad, member: Member, size: Number) -> Point:
        line = self.view.project(member.line_of(load))
        return unit(line) * (1 if float(size) > 0 else -1) if line else 0j

    def _spread(self, load: SpreadLoad, member: Member, heaviest: float) -> None:
        larger = max(load.w1, load.w2, key=lambda w: abs(float(w)))
        way, start, end = self._way(load, member, larger), float(load.start), float(load.end)
        if not way:  # projected on to a line along which the member has no length
            return
        ends = self.view.along(member, start), self.view.along(member, end)
        if abs(cosine(way, self.view.leaving(member.start, member))) > _AXIAL and not load.projected:
            self._spread_along(load, member, ends, way, larger)
            return
        side, ratios = -way, (float(load.w1) / float(larger), float(load.w2) / float(larger))
        deepest = _LOWEST + (_HIGHEST - _LOWEST) * abs(float(larger)) / heaviest + 3 * (load.w1 != load.w2)
        depths = [deepest * ratio if ratio <= 0 else max(deepest * ratio, 4) for ratio in ratios]
        under = max(self._depth(member, start + share * (end - start), side) for share in (0.03, 0.25, 0.5, 0.75, 0.97))
        lifts = [under + _LABEL_ROOM if under else _OFF_MEMBER] * 2
        if load.projected and abs(rise := cosine(ends[1] - ends[0], side)) > 0.1:
            lifts = [lifts[0] + 4 + max(rise, 0), lifts[1] + 4 + max(-rise, 0)]
        feet = ends[0] + side * lifts[0], ends[1] + side * lifts[1]
        tops = feet[0] + side * depths[0], feet[1] + side * depths[1]
        self._draw_band(feet, tops, self._gaps(load, member) if lifts[0] == _OFF_MEMBER else [])
        if lifts[0] != _OFF_MEMBER:
            self.board.draw(_THIN, feet)
        self._bands.append(_Band(member.name, start, end, side, (lifts[0] + depths[0], lifts[1] + depths[1])))
        self._label_spread(load, tops, [side if depth >= 0 else -side for depth in depths])

    def _gaps(self, load: SpreadLoad, member: Member) -> list[tuple[float, float]]:
        """Where a point load or a moment needs the room: a share of the band's length, and points to either side."""
        others = self.structure.loading.on_members[member.name]
        rooms = [(other.at, 4) for other in others if isinstance(other, PointLoad)]
        rooms += [(at, 17) for at in moment_stops(self.structure, member)]
        return [(float(at - load.start) / float(load.end - load.start), room) for at, room in rooms]

    def _draw_band(self, feet: tuple[Point, Point], tops: tuple[Point, Point], gaps: list[tuple[float, float]]) -> None:
        length = abs(feet[1] - feet[0])
        count, shafts, heads = max(round(length / _SPACING), 1), [], []
        for index in range(count + 1):
            share = index / count
            if 0 < index < count and any(abs(share - place) * length < room for place, room in gaps):
                continue
            foot, top = feet[0] + (feet[1] - feet[0]) * share, tops[0] + (tops[1] - tops[0]) * share
            if abs(top - foot) > 3.9 or index in (0, count):
                shafts.append((top, foot))
                self.board.reserve(top, foot, 1.4)
            if abs(top - foot) > 3.9:
                heads.append(head(foot, unit(foot - top), 3.9))
        self.board.paint(_THIN, *shafts)
        self.board.paint(_SOLID, *heads)
        self.board.draw(_THIN, tops)

    def _spread_along(
        self, load: SpreadLoad, member: Member, ends: tuple[Point, Point], way: Point, larger: Number
    ) -> None:
        """A load along its own member: a file of small arrows beside it."""
        along = unit(ends[1] - ends[0])
        side = self.view.outwards(ends[0], along * 1j)
        under = self._depth(member, float(load.start + load.end) / 2, side)
        lift = under + _LABEL_ROOM + 4 if under else 5.5
        first, last = ends[0] + side * lift, ends[1] + side * lift
        count, shafts, heads = max(round(abs(last - first) / _SPACING), 1), [], []
        for index in range(count):
            share = (index + 0.5) / count
            size = (float(load.w1) + share * float(load.w2 - load.w1)) / float(larger)
            half = along * (abs(last - first) / count / 2 - 1) * (1 if size * cosine(way, along) > 0 else -1)
            middle = first + (last - first) * share
            shafts.append((middle - half, middle + half))
            heads.append(head(middle + half, unit(half), 3.9))
        self.board.paint(_THIN, *shafts)
        self.board.paint(_SOLID, *heads)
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
                self._label(size, FORCE_PER_LENGTH, _at_end(top, side, inwards, self._adjoins(load, at)))

    def _adjoins(self, load: SpreadLoad, at: Number) -> bool:
        """Whether another spread load starts or stops at the same point."""
        members, along = self.structure.members, self.view.along
        point = along(members[load.member], at)
        others = (other for other in self.structure.loads if isinstance(other, SpreadLoad) and other is not load)
        return any(abs(along(members[o.member], end) - point) < 30 for o in others for end in (o.start, o.end))

    def _point(self, load: PointLoad, member: Member) -> None:
        way, at = self._way(load, member, load.force), float(load.at)
        tip, along = self.view.along(member, at), self.view.leaving(member.start, member)
        if abs(cosine(way, along)) > _AXIAL:
            across = self.view.outwards(tip, along * 1j)
            arm = tip + across * (7 + self._depth(member, at, across))
            self.board.draw(_THIN, (tip, arm))
            arrow(self.board, arm - way * 20, arm, RED)
            self._label(
                load.force, FORCE, chain([Spot(arm - way * 12, across, 3.5)], arrow_spots(arm, arm - way * 20, across))
            )
            return
        place = member.name, at, way
        start = self._reached.get(place, _OFF_MEMBER)  # a second load at one point stands on the first
        self._reached[place] = 2 + (reach := max(start + ARROW, self._depth(member, at, -way) + _LABEL_ROOM + 1))
        arrow(self.board, tip - way * reach, tip - way * start, RED)
        self._label(load.force, FORCE, arrow_spots(tip - way * start, tip - way * reach, way * 1j))

    def _radius(self, centre: Point, least: float) -> float:
        """Larger for each further moment about one point."""
        self._turns[centre] = self._turns.get(centre, -1) + 1
        return least + 6 * self._turns[centre]

    def _couple(self, load: Couple, member: Member) -> None:
        centre, along = self.view.along(member, load.at), reading_way(self.view.leaving(member.start, member))
        facing = along * 1j if abs(along.real) > 0.1 else self.view.outwards(centre, along * 1j)
        if self._depth(member, float(load.at), facing) > self._depth(member, float(load.at), -facing):
            facing = -facing
        self.board.circle(_SOLID, centre, 2)
        radius = self._radius(centre, _COUPLE_RADIUS)
        self._label(load.moment, MOMENT, curved_arrow(self.board, centre, radius, facing, sense(load.moment), RED))

    def _on_node(self, load: NodeLoad) -> None:
        node = load.node
        for axis, size in enumerate(load.force):
            if size:
                way = unit(self.view.axes[axis]) * sense(size)
                side = side_for(self.view, node, -way)
                length = max(ARROW + 4 * bool(load.moment), self.depth_at(node, side) + _LABEL_ROOM)
                self._label(size, FORCE, force_at(self.view, node, way, side, RED, length))
        if load.moment:
            radius = self._radius(self.view.at[node], 13)
            spots = turn_at(self.view, node, sense(load.moment), RED, radius)
            over = self.view.at[node] + UP * max(self.depth_at(node, UP), radius)
            above = around(over, UP, (3, 13))
            is_buried = self.structure.kind == "beam" and self.depth_at(node, UP)  # under it, the support is in the way
            self._label(load.moment, MOMENT, chain(above, spots) if is_buried else chain(spots, above))

    def depth_at(self, node: str, side: Point) -> float:
        """How far the spread loads that touch a node reach towards `side`."""
        members = self.structure.members_at[node]
        return max([self._depth(m, 0 if node == m.start else float(m.length), side) for m in members], default=0)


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
