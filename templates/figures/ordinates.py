"""Shear and moment diagrams, drawn across the members, with their end values and exact peaks."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Literal, NamedTuple, TypeAlias

from ...solvers.arithmetic import Number
from ...solvers.diagrams import Piece, pieces, turning_points
from ...solvers.model import Member
from ...solvers.solution import Solution
from .amounts import RESULT_FIGURES, in_symbols, is_symbolic, magnitude, written
from .board import Spot
from .scene import BLUE, PALE_BLUE, RIGHT, Point, Run, Style
from .view import View, reading_way, unit

Action: TypeAlias = Literal["shear", "moment"]

_AREA, _OUTLINE = Style(weight=0, fill=PALE_BLUE), Style(BLUE, 0.9)
_CURVE_STEPS = 14
_LONGEST_LABEL = 30  # characters: a longer expression is left to the working
_SIZE = 8
_UNSEEN = 5e-5  # a share of a value that its four figures cannot show
_LARGEST_FEW = 40
_MILLION = 10**6
# Gaps from an ordinate's tip to its label, with shifts along the member. At a joint, labels first try to stand apart.
_LEANS = (3, -1.5), (2, -1), (2, 2), (4.5, 0), (2, 6), (3, 11), (6, 7), (3, 17)
_LEANS_AT_A_JOINT = (3.8, 1.5), (3.8, 4), (6, 1), *_LEANS


class Ordinate(NamedTuple):
    """A value worth writing down."""

    x: Number
    value: Number
    lean: int  # it holds just after x (1), just before it (-1), or on both sides (0)


class Curve(NamedTuple):
    member: Member
    points: list[tuple[float, float]]
    ordinates: list[Ordinate]


def noise(solution: Solution) -> float:
    """The force below which a result is only round-off."""
    structure = solution.structure
    largest = [
        abs(float(solution.get(f"R{'xyz'[axis]}_{node}", 0))) for node in structure.supports for axis in structure.axes
    ]
    for member in structure.members.values():
        if member.is_bar:
            largest.append(abs(float(solution.get(f"N_{member.name}", 0))))
        else:
            largest.append(abs(float(solution.get(f"M_{structure.pair(*member.nodes)}", 0))) / structure.size)
    return max(1e-7 * max(largest), 1e-10)


def curves(solution: Solution, action: Action) -> list[Curve]:
    structure, found = solution.structure, []
    least = noise(solution) * (structure.size if action == "moment" else 1)
    for member in structure.members.values():
        if not member.is_bar:
            along = pieces(structure, member, solution)
            points = [(x, value if abs(value) > least else 0) for piece in along for x, value in _trace(piece, action)]
            found.append(Curve(member, points, _ordinates(along, action, least)))
    return found


def _trace(piece: Piece, action: Action) -> list[tuple[float, float]]:
    piece = Piece(*map(float, piece))
    value, is_curved = (piece.moment, piece.w or piece.slope) if action == "moment" else (piece.shear, piece.slope)
    steps = _CURVE_STEPS if is_curved else 1
    places = [piece.start + (piece.end - piece.start) * step / steps for step in range(steps + 1)]
    return [(x, value(x)) for x in places]


def _peaks(piece: Piece, action: Action) -> list[tuple[Number, Number]]:
    """A piece's two ends, and its turning points between them."""
    if action == "moment":
        return turning_points([piece])
    places = [piece.start, piece.end]
    if piece.slope and 0.01 < float(-piece.w / piece.slope) / float(piece.end - piece.start) < 0.99:
        places.insert(1, piece.start - piece.w / piece.slope)
    return [(x, piece.shear(x)) for x in places]


def _runs_on(before: Piece, after: Piece, least: float) -> bool:
    jumps = after.M - before.moment(before.end), (after.V - before.shear(before.end)) * after.end
    return all(abs(float(jump)) <= least for jump in jumps) and abs(float(after.V * after.end)) > least


def _ordinates(along: list[Piece], action: Action, least: float) -> list[Ordinate]:
    found: list[Ordinate] = []
    for piece in along:
        peaks = _peaks(piece, action)
        for index, (x, value) in enumerate(peaks):
            found.append(Ordinate(x, value, 1 if index == 0 else -1 if index == len(peaks) - 1 else 0))
    if action == "moment":  # where a spread load starts or stops, the curve runs on with nothing to show
        smooth = {after.start for before, after in pairwise(along) if _runs_on(before, after, least)}
        found = [ordinate for ordinate in found if ordinate.x not in smooth]
    merged = found[:1]
    for ordinate in found[1:]:
        last = merged[-1]
        if abs(float(ordinate.value) - float(last.value)) > max(least, _UNSEEN * abs(float(last.value))):
            merged.append(ordinate)
        else:  # one label serves both sides of a point, or the whole of a level stretch
            merged[-1] = Ordinate((last.x + ordinate.x) / 2, last.value, 0)
    return [ordinate for ordinate in merged if abs(float(ordinate.value)) > least]


