"""What was handed out. Grading reads this record and never redraws, so no upgrade can change a problem."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from ..solvers.model import Structure


@dataclass(frozen=True)
class Student:
    """An id is text, so that 007 keeps its zeros."""

    student_id: str
    name: str = ""
    email: str = ""
    aliases: tuple[str, ...] = ()  # other ids by which a learning platform knows them
    withdrawn: bool = False
    version: bool = False  # not a person but a lettered version of an exam, whose letter is the id


@dataclass(frozen=True)
class Answer:
    """One value that is asked, with its key."""

    quantity: str
    description: str
    kind: str  # as in `Quantity`
    unit: str
    value: float | str  # in `unit`; or an expression in symbols, or a word from `choices`
    scale: float  # the tolerance's floor is a share of this
    marks: float
    choices: tuple[str, ...] = ()


class Posed(NamedTuple):
    """A question as it is drawn: the last fields of a `Variant`."""

    task: str
    structure: Mapping[str, Any]
    answers: Mapping[str, Answer]
    briefed: bool = False
    short: Mapping[str, Any] = {}


@dataclass(frozen=True)
class Variant:
    """One student's version of one problem."""

    student_id: str
    problem: int
    family: str  # a built-in family, or `file`
    method: str
    level: str
    task: str  # the wording above the figure, as literal text
    structure: Mapping[str, Any]  # the keys of a structure file
    answers: Mapping[str, Answer]  # by quantity, in the order asked
    briefed: bool = False  # steps are asked, so the question shows the method's briefing
    short: Mapping[str, Any] = field(default_factory=dict)  # which short question this is

    @property
    def marks(self) -> float:
        return round(sum(answer.marks for answer in self.answers.values()), 9)

    @cached_property
    def model(self) -> Structure:
        return Structure.from_dict(self.structure)

    def __getstate__(self) -> dict[str, Any]:
        """The model, with all that it has cached, is not worth sending to another process."""
        return {name: value for name, value in vars(self).items() if name != "model"}
