"""Dealing problems to a class: each student's first draw, and redraws where it clashes with a classmate's."""

from collections import Counter
from collections.abc import Iterable, Iterator
from functools import partial
from typing import Any

from .assignment import Assignment
from .fairness import SAME, Register
from .parallel import mapped
from .record import Variant
from .sets import ProblemSet
from .statement import statement
from .variants import draw_variant

MOST_REDRAWS = 40
_FEW_REDRAWS = 1
_PATIENCE = 5  # students for whom every redraw failed, after which the options are plainly too narrow


class Dealer:
    def __init__(self, assignment: Assignment) -> None:
        self._assignment = assignment
        self._register = Register(assignment)
        self._rejected: Counter[str] = Counter()  # draws, by reason
        self._clashes: Counter[int] = Counter()  # by problem: those that no redraw cured
        self.repeats: Counter[int] = Counter()  # and of those, the ones that are a classmate's very problem

    @staticmethod
    def after(problem_set: ProblemSet) -> "Dealer":
        """One that goes on from where an earlier run stopped."""
        dealer = Dealer(problem_set.assignment)
        dealer._rejected.update(problem_set.manifest.checked.get("rejected", {}))
        for variant in problem_set.all_variants():
            dealer._keep(variant)
        return dealer

    def deal(self, student_ids: Iterable[str], jobs: int | None = 1, sitting: int = 0) -> Iterator[list[Variant]]:
        """First draws are made side by side. Clashes are settled in order, so `jobs` changes nothing."""
        first = sitting * (MOST_REDRAWS + 1)
        for variants, rejected in mapped(partial(_first_draws, self._assignment, first), student_ids, jobs):
            self._rejected.update(rejected)
            yield [self._keep(self._settled(variant, first)) for variant in variants]

    def statement(self) -> dict[str, Any]:
        return statement(self._assignment, self._register) | {"rejected": dict(sorted(self._rejected.items()))}

    def _settled(self, variant: Variant, first: int) -> Variant:
        """The first variant that clashes with none; failing that, one that at least is new; failing that, any."""
        best, is_repeat, redraws = variant, True, 0
        while clash := self._register.clash(variant):
            if is_repeat:
                best, is_repeat = variant, clash == SAME
            # Once redraws have proved useless each student gets few, so that the cost stays in step with the class.
            failures = (self.repeats if is_repeat else self._clashes)[variant.problem]
            if redraws >= (MOST_REDRAWS if failures < _PATIENCE else _FEW_REDRAWS):
                return best
            redraws += 1
            self._rejected[clash] += 1
            variant = _drawn(self._assignment, variant.problem, variant.student_id, first + redraws, self._rejected)
        return variant

    def _keep(self, variant: Variant) -> Variant:
        clash = self._register.clash(variant)
        self._clashes[variant.problem] += bool(clash)
        self.repeats[variant.problem] += clash == SAME
        self._register.add(variant)
        return variant


def _first_draws(assignment: Assignment, attempt: int, student_id: str) -> tuple[list[Variant], Counter[str]]:
    rejected: Counter[str] = Counter()
    numbers = range(1, len(assignment.problems) + 1)
    return [_drawn(assignment, number, student_id, attempt, rejected) for number in numbers], rejected


def _drawn(assignment: Assignment, number: int, student_id: str, attempt: int, rejected: Counter[str]) -> Variant:
    return draw_variant(assignment, number, str(assignment.seed), student_id, attempt, rejected)
