"""The table of fixed-end moments, and the end forces that go with them."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from ..arithmetic import Number, negligible
from ..loads import Couple, PointLoad, SpanLoad, SpreadLoad
from ..model import Member


class Case(NamedTuple):
    """A line of the table: clockwise moments, under a load towards the right hand (down, on an ordinary beam).

    `a` and `b` run from the ends to the load or its middle, and `c` is the loaded length.
    """

    symbols: str
    at_start: Callable[..., Number]
    at_end: Callable[..., Number]


CENTRAL = Case("P L", lambda P, L: -P * L / 8, lambda P, L: P * L / 8)
POINT = Case("P a b L", lambda P, a, b, L: -P * a * b**2 / L**2, lambda P, a, b, L: P * a**2 * b / L**2)
COUPLE = Case("C a b L", lambda C, a, b, L: C * b * (2 * a - b) / L**2, lambda C, a, b, L: C * a * (2 * b - a) / L**2)
UNIFORM = Case("w L", lambda w, L: -w * L**2 / 12, lambda w, L: w * L**2 / 12)
RISING = Case("q L", lambda q, L: -q * L**2 / 30, lambda q, L: q * L**2 / 20)
FALLING = Case("q L", lambda q, L: -q * L**2 / 20, lambda q, L: q * L**2 / 30)
PATCH = Case(
    "w a b c L",
    lambda w, a, b, c, L: -w * c * (12 * a * b**2 + c**2 * (L - 3 * b)) / (12 * L**2),
    lambda w, a, b, c, L: w * c * (12 * a**2 * b + c**2 * (L - 3 * a)) / (12 * L**2),
)
# What a patch adds when, about the same mean, it grows by g from one side to the other.
TILT = Case(
    "g a b c L",
    lambda g, a, b, c, L: -g * c**2 * (20 * b * (b - 2 * a) + 3 * c**2) / (240 * L**2),
    lambda g, a, b, c, L: -g * c**2 * (20 * a * (a - 2 * b) + 3 * c**2) / (240 * L**2),
)


class Part(NamedTuple):
    """A load, or a part of it, as a line of the table."""

    case: Case
    size: Number
    lengths: tuple[Number, ...]


class Actions(NamedTuple):
    """What clamps exert on a member's ends: along it, across it (to the left hand), and anticlockwise."""

    along_start: Number = 0
    across_start: Number = 0
    moment_start: Number = 0
    along_end: Number = 0
    across_end: Number = 0
    moment_end: Number = 0


def parts(load: SpanLoad, L: Number) -> list[Part]:
    if isinstance(load, Couple):
        return [Part(COUPLE, -load.moment, (load.at, L - load.at, L))]
    if isinstance(load, PointLoad):
        if 2 * load.at == L:
            return [Part(CENTRAL, load.force, (L,))]
        return [Part(POINT, load.force, (load.at, L - load.at, L))]
    w1, w2 = load.w1, load.w2
    if load.start or load.end != L:
        middle = (load.start + load.end) / 2
        lengths = (middle, L - middle, load.end - load.start, L)
        found = [Part(PATCH, (w1 + w2) / 2, lengths), Part(TILT, w2 - w1, lengths)]
    elif abs(w1) <= abs(w2):
        found = [Part(UNIFORM, w1, (L,)), Part(RISING, w2 - w1, (L,))]
    else:
        found = [Part(UNIFORM, w2, (L,)), Part(FALLING, w1 - w2, (L,))]
    return [part for part in found if part.size]


def crosswise(member: Member, load: SpanLoad) -> Number:
    """The share of a load that acts across its member, towards the right hand."""
    if isinstance(load, Couple):
        return 1
    share = -member.components(member.line_of(load))[1]
    return 0 if negligible(share) else share


def resultants(load: PointLoad | SpreadLoad) -> list[tuple[Number, Number]]:
    """Forces, and their distances from the first end, that do what the load does to a rigid member."""
    if isinstance(load, PointLoad):
        return [(load.force, load.at)]
    extent = load.end - load.start
    if load.w1 == load.w2:
        return [(load.w1 * extent, load.start + extent / 2)]
    triangles = ((load.w1, load.start + extent / 3), (load.w2, load.end - extent / 3))
    return [(w * extent / 2, at) for w, at in triangles if w]


def end_actions(member: Member, loads: Iterable[SpanLoad], first: Number, second: Number) -> Actions:
    """The forces that balance the loads and two anticlockwise end moments. Loads are shared by the lever rule."""
    L = member.length
    couples = first + second
    along_start = across_start = along_end = across_end = 0 * L
    for load in loads:
        if isinstance(load, Couple):
            couples += load.moment
            continue
        along, across = member.components(member.line_of(load))
        for force, at in resultants(load):
            near, far = force * (L - at) / L, force * at / L
            along_start, across_start = along_start - along * near, across_start - across * near
            along_end, across_end = along_end - along * far, across_end - across * far
    return Actions(along_start, across_start + couples / L, first, along_end, across_end - couples / L, second)


def fixed_end_moments(member: Member, loads: Iterable[SpanLoad]) -> tuple[Number, Number]:
    """Clockwise, at the first and second ends."""
    first = second = 0 * member.length
    for load in loads:
        share = crosswise(member, load)
        for case, size, lengths in parts(load, member.length):
            first += case.at_start(share * size, *lengths)
            second += case.at_end(share * size, *lengths)
    return first, second


def fixed_end_actions(member: Member, loads: list[SpanLoad]) -> Actions:
    first, second = fixed_end_moments(member, loads)
    return end_actions(member, loads, -first, -second)
