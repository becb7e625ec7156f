"""A figure as plain shapes, measured in points with y up. The PDF canvas and SVG each draw it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from .. import fonts
from .geometry import RIGHT, Point

# Every ink is dark and every tint is pale, so that nothing depends on colour.
BLACK, GREY, RED, BLUE = "#000000", "#595959", "#8f1d14", "#123f8c"
WHITE, PALE_GREY, PALE_BLUE = "#ffffff", "#e0e0e0", "#dfe8f6"
DASHES = (3, 2.5)

_ASCENT, _DESCENT = 0.74, 0.22  # of the size
_SUBSCRIPT_SIZE, _SUBSCRIPT_DROP = 0.75, 0.18


class Style(NamedTuple):
    colour: str = BLACK
    weight: float = 0.7  # 0 for no outline
    fill: str = ""
    dashed: bool = False


class Path(NamedTuple):
    """Polylines in one style. With a fill they are closed."""

    lines: Sequence[Sequence[Point]]
    style: Style


class Circle(NamedTuple):
    centre: Point
    radius: float
    style: Style


class Run(NamedTuple):
    text: str
    italic: bool = False
    subscript: bool = False


Phrase: TypeAlias = tuple[Run, ...]


class SetRun(NamedTuple):
    """A run whose baseline starts at `x`, `y` from the centre of its label."""

    text: str
    italic: bool
    size: float
    x: float
    y: float
    width: float


class Lettering(NamedTuple):
    runs: tuple[SetRun, ...]
    width: float
    height: float


@lru_cache(maxsize=4096)
def lettering(phrase: Phrase, size: float) -> Lettering:
    sizes = [size * _SUBSCRIPT_SIZE if run.subscript else size for run in phrase]
    widths = [fonts.width(run.text, small, run.italic) for run, small in zip(phrase, sizes, strict=True)]
    drop = size * _SUBSCRIPT_DROP * any(run.subscript for run in phrase)
    height = size * (_ASCENT + _DESCENT) + drop
    x, baseline, runs = -sum(widths) / 2, height / 2 - size * _ASCENT, []
    for run, small, width in zip(phrase, sizes, widths, strict=True):
        runs.append(SetRun(run.text, run.italic, small, x, baseline - drop * run.subscript, width))
        x += width
    return Lettering(tuple(runs), sum(widths), height)


class Label(NamedTuple):
    lettering: Lettering
    centre: Point
    axis: Point = RIGHT  # the direction of reading
    colour: str = BLACK

    @property
    def text(self) -> str:
        return "".join(run.text for run in self.lettering.runs)


Shape: TypeAlias = Path | Circle | Label


@dataclass(frozen=True)
class Scene:
    """`width` by `height` on the page. A shape's point p lands at (p − corner) × zoom from the bottom left."""

    width: float
    height: float
    shapes: tuple[Shape, ...]
    corner: Point
    zoom: float  # under 1 only for what cannot be laid out in the width allowed
    title: str
    describe: Callable[[], str]  # waits to be called, since paper has no use for it

    @property
    def description(self) -> str:
        return self.describe()
