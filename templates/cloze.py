"""The blanks of a Moodle Cloze question: the key, its tolerance, and feedback for known mistakes."""

import math
from collections.abc import Iterator
from fractions import Fraction
from html import escape

from ..generator.assignment import Assignment
from ..generator.record import Answer
from ..grader.predictions import Prediction
from ..solvers.mistakes.catalogue import CATALOGUE

_MOST_MISTAKES = 12  # for one answer: with many more, a guess could earn their marks
_FINEST_WEIGHT = 60  # the largest denominator in a ratio of marks
_SMALL_LENGTHS = {"mm": 1000, "in": 12}  # how many make the unit that a student works in


def blanks(assignment: Assignment, answers: list[Answer], slips: list[Prediction]) -> Iterator[str]:
    for answer, weight in zip(answers, _weights(answers), strict=True):
        options = _choice(answer) if answer.choices else _numerical(assignment, answer, slips)
        yield f"{{{weight}:{options}}}"


def _weights(answers: list[Answer]) -> list[int]:
    """Whole numbers in the ratio of the marks: the quiz scales a question to the marks of its slot."""
    least = min((answer.marks for answer in answers if answer.marks), default=1)
    ratios = [Fraction(answer.marks / least).limit_denominator(_FINEST_WEIGHT) for answer in answers]
    common = math.lcm(*(ratio.denominator for ratio in ratios))
    return [int(ratio * common) for ratio in ratios]


def _inside_blank(text: str) -> str:
    """Moodle decodes entities once as it reads a blank, then turns `\\#` into `#`, and shows the result as HTML."""
    html = escape(escape(text, quote=False), quote=False)
    return html.translate({ord(mark): f"&\\#{ord(mark)};" for mark in "{}~#\\=%"})


def _choice(answer: Answer) -> str:
    options = ("=" * (choice == answer.value) + _inside_blank(choice) for choice in answer.choices)
    return "MULTICHOICE:" + "~".join(options)


def _numerical(assignment: Assignment, answer: Answer, slips: list[Prediction]) -> str:
    """The first range that holds a student's number decides, so the right one leads."""
    tolerance, key = assignment.tolerance, float(answer.value)
    alternatives, taken = [f"={key:.12g}:{tolerance.margin(answer, key):.10g}"], [key, 0.0]
    for value, margin, feedback in _mistakes(assignment, answer, slips):
        is_new = not any(abs(value - other) <= margin for other in taken) and not tolerance.accepts(answer, key, value)
        if is_new and len(alternatives) <= _MOST_MISTAKES:
            taken.append(value)
            share = round(100 * assignment.marking.mistake)
            alternatives.append(f"%{share}%{value:.12g}:{margin:.10g}#{_inside_blank(feedback)}")
    return "NUMERICAL:" + "~".join(alternatives)


def _mistakes(assignment: Assignment, answer: Answer, slips: list[Prediction]) -> Iterator[tuple[float, float, str]]:
    """The value, tolerance and feedback of each named mistake, the likely ones first."""
    if answer.kind == "count":
        return
    tolerance, key = assignment.tolerance, float(answer.value)
    yield -key, tolerance.margin(answer, key), f"Right but for its sign. {CATALOGUE['sign'].advice}"
    if factor := _SMALL_LENGTHS.get(answer.unit):
        feedback = f"The right digits, but out by a change of unit: give it in {answer.unit}."
        yield key / factor, tolerance.margin(answer, key) / factor, feedback
    for slip in slips:
        if (value := slip.values.get(answer.quantity)) is not None:
            yield value, tolerance.margin(answer, value), slip.explanation.message(withhold=True)
