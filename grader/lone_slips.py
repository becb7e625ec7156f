"""The two slips that may rest on one value: `sign` and `unit-scale`."""

from math import log10

from .attempt import FOUR_FIGURES, Attempt
from .follow_through import Chain

_LARGEST_POWER = 9
_INCHES = 12


def lone_slips(attempt: Attempt, chain: Chain, accounted: frozenset[str]) -> dict[str, str]:
    """By quantity. Among numbers that are mostly wrong, such a match is only chance."""
    open_answers = [quantity for quantity in attempt.wrong if quantity not in accounted]
    slips = {quantity: slip for quantity in open_answers if (slip := lone_slip(attempt, quantity))}
    unexplained = [q for q in open_answers if q not in slips and q not in chain.consistent]
    explained = [quantity for quantity in attempt.given if quantity not in unexplained]
    is_habit = attempt.distinct(slips) >= max(3, attempt.distinct(unexplained) / 2)
    return slips if is_habit or attempt.distinct(explained) > attempt.distinct(unexplained) else {}


def lone_slip(attempt: Attempt, quantity: str) -> str:
    given, key = attempt.given[quantity], attempt.key(quantity)
    if not given or not key:
        return ""
    ratio = given / key
    if ratio < 0:
        return "sign" if attempt.fits(quantity, -key) and not attempt.is_nought(quantity) else ""
    if not 0.5 / 10**_LARGEST_POWER < ratio < 2 * 10**_LARGEST_POWER:
        return ""
    factors = [10.0 ** round(log10(ratio))]
    if attempt.answer(quantity).unit in ("in", "kip·ft", "kip·in"):
        factors += [_INCHES, 1 / _INCHES]
    closeness = max(attempt.tolerance.relative, FOUR_FIGURES)
    return "unit-scale" if any(factor != 1 and abs(ratio / factor - 1) <= closeness for factor in factors) else ""
