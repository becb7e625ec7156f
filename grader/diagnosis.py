"""Which known slip explains a student's answers together."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from .follow_through import Chain
from .predictions import Prediction, is_result, of_actions, of_convention, of_layout, of_method
from .screening import BY_STATICS, Screen
from .work import FOUR_FIGURES, Work

_CLOSER = 4  # a number shows a slip only if it is this many times nearer to it than to the key
_BY_HAND = 0.003  # how near a careful calculation comes to the value that it aims at


class Fit(NamedTuple):
    prediction: Prediction
    explained: frozenset[str]  # the wrong answers that the slip leads to
    misses: int  # the answers, right or wrong, that it does not lead to
    error: float  # the largest gap among the others, as a share of the value

    def beats(self, other: "Fit") -> bool:
        """Likelier slips are tried first, so a later one must be closer by more than rounding could make it."""
        if self.misses != other.misses:
            return self.misses < other.misses
        if len(self.explained) != len(other.explained):
            return len(self.explained) > len(other.explained)
        return self.error < other.error - FOUR_FIGURES / 4


def best_fit(work: Work, chain: Chain) -> Fit | None:
    """The search ends at a slip that meets every answer to four figures."""
    shown = [q for q in work.given if _is_off_key(work, q) and not work.is_zero(q)]
    zeros = 1 if any(map(work.is_zero, work.wrong)) else 0  # all of them together count as one number
    if len(shown) + zeros < 2:
        return None
    is_varied = work.distinct(shown) + zeros > 1
    candidates = _candidates(work, chain) if is_varied else of_convention(work.variant)
    order = sorted(work.given, key=lambda quantity: not is_result(quantity))  # steps cost more to predict
    best = None
    for prediction in candidates:
        fit = _fit(work, chain, prediction, order)
        if fit and (best is None or fit.beats(best)):
            best = fit
            if not fit.misses and fit.error <= FOUR_FIGURES and len(fit.explained) == len(work.wrong):
                break
    return best


def _candidates(work: Work, chain: Chain) -> Iterator[Prediction]:
    variant, screen = work.variant, Screen(work, chain)
    yield from of_convention(variant)
    yield from (prediction for prediction in of_actions(variant) if screen.allows_action(prediction.slip))
    yield from (prediction for prediction in of_layout(variant) if screen.allows_layout(prediction.slip))
    if variant.model.is_truss or not screen.statics_fails:
        yield from (prediction for prediction in of_method(variant, chain.run) if screen.allows_method(prediction.slip))


def _gap(work: Work, quantity: str, value: float) -> float:
    """Between the student's number and a value, as a share of the value, or of the scale if the value is tiny."""
    return abs(work.given[quantity] - value) / (max(abs(value), 0.01 * work.answer(quantity).scale) or 1)


def _is_off_key(work: Work, quantity: str) -> bool:
    """Wrong, or inside the tolerance but further from the key than rounding would put it."""
    return quantity in work.wrong or _gap(work, quantity, work.key(quantity)) > 2 * FOUR_FIGURES


def _fit(work: Work, chain: Chain, prediction: Prediction, order: list[str]) -> Fit | None:
    gaps, missed = {}, []
    for quantity in order:
        value = prediction.value(quantity) if prediction.binds(quantity) else None
        if value is None:
            continue
        if work.fits(quantity, value):
            gaps[quantity] = _gap(work, quantity, value)
        elif not _is_sound_statics(chain, quantity):
            missed.append(quantity)
            if 2 * len(missed) > len(order):
                return None
    if not _convinces(work, chain, prediction, gaps, missed):
        return None
    values = {quantity: prediction.value(quantity) for quantity in work.wrong}
    explained = {q for q, value in values.items() if value is not None and work.fits(q, value)}
    if not explained:
        return None
    if not missed:
        explained.update(quantity for quantity in work.wrong if _is_sound_statics(chain, quantity))
    return Fit(prediction, frozenset(explained), len(missed), max(gaps.values()))


def _is_sound_statics(chain: Chain, quantity: str) -> bool:
    """A load may be misread for its fixed-end moments, and yet be taken rightly for the reactions."""
    return quantity in chain.consistent and _is_statics(quantity)


def _is_statics(quantity: str) -> bool:
    return quantity.startswith((*BY_STATICS, "Rm_"))


def _shows(work: Work, quantity: str, gap: float) -> bool:
    """Whether a number at this gap from a slip's is evidence of that slip."""
    if work.is_zero(quantity) or not _is_off_key(work, quantity):
        return False
    if quantity not in work.wrong:
        return gap <= FOUR_FIGURES
    return _CLOSER * gap <= _gap(work, quantity, work.key(quantity))


def _convinces(work: Work, chain: Chain, prediction: Prediction, gaps: Mapping[str, float], missed: list[str]) -> bool:
    """One number can match by chance, and so can all that follow from it: then it must match closely."""
    witnesses = [quantity for quantity, gap in gaps.items() if _shows(work, quantity, gap)]
    numbers = work.distinct(witnesses)
    roots = [quantity for quantity in witnesses if quantity not in chain.consistent]
    close = [quantity for quantity in roots if gaps[quantity] <= _BY_HAND]
    if missed:
        strays = [q for q in missed if q in work.wrong and q not in chain.consistent and not _is_statics(q)]
        if work.distinct(strays) > 1:  # far from where it is made, any slip looks like any other
            return False
        against, independent = work.distinct(missed), work.distinct(close)
        return (independent >= 2 and 2 * against <= numbers) or (independent >= 3 and against <= numbers)
    if prediction.mistake == "opposite-convention":  # the key's own size is no chance match, even one number twice
        return len(witnesses) >= 2
    numbers += any(quantity in gaps and work.is_zero(quantity) for quantity in work.wrong)
    return numbers >= 2 and (close == roots or work.distinct(q for q in roots if q in work.wrong) >= 2)
