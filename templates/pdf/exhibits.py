"""Figures and tables. Neighbours share a line where they fit."""

from collections import deque
from collections.abc import Sequence
from typing import TypeAlias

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
_LEAST_SCALE = 0.85  # at which a figure's lettering is still easy to read
_TALLEST, _TALLEST_SHARED, _TALLEST_SAMPLE = 520.0, 330.0, 148.0

# A problem's figure is laid out for the question paper, and wanted again for the solutions.
_recent: deque[tuple[Structure, float, Box]] = deque(maxlen=12)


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
    return column([Line(drawing), *(Line(box, 4.0) for box in words)])


def exhibit_lines(blocks: Sequence[Exhibit], size: float, width: float) -> list[Line]:
    """Figures are made a little smaller if that lets them share a line; tables never are."""
    tables = {index: table_lines(block, size, width) for index, block in enumerate(blocks) if isinstance(block, Table)}
    boxes, least = [], []
    for index, block in enumerate(blocks):
        if isinstance(block, Table):
            box = column(tables[index])
            least.append(box.width if box.extent <= _TALLEST_SHARED else width)
        else:
            box = _drawing(block, (width - _GUTTER) / 2 if isinstance(block, Diagram) and block.small else width)
            least.append(max(box.width * _LEAST_SCALE, width / 4))
        boxes.append(box)
    lines: list[Line] = []
    for group in groups([needed + _GUTTER for needed in least], width + _GUTTER):
        if len(group) == 1 and group.start in tables:
            lines += tables[group.start]
            continue
        spare = width - _GUTTER * (len(group) - 1) - sum(least[index] for index in group)
        figures = [index for index in group if index not in tables]
        for index in figures:
            room = least[index] + spare * least[index] / sum(least[other] for other in figures)
            boxes[index] = _captioned(fitted(boxes[index], room), blocks[index].caption, size, room)
        shared = boxes[group.start : group.stop]
        if figures and len(figures) < len(group):
            shared = [_at_its_middle(box) for box in shared]
        may_shrink = len(group) == 1 and not is_stacked(blocks[group.start])  # to fit the foot of a page
        give = 1 - _LEAST_SCALE if may_shrink else 0.0
        lines.append(_spread(shared, width)._replace(give=give, centred=True))
    return lines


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
    return Line(line._replace(depth=line.depth + 4.0), 10.0)
