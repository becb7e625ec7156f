"""The `--rules` file: what an instructor changes after the papers have gone out."""

from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from math import ceil
from os import PathLike
from typing import Annotated, Any, NamedTuple, TypeVar

from pydantic import BeforeValidator, Field

from ..generator.rules import Marking, Tolerance
from ..generator.sets import ProblemSet
from ..solvers.errors import InputError, located, suggestion
from ..solvers.files import Keys, checked, read_toml
from .reading.entries import Submission
from .reading.roll import Roll

K = TypeVar("K", bound=Keys)


def _deadline(given: Any) -> datetime:
    """A day alone means the end of that day. Times are as the platform prints them, so a zone is dropped."""
    try:
        if isinstance(given, str):
            given = datetime.fromisoformat(given) if ":" in given else date.fromisoformat(given)
    except ValueError:
        pass
    if isinstance(given, datetime):
        return given.replace(tzinfo=None)
    if isinstance(given, date):
        return datetime.combine(given, time(23, 59, 59))
    raise ValueError("write a day, or a day and a time, such as 2026-03-02 or 2026-03-02 17:00:00.")


Deadline = Annotated[datetime, BeforeValidator(_deadline)]


class Lateness(NamedTuple):
    words: str = ""  # empty for work that was on time, as far as is known
    share: float = 0.0  # of the student's score, taken off
    doubt: str = ""  # why a person must decide


class Late(Keys):
    due: Deadline | None = None
    per_day: float = Field(default=0.0, ge=0, le=1)
    most: float = Field(default=1.0, ge=0, le=1)
    extensions: dict[str, Deadline] = Field(default_factory=dict)

    def judge(self, submission: Submission) -> Lateness:
        """Every day begun counts. Work that the platform only flags as late counts as one day."""
        extension = self.extensions.get(submission.student_id)
        due = extension or self.due
        if due and submission.submitted:
            days = ceil((submission.submitted.replace(tzinfo=None) - due) / timedelta(days=1))
            return Lateness(f"{days} day{'s' * (days > 1)} late", self._share(days)) if days > 0 else Lateness()
        if not submission.late:
            return Lateness()
        if extension:
            doubt = "The platform flags it as late but gives no time, so the extension was taken to cover it."
            return Lateness("late, with an extension", doubt=doubt)
        return Lateness("late", self._share(1))

    def _share(self, days: int) -> float:
        return min(days * self.per_day, self.most)


class _RulesKeys(Keys):
    void: tuple[int, ...] = ()
    tolerance: Tolerance = Tolerance()
    marking: Marking = Marking()
    late: Late = Late()


@dataclass(frozen=True)
class Rules:
    tolerance: Tolerance
    marking: Marking
    void: frozenset[int]  # problems that count for nobody
    late: Late


def read_rules(path: str | PathLike[str] | None, problem_set: ProblemSet) -> Rules:
    """The assignment's own rules, with each key that the file gives in place of the assignment's."""
    data, assignment = {} if path is None else read_toml(path), problem_set.assignment
    with located(path):
        if any("void" in table for table in data.values() if isinstance(table, dict)):
            raise InputError("void = [...] must stand at the top of the file, above every [heading].")
        keys = checked(_RulesKeys, data)
        count = len(assignment.problems)
        for number in keys.void:
            if not 1 <= number <= count:
                raise InputError(f"void: there is no problem {number}. The problems are numbered 1 to {count}.")
        roll = Roll(problem_set.students)
        with located("late.extensions"):
            extensions = {student_named(roll, typed): due for typed, due in keys.late.extensions.items()}
    tolerance, marking = _amended(assignment.tolerance, keys.tolerance), _amended(assignment.marking, keys.marking)
    return Rules(tolerance, marking, frozenset(keys.void), keys.late.model_copy(update={"extensions": extensions}))


def student_named(roll: Roll, typed: str) -> str:
    """The id of the one student whom an instructor's file can mean."""
    fitting = list(roll.find(typed))
    if len(fitting) != 1:
        raise InputError(f"there is no student '{typed}'. {suggestion(typed, roll.students)}")
    return fitting[0]


def _amended(old: K, new: K) -> K:
    return old.model_copy(update=new.model_dump(exclude_unset=True))
