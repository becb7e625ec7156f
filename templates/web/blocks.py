"""Blocks as HTML, MathML and SVG, with no inline style or script. static/working.css sets them out."""

from collections.abc import Iterable
from html import escape
from itertools import groupby

from markupsafe import Markup

from ...solvers.notation import plain, terms
from ...solvers.working import Block, Diagram, Equation, Paragraph, Sketch, Table, Text, Working
from ..characters import printable
from ..figures.draw import figure
from ..figures.svg import svg
from ..layout import columns, has_matrix, holds_words, parts, plain_text, sides
from .mathml import mathml

_FIGURE, _PHONE_FIGURE, _WIDEST_ON_A_PHONE = 480.0, 260.0, 300.0  # widths in points
_FITS_A_PHONE = 22  # characters of a term, which cannot break


def text_html(text: Text) -> Markup:
    pieces = (
        escape(printable(part)).replace("\n", "<br>") if isinstance(part, str) else mathml(part) for part in parts(text)
    )
    return Markup("".join(pieces))


def blocks_html(blocks: Iterable[Block]) -> Markup:
    written = []
    for small, neighbours in groupby(blocks, lambda block: isinstance(block, Diagram) and block.small):
        html = "\n".join(map(_block, neighbours))
        written.append(f'<div class="figures">{html}</div>' if small else html)
    return Markup("\n".join(written))


def working_html(working: Working) -> Markup:
    """Its sections, each under an `h3`. The page gives the heading above them."""
    sections = (
        f'<section class="step"><h3>{number}. {escape(section.title)}</h3>\n'
        f"{blocks_html((Paragraph(section.purpose), *section.blocks))}</section>"
        for number, section in enumerate(working.sections, 1)
    )
    return Markup("\n".join(sections))


def _block(block: Block) -> str:
    match block:
        case Paragraph(text):
            return f"<p>{text_html(text)}</p>" if text else ""
        case Equation():
            return _equation(block)
        case Table():
            return _scrolling(_table(block), plain_text(block.caption) or "Table")
        case Sketch() | Diagram():
            return _figure(block)


def _figure(block: Sketch | Diagram) -> str:
    """Shrunk to a phone, a wide figure's lettering is too small, so the style sheet swaps in one laid out for it."""
    scene = figure(block, _FIGURE)
    drawing = svg(scene)
    if scene.width > _WIDEST_ON_A_PHONE:
        narrow = svg(figure(block, _PHONE_FIGURE))
        drawing = f'<div class="for-desks">{drawing}</div><div class="for-phones" hidden="">{narrow}</div>'
    caption = f"<figcaption>{text_html(block.caption)}</figcaption>" if block.caption else ""
    return f'<figure class="drawing">{drawing}{caption}</figure>'


def _scrolling(html: str, label: str) -> str:
    return f'<div class="scrolls" tabindex="0" role="group" aria-label="{escape(label)}">{html}</div>'


def _equation(equation: Equation) -> str:
    """Browsers never break a formula, so each term is one, and a line breaks between sides before it does in one."""
    split = [terms(side) for side in sides(equation)]
    written = [
        "".join(mathml(term, display=True, continued=bool(index or place)) for place, term in enumerate(side))
        for index, side in enumerate(split)
    ]
    note = f'<span class="note">({escape(equation.note)})</span>' if equation.note else ""
    html = '<div class="equation">' + "".join(f'<span class="side">{side}</span>' for side in written) + f"{note}</div>"
    if any(has_matrix(term) or len(plain(term)) > _FITS_A_PHONE for side in split for term in side):
        return _scrolling(html, "Equation")
    return html


def _table(table: Table) -> str:
    found = columns(table)
    kinds = ["words" if holds_words(table, index, column[1:]) else "value" for index, column in enumerate(found)]
    headers, *lines = list(zip(*found, strict=True)) or [()]
    caption = f"<caption>{text_html(table.caption)}</caption>" if table.caption else ""
    head = "".join(_cell(text, kind, "col") for text, kind in zip(headers, kinds, strict=True))
    rows = []
    for number, line in enumerate(lines):
        scopes = ["row" if table.label_columns and not index else "" for index in range(len(line))]
        opening = '<tr class="ruled">' if number in table.rules else "<tr>"
        rows.append(opening + "".join(map(_cell, line, kinds, scopes)) + "</tr>")
    head = f"<thead><tr>{head}</tr></thead>" if any(headers) else ""
    return f'<table class="worked">{caption}{head}<tbody>{"".join(rows)}</tbody></table>'


def _cell(text: Text, kind: str, scope: str) -> str:
    if scope and text:
        return f'<th scope="{scope}" class="{kind}">{text_html(text)}</th>'
    return f'<td class="{kind}">{text_html(text)}</td>'
