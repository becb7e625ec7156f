"""Problems made from the reference structures, and answers to them as a student would type them."""

import tomllib

from sidesway.generator.asking import Question
from sidesway.generator.record import Variant
from sidesway.generator.rules import Marking, Tolerance
from sidesway.grader.marking import mark_problem
from sidesway.grader.reading.entries import Entry
from sidesway.solvers import Structure

from .cases import CASES


def problem(name, method="stiffness", ask=None):
    """A reference structure by its name, or any structure by its keys. Each answer is worth one mark."""
    keys = tomllib.loads((CASES / f"{name}.toml").read_text(encoding="utf-8")) if isinstance(name, str) else name
    structure = Structure.from_dict(keys)
    question = Question(structure, method)
    answers = {name: question.answer(name, 1) for names in question.asked(ask).values() for name in names}
    return Variant("007", 1, "file", method, "medium", "Find these.", structure.to_dict(), answers)


def entries(values):
    return {name: Entry(f"{value:.4g}", "read", float(f"{value:.4g}")) for name, value in values.items()}


def marked(variant, values, **tolerance):
    return mark_problem(variant, entries(values), Tolerance(**tolerance), Marking())


def verdicts(result):
    return {name: mark.verdict for name, mark in result.marks.items()}
