"""A platform's grade upload, made by filling in the file that the instructor downloaded from it."""

import csv
import io
from collections.abc import Mapping
from os import PathLike
from typing import NamedTuple

from ...generator.roster import Platform, platform_of, read_class_list
from ...generator.sets import ProblemSet
from ...generator.tables.grid import Row
from ...generator.tables.headings import folded
from ...generator.tables.limits import LONGEST_CELL
from ...generator.tables.reading import Table, clean, read_records
from ...generator.tables.writing import BOM, safe_cell
from ...solvers.errors import InputError, listed, located
from ..reading.cells import read_cell
from ..reading.commas import decimal_mark
from ..reading.entries import Box
from ..reading.roll import Roll
from .class_lists import students_in
from .grade_columns import blackboard_maximum, grade_column, grade_columns, moodle_maximum, points

_WORKSHEET_COLUMNS = 6  # at the least; Moodle's list of participants has fewer
_NUMBERS = ("score", "max_score")
_EXCUSED = ("ex", "exempt")


class Score(NamedTuple):
    earned: float
    out_of: float
    status: str


class GradeUpload(NamedTuple):
    platform: Platform
    column: str  # its heading
    content: bytes
    filled: int  # how many students
    warnings: list[str]


def filled_gradebook(
    problem_set: ProblemSet,
    grades_path: str | PathLike[str],
    download: str | PathLike[str],
    column: str = "",
    zero_missing: bool = False,
) -> GradeUpload:
    """Only the rows of students with a mark are kept, since a blank cell can erase a grade on the platform."""
    scores = _read_scores(grades_path, problem_set)
    with located(download):
        table = read_class_list(download)
        platform = platform_of(table)
        if platform == "plain" or (platform == "moodle" and len(table.header) < _WORKSHEET_COLUMNS):
            raise InputError("is not Moodle's grading worksheet, nor a Canvas or Blackboard gradebook. Download one.")
        index = grade_column(table, platform, column, problem_set.assignment.title)
        filler = _Filler(table, index, scores, zero_missing)
        filler.fill(Roll(problem_set.active))
        if not filler.filled:
            raise InputError("none of its students has a grade in this set. Download it from the right course.")
    content = _upload_bytes(table, platform, index, filler.rows)
    return GradeUpload(platform, clean(table.header[index]), content, filler.filled, filler.warnings())


def _read_scores(path: str | PathLike[str], problem_set: ProblemSet) -> dict[str, Score]:
    """The instructor may have changed a score in a spreadsheet, and saved the file in another form."""
    records = read_records(path, ("student_id", *_NUMBERS), ("status",))
    roll = Roll(problem_set.students)
    scores: dict[str, Score] = {}
    mark = decimal_mark(record[name] for _, record in records for name in _NUMBERS)
    for number, record in records:
        with located(f"{path}: row {number}"):
            ids = roll.find(record["student_id"])
            if len(ids) != 1 or ids <= scores.keys():
                fault = "is there twice" if len(ids) == 1 else "is not one student of this set"
                raise InputError(f"'{record['student_id']:.60}' {fault}. Give the grades that were made from the set.")
            earned, out_of = (read_cell(record[name] or "0", Box(name, ""), mark=mark).value for name in _NUMBERS)
            if not isinstance(earned, float) or not isinstance(out_of, float) or min(earned, out_of) < 0:
                raise InputError("score and max_score must be numbers, and not negative. Correct them.")
            scores[min(ids)] = Score(earned, out_of, record["status"].casefold())
    return scores


class _Filler:
    """Puts the scores into one column, and gathers what the instructor should be told of them."""

    def __init__(self, table: Table, column: int, scores: Mapping[str, Score], zero_missing: bool) -> None:
        self._table, self._column, self._scores, self._zero_missing = table, column, scores, zero_missing
        self._maximum = blackboard_maximum(table.header[column])
        self._notes: dict[str, list[str]] = {}  # each with the students whom it concerns
        self.rows: list[Row] = []
        self.filled = 0

    def fill(self, roll: Roll) -> None:
        unplaced = {each for each, score in self._scores.items() if score.status != "missing"}
        for row, student, student_id in students_in(self._table, roll):
            unplaced.discard(student_id)
            if student is None:
                self._keep_points(row)
            elif (score := self._scores.get(student_id)) is None:
                self._note("Left out, as not in the grades", student_id or student.name or student.student_id)
            elif reason := _why_left_out(score, row[self._column], self._zero_missing):
                self._note(reason, student_id)
            else:
                row[self._column] = f"{self._scaled(student_id, score, row):.2f}"
                self.rows.append(row)
                self.filled += 1
        if unplaced:
            self._note("Graded, but not in the downloaded file", *sorted(unplaced))

    def warnings(self) -> list[str]:
        return [f"{note}: {listed(ids)}." if ids else f"{note}." for note, ids in self._notes.items()]

    def _keep_points(self, row: Row) -> None:
        """Canvas gives its maxima in a row of their own, whose first cell begins with four spaces."""
        if self._maximum is None and (maximum := points(row[self._column])) is not None:
            self._maximum = maximum
            self.rows.append([f"    {row[0].strip()}", *row[1:]])

    def _scaled(self, student_id: str, score: Score, row: Row) -> float:
        most = moodle_maximum(self._table, row) or self._maximum or score.out_of
        scaled = score.earned * most / score.out_of if score.out_of else 0
        if abs(most - score.out_of) > 1e-9:
            self._note(f"Scores out of {score.out_of:g} were scaled to the platform's {most:g}")
        if score.status == "attention":
            self._note("Filled in, but see attention.csv", student_id)
        if scaled > most + 1e-9 and platform_of(self._table) == "moodle":
            self._note("Cut to the maximum, as Moodle takes no more", student_id)
            return most
        return scaled

    def _note(self, words: str, *student_ids: str) -> None:
        self._notes.setdefault(words, []).extend(student_ids)


def _why_left_out(score: Score, present: str, zero_missing: bool) -> str:
    if folded(present) in _EXCUSED:
        return "Left out, as excused on the platform"
    if score.status == "missing" and not score.earned and not zero_missing:
        return "Left out, as they handed in nothing (--zero-missing gives them 0)"
    if score.status == "attention" and not score.earned:
        return "Left out, as they have no marks yet and need attention (see attention.csv)"
    return ""


def _upload_bytes(table: Table, platform: Platform, index: int, rows: list[Row]) -> bytes:
    kept = _kept_columns(table, platform, index, rows)
    text = io.StringIO()
    writer = csv.writer(text, quoting=csv.QUOTE_ALL if platform == "blackboard" else csv.QUOTE_MINIMAL)
    writer.writerows([_guarded(row[each]) for each in kept] for row in [table.header, *rows])
    return BOM + text.getvalue().encode(errors="replace")


def _kept_columns(table: Table, platform: Platform, index: int, rows: list[Row]) -> list[int]:
    """Other assignments are left out, so that a stale download cannot undo later grading. So are Moodle's comments,
    if any would not go back just as it came."""
    if platform != "moodle":
        return [*range(min([index, *grade_columns(table, platform)])), index]
    return [each for each in range(len(table.header)) if each <= index or all(_is_intact(row[each]) for row in rows)]


def _is_intact(cell: str) -> bool:
    return len(cell) <= LONGEST_CELL and _guarded(cell) == cell


def _guarded(cell: str) -> str:
    """A lone dash is the platforms' own sign for no date."""
    return cell if cell == "-" else safe_cell(cell)
