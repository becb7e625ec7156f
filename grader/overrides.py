"""The `--overrides` file: the instructor's own marks and notes, which win on every rerun."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from os import PathLike

from ..generator.record import Variant
from ..generator.sets import ProblemSet
from ..generator.tables.headings import folded
from ..generator.tables.reading import read_records
from ..solvers.errors import InputError, located, suggestion
from ..solvers.notation import number_text
from .marking import Mark, MarkedProblem
from .reading.entries import Attention
from .reading.roll import Roll
from .reading.spellings import Spellings, problem_number
from .remarks import joined
from .rules import student_named

WHOLE_PROBLEM = "adjustment"  # the row of marks.csv that brings a problem to the instructor's total
_JUDGED_BY_EYE = re.compile(
    "diagram|sketch|drawing|graph|plot|bmd|sfd|shape|working|presentation|extra|bonus", re.IGNORECASE
)
_MARKS = re.compile(r"\+?(?:[0-9]{1,9}(?:[.,][0-9]*)?|[.,][0-9]+)")
_PRINTED = 0.005  # feedback shows marks to two places, so full marks may be typed that much too high


@dataclass(frozen=True)
class Override:
    quantity: str  # an asked quantity, an added item, or empty for the whole problem
    marks: float | None  # None leaves the marks alone, for a note
    note: str


@dataclass(frozen=True)
class Overrides:
    rows: Mapping[tuple[str, int], Sequence[Override]] = field(default_factory=dict)  # by student and problem
    added: Mapping[int, Mapping[str, float]] = field(default_factory=dict)  # each problem's items, out of so many
    doubts: tuple[Attention, ...] = ()

    def gives_marks(self, student_id: str, problem: int) -> bool:
        return any(row.marks is not None for row in self.rows.get((student_id, problem), ()))

    def applied(self, variant: Variant, marked: MarkedProblem) -> MarkedProblem:
        rows = self.rows.get((variant.student_id, variant.problem), ())
        added = self.added.get(variant.problem, {})
        if not rows and not added:
            return marked
        marks = dict(marked.marks)
        marks |= {name: Mark(name, "", "blank", 0.0, most) for name, most in added.items() if most}
        for row in sorted(rows, key=lambda row: not row.quantity):  # the whole problem last, as it sets the total
            if row.quantity in variant.answers:
                marks[row.quantity] = _overridden(marks[row.quantity], row)
            elif row.quantity:
                marks[row.quantity] = _by_eye(row.quantity, row.marks or 0.0, added[row.quantity], row.note)
            else:
                difference = 0.0 if row.marks is None else row.marks - sum(mark.marks for mark in marks.values())
                marks[WHOLE_PROBLEM] = _by_eye(WHOLE_PROBLEM, difference, 0.0, row.note)
        return replace(marked, marks=marks)


def _overridden(mark: Mark, row: Override) -> Mark:
    if row.marks is None:
        return replace(mark, feedback=joined(mark.feedback, row.note), hint=joined(mark.hint, row.note))
    feedback = row.note or "Marked by the instructor."
    return replace(mark, marks=row.marks, feedback=feedback, hint=row.note, by_instructor=True)


def _by_eye(name: str, marks: float, most: float, note: str) -> Mark:
    return Mark(name, "", "correct" if marks > 0 else "wrong", marks, most, "", note, note, by_instructor=True)


def read_overrides(path: str | PathLike[str] | None, problem_set: ProblemSet) -> Overrides:
    """A row that matches nothing is an error: a slip of the pen must not leave a student's mark as it was."""
    if path is None:
        return Overrides()
    reader = _Reader(problem_set, str(path))
    records = read_records(path, ("student_id", "problem", "quantity", "marks"), ("note", "max_marks"))
    for stage in (reader.declare, reader.add):
        for number, record in records:
            with located(f"{path}: row {number}"):
                stage(record)
    added = {problem: dict(items.values()) for problem, items in reader.added.items()}
    return Overrides(reader.rows, added, tuple(reader.doubts))


