"""A scene as SVG that can stand alone or inside a page: no ids, no style attributes and no scripts."""

import cmath
import math
from functools import cache
from html import escape

from ..characters import printable
from .geometry import RIGHT
from .scene import DASHES, WHITE, Circle, Label, Path, Scene, Style

_PIXELS_PER_POINT = 1.5  # a little larger than on paper, as screens are further away
_FONTS = "'Source Serif 4', 'Times New Roman', Times, serif"


def svg(scene: Scene) -> str:
    width, height = scene.width / scene.zoom, scene.height / scene.zoom
    left, top = scene.corner.real, -scene.corner.imag - height
    opening = (
        f'<svg xmlns="http://www.w3.org/2000/svg" role="img" viewBox="{left:.1f} {top:.1f} {width:.1f} {height:.1f}" '
        f'width="{scene.width * _PIXELS_PER_POINT:.0f}" height="{scene.height * _PIXELS_PER_POINT:.0f}" '
        f'font-family="{_FONTS}" stroke-linecap="round" stroke-linejoin="round">'
        f"<title>{escape(scene.title)}</title><desc>{escape(scene.description)}</desc>"
        f'<rect x="{left:.1f}" y="{top:.1f}" width="{width:.1f}" height="{height:.1f}" fill="{WHITE}"/>'
    )
    return printable("".join([opening, *map(_element, scene.shapes), "</svg>"]))


def _element(shape: Path | Circle | Label) -> str:
    if isinstance(shape, Label):
        return _label(shape)
    if isinstance(shape, Circle):
        x, y = shape.centre.real, -shape.centre.imag
        return f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{shape.radius}" {_paint(shape.style)}/>'
    close = "Z" if shape.style.fill else ""
    lines = (" ".join([f"{point.real:.1f},{-point.imag:.1f}" for point in line]) for line in shape.lines)
    outline = "".join([f"M{line}{close}" for line in lines])
    return f'<path d="{outline}" {_paint(shape.style)}/>'


@cache
def _paint(style: Style) -> str:
    stroke = f' stroke="{style.colour}" stroke-width="{style.weight}"' if style.weight else ""
    dashes = f' stroke-dasharray="{DASHES[0]} {DASHES[1]}"' if style.dashed else ""
    return f'fill="{style.fill or "none"}"{stroke}{dashes}'


def _label(label: Label) -> str:
    """Each run is held to the width that it was given room for, whichever font the browser finds."""
    turn = "" if label.axis == RIGHT else f" rotate({-math.degrees(cmath.phase(label.axis)):.1f})"
    parts = [f'<g transform="translate({label.centre.real:.1f} {-label.centre.imag:.1f}){turn}" fill="{label.colour}">']
    for run in label.lettering.runs:
        slant = ' font-style="italic"' if run.italic else ""
        text = escape(run.text).replace(" ", "\u00a0")  # SVG drops ordinary spaces at the ends of a run
        parts.append(
            f'<text x="{run.x:.1f}" y="{-run.y:.1f}" font-size="{run.size:g}"{slant} '
            f'textLength="{run.width:.1f}" lengthAdjust="spacingAndGlyphs">{text}</text>'
        )
    return "".join(parts) + "</g>"
