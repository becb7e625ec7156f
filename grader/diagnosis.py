"""Which known slip explains a student's answers together."""

from collections.abc import Iterator
from math import log10
from typing import NamedTuple

from ..solvers.hand.calculation import calculate
from ..solvers.hand.recorder import Recorder
from .attempt import FOUR_FIGURES, Attempt
from .follow_through import Chain
from .predictions import Prediction, is_result, of_actions, of_layout, of_method

_BY_STATICS = ("Rx_", "Ry_", "Rz_", "Rm_", "V_", "Mmax_", "Mmin_")
_LARGEST_POWER = 9
_INCHES = 12


class Fit(NamedTuple):
    prediction: Prediction
    explained: frozenset[str]  # the wrong answers that the slip leads to
    misses: int  # the answers, right or wrong, that it does not lead to
    error: float  # the largest gap among the others, as a share of the value

    @property
    def rank(self) -> tuple[int, int, float]:
        return self.misses, -len(self.explained), self.error


def best_fit(attempt: Attempt, chain: Chain) -> Fit | None:
    """The search ends at a slip that meets every answer to four figures."""
    if attempt.distinct(q for q in attempt.given if _is_off_key(attempt, q) and not attempt.is_nought(q)) < 2:
        return None
    order = sorted(attempt.given, key=lambda quantity: not is_result(quantity))  # steps cost more to predict
    best = None
    for prediction in _candidates(attempt, chain):
        fit = _fit(attempt, chain, prediction, order)
        if fit and (best is None or fit.rank < (best.misses, -len(best.explained), best.error - FOUR_FIGURES / 4)):
            best = fit
            if not fit.misses and fit.error <= FOUR_FIGURES and len(fit.explained) == len(attempt.wrong):
                break
    return best


def _candidates(attempt: Attempt, chain: Chain) -> Iterator[Prediction]:
    variant = attempt.variant
    yield from of_actions(variant)
    if _has_the_right_loads(attempt, chain):
        yield from of_layout(variant)
        chances = chain.chances
        if chances is None:
            recorder = Recorder()
            calculate(variant.model, variant.method, recorder)
            chances = tuple(recorder.chances)
        yield from of_method(variant, chances)


def _has_the_right_loads(attempt: Attempt, chain: Chain) -> bool:
    """Every other slip changes the member forces, and leaves the statics from them to the reactions sound."""
    forces = [quantity for quantity in attempt.given if quantity.startswith(("M_", "N_"))]
    if not forces or any(quantity.startswith(("M_", "N_")) for quantity in attempt.blank):
        return True
    later = [quantity for quantity in attempt.wrong if quantity.startswith(_BY_STATICS)]
    if len(later) == len(attempt.wrong):
        return any(_is_off_key(attempt, quantity) for quantity in forces)
    return len(later) < 2 or any(quantity in chain.consistent and quantity not in chain.repeats for quantity in later)


def _gap(attempt: Attempt, quantity: str, value: float) -> float:
    """Between the student's number and a value, as a share of the value, or of the scale if the value is tiny."""
    return abs(attempt.given[quantity] - value) / (max(abs(value), 0.01 * attempt.answer(quantity).scale) or 1)


def _is_off_key(attempt: Attempt, quantity: str) -> bool:
    """Wrong, or inside the tolerance but further from the key than rounding would put it."""
    return quantity in attempt.wrong or _gap(attempt, quantity, attempt.key(quantity)) > 2 * FOUR_FIGURES


def _fit(attempt: Attempt, chain: Chain, prediction: Prediction, order: list[str]) -> Fit | None:
    witnesses, missed, error = [], [], 0.0
    for quantity in order:
        if not prediction.binds(quantity):
            continue
        value = prediction.value(quantity)
        if value is None:
            continue
        if attempt.fits(quantity, value):
            gap = _gap(attempt, quantity, value)
            error = max(error, gap)
            if quantity in attempt.wrong or (_is_off_key(attempt, quantity) and gap <= FOUR_FIGURES):
                witnesses.append(quantity)
        elif not (quantity in chain.consistent and quantity.startswith(_BY_STATICS)):  # statics with the right loads
            missed.append(quantity)
            if 2 * len(missed) > len(order):
                return None
    if not _convinces(attempt, chain, witnesses, missed):
        return None
    explained = {quantity for quantity in witnesses if quantity in attempt.wrong}
    for quantity in attempt.wrong:
        if not prediction.binds(quantity) and (value := prediction.value(quantity)) is not None:
            explained |= {quantity} if attempt.fits(quantity, value) else set()
    return Fit(prediction, frozenset(explained), len(missed), error) if explained else None


def _convinces(attempt: Attempt, chain: Chain, witnesses: list[str], missed: list[str]) -> bool:
    """One number can match by chance, and so can all that follow from it."""
    witnesses = [quantity for quantity in witnesses if not attempt.is_nought(quantity)]
    numbers = attempt.distinct(witnesses)
    if not missed:
        return numbers >= 2
    against = attempt.distinct(missed)
    independent = attempt.distinct(quantity for quantity in witnesses if quantity not in chain.consistent)
    return (independent >= 2 and 2 * against <= numbers) or (independent >= 3 and against <= numbers)


def lone_slips(attempt: Attempt, chain: Chain, accounted: frozenset[str]) -> dict[str, str]:
    """`sign` and `unit-scale`, by quantity. Among numbers that are mostly wrong, such a match is only chance."""
    open_answers = [quantity for quantity in attempt.wrong if quantity not in accounted]
    slips = {quantity: slip for quantity in open_answers if (slip := _lone_slip(attempt, quantity))}
    unexplained = [q for q in open_answers if q not in slips and q not in chain.consistent]
    explained = [quantity for quantity in attempt.given if quantity not in unexplained]
    if attempt.distinct(slips) >= 3 or attempt.distinct(explained) > attempt.distinct(unexplained):
        return slips
    return {}


def _lone_slip(attempt: Attempt, quantity: str) -> str:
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
