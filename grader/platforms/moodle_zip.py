"""The zip from which Moodle gives each student their own files, as feedback on an assignment."""

import re
from collections.abc import Callable, Iterable, Mapping
from os import PathLike
from pathlib import Path
from typing import BinaryIO, NamedTuple
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from ...generator.record import Student
from ...generator.roster import MOODLE, read_class_list
from ...generator.sets import ProblemSet
from ...solvers.errors import InputError, located
from ..reading.roll import Roll
from .class_lists import students_in


class Packed(NamedTuple):
    served: list[str]
    unnumbered: list[str]  # those without a participant's number
    without_files: list[str]


def participant_numbers(problem_set: ProblemSet, worksheet: str | PathLike[str] | None) -> dict[str, str]:
    """By student id. The numbers belong to one assignment, so a worksheet given now wins over the set's roster."""
    if worksheet is None:
        known = {student.student_id: student for student in problem_set.active}
    else:
        with located(worksheet):
            rows = students_in(read_class_list(worksheet), Roll(problem_set.active))
            known = {student_id: student for _, student, student_id in rows if student and student_id}
    numbers = {
        student_id: alias.removeprefix(MOODLE)
        for student_id, student in known.items()
        for alias in student.aliases
        if re.fullmatch(f"{MOODLE}[0-9]+", alias)
    }
    if not numbers:
        raise InputError(
            f"{worksheet or problem_set.path}: it gives no Moodle participant numbers for the set's students. "
            "Download the assignment's grading worksheet, and give it with --worksheet."
        )
    return numbers


def write_zip(
    file: BinaryIO,
    students: Iterable[Student],
    numbers: Mapping[str, str],
    files_of: Callable[[str], list[Path]],
) -> Packed:
    """A student gets all of their files, or none."""
    packed = Packed([], [], [])
    with ZipFile(file, "w") as archive:
        for student in students:
            paths = files_of(student.student_id)
            if student.student_id not in numbers:
                packed.unnumbered.append(student.student_id)
            elif not all(path.is_file() for path in paths):
                packed.without_files.append(student.student_id)
            else:
                # Moodle splits each name at its underscores, and ignores the part before the first.
                name = re.sub(r"[\W_]+", " ", student.name).strip()[:60] or "Participant"
                for path in paths:
                    member = ZipInfo(f"{name}_{numbers[student.student_id]}_assignsubmission_file_{path.name}")
                    member.external_attr = 0o644 << 16
                    archive.writestr(member, path.read_bytes(), ZIP_DEFLATED)
                packed.served.append(student.student_id)
    return packed
