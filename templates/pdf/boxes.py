"""Boxes of ink, in points, measured from the left end of their baseline. Everything on a page is made of them."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from .. import fonts
from ..fonts import Letters

ASCENT, DESCENT = 0.74, 0.24  # of a line of text, as shares of its size


Placed: TypeAlias = tuple[float, float, "Box"]


class Box(NamedTuple):
    width: float
    height: float
    depth: float
    ink: list[Placed] | str  # a string holds PDF operators

    @property
    def extent(self) -> float:
        """From top to bottom."""
        return self.height + self.depth


class Line(NamedTuple):
    """A box that takes a line of a page to itself."""

    box: Box
    space: float = 0.0  # above it, except at the top of a page
    keep: bool = False  # on the same page as the next line
    heading: tuple["Line", ...] = ()  # set above it again if it starts a page
    centred: bool = False
    give: float = 0.0  # the share of its height that it may lose to stay on a page
    bookmark: str = ""  # its title in the PDF's own list of contents


@lru_cache(maxsize=1 << 14)
def glyphs(text: str, size: float, italic: bool = False, bold: bool = False) -> Box:
    return Box(
        fonts.width(text, size, italic), ASCENT * size, DESCENT * size, fonts.operators(text, size, italic, bold)
    )


def gap(width: float, height: float = 0.0, depth: float = 0.0) -> Box:
    return Box(width, height, depth, [])


@lru_cache(maxsize=1024)
def rule(width: float, thickness: float = 0.5, grey: float = 0.0) -> Box:
    return Box(width, thickness / 2, thickness / 2, f"{grey} G {thickness:.2f} w 0 0 m {width:.2f} 0 l S")


def frame(width: float, height: float, depth: float) -> Box:
    return Box(width, height, depth, f"0.5 w 0 {-depth:.2f} {width:.2f} {height + depth:.2f} re S")


def beside(boxes: Sequence[Box]) -> Box:
    """One after another on a common baseline. Neighbouring letters run on as one piece, which is quick to draw."""
    if len(boxes) == 1:
        return boxes[0]
    x = start = height = depth = 0.0
    placed: list[Placed] = []
    run = ""
    for box in boxes:
        width, above, below, ink = box
        if type(ink) is Letters:
            run += ink
        else:
            if run:
                placed.append((start, 0.0, Box(x - start, height, depth, Letters(run))))
            placed.append((x, 0.0, box))
            run, start = "", x + width
        x += width
        if above > height:
            height = above
        if below > depth:
            depth = below
    if run and placed:
        placed.append((start, 0.0, Box(x - start, height, depth, Letters(run))))
    return Box(x, height, depth, placed or Letters(run))


def inked(box: Box) -> Box:
    """The same, with its operators written out once: for a box that is kept and drawn again and again."""
    return box._replace(ink=operators([(0.0, 0.0, box)]))


def set_in_line(pieces: Iterable[str | Box], size: float, bold: bool = False) -> Box:
    """Neighbouring strings are joined into one, which is quick to draw and can be searched for."""
    boxes: list[Box] = []
    text = ""
    for piece in pieces:
        if isinstance(piece, str):
            text += piece
        else:
            boxes += (glyphs(text, size, False, bold), piece) if text else (piece,)
            text = ""
    return beside([*boxes, glyphs(text, size, False, bold)] if text or not boxes else boxes)


def overlaid(placed: list[Placed], width: float) -> Box:
    height = max([y + box.height for _, y, box in placed], default=0.0)
    depth = max([box.depth - y for _, y, box in placed], default=0.0)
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
    if box.width <= width and box.extent <= height:
        return box
    scale = min(width / max(box.width, width), height / (box.extent))
    ink = f"{scale:.4f} 0 0 {scale:.4f} 0 0 cm {operators([(0.0, 0.0, box)])}"
    return Box(min(box.width * scale, width), box.height * scale, box.depth * scale, ink)


def operators(placed: list[Placed]) -> str:
    written: list[str] = []

    def visit(left: float, base: float, children: list[Placed]) -> None:
        for x, y, (_, _, _, ink) in children:
            if isinstance(ink, str):
                written.append(fonts.placed(ink, left + x, base + y))
            else:
                visit(left + x, base + y, ink)

    visit(0.0, 0.0, placed)
    return "\n".join(written)
