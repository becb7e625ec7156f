"""The demo's class: its files, and simulated answer sheets with the slips that students make."""

from collections.abc import Mapping, Sequence
from importlib.resources import files
from itertools import cycle
from pathlib import Path

from ..generator.record import Variant
from ..generator.rules import Tolerance
from ..generator.sets import ProblemSet
from ..generator.sheets import sheet_rows
from ..generator.storage import write_bytes
from ..generator.tables.writing import csv_bytes
from ..grader.follow_through import worked_from
from ..grader.predictions import can_be_reworked, predictions
from ..grader.work import is_measured
from ..solvers.errors import InputError

Values = Mapping[str, float | str]

_README = "README.txt"
_INPUTS = (_README, "assignment.toml", "roster.csv", "rules.toml", "overrides.csv")
_FOLDERS = ("set", "submissions", "results")

# What each student does, by problem. A mistake's id is made if the student's own problem allows it.
_HABITS: tuple[dict[int, str], ...] = (
    {},
    {1: "settlement-ignored", 2: "arithmetic", 4: "sign"},
    {3: "stopped-early"},
    {1: "settlement-ignored", 2: "carry-over-omitted", 3: "sway-ignored", 4: "arithmetic", 5: "blank"},
    {1: "copy", 2: "copy", 3: "copy", 4: "copy"},
    {1: "unit-scale"},
    {1: "settlement-reversed", 2: "fem-free-moment", 3: "kani-near-end-once", 4: "blank", 5: "blank"},
    {2: "unreadable"},
    {1: "opposite-convention", 2: "opposite-convention", 3: "opposite-convention"},
    {1: "bad-file"},
    {1: "arithmetic", 3: "sway-ignored"},
    {1: "missing"},
    {},
    {1: "settlement-ignored", 2: "stiffness-ratio-ignored", 3: "sway-ignored", 4: "load-omitted", 5: "sign"},
    {2: "load-omitted", 4: "sign"},
    {1: "settlement-ignored", 3: "arithmetic"},
)


def lay_out(folder: Path) -> None:
    """Write the files that are not there yet, in a folder that is the demo's own or holds nothing of the same name."""
    sample = files(__package__) / "sample"
    if folder.is_file():
        raise InputError(f"{folder}: this is a file. Give a folder for the demo.")
    title = (sample / _README).read_bytes().splitlines()[0]
    ours = (folder / _README).is_file() and (folder / _README).read_bytes().startswith(title)
    if not ours and (clash := next((name for name in (*_INPUTS, *_FOLDERS) if (folder / name).exists()), "")):
        raise InputError(f"{folder}: it already holds {clash}, which is not the demo's. Give a new or empty folder.")
    for name in _INPUTS:
        if not (folder / name).exists():
            write_bytes(folder / name, (sample / name).read_bytes())


def simulate_sheets(problem_set: ProblemSet, folder: Path) -> None:
    """A sheet that is there already stays as it is, since the user may have changed it."""
    neighbours: list[Variant] = []
    for (student, variants), habits in zip(problem_set.each_student(), cycle(_HABITS)):
        path = folder / Path(problem_set.files(student.student_id).answers).name
        if "missing" not in habits.values() and not path.exists():
            pairs = zip(variants, neighbours or variants, strict=True)
            values = {own.problem: _answers(own, other, habits.get(own.problem, "")) for own, other in pairs}
            header, *rows = sheet_rows(problem_set, student.student_id, variants)
            typed = [_filled(row, values) for row in rows]
            write_bytes(path, bytes(range(256)) if "bad-file" in habits.values() else csv_bytes([header, *typed]))
        neighbours = neighbours or variants


def _filled(row: Sequence[object], values: Mapping[int, Values]) -> tuple[object, ...]:
    """A row of the answer sheet, with its value to four figures."""
    _, _, problem, quantity, *_ = map(str, row)
    value = values[int(problem)].get(quantity, "")
    return (*row[:-1], value if isinstance(value, str) else f"{value:.4g}")


def _key(variant: Variant) -> dict[str, float | str]:
    return {quantity: answer.value for quantity, answer in variant.answers.items()}


def _answers(variant: Variant, neighbour: Variant, habit: str) -> Values:
    key = _key(variant)
    numbers = {quantity: float(answer.value) for quantity, answer in variant.answers.items() if is_measured(answer)}
    if habit in ("blank", "copy"):
        return _key(neighbour) if habit == "copy" else {}
    if not habit or not numbers:
        return key
    first, last = next(iter(numbers)), next(reversed(numbers))
    single: dict[str, Values] = {
        "sign": {last: -numbers[last]},
        "unit-scale": {first: 1000 * numbers[first]},
        "unreadable": {last: "see my working"},
    }
    if habit in single or not can_be_reworked(variant):
        return {**key, **single.get(habit, {})}
    if habit == "arithmetic":
        return {**key, **worked_from(variant, {first: 1.17 * numbers[first]})}
    for prediction in predictions(variant):
        if prediction.mistake == habit and _shows(variant, prediction.values):
            return {**key, **prediction.values}
    return key


def _shows(variant: Variant, values: Mapping[str, float]) -> bool:
    """Zeros, as from leaving out the only load, show nothing."""
    answers = variant.answers
    return any(v and not Tolerance().accepts(answers[q], float(answers[q].value), v) for q, v in values.items())
