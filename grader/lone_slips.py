"""The two slips that may rest on one value: `sign` and `unit-scale`."""

from math import log10

from .follow_through import Chain
from .work import FOUR_FIGURES, Work

_LARGEST_POWER = 9
_INCHES = 12  # in a foot


def lone_slips(work: Work, chain: Chain, accounted: frozenset[str]) -> dict[str, str]:
    """By quantity. Among numbers that are mostly wrong, such a match is only chance."""
    open_answers = [quantity for quantity in work.wrong if quantity not in accounted]
    slips = {quantity: slip for quantity in open_answers if (slip := lone_slip(work, quantity))}
    unexplained = [q for q in open_answers if q not in slips and q not in chain.consistent]
    explained = [quantity for quantity in work.given if quantity not in unexplained]
    # The same slip again and again is no chance, even among many wrong numbers.
    is_habit = work.distinct(slips) >= max(3, work.distinct(unexplained) / 2)
    return slips if is_habit or work.distinct(explained) > work.distinct(unexplained) else {}


def lone_slip(work: Work, quantity: str) -> str:
    given, key = work.given[quantity], work.key(quantity)
    if not given or not key:
        return ""
    ratio = given / key
    if ratio < 0:
        return "sign" if work.fits(quantity, -key) and not work.is_zero(quantity) else ""
    if not 0.5 / 10**_LARGEST_POWER < ratio < 2 * 10**_LARGEST_POWER:
        return ""
    factors = [10.0 ** round(log10(ratio))]
    if work.answer(quantity).unit in ("in", "kip·ft", "kip·in"):
        factors += [_INCHES, 1 / _INCHES]
    closeness = max(work.tolerance.relative, FOUR_FIGURES)
    return "unit-scale" if any(factor != 1 and abs(ratio / factor - 1) <= closeness for factor in factors) else ""
