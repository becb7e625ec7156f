"""How close is close enough, and what a near miss earns."""

from pydantic import Field

from ..solvers.files import Keys
from .record import Answer

_EDGE = 1 + 1e-9  # the edge of the tolerance is inside it, whatever round-off does


class Tolerance(Keys):
    relative: float = Field(default=0.01, ge=0, lt=1)
    floor: float = Field(default=0.002, ge=0, lt=1)

    def margin(self, answer: Answer, value: float) -> float:
        """How far from `value`, the key or what a mistake leads to, an entry for `answer` may lie."""
        return 0.0 if answer.kind == "count" else self.width(value, answer.scale)

    def width(self, value: float, scale: float) -> float:
        return max(self.relative * abs(value), self.floor * scale, 1e-12 * scale) * _EDGE

    def accepts(self, answer: Answer, value: float, given: float) -> bool:
        return abs(given - value) <= self.margin(answer, value)


class Marking(Keys):
    """Shares of an answer's marks."""

    follow_through: float = Field(default=0.5, ge=0, le=1)
    mistake: float = Field(default=0.25, ge=0, le=1)
