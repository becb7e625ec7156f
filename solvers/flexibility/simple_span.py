"""A loaded member as a simple span, held along its length at its first end, and its unit-load integrals."""

from collections.abc import Iterable
from typing import NamedTuple

from ..arithmetic import Number
from ..loads import Couple, PointLoad, SpanLoad
from ..model import Member


class SimpleSpan(NamedTuple):
    """The effects of the loads alone. M₀ is the sagging moment and N₀ the tension."""

    shear_start: Number = 0
    shear_end: Number = 0
    tension_start: Number = 0
    area_start: Number = 0  # ∫ M₀·(1 − x/L) dx
    area_end: Number = 0  # ∫ M₀·(x/L) dx
    tension_area: Number = 0  # ∫ N₀ dx


def simple_span(member: Member, loads: Iterable[SpanLoad]) -> SimpleSpan:
    L = member.length
    along: list[Number] = [0, 0]
    across: list[Number] = [0, 0, 0, 0]
    for load in loads:
        p, q = (0.0, 1.0) if isinstance(load, Couple) else member.components(member.line_of(load))
        integrals = _integrals(load, L)
        along = [total + p * value for total, value in zip(along, integrals, strict=False)]
        across = [total + q * value for total, value in zip(across, integrals, strict=True)]
    shear = -across[1] / L  # which leaves no moment at the second end
    area = shear * L**2 / 2 + across[2]
    area_start = (shear * L**3 / 6 + across[3]) / L
    return SimpleSpan(shear, shear + across[0], along[0], area_start, area - area_start, along[0] * L - along[1])


def _integrals(load: SpanLoad, L: Number) -> list[Number]:
    """A load's first four repeated integrals at the member's second end: shear, moment, and two more."""
    if isinstance(load, Couple):
        reach = L - load.at
        return [0, -load.moment, -load.moment * reach, -load.moment * reach * reach / 2]
    if isinstance(load, PointLoad):
        return _carried([load.force, 0, 0, 0], L - load.at)
    c, w1, w2 = load.end - load.start, load.w1, load.w2
    inside = [c * (w1 + w2) / 2, c**2 * (2 * w1 + w2) / 6, c**3 * (3 * w1 + w2) / 24, c**4 * (4 * w1 + w2) / 120]
    return _carried(inside, L - load.end)


def _carried(integrals: list[Number], reach: Number) -> list[Number]:
    """Those integrals, carried on over an unloaded length."""
    first, second, third, fourth = integrals
    return [
        first,
        second + first * reach,
        third + (second + first * reach / 2) * reach,
        fourth + (third + (second + first * reach / 3) * reach / 2) * reach,
    ]


def bending_flexibility(EI: Number, length: Number) -> tuple[Number, Number]:
    """∫ m·m/EI dx for unit sagging moments at the same end, and at opposite ends."""
    return length / (3 * EI), length / (6 * EI)


def axial_flexibility(EA: Number, length: Number) -> Number:
    return length / EA
