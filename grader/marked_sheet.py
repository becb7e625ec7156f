"""One student's whole sheet: every problem marked, then the instructor's rules and overrides applied."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from ..generator.record import Student, Variant
from ..generator.rounding import whole_if_so
from .marking import MarkedProblem, mark_problem
from .overrides import Overrides
from .reading.entries import Entry, Submission
from .rules import Lateness, Rules

MARKS_HEADER = (
    *("student_id", "problem", "quantity", "given", "expected", "unit"),
    *("verdict", "marks", "max_marks", "mistake", "feedback"),
)
_PLACES = 6  # enough that the rows of marks.csv add up to the score


class Part(NamedTuple):
    variant: Variant
    entries: Mapping[str, Entry]
    marked: MarkedProblem
    void: bool

    @property
    def score(self) -> float:
        return 0.0 if self.void else self.marked.score

    @property
    def max_score(self) -> float:
        return 0.0 if self.void else sum(mark.max_marks for mark in self.marked.marks.values())


@dataclass(frozen=True)
class MarkedSheet:
    student: Student
    parts: tuple[Part, ...]
    handed_in: bool  # in a file, or to an instructor who gave marks for it
    lateness: Lateness

    @property
    def penalty(self) -> float:
        return sum(part.score for part in self.parts) * self.lateness.share

    @property
    def score(self) -> float:
        return sum(part.score for part in self.parts) - self.penalty

    @property
    def max_score(self) -> float:
        return sum(part.max_score for part in self.parts)

    @property
    def has_unsettled_answers(self) -> bool:
        """Unreadable ones that still count, and to which the instructor has given no marks."""
        return any(
            mark.verdict == "unreadable" and not mark.by_instructor
            for part in self.parts
            if not part.void
            for mark in part.marked.marks.values()
        )

    def rows(self) -> Iterator[tuple[object, ...]]:
        """For marks.csv."""
        if not self.handed_in:
            return
        for variant, _, marked, void in self.parts:
            for quantity, mark in marked.marks.items():
                answer = variant.answers.get(quantity)
                key = (_expected(answer.value), answer.unit) if answer else ("", "")
                marks = (0, 0) if void else (tidy(mark.marks, _PLACES), tidy(mark.max_marks, _PLACES))
                feedback = f"This problem is void. {mark.feedback}".strip() if void else mark.feedback
                place = (variant.student_id, variant.problem, quantity)
                yield (*place, mark.given, *key, mark.verdict, *marks, mark.mistake, feedback)


def tidy(number: float, places: int) -> float:
    """Rounded, and whole where it can be, so that a table shows 10 and not 10.0."""
    return whole_if_so(round(float(number), places))


def _expected(value: float | str) -> float | str:
    if not isinstance(value, float):
        return value
    return int(value) if value.is_integer() else float(f"{value:.10g}")


def mark_sheet(
    student: Student, variants: list[Variant], submission: Submission | None, rules: Rules, overrides: Overrides
) -> MarkedSheet:
    entries: dict[int, dict[str, Entry]] = {variant.problem: {} for variant in variants}
    if submission:
        for (problem, quantity), entry in submission.entries.items():
            entries[problem][quantity] = entry
    parts = []
    for variant in variants:
        own = entries[variant.problem]
        marked = overrides.applied(variant, mark_problem(variant, own, rules.tolerance, rules.marking))
        parts.append(Part(variant, own, marked, void=variant.problem in rules.void))
    handed_in = bool(submission) or any(overrides.gives_marks(student.student_id, problem) for problem in entries)
    return MarkedSheet(student, tuple(parts), handed_in, rules.late.judge(submission) if submission else Lateness())
