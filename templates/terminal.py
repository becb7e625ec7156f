"""Blocks as plain text, wrapped to a width. A figure becomes its description."""

import textwrap
from collections.abc import Iterable, Sequence
from itertools import zip_longest

from rich.cells import cell_len

from ..solvers.notation import Maths, Matrix, Sign, plain, row, terms
from ..solvers.working import Block, Diagram, Equation, Paragraph, Section, Sketch, Table, Text, Working
from .characters import printable
from .layout import (
    columns,
    decimals,
    even_groups,
    factors,
    has_matrix,
    holds_words,
    numbered,
    plain_text,
    sides,
    submatrix,
)

_INDENT = "  "
_GUTTER = 2
_LEAST_HANG = 4  # what a continued line of an equation is indented by
_BRACKETS = 3  # the width that they add to a matrix's columns
_NARROWEST = 24
_NARROWEST_WORDS = 16
_FIGURE = 480.0  # points: a figure's description does not depend on it

Lines = list[str]


def blocks_text(blocks: Iterable[Block], width: int = 80) -> str:
    """A blank line stands between blocks, except between equations of one line each."""
    lines: Lines = []
    close = False
    for block in blocks:
        if written := _block(block, max(width, _NARROWEST)):
            brief = isinstance(block, Equation) and len(written) == 1
            lines += written if not lines or (close and brief) else ["", *written]
            close = brief
    return "\n".join(line.rstrip() for line in lines)


def working_text(working: Working, width: int = 80) -> str:
    sections = (_section(number, section, width) for number, section in enumerate(working.sections, 1))
    return "\n\n".join([_underlined(working.title, "=", width), *sections])


def _section(number: int, section: Section, width: int) -> str:
    heading = _underlined(f"{number}. {section.title}", "-", width)
    return f"{heading}\n{blocks_text((Paragraph(section.purpose), *section.blocks), width)}"


def _underlined(title: str, mark: str, width: int) -> str:
    lines = _wrapped(title, max(width, _NARROWEST))
    return "\n".join([*lines, mark * _width(lines)])


def _block(block: Block, width: int) -> Lines:
    match block:
        case Paragraph(text):
            return _wrapped(text, width)
        case Equation():
            return [_INDENT + line for line in _equation(block, width - len(_INDENT))]
        case Table():
            return _table(block, width)
        case Sketch() | Diagram():
            from .figures.draw import figure

            caption, description = plain_text(block.caption).rstrip("."), figure(block, _FIGURE).description
            return _wrapped(f"Figure: {caption}. {description}" if caption else f"Figure: {description}", width)


def _wrapped(text: Text, width: int) -> Lines:
    lines = printable(plain_text(text)).expandtabs(1).splitlines()
    return [piece for line in lines for piece in textwrap.wrap(line, width, break_on_hyphens=False) or [""]]


def _width(lines: Iterable[str]) -> int:
    return max(map(cell_len, lines), default=0)


def _padded(text: str, width: int, left: bool = True) -> str:
    padding = " " * (width - cell_len(text))
    return text + padding if left else padding + text


