"""Wrong answers that are a classmate's right ones.

Keys are sorted once, and each wrong answer is set beside only its nearest few, so the cost grows with the class.
"""

from array import array
from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from math import prod
from typing import NamedTuple

import numpy as np

from ..generator.record import Answer, Variant
from ..generator.sets import ProblemSet
from ..solvers.errors import listed
from ..solvers.notation import number_text
from .marking import MarkedProblem
from .reading.entries import Attention, Entry
from .work import FOUR_FIGURES, distinct_sizes

_COMMON = ("count", "factor")  # kinds of answer
_FEWEST = 3  # different wrong numbers that must match
_SHARE = 0.75  # of the answers that the two problems have in common
_CLOSE = 0.006  # a copy rounded to three figures is still a copy
_NEAREST = 16  # keys on each side of a wrong answer
_SHORTLIST = 3
_CHANCE = 1e-4  # that some key in the class matches so closely by accident


class Suspect(NamedTuple):
    """A problem with several wrong numbers that no known slip explains."""

    student_id: str
    file: str
    problem: int
    given: Mapping[str, float]
    wrong: tuple[str, ...]


def _is_personal(answer: Answer) -> bool:
    """Counts, factors and zeros are shared by students who never met."""
    value = answer.value
    return answer.kind not in _COMMON and not isinstance(value, str) and abs(value) > 1e-6 * answer.scale


def personal_key(variant: Variant) -> dict[str, float]:
    return {quantity: float(answer.value) for quantity, answer in variant.answers.items() if _is_personal(answer)}


def suspect(variant: Variant, entries: Mapping[str, Entry], marked: MarkedProblem, file: str) -> Suspect | None:
    given, wrong = {}, []
    for quantity, mark in marked.marks.items():
        value = entries[quantity].value if quantity in entries else None
        if isinstance(value, float) and value and variant.answers[quantity].kind not in _COMMON:
            given[quantity] = value
            if mark.verdict != "correct" and not mark.mistake:
                wrong.append(quantity)
    if distinct_sizes(given[quantity] for quantity in wrong) < _FEWEST:
        return None
    return Suspect(variant.student_id, file, variant.problem, given, tuple(wrong))


class ClassKeys:
    """Every student's key, at twelve bytes a value."""

    def __init__(self, problem_set: ProblemSet) -> None:
        self._set = problem_set
        self._ids: list[str] = []
        self._values: dict[tuple[int, str], array[float]] = defaultdict(lambda: array("d"))
        self._owners: dict[tuple[int, str], array[int]] = defaultdict(lambda: array("i"))

    def add(self, student_id: str, keys: Mapping[int, Mapping[str, float]]) -> None:
        for problem, key in keys.items():
            for quantity, value in key.items():
                self._values[problem, quantity].append(value)
                self._owners[problem, quantity].append(len(self._ids))
        self._ids.append(student_id)

    def copies(self, suspects: list[Suspect]) -> Iterator[Attention]:
        ordered = {place: self._ordered(place) for place in self._values}
        for case in suspects:
            votes: Counter[int] = Counter()
            for quantity in _one_of_each(case):
                if (case.problem, quantity) in ordered:
                    votes.update(_nearest(*ordered[case.problem, quantity], case.given[quantity]))
            shortlist = [self._ids[owner] for owner, count in votes.most_common(_SHORTLIST) if count >= _FEWEST]
            if found := self._evidence(case, [classmate for classmate in shortlist if classmate != case.student_id]):
                yield found

    def _ordered(self, place: tuple[int, str]) -> tuple[list[float], list[int]]:
        """The class's keys to one quantity from least to greatest, and whose each is."""
        values, owners = np.asarray(self._values[place]), np.asarray(self._owners[place])
        order = np.argsort(values, kind="stable")
        return values[order].tolist(), owners[order].tolist()

    def _evidence(self, case: Suspect, shortlist: list[str]) -> Attention | None:
        keys = {classmate: personal_key(self._set.variants(classmate)[case.problem - 1]) for classmate in shortlist}
        matches = {classmate: found for classmate, key in keys.items() if (found := self._matched(case, key))}
        if not matches:
            return None
        first, names = next(iter(matches.items()))
        alike = [classmate for classmate in matches if keys[classmate] == keys[first]]  # lettered versions share a key
        examples = "; ".join(
            f"{name} {number_text(case.given[name])} against {number_text(keys[first][name])}" for name in names[:4]
        )
        detail = (
            f"Problem {case.problem}: {len(names)} wrong answers match the key of {listed(alike, 'or')} "
            f"({examples}). No mark was changed."
        )
        return Attention(case.file, case.student_id, "copying", detail)

    def _matched(self, case: Suspect, key: Mapping[str, float]) -> list[str]:
        """The wrong answers that match, if they are too many and too close for chance."""
        gaps = {name: abs(value / key[name] - 1) for name, value in case.given.items() if name in key}
        close = {name for name, gap in gaps.items() if gap <= _CLOSE}
        separate = [name for name in _one_of_each(case) if name in close]
        chance = len(self._ids) * prod(2 * max(gaps[name], FOUR_FIGURES / 2) for name in separate)
        is_most = len(separate) >= _FEWEST and len(close) >= _SHARE * len(gaps)
        is_all_that_is_wrong = len(separate) > _FEWEST and close.issuperset(gaps.keys() & case.wrong)
        if chance > _CHANCE or not (is_most or is_all_that_is_wrong):
            return []
        return [name for name in case.wrong if name in close]


def _one_of_each(case: Suspect) -> list[str]:
    """The wrong answers, without those that repeat another."""
    return list({f"{abs(case.given[name]):.2e}": name for name in case.wrong}.values())


def _nearest(values: list[float], owners: list[int], given: float) -> list[int]:
    """The owners of the few keys on each side that are close enough to have been copied."""
    middle, reach = bisect_left(values, given), _CLOSE * abs(given)
    start = bisect_left(values, given - reach, max(middle - _NEAREST, 0), middle)
    stop = bisect_left(values, given + reach, middle, min(middle + _NEAREST, len(values)))
    return owners[start:stop]
