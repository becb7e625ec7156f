"""A class's results, small enough to keep for every student."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Literal, NamedTuple, TypeAlias

from ..generator.assignment import Assignment
from ..generator.tables.reading import clean, read_records
from ..solvers.errors import InputError
from .marked_sheet import tidy
from .reading.entries import Attention
from .rules import Rules

Status: TypeAlias = Literal["graded", "missing", "attention"]
SCORE_PLACES = 4


class ProblemGrade(NamedTuple):
    score: float
    max_score: float
    mistakes: tuple[str, ...]  # their ids


@dataclass(frozen=True, slots=True)
class Grade:
    """One student's row of grades.csv."""

    student_id: str
    name: str
    score: float  # after any penalty
    max_score: float
    status: Status
    problems: tuple[ProblemGrade, ...]  # in order, before any penalty
    handed_in: bool
    late: str = ""  # such as `2 days late`
    penalty: float = 0.0

    @property
    def percent(self) -> float:
        return 100 * self.score / self.max_score if self.max_score else 0.0


class Change(NamedTuple):
    """A score that differs from the one in the output folder before this run."""

    student_id: str
    name: str
    before: float
    after: float


@dataclass(frozen=True)
class Gradebook:
    """What `grade` returns: `gradebook["007"]` is one student's `Grade`, and iterating gives all, in roster order.

    `attention` holds the rows of attention.csv, and `changes` the scores that a rerun has changed. The other
    attributes serve the report, and may change.
    """

    assignment: Assignment
    rules: Rules
    grades: tuple[Grade, ...]
    attention: tuple[Attention, ...]
    verdicts: Mapping[tuple[int, str], int]  # how many answers to each problem got each verdict
    changes: tuple[Change, ...] | None = None  # None unless the output folder held earlier grades

    def __iter__(self) -> Iterator[Grade]:
        return iter(self.grades)

    def __len__(self) -> int:
        return len(self.grades)

    def __getitem__(self, student_id: str) -> Grade:
        return self._by_id[student_id]

    def __repr__(self) -> str:
        return f"Gradebook({len(self.grades)} students, {len(self.attention)} rows for attention)"

    @cached_property
    def _by_id(self) -> dict[str, Grade]:
        return {grade.student_id: grade for grade in self.grades}

    def table(self) -> Iterator[tuple[object, ...]]:
        """The header and rows of grades.csv. Lateness has columns only if someone was late."""
        any_late = any(grade.late for grade in self.grades)
        problems = (f"problem_{number}" for number in range(1, len(self.assignment.problems) + 1))
        lateness = ("late", "late_penalty") if any_late else ()
        yield ("student_id", "name", "score", "max_score", "percent", "status", *problems, *lateness)
        for grade in self.grades:
            totals = (tidy(grade.score, SCORE_PLACES), tidy(grade.max_score, SCORE_PLACES), tidy(grade.percent, 2))
            scores = (tidy(problem.score, SCORE_PLACES) for problem in grade.problems)
            late = (grade.late, tidy(grade.penalty, SCORE_PLACES)) if any_late else ()
            yield (grade.student_id, grade.name, *totals, grade.status, *scores, *late)


def changes_since(path: Path, grades: tuple[Grade, ...]) -> tuple[Change, ...] | None:
    """Against an earlier grades.csv; None if there is none that can be read."""
    try:
        earlier = {row["student_id"]: row["score"] for _, row in read_records(path, ("student_id", "score"))}
        before = {student_id: float(score.replace(",", ".") or 0) for student_id, score in earlier.items()}
    except (InputError, ValueError):
        return None
    pairs = ((grade, before.get(clean(grade.student_id), 0.0)) for grade in grades)
    return tuple(
        Change(grade.student_id, grade.name, old, grade.score)
        for grade, old in pairs
        if abs(grade.score - old) > 10**-SCORE_PLACES
    )
