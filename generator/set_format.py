"""The files of a stored set, format 1. Every later version must go on reading what is written here."""

import hashlib
import json
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import cache
from typing import Any, NamedTuple

from pydantic import Field, TypeAdapter, ValidationError
from pydantic_core import from_json

from ..solvers.errors import InputError
from ..solvers.files import Keys, checked
from .assignment import Assignment
from .record import Student, Variant
from .tables.limits import MOST_STUDENTS

FORMAT = 1

MANIFEST = "private/set.json"
VARIANTS = "private/variants.jsonl"
EARLIER = "private/earlier.jsonl"  # the papers that resits have replaced
KEY = "private/key.csv"
KEY_COLUMNS = ("student_id", "problem", "quantity", "unit", "value")

_SEALED = ("student_id", "problem", "method", "task", "structure", "short")


class StudentFiles(NamedTuple):
    questions: str
    answers: str
    solutions: str

    @staticmethod
    def of(stem: str) -> "StudentFiles":
        return StudentFiles(
            f"handouts/{stem}-questions.pdf", f"handouts/{stem}-answers.csv", f"solutions/{stem}-solutions.pdf"
        )


EXAM, MARKERS_KEY = "exam/papers.pdf", "exam/markers-key.pdf"


class Enrolment(Keys):
    """A student's place in a set."""

    student_id: str = Field(min_length=1)
    name: str = ""
    email: str = ""
    aliases: tuple[str, ...] = ()
    withdrawn: bool = False
    version: bool = False
    listed_as: str | None = None  # the roster's spelling of a name that was corrected by hand
    stem: str = Field(pattern=r"^[^/\\:\x00]+$")
    sheets: tuple[str, ...] = Field(min_length=1)  # the code of each paper that they were given; the last counts

    @property
    def student(self) -> Student:
        return Student(self.student_id, self.name, self.email, self.aliases, self.withdrawn, self.version)


class Manifest(Keys):
    """What set.json holds."""

    format: int = FORMAT
    code: str
    assignment: Assignment
    checked: dict[str, Any] = Field(default_factory=dict)
    roster: tuple[Enrolment, ...] = Field(max_length=MOST_STUDENTS)

    @staticmethod
    def from_bytes(content: bytes) -> "Manifest":
        with as_damage():
            data = _parsed(content)
            if type(data.get("format")) is not int or data["format"] < 1:
                raise InputError('it has no "format" number')
        if data["format"] > FORMAT:
            raise InputError(
                f"this set has format {data['format']}, from a newer Sidesway. This one reads format {FORMAT}: "
                "upgrade it."
            )
        with as_damage():
            manifest = checked(Manifest, data)
            if not manifest.assignment.seed:
                raise InputError("the seed is missing")
            if len({entry.student_id for entry in manifest.roster}) < len(manifest.roster):
                raise InputError("a student is listed twice")
        return manifest

    def to_bytes(self) -> bytes:
        data = self.model_dump(mode="json", exclude={"roster"}, exclude_none=True)
        data["roster"] = [
            {"student_id": entry.student_id, "name": entry.name} | entry.model_dump(mode="json", exclude_defaults=True)
            for entry in self.roster
        ]
        return json.dumps(data, ensure_ascii=False, indent=1).encode() + b"\n"


@contextmanager
def as_damage(place: str = "") -> Iterator[None]:
    try:
        yield
    except InputError as error:
        reason = f"{place}{str(error).rstrip('.')}"
        raise InputError(f"the set is damaged: {reason}. Restore this file from a copy.") from None


def variant_line(variant: Variant) -> bytes:
    data = {
        "student_id": variant.student_id,
        "problem": variant.problem,
        "family": variant.family,
        "method": variant.method,
        "level": variant.level,
        "task": variant.task,
        "structure": dict(variant.structure),
        "answers": {
            name: {key: value for key, value in vars(answer).items() if key != "quantity" and value != ()}
            for name, answer in variant.answers.items()
        },
        "briefed": variant.briefed,
        "short": dict(variant.short),
    }
    return _line(data | {"seal": _seal(data)})


def earlier_line(line: bytes, sheet: str) -> bytes:
    """A line of variants.jsonl as earlier.jsonl keeps it."""
    return _line(_parsed(line) | {"sheet": sheet})


def current_line(line: bytes) -> tuple[bytes, str]:
    """The reverse: the line as it was, and its sheet code."""
    data = _parsed(line)
    sheet = str(data.pop("sheet", ""))
    return _line(data), sheet


def read_variant(line: bytes) -> Variant:
    data = _parsed(line)
    if isinstance(answers := data.get("answers"), dict):
        for name, answer in answers.items():
            if isinstance(answer, dict):
                answer["quantity"] = name
    try:
        variant = _variants().validate_python(data)
    except ValidationError as failure:
        error = failure.errors()[0]
        raise InputError(f"{'.'.join(map(str, error['loc'][:3]))}: {error['msg'].lower()}") from None
    if not variant.answers:
        raise InputError("it has no answers")
    for name, answer in variant.answers.items():
        if isinstance(answer.value, str) and variant.family != "short":
            raise InputError(f"answers.{name}.value: it should be a number")
    return variant


def whose(line: bytes) -> tuple[str, int]:
    """The student and the problem of a line."""
    data = _parsed(line)
    student_id, problem = data.get("student_id"), data.get("problem")
    if not isinstance(student_id, str) or not isinstance(problem, int) or not data.keys() >= {"structure", "answers"}:
        raise InputError("student_id, problem, structure or answers is missing")
    return student_id, problem


def is_as_set(line: bytes) -> bool:
    """Whether the question is still the one that was handed out. Its key is not sealed: that can be solved for."""
    data = _parsed(line)
    return data.get("seal") == _seal(data)


def key_rows(variant: Variant) -> Iterator[tuple[str, int, str, str, float | str]]:
    for answer in variant.answers.values():
        yield variant.student_id, variant.problem, answer.quantity, answer.unit, answer.value


def _seal(data: Mapping[str, Any]) -> str:
    question = json.dumps([data.get(key) for key in _SEALED], sort_keys=True)
    return hashlib.sha256(question.encode()).hexdigest()[:12]


def _line(data: Mapping[str, Any]) -> bytes:
    return json.dumps(data, allow_nan=False).encode() + b"\n"  # ASCII, so that any script on any system can read it


def _parsed(content: bytes) -> dict[str, Any]:
    try:
        data = from_json(content.removeprefix(b"\xef\xbb\xbf"), allow_inf_nan=False)
    except ValueError as error:
        raise InputError(f"it is not valid JSON ({error})") from None
    if not isinstance(data, dict):
        raise InputError("it is not a JSON object")
    return data


@cache
def _variants() -> TypeAdapter[Variant]:
    return TypeAdapter(Variant)
