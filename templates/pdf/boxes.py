"""Boxes of ink, in points, measured from the left end of their baseline. Everything on a page is made of them."""

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from .. import fonts

if TYPE_CHECKING:
    from reportlab.pdfgen.canvas import Canvas

ASCENT, DESCENT = 0.74, 0.24  # of a line of text, as shares of its size


class Glyphs(NamedTuple):
    text: str
    size: float
    italic: bool
    bold: bool


Placed: TypeAlias = tuple[float, float, "Box"]
Painter: TypeAlias = Callable[["Canvas", float, float], None]


class Box(NamedTuple):
    width: float
    height: float
    depth: float
    ink: Glyphs | list[Placed] | str | Painter  # a string holds the PDF operators of a path


class Line(NamedTuple):
    """A box that takes a line of a page to itself."""

    box: Box
    space: float = 0.0  # above it, except at the top of a page
    keep: bool = False  # on the same page as the next line
    heading: tuple["Line", ...] = ()  # set above it again if it starts a page
    centred: bool = False


@lru_cache(maxsize=4096)
def glyphs(text: str, size: float, italic: bool = False, bold: bool = False) -> Box:
    return Box(fonts.width(text, size, italic), ASCENT * size, DESCENT * size, Glyphs(text, size, italic, bold))


def gap(width: float, height: float = 0.0, depth: float = 0.0) -> Box:
    return Box(width, height, depth, [])


def rule(width: float, thickness: float = 0.5, grey: float = 0.0) -> Box:
    return Box(width, thickness / 2, thickness / 2, f"{grey} G {thickness:.2f} w 0 0 m {width:.2f} 0 l S")


def frame(width: float, height: float, depth: float) -> Box:
    return Box(width, height, depth, f"0.5 w 0 {-depth:.2f} {width:.2f} {height + depth:.2f} re S")


def beside(boxes: Sequence[Box]) -> Box:
    """One after another on a common baseline."""
    if len(boxes) == 1:
        return boxes[0]
    x = height = depth = 0.0
    placed = []
    for box in boxes:
        placed.append((x, 0.0, box))
        x += box.width
        if box.height > height:
            height = box.height
        if box.depth > depth:
            depth = box.depth
    return Box(x, height, depth, placed)


def set_in_line(pieces: Iterable[str | Box], size: float, bold: bool = False) -> Box:
    """Neighbouring strings are joined into one, which is quick to draw and can be searched for."""
    boxes: list[Box] = []
    text = ""
    for piece in pieces:
        if isinstance(piece, str):
            text += piece
        else:
            boxes += (glyphs(text, size, bold=bold), piece) if text else (piece,)
            text = ""
    return beside([*boxes, glyphs(text, size, bold=bold)] if text or not boxes else boxes)


def overlaid(placed: list[Placed], width: float) -> Box:
    height = max((y + box.height for _, y, box in placed), default=0.0)
    depth = max((box.depth - y for _, y, box in placed), default=0.0)
    return Box(width, height, depth, placed)


def column(lines: Sequence[Line]) -> Box:
    """Lines centred one under another as a single box, on the first one's baseline."""
    width = max(line.box.width for line in lines)
    placed: list[Placed] = []
    y = 0.0
    for line in lines:
        if placed:
            y -= placed[-1][2].depth + line.space + line.box.height
        placed.append(((width - line.box.width) / 2, y, line.box))
    return overlaid(placed, width)


def shifted(box: Box, x: float, y: float = 0.0) -> Box:
    return Box(box.width + x, box.height + y, box.depth - y, [(x, y, box)])


def centred(box: Box, width: float) -> Box:
    return shifted(box, (width - box.width) / 2)


def apart(left: Box, right: Box, width: float) -> Box:
    return overlaid([(0.0, 0.0, left), (width - right.width, 0.0, right)], width)


def fitted(box: Box, width: float, height: float = float("inf")) -> Box:
    """Made smaller if it must be: the last resort for what cannot be broken."""
    if box.width <= width and box.height + box.depth <= height:
        return box
    scale = min(width / max(box.width, width), height / (box.height + box.depth))

    def paint_smaller(canvas: "Canvas", x: float, y: float) -> None:
        canvas.saveState()
        canvas.transform(scale, 0, 0, scale, x, y)
        paint(canvas, [(0.0, 0.0, box)])
        canvas.restoreState()

    return Box(min(box.width * scale, width), box.height * scale, box.depth * scale, paint_smaller)


def paint(canvas: "Canvas", placed: list[Placed]) -> None:
    write = fonts.pen(canvas).text
    operators: list[str] = []

    def visit(left: float, base: float, children: list[Placed]) -> None:
        for x, y, (_, _, _, ink) in children:
            if isinstance(ink, Glyphs):
                operators.append(write(left + x, base + y, *ink))
            elif isinstance(ink, list):
                visit(left + x, base + y, ink)
            elif isinstance(ink, str):
                operators.append(f"q 1 0 0 1 {left + x:.2f} {base + y:.2f} cm {ink} Q")
            else:
                canvas.addLiteral("\n".join(operators))  # so that the text is read in its order
                operators.clear()
                ink(canvas, left + x, base + y)

    visit(0.0, 0.0, placed)
    canvas.addLiteral("\n".join(operators))