class _Reader:
    def __init__(self, problem_set: ProblemSet, file: str) -> None:
        self._set, self._file = problem_set, file
        self.doubts: list[Attention] = []
        self._roll = Roll(problem_set.students)
        self.rows: dict[tuple[str, int], list[Override]] = {}
        self.added: dict[int, dict[str, tuple[str, float]]] = {}  # by problem and folded name

    def declare(self, record: Mapping[str, str]) -> None:
        """`max_marks` on any row adds its item to the problem for the whole class."""
        name, most = record["quantity"], _number(record, "max_marks")
        if not name or most is None:
            return
        variant = self._variant(record)
        if not Spellings(variant).quantity(name):
            _, earlier = self.added.setdefault(variant.problem, {}).setdefault(folded(name), (name, most))
            if earlier != most:
                raise InputError(f"an earlier row has '{name}' out of {number_text(earlier)}. Use one max_marks.")

    def add(self, record: Mapping[str, str]) -> None:
        variant, marks = self._variant(record), _number(record, "marks")
        name, most = self._item(variant, record["quantity"])
        if marks is None and not record["note"]:
            raise InputError("there are no marks and no note. Give one, or delete the row.")
        if record["marks"].isdigit() and record["note"].isdigit():  # a decimal comma that was not quoted
            raise InputError(f"is that {record['marks']}.{record['note']} marks? Write it with a point.")
        if marks is not None and most is not None:
            marks = self._against_full_marks(variant, name, marks, most)
        rows = self.rows.setdefault((variant.student_id, variant.problem), [])
        if any(row.quantity == name for row in rows):
            raise InputError("an earlier row has the same student, problem and quantity. Keep one of the two.")
        rows.append(Override(name, marks, record["note"]))

    def _against_full_marks(self, variant: Variant, name: str, marks: float, most: float) -> float:
        """More than full marks are given, as the instructor's word is final, but may be a slip of the pen."""
        if marks <= most + _PRINTED:
            return min(marks, most)
        detail = (
            f"Problem {variant.problem}: {name or 'the problem'} is worth {number_text(most, 4)}, and your "
            f"{number_text(marks)} marks were given. Extra marks belong in a row named 'bonus'."
        )
        self.doubts.append(Attention(self._file, variant.student_id, "above-full-marks", detail))
        return marks

    def _variant(self, record: Mapping[str, str]) -> Variant:
        student_id = student_named(self._roll, record["student_id"])
        if self._set.enrolment(student_id).student.withdrawn:
            raise InputError(f"student {student_id} has withdrawn, and gets no marks. Delete the row.")
        variants, number = self._set.variants(student_id), problem_number(record["problem"]) or 0
        if not 1 <= number <= len(variants):
            raise InputError(f"there is no problem '{record['problem']}'. Give a number from 1 to {len(variants)}.")
        return variants[number - 1]

    def _item(self, variant: Variant, typed: str) -> tuple[str, float | None]:
        """The item's name as we spell it, and the most that it can earn."""
        added = self.added.setdefault(variant.problem, {})
        if not typed:
            return "", variant.marks + sum(most for _, most in added.values())
        if name := Spellings(variant).quantity(typed):
            return name, variant.answers[name].marks
        if folded(typed) not in added and not _JUDGED_BY_EYE.search(typed):
            raise InputError(
                f"problem {variant.problem} of student {variant.student_id} does not ask for '{typed}'. "
                f"{suggestion(typed, variant.answers)} To add an item of your own, give it a max_marks."
            )
        name, most = added.setdefault(folded(typed), (typed, 0.0))
        return name, most or None


def _number(record: Mapping[str, str], column: str) -> float | None:
    if not (text := record[column]):
        return None
    if not _MARKS.fullmatch(text):
        raise InputError(f"{column} should be a number, 0 or more, not '{text[:40]}'.")
    return float(text.replace(",", "."))
