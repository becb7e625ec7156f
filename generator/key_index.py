"""How much one student's key would earn on another's problem, found without comparing every pair."""

import math
from array import array
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable
from itertools import accumulate, compress
from typing import Any, NamedTuple

import numpy as np

from .record import Answer
from .rules import Tolerance

MOST_COPIED = 0.5
_FINAL_RESULTS = {"M", "V", "N", "Mmax", "Mmin", "Rx", "Ry", "Rz", "Rm", "ux", "uy", "uz", "theta"}
_HALF = MOST_COPIED + 1e-9


class Key(NamedTuple):
    """A variant's values, in little memory."""

    names: tuple[str, ...]
    values: "array[float]"
    margins: "array[float]"
    # Each answer's share, by every measure on which a copy may earn at most half. The first is of the marks.
    measures: tuple[tuple[float, ...], ...]

    def earned_by(self, other: "Key") -> float:
        """What a copy of `other` earns here, by the measure that gives it most."""
        copied = dict(zip(other.names, other.values, strict=True))
        entries = zip(self.names, self.values, self.margins, strict=True)
        right = [abs(copied.get(name, math.inf) - value) <= margin for name, value, margin in entries]
        return max(sum(compress(shares, right)) for shares in self.measures)

    def fewest_too_many(self) -> int:
        """How few right answers could earn more than half."""
        totals = (list(accumulate(sorted(shares, reverse=True))) for shares in self.measures)
        return 1 + min(bisect_right(running, _HALF) for running in totals)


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
        counted = [a for a in answers if a.kind not in ("count", "factor") and not isinstance(a.value, str)]
        if all(map(_is_coefficient, counted)):
            return None
        values = array("d", (float(answer.value) for answer in counted))
        margins = array("d", map(self._tolerance.margin, counted, values))
        return Key(tuple(a.quantity for a in counted), values, margins, _measures(counted))

    def is_too_close(self, key: Key) -> bool:
        """Whether this key would earn more than half on a classmate's problem, or a classmate's on this."""
        relative, owners = self._tolerance.relative, array("I")
        for name, value, margin in zip(key.names, key.values, key.margins, strict=True):
            if column := self._columns.get(name):
                widest = max(margin / (1 - relative), column.widest_floor)  # that a classmate's margin can be
                owners += column.near(value, widest)
        close = np.bincount(owners, minlength=len(self._keys))  # in how many values, for each classmate
        suspects = (self._keys[n] for n in np.flatnonzero(close >= np.minimum(self._fewest, key.fewest_too_many())))
        return any(max(key.earned_by(other), other.earned_by(key)) > _HALF for other in suspects)

    def add(self, key: Key) -> int:
        """Returns the key's number, by which it can be repeated."""
        owner = len(self._keys)
        for name, value, margin in zip(key.names, key.values, key.margins, strict=True):
            is_floor = margin > (1 + 1e-6) * self._tolerance.relative * abs(value)
            self._columns[name].add(value, owner, margin if is_floor else 0.0)
        names, measures = (self._shared.setdefault(part, part) for part in (key.names, key.measures))
        self._keys.append(key._replace(names=names, measures=measures))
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
            for name, *entry in zip(key.names, key.values, key.margins, key.measures[0], strict=True):
                entries[name].extend((*entry, holders))
        return sum(_earned(np.asarray(flat).reshape(-1, 4)) for flat in entries.values()) / (students * (students - 1))


def _earned(entries: np.ndarray) -> float:
    """The shares that one quantity gives away, summed over all pairs of students."""
    values, margins, shares, holders = entries[entries[:, 0].argsort(kind="stable")].T
    below = np.concatenate(([0], holders.cumsum()))
    within = below[values.searchsorted(values + margins, "right")] - below[values.searchsorted(values - margins)]
    return float(((within - 1) * shares * holders).sum())


def _is_coefficient(answer: Answer) -> bool:
    return answer.quantity.startswith(("K_", "F_"))


def _measures(answers: list[Answer]) -> tuple[tuple[float, ...], ...]:
    """By marks and by count, without coefficients; by marks with them; and by final results, which steps may hide."""
    count = [float(not _is_coefficient(answer)) for answer in answers]
    all_marks = [answer.marks for answer in answers]
    marks = [mark * counts for mark, counts in zip(all_marks, count, strict=True)]
    finals = [float(answer.quantity.partition("_")[0] in _FINAL_RESULTS) for answer in answers]
    weights = (found for found in (marks, count, all_marks, finals) if any(found))
    return tuple(dict.fromkeys(tuple(round(weight / sum(found), 12) for weight in found) for found in weights))
