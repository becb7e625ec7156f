"""The drawing board: it remembers where ink lies, and puts each label where there is none."""

import cmath
import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, count, pairwise, product, tee
from typing import NamedTuple, TypeAlias

from .geometry import RIGHT, UP_RIGHT, Point
from .scene import BLACK, GREY, Circle, Label, Lettering, Path, Phrase, Shape, Style, lettering

TEXT_SIZE = 8.5
_CLEARANCE, _AMPLE_CLEARANCE = 0.9, 3.0  # between a label and any ink
_LEADER = Style(GREY, 0.35)
_LEADER_WAYS = [cmath.rect(1, math.radians(angle)) for angle in (60, 120, -60, -120, 30, 150, -30, -150, 90, -90)]
_SHORTEST_LEADER, _LEADER_STEP, _SHORT_LEADER, _LONGEST_LEADER = 10, 7, 32, 96
_LEADER_ANCHORS = 7  # how many of a label's spots a short leader may start from

# All ink is kept as strips: left, bottom, right and top of the bounds, then the centre line's ends and a radius.
Strip: TypeAlias = tuple[float, float, float, float, Point, Point, float]


class Spot(NamedTuple):
    """A place for a label: `gap` from `anchor`, on the side `away`, reading along `axis`."""

    anchor: Point
    away: Point
    gap: float = 2.5
    axis: Point = RIGHT
    clearance: float = _CLEARANCE


def around(point: Point, way: Point, gaps: Iterable[float] = (2.5, 7)) -> Iterator[Spot]:
    """Spots at the tip of something that points along `way`: straight on, then to either side."""
    eighth = UP_RIGHT  # of a turn
    for gap in gaps:
        yield from (Spot(point, way * turn, gap) for turn in (1, eighth, 1 / eighth, 1j, -1j))


def roomiest_first(spots: Iterable[Spot]) -> Iterator[Spot]:
    """Any of the spots that has bare paper all round it, before one where the label only just fits."""
    first, again = tee(spots)
    return chain((spot._replace(clearance=_AMPLE_CLEARANCE) for spot in first), again)


class Request(NamedTuple):
    lettering: Lettering
    spots: Iterable[Spot]  # best first
    colour: str
    optional: bool
    belongs: Callable[[Point], bool] | None  # whether a label centred there is read as its owner's
    in_full: Phrase  # what it says if it can be neither beside its owner nor led to it


