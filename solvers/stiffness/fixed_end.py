"""The table of fixed-end actions."""

from collections.abc import Iterable
from typing import NamedTuple

from ..arithmetic import Number
from ..loads import Couple, PointLoad, SpanLoad, SpreadLoad
from ..model import Member

# Boole's rule is exact for a linear load times the cubic effect of a point load, and needs no surds.
_BOOLE = (7, 32, 12, 32, 7)


class Actions(NamedTuple):
    """What clamps exert on a member's ends: along it, across it (to the left hand), and anticlockwise."""

    along_start: Number = 0
    across_start: Number = 0
    moment_start: Number = 0
    along_end: Number = 0
    across_end: Number = 0
    moment_end: Number = 0


def fixed_end_actions(member: Member, loads: Iterable[SpanLoad]) -> Actions:
    return _total(_of_load(member, load) for load in loads)


def _total(parts: Iterable[Actions]) -> Actions:
    return Actions(*map(sum, zip(*parts, strict=True)))


def _of_load(member: Member, load: SpanLoad) -> Actions:
    if isinstance(load, Couple):
        return couple(member.length, load.moment, load.at)
    along, across = member.components(member.line_of(load))
    if isinstance(load, PointLoad):
        return point_load(member.length, along * load.force, across * load.force, load.at)
    if not load.start and load.end == member.length:
        return whole_span(member.length, along, across, load.w1, load.w2)
    return _part_span(member.length, along, across, load)


def point_load(L: Number, along: Number, across: Number, a: Number) -> Actions:
    b = L - a
    return Actions(
        *(-along * b / L, -across * b * b * (3 * a + b) / L**3, -across * a * b * b / L**2),
        *(-along * a / L, -across * a * a * (a + 3 * b) / L**3, across * a * a * b / L**2),
    )


def couple(L: Number, moment: Number, a: Number) -> Actions:
    b = L - a
    shear = 6 * moment * a * b / L**3
    return Actions(0, shear, moment * b * (2 * a - b) / L**2, 0, -shear, moment * a * (2 * b - a) / L**2)


def whole_span(L: Number, along: Number, across: Number, w1: Number, w2: Number) -> Actions:
    p, q = along * L, across * L
    return Actions(
        *(-p * (2 * w1 + w2) / 6, -q * (7 * w1 + 3 * w2) / 20, -q * L * (3 * w1 + 2 * w2) / 60),
        *(-p * (w1 + 2 * w2) / 6, -q * (3 * w1 + 7 * w2) / 20, q * L * (2 * w1 + 3 * w2) / 60),
    )


def _part_span(L: Number, along: Number, across: Number, load: SpreadLoad) -> Actions:
    extent, parts = load.end - load.start, []
    for index, weight in enumerate(_BOOLE):
        force = (load.w1 + (load.w2 - load.w1) * index / 4) * extent * weight / 90
        parts.append(point_load(L, along * force, across * force, load.start + extent * index / 4))
    return _total(parts)
