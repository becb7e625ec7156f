"""Loads as arrows. An arrow points the way its load really acts, and its label gives the size."""

from collections import Counter
from collections.abc import Iterable
from itertools import chain

from ...solvers.arithmetic import Number
from ...solvers.loads import Couple, Misfit, NodeLoad, PointLoad, Temperature
from ...solvers.model import Member
from ...solvers.units import FORCE, MOMENT, TEMPERATURE, Dimension
from .amounts import amount, magnitude, movement
from .arrows import ARROW, arrow, arrow_spots, curved_arrow, force_at, sense, side_for, turn_at
from .board import Spot, around
from .geometry import UP, Point, cosine, is_upright, reading_way, unit
from .scene import RED, Run
from .spread_loads import AXIAL, LABEL_ROOM, OFF_MEMBER, SOLID, THIN, SpreadLoads, acting_way
from .view import View

_COUPLE_RADIUS, _JOINT_RADIUS, _BETWEEN_MOMENTS = 10, 13, 6
_ARM, _AXIAL_ARROW = 7, 20


class Loads:
    """Draws a structure's loads. Spread loads come first, so that the others can reach over them."""

    def __init__(self, view: View, optional: bool = False) -> None:
        self.view, self.board, self.structure, self.optional = view, view.board, view.structure, optional
        self.spread = SpreadLoads(view, optional)
        self._reached: dict[tuple[str, float, Point], float] = {}  # how far the arrows at each point stand off it
        self._moments_about: Counter[Point] = Counter()

    def draw(self) -> None:
        members = self.structure.members
        self.spread.draw()
        for load in self.structure.loads:
            if isinstance(load, PointLoad) and load.force:
                self._point(load, members[load.member])
            elif isinstance(load, Couple) and load.moment:
                self._couple(load, members[load.member])
            elif isinstance(load, NodeLoad):
                self._on_node(load)
        self.spread.label_uniform_loads()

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

    def _point(self, load: PointLoad, member: Member) -> None:
        way, at = acting_way(self.view, load, load.force), float(load.at)
        tip, along = self.view.along(member, at), self.view.leaving(member.start, member)
        if abs(cosine(way, along)) > AXIAL:
            self._axial_point(load, member, way)
            return
        place = member.name, at, way
        start = self._reached.get(place, OFF_MEMBER)  # a second load at one point stands on the first
        reach = max(start + ARROW, self.spread.depth(member, at, -way) + LABEL_ROOM + 1)
        self._reached[place] = reach + 2
        arrow(self.board, tip - way * reach, tip - way * start, RED)
        self._label(load.force, FORCE, arrow_spots(tip - way * start, tip - way * reach, way * 1j))

    def _axial_point(self, load: PointLoad, member: Member, way: Point) -> None:
        """Beside its member, on a short arm."""
        point = self.view.along(member, float(load.at))
        across = self.view.outwards(point, self.view.leaving(member.start, member) * 1j)
        tip = point + across * (_ARM + self.spread.depth(member, float(load.at), across))
        tail = tip - way * _AXIAL_ARROW
        self.board.draw(THIN, (point, tip))
        arrow(self.board, tail, tip, RED)
        self._label(load.force, FORCE, chain([Spot(tip - way * 12, across, 3.5)], arrow_spots(tip, tail, across)))

    def _radius(self, centre: Point, least: float) -> float:
        """Larger for each further moment about one point."""
        radius = least + _BETWEEN_MOMENTS * self._moments_about[centre]
        self._moments_about[centre] += 1
        return radius

    def _couple(self, load: Couple, member: Member) -> None:
        centre, along = self.view.along(member, load.at), reading_way(self.view.leaving(member.start, member))
        facing = self.view.outwards(centre, along * 1j) if is_upright(along) else along * 1j
        if self.spread.depth(member, float(load.at), facing) > self.spread.depth(member, float(load.at), -facing):
            facing = -facing
        self.board.circle(SOLID, centre, 2)
        radius = self._radius(centre, _COUPLE_RADIUS)
        self._label(load.moment, MOMENT, curved_arrow(self.board, centre, radius, facing, sense(load.moment), RED))

    def _on_node(self, load: NodeLoad) -> None:
        node = load.node
        for axis, size in enumerate(load.force):
            if size:
                way = unit(self.view.axes[axis]) * sense(size)
                side = side_for(self.view, node, -way)
                length = max(ARROW + 4 * bool(load.moment), self.spread.depth_at(node, side) + LABEL_ROOM)
                self._label(size, FORCE, force_at(self.view, node, way, side, RED, length))
        if load.moment:
            radius = self._radius(self.view.at[node], _JOINT_RADIUS)
            spots = turn_at(self.view, node, sense(load.moment), RED, radius)
            over = self.view.at[node] + UP * max(self.spread.depth_at(node, UP), radius)
            above = around(over, UP, (3, 13))
            # Among a beam's spread loads the label goes over them: underneath, the support is in the way.
            is_buried = self.structure.kind == "beam" and self.spread.depth_at(node, UP)
            self._label(load.moment, MOMENT, chain(above, spots) if is_buried else chain(spots, above))
