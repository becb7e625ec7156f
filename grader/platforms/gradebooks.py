"""A platform's grade upload, made by filling in the file that the instructor downloaded from it."""

import csv
import io
import re
from dataclasses import dataclass, field
from os import PathLike
from typing import NamedTuple

from ...generator.roster import Platform, platform_of, read_class_list
from ...generator.sets import ProblemSet
from ...generator.tables.grid import Row
from ...generator.tables.headings import folded
from ...generator.tables.limits import LONGEST_CELL
from ...generator.tables.reading import Table, clean, read_records, text_at
from ...generator.tables.writing import BOM, safe_cell
from ...solvers.errors import InputError, listed, located, suggestion
from ..reading.cells import read_cell
from ..reading.commas import decimal_mark
from ..reading.entries import Box
from ..reading.roll import Roll
from .class_lists import students_in

_MOODLE_GRADE = ("grade", "bewertung", "note", "calificacion", "nota", "cijfer", "valutazione")
_MOODLE_MAXIMUM = ("maximumgrade", "bestwertung", "notemaximale", "calificacionmaxima", "notamaxima")
# The heading of a grade column, with the assignment's title as its first group.
_GRADE_HEADINGS = {"canvas": re.compile(r"(.*) \([0-9]+\)"), "blackboard": re.compile(r"(.*?) ?(?:\[.*\] ?)?\|[0-9]+")}
_BLACKBOARD_MAXIMUM = re.compile(r"\[[^\]0-9]*([0-9][0-9.,]*)[^\]]*\] ?\|[0-9]+$")
_TOTALS = ("total", "weightedtotal", "overallgrade")  # Blackboard works these out itself
_EXCUSED = ("ex", "exempt")


class Grade(NamedTuple):
    score: float
    max_score: float
    status: str


@dataclass
class GradeUpload:
    platform: Platform
    column: str
    content: bytes = b""
    filled: int = 0
    warnings: list[str] = field(default_factory=list)


def filled_gradebook(
    problem_set: ProblemSet,
    grades_path: str | PathLike[str],
    download: str | PathLike[str],
    column: str = "",
    zero_missing: bool = False,
) -> GradeUpload:
    """Only the rows of students with a mark are kept, since a blank cell can erase a grade on the platform."""
    grades = read_grades(grades_path, problem_set)
    with located(download):
        table = read_class_list(download)
        platform = platform_of(table)
        if platform == "plain" or (platform == "moodle" and len(table.header) < 6):
            raise InputError("is not Moodle's grading worksheet, nor a Canvas or Blackboard gradebook. Download one.")
        index = _grade_column(table, platform, column, problem_set.assignment.title)
        upload = GradeUpload(platform, clean(table.header[index]))
        rows = _fill(table, index, Roll(problem_set.active), grades, zero_missing, upload)
    kept = _kept_columns(table, platform, index, rows)
    text = io.StringIO()
    writer = csv.writer(text, quoting=csv.QUOTE_ALL if platform == "blackboard" else csv.QUOTE_MINIMAL)
    writer.writerows([_guarded(row[each]) for each in kept] for row in [table.header, *rows])
    upload.content = BOM + text.getvalue().encode(errors="replace")
    return upload


def read_grades(path: str | PathLike[str], problem_set: ProblemSet) -> dict[str, Grade]:
    """The instructor may have changed a score in a spreadsheet, and saved the file in another form."""
    records = read_records(path, ("student_id", "score", "max_score"), ("status",))
    roll = Roll(problem_set.students)
    grades: dict[str, Grade] = {}
    mark = decimal_mark(record[name] for _, record in records for name in ("score", "max_score"))
    for number, record in records:
        with located(f"{path}: row {number}"):
            ids = roll.find(record["student_id"])
            if len(ids) != 1 or ids <= grades.keys():
                fault = "is there twice" if len(ids) == 1 else "is not one student of this set"
                raise InputError(f"'{record['student_id']:.60}' {fault}. Give the grades that were made from the set.")
            score, most = (read_cell(record[name] or "0", Box(name, ""), "", mark).value for name in Grade._fields[:2])
            if not isinstance(score, float) or not isinstance(most, float) or min(score, most) < 0:
                raise InputError("score and max_score must be numbers, and not negative. Correct them.")
            grades[min(ids)] = Grade(score, most, record["status"].casefold())
    return grades


