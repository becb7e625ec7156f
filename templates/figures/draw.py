"""From a sketch or a diagram to a scene that fits a given width."""

from ...solvers.working import Block, Diagram, Sketch
from .diagram_words import TITLES, describe_diagram
from .diagrams import draw_diagram
from .geometry import Point
from .scene import Scene
from .sketch import draw_sketch
from .view import View
from .words import KINDS, describe_sketch

_PADDING = 1.5
_SMALL_WIDTH, _SMALL_RISE = 230, 0.7
_RISES = {"reactions": 1, "shear": 1, "moment": 1.3, "deflection": 0.8, "bar-forces": 1.15}
_NARROWEST_SPAN = 0.45  # of the width: any less, and it is better to shrink the lettering too
_LONGEST_STACKED = 356  # leaves a page room for a reaction's label at either end
_ATTEMPTS = 3
_SLACK = 4  # taken off a span that was too wide, since labels move when it changes
_ENLARGED = 1.3  # for a structure whose labels have no room at its usual size
_HEIGHTS_ROOM = 18  # for the chain of dimensions on the right


def figure(block: Sketch | Diagram, width: float) -> Scene:
    """No wider than `width` points, and only as large as it needs to be. The caption is left to the page."""
    if isinstance(block, Diagram) and block.small:
        width = min(width, _SMALL_WIDTH)
    span = max(width - _usual_margins(block), width * _NARROWEST_SPAN)
    if is_stacked(block):
        span = min(span, _LONGEST_STACKED)
    enlarged = 1.0
    for _ in range(_ATTEMPTS):
        view = _drawn(block, span, width, enlarged)
        if view.board.displaced and enlarged == 1 and isinstance(block, Sketch) and view.size.real < span - 1:
            enlarged = _ENLARGED
            view = _drawn(block, span, width, enlarged)
        low, high = _bounds(view, block, width)
        size = high - low + 2 * _PADDING * (1 + 1j)
        if size.real <= width or view.size.real <= width * _NARROWEST_SPAN + 1:
            break
        span = max(view.size.real - (size.real - width) - _SLACK, width * _NARROWEST_SPAN)
    zoom = min(width / size.real, 1)
    return Scene(
        min(size.real, width),
        size.imag * zoom,
        tuple(view.board.shapes),
        low - _PADDING * (1 + 1j),
        zoom,
        TITLES[block.kind] if isinstance(block, Diagram) else KINDS[block.structure.kind].capitalize(),
        lambda: " ".join(describe_diagram(block) if isinstance(block, Diagram) else describe_sketch(block)),
    )


def is_stacked(block: Block) -> bool:
    """A beam's diagrams stand one under another, and are read down the page."""
    return isinstance(block, Diagram) and not block.small and block.solution.structure.kind == "beam"


def _bounds(view: View, block: Sketch | Diagram, width: float) -> tuple[Point, Point]:
    """Stacked diagrams get equal margins where there is room, so that centring them puts their nodes in line."""
    low, high = view.board.bounds()
    margin = max(-low.real, high.real - view.size.real)
    if is_stacked(block) and view.size.real + 2 * (margin + _PADDING) <= width:
        return complex(-margin, low.imag), complex(view.size.real + margin, high.imag)
    return low, high


def _usual_margins(block: Sketch | Diagram) -> float:
    """The width that labels and symbols mostly take beside the structure, so that one attempt is mostly enough."""
    if isinstance(block, Sketch):
        return 44 if block.structure.kind == "beam" else 100 if block.dimensions else 70
    if block.solution.structure.kind == "beam":
        return 40
    if block.kind in ("bar-forces", "deflection"):
        return 28 if block.small else 50
    return 70 if block.small else 100


def _rise(block: Sketch | Diagram) -> float:
    """Its height, as a share of the usual: the more that is written on it, the taller."""
    if isinstance(block, Diagram):
        rise = 1.15 if block.solution.structure.kind == "space-truss" else _RISES[block.kind]
        return rise * (_SMALL_RISE if block.small else 1)
    if block.dimensions:
        return 1.3 if block.structure.kind == "frame" else 1.15
    return 0.9 if block.markers or block.loads else 0.7


def _drawn(block: Sketch | Diagram, span: float, width: float, enlarged: float) -> View:
    structure = block.structure if isinstance(block, Sketch) else block.solution.structure
    view = View(structure, span, enlarged * _rise(block))
    has_heights = isinstance(block, Sketch) and block.dimensions and view.size.imag > 0
    spare = (width - view.size.real - _HEIGHTS_ROOM * has_heights) / 2 - _PADDING
    view.board.margins = -spare, view.size.real + spare
    if isinstance(block, Sketch):
        draw_sketch(view, block)
    else:
        draw_diagram(view, block)
    return view
