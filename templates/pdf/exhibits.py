"""Figures and tables. Neighbours share a line where they fit."""

from collections import deque
from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

from ...solvers.model import Structure
from ...solvers.working import Diagram, Sketch, Table, Text
from ..figures.canvas import scene_operators
from ..figures.draw import figure, is_stacked
from ..layout import groups
from .boxes import Box, Line, column, fitted, overlaid
from .prose import wrapped
from .tables import table_lines

Exhibit: TypeAlias = Sketch | Diagram | Table

_GUTTER = 16.0
_MOST_ACROSS = 4
_SPACE_ABOVE, _SPACE_BELOW, _CAPTION_SPACE = 10.0, 4.0, 4.0
_LEAST_SCALE = 0.85  # at which a figure's lettering is still easy to read
_TALLEST, _TALLEST_SHARED, _TALLEST_SAMPLE = 520.0, 330.0, 148.0

# A problem's figure is laid out for the question paper, and wanted again for the solutions.
_recent: deque[tuple[Structure, float, Box]] = deque(maxlen=12)


class _Item(NamedTuple):
    block: Exhibit
    box: Box
    least: float  # the width that it needs
    lines: list[Line]  # of a table, which may run over pages when it stands alone; none for a figure


def _drawing(block: Sketch | Diagram, width: float) -> Box:
    if not isinstance(block, Sketch) or block != Sketch(block.structure):
        return _drawn(block, width)
    for structure, room, box in tuple(_recent):
        if structure is block.structure and room == width:
            return box
    box = _drawn(block, width)
    _recent.append((block.structure, width, box))
    return box


def _drawn(block: Sketch | Diagram, width: float) -> Box:
    scene = figure(block, width)
    return fitted(Box(scene.width, scene.height, 0.0, scene_operators(scene)), width, _TALLEST)


def _captioned(drawing: Box, caption: Text, size: float, width: float) -> Box:
    words = wrapped(caption, size, width) if caption else ()
    return column([Line(drawing), *(Line(box, _CAPTION_SPACE) for box in words)])


def exhibit_lines(blocks: Sequence[Exhibit], size: float, width: float) -> list[Line]:
    """Figures are made a little smaller if that lets them share a line; tables never are."""
    items = [_measured(block, size, width) for block in blocks]
    lines: list[Line] = []
    for group in groups([item.least + _GUTTER for item in items], width + _GUTTER):
        shared = items[group.start : group.stop]
        lines += shared[0].lines if len(shared) == 1 and shared[0].lines else [_shared_line(shared, size, width)]
    return lines


def _measured(block: Exhibit, size: float, width: float) -> _Item:
    if isinstance(block, Table):
        lines = table_lines(block, size, width)
        box = column(lines)
        return _Item(block, box, box.width if box.extent <= _TALLEST_SHARED else width, lines)
    box = _drawing(block, (width - _GUTTER) / 2 if isinstance(block, Diagram) and block.small else width)
    return _Item(block, box, max(box.width * _LEAST_SCALE, width / _MOST_ACROSS), [])


def _shared_line(items: Sequence[_Item], size: float, width: float) -> Line:
    """The figures divide what is spare in proportion to their widths."""
    spare = width - _GUTTER * (len(items) - 1) - sum(item.least for item in items)
    figures = [item for item in items if not item.lines]
    boxes = []
    for block, box, least, lines in items:
        if not lines:
            room = least + spare * least / sum(item.least for item in figures)
            box = _captioned(fitted(box, room), block.caption, size, room)
        boxes.append(box)
    if 0 < len(figures) < len(items):  # a figure stands on its baseline, and a table hangs from it
        boxes = [_at_its_middle(box) for box in boxes]
    may_shrink = len(items) == 1 and not is_stacked(items[0].block)  # to fit the foot of a page
    return _spread(boxes, width)._replace(give=1 - _LEAST_SCALE if may_shrink else 0.0, centred=True)


def contact_sheet(sketches: Sequence[Sketch], size: float, width: float) -> list[Line]:
    """Two to a line, each laid out with room for its labels and then made smaller."""
    room = (width - _GUTTER) / 2
    drawings = [fitted(_drawing(sketch, 0.7 * width), room, _TALLEST_SAMPLE) for sketch in sketches]
    boxes = [_captioned(box, sketch.caption, size, room) for box, sketch in zip(drawings, sketches, strict=True)]
    cells = [overlaid([((room - box.width) / 2, 0.0, box)], room) for box in boxes]
    return [_spread(cells[start : start + 2], width) for start in range(0, len(cells), 2)]


def _at_its_middle(box: Box) -> Box:
    return overlaid([(0.0, (box.depth - box.height) / 2, box)], box.width)


def _spread(boxes: Sequence[Box], width: float) -> Line:
    """On a common baseline, with the spare room shared out around them."""
    spare = width - sum(box.width for box in boxes)
    between = max(spare / (len(boxes) + 1), _GUTTER)
    x, placed = (spare - between * (len(boxes) - 1)) / 2, []
    for box in boxes:
        placed.append((x, 0.0, box))
        x += box.width + between
    line = overlaid(placed, width)
    return Line(line._replace(depth=line.depth + _SPACE_BELOW), _SPACE_ABOVE)
