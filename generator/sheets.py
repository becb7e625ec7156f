"""The answer sheets that students fill in, and the codes that say whose they are."""

import hashlib
from collections.abc import Collection, Iterator, Sequence
from itertools import count

from .assignment import Assignment
from .record import Variant
from .sets import ProblemSet
from .storage import write_bytes
from .tables.writing import csv_bytes

COLUMNS = ("sheet", "student_id", "problem", "quantity", "description", "unit", "value")

_LETTERS = "BCDFGHJKLMNPQRSTVWXZ"  # without digits or vowels, a code is never a number, a date or a word
_CODE_LENGTH = 6
_STRETCH = 20_000  # testing a guess at the seed against the code costs about as much as drawing a problem


def set_code(assignment: Assignment) -> str:
    """It differs between assignments too, so that a sheet from another set is known even if the seed was reused."""
    salt = assignment.model_dump_json(exclude_defaults=True)
    return _letters(hashlib.pbkdf2_hmac("sha256", str(assignment.seed).encode(), salt.encode(), _STRETCH))


def new_sheet_code(code: str, student_id: str, taken: Collection[str]) -> str:
    """The first of this student's codes, in the set with `code`, that is on no paper yet."""
    digests = (hashlib.sha256(f"{code}\n{index}\n{student_id}".encode()).digest() for index in count())
    return next(sheet for digest in digests if (sheet := f"{code}-{_letters(digest)}") not in taken)


def _letters(digest: bytes) -> str:
    number, base = int.from_bytes(digest), len(_LETTERS)
    return "".join(_LETTERS[number // base**place % base] for place in range(_CODE_LENGTH))


def sheet_rows(problem_set: ProblemSet, student_id: str, variants: Sequence[Variant]) -> Iterator[Sequence[str | int]]:
    """The header, then a row for each answer with its value left empty."""
    yield COLUMNS
    code = problem_set.sheet_code(student_id)
    for variant in variants:
        for answer in variant.answers.values():
            yield code, student_id, variant.problem, answer.quantity, answer.description, answer.unit, ""


def write_sheets(problem_set: ProblemSet, student_ids: Sequence[str] | None = None, again: bool = False) -> int:
    """Write the sheets that are missing, or all of them `again`, and return how many."""
    written = 0
    for student_id in [s.student_id for s in problem_set.active] if student_ids is None else student_ids:
        path = problem_set.path / problem_set.files(student_id).answers
        if again or not path.is_file() or not path.stat().st_size:
            rows = sheet_rows(problem_set, student_id, problem_set.variants(student_id))
            write_bytes(path, csv_bytes(rows), sync=False)
            written += 1
    return written
