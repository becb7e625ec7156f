"""Which known slip explains a student's answers together."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from .attempt import FOUR_FIGURES, Attempt
from .follow_through import Chain
from .predictions import Prediction, is_result, of_actions, of_convention, of_layout, of_method
from .screening import BY_STATICS, Screen

_CLOSER = 4  # a number shows a slip only if it is this many times nearer to it than to the key
_BY_HAND = 0.003  # how near a careful calculation comes to the value that it aims at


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
    has_nought = any(map(attempt.is_nought, attempt.wrong))
    if len(shown) + has_nought < 2:
        return None
    is_varied = attempt.distinct(shown) + has_nought > 1
    candidates = _candidates(attempt, chain) if is_varied else of_convention(attempt.variant)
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
    variant, screen = attempt.variant, Screen(attempt, chain)
    yield from of_convention(variant)
    yield from (prediction for prediction in of_actions(variant) if screen.allows_action(prediction.slip))
    yield from (prediction for prediction in of_layout(variant) if screen.allows_layout(prediction.slip))
    if variant.model.is_truss or not screen.statics_fails:
        yield from (prediction for prediction in of_method(variant, chain.run) if screen.allows_method(prediction.slip))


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
    if not _convinces(attempt, chain, prediction, gaps, missed):
        return None
    values = {quantity: prediction.value(quantity) for quantity in attempt.wrong}
    explained = {q for q, value in values.items() if value is not None and attempt.fits(q, value)}
    if not explained:
        return None
    if not missed:
        explained.update(quantity for quantity in attempt.wrong if _is_sound_statics(chain, quantity))
    return Fit(prediction, frozenset(explained), len(missed), max(gaps.values()))


def _is_sound_statics(chain: Chain, quantity: str) -> bool:
    """A load may be misread for its fixed-end moments, and yet be taken rightly for the reactions."""
    return quantity in chain.consistent and _is_statics(quantity)


def _is_statics(quantity: str) -> bool:
    return quantity.startswith((*BY_STATICS, "Rm_"))


def _shows(attempt: Attempt, quantity: str, gap: float) -> bool:
    """Whether a number at this gap from a slip's is evidence of that slip."""
    if attempt.is_nought(quantity) or not _is_off_key(attempt, quantity):
        return False
    if quantity not in attempt.wrong:
        return gap <= FOUR_FIGURES
    return _CLOSER * gap <= _gap(attempt, quantity, attempt.key(quantity))


def _convinces(
    attempt: Attempt, chain: Chain, prediction: Prediction, gaps: Mapping[str, float], missed: list[str]
) -> bool:
    """One number can match by chance, and so can all that follow from it: then it must match closely."""
    witnesses = [quantity for quantity, gap in gaps.items() if _shows(attempt, quantity, gap)]
    numbers = attempt.distinct(witnesses)
    roots = [quantity for quantity in witnesses if quantity not in chain.consistent]
    close = [quantity for quantity in roots if gaps[quantity] <= _BY_HAND]
    if missed:
        strays = [q for q in missed if q in attempt.wrong and q not in chain.consistent and not _is_statics(q)]
        if attempt.distinct(strays) > 1:  # far from where it is made, any slip looks like any other
            return False
        against, independent = attempt.distinct(missed), attempt.distinct(close)
        return (independent >= 2 and 2 * against <= numbers) or (independent >= 3 and against <= numbers)
    if prediction.mistake == "opposite-convention":  # the key's own size is no chance match, even one number twice
        return len(witnesses) >= 2
    numbers += any(quantity in gaps and attempt.is_nought(quantity) for quantity in attempt.wrong)
    return numbers >= 2 and (close == roots or attempt.distinct(q for q in roots if q in attempt.wrong) >= 2)
