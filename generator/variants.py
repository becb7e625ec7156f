"""One student's version of one problem: drawn, vetted, and drawn again until it passes."""

from collections import Counter
from collections.abc import Mapping

from ..solvers.errors import InputError, located
from .asking import Question
from .assignment import Assignment
from .draws import Draws
from .record import Answer, Variant
from .rejection import Reason, RejectedError
from .setters import setter_for

MOST_DRAWS = 300
_REASONS_GIVEN = 3


def draw_variant(
    assignment: Assignment, number: int, seed: str, student_id: str, attempt: int = 0, tally: Counter[str] | None = None
) -> Variant:
    """Problems count from 1. A higher `attempt` is a redraw or a resit. `tally` counts rejections by reason."""
    problem, draws = assignment.problems[number - 1], Draws(seed, student_id, number, attempt)
    rejections: Counter[Reason] = Counter()
    details: dict[Reason, str] = {}
    with located(f"problems[{number}]" + (f": {problem.file}" if problem.file else "")):
        setter = setter_for(assignment, number)
        for _ in range(1 if setter.is_fixed else MOST_DRAWS):
            try:
                posed = setter.pose(draws, rejections)
            except RejectedError as rejection:
                rejections[rejection.reason] += 1
                details[rejection.reason] = rejection.detail
                if tally is not None:
                    tally[rejection.reason.text] += 1
            else:
                return Variant(student_id, number, problem.family or "file", problem.method, problem.level, *posed)
        raise InputError(_gave_up(rejections, details))


def _gave_up(rejections: Counter[Reason], details: Mapping[Reason, str]) -> str:
    if rejections.total() == 1:
        (reason,) = rejections
        return " ".join(filter(None, [f"it cannot be set, because {reason.text}.", details[reason], reason.cure]))
    lines = [f"none of {MOST_DRAWS} draws made a fair problem."]
    for reason, count in rejections.most_common(_REASONS_GIVEN):
        lines.append(" ".join(filter(None, [f"  In {count}, {reason.text}.", details[reason], reason.cure])))
    return "\n".join(lines)


def solved_again(variant: Variant) -> dict[str, Answer]:
    """The keys of a stored beam, frame or truss as they are found today, for those quantities that it has."""
    question = Question(variant.model, variant.method)
    return {name: question.answer(name, old.marks) for name, old in variant.answers.items() if question.has(name)}
