"""A scene on a PDF page. The operators are written directly: the canvas's own paths take several times as long."""

from functools import cache
from typing import TYPE_CHECKING

from .. import fonts
from .scene import DASHES, RIGHT, Circle, Label, Path, Scene, Style

if TYPE_CHECKING:
    from reportlab.pdfgen.canvas import Canvas

_HANDLE = 0.5523  # of the radius, for a quarter circle as one Bézier curve


def draw_scene(canvas: "Canvas", scene: Scene, x: float, y: float) -> None:
    """Draw with the bottom left corner at `x`, `y`, and leave the canvas's state as it was."""
    origin, pen = complex(x, y) - scene.corner * scene.zoom, fonts.pen(canvas)
    code = [f"q {scene.zoom:.4f} 0 0 {scene.zoom:.4f} {origin.real:.2f} {origin.imag:.2f} cm 1 J 1 j"]
    for shape in scene.shapes:
        if isinstance(shape, Label):
            code.append(_label(shape, pen))
        else:
            code.append(_path(shape) if isinstance(shape, Path) else _circle(shape))
    code.append("Q")
    canvas.addLiteral("\n".join(code))


@cache
def _colour(colour: str) -> str:
    return " ".join(f"{part / 255:.2f}" for part in bytes.fromhex(colour[1:]))


@cache
def _operators(style: Style) -> tuple[str, str]:
    """What goes before a shape's outline, and what paints it."""
    dashes = " ".join(map(str, DASHES)) if style.dashed else ""
    stroke = f"{_colour(style.colour)} RG {style.weight} w [{dashes}] 0 d"
    if not style.fill:
        return stroke, "S"
    fill = f"{_colour(style.fill)} rg"
    return (f"{stroke} {fill}", "B") if style.weight else (fill, "f")


def _path(path: Path) -> str:
    setting, painting = _operators(path.style)
    close = " l h" if path.style.fill else " l"
    lines = (" l ".join([f"{point.real:.2f} {point.imag:.2f}" for point in line]) for line in path.lines)
    return "\n".join([setting, *(line.replace("l", "m", 1) + close for line in lines), painting])


@cache
def _ring(radius: float) -> str:
    curves = [f"{radius} 0 m"]
    for quarter in range(4):
        points = [radius * 1j**quarter * point for point in (1 + _HANDLE * 1j, _HANDLE + 1j, 1j)]
        curves += [*(f"{point.real:.2f} {point.imag:.2f}" for point in points), "c"]
    return " ".join(curves)


def _circle(circle: Circle) -> str:
    setting, painting = _operators(circle.style)
    x, y = circle.centre.real, circle.centre.imag
    return f"q 1 0 0 1 {x:.2f} {y:.2f} cm {setting} {_ring(circle.radius)} {painting} Q"


def _label(label: Label, pen: fonts.Pen) -> str:
    x, y, cos, sin = label.centre.real, label.centre.imag, label.axis.real, label.axis.imag
    turn = "1 0 0 1" if label.axis == RIGHT else f"{cos:.4f} {sin:.4f} {-sin:.4f} {cos:.4f}"
    runs = " ".join([pen.text(run.x, run.y, run.text, run.size, run.italic) for run in label.lettering.runs])
    return f"q {turn} {x:.2f} {y:.2f} cm {_colour(label.colour)} rg {runs} Q"
