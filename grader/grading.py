"""Grading a class: one student at a time, into files that replace the earlier ones together."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import BinaryIO, TypeAlias

from ..generator.parallel import mapped
from ..generator.sets import ProblemSet
from ..generator.storage import Batch
from ..generator.tables.writing import csv_bytes
from ..solvers.errors import InputError
from .copying import ClassKeys
from .gradebook import Gradebook, changes_since
from .marked_sheet import MARKS_HEADER, MarkedSheet
from .marker import Marker, Outcome
from .overrides import read_overrides
from .reading.entries import Attention
from .reading.submissions import read_submissions
from .results import ATTENTION, GRADES, MARKS, REPORT, RESULTS, WORKBOOK, feedback_file, feedback_files
from .rules import read_rules
from .workbook import workbook_bytes

StrPath: TypeAlias = str | PathLike[str]


@dataclass(frozen=True)
class Presentation:
    """How results are shown, which is not the grader's business. `feedback` must be picklable."""

    feedback: Callable[[MarkedSheet], bytes] | None = None
    report: Callable[[Gradebook], bytes] | None = None
    progress: Callable[[Iterable[Outcome], int], Iterable[Outcome]] = lambda outcomes, _: outcomes


def grade(
    problem_set: ProblemSet | StrPath,
    submissions: StrPath | Iterable[StrPath],
    out: StrPath | None = None,
    *,
    rules: StrPath | None = None,
    overrides: StrPath | None = None,
    jobs: int | None = 1,
) -> Gradebook:
    """Mark the answer sheets in files, folders or zips. With `out`, write the three tables and the workbook there.

    `rules` and `overrides` are the files that the command takes. `jobs` is as for `generate`. A bad submission is a
    row of the result's `attention`; any other bad input raises `InputError`, and nothing is written.
    """
    opened = problem_set if isinstance(problem_set, ProblemSet) else ProblemSet.open(problem_set)
    paths = [submissions] if isinstance(submissions, (str, PathLike)) else submissions
    return grade_class(opened, [Path(path) for path in paths], out, rules, overrides, jobs, Presentation())


def grade_class(
    problem_set: ProblemSet,
    submissions: list[Path],
    out: StrPath | None,
    rules: StrPath | None,
    overrides: StrPath | None,
    jobs: int | None,
    presentation: Presentation,
) -> Gradebook:
    """`grade`, with the pages and the progress bar that the command adds."""
    used_rules, own_marks = read_rules(rules, problem_set), read_overrides(overrides, problem_set)
    if out is not None and Path(out).is_file():
        raise InputError(f"{out}: this is a file. Give a folder for the results.")
    # The folder of submissions may hold the instructor's own files too.
    own_files = [problem_set.path, problem_set.path / "private", *filter(None, (rules, overrides))]
    earlier_results = [] if out is None else [Path(out, name) for name in RESULTS]
    inbox = read_submissions(problem_set, submissions, skip=[*own_files, *earlier_results])
    marker = Marker(problem_set, inbox, used_rules, own_marks, presentation.feedback)
    outcomes = presentation.progress(mapped(marker, problem_set.active, jobs), len(problem_set.active))
    if out is None:
        return _gathered(marker, outcomes)
    with Batch(out) as batch:
        with batch.open(MARKS) as marks:
            gradebook = _gathered(marker, _written(outcomes, problem_set, batch, marks))
        gradebook = replace(gradebook, changes=changes_since(batch.folder / GRADES, gradebook.grades))
        _write_summaries(batch, gradebook, presentation)
    return gradebook


def _written(outcomes: Iterable[Outcome], problem_set: ProblemSet, batch: Batch, marks: BinaryIO) -> Iterator[Outcome]:
    marks.write(csv_bytes([MARKS_HEADER]))
    for outcome in outcomes:
        marks.write(outcome.rows)
        if outcome.feedback is not None:
            batch.write(feedback_file(problem_set.stem(outcome.grade.student_id)), outcome.feedback)
        yield outcome


def _gathered(marker: Marker, outcomes: Iterable[Outcome]) -> Gradebook:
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
    }
    if presentation.report:
        files[REPORT] = presentation.report(gradebook)
    for name, content in files.items():
        with batch.open(name) as file:
            file.write(content)
    # Pages that this run has not made would show marks that no longer stand.
    for stale in (Path(REPORT), *(path.relative_to(batch.folder) for path in feedback_files(batch.folder))):
        batch.remove(stale)
