"""Which known slip explains a student's answers together."""

from collections.abc import Iterator
from math import log10
from typing import NamedTuple

from ..solvers.arithmetic import ROUNDOFF
from ..solvers.mistakes.layouts import ADDED_RESTRAINTS
from ..solvers.quantities import Stage, results
from ..solvers.stiffness.solver import analyse
from .attempt import FOUR_FIGURES, Attempt
from .follow_through import Chain
from .predictions import Prediction, is_result, of_actions, of_convention, of_layout, of_method

_BY_STATICS = ("Rx_", "Ry_", "Rz_", "V_", "Mmax_", "Mmin_")
_CLOSER = 4  # a number shows a slip only if it is this many times nearer to it than to the key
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
    shown = [q for q in attempt.given if _is_off_key(attempt, q) and not attempt.is_nought(q)]
    if len(shown) < 2:
        return None
    candidates = _candidates(attempt, chain) if attempt.distinct(shown) > 1 else of_convention(attempt.variant)
    order = sorted(attempt.given, key=lambda quantity: not is_result(quantity))  # steps cost more to predict
    best = None
    for prediction in candidates:
        fit = _fit(attempt, chain, prediction, order)
        if fit and (best is None or fit.rank < (best.misses, -len(best.explained), best.error - FOUR_FIGURES / 4)):
            best = fit
            if not fit.misses and fit.error <= FOUR_FIGURES and len(fit.explained) == len(attempt.wrong):
                break
    return best


def _candidates(attempt: Attempt, chain: Chain) -> Iterator[Prediction]:
    variant = attempt.variant
    yield from of_convention(variant)
    yield from of_actions(variant)
    if _could_balance(attempt, chain):
        yield from of_layout(variant)
        yield from of_method(variant, chain.chances)
    else:
        yield from (prediction for prediction in of_layout(variant) if prediction.mistake in ADDED_RESTRAINTS)


def _could_balance(attempt: Attempt, chain: Chain) -> bool:
    """A slip that adds no restraint and keeps the loads leaves the statics from member forces to reactions sound."""
    later = [quantity for quantity in attempt.wrong if quantity.startswith(_BY_STATICS)]
    if len(later) < 2 or not chain.consistent.isdisjoint(later):
        return True
    structure = attempt.variant.model
    right = analyse(structure)
    forces = {q: abs(right[q]) for q, result in results(structure).items() if result.stage == Stage.MEMBER_FORCE}
    least = ROUNDOFF * max(forces.values())
    return any(size > least and quantity not in attempt.given for quantity, size in forces.items())


def _gap(attempt: Attempt, quantity: str, value: float) -> float:
    """Between the student's number and a value, as a share of the value, or of the scale if the value is tiny."""
    return abs(attempt.given[quantity] - value) / (max(abs(value), 0.01 * attempt.answer(quantity).scale) or 1)


def _is_off_key(attempt: Attempt, quantity: str) -> bool:
    """Wrong, or inside the tolerance but further from the key than rounding would put it."""
    return quantity in attempt.wrong or _gap(attempt, quantity, attempt.key(quantity)) > 2 * FOUR_FIGURES


def _fit(attempt: Attempt, chain: Chain, prediction: Prediction, order: list[str]) -> Fit | None:
    gaps, missed = {}, []
    for quantity in order:
        value = prediction.value(quantity) if prediction.binds(quantity) else None
        if value is None:
            continue
        if attempt.fits(quantity, value):
            gaps[quantity] = _gap(attempt, quantity, value)
        elif not _is_sound_statics(chain, quantity):
            missed.append(quantity)
            if 2 * len(missed) > len(order):
                return None
    witnesses = [quantity for quantity, gap in gaps.items() if _shows(attempt, quantity, gap)]
    if not _convinces(attempt, chain, prediction, witnesses, missed):
        return None
    values = {quantity: prediction.value(quantity) for quantity in attempt.wrong}
    explained = frozenset(q for q, value in values.items() if value is not None and attempt.fits(q, value))
    return Fit(prediction, explained, len(missed), max(gaps.values())) if explained else None


def _is_sound_statics(chain: Chain, quantity: str) -> bool:
    """A load may be misread for its fixed-end moments, and yet be taken rightly for the reactions."""
    return quantity in chain.consistent and quantity.startswith((*_BY_STATICS, "Rm_"))


def _shows(attempt: Attempt, quantity: str, gap: float) -> bool:
    """Whether a number at this gap from a slip's is evidence of that slip."""
    if attempt.is_nought(quantity) or not _is_off_key(attempt, quantity):
        return False
    if quantity not in attempt.wrong:
        return gap <= FOUR_FIGURES
    return _CLOSER * gap <= _gap(attempt, quantity, attempt.key(quantity))


def _convinces(attempt: Attempt, chain: Chain, prediction: Prediction, witnesses: list[str], missed: list[str]) -> bool:
    """One number can match by chance, and so can all that follow from it."""
    numbers = attempt.distinct(witnesses)
    if not missed:  # the key's own size with the other sign is no chance match, even if it is one number twice
        return (len(witnesses) if prediction.mistake == "opposite-convention" else numbers) >= 2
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
