"""Space trusses: one or two free joints on pinned legs. The y axis is upwards."""

from collections.abc import Iterator, Sequence
from itertools import combinations, product

from .layout import Gap, Layout, Link, Spot

_RING = tuple(spot for spot in product(range(3), repeat=2) if spot != (1, 1))


def space_trusses() -> Iterator[Layout]:
    first, second = (Gap("panel", 0), Gap("panel", 1)), (Gap("panel", 2), Gap("panel", 3))
    for count in range(3, 7):
        for feet in filter(_surround_the_middle, combinations(_RING, count)):
            standing: list[Link] = [((x, 0, z), (1, 1, 1)) for x, z in feet]
            yield _truss("one-joint", (first, (Gap("depth"),), second), standing)
            from_wall: list[Link] = [((0, y, z), (1, 1, 1)) for y, z in feet]
            yield _truss("bracket", ((Gap("depth"),), first, second), from_wall)
    yield from _two_joints()


def _surround_the_middle(feet: Sequence[tuple[int, ...]]) -> bool:
    return all({0, 2} <= set(lines) for lines in zip(*feet, strict=True)) and not _in_line(feet)


def _in_line(feet: Sequence[tuple[int, ...]]) -> bool:
    return all((c - a) * (f - b) == (d - b) * (e - a) for (a, b), (c, d), (e, f) in combinations(feet, 3))


def _two_joints() -> Iterator[Layout]:
    """A ridge along x, with three legs under each end."""
    gaps = ((Gap("panel", 0), Gap("panel", 1), Gap("panel", 0)), (Gap("depth"),), (Gap("panel", 2),) * 2)
    near = ((0, 0), (0, 1), (0, 2), (1, 0), (1, 2), (2, 0), (2, 2))
    tripods = [feet for feet in combinations(near, 3) if {0, 2} <= {z for _, z in feet} and feet[0][0] == 0]
    for left, right in product([feet for feet in tripods if not _in_line(feet)], repeat=2):
        legs: list[Link] = [((x, 0, z), (1, 1, 1)) for x, z in left]
        legs += [((3 - x, 0, z), (2, 1, 1)) for x, z in right]
        yield _truss("two-joint", gaps, legs, ((1, 1, 1), (2, 1, 1)))


def _truss(shape: str, gaps: tuple[tuple[Gap, ...], ...], legs: list[Link], *ridge: Link) -> Layout:
    feet: list[Spot] = [foot for foot, _ in legs]
    return Layout("space-truss", shape, gaps, (*legs, *ridge), dict.fromkeys(feet, "pin"))
