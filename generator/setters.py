"""Setting one question: from a built-in family, or from an instructor's file."""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Collection, Mapping
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

from ..solvers.errors import listed, located
from ..solvers.model import Structure
from . import wording
from .asking import Asked, Question
from .assignment import Assignment
from .draws import Draws
from .families.drawing import Family
from .families.levels import MOST_CYCLES
from .own import own_problem
from .problem import GROUPS, Problem
from .record import Answer
from .rejection import Reason, RejectedError, rejecting_errors
from .vetting import AT_ALL, HAND_FIGURES, SWAY, Vetting, kani_cycles

_CAREFUL_FIGURES = 6  # allowed, with a warning, where there is nothing to redraw
_STRICT_DRAWS = 40  # after these, an answer near zero is let pass, as a wide tolerance can make one certain
_SLOW_DRAWS = 25  # each further slow one allows a cycle more, as options can leave no frame that settles quickly
_TRIALS = 12  # of an instructor's file, to learn what is true of it whatever the values


class Posed(NamedTuple):
    task: str
    structure: Mapping[str, Any]
    answers: Mapping[str, Answer]
    briefed: bool = False
    short: Mapping[str, Any] = {}


class Setter(ABC):
    unknowns: int | None = None  # the same for every student
    is_fixed = False  # every draw is the same

    def __init__(self, problem: Problem, assignment: Assignment) -> None:
        self.problem, self.assignment = problem, assignment

    @abstractmethod
    def pose(self, draws: Draws, rejections: Counter[Reason]) -> Posed:
        """One vetted question, or `RejectedError`. Two checks give way after many `rejections` of earlier draws."""

    @property
    def caveats(self) -> list[str]:
        """Warnings for the instructor, such as checks that were waived because no draw could pass them."""
        return []


class _ShortSetter(Setter):
    def pose(self, draws: Draws, rejections: Counter[Reason]) -> Posed:
        from .short import draw_short

        task, structure, answers, short = draw_short(self.problem, self.assignment, draws)
        return Posed(task, structure, answers, short=short)

    @property
    def caveats(self) -> list[str]:
        found = []
        if self.problem.ask:
            found.append("a short question has its own answers, so 'ask' does nothing. Choose them with 'topics'.")
        if idle := [name for name in self.problem.weights if name not in ("Ds", "Dk", "method")]:
            found.append(f"a weight for {listed(idle, 'or')} does nothing. Only Ds, Dk and method share their marks.")
        return found


class _StructureSetter(Setter):
    def _asked(self, question: Question) -> tuple[Asked, set[str]]:
        """What is asked, and the zeros that its groups leave out. A quantity that is asked by name stays."""
        asked = question.asked(self.problem.ask)
        zeros = set(filter(question.is_zero, _names(asked))).difference(self.problem.ask or ())
        return {word: [name for name in names if name not in zeros] for word, names in asked.items()}, zeros

    def _vetting(self, question: Question, asked: Asked) -> Vetting:
        return Vetting(question, _names(asked), self.assignment.tolerance)

    def _check_asked(self, question: Question, asked: Asked) -> None:
        if not any(asked.values()):
            raise RejectedError(Reason.NOTHING_ASKED)
        for word in self.problem.weights:
            if set(question.meant_by(word)).isdisjoint(_names(asked)):
                raise RejectedError(Reason.UNWEIGHTED, f"It was {word}.")

    def _vet(self, vetting: Vetting, excused: Collection[str], figures: int = HAND_FIGURES) -> None:
        with rejecting_errors():
            vetting.check_method_agrees()
        if lost := vetting.lost_by_hand(figures):
            raise RejectedError(Reason.HAND, f"It was on {listed(lost)}." if self.problem.file else "")
        idle = next(((reason, what) for reason, what in vetting.idle() if what not in excused), None)
        if idle and vetting.depends_on_actions():
            raise RejectedError(idle[0], f"It was {idle[1]}." if self.problem.file else "")

    def _posed(self, question: Question, asked: Asked, task: str) -> Posed:
        names = _names(asked)
        briefed = any(name not in question.results for name in names)
        return Posed(task, question.structure.to_dict(), question.answers(names, self.problem), briefed)


