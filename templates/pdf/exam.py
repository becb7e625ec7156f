"""A paper exam: the whole class in one file, and the marker's key."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal

from ...generator.assignment import Assignment
from ...generator.record import Answer, Student, Variant
from ...generator.rules import Tolerance
from ...solvers.notation import FIGURES, number
from ...solvers.working import Table, Text
from ..answers import asked_table, key_text, marks_text, quantity_text, rounded_marks, rounding_note, table_of
from .flow import SMALL, Document
from .front import identity, masthead, owner, particulars
from .papers import rules, state_problem, total_marks
from .tables import table_lines

Papers = Iterable[tuple[Student, Sequence[Variant]]]

_ANSWERING = "Write each answer in its box, with its sign and in the unit shown."


def exam_pdf(assignment: Assignment, papers: Papers) -> bytes:
    """Printed on both sides, each paper starts on a fresh sheet."""
    document = Document(assignment.title, assignment.paper, double_sided=True)
    for student, variants in papers:
        document.new_paper(owner(student))
        masthead(document, assignment)
        date = [("Date", assignment.due)] if assignment.due else []
        particulars(document, [*identity(student, blanks=True), *date, total_marks(variants)])
        rules(document, assignment, variants, _ANSWERING)
        for variant in variants:
            asked = asked_table(variant, singly=True)
            with document.together():
                state_problem(document, variant)
                table = replace(asked, headers=(*asked.headers, "Answer"))
                document.place(table_lines(table, SMALL, document.width, answer_boxes=True))
    return document.finish()


def markers_key_pdf(assignment: Assignment, papers: Papers) -> bytes:
    document = Document(f"{assignment.title}: marker’s key", assignment.paper)
    for student, variants in papers:
        document.new_paper(owner(student))
        masthead(document, assignment, "marker’s key")
        particulars(document, [*identity(student), total_marks(variants)])
        for variant in variants:
            document.heading(f"Problem {variant.problem}", level=2, aside=marks_text(variant.marks))
            document.add(_markers_table(variant, assignment.tolerance))
    return document.finish()


def _markers_table(variant: Variant, tolerance: Tolerance) -> Table:
    answers = variant.answers.values()
    ranges = [_accepted(answer, tolerance) for answer in answers]
    columns: dict[str, Sequence[Text]] = {
        "Quantity": [quantity_text(answer) for answer in answers],
        "Unit": [answer.unit for answer in answers],
        "Answer": [key_text(answer) for answer in answers],
        "Accept from": [low for low, _ in ranges],
        "to": [high for _, high in ranges],
        "Marks": [rounded_marks(answer.marks) for answer in answers],
    }
    return table_of(columns, rounding_note([answer.marks for answer in answers]))


def _accepted(answer: Answer, tolerance: Tolerance) -> tuple[Text, Text]:
    """The ends of the range, rounded inwards so that the grader accepts both."""
    if isinstance(answer.value, str):
        return "" if answer.choices else "any equal form", ""
    margin = tolerance.margin(answer, answer.value)
    low = Context(FIGURES, ROUND_CEILING).plus(Decimal(answer.value - margin))
    high = Context(FIGURES, ROUND_FLOOR).plus(Decimal(answer.value + margin))
    if low >= high:
        return "exactly", ""
    return (number(float(low)),), (number(float(high)),)
