"""What every setter of questions does: it poses one draw, or rejects it."""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Collection

from ..solvers.errors import listed
from .asking import Asked, Question, names_in
from .assignment import Assignment
from .draws import Draws
from .problem import Problem
from .record import Posed
from .rejection import Reason, RejectedError, rejecting_errors
from .vetting import HAND_FIGURES, Vetting

_STRICT_DRAWS = 40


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


class StructureSetter(Setter):
    def _asked(self, question: Question) -> tuple[Asked, set[str]]:
        """What is asked, and the zeros that its groups leave out. A quantity that is asked by name stays."""
        asked = question.asked(self.problem.ask)
        zeros = set(filter(question.is_zero, names_in(asked))).difference(self.problem.ask or ())
        return {word: [name for name in names if name not in zeros] for word, names in asked.items()}, zeros

    def _vetting(self, question: Question, asked: Asked) -> Vetting:
        return Vetting(question, names_in(asked), self.assignment.tolerance)

    def _check_asked(self, question: Question, asked: Asked) -> None:
        if not any(asked.values()):
            raise RejectedError(Reason.NOTHING_ASKED)
        for word in self.problem.weights:
            if set(question.meant_by(word)).isdisjoint(names_in(asked)):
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
        names = names_in(asked)
        briefed = any(name not in question.results for name in names)
        return Posed(task, question.structure.to_dict(), question.answers(names, self.problem), briefed)


def minds_zeros(rejections: Counter[Reason]) -> bool:
    """In the end an answer near zero is let pass, as a wide tolerance can make one certain."""
    return rejections.total() - rejections[Reason.SLOW] < _STRICT_DRAWS