def _beside(pieces: Sequence[Lines]) -> Lines:
    """Side by side with a space between, level at their middles."""
    height = max(map(len, pieces))
    levelled = [[""] * ((height - len(piece) + 1) // 2) + piece + [""] * height for piece in pieces]
    widths = [_width(piece) for piece in pieces]
    return [" ".join(map(_padded, (piece[index] for piece in levelled), widths)) for index in range(height)]


def _equation(equation: Equation, width: int) -> Lines:
    """Each side starts a new line unless the whole of it fits on the last."""
    split = [_pieces(side, width - _LEAST_HANG) for side in sides(equation)]
    if equation.note:
        split.append([[line] for line in _wrapped(f"({equation.note})", width - _LEAST_HANG)])
    subject, widest = _width(_beside(split[0])), max(_width(piece) for side in split for piece in side)
    hang = [" " * (subject if subject + 1 + widest <= width // 1.5 else 1)]  # under the first equals sign, given room
    lines: list[list[Lines]] = [[]]
    for index, side in enumerate(split):
        if index > 1 and _width(_beside([*lines[-1], *side])) > width:
            lines.append([hang])
        for piece in side:
            if lines[-1] and lines[-1] != [hang] and _width(_beside([*lines[-1], piece])) > width:
                lines.append([hang, [" "]])
            lines[-1].append(piece)
    return [text for line in lines for text in _beside(line)]


def _pieces(side: Maths, width: int) -> list[Lines]:
    """What a line may break between."""
    pieces: list[Lines] = []
    for index, term in enumerate(terms(side)):
        for part in _apart_from_matrices(term):
            if isinstance(part, Matrix):
                pieces += _matrix(part, width)
                continue
            first, *rest = factors(part)
            is_operator = isinstance(first, Sign) and rest and (index or first.text == "=")
            text = f"{plain(first)} {plain(row(*rest))}" if is_operator else plain(part)
            pieces += [[line] for line in _wrapped(text, width)]
    return pieces or [[""]]


def _apart_from_matrices(term: Maths) -> list[Maths]:
    if not has_matrix(term):
        return [term]
    found: list[Maths] = []
    for factor in factors(term):
        if found and not isinstance(factor, Matrix) and not isinstance(found[-1], Matrix):
            found[-1] = row(found[-1], factor)
        else:
            found.append(factor)
    return found


def _matrix(matrix: Matrix, width: int) -> list[Lines]:
    """Whole, or cut into runs of labelled columns."""
    if not matrix.rows:
        return [["[ ]"]]
    whole = _bracketed(matrix)
    if _width(whole) <= width:
        return [whole]
    matrix = numbered(matrix)
    widths = [_width(column) + _GUTTER for column in _matrix_columns(matrix)]
    runs = even_groups(widths, width - _BRACKETS - _width(matrix.row_labels))
    return [[*_bracketed(submatrix(matrix, range(len(matrix.rows)), run)), ""] for run in runs]


def _matrix_columns(matrix: Matrix) -> list[Lines]:
    lines = [[plain(entry) for entry in entries] for entries in matrix.rows]
    heads = [matrix.column_labels] if matrix.column_labels else []
    return [list(column) for column in zip(*heads, *lines, strict=False)]


def _bracketed(matrix: Matrix) -> Lines:
    aligned = [[_padded(text, _width(column), left=False) for text in column] for column in _matrix_columns(matrix)]
    lines = [(" " * _GUTTER).join(cells) for cells in zip(*aligned, strict=True)]
    head = [f"  {lines.pop(0)}"] if matrix.column_labels else []
    labels = [*matrix.row_labels, *[""] * len(lines)]
    return head + [f"[ {line} ] {label}".rstrip() for line, label in zip(lines, labels, strict=False)]


def _table(table: Table, width: int) -> Lines:
    """Sentences wrap; if that is not enough, the table is split and its labels repeated."""
    found = columns(table)
    left = [holds_words(table, index, column[1:]) for index, column in enumerate(found)]
    texts = [
        [plain_text(column[0]), *(map(plain_text, column[1:]) if words else _on_the_point(column[1:]))]
        for column, words in zip(found, left, strict=True)
    ]
    widths = _column_widths(texts, left, width)
    spans = [column + _GUTTER for column in widths]
    labels = table.label_columns if sum(spans[: table.label_columns]) <= width / 2 else 0
    lines = _wrapped(table.caption, width)
    for run in even_groups(spans, width + _GUTTER - sum(spans[:labels]), min(labels, len(found))):
        chosen = [*range(min(labels, len(found))), *run]
        lines += [*_grid(table, [(texts[index], widths[index], left[index]) for index in chosen]), ""]
    return lines[:-1]


def _column_widths(texts: Sequence[Lines], left: Sequence[bool], width: int) -> list[int]:
    """At first none has more than half the line. Then columns of words, widest first, take or give what is over."""
    widths = [min(max(_width(column), 1), width // 2 - _GUTTER) for column in texts]
    for index in sorted(range(len(texts)), key=lambda index: -widths[index]):
        others = sum(widths) - widths[index] + _GUTTER * (len(texts) - 1)
        if left[index]:
            widths[index] = max(min(_width(texts[index]), width - others), min(widths[index], _NARROWEST_WORDS))
    return widths


def _on_the_point(cells: Sequence[Text]) -> Lines:
    tails = [decimals(cell) for cell in cells]
    longest = max((len(tail or "") for tail in tails), default=0)
    return [
        plain_text(cell) + " " * (0 if tail is None else longest - len(tail))
        for cell, tail in zip(cells, tails, strict=True)
    ]


def _grid(table: Table, chosen: Sequence[tuple[Lines, int, bool]]) -> Lines:
    rule = "-" * (sum(width + _GUTTER for _, width, _ in chosen) - _GUTTER)
    lines: Lines = []
    for index in range(0 if any(table.headers) else 1, len(table.rows) + 1):
        if lines and (index == 1 or index - 1 in table.rules):
            lines.append(rule)
        cells = [_cell(texts[index], width) for texts, width, _ in chosen]
        for pieces in zip_longest(*cells, fillvalue=""):
            padded = (_padded(piece, width, left) for piece, (_, width, left) in zip(pieces, chosen, strict=True))
            lines.append((" " * _GUTTER).join(padded))
    return lines


def _cell(text: str, width: int) -> Lines:
    """Wrapping would lose the spaces that line up a number."""
    return [text] if cell_len(text) <= width and text.isprintable() else _wrapped(text, width)
