"""Class lists: plain ones, and those that Moodle, Canvas and Blackboard give."""

import re
from os import PathLike
from typing import Literal

from ..solvers.encodings import warn_of_guess
from ..solvers.errors import InputError, located
from .record import Student
from .tables.grid import Row
from .tables.headings import columns_of, folded
from .tables.limits import MOST_STUDENTS
from .tables.reading import Table, check_width, read_table, text_at

Platform = Literal["moodle", "canvas", "blackboard", "plain"]

LONGEST_ID = 100
LONGEST_NAME = 200
# A platform's own number for a student is kept as an alias with this in front, so that it cannot pass for an id.
MOODLE, CANVAS = "moodle:", "canvas:"

_PARTICIPANT = re.compile(r"(?:participant|teilnehmer|deelnemer|partecipante)\D*(\d+)", re.IGNORECASE)
_ROUNDED_ID = re.compile(r"\d[.,]\d+E\+\d+", re.IGNORECASE)
_CANVAS_TESTER = ("teststudent", "studenttest")
_BLACKBOARDS_TESTER = "_previewuser"
_IDENTIFYING = {"student_id", "participant", "username", "email"}
_NAMING = {"name", "first_name", "last_name"}


def read_roster(path: str | PathLike[str]) -> list[Student]:
    with located(path):
        table = read_class_list(path)
        students: dict[str, Student] = {}
        first_rows: dict[str, int] = {}
        for number, row in table.rows:
            check_width(table, number, row)
            if student := student_in(table, row):
                with located(f"row {number}"):
                    if len(row) > len(table.header) and student.email and "@" not in student.email:
                        raise InputError(f"'{student.email:.60}' is no email. Put quotes round a name with a comma.")
                    _check(student, first_rows)
                students[student.student_id], first_rows[student.student_id] = student, number
        if not students:
            raise InputError("lists no students. Add a row for each below the header.")
    warn_of_guess(path, table.code_page, (student.name for student in students.values()))
    return list(students.values())


def read_class_list(path: str | PathLike[str]) -> Table:
    return read_table(path, "the columns student_id and name", _has_ids_and_names, _has_ids)


def _has_ids(row: Row) -> bool:
    return not _IDENTIFYING.isdisjoint(columns_of(row))


def _has_ids_and_names(row: Row) -> bool:
    return _has_ids(row) and not _NAMING.isdisjoint(columns_of(row))


def platform_of(table: Table) -> Platform:
    headings = set(map(folded, table.header))
    if "id" in headings and headings & {"sisloginid", "section"} and headings & {"student", "lastname"}:
        return "canvas"
    if "participant" in table.columns or headings & {"idnumber", "idnummer", "vollstandigername"}:
        return "moodle"
    return "blackboard" if {"username", "last_name"} <= table.columns.keys() else "plain"


def student_in(table: Table, row: Row) -> Student | None:
    """The student on this row; None if the row is not about one. The id is empty if the row gives none."""
    platform = platform_of(table)
    name, email, username = _name(table, row), table.text(row, "email"), table.text(row, "username")
    ids, prefix, own_number = _numbers(table, row, platform)
    # Canvas's row of points has no number.
    is_canvas_extra = platform == "canvas" and (not own_number or folded(name) in _CANVAS_TESTER)
    if is_canvas_extra or row == table.header or _is_remark(table, row) or username.endswith(_BLACKBOARDS_TESTER):
        return None
    known = [each for each in (*ids, username, email, own_number) if each]
    if not (known or name):
        return None
    # A platform leaves its id column empty where the institution gave none, so the next best stands in.
    student_id = ids[0] if platform == "plain" and ids else next(iter(known), "")
    aliases = [each for each in (*ids, username, own_number and prefix + own_number) if each not in ("", student_id)]
    return Student(student_id, name, email, tuple(dict.fromkeys(aliases)))


def _numbers(table: Table, row: Row, platform: Platform) -> tuple[list[str], str, str]:
    """The institution's ids on this row; then the prefix for the platform's own number, and that number."""
    ids = [text_at(row, index) for index in table.columns.get("student_id", ())]
    if platform == "canvas":
        own_number = text_at(row, list(map(folded, table.header)).index("id"))
        return [each for each in ids if each != own_number], CANVAS, own_number
    if platform == "moodle":
        identifier = table.text(row, "participant")
        own_number = participant_in(identifier or text_at(row, 0)).removeprefix(MOODLE)
        return [each for each in (*ids, identifier) if not participant_in(each)], MOODLE, own_number
    return ids, "", ""


def participant_in(identifier: str) -> str:
    """The alias for Moodle's `Participant 4711`; empty for anything else."""
    found = _PARTICIPANT.fullmatch(identifier)
    return MOODLE + found[1] if found else ""


def institution_ids(student: Student) -> list[str]:
    """The student's ids that mean something outside one platform."""
    numbers = [alias for alias in student.aliases if alias.startswith((MOODLE, CANVAS))]
    own = {*numbers, *(number.partition(":")[2] for number in numbers)}
    return [each for each in (student.student_id, *student.aliases, student.email) if each and each not in own]


def _is_remark(table: Table, row: Row) -> bool:
    """A comment, or a count of the students below the list."""
    first = text_at(row, 0)
    if not any(map(str.strip, row[1:])) and len(table.header) > 1 and first.startswith("# "):
        return True
    return folded(first).rstrip("0123456789") in ("total", "totalstudents") and not table.text(row, "email")


def _name(table: Table, row: Row) -> str:
    whole, first = table.text(row, "name"), table.text(row, "first_name")
    if first and first not in whole:
        return f"{first} {table.text(row, 'last_name') or whole}".strip()
    if platform_of(table) == "canvas" and whole.count(",") == 1:
        return " ".join(reversed(re.split(", ?", whole))).strip()
    return whole or table.text(row, "last_name")


def _check(student: Student, first_rows: dict[str, int]) -> None:
    student_id = student.student_id
    if not student_id:
        raise InputError(f"{student.name or student.email!s:.60} has no student_id. Fill it in, or delete the row.")
    if len(student_id) > LONGEST_ID or max(len(student.name), len(student.email)) > LONGEST_NAME:
        raise InputError(f"an id may have {LONGEST_ID} characters, and a name or email {LONGEST_NAME}. Shorten it.")
    if _ROUNDED_ID.fullmatch(student_id):
        raise InputError(f"a spreadsheet has rounded the id to {student_id}. Format the column as text and retype it.")
    if student_id in first_rows:
        raise InputError(
            f"the id '{student_id}' is a duplicate of row {first_rows[student_id]}. Give each student one row and "
            "their own id."
        )
    if len(first_rows) >= MOST_STUDENTS:
        raise InputError(f"a roster may have {MOST_STUDENTS:,} students. Split the class.")