class _FamilySetter(_StructureSetter):
    def __init__(self, problem: Problem, assignment: Assignment) -> None:
        super().__init__(problem, assignment)
        self._family = Family(problem, assignment.units, assignment.convention)
        self.unknowns = self._family.unknowns

    def pose(self, draws: Draws, rejections: Counter[Reason]) -> Posed:
        problem, layout = self.problem, self._family.draw_layout(draws)
        with rejecting_errors():
            structure = Structure.from_dict(self._family.draw_structure(layout, draws))
            if problem.method == "kani" and kani_cycles(structure) > self._most_cycles(rejections):
                raise RejectedError(Reason.SLOW)
            question = Question(structure, problem.method)
        if question.calculation.size != self.unknowns:
            raise RejectedError(Reason.SIZE)
        for name in problem.ask or ():
            if name not in GROUPS and (not question.is_worth_asking(name) or question.is_zero(name)):
                raise RejectedError(Reason.ABSENT, f"It was {name}.")
        asked, zeros = self._asked(question)
        vetting = self._vetting(question, asked)
        if _minds_zeros(rejections) and (vetting.near_zero() or (zeros and not layout.symmetric)):
            raise RejectedError(Reason.NEAR_ZERO)
        self._check_asked(question, asked)
        vetting.check_not_swamped()
        self._vet(vetting, [SWAY] if layout.symmetric else [])
        return self._posed(question, asked, wording.task(question.structure, problem.method, asked, layout.symmetric))

    def _most_cycles(self, rejections: Counter[Reason]) -> int:
        return MOST_CYCLES[self.problem.level] + max(0, rejections[Reason.SLOW] - _SLOW_DRAWS)


class _Habits(NamedTuple):
    """What is true of an instructor's problem whatever its parameters."""

    near_zero: frozenset[str] = frozenset()
    idle: frozenset[str] = frozenset()
    without_effect: frozenset[str] = frozenset()
    lost_by_hand: frozenset[str] = frozenset()


class _OwnSetter(_StructureSetter):
    def __init__(self, problem: Problem, assignment: Assignment) -> None:
        super().__init__(problem, assignment)
        self._own = own_problem(problem, assignment)
        self.unknowns, self.is_fixed = self._own.size, self._own.variety == 1

    def pose(self, draws: Draws, rejections: Counter[Reason]) -> Posed:
        question, task = self._drawn(draws)
        asked, zeros = self._asked(question)
        vetting = self._vetting(question, asked)
        if _minds_zeros(rejections) and not zeros.union(vetting.near_zero()) <= self._habits.near_zero:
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
            asked, zeros = self._asked(question)
            vetting = self._vetting(question, asked)
            small = frozenset(zeros.union(vetting.near_zero()))
            nil = frozenset(what for _, what in vetting.idle(AT_ALL))
            idle = frozenset(what for _, what in vetting.idle()) if self.is_fixed else nil
            trials.append(_Habits(small, idle, nil, frozenset(vetting.lost_by_hand() if self.is_fixed else ())))
            if self.is_fixed or len(trials) == _TRIALS:
                break
        return _Habits(*(frozenset.intersection(*found) for found in zip(*trials, strict=True)))


def _minds_zeros(rejections: Counter[Reason]) -> bool:
    return rejections.total() - rejections[Reason.SLOW] < _STRICT_DRAWS


def _names(asked: Asked) -> list[str]:
    return [name for names in asked.values() for name in names]


def setter_for(assignment: Assignment, number: int) -> Setter:
    """The setter of a problem, counted from 1. It is made once, and knows nothing of the seed."""
    alone = assignment.model_copy(update={"problems": (assignment.problems[number - 1],)})
    return _setter(alone.model_dump_json(include={"units", "convention", "tolerance", "problems"}, exclude_none=True))


@lru_cache(maxsize=256)
def _setter(keys: str) -> Setter:
    assignment = Assignment.model_validate_json(keys)
    (problem,) = assignment.problems
    if problem.file:
        return _OwnSetter(problem, assignment)
    return _ShortSetter(problem, assignment) if problem.family == "short" else _FamilySetter(problem, assignment)