class Board:
    def __init__(self) -> None:
        self.shapes: list[Shape] = []
        self.margins = -math.inf, math.inf  # no optional label may widen the figure beyond these
        self.displaced = 0  # how many labels found no room beside what they name
        self._ink: list[Strip] = []
        self._labels: list[Strip] = []
        self._requests: list[Request] = []

    def reserve(self, start: Point, end: Point, radius: float) -> None:
        """Keep labels more than `radius` from a line."""
        # `min` and `max` would take longer, and every stroke comes through here.
        left, right = (start.real, end.real) if start.real < end.real else (end.real, start.real)
        bottom, top = (start.imag, end.imag) if start.imag < end.imag else (end.imag, start.imag)
        self._ink.append((left - radius, bottom - radius, right + radius, top + radius, start, end, radius))

    def paint(self, style: Style, *lines: Sequence[Point]) -> None:
        """Draw where the caller has reserved the room."""
        if lines:
            self.shapes.append(Path(lines, style))

    def draw(self, style: Style, *lines: Sequence[Point]) -> None:
        self.paint(style, *lines)
        for line in lines:
            for start, end in pairwise((*line, line[0]) if style.fill else line):
                self.reserve(start, end, style.weight / 2)

    def underlay(self, style: Style, *lines: Sequence[Point]) -> None:
        """Draw beneath all that is there."""
        if lines:
            self.draw(style, *lines)
            self.shapes.insert(0, self.shapes.pop())

    def circle(self, style: Style, centre: Point, radius: float) -> None:
        self.shapes.append(Circle(centre, radius, style))
        self.reserve(centre, centre, radius + style.weight / 2)

    def bounds(self) -> tuple[Point, Point]:
        """The bottom left and top right corners of everything so far."""
        lefts, bottoms, rights, tops, *_ = zip(*self._ink, strict=True)
        return complex(min(lefts), min(bottoms)), complex(max(rights), max(tops))

    def is_clear(self, centre: Point, width: float, height: float, axis: Point = RIGHT) -> bool:
        return not _meets(self._ink, centre, width / 2 + _CLEARANCE, height / 2 + _CLEARANCE, axis)

    def misses_labels(self, start: Point, end: Point, radius: float) -> bool:
        """Whether a line may be drawn, given that it may cross other lines but no label."""
        length = abs(end - start)
        return not _meets(self._labels, (start + end) / 2, length / 2 + radius, radius, (end - start) / length)

    def free_run(self, start: Point, way: Point) -> float:
        """How far a line can go from `start`, upwards or leftwards, before it comes near any ink."""
        x, y = start.real, start.imag
        runs = []
        for left, bottom, right, top, first, last, radius in self._ink:
            is_ahead = (left - 1 < x < right + 1 and top > y) if way.imag else (bottom - 1 < y < top + 1 and left < x)
            if is_ahead:
                runs.append(_run_to((first - start) / way, (last - start) / way, radius))
        return min(runs, default=0)

    def label(
        self,
        phrase: Phrase,
        spots: Iterable[Spot],
        colour: str = BLACK,
        size: float = TEXT_SIZE,
        optional: bool = False,
        belongs: Callable[[Point], bool] | None = None,
        in_full: Phrase = (),
    ) -> None:
        """Ask for a label. An `optional` one says what is also said elsewhere, and is dropped if it has no room."""
        self._requests.append(Request(lettering(phrase, size), spots, colour, optional, belongs, in_full))

    def place_labels(self) -> None:
        """Give each waiting label its best free spot. One that has none goes further off, on a leader line."""
        for request in sorted(self._requests, key=lambda request: request.optional):
            tried = []
            for spot in request.spots:
                if self._place(request, spot):
                    break
                tried.append(spot.anchor)
            else:
                if not request.optional:
                    self._place_on_leader(request._replace(belongs=None), list(dict.fromkeys(tried)))
        self._requests.clear()

    def _place(self, request: Request, spot: Spot) -> bool:
        anchor, away, gap, axis, clearance = spot
        _, width, height = request.lettering
        side = away / axis
        centre = anchor + away * gap + axis * complex(_sign(side.real) * width, _sign(side.imag) * height) / 2
        reach = width * abs(axis.real) / 2
        if request.optional and not self.margins[0] + reach < centre.real < self.margins[1] - reach:
            return False
        if _meets(self._ink, centre, width / 2 + clearance, height / 2 + clearance, axis):
            return False
        if request.belongs and not request.belongs(centre):
            return False
        self.shapes.append(Label(request.lettering, centre, axis, request.colour))
        self.reserve(centre - axis * width / 2, centre + axis * width / 2, height / 2)
        self._labels.append(self._ink[-1])
        return True

    def _place_on_leader(self, request: Request, anchors: list[Point]) -> None:
        """The shortest leader that crosses no label; or, with none, the nearest bare paper."""
        self.displaced += 1
        for length in range(_SHORTEST_LEADER, _SHORT_LEADER if request.in_full else _LONGEST_LEADER, _LEADER_STEP):
            for anchor, way in product(anchors[: _LEADER_ANCHORS if length < _SHORT_LEADER else 1], _LEADER_WAYS):
                line = anchor, anchor + way * length
                if self.misses_labels(*line, 0.3) and self._place(request, Spot(anchor, way, length + 1.8)):
                    self.draw(_LEADER, line)
                    return
        if request.in_full:
            request = request._replace(lettering=lettering(request.in_full, TEXT_SIZE))
        for length in count(_SHORTEST_LEADER, _LEADER_STEP):
            if any(self._place(request, Spot(anchors[0], way, length)) for way in _LEADER_WAYS):
                return


def _run_to(start: Point, end: Point, radius: float) -> float:
    """How far along the x axis a strip first comes within a point of it."""
    if abs(end.imag - start.imag) < 1:
        return min(start.real, end.real) - radius
    shares = ((edge - start.imag) / (end.imag - start.imag) for edge in (-radius - 1, radius + 1))
    return min(start.real + min(max(share, 0), 1) * (end.real - start.real) for share in shares) - radius


def _sign(part: float) -> int:
    """Zero for so little that the label should be centred on that axis."""
    return 0 if -0.1 < part < 0.1 else 1 if part > 0 else -1


def _meets(strips: list[Strip], centre: Point, half_width: float, half_height: float, axis: Point) -> bool:
    """Whether a box that lies along `axis` touches any strip: no separating axis can be found."""
    cos, sin = abs(axis.real), abs(axis.imag)
    reach_x, reach_y = half_width * cos + half_height * sin, half_width * sin + half_height * cos
    left, right = centre.real - reach_x, centre.real + reach_x
    bottom, top = centre.imag - reach_y, centre.imag + reach_y
    for strip in strips:
        if strip[0] < right and strip[2] > left and strip[1] < top and strip[3] > bottom:
            start, end, radius = strip[4:]
            middle, half = ((start + end) / 2 - centre) / axis, (end - start) / 2 / axis
            along, across = abs(half.real), abs(half.imag)
            if abs(middle.real) > half_width + radius + along or abs(middle.imag) > half_height + radius + across:
                continue
            offset = abs(middle.real * half.imag - middle.imag * half.real)
            if offset <= half_width * across + half_height * along + radius * abs(half):
                return True
    return False
