"""Setting a question from a built-in family of structures."""

from collections import Counter

from ..solvers.model import Structure
from . import wording
from .asking import Question
from .assignment import Assignment
from .draws import Draws
from .families.drawing import Designer
from .families.levels import MOST_CYCLES
from .posing import StructureSetter, minds_zeros
from .problem import GROUPS, Problem
from .record import Posed
from .rejection import Reason, RejectedError, rejecting_errors
from .vetting import SWAY, kani_cycles

_SLOW_DRAWS = 25  # each further slow one allows a cycle more, as options can leave no frame that settles quickly


class FamilySetter(StructureSetter):
    def __init__(self, problem: Problem, assignment: Assignment) -> None:
        super().__init__(problem, assignment)
        self._designer = Designer(problem, assignment.units, assignment.convention)
        self.unknowns = self._designer.unknowns

    def pose(self, draws: Draws, rejections: Counter[Reason]) -> Posed:
        problem, layout = self.problem, self._designer.draw_layout(draws)
        with rejecting_errors():
            structure = Structure.from_dict(self._designer.draw_structure(layout, draws))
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
        if minds_zeros(rejections) and (vetting.near_zero() or (zeros and not layout.symmetric)):
            raise RejectedError(Reason.NEAR_ZERO)
        self._check_asked(question, asked)
        vetting.check_not_swamped()
        self._vet(vetting, [SWAY] if layout.symmetric else [])
        return self._posed(question, asked, wording.task(question.structure, problem.method, asked, layout.symmetric))

    def _most_cycles(self, rejections: Counter[Reason]) -> int:
        return MOST_CYCLES[self.problem.level] + max(0, rejections[Reason.SLOW] - _SLOW_DRAWS)
