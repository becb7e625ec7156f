"""Grading a class: one student at a time, into files that replace the earlier ones together."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import BinaryIO, NamedTuple, TypeAlias

from ..generator.parallel import mapped
from ..generator.record import Student
from ..generator.sets import ProblemSet
from ..generator.storage import Batch
from ..generator.tables.writing import csv_bytes, csv_lines
from ..solvers.errors import InputError
from .copying import ClassKeys, Suspect, personal_key, suspect
from .gradebook import Grade, Gradebook, ProblemGrade, changes_since
from .overrides import Overrides, read_overrides
from .reading.entries import Attention
from .reading.submissions import Inbox, read_submissions
from .rules import Rules, read_rules
from .sheet import MARKS_HEADER, MarkedSheet, mark_sheet
from .workbook import workbook_bytes

Place: TypeAlias = str | PathLike[str]
GRADES, MARKS, ATTENTION = "grades.csv", "marks.csv", "attention.csv"
WORKBOOK, REPORT, FEEDBACK = "gradebook.xlsx", "report.html", "feedback"
_FEEDBACK_ENDING = "-feedback.pdf"


class _Outcome(NamedTuple):
    """What comes back from marking one student, perhaps in another process."""

    grade: Grade
    rows: bytes
    verdicts: Counter[tuple[int, str]]
    keys: dict[int, dict[str, float]]
    suspects: list[Suspect]
    attention: list[Attention]
    feedback: bytes | None


@dataclass(frozen=True)
class Presentation:
    """How results are shown, which is not the grader's business. `feedback` must be picklable."""

    feedback: Callable[[MarkedSheet], bytes] | None = None
    report: Callable[[Gradebook], bytes] | None = None
    progress: Callable[[Iterable[_Outcome], int], Iterable[_Outcome]] = lambda outcomes, _: outcomes


def grade(
    problem_set: ProblemSet | Place,
    submissions: Place | Iterable[Place],
    out: Place | None = None,
    rules: Place | None = None,
    overrides: Place | None = None,
    jobs: int | None = 1,
) -> Gradebook:
    """Mark the answer sheets in files, folders or zips. With `out`, write the tables and the workbook there.

    `rules` and `overrides` are the files that the command takes.
    """
    opened = problem_set if isinstance(problem_set, ProblemSet) else ProblemSet.open(problem_set)
    paths = [submissions] if isinstance(submissions, (str, PathLike)) else submissions
    return grade_class(opened, [Path(path) for path in paths], out, rules, overrides, jobs, Presentation())


def grade_class(
    problem_set: ProblemSet,
    submissions: list[Path],
    out: Place | None,
    rules: Place | None,
    overrides: Place | None,
    jobs: int | None,
    presentation: Presentation,
) -> Gradebook:
    used, own_marks = read_rules(rules, problem_set), read_overrides(overrides, problem_set)
    skip = [problem_set.path, problem_set.path / "private", *(Path(path) for path in (rules, overrides) if path)]
    if out is not None:
        if Path(out).is_file():
            raise InputError(f"{out}: this is a file. Give a folder for the results.")
        skip += [Path(out, name) for name in (GRADES, MARKS, ATTENTION, WORKBOOK, REPORT, FEEDBACK)]
    inbox = read_submissions(problem_set, submissions, skip)
    marker = _Marker(problem_set, inbox, used, own_marks, presentation.feedback)
    outcomes = presentation.progress(mapped(marker, problem_set.active, jobs), len(problem_set.active))
    if out is None:
        return _gathered(marker, outcomes)
    with Batch(out) as batch:
        with batch.open(MARKS) as marks:
            gradebook = _gathered(marker, _written(outcomes, problem_set, batch, marks))
        gradebook = replace(gradebook, changes=changes_since(batch.folder / GRADES, gradebook.grades))
        _write_summaries(batch, gradebook, presentation)
    return gradebook


@dataclass(frozen=True)
class _Marker:
    problem_set: ProblemSet
    inbox: Inbox
    rules: Rules
    overrides: Overrides
    feedback: Callable[[MarkedSheet], bytes] | None

    def __call__(self, student: Student) -> _Outcome:
        variants, told = self.problem_set.variants(student.student_id), len(self.inbox.attention)
        submission = self.inbox.submission(student.student_id, variants)
        file = submission.file if submission else ""
        sheet = mark_sheet(student, variants, submission, self.rules, self.overrides)
        verdicts = Counter(
            (part.variant.problem, str(mark.verdict))
            for part in (sheet.parts if submission else ())
            for quantity, mark in part.marked.marks.items()
            if quantity in part.variant.answers
        )
        suspects = [case for part in sheet.parts if (case := suspect(part.variant, part.entries, part.marked, file))]
        doubts = self.inbox.attention[told:]  # sent back, since this may be another process's copy of the inbox
        if doubts and not sheet.has_unsettled_answers:
            doubts = [row for row in doubts if row.issue != "unreadable-answer"]
        if sheet.lateness.doubt:
            doubts.append(Attention(file, student.student_id, "late", sheet.lateness.doubt))
        keys = {variant.problem: personal_key(variant) for variant in variants}
        feedback = self.feedback(sheet) if self.feedback else None
        return _Outcome(_grade(sheet), csv_lines(sheet.rows()), verdicts, keys, suspects, doubts, feedback)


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


def _written(
    outcomes: Iterable[_Outcome], problem_set: ProblemSet, batch: Batch, marks: BinaryIO
) -> Iterator[_Outcome]:
    marks.write(csv_bytes([MARKS_HEADER]))
    for outcome in outcomes:
        marks.write(outcome.rows)
        if outcome.feedback is not None:
            batch.write(Path(FEEDBACK, problem_set.stem(outcome.grade.student_id) + _FEEDBACK_ENDING), outcome.feedback)
        yield outcome


def _gathered(marker: _Marker, outcomes: Iterable[_Outcome]) -> Gradebook:
    grades, suspects, doubts = [], [], [*marker.inbox.attention, *marker.overrides.doubts]
    verdicts: Counter[tuple[int, str]] = Counter()
    keys = ClassKeys(marker.problem_set)
    for outcome in outcomes:
        grades.append(outcome.grade)
        suspects += outcome.suspects
        doubts += outcome.attention
        verdicts.update(outcome.verdicts)
        keys.add(outcome.grade.student_id, outcome.keys)
    attention = (*doubts, *keys.copies(suspects))
    flagged = {row.student_id for row in attention if not row.is_note}
    final = tuple(replace(grade, status="attention") if grade.student_id in flagged else grade for grade in grades)
    return Gradebook(marker.problem_set.assignment, marker.rules, final, attention, verdicts)


def _write_summaries(batch: Batch, gradebook: Gradebook, presentation: Presentation) -> None:
    files = {
        GRADES: csv_bytes(gradebook.table()),
        ATTENTION: csv_bytes([Attention._fields, *gradebook.attention]),
        WORKBOOK: workbook_bytes(gradebook),
        **({REPORT: presentation.report(gradebook)} if presentation.report else {}),
    }
    for name, content in files.items():
        with batch.open(name) as file:
            file.write(content)
    # Pages that this run has not made would show marks that no longer stand.
    for stale in (Path(REPORT), *(path.relative_to(batch.folder) for path in feedback_files(batch.folder))):
        batch.remove(stale)


def feedback_files(out: Path) -> list[Path]:
    return list((out / FEEDBACK).glob(f"*{_FEEDBACK_ENDING}"))
