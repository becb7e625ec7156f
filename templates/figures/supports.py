"""Support symbols. Each is drawn with its node at the origin and the ground towards +x, then turned into place."""

import cmath
import math
from collections.abc import Iterator, Sequence
from itertools import chain

from ...solvers.model import Structure, Support
from . import amounts
from .arrows import arrow, curved_arrow, sense
from .board import Spot, around
from .geometry import DIAGONALS, DOWN, LEFT, RIGHT, UP, Point, cosine, unit
from .scene import BLACK, PALE_GREY, RED, WHITE, Style
from .view import View

_BODY, _WHEEL, _BLOCK = Style(BLACK, 0.8, PALE_GREY), Style(BLACK, 0.7, WHITE), Style(BLACK, 0.8, BLACK)
_GROUND, _HATCH, _WIRE = Style(weight=1), Style(weight=0.45), Style(weight=0.8)
_HATCH_DEPTH = 4
_BELOW_IF_SLANTING = 17
_WHEEL_RADIUS = 1.9
_SPRING_LENGTH, _SPIRAL_LENGTH = 26, 17
# A lead, six corners to alternate sides, and a lead; and two turns that widen, and a lead.
_ZIGZAG = (0, 6, *(7.2 + 2.4 * index + 3.6j * (-1) ** index for index in range(6)), 20.4, _SPRING_LENGTH)
_SPIRAL = (*(cmath.rect(2 + 7 * step / 32, 2 * math.pi * (step - 32) / 16) for step in range(33)), _SPIRAL_LENGTH)


class _Stencil:
    """Draws at a node with the ground towards `way`, and takes that side of the node."""

    def __init__(self, view: View, node: str, way: Point) -> None:
        self.board, self.origin, self.way = view.board, view.at[node], way
        view.taken[node].append(way)

    def at(self, *points: Point) -> Sequence[Point]:
        return [self.origin + self.way * point for point in points]

    def ground(self, depth: float, half: int) -> None:
        """A hatched line, `depth` from the node and `half` to either side."""
        strokes = [self.at(depth + across * 1j, depth + _HATCH_DEPTH + (across - 3) * 1j) for across in _ticks(half)]
        self.board.paint(_HATCH, *strokes)
        self.board.paint(_GROUND, self.at(depth - half * 1j, depth + half * 1j))
        middle = depth + _HATCH_DEPTH / 2
        start, end = self.at(middle - (half - 1) * 1j, middle + (half - 1) * 1j)
        self.board.reserve(start, end, _HATCH_DEPTH / 2 + 0.8)

    def wheels(self, depth: float, *places: float) -> None:
        for centre in self.at(*(depth + _WHEEL_RADIUS + across * 1j for across in places)):
            self.board.circle(_WHEEL, centre, _WHEEL_RADIUS)


def _ticks(half: int) -> range:
    return range(half, -half + 2, -3)


def draw_supports(view: View, stiffnesses: bool = False, movements: bool = False) -> None:
    view.grounded.update(view.structure.supports)
    for support in view.structure.supports.values():
        beneath = _draw_body(view, support)
        for axis in view.structure.axes:
            if support.springs[axis]:
                way = _draw_spring(view, support, axis, stiffnesses)
                beneath = _SPRING_LENGTH + _HATCH_DEPTH if cosine(way, DOWN) > 0.7 else beneath
        if support.kr:
            _draw_spiral(view, support, stiffnesses)
        if movements and support.moves:
            _draw_movement(view, support, beneath)


def ground_axis(structure: Structure) -> int | None:
    """The axis square to a floor or wall that holds every support, if there is one."""
    places = [structure.nodes[node] for node in structure.supports]
    return next((axis for axis in (1, 0, 2) if len({place[axis] for place in places}) == 1), None)


def ground_side(view: View, support: Support) -> Point:
    """The side of its node on which a support stands: below if it can, and always away from the members."""
    node, structure = support.node, view.structure
    if support.type in ("roller", "guided"):
        normal = unit(view.project(support.normal))
        normal = -normal if normal.imag > 0 else normal
        return view.freest(node, (normal, -normal), enough=0.72 if abs(normal.imag) > 0.1 else -1)
    if support.type == "fixed" and not structure.is_truss:
        bending = [view.leaving(node, member) for member in structure.members_at[node] if not member.is_bar]
        ways = DOWN, UP, LEFT, RIGHT
        return min(ways, key=lambda way: max([-0.5, *(round(cosine(way, other), 3) for other in bending)]))
    axis = ground_axis(structure) if structure.is_truss and len(structure.supports) > 1 else None
    if axis is not None and (structure.kind == "space-truss" or axis == 0):
        return _behind(view, node, axis)
    return view.freest(node, (DOWN, UP, LEFT, RIGHT), enough=0.5 if structure.kind == "space-truss" else 0.2)


def _behind(view: View, node: str, axis: int) -> Point:
    """The far side, from the truss, of the floor or wall that is square to `axis`."""
    nodes = view.structure.nodes
    reach = sum(float(place[axis] - nodes[node][axis]) for place in nodes.values())
    if not reach:
        return DOWN
    behind = view.axes[axis] * -sense(reach)
    if axis == 1:
        return unit(behind)
    return view.freest(node, (RIGHT * sense(behind.real), LEFT * sense(behind.real)), enough=0.5)


