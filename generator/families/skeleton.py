"""A layout given its lengths and its letters."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import accumulate, combinations
from typing import Literal, NamedTuple, TypeAlias

from ..draws import Draws
from ..rejection import Reason, RejectedError
from ..rounding import tidy
from .layout import Gap, Layout, Link, Spot
from .ranges import Sizes

Point: TypeAlias = tuple[float, ...]
Role: TypeAlias = Literal["span", "overhang", "rafter", "column", "leg", "chord", "web"]

MOST_SURDS = 3  # each one more doubles the size of every number in an exact solution
_PLACINGS = 80
# The first placings of a frame are held to more, which an instructor's own ranges may rule out.
_ROUND_PLACINGS = 20  # a sloping member has a round length, as in a 3-4-5 triangle
_SHAPELY_PLACINGS = 60
_LETTERS = "ABCDEFGHJKLMNPQRSTUVWXYZ"  # I and O look like figures
_SHARPEST_ANGLE = {"Warren": 36, "Pratt": 30, "braced-panel": 30}  # in degrees, between two bars
_SHARPEST_IN_A_FAN = 19
_GREATEST_RATIO = 3.2  # of the longest bar of a truss to its shortest
_IN_PROPORTION = {"overhang": ("span", 0.25, 0.45), "lean": ("height", 0.35, 0.8), "rise": ("height", 0.25, 0.5)}


class Element(NamedTuple):
    start: str
    end: str
    length: float
    role: Role

    @property
    def name(self) -> str:
        return self.start + self.end


@dataclass(frozen=True)
class Skeleton:
    layout: Layout
    letters: Mapping[Spot, str]
    nodes: Mapping[str, Point]
    members: tuple[Element, ...]

    @property
    def free_nodes(self) -> list[str]:
        return [letter for spot, letter in self.letters.items() if spot not in self.layout.supports]

    def with_role(self, *roles: Role) -> list[Element]:
        return [member for member in self.members if member.role in roles]

    def opposite(self, node: str) -> str:
        """A node's mirror image in a symmetric frame."""
        line, floor = next(spot for spot, letter in self.letters.items() if letter == node)
        return self.letters[len(self.layout.gaps[0]) - line, floor]

    def twin(self, member: Element) -> Element:
        """A member's mirror image in a symmetric frame."""
        ends = {self.opposite(member.start), self.opposite(member.end)}
        return next(other for other in self.members if {other.start, other.end} == ends)


def draw_skeleton(layout: Layout, sizes: Sizes, draws: Draws) -> Skeleton:
    for placing in range(_PLACINGS):
        points = _points(layout, sizes, draws)
        if _will_do(layout, points, placing):
            break
    else:
        raise RejectedError(Reason.PROPORTIONS)
    letters = dict(zip(_lettering_order(layout), _LETTERS, strict=False))
    members = []
    for link in layout.members:
        role, ends = _role(layout, link), [letters[spot] for spot in link]
        # A beam runs from left to right, so that its sagging moments are positive.
        start, end = ends if role in ("span", "overhang", "rafter") else sorted(ends)
        members.append(Element(start, end, tidy(math.dist(points[link[0]], points[link[1]])), role))
    members.sort(key=lambda member: sorted(member.name))
    return Skeleton(layout, letters, {letter: points[spot] for spot, letter in letters.items()}, tuple(members))


def _will_do(layout: Layout, points: Mapping[Spot, Point], placing: int) -> bool:
    if layout.kind == "beam":
        return True
    if layout.is_truss:
        return _surds(layout, points) <= MOST_SURDS and _is_shapely_truss(layout, points)
    if placing < _SHAPELY_PLACINGS and not _is_shapely_frame(layout, points):
        return False
    return _surds(layout, points) <= (0 if placing < _ROUND_PLACINGS else MOST_SURDS)


