"""How close is close enough, and what a near miss earns."""

from typing import Annotated

from pydantic import BeforeValidator, Field

from ..solvers.files import Keys
from .record import Answer

_EDGE = 1 + 1e-9  # the edge of the tolerance is inside it, whatever round-off does


def _refuse_percentage(given: object) -> object:
    if (isinstance(given, str) and "%" in given) or (isinstance(given, int | float) and given > 1):
        raise ValueError(f"{given!r:.60} is not a share. Write one from 0 to 1, such as 0.02 for 2 %.")
    return given


Share = Annotated[float, BeforeValidator(_refuse_percentage)]


class Tolerance(Keys):
    relative: Share = Field(default=0.01, ge=0, lt=1)
    floor: Share = Field(default=0.002, ge=0, lt=1)

    def margin(self, answer: Answer, value: float) -> float:
        """How far from `value`, the key or what a mistake leads to, an entry for `answer` may lie."""
        return 0.0 if answer.kind == "count" else self.width(value, answer.scale)

    def width(self, value: float, scale: float) -> float:
        return max(self.relative * abs(value), self.floor * scale, 1e-12 * scale) * _EDGE

    def accepts(self, answer: Answer, value: float, given: float) -> bool:
        return abs(given - value) <= self.margin(answer, value)


class Marking(Keys):
    """Shares of an answer's marks."""

    follow_through: Share = Field(default=0.5, ge=0, le=1)
    mistake: Share = Field(default=0.25, ge=0, le=1)