def _text(ordinate: Ordinate, action: Action, factor: int) -> str:
    """Moments have no sign, since the side on which they are drawn gives it."""
    value = magnitude(ordinate.value) if action == "moment" else ordinate.value
    return written(value if factor == 1 else float(value) / factor, RESULT_FIGURES)


def positive_side(view: View, member: Member, action: Action) -> Point:
    along = view.leaving(member.start, member)
    return along * -1j if action == "moment" else reading_way(along) * 1j


class _Value(NamedTuple):
    """An ordinate on the page."""

    ordinate: Ordinate
    foot: Point
    tip: Point
    along: Point


def draw_ordinates(view: View, drawn: list[Curve], action: Action, depth: float) -> str:
    """The largest value stands `depth` points off its member. Gives the note, if any, that must go under them."""
    largest = max((abs(value) for curve in drawn for _, value in curve.points), default=0)
    if not largest:
        return ""
    outlines, values = [], []
    for member, points, ordinates in drawn:
        across = positive_side(view, member, action) * depth / largest
        start, end = view.at[member.start], view.at[member.end]
        step = (end - start) / float(member.length)
        outlines.append([start, *(start + step * x + across * value for x, value in points), end])
        view.board.paint(_AREA, outlines[-1])
        for ordinate in ordinates:
            foot = start + step * float(ordinate.x)
            values.append(_Value(ordinate, foot, foot + across * float(ordinate.value), unit(step)))
    view.board.draw(_OUTLINE, *outlines)
    in_millions = largest >= _MILLION and not any(is_symbolic(value.ordinate.value) for value in values)  # as in N·mm
    _label_values(view, values, action, _MILLION if in_millions else 1)
    return "Multiply by 10⁶" if in_millions else ""


def _label_values(view: View, values: list[_Value], action: Action, factor: int) -> None:
    """Where three members meet, each label reads along its own, or no one could tell whose it is."""
    is_turned = any(len(members) > 2 for members in view.structure.members_at.values())
    by_place: dict[tuple[str, int, int], _Value] = {}
    for value in sorted(values, key=lambda value: -abs(float(value.ordinate.value))):
        place = _text(value.ordinate, action, factor), round(value.tip.real), round(value.tip.imag)
        is_shared = place in by_place  # by the members on both sides of a node
        by_place[place] = value._replace(ordinate=value.ordinate._replace(lean=0)) if is_shared else value
    for (text, _, _), value in list(by_place.items())[: _LARGEST_FEW if view.is_dense else None]:
        if len(text) <= _LONGEST_LABEL:
            phrase = in_symbols(text) if is_symbolic(value.ordinate.value) else (Run(text),)
            axis = reading_way(value.along) if is_turned else RIGHT
            is_at_joint = is_turned and any(abs(value.foot - point) < 1 for point in view.at.values())
            view.board.label(phrase, _spots(value, axis, keeps_side=is_at_joint), BLUE, _SIZE, optional=view.is_dense)


def _spots(value: _Value, axis: Point, keeps_side: bool) -> Iterator[Spot]:
    """Off the tip of an ordinate, on the side where its value holds; then inside the diagram, or across the member."""
    ordinate, foot, tip, along = value
    out, lean = unit(tip - foot), along * ordinate.lean
    if lean:
        leans = _LEANS_AT_A_JOINT if keeps_side else _LEANS
        yield from (Spot(tip + lean * shift, unit(out + lean), gap, axis) for gap, shift in leans)
    if lean and keeps_side:  # past the joint, it would be taken for the next member's
        for shift in (1.5, 6, 12, 18, 24):
            yield Spot(foot + lean * shift, unit(lean - out), 4.2, axis)
            yield from (Spot(tip + lean * shift, unit(out + lean), gap, axis) for gap in (2, 9))
        return
    yield from (Spot(tip, out, gap, axis) for gap in (2, 4.5))
    sides = (lean, -lean) if lean else (along, -along)
    yield from (Spot(tip, unit(out + side), gap, axis) for gap in (2.5, 6) for side in sides)
    if lean:
        places = (tip, -lean), (foot, unit(out + lean)), (foot, unit(lean - out)), (tip + out * 5, out)
    else:
        places = (foot, -out), (tip, -out), (tip + out * 5, out), (tip + out * 10, out)
    yield from (Spot(anchor, away, 3.2, axis) for anchor, away in places)
