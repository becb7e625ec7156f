"""A student's numbers for one problem, set beside the key."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property

from ..generator.record import Answer, Variant
from ..generator.rules import Tolerance

FOUR_FIGURES = 6e-4  # the most that rounding to four figures changes a value, with a little to spare
_SAME_SIZE = 2e-3  # two roundings of one number differ by less than this share


@dataclass(frozen=True)
class Work:
    variant: Variant
    tolerance: Tolerance
    given: Mapping[str, float]  # the numbers that were read, counts aside, in the order asked
    blank: tuple[str, ...] = ()

    def answer(self, quantity: str) -> Answer:
        return self.variant.answers[quantity]

    def key(self, quantity: str) -> float:
        return float(self.variant.answers[quantity].value)

    def fits(self, quantity: str, value: float) -> bool:
        """Whether the student's number would be correct if `value` were the key."""
        return self.tolerance.accepts(self.variant.answers[quantity], value, self.given[quantity])

    def is_zero(self, quantity: str) -> bool:
        """Zero, or too small beside the problem's scale to be told from it."""
        return self.fits(quantity, 0.0)

    @cached_property
    def wrong(self) -> dict[str, float]:
        return {q: value for q, value in self.given.items() if not self.fits(q, self.key(q))}

    def distinct(self, quantities: Iterable[str]) -> int:
        return distinct_sizes(self.given[quantity] for quantity in quantities)


def is_measured(answer: Answer) -> bool:
    """A number with a tolerance, and not a count, a choice or an expression."""
    return answer.kind != "count" and not isinstance(answer.value, str)


def distinct_sizes(values: Iterable[float]) -> int:
    """How many numbers these amount to: one repeated, with either sign, counts once."""
    count, last = 0, -1.0
    for size in sorted(map(abs, values)):
        if size - last > _SAME_SIZE * size:
            count, last = count + 1, size
    return count
