"""Who is in a set: a roster, a count or lettered versions, merged with those who are there already."""

from collections.abc import Sequence
from dataclasses import dataclass
from string import ascii_uppercase

from ..solvers.errors import InputError
from .filenames import file_stems
from .record import Student
from .set_format import Enrolment
from .sheets import new_sheet_code
from .tables.limits import MOST_STUDENTS


def numbered(count: int) -> list[Student]:
    """S001, S002 and so on. An id is the same whatever the count, so the set can grow."""
    _check_size(count)
    return [Student(f"S{number:03}") for number in range(1, count + 1)]


def lettered(count: int) -> list[Student]:
    if not 1 <= count <= len(ascii_uppercase):
        raise InputError(f"an exam has from 1 to {len(ascii_uppercase)} lettered versions, not {count}.")
    return [Student(letter, version=True) for letter in ascii_uppercase[:count]]


@dataclass(frozen=True)
class Enrolled:
    roster: tuple[Enrolment, ...]  # those who were there, in their old order, and then the newcomers
    newcomers: list[str]
    renamed: list[str]
    absent: list[str]  # in the set, but no longer on the roster


def enrol(code: str, earlier: Sequence[Enrolment], students: Sequence[Student]) -> Enrolled:
    given = _by_id(students)
    known = {entry.student_id for entry in earlier}
    newcomers = [student_id for student_id in given if student_id not in known]
    _check_size(len(known) + len(newcomers))
    if len({entry.version for entry in earlier} | {student.version for student in students}) > 1:
        raise InputError("a set holds either students or lettered versions, not both. Give another folder to --out.")
    _refuse_altered_ids(newcomers, [entry.student_id for entry in earlier if entry.student_id not in given])
    roster = [_updated(entry, given[entry.student_id]) if entry.student_id in given else entry for entry in earlier]
    renamed = [new.student_id for new, old in zip(roster, earlier, strict=True) if new.name != old.name]
    stems = file_stems([*(entry.student_id for entry in earlier), *newcomers])
    taken = {sheet for entry in earlier for sheet in entry.sheets}
    for student_id in newcomers:
        taken.add(sheet := new_sheet_code(code, student_id, taken))
        roster.append(Enrolment(**vars(given[student_id]), stem=stems[student_id], sheets=(sheet,)))
    absent = [entry.student_id for entry in earlier if entry.student_id not in given and not entry.withdrawn]
    return Enrolled(tuple(roster), newcomers, renamed, absent)


def _check_size(count: int) -> None:
    if not 1 <= count <= MOST_STUDENTS:
        cure = " Split a larger class." * (count > 1)
        raise InputError(f"a set holds from 1 to {MOST_STUDENTS:,} students, not {count:,}.{cure}")


def _by_id(students: Sequence[Student]) -> dict[str, Student]:
    _check_size(len(students))
    found: dict[str, Student] = {}
    for student in students:
        if not student.student_id.strip() or student.student_id in found:
            raise InputError(f"the id '{student.student_id}' is empty or is given twice. Give each student their own.")
        found[student.student_id] = student
    return found


def _refuse_altered_ids(newcomers: Sequence[str], absent: Sequence[str]) -> None:
    """A spreadsheet that saves 007 as 7 would otherwise give the whole class second papers."""
    by_spelling = {student_id.casefold().lstrip("0"): student_id for student_id in absent}
    for student_id in newcomers:
        if earlier := by_spelling.get(student_id.casefold().lstrip("0")):
            raise InputError(
                f"the roster has '{student_id}' where the set has '{earlier}'. Write the id as it is in the set; "
                "if these are two students, list both."
            )


def _updated(entry: Enrolment, student: Student) -> Enrolment:
    """A blank erases nothing, and a name that was corrected by hand outlasts the roster's old spelling."""
    changes: dict[str, object] = {"email": student.email or entry.email, "aliases": student.aliases or entry.aliases}
    if student.name not in ("", entry.name, entry.listed_as):
        changes |= {"name": student.name, "listed_as": None}
    return entry.model_copy(update=changes)
