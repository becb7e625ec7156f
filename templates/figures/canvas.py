"""A scene as PDF operators, written directly: the canvas's own paths take several times as long."""

from functools import cache, lru_cache

from .. import fonts
from .geometry import RIGHT
from .scene import DASHES, Circle, Label, Lettering, Path, Scene, Style

_HANDLE = 0.5523  # of the radius, for a quarter circle as one Bézier curve


def scene_operators(scene: Scene) -> str:
    """With the bottom left corner at the origin."""
    origin = -scene.corner * scene.zoom
    code = [f"{scene.zoom:.4f} 0 0 {scene.zoom:.4f} {origin.real:.2f} {origin.imag:.2f} cm 1 J 1 j"]
    for shape in scene.shapes:
        if isinstance(shape, Path):
            code.append(_path(shape))
        else:
            code.append(_label(shape) if isinstance(shape, Label) else _circle(shape))
    return "\n".join(code)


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
    lines = [" l ".join([f"{point.real:.2f} {point.imag:.2f}" for point in line]) for line in path.lines]
    return "\n".join([setting, *[line.replace("l", "m", 1) + close for line in lines], painting])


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


def _label(label: Label) -> str:
    x, y, cos, sin = label.centre.real, label.centre.imag, label.axis.real, label.axis.imag
    turn = "1 0 0 1" if label.axis == RIGHT else f"{cos:.4f} {sin:.4f} {-sin:.4f} {cos:.4f}"
    return f"q {turn} {x:.2f} {y:.2f} cm {_colour(label.colour)} rg {_runs(label.lettering)} Q"


@lru_cache(maxsize=1024)
def _runs(lettering: Lettering) -> str:
    return " ".join([fonts.placed(fonts.operators(r.text, r.size, r.italic), r.x, r.y) for r in lettering.runs])
