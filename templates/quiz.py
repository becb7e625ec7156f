"""A set as a Moodle XML question bank: a category for each problem, and a Cloze question for each variant."""

import json
from base64 import b64encode
from collections.abc import Iterable
from dataclasses import replace
from html import escape

from ..generator.assignment import Assignment
from ..generator.record import Answer, Variant
from ..grader.predictions import predictions
from ..solvers.errors import located
from ..solvers.expressions import evaluate, names, parse
from ..solvers.notation import number_text, symbol
from ..solvers.working import Block, Diagram, Paragraph, Sketch, Text
from .answers import key_table, quantity_text
from .characters import printable
from .cloze import blanks
from .figures.draw import figure
from .figures.svg import svg
from .question import question_blocks, sign_convention, solution_working, tolerance_text
from .web.blocks import blocks_html, text_html

_FIGURE_WIDTH = 380  # points: Moodle's column is narrow, and narrower on a phone
_LONGEST_TITLE = 200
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
    notes = sign_convention(_convention(assignment, variant)), tolerance_text(assignment), substitution
    asking.add(map(Paragraph, notes))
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
    # 1.3, 1.8, 2.5 and so on: 1, or evenly spaced values, could hide a wrong expression.
    values = {name: (13 + 4 * index + index * index) / 10 for index, name in enumerate(symbols)}
    answers = dict(variant.answers)
    for quantity, key in keys.items():
        value = float(evaluate(key, values))
        answers[quantity] = replace(answers[quantity], value=value, scale=abs(value))
    given = [part for name, value in values.items() for part in (", ", symbol(name), f" = {number_text(value)}")]
    words = ("Work in symbols, then give the value of each expression for ", *given[1:], ".")
    return list(answers.values()), words if values else ""


def _answer_table(assignment: Assignment, variant: Variant, answers: list[Answer]) -> str:
    rows = []
    for answer, blank in zip(answers, blanks(assignment, answers, list(predictions(variant))), strict=True):
        texts = quantity_text(answer), answer.description, answer.unit
        name, meaning, unit = (_literal(str(text_html(text))) for text in texts)
        cells = "".join(f'<td class="words">{cell}</td>' for cell in (name, meaning, f"{blank}&nbsp;{unit}"))
        rows.append(f"<tr>{cells}</tr>")
    return _styled(f'<table class="worked"><tbody>{"".join(rows)}</tbody></table>')
