"""Hints, taken from the worked solution: the idea, the formula, the numbers put in, and only then the value."""

from itertools import dropwhile, takewhile
from typing import NamedTuple

from ...generator.record import Answer
from ...solvers.working import Block, Equation, Paragraph, Section, Working
from ...templates.layout import parts
from ...templates.question import key_text, quantity_text


class Hint(NamedTuple):
    title: str
    blocks: tuple[Block, ...]


def hints(working: Working, answer: Answer) -> list[Hint]:
    """Only the last gives a line's result."""
    name, sections = answer.quantity, working.sections
    index = next((index for index, section in enumerate(sections) if name in section.steps), len(sections) - 1)
    lines = _lines_for(name, sections[index])
    formulas = tuple(Equation(line.subject, line.formula) for line in lines if line.formula)
    numbers = tuple(Equation(line.subject, line.substitution) for line in lines if line.substitution)
    if not lines and index:  # it solves the equations that the section before sets up
        numbers = tuple(line for line in _equations(sections[index - 1]) if not line.step)
    value = Paragraph((*parts(quantity_text(answer)), " = ", *parts(key_text(answer)), f" {answer.unit}"))
    offered = (
        Hint("The idea", (Paragraph(sections[index].purpose),)),
        Hint("The formula", formulas),
        Hint("With the numbers put in", numbers),
        Hint("The value", (value,)),
    )
    return [hint for hint in offered if hint.blocks]


def _equations(section: Section) -> list[Equation]:
    return [block for block in section.blocks if isinstance(block, Equation)]


def _lines_for(name: str, section: Section) -> list[Equation]:
    """The value's own line; or, where that only states it, the lines that lead up to it, such as a matrix product."""
    lines = _equations(section)
    if own := [line for line in lines if line.step == name and (line.formula or line.substitution)]:
        return own
    before = reversed(list(takewhile(lambda line: line.step != name, lines)))
    leading = takewhile(lambda line: not line.step, dropwhile(lambda line: bool(line.step), before))
    return list(leading)[::-1]