def _fill(
    table: Table, index: int, roll: Roll, grades: dict[str, Grade], zero_missing: bool, upload: GradeUpload
) -> list[Row]:
    rows: list[Row] = []
    notes: dict[str, list[str]] = {}
    unplaced = {each for each, grade in grades.items() if grade.status != "missing"}
    found = _BLACKBOARD_MAXIMUM.search(table.header[index])
    maximum = _number(found[1]) if found else None
    for row, student, student_id in students_in(table, roll):
        if student is None:
            if maximum is None and (maximum := _number(row[index])) is not None:  # Canvas's row of points
                rows.append([f"    {row[0].strip()}", *row[1:]])
            continue
        unplaced.discard(student_id)
        grade = grades.get(student_id)
        if note := _why_left_out(grade, row[index], zero_missing):
            notes.setdefault(note, []).append(student_id or student.name or student.student_id)
        if grade is None or note:
            continue
        most = _moodle_maximum(table, row) or maximum or grade.max_score
        score = grade.score * most / grade.max_score if grade.max_score else 0
        if abs(most - grade.max_score) > 1e-9:
            notes.setdefault(f"Scores out of {grade.max_score:g} were scaled to the platform's {most:g}", [])
        if grade.status == "attention":
            notes.setdefault("Filled in, but see attention.csv", []).append(student_id)
        if score > most + 1e-9 and upload.platform == "moodle":
            score = most
            notes.setdefault("Cut to the maximum, as Moodle takes no more", []).append(student_id)
        row[index] = f"{score:.2f}"
        rows.append(row)
        upload.filled += 1
    if not upload.filled:
        raise InputError("none of its students has a grade in this set. Download it from the right course.")
    if unplaced:
        notes["Graded, but not in the downloaded file"] = sorted(unplaced)
    upload.warnings = [f"{note}: {listed(ids)}." if ids else f"{note}." for note, ids in notes.items()]
    return rows


def _why_left_out(grade: Grade | None, present: str, zero_missing: bool) -> str:
    if grade is None:
        return "Left out, as not in the grades"
    if folded(present) in _EXCUSED:
        return "Left out, as excused on the platform"
    if grade.status == "missing" and not grade.score and not zero_missing:
        return "Left out, as they handed in nothing (--zero-missing gives them 0)"
    if grade.status == "attention" and not grade.score:
        return "Left out, as they have no marks yet and need attention (see attention.csv)"
    return ""


def _number(cell: str) -> float | None:
    """On the platforms, the last point or comma is the decimal mark."""
    found = re.fullmatch(r"([0-9][0-9., ]{0,12}?)(?:[.,]([0-9]{1,2}|[0-9]{4,9}))?", clean(cell))
    return found and float(f"{re.sub('[., ]', '', found[1])}.{found[2] or 0}")


def _moodle_maximum(table: Table, row: Row) -> float | None:
    return next(
        (_number(text_at(row, table.columns[name][0])) for name in _MOODLE_MAXIMUM if name in table.columns), None
    )


def _grade_columns(table: Table, platform: Platform) -> dict[int, str]:
    """Each column that can take grades, with its title."""
    headings = dict(enumerate(map(clean, table.header)))
    if platform == "moodle":
        return {index: heading for index, heading in headings.items() if folded(heading) in _MOODLE_GRADE}
    pattern = _GRADE_HEADINGS[platform]
    return {index: found[1] for index, heading in headings.items() if (found := pattern.fullmatch(heading))}


def _grade_column(table: Table, platform: Platform, wanted: str, title: str) -> int:
    headings = list(map(clean, table.header))
    titles = {index: each for index, each in _grade_columns(table, platform).items() if folded(each) not in _TOTALS}
    if platform == "moodle" and "scale" in table.columns:
        raise InputError(
            "the assignment is graded on a scale of words. Set its grade type to Point, and download again."
        )
    if platform == "moodle" and wanted and wanted in headings:  # in a language that we do not know
        return headings.index(wanted)
    fitting = [index for index in titles if folded(wanted or title) in (folded(titles[index]), folded(headings[index]))]
    if not wanted and len(titles) == 1:
        fitting = list(titles)
    if len(fitting) == 1:
        return fitting[0]
    if not titles:
        raise InputError("has no column for grades. Make the assignment first and download again, or give --column.")
    choices = [headings[index] for index in fitting or titles]
    if wanted and not fitting:
        raise InputError(f"has no column '{wanted}'. {suggestion(wanted, choices)}")
    raise InputError(f"has several assignments. Name one with --column: {listed(choices, 'or', most=16)}.")


def _kept_columns(table: Table, platform: Platform, index: int, rows: list[Row]) -> list[int]:
    """Other assignments are left out, so that a stale download cannot undo later grading. So are Moodle's comments,
    if any would not go back just as it came."""
    if platform != "moodle":
        return [*range(min([index, *_grade_columns(table, platform)])), index]
    return [each for each in range(len(table.header)) if each <= index or all(_is_intact(row[each]) for row in rows)]


def _is_intact(cell: str) -> bool:
    return len(cell) <= LONGEST_CELL and _guarded(cell) == cell


def _guarded(cell: str) -> str:
    """A lone dash is the platforms' own sign for no date."""
    return cell if cell == "-" else safe_cell(cell)
