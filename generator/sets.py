"""Reading a stored set. Variants stay on disk until they are asked for, so a class of any size fits in memory."""

from collections.abc import Iterator
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import BinaryIO

from ..solvers.errors import InputError, located, suggestion
from .assignment import Assignment
from .record import Student, Variant
from .set_format import EARLIER, MANIFEST, VARIANTS, Enrolment, Manifest, StudentFiles, as_damage, read_variant, whose
from .storage import finish_batch

_LONGEST_LINE = 10**7


class ProblemSet:
    """What a class was given: the assignment, the students, and each student's problems with their keys."""

    def __init__(self, path: Path, manifest: Manifest, offsets: dict[str, list[int]]) -> None:
        self.path = path
        self.manifest = manifest
        self.code = manifest.code
        self._offsets = offsets
        self._roster = {entry.student_id: entry for entry in manifest.roster}

    @staticmethod
    def open(path: str | PathLike[str]) -> "ProblemSet":
        """Raises `InputError` if `path` holds no set, a damaged one, or one of a newer format."""
        path = Path(path)
        finish_batch(path)
        if not (path / MANIFEST).is_file():
            if (path / VARIANTS).exists():
                raise InputError(f"{path}: the set is damaged: {MANIFEST} is missing. Restore it from a copy.")
            raise InputError(f"{path}: there is no set here. Give the folder that `generate --out` wrote.")
        with located(path / MANIFEST):
            manifest = Manifest.from_bytes((path / MANIFEST).read_bytes())
        with located(path / VARIANTS), as_damage():
            return ProblemSet(path, manifest, _index(path / VARIANTS, manifest))

    @cached_property
    def assignment(self) -> Assignment:
        """With its seed, and the path of the set's own copy of the logo."""
        stored = self.manifest.assignment
        logo = self.path / "private" / Path(stored.logo).name
        return stored.model_copy(update={"logo": str(logo)}) if stored.logo else stored

    @cached_property
    def students(self) -> list[Student]:
        """In roster order, with those who have withdrawn."""
        return [entry.student for entry in self.manifest.roster]

    @cached_property
    def active(self) -> list[Student]:
        return [student for student in self.students if not student.withdrawn]

    def enrolment(self, student_id: str) -> Enrolment:
        if student_id not in self._roster:
            raise InputError(f"{self.path}: there is no student '{student_id}'. {suggestion(student_id, self._roster)}")
        return self._roster[student_id]

    def active_enrolment(self, student_id: str) -> Enrolment:
        if (entry := self.enrolment(student_id)).withdrawn:
            raise InputError(f"{self.path}: {student_id} has withdrawn. Bring them back with `withdraw --undo`.")
        return entry

    def stem(self, student_id: str) -> str:
        """The id as it stands in file names."""
        return self.enrolment(student_id).stem

    def files(self, student_id: str) -> StudentFiles:
        """Relative to the set's folder."""
        return StudentFiles.of(self.stem(student_id))

    def sheet_code(self, student_id: str) -> str:
        return self.enrolment(student_id).sheets[-1]

    def earlier_codes(self, student_id: str) -> tuple[str, ...]:
        """The codes of this student's papers that a resit has replaced."""
        return self.enrolment(student_id).sheets[:-1]

    def lines(self, student_id: str) -> list[bytes]:
        """The student's lines of variants.jsonl, as they are stored."""
        with (self.path / VARIANTS).open("rb") as file:
            return [_line_at(file, offset) for offset in self._offsets[self.enrolment(student_id).student_id]]

    def earlier_lines(self) -> list[bytes]:
        """The lines of the papers that resits have replaced."""
        path = self.path / EARLIER
        return [line + b"\n" for line in path.read_bytes().splitlines() if line.strip()] if path.exists() else []

    def all_variants(self) -> Iterator[Variant]:
        """Everything that was ever handed out."""
        for student in self.students:
            yield from self.variants(student.student_id)
        with located(self.path / EARLIER), as_damage():
            yield from [read_variant(line) for line in self.earlier_lines()]

    def variants(self, student_id: str) -> list[Variant]:
        lines = self.lines(student_id)
        with located(self.path / VARIANTS), as_damage(f"student {student_id}: "):
            variants = [read_variant(line) for line in lines]
        if any(variant.student_id != student_id for variant in variants):
            raise InputError(f"{self.path}: the set was changed while it was being read. Try again.")
        return variants

    def each_student(self) -> Iterator[tuple[Student, list[Variant]]]:
        """Those who have not withdrawn, in roster order."""
        for student in self.active:
            yield student, self.variants(student.student_id)

    def __repr__(self) -> str:
        return f"ProblemSet({str(self.path)!r}, {len(self.active)} students)"


def _line_at(file: BinaryIO, offset: int) -> bytes:
    file.seek(offset)
    return file.readline().rstrip() + b"\n"


def _index(path: Path, manifest: Manifest) -> dict[str, list[int]]:
    """Where each student's lines start. Everyone must have each problem exactly once."""
    if not path.is_file():
        raise InputError("the file is missing")
    count = len(manifest.assignment.problems)
    offsets = {entry.student_id: [-1] * count for entry in manifest.roster}
    with path.open("rb") as file:
        offset = 0
        for number, line in enumerate(iter(lambda: file.readline(_LONGEST_LINE), b""), 1):
            if not line.isspace():
                with located(f"line {number}"):
                    student_id, problem = whose(line)
                    if student_id not in offsets or not 1 <= problem <= count:
                        raise InputError(f"set.json has no problem {problem} for a student '{student_id[:60]}'")
                    if offsets[student_id][problem - 1] >= 0:
                        raise InputError(f"problem {problem} of student {student_id} is there twice")
                offsets[student_id][problem - 1] = offset
            offset += len(line)
    for student_id, starts in offsets.items():
        if -1 in starts:
            raise InputError(f"problem {starts.index(-1) + 1} of student {student_id} is missing")
    return offsets
