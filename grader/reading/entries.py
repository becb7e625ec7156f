"""What reading hands to marking."""

from dataclasses import dataclass, field
from datetime import datetime
from typing import Literal, NamedTuple

from ...solvers.expressions import Expression

_NOTES = (
    "id-adjusted",
    "latest-attempt",
    "duplicate-file",
    "files-joined",
    "other-file",
    "not-asked",
    "unknown-uploader",
)


class Box(NamedTuple):
    """All that a reader may know of what is asked: never the right value."""

    quantity: str
    unit: str
    kind: str = ""  # as in `Quantity`
    convention: str = "clockwise"
    symbolic: bool = False
    choices: tuple[str, ...] = ()
    positive: tuple[str, ...] = ()  # directions that count as positive, where the name alone does not say


@dataclass(frozen=True, slots=True)
class Entry:
    """One cell, as it was read."""

    typed: str
    state: Literal["blank", "unreadable", "read"]
    value: float | Expression | str | None = None  # a number in the box's unit, an expression, or a choice
    note: str = ""  # in sentences: why it cannot be read, or how it was read where that is not plain


class Remark(NamedTuple):
    """A row of attention.csv, before it is known which file and student it is about."""

    issue: str
    detail: str


class Attention(NamedTuple):
    """A row of attention.csv."""

    file: str
    student_id: str
    issue: str  # a short id, such as `unknown-student`
    detail: str

    @property
    def is_note(self) -> bool:
        """The row only records how something was read, and puts no mark in doubt."""
        return self.issue in _NOTES


@dataclass
class Submission:
    """The one attempt of a student that counts."""

    student_id: str
    file: str
    entries: dict[tuple[int, str], Entry] = field(default_factory=dict)  # by problem and quantity; absent is blank
    submitted: datetime | None = None  # where the platform gives it
    late: bool = False  # the platform says so
    attention: list[Attention] = field(default_factory=list)  # about its cells
