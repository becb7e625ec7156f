"""What a student has typed so far, marked by the batch grader's own code."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

from ...generator.record import Answer, Variant
from ...grader.marking import mark_problem
from ...grader.reading.boxes import box
from ...grader.reading.cells import read_cell
from ...grader.reading.commas import decimal_mark
from ...solvers.mistakes.catalogue import CATALOGUE
from .exercise import Exercise, Stage
from .hints import Hint, hints

# Each verdict has a sign and words, so that colour is never the only signal.
VERDICTS = {
    "correct": ("✓", "Correct."),
    "follow-through": ("→", "Follows through."),
    "mistake": ("!", "A known mistake."),
    "wrong": ("✗", "Not right."),
    "unreadable": ("?", "Cannot be read, which costs nothing."),
    "blank": ("–", "Nothing typed yet."),
}


@dataclass(frozen=True)
class AnswerBox:
    answer: Answer
    typed: str = ""
    verdict: str = ""  # empty until it is checked
    message: str = ""
    hints: tuple[Hint, ...] = ()  # those taken so far
    hints_left: int | None = None  # unknown until one is taken

    @property
    def name(self) -> str:
        return self.answer.quantity

    @property
    def sign(self) -> str:
        return VERDICTS[self.verdict][0]

    @property
    def headline(self) -> str:
        return VERDICTS[self.verdict][1]

    @property
    def next_hint(self) -> str:
        return "Hint" if self.hints_left is None else {0: "Shown", 1: "Show value"}.get(self.hints_left, "Next hint")


@dataclass(frozen=True)
class Attempt:
    boxes: tuple[AnswerBox, ...]
    diagnosis: str = ""  # it gives away no right value
    mistake: str = ""

    @property
    def mistake_name(self) -> str:
        return CATALOGUE[self.mistake].name if self.mistake else ""

    @property
    def checked(self) -> bool:
        return any(box.verdict for box in self.boxes)

    @property
    def right(self) -> int:
        return sum(box.verdict == "correct" for box in self.boxes)

    @property
    def solved(self) -> bool:
        return self.right == len(self.boxes)

    @property
    def helped(self) -> bool:
        return any(box.hints_left == 0 for box in self.boxes)

    def open_stages(self, stages: Collection[Stage]) -> list[Stage]:
        """Those begun, and the first that is not yet right."""
        begun = {box.name for box in self.boxes if box.typed or box.hints}
        right = {box.name for box in self.boxes if box.verdict == "correct"}
        current = next((stage for stage in stages if not right.issuperset(stage.names)), None)
        return [stage for stage in stages if stage is current or begun.intersection(stage.names)]


def attempt(
    exercise: Exercise,
    variant: Variant,
    typed: Mapping[str, str],
    checked: Collection[str] = (),
    hints_taken: Mapping[str, int] | None = None,
) -> Attempt:
    """Everything typed is marked together, as on a sheet, but only the `checked` answers are told."""
    assignment, mark = exercise.topic.assignment, decimal_mark(typed.values())
    entries = {name: read_cell(text, box(variant, name), mark=mark) for name, text in typed.items() if checked}
    marked = mark_problem(variant, entries, assignment.tolerance, assignment.marking)
    boxes = []
    for name, answer in variant.answers.items():
        told = marked.marks[name] if name in checked else None
        count = (hints_taken or {}).get(name, 0)
        offered = hints(exercise.working, answer) if count else []
        left = max(len(offered) - count, 0) if count else None
        verdict, message = (told.verdict, told.hint) if told else ("", "")
        boxes.append(AnswerBox(answer, typed.get(name, ""), verdict, message, tuple(offered[:count]), left))
    astray = [
        marked.marks[name] for name in checked if marked.marks[name].verdict in ("follow-through", "mistake", "wrong")
    ]
    if not astray:
        return Attempt(tuple(boxes))
    return Attempt(tuple(boxes), marked.hint, next((mark.mistake for mark in astray if mark.mistake), ""))
