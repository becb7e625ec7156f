"""Setting a question from an instructor's file."""

from collections import Counter
from functools import cached_property
from typing import NamedTuple

from ..solvers.errors import listed, located
from ..solvers.model import Structure
from . import wording
from .asking import Question
from .assignment import Assignment
from .draws import Draws
from .own import own_problem
from .posing import StructureSetter, minds_zeros
from .problem import Problem
from .record import Posed
from .rejection import Reason, RejectedError, rejecting_errors
from .vetting import AT_ALL, HAND_FIGURES, SWAY

_CAREFUL_FIGURES = 6  # allowed, with a warning, where there is nothing to redraw
_TRIALS = 12  # to learn what is true of a file whatever the values


class _Habits(NamedTuple):
    """What is true of an instructor's problem whatever its parameters."""

    near_zero: frozenset[str] = frozenset()
    idle: frozenset[str] = frozenset()
    without_effect: frozenset[str] = frozenset()
    lost_by_hand: frozenset[str] = frozenset()


class OwnSetter(StructureSetter):
    def __init__(self, problem: Problem, assignment: Assignment) -> None:
        super().__init__(problem, assignment)
        self._own = own_problem(problem, assignment)
        self.unknowns, self.is_fixed = self._own.unknowns, self._own.variety == 1

    def pose(self, draws: Draws, rejections: Counter[Reason]) -> Posed:
        question, task = self._drawn(draws)
        asked, zeros = self._asked(question)
        vetting = self._vetting(question, asked)
        if minds_zeros(rejections) and not zeros.union(vetting.near_zero()) <= self._habits.near_zero:
            raise RejectedError(Reason.NEAR_ZERO)
        self._check_asked(question, asked)
        self._vet(vetting, self._habits.idle, _CAREFUL_FIGURES if self._habits.lost_by_hand else HAND_FIGURES)
        return self._posed(question, asked, task or wording.task(question.structure, self.problem.method, asked))

    @property
    def caveats(self) -> list[str]:
        found = []
        if unused := self._own.unused:
            found.append(
                f"the structure does not use {listed(unused, 'or')} from [parameters]. Check that it is meant."
            )
        if zeros := [name for name in self.problem.ask or () if name in self._habits.near_zero]:
            found.append(f"every student can answer zero for {listed(zeros)}. Check that it is meant.")
        if idle := sorted(self._habits.idle - (self._habits.without_effect & {SWAY})):  # symmetry is no slip
            found.append(f"ignoring {listed(idle, 'or')} hardly changes the answers asked. Check that it is meant.")
        if lost := sorted(self._habits.lost_by_hand):
            found.append(
                f"working to {HAND_FIGURES} figures loses the marks for {listed(lost)}. "
                f"Tell students to keep {_CAREFUL_FIGURES}, or widen the tolerance."
            )
        return found

    def _drawn(self, draws: Draws) -> tuple[Question, str]:
        keys, task = self._own.draw(draws)
        with rejecting_errors():
            question = Question(Structure.from_dict(keys), self.problem.method)
        if question.calculation.size != self.unknowns:
            raise RejectedError(Reason.SIZE)
        settles = any(support.moves for support in question.structure.supports.values())
        if self.problem.settlement not in (None, settles):
            raise RejectedError(Reason.OWN_SETTLEMENT)
        for key in ("ask", "weights"):
            with located(key):
                question.check_named(getattr(self.problem, key) or ())
        return question, task

    @cached_property
    def _habits(self) -> _Habits:
        """With one variant there is nothing to redraw. With more, only what has no effect at all is excused."""
        draws, trials = Draws("habits"), list[_Habits]()
        for _ in range(10 * _TRIALS):
            try:
                question, _ = self._drawn(draws)
            except RejectedError:
                continue
            trials.append(self._habits_of(question))
            if self.is_fixed or len(trials) == _TRIALS:
                break
        return _Habits(*(frozenset.intersection(*found) for found in zip(*trials, strict=True)))

    def _habits_of(self, question: Question) -> _Habits:
        asked, zeros = self._asked(question)
        vetting = self._vetting(question, asked)
        near_zero = frozenset(zeros.union(vetting.near_zero()))
        without_effect = frozenset(what for _, what in vetting.idle(AT_ALL))
        if not self.is_fixed:
            return _Habits(near_zero, idle=without_effect, without_effect=without_effect)
        idle = frozenset(what for _, what in vetting.idle())
        return _Habits(near_zero, idle, without_effect, frozenset(vetting.lost_by_hand()))
