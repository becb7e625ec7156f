"""Figures with their captions."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from ...solvers.working import Diagram, Sketch, Text
from ..figures.canvas import draw_scene
from ..figures.draw import figure
from ..layout import groups
from .boxes import Box, Line, beside, centred, fitted, gap, shifted, stacked
from .prose import wrapped

if TYPE_CHECKING:
    from reportlab.pdfgen.canvas import Canvas

_CAPTION = 9.0
_GUTTER = 14.0
_LEAST_SCALE = 0.85  # at which a figure's lettering is still easy to read
_TALLEST, _TALLEST_SAMPLE = 520.0, 172.0


def _drawing(block: Sketch | Diagram, width: float) -> Box:
    scene = figure(block, width)

    def paint(canvas: "Canvas", x: float, y: float) -> None:
        draw_scene(canvas, scene, x, y)

    return fitted(Box(scene.width, scene.height, 0.0, paint), width, _TALLEST)


def _captioned(drawing: Box, caption: Text, width: float) -> Box:
    if not caption:
        return drawing
    return stacked([drawing, *wrapped(caption, _CAPTION, width)], 4.0)


def picture_lines(blocks: Sequence[Sketch | Diagram], width: float) -> list[Line]:
    """Neighbours share a line where they fit, or nearly do."""
    half = (width - _GUTTER) / 2
    drawings = [_drawing(block, half if isinstance(block, Diagram) and block.small else width) for block in blocks]
    boxes = []
    for group in groups([drawing.width + _GUTTER for drawing in drawings], width / _LEAST_SCALE):
        scale = (width - _GUTTER * (len(group) - 1)) / sum(drawings[index].width for index in group)
        for index in group:
            room = scale * drawings[index].width
            boxes.append(_captioned(fitted(drawings[index], room), blocks[index].caption, room))
    return _in_lines(boxes, width)


def contact_sheet(sketches: Sequence[Sketch], width: float) -> list[Line]:
    """Two to a line, each laid out with room for its labels and then made smaller."""
    room = (width - _GUTTER) / 2
    boxes = [
        _captioned(fitted(_drawing(sketch, 0.7 * width), room, _TALLEST_SAMPLE), sketch.caption, room)
        for sketch in sketches
    ]
    return _in_lines([centred(box, room)._replace(width=room) for box in boxes], width)


def _in_lines(boxes: Sequence[Box], width: float) -> list[Line]:
    lines = []
    for group in groups([box.width + _GUTTER for box in boxes], width + _GUTTER + 0.01):
        shared = boxes[group.start : group.stop]
        spare = (width - sum(box.width for box in shared)) / (len(shared) + 1)
        line = beside([shifted(box, spare) for box in shared] + [gap(spare)])
        lines.append(Line(line._replace(depth=line.depth + 4.0), 9.0))
    return lines
