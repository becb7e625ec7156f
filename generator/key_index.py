"""How much one student's key would earn on another's problem, found without comparing every pair."""

from array import array
from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from .record import Answer
from .rules import Tolerance

MOST_COPIED = 0.5
_EXEMPT = ("count", "factor")  # students naturally share these
_HALF = MOST_COPIED + 1e-9


class Key(NamedTuple):
    """A variant's values, in little memory."""

    names: tuple[str, ...]
    values: "array[float]"
    margins: "array[float]"
    shares: tuple[float, ...]  # of the marks

    def earned_by(self, other: "Key") -> float:
        """The share of these answers, or of their marks if that is more, that a copy of `other` gets right."""
        copied = dict(zip(other.names, other.values, strict=True))
        entries = zip(self.names, self.values, self.margins, self.shares, strict=True)
        right = [share for name, value, margin, share in entries if abs(copied.get(name, np.inf) - value) <= margin]
        return max(len(right) / len(self.names), sum(right))

    def fewest_too_many(self) -> int:
        """How few right answers could be more than half."""
        most, total = sorted(self.shares, reverse=True), 0.0
        for count, share in enumerate(most, 1):
            total += share
            if total > _HALF:
                return count
        return len(most)


class _Column:
    """Everyone's value of one quantity, in order, with whose it is."""

    def __init__(self) -> None:
        self.values, self.owners = array("d"), array("I")
        self.widest_floor = 0.0

    def add(self, value: float, owner: int, floor: float) -> None:
        place = bisect_right(self.values, value)
        self.values.insert(place, value)
        self.owners.insert(place, owner)
        self.widest_floor = max(self.widest_floor, floor)

    def near(self, value: float, reach: float) -> "array[int]":
        return self.owners[bisect_left(self.values, value - reach) : bisect_right(self.values, value + reach)]


class KeyIndex:
    """The keys of one problem. A new key is compared only with those that come close to it in many values."""

    def __init__(self, tolerance: Tolerance) -> None:
        self._tolerance = tolerance
        self._keys: list[Key] = []
        self._holders = array("I")  # how many students have each key
        self._fewest = array("I")
        self._columns: dict[str, _Column] = defaultdict(_Column)
        self._shared: dict[Any, Any] = {}  # one copy of the names and shares that many keys have

    def key(self, answers: Iterable[Answer]) -> Key | None:
        """None if nothing asked is a force, a moment or a displacement."""
        counted = [answer for answer in answers if _is_personal(answer)]
        if not counted:
            return None
        marks = sum(answer.marks for answer in counted)
        values = array("d", (float(answer.value) for answer in counted))
        margins = array("d", map(self._tolerance.margin, counted, values))
        return Key(tuple(a.quantity for a in counted), values, margins, tuple(a.marks / marks for a in counted))

    def is_too_close(self, key: Key) -> bool:
        """Whether this key would earn more than half on a classmate's problem, or a classmate's on this."""
        relative, close = self._tolerance.relative, Counter[int]()
        for name, value, margin in zip(key.names, key.values, key.margins, strict=True):
            if column := self._columns.get(name):
                widest = max(margin / (1 - relative), column.widest_floor)  # that a classmate's margin can be
                close.update(column.near(value, widest))
        fewest = key.fewest_too_many()
        suspects = (self._keys[n] for n, count in close.items() if count >= fewest or count >= self._fewest[n])
        return any(max(key.earned_by(other), other.earned_by(key)) > _HALF for other in suspects)

    def add(self, key: Key) -> int:
        """Returns the key's number, by which it can be repeated."""
        owner = len(self._keys)
        for name, value, margin in zip(key.names, key.values, key.margins, strict=True):
            is_floor = margin > (1 + 1e-6) * self._tolerance.relative * abs(value)
            self._columns[name].add(value, owner, margin if is_floor else 0.0)
        names, shares = (self._shared.setdefault(part, part) for part in (key.names, key.shares))
        self._keys.append(key._replace(names=names, shares=shares))
        self._holders.append(1)
        self._fewest.append(key.fewest_too_many())
        return owner

    def repeat(self, owner: int) -> None:
        self._holders[owner] += 1

    def mean_share(self) -> float | None:
        """Of a problem's marks, over every student copying from every other."""
        students = sum(self._holders)
        if students < 2:
            return None
        entries: dict[str, array[float]] = defaultdict(lambda: array("d"))
        for key, holders in zip(self._keys, self._holders, strict=True):
            for name, *entry in zip(*key, strict=True):
                entries[name].extend((*entry, holders))
        return sum(_earned(np.asarray(flat).reshape(-1, 4)) for flat in entries.values()) / (students * (students - 1))


def _earned(entries: np.ndarray) -> float:
    """The shares that one quantity gives away, summed over all pairs of students."""
    values, margins, shares, holders = entries[entries[:, 0].argsort(kind="stable")].T
    below = np.concatenate(([0], holders.cumsum()))
    within = below[values.searchsorted(values + margins, "right")] - below[values.searchsorted(values - margins)]
    return float(((within - 1) * shares * holders).sum())


def _is_personal(answer: Answer) -> bool:
    return answer.kind not in _EXEMPT and not isinstance(answer.value, str)
