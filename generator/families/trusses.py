"""Plane trusses."""

from collections.abc import Iterable, Iterator, Mapping
from itertools import combinations, pairwise, product

from ...solvers.model import SupportType
from .layout import Gap, Layout, Link, Spot

USUAL_PANELS = (2, 3, 4)
_COMPASS = ((2, 1), (2, 2), (1, 2), (0, 2), (0, 1), (0, 0), (1, 0), (2, 0))  # round the joint at (1, 1)
_ENDS: tuple[tuple[SupportType, SupportType], ...] = (("pin", "roller"), ("roller", "pin"), ("pin", "pin"))


def trusses(panels: Iterable[int]) -> Iterator[Layout]:
    yield from _one_joint()
    yield from _two_joints()
    yield from _three_joints()
    yield from _braced_panels()
    for count in panels:
        if count > 1:
            yield from _warren(count)
            yield from _pratt(count)


def _truss(
    shape: str, bars: Iterable[Link], supports: Mapping[Spot, SupportType], panels: int = 0, across: Gap | None = None
) -> Layout:
    """Panels are all `across` wide, if that is given. A bar between two pins would carry nothing, and is left out."""
    members = tuple((min(bar), max(bar)) for bar in bars if any(supports.get(spot) != "pin" for spot in bar))
    width, height = (max(spot[axis] for bar in members for spot in bar) for axis in (0, 1))
    gaps = tuple(across or Gap("panel", line) for line in range(width)), tuple(Gap("depth", n) for n in range(height))
    return Layout("truss", shape, gaps, members, supports, {"panels": panels})


def _pinned(feet: Iterable[Spot]) -> dict[Spot, SupportType]:
    return dict.fromkeys(feet, "pin")


def _turned(bars: list[Link], feet: Iterable[Spot]) -> Iterator[tuple[list[Link], list[Spot]]]:
    """A truss that stands on the ground; then hung from the ceiling, and held by a wall on either side."""
    top = max(spot[1] for bar in bars for spot in bar)
    for flipped, on_wall in product((False, True), repeat=2):
        moved: dict[Spot, Spot] = {}
        for x, y in {spot for bar in bars for spot in bar}:
            out = top - y if flipped else y
            moved[x, y] = (out, x) if on_wall else (x, out)
        yield [(moved[start], moved[end]) for start, end in bars], [moved[foot] for foot in feet]


def _one_joint() -> Iterator[Layout]:
    for count in (2, 3, 4):
        for lines in combinations(range(5), count):
            if lines[0] < 2 < lines[-1] or 2 in lines:
                row: list[Spot] = [(line, 0) for line in lines]
                for bars, feet in _turned([(foot, (2, 1)) for foot in row], row):
                    yield _truss("one-joint", bars, _pinned(feet))
        for first, turns in product(range(8), combinations(range(1, 5), count - 1)):
            # Two bars in line are a mechanism, and two along the axes merely carry the load's components.
            if turns != (4,) and (turns != (2,) or first % 2):
                feet = [_COMPASS[(first + turn) % 8] for turn in (0, *turns)]
                yield _truss("one-joint", [(foot, (1, 1)) for foot in feet], _pinned(feet))


def _two_joints() -> Iterator[Layout]:
    for left, right in product(((0, 1), (0, 2), (1, 2), (0, 1, 2)), ((2, 3), (1, 3), (1, 2), (1, 2, 3))):
        legs: list[Link] = [((line, 0), (1, 1)) for line in left]
        legs += [((line, 0), (2, 1)) for line in right]
        for bars, feet in _turned([*legs, ((1, 1), (2, 1))], list(dict.fromkeys(foot for foot, _ in legs))):
            yield _truss("two-joint", bars, _pinned(feet))


def _three_joints() -> Iterator[Layout]:
    """A row of joints over equal panels. Each outer one has two legs, and the middle one has one or two."""
    middles = [*combinations((1, 2, 3), 1), *combinations((1, 2, 3), 2)]
    for feet_lines in product(combinations((0, 1, 2), 2), middles, combinations((2, 3, 4), 2)):
        legs: list[Link] = [((line, 0), (joint, 1)) for joint, lines in enumerate(feet_lines, 1) for line in lines]
        yield _truss(
            "three-joint",
            [*legs, ((1, 1), (2, 1)), ((2, 1), (3, 1))],
            _pinned(foot for foot, _ in legs),
            across=Gap("panel"),
        )


def _diagonals(panel: int, rising: bool, crossed: bool) -> list[Link]:
    both: list[Link] = [((panel, 0), (panel + 1, 1)), ((panel, 1), (panel + 1, 0))]
    return both if crossed else [both[not rising]]


def _braced_panels() -> Iterator[Layout]:
    """One panel on two supports, and cantilevers and towers of one or two."""
    for count in (1, 2):
        for crossed, rising in product(product((True, False), repeat=count), (True, False)):
            if any(crossed) and (rising or not all(crossed)):
                bars: list[Link] = [((line, 0), (line, 1)) for line in range(count + 1)]
                for panel in range(count):
                    bars += [((panel, y), (panel + 1, y)) for y in (0, 1)] + _diagonals(panel, rising, crossed[panel])
                tower: list[Link] = [(start[::-1], end[::-1]) for start, end in bars]
                for turned, feet in _turned(tower, [(0, 0), (1, 0)]):
                    yield _truss("braced-panel", turned, _pinned(feet), count)
                for left, right in _ENDS[:2]:
                    yield _truss("braced-panel", bars, {(0, 0): left, (count, 0): right}, count)


def _bearings(chord: list[Spot]) -> Iterator[dict[Spot, SupportType]]:
    """The ways to hold a girder: at its ends, with up to two rollers between; or by a pin at every node."""
    for (left, right), count in product(_ENDS, range(3)):
        for rollers in combinations(chord[1:-1], count):
            yield {chord[0]: left, **dict.fromkeys(rollers, "roller"), chord[-1]: right}
    yield _pinned(chord)


def _warren(panels: int) -> Iterator[Layout]:
    zigzag: list[Spot] = [(line, line % 2) for line in range(2 * panels + 1)]
    bars = [*pairwise(zigzag[::2]), *pairwise(zigzag[1::2]), *pairwise(zigzag)]
    for supports in _bearings(zigzag[::2]):
        yield _truss("Warren", bars, supports, panels, Gap("panel", 0, "half"))


def _pratt(panels: int) -> Iterator[Layout]:
    """With sloping end posts or square ends, and a second diagonal in up to two panels."""
    bottom: list[Spot] = [(line, 0) for line in range(panels + 1)]
    for inset in (0, 1) if panels > 2 else (0,):
        top: list[Spot] = [(line, 1) for line in range(inset, panels + 1 - inset)]
        chords: list[Link] = [*pairwise(bottom), *pairwise(top), *(((line, 0), (line, 1)) for line, _ in top)]
        chords += [(bottom[0], top[0]), (top[-1], bottom[-1])] if inset else []
        square = range(inset, panels - inset)
        for crossed in (chosen for count in range(3) for chosen in combinations(square, count)):
            web = [bar for panel in square for bar in _diagonals(panel, 2 * panel >= panels, panel in crossed)]
            for supports in _bearings(bottom):
                yield _truss("Pratt", chords + web, supports, panels, Gap("panel"))
