"""Marking one student of a class, perhaps in another process."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from ..generator.record import Student
from ..generator.sets import ProblemSet
from ..generator.tables.writing import csv_lines
from .copying import Suspect, personal_key, suspect
from .gradebook import Grade, ProblemGrade
from .marked_sheet import MarkedSheet, mark_sheet
from .overrides import Overrides
from .reading.entries import Attention, Submission
from .reading.submissions import Inbox
from .rules import Rules


class Outcome(NamedTuple):
    """Only what the class's results need, since it is sent between processes."""

    grade: Grade
    rows: bytes  # of marks.csv
    verdicts: Counter[tuple[int, str]]  # by problem and verdict
    keys: dict[int, dict[str, float]]  # by problem, for a classmate's wrong answers to be set beside
    suspects: list[Suspect]
    attention: list[Attention]
    feedback: bytes | None


@dataclass(frozen=True)
class Marker:
    problem_set: ProblemSet
    inbox: Inbox
    rules: Rules
    overrides: Overrides
    feedback: Callable[[MarkedSheet], bytes] | None

    def __call__(self, student: Student) -> Outcome:
        variants = self.problem_set.variants(student.student_id)
        submission = self.inbox.submission(student.student_id, variants)
        sheet = mark_sheet(student, variants, submission, self.rules, self.overrides)
        return Outcome(
            grade=_grade(sheet),
            rows=csv_lines(sheet.rows()),
            verdicts=_verdicts(sheet) if submission else Counter(),
            keys={variant.problem: personal_key(variant) for variant in variants},
            suspects=_suspects(sheet, submission) if submission else [],
            attention=_attention(sheet, submission) if submission else [],
            feedback=self.feedback(sheet) if self.feedback else None,
        )


def _grade(sheet: MarkedSheet) -> Grade:
    problems = tuple(ProblemGrade(part.score, part.max_score, part.marked.mistakes) for part in sheet.parts)
    return Grade(
        sheet.student.student_id,
        sheet.student.name,
        round(sheet.score, 9),
        round(sheet.max_score, 9),
        "graded" if sheet.handed_in else "missing",
        problems,
        sheet.handed_in,
        sheet.lateness.words,
        sheet.penalty,
    )


def _verdicts(sheet: MarkedSheet) -> Counter[tuple[int, str]]:
    """Of the asked quantities, without the instructor's own items."""
    return Counter(
        (part.variant.problem, part.marked.marks[quantity].verdict)
        for part in sheet.parts
        for quantity in part.variant.answers
    )


def _suspects(sheet: MarkedSheet, submission: Submission) -> list[Suspect]:
    cases = (suspect(part.variant, part.entries, part.marked, submission.file) for part in sheet.parts)
    return [case for case in cases if case]


def _attention(sheet: MarkedSheet, submission: Submission) -> list[Attention]:
    """An unreadable answer needs no more attention once the instructor has given marks for it."""
    rows = [row for row in submission.attention if row.issue != "unreadable-answer" or sheet.has_unsettled_answers]
    if sheet.lateness.doubt:
        rows.append(Attention(submission.file, submission.student_id, "late", sheet.lateness.doubt))
    return rows
