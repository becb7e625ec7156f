"""Straight and curved arrows, and how they find room at a node."""

import cmath
import math
from collections.abc import Iterator, Sequence
from itertools import chain, product

from ...solvers.arithmetic import Number
from .board import Board, Spot, around
from .geometry import COMPASS, DIAGONALS, DOWN, UP, Point, cosine, unit
from .scene import Style
from .view import View

ARROW = 26  # the usual length
_IN_THE_WAY = 0.93  # the cosine of an angle too narrow for an arrow to pass
_BARB = 0.34j  # half a head's width, as a share of its length
_ARC_STEPS = 14


def sense(value: Number) -> int:
    return 1 if float(value) > 0 else -1


def head(tip: Point, way: Point, length: float = 6) -> Sequence[Point]:
    return tip, tip - way * length * (1 + _BARB), tip - way * length * (1 - _BARB)


def arrow(board: Board, tail: Point, tip: Point, colour: str, weight: float = 1.1, dashed: bool = False) -> None:
    way = unit(tip - tail)
    board.draw(Style(colour, 0.8 if dashed else weight, dashed=dashed), (tail, tip - way * 5))
    _draw_head(board, tip, way, colour)


def _draw_head(board: Board, tip: Point, way: Point, colour: str) -> None:
    board.paint(Style(weight=0, fill=colour), head(tip, way))
    board.reserve(tip - way * 2, tip - way * 6, 2.1)


def curved_arrow(
    board: Board,
    centre: Point,
    radius: float,
    facing: Point,
    turn: int,
    colour: str,
    sweep: float = 275,
    dashed: bool = False,
) -> Iterator[Spot]:
    """An arc whose middle lies towards `facing`, anticlockwise if `turn` is 1. Gives the spots for its label."""
    half, head_angle = math.radians(sweep) / 2, 5.5 / radius
    step = (2 * half - head_angle) / _ARC_STEPS
    arc = [centre + facing * cmath.rect(radius, turn * (index * step - half)) for index in range(_ARC_STEPS + 1)]
    board.paint(Style(colour, 0.8 if dashed else 1.1, dashed=dashed), arc)
    for index in range(0, _ARC_STEPS, 2):
        board.reserve(arc[index], arc[index + 2], 0.6 + radius * (1 - math.cos(step)))
    tip = centre + facing * cmath.rect(radius, turn * half)
    _draw_head(board, tip, unit(tip - arc[-1]), colour)
    ways = sorted((*COMPASS, *DIAGONALS), key=lambda way: -round(cosine(way, facing), 3))
    near, far = product((2.5, 6), ways[:7]), product((12, 18), ways[:3])  # further off, only over the arc itself
    return (Spot(centre + way * radius, way, gap) for gap, way in chain(near, far))


def turn_at(view: View, node: str, turn: int, colour: str, radius: float = 12, facing: Point = 0) -> Iterator[Spot]:
    """A curved arrow about a node, of a length that keeps its head off the members."""
    facing = facing or view.freest(node, (UP, *DIAGONALS, *COMPASS), enough=0.1)

    def hidden(sweep: float) -> float:
        middle_of_head = facing * cmath.rect(1, turn * (math.radians(sweep) / 2 - 2.5 / radius))
        return max(view.crowding(node, middle_of_head), 0.94)

    sweeps = (165, 215, 130) if node in view.structure.supports else (215, 270, 165, 130)
    return curved_arrow(view.board, view.at[node], radius, facing, turn, colour, min(sweeps, key=hidden))


def side_for(view: View, node: str, preferred: Point) -> Point:
    """Where an arrow at a node should lie: on the preferred side, unless something is in its way."""
    return view.freest(node, (preferred, -preferred), enough=0.75)


def force_at(
    view: View, node: str, way: Point, side: Point, colour: str, length: float = ARROW, gap: float = 3
) -> Iterator[Spot]:
    """An arrow along `way` that lies on `side` of a node. Gives the spots for its label."""
    near, across = view.at[node] + side * gap, side * 1j
    if view.crowding(node, side) > _IN_THE_WAY:
        outer = view.outwards(view.at[node], across)
        across = min((outer, -outer), key=lambda way: round(view.crowding(node, unit(side + way)), 1))
        in_line = sum(cosine(side, other) > _IN_THE_WAY for other in view.taken[node])
        near += across * 6 * in_line + side * 2
        view.board.underlay(Style(colour, 0.4), (view.at[node], near))  # so that it is not taken for a member's load
    far = near + side * length
    arrow(view.board, *((near, far) if cosine(way, side) > 0 else (far, near)), colour)
    view.taken[node].append(side)
    return arrow_spots(near, far, across)


def arrow_spots(near: Point, far: Point, across: Point) -> Iterator[Spot]:
    """Beyond the free end of an arrow, or beside it. Text goes above a level arrow, which saves width."""
    way = unit(far - near)
    above = [Spot(far - way * 10, unit(way + side), 4.5) for side in (UP, DOWN)] if abs(way.real) > 0.99 else []
    beside = (Spot(near + (far - near) * share, side, 3.5) for share in (0.6, 0.3) for side in (across, -across))
    return chain(above, around(far, way, (2.5,)), beside, around(far, way, (7, 12)))
