"""Random draws from a SHA-256 counter, which gives the same stream on every machine and in every version of Python."""

import hashlib
import json
import struct
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from typing import TypeVar

T = TypeVar("T")

_WORDS = struct.Struct(">4Q")
_WORD_VALUES = 2**64


class Draws:
    """The stream that belongs to a key, such as a seed, a student and a problem."""

    def __init__(self, *key: str | int) -> None:
        self._key = hashlib.sha256(json.dumps(key).encode()).digest()
        self._counter = 0
        self._words: list[int] = []

    def _word(self) -> int:
        if not self._words:
            self._words = list(_WORDS.unpack(hashlib.sha256(self._key + self._counter.to_bytes(8)).digest()))
            self._counter += 1
        return self._words.pop()

    def integer(self, low: int, high: int) -> int:
        """From `low` to `high`, both included."""
        if high < low:
            raise ValueError(f"there is no integer from {low} to {high}")
        return low + self._word() * (high - low + 1) // _WORD_VALUES

    def choice(self, options: Sequence[T]) -> T:
        return options[self.integer(0, len(options) - 1)]

    def weighted(self, weights: Mapping[T, int]) -> T:
        """A key, as often as its weight says."""
        return self.choice([option for option, weight in weights.items() for _ in range(weight)])

    def chance(self, probability: float) -> bool:
        return self._word() < probability * _WORD_VALUES

    def steps(self, low: float, high: float, step: float) -> float:
        """One of low, low + step, ... up to high, worked in decimals so that 0.1 + 0.2 is 0.3."""
        first, last, stride = (Decimal(str(number)) for number in (low, high, step))
        return float(first + stride * self.integer(0, int((last - first) // stride)))

    def shuffled(self, options: Iterable[T]) -> list[T]:
        order = list(options)
        for index in range(len(order) - 1, 0, -1):
            other = self.integer(0, index)
            order[index], order[other] = order[other], order[index]
        return order

    def sample(self, options: Iterable[T], count: int) -> list[T]:
        return self.shuffled(options)[:count]