def _points(layout: Layout, sizes: Sizes, draws: Draws) -> dict[Spot, Point]:
    wholes: dict[tuple[str, int], float] = {}
    lesser: dict[tuple[str, int], float] = {}

    def length(gap: Gap) -> float:
        key = gap.kind, gap.tag
        if key not in wholes:
            wholes[key] = _whole(gap.kind, sizes, draws)
        if gap.part in ("whole", "half"):
            return wholes[key] if gap.part == "whole" else wholes[key] / 2
        if key not in lesser:
            lesser[key] = draws.choice(sizes.marks(wholes[key], 0.25, 0.5 if gap.kind == "span" else 0.4))
        return lesser[key] if gap.part == "lesser" else wholes[key] - lesser[key]

    lines = []
    for axis, gaps in enumerate(layout.gaps):
        distances = list(accumulate(map(length, gaps), initial=0))
        origin = distances[min(spot[axis] for spot in layout.degrees)]
        lines.append([tidy(distance - origin) for distance in distances])
    return {spot: tuple(lines[axis][line] for axis, line in enumerate(spot)) for spot in layout.degrees}


def _whole(kind: str, sizes: Sizes, draws: Draws) -> float:
    if kind not in _IN_PROPORTION:
        return sizes.draw(kind, draws)
    name, low, high = _IN_PROPORTION[kind]
    return draws.choice(sizes.marks((sizes.ranges[name].low + sizes.ranges[name].high) / 2, low, high))


def _surds(layout: Layout, points: Mapping[Spot, Point]) -> int:
    """How many different surds the lengths hold. Two share one when the product of their squares is a square."""
    surds = [1]
    for start, end in layout.members:
        square = sum(round(1e6 * (b - a)) ** 2 for a, b in zip(points[start], points[end], strict=True))
        if not any(math.isqrt(square * surd) ** 2 == square * surd for surd in surds):
            surds.append(square)
    return len(surds) - 1


def _is_shapely_frame(layout: Layout, points: Mapping[Spot, Point]) -> bool:
    """Neither a tower nor a shed, and no bay much narrower than a storey is high."""
    width, height = (max(point[axis] for point in points.values()) for axis in (0, 1))
    if layout.shape == "gable":
        return width >= height
    ends = [(_role(layout, link), points[link[0]], points[link[1]]) for link in layout.members]
    bay = min(end[0] - start[0] for role, start, end in ends if role == "span")
    storey = max(abs(end[1] - start[1]) for _, start, end in ends)
    return bay >= 0.8 * storey and width / 4.5 <= height <= 2.2 * width


def _is_shapely_truss(layout: Layout, points: Mapping[Spot, Point]) -> bool:
    lengths = [math.dist(points[start], points[end]) for start, end in layout.members]
    outwards: dict[Spot, list[list[float]]] = {spot: [] for spot in points}
    for (start, end), length in zip(layout.members, lengths, strict=True):
        direction = [(b - a) / length for a, b in zip(points[start], points[end], strict=True)]
        outwards[start].append(direction)
        outwards[end].append([-part for part in direction])
    closest = 2 * math.sin(math.radians(_SHARPEST_ANGLE.get(layout.shape, _SHARPEST_IN_A_FAN)) / 2)
    return max(lengths) <= _GREATEST_RATIO * min(lengths) and all(
        math.dist(one, other) >= closest for bars in outwards.values() for one, other in combinations(bars, 2)
    )


def _role(layout: Layout, link: Link) -> Role:
    start, end = link
    if layout.is_truss:
        return "chord" if start[1] == end[1] else "web"
    if start[1] == end[1]:
        return "overhang" if start in layout.tips or end in layout.tips else "span"
    if start[0] == end[0]:
        return "column"
    return "leg" if start in layout.supports or end in layout.supports else "rafter"


def _lettering_order(layout: Layout) -> list[Spot]:
    """Along a beam or each chord; supports before joints; or up, across and down a frame."""
    spots = sorted(layout.degrees)
    if layout.kind == "frame":
        first = min(layout.supports)
        return [*_walk(layout, first, set(layout.tips)), *sorted(layout.tips)]
    if layout.shape in ("one-joint", "two-joint", "three-joint", "bracket"):
        return sorted(spots, key=lambda spot: spot not in layout.supports)
    return sorted(spots, key=lambda spot: spot[1])


def _walk(layout: Layout, spot: Spot, seen: set[Spot]) -> Iterator[Spot]:
    seen.add(spot)
    yield spot
    neighbours = [end if start == spot else start for start, end in layout.members if spot in (start, end)]
    for other in sorted(neighbours, key=lambda other: (other[0] < spot[0], -other[1], other[0])):
        if other not in seen:
            yield from _walk(layout, other, seen)
