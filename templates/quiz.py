"""A set as a Moodle XML question bank: a category for each problem, and a Cloze question for each variant."""

import json
import math
from base64 import b64encode
from collections.abc import Iterable, Iterator
from dataclasses import replace
from fractions import Fraction
from html import escape

from ..generator.assignment import Assignment
from ..generator.record import Answer, Variant
from ..grader.predictions import Prediction, predictions
from ..solvers.errors import located
from ..solvers.expressions import evaluate, names, parse
from ..solvers.mistakes.catalogue import CATALOGUE
from ..solvers.notation import number_text, symbol
from ..solvers.working import Block, Diagram, Paragraph, Sketch, Text
from .answers import key_table, quantity_text
from .characters import printable
from .figures.draw import figure
from .figures.svg import svg
from .question import question_blocks, sign_convention, solution_working, tolerance_text
from .web.blocks import blocks_html, text_html

_FIGURE_WIDTH = 380  # points: Moodle's column is narrow, and narrower on a phone
_MOST_MISTAKES = 12  # for one answer: with many more, a guess could earn their marks
_LONGEST_TITLE = 200
_FINEST_WEIGHT = 60
_SMALL_LENGTHS = {"mm": 1000, "in": 12}
# Moodle has none of our style sheets.
_STYLES = {
    "scrolls": "overflow-x:auto",
    "equation": "margin:.6em 0 .6em 1em;line-height:2",
    "note": "margin-left:1em",
    "worked": "border-collapse:collapse;margin:.75em 0;border-top:2px solid;border-bottom:2px solid",
    "words": "text-align:left;padding:.2em .7em",
    "value": "text-align:right;padding:.2em .7em",
    "ruled": "border-top:1px solid",
    "label": "font-size:80%",
    **{
        f"{kind}{top}{bottom}": ";".join(f"border-{edge}:1px solid" for edge in f"{side}{top}{bottom}".split())
        for kind, side in (("opens", "left"), ("closes", "right"))
        for top in ("", " top")
        for bottom in ("", " bottom")
    },
}


def moodle_quiz(assignment: Assignment, variants: Iterable[Variant]) -> bytes:
    """Variants that are alike appear once, and nothing says whose a variant was."""
    questions: dict[int, dict[str, str]] = {}
    for variant in variants:
        bank = questions.setdefault(variant.problem, {})
        content = json.dumps([variant.task, variant.structure, variant.short, list(variant.answers)], default=dict)
        if content not in bank:
            with located(f"problem {variant.problem}"):
                bank[content] = _question(assignment, variant, len(bank) + 1)
    lines = ['<?xml version="1.0" encoding="UTF-8"?>', "<quiz>"]
    for problem in sorted(questions):
        lines += _category(assignment, problem), *questions[problem].values()
    return printable("\n".join([*lines, "</quiz>\n"])).encode()


def _category(assignment: Assignment, problem: int) -> str:
    title = " ".join(assignment.title.split())[:_LONGEST_TITLE].strip("/ ") or "Assignment"
    path = f"$course$/top/{title.replace('/', '//')}/Problem {problem}"  # a doubled stroke is part of a name
    return f'<question type="category"><category><text>{escape(path)}</text></category></question>'


def _question(assignment: Assignment, variant: Variant, count: int) -> str:
    asking = _Field("questiontext")
    asking.add(question_blocks(variant))
    answers, substitution = _in_numbers(variant)
    asking.add(
        map(Paragraph, (sign_convention(_convention(assignment, variant)), tolerance_text(assignment), substitution))
    )
    asking.html.append(_answer_table(assignment, variant, answers))
    solution = _Field("generalfeedback")
    solution.add([key_table(variant)])
    for number, section in enumerate(solution_working(variant).sections, 1):
        solution.html.append(f"<h4>{number}. {_literal(escape(section.title))}</h4>")
        solution.add([Paragraph(section.purpose), *section.blocks])
    name = f"<name><text>Problem {variant.problem}, variant {count:03}</text></name>"
    return f'<question type="cloze">{name}\n{asking.xml()}\n{solution.xml()}</question>'


def _convention(assignment: Assignment, variant: Variant) -> str:
    return variant.model.convention if variant.structure else assignment.convention


class _Field:
    """One of a question's texts, with the files of its pictures."""

    def __init__(self, tag: str) -> None:
        self.tag = tag
        self.html: list[str] = []
        self.files: list[str] = []

    def add(self, blocks: Iterable[Block]) -> None:
        for block in blocks:
            html = self._picture(block) if isinstance(block, (Sketch, Diagram)) else _styled(str(blocks_html([block])))
            self.html.append(_literal(html))

    def _picture(self, block: Sketch | Diagram) -> str:
        scene, name = figure(block, _FIGURE_WIDTH), f"figure-{len(self.files) + 1}.svg"
        self.files.append(
            f'<file name="{name}" path="/" encoding="base64">{b64encode(svg(scene).encode()).decode()}</file>'
        )
        alt = escape(f"{scene.title}. {scene.description}")
        caption = f"<br>{text_html(block.caption)}" if block.caption else ""
        return f'<p><img src="@@PLUGINFILE@@/{name}" alt="{alt}" style="max-width:100%;height:auto">{caption}</p>'

    def xml(self) -> str:
        return (
            f'<{self.tag} format="html"><text><![CDATA[{"".join(self.html)}]]></text>{"".join(self.files)}</{self.tag}>'
        )


def _styled(html: str) -> str:
    for name, style in _STYLES.items():
        html = html.replace(f'class="{name}"', f'style="{style}"')
    return html


def _literal(html: str) -> str:
    """Braces would start a blank."""
    return html.replace("{", "&#123;").replace("}", "&#125;")


def _in_numbers(variant: Variant) -> tuple[list[Answer], Text]:
    """Moodle cannot compare expressions, so it asks for their values. Gives the answers and the words that say so."""
    keys = {
        answer.quantity: parse(answer.value)
        for answer in variant.answers.values()
        if isinstance(answer.value, str) and not answer.choices
    }
    symbols = sorted({name for key in keys.values() for name in names(key)})
    values = {name: (13 + 4 * index + index * index) / 10 for index, name in enumerate(symbols)}
    answers = dict(variant.answers)
    for quantity, key in keys.items():
        value = float(evaluate(key, values))
        answers[quantity] = replace(answers[quantity], value=value, scale=abs(value))
    given = [part for name, value in values.items() for part in (", ", symbol(name), f" = {number_text(value)}")]
    words = ("Work in symbols, then give the value of each expression for ", *given[1:], ".")
    return list(answers.values()), words if values else ""


def _answer_table(assignment: Assignment, variant: Variant, answers: list[Answer]) -> str:
    slips, rows = list(predictions(variant)), []
    for answer, weight in zip(answers, _weights(answers), strict=True):
        blank = _choice(answer) if answer.choices else _numerical(assignment, answer, slips)
        name, meaning, unit = (
            _literal(str(text_html(t))) for t in (quantity_text(answer), answer.description, answer.unit)
        )
        box = f"{{{weight}:{blank}}}&nbsp;{unit}"
        cells = "".join(f'<td class="words">{cell}</td>' for cell in (name, meaning, box))
        rows.append(f"<tr>{cells}</tr>")
    return _styled(f'<table class="worked"><tbody>{"".join(rows)}</tbody></table>')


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
