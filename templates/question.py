"""A problem and its solution as blocks, the same on paper, on the web, in the terminal and in a quiz."""

from collections.abc import Iterable, Iterator

from ..generator.assignment import Assignment
from ..generator.record import Variant
from ..solvers.hand.calculation import calculate
from ..solvers.notation import number_text, symbol
from ..solvers.worked import worked_solution
from ..solvers.working import Block, Paragraph, Sketch, Text, Working
from .figures.tables import data_blocks


def question_blocks(variant: Variant) -> tuple[Block, ...]:
    """The task, the figure, the data that the figure cannot hold and, where steps are asked, the briefing."""
    if variant.family == "short":
        from ..generator.short import short_question

        return tuple(_with_data(short_question(variant)))
    briefing = calculate(variant.model, variant.method).briefing_for(variant.answers) if variant.briefed else ()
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
    tolerance = assignment.tolerance
    text = f"An answer is right if it is within {percent_text(tolerance.relative)} of the true value"
    if tolerance.floor:
        text += f", or within {percent_text(tolerance.floor)} of the problem’s largest value of the same kind"
    return f"{text}. Work to at least four significant figures."


def percent_text(share: float) -> str:
    return f"{number_text(100 * share)}\u00a0%"