def _draw_body(view: View, support: Support) -> float:
    """Gives how far the symbol reaches below its node."""
    if support.type == "spring":
        return 0
    way = ground_side(view, support)
    is_flush = view.crowding(support.node, way) > -0.2  # a member runs along the wall
    stencil, board = _Stencil(view, support.node, way), view.board
    depth, half = 0.0, 11
    if not support.holds_rotation or view.structure.is_truss:
        depth, half = 11 if support.type in ("pin", "fixed") else 8, 10  # a roller leaves room for its wheels
        board.draw(_BODY, stencil.at(0.8, depth + 6j, depth - 6j))
    elif is_flush:
        depth = 7
        board.draw(_BLOCK, stencil.at(3.5j, depth + 3.5j, depth - 3.5j, -3.5j))
    if support.type in ("roller", "guided"):
        if support.type == "guided":
            board.draw(Style(weight=1.6), stencil.at(depth - 8j, depth + 8j))
        stencil.wheels(depth + 0.5, -3.6, 3.6)
        depth += 4.7
    stencil.ground(depth, half)
    if cosine(way, DOWN) > 0.9:
        return depth + _HATCH_DEPTH
    return _BELOW_IF_SLANTING if cosine(way, DOWN) > 0.3 else half


def _draw_spring(view: View, support: Support, axis: int, labelled: bool) -> Point:
    line = unit(view.axes[axis])
    way = view.freest(support.node, (-line, line), enough=0.72 if axis == 1 else -1)
    # Where both sides are taken, it stands off on a short arm.
    arm = 13j if view.crowding(support.node, way) > 0.95 else 0
    stencil = _Stencil(view, support.node, way)
    view.board.paint(_WIRE, stencil.at(0, *(point + arm for point in _ZIGZAG)))
    first, middle, last = stencil.at(arm + 7, arm + 14, arm + _SPRING_LENGTH - 4)
    view.board.reserve(stencil.origin, stencil.origin + way * arm, 0.5)
    view.board.reserve(stencil.origin + way * arm, first, 0.5)
    view.board.reserve(first, last, 4.2)
    stencil.origin += way * arm
    stencil.ground(_SPRING_LENGTH, 7)
    if labelled:
        sides = sorted((way * 1j, way * -1j), key=lambda side: -side.real - 2 * side.imag)
        beside = (Spot(middle, side, gap) for gap in (6, 10) for side in sides)
        beyond = around(last + way * 9, way)
        spots = chain(beside, beyond) if axis == 1 else chain(around(last + way * 9, DOWN, (10,)), beside, beyond)
        suffix = "xyz"[axis] if sum(map(bool, support.springs)) > 1 else ""
        _label_spring(view, amounts.stiffness(view.structure, support.springs[axis]), spots, suffix)
    return way


def _draw_spiral(view: View, support: Support, labelled: bool) -> None:
    way = view.freest(support.node, (LEFT, RIGHT, UP, DOWN, *DIAGONALS), enough=0.1)
    stencil = _Stencil(view, support.node, way)
    view.board.paint(_WIRE, stencil.at(*_SPIRAL))
    view.board.reserve(stencil.origin, stencil.origin, 9.5)
    view.board.reserve(stencil.origin, stencil.origin + way * _SPIRAL_LENGTH, 0.5)
    stencil.ground(_SPIRAL_LENGTH, 5)
    if labelled:
        ends = (stencil.origin + way * 22, way), (stencil.origin + UP * 10, UP), (stencil.origin + DOWN * 21, DOWN)
        spots = chain(*(around(*end) for end in (ends if way.imag else ends[1:] + ends[:1])))
        _label_spring(view, amounts.stiffness(view.structure, support.kr, turning=True), spots)


def _label_spring(view: View, stiffness: amounts.Amount, spots: Iterator[Spot], suffix: str = "") -> None:
    name = amounts.in_symbols(f"k_{suffix} = " if suffix else "k = ") if stiffness.unit else ()
    view.board.label((*name, *stiffness.phrase), spots, optional=True)


def _draw_movement(view: View, support: Support, beneath: float) -> None:
    """Broken arrows, so that they are not taken for loads. The sentence under the figure repeats them."""
    structure, board, node = view.structure, view.board, view.at[support.node]
    if support.rotation:
        facing = view.freest(support.node, (UP, *DIAGONALS, LEFT, RIGHT), enough=0.75)
        spots = curved_arrow(board, node, 21, facing, sense(support.rotation), RED, sweep=65, dashed=True)
        board.label(amounts.rotation(structure, support.rotation).phrase, spots, RED, optional=True)
    for axis, size in enumerate(support.movement):
        way = unit(view.axes[axis]) * sense(size)
        half = abs(way.imag) * 7 + 3
        middle = node + DOWN * (beneath + half + 1)
        if size and board.is_clear(middle, 12, 1, way):
            arrow(board, middle - way * 7, middle + way * 7, RED, dashed=True)
            beside = [Spot(middle, side, gap) for gap in (4, 9) for side in (RIGHT, LEFT, DOWN)]
            board.label(amounts.movement(structure, size).phrase, beside, RED, optional=True)
            beneath += 2 * half
