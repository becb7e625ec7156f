"""Why a draw is not handed out."""

from collections.abc import Iterator
from contextlib import contextmanager
from enum import Enum

from ..solvers.errors import DisagreementError, InputError, UnsuitedError


class Reason(Enum):
    """What was wrong, and what an instructor can do if it is wrong every time."""

    CONDITION = (
        "the values drawn broke a condition or made no valid structure",
        "Loosen the conditions, or widen the parameters.",
    )
    OWN_SETTLEMENT = "the file did not do as 'settlement' says", "Remove that key, or change the file's supports."
    PROPORTIONS = "the structure was badly proportioned", "Bring the ranges of its lengths closer together."
    UNLOADED = "none of the loads listed could be put on the structure", "Add kinds to 'loads'."
    UNSOLVABLE = "the structure could not be solved", "Check its supports and loads."
    UNSUITED = "the method did not suit the structure", "Choose another method."
    DISAGREEMENT = "two methods disagreed", "Bring lengths and rigidities closer together."
    SIZE = "the number of unknowns differed from the rest", "Keep the structure the same in kind for everyone."
    ABSENT = "a quantity named in 'ask' was missing or zero", "Ask for a group, or fix the shape with options."
    UNWEIGHTED = "something in 'weights' was not asked", "Add it to 'ask', or remove its weight."
    NOTHING_ASKED = "there was nothing to ask", "Add another group to 'ask'."
    NEAR_ZERO = "an answer was too close to zero", "Narrow the tolerance's floor, or ask for fewer quantities."
    SLOW = "Kani's method took too many cycles for the level", "Allow fixed supports, or change the method."
    HAND = "a hand calculation to four figures lost marks", "Widen the tolerance, change the method, or ask for less."
    IDLE_LOAD = "a load hardly changed the answers", "Narrow the tolerance, ask for more, or change the loads' ranges."
    IDLE_SWAY = "the sway hardly changed the answers", "Allow side loads, ask for more, or narrow the tolerance."
    IDLE_SETTLEMENT = "the settlement hardly changed the answers", "Widen its range, or set settlement = false."
    SWAMPED = "the settlement swamped the loads", "Lower its range, or raise those of the loads."
    IMPOSED = (
        "no settlement, temperature or misfit in range mattered without swamping the loads",
        "Widen their ranges, or leave them out.",
    )

    def __init__(self, text: str, cure: str) -> None:
        self.text, self.cure = text, cure


class RejectedError(Exception):
    """Draw again."""

    def __init__(self, reason: Reason, detail: str = "") -> None:
        self.reason, self.detail = reason, detail


@contextmanager
def rejecting_errors() -> Iterator[None]:
    """What a solver refuses is no fault of the instructor's, if another draw may do."""
    try:
        yield
    except InputError as error:
        reasons = {UnsuitedError: Reason.UNSUITED, DisagreementError: Reason.DISAGREEMENT}
        raise RejectedError(reasons.get(type(error), Reason.UNSOLVABLE), str(error)) from None
