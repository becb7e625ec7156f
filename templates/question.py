"""A problem and its solution as blocks, the same on paper, on the web, in the terminal and in a quiz."""

import re
from collections.abc import Iterable, Iterator

from ..generator.assignment import Assignment
from ..generator.record import Answer, Variant
from ..solvers.hand.calculation import calculate
from ..solvers.notation import maths, number, number_text, symbol
from ..solvers.worked import worked_solution
from ..solvers.working import Block, Paragraph, Sketch, Table, Text, Working
from .figures.tables import data_blocks

_STEP_NAME = re.compile(r"\b((?:X|MS)_\w+)")  # not any word with an underscore: a member may be called N1_N2


def question_blocks(variant: Variant) -> tuple[Block, ...]:
    """The task, the figure, the data that the figure cannot hold and, where steps are asked, the briefing."""
    if variant.family == "short":
        from ..generator.short import short_question

        return tuple(_with_data(short_question(variant)))
    briefing = calculate(variant.model, variant.method).briefing() if variant.briefed else ()
    return (Paragraph(variant.task), Sketch(variant.model), *data_blocks(variant.model), *briefing)


def _with_data(blocks: Iterable[Block]) -> Iterator[Block]:
    for block in blocks:
        yield block
        if isinstance(block, Sketch) and block.dimensions:
            yield from data_blocks(block.structure)


def solution_working(variant: Variant, method: str | None = None) -> Working:
    """By the method that was asked for, unless another is named."""
    if variant.family == "short":
        from ..generator.short import short_working

        return short_working(variant)
    return worked_solution(calculate(variant.model, method or variant.method))


def marks_text(marks: float) -> str:
    return f"{number_text(marks)} mark{'' if marks == 1 else 's'}"


def quantity_text(answer: Answer) -> Text:
    """A name such as `theta_B` in symbols, and one such as `method` as the word that it is."""
    return answer.quantity if answer.choices else (symbol(answer.quantity),)


def key_text(answer: Answer) -> Text:
    if isinstance(answer.value, str):
        return answer.value if answer.choices else (maths(answer.value),)
    return (number(answer.value),)


def marks_cell(answer: Answer) -> str:
    return number_text(round(answer.marks, 2))


def asked_table(variant: Variant) -> Table:
    rows = tuple(
        (quantity_text(answer), _description(answer), answer.unit, marks_cell(answer))
        for answer in variant.answers.values()
    )
    return Table(("Find", "Meaning", "Unit", "Marks"), rows, label_columns=3)


def _description(answer: Answer) -> Text:
    unnamed = [choice for choice in answer.choices if choice not in answer.description]
    return _with_symbols(f"{answer.description} ({' or '.join(answer.choices)})" if unnamed else answer.description)


def _with_symbols(description: str) -> Text:
    """A description is plain text, for the answer sheet. On a page, a name in it such as X_1 is typeset."""
    parts = _STEP_NAME.split(description)
    return tuple(symbol(part) if index % 2 else part for index, part in enumerate(parts)) if parts[1:] else description


def key_table(variant: Variant) -> Table:
    rows = tuple(
        (quantity_text(answer), _with_symbols(answer.description), answer.unit, key_text(answer), marks_cell(answer))
        for answer in variant.answers.values()
    )
    return Table(("Quantity", "Meaning", "Unit", "Answer", "Marks"), rows, label_columns=3)


def sign_convention(convention: str) -> Text:
    return (
        f"Moments and rotations are positive {convention}. ",
        symbol("M_AB"),
        " is the moment that acts on end A of member AB. Reactions and displacements are positive to the right"
        " and upwards, or along the axes where these are drawn. Axial forces are positive in tension.",
    )


def rigidity_text(variants: Iterable[Variant]) -> str:
    """How to give an answer whose unit holds EI or EA; empty if none does."""
    units = (answer.unit for variant in variants for answer in variant.answers.values())
    found = next((name for unit in units for name in ("EI", "EA") if name in unit), "")
    return found and f"Where the unit holds {found}, give only the number: for 12.5/{found} or 12.5{found}, give 12.5."


def tolerance_text(assignment: Assignment) -> str:
    relative, floor = (
        number_text(100 * share) for share in (assignment.tolerance.relative, assignment.tolerance.floor)
    )
    text = f"An answer is right if it is within {relative}\u00a0% of the true value"
    if assignment.tolerance.floor:
        text += f", or within {floor}\u00a0% of the problem’s largest value of the same kind"
    return f"{text}. Work to at least four significant figures."
