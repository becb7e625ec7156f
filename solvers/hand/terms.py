"""Sums of weighted values, printed as they are written by hand: no zero term, and no factor of one."""

from collections.abc import Iterable, Mapping

from ..arithmetic import Number, certain_sign, negligible
from ..notation import Digits, number
from .formula import Known, Term, bare, term, times

ONE = Digits("1")


def factor(value: Number) -> Known:
    """A number that stands for itself, in the formula too."""
    return Known(number(value), number(value), value)


def weighted(pairs: Iterable[tuple[Number, Known]]) -> list[Term]:
    terms = []
    for weight, known in pairs:
        if weight and known.value:
            size, sign = factor(abs(weight)), 1 if weight > 0 else -1
            terms.append(bare(known, sign) if size.shown == ONE else term(times, size, known, sign=sign))
    return terms


def tidy(value: Number, scale: Number) -> Number:
    """Zero for a value that is only round-off beside `scale`."""
    return 0 if negligible(value, scale) else value


def tidied(values: Mapping[str, Number], scale: Number | None = None) -> dict[str, Number]:
    """Values of like size, with zero for each that is only round-off beside `scale`, or else beside the largest."""
    size = max((abs(float(value)) for value in values.values()), default=0) if scale is None else scale
    return {name: tidy(value, size) for name, value in values.items()}


def tension_note(force: Number) -> str:
    return {1: "tension", -1: "compression"}.get(certain_sign(force) or 0, "")
