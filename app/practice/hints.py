"""Hints, taken from the worked solution: the idea, the formula, the numbers put in, and only then the value."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import dropwhile, takewhile
from typing import NamedTuple

from ...generator.record import Answer
from ...solvers.notation import plain
from ...solvers.working import Block, Equation, Paragraph, Section, Table, Working
from ...templates.answers import key_text, quantity_text
from ...templates.layout import parts


class Hint(NamedTuple):
    title: str
    blocks: tuple[Block, ...]


def hints(working: Working, answer: Answer) -> list[Hint]:
    """Only the last gives a line's result."""
    name, sections = answer.quantity, working.sections
    index = next((index for index, section in enumerate(sections) if name in section.steps), len(sections) - 1)
    lines = _lines_for(name, sections[index])
    formulas = tuple(Equation(line.subject, line.formula) for line in lines if line.formula)
    numbers = _numbers(lines, sections[:index])
    value = Paragraph((*parts(quantity_text(answer)), " = ", *parts(key_text(answer)), f" {answer.unit}"))
    offered = (
        Hint("The idea", (Paragraph(sections[index].purpose),)),
        Hint("The formula", formulas),
        Hint("With the numbers put in", numbers),
        Hint("The value", (value,)),
    )
    return [hint for hint in offered if hint.blocks]


def _numbers(lines: list[Equation], earlier: Sequence[Section]) -> tuple[Block, ...]:
    if put_in := tuple(Equation(line.subject, line.substitution) for line in lines if line.substitution):
        return put_in
    if not lines:  # it solves the equations that the section before sets up
        return tuple(line for section in earlier[-1:] for line in _equations(section) if not line.step)
    if not any(line.formula and plain(line.formula).startswith("Σ") for line in lines):
        return ()
    # It adds up a column of the unit-load table.
    tables = [block for section in earlier for block in section.blocks if isinstance(block, Table)]
    return tuple(replace(table, rows=table.rows[:-1], rules=()) for table in tables if table.rows[-1][0] == "Sum")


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
