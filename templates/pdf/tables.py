"""Sets a table between rules. One too wide is wrapped, set smaller or split; a long one repeats its headings."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ...solvers.working import Table, Text
from .. import fonts
from ..layout import columns, decimals, even_groups, holds_words, parts
from .boxes import ASCENT, DESCENT, Box, Line, Placed, fitted, frame, gap, overlaid, rule
from .prose import one_line, wrapped

_SMALLEST = 7.5  # points
_NARROWEST_WORDS = 13  # sizes: a column of sentences is not squeezed further
_NARROWEST_CAPTION = 240.0
_KEPT_TOGETHER = 12  # rows
_STUB = 3  # no fewer rows are left on either side of a page break
_NARROWEST_HEADING, _WIDEST_GUTTER = 6, 2.2  # sizes
_ANSWER_BOX = frame(120.0, 14.0, 6.0)


@dataclass(frozen=True)
class _Column:
    texts: Sequence[Text]  # the heading, then the cells
    boxes: Sequence[Box]  # each on one line
    width: float
    narrowest: float
    left: bool


def table_lines(table: Table, size: float, width: float, answer_boxes: bool = False) -> list[Line]:
    """With `answer_boxes`, the last column holds boxes to write in."""
    found = _columns(table, size, width)
    if not found:
        return [Line(gap(0.0))]
    if answer_boxes:
        boxes = [found[-1].boxes[0], *[_ANSWER_BOX] * len(table.rows)]
        found[-1] = _Column(found[-1].texts, boxes, _ANSWER_BOX.width, _ANSWER_BOX.width, left=True)
    needed = sum(column.narrowest + size for column in found)
    fitting = int(10 * size * width / needed) / 10
    if _SMALLEST <= fitting < size and not answer_boxes:
        return table_lines(table, fitting, width)
    labels = found[: table.label_columns]
    if needed <= width or sum(column.narrowest + size for column in labels) > width / 2:
        labels = []
    room = width - sum(column.narrowest + size for column in labels)
    lines: list[Line] = []
    for group in even_groups([column.narrowest + size for column in found], room, len(labels)):
        caption = (*parts(table.caption or "Table"), " (continued)") if lines else table.caption
        lines += _part(replace(table, caption=caption), [*labels, *found[group.start : group.stop]], size, width)
    return lines


def _columns(table: Table, size: float, width: float) -> list[_Column]:
    found = []
    for index, texts in enumerate(columns(table)):
        left = holds_words(table, index, texts[1:])
        boxes = [one_line(text, size) for text in texts]
        if not left:
            boxes[1:] = _on_the_point(texts[1:], boxes[1:], size)
        natural = max(box.width for box in boxes)
        values = _NARROWEST_WORDS * size if left else max((box.width for box in boxes[1:]), default=0.0)
        narrowest = min(natural, max(values, _NARROWEST_HEADING * size), width / 2 - size)
        found.append(_Column(texts, boxes, natural, narrowest, left))
    return found


def _on_the_point(texts: Sequence[Text], boxes: Sequence[Box], size: float) -> list[Box]:
    """Values padded to one width, with the decimal points of plain numbers in line."""
    tails = [None if (tail := decimals(text)) is None else fonts.width(tail, size) for text in texts]
    longest = max((tail or 0.0 for tail in tails), default=0.0)
    reaches = [box.width + (0.0 if tail is None else longest - tail) for box, tail in zip(boxes, tails, strict=True)]
    width = max(reaches, default=0.0)
    return [
        Box(width, box.height, box.depth, [(width - reach, 0.0, box)])
        for box, reach in zip(boxes, reaches, strict=True)
    ]


def _widths(found: Sequence[_Column], room: float) -> list[float]:
    """Columns that can wrap give way, each in proportion to what it can spare."""
    excess = sum(column.width for column in found) - room
    spare = sum(column.width - column.narrowest for column in found)
    share = min(excess / spare, 1.0) if excess > 0 and spare else 0.0
    return [column.width - share * (column.width - column.narrowest) for column in found]


def _row(found: Sequence[_Column], widths: Sequence[float], gutter: float, index: int, size: float) -> list[Box]:
    """The lines of one row: more than one where a cell has to wrap."""
    lines: list[list[Placed]] = [[]]
    for number, (column, room) in enumerate(zip(found, widths, strict=True)):
        start, boxes = gutter / 2 + sum(widths[:number]) + number * gutter, [column.boxes[index]]
        if boxes[0].width > room + 0.01:
            boxes = [fitted(box, room) for box in wrapped(column.texts[index], size, room)]
        lines += [[] for _ in boxes[len(lines) :]]
        for line, box in zip(lines, boxes, strict=False):
            line.append((start + (0.0 if column.left else (room - box.width) / 2), 0.0, box))
    total, strut = sum(widths) + gutter * len(found), (0.0, 0.0, gap(0.0, ASCENT * size, DESCENT * size))
    return [overlaid([*line, strut], total) for line in lines]


def _part(table: Table, found: Sequence[_Column], size: float, width: float) -> list[Line]:
    """Columns that fit side by side, under a caption and headings that come again on each page."""
    widths = _widths(found, width - size * len(found))
    gutter = min((width - sum(widths)) / len(found), _WIDEST_GUTTER * size)
    total = sum(widths) + gutter * len(found)
    heavy, light = rule(total, 0.8), rule(total, 0.4)
    headers, *rows = (_row(found, widths, gutter, index, size) for index in range(len(table.rows) + 1))
    captions = wrapped(table.caption, size, min(max(total, _NARROWEST_CAPTION), width)) if table.caption else ()
    opening = [*((box, 3.0) for box in captions), (heavy, 4.0)]
    if any(table.headers):
        opening += [*((box, 3.5) for box in headers), (light, 3.0)]
    heading = tuple(Line(box, space, keep=True, centred=True) for box, space in opening)
    lines = [heading[0]._replace(space=11.0), *heading[1:]]
    for index, boxes in enumerate(rows):
        if index and index in table.rules:
            lines.append(Line(light, 2.5, True, heading, centred=True))
        keep = len(rows) <= _KEPT_TOGETHER or index < _STUB - 1 or index >= len(rows) - _STUB
        for number, box in enumerate(boxes):
            lines.append(Line(box, 2.0 if number else 3.5, keep or number < len(boxes) - 1, heading, centred=True))
    return [*lines, Line(heavy._replace(depth=5.0), 3.0, centred=True)]
