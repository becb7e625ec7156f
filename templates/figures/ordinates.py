"""Shear and moment diagrams, drawn across the members, with their end values and exact peaks."""

from collections.abc import Iterator
from typing import NamedTuple

from ...solvers.model import Member
from .amounts import RESULT_FIGURES, in_symbols, is_symbolic, magnitude, written
from .board import Spot
from .geometry import RIGHT, Point, reading_way, unit
from .scene import BLUE, PALE_BLUE, Run, Style
from .values import Action, Curve, Ordinate
from .view import View

_AREA, _OUTLINE = Style(weight=0, fill=PALE_BLUE), Style(BLUE, 0.9)
_LONGEST_LABEL = 30  # characters: a longer expression is left to the working
_SIZE = 8
_GAP = 3.2  # to a label that cannot stand off its ordinate's tip
_MOST_WHEN_DENSE = 40  # labels, for the largest values
_MILLION = 10**6
# Gaps from an ordinate's tip to its label, with shifts along the member. At a joint, labels first try to stand apart.
_LEANS = (3, -1.5), (2, -1), (2, 2), (4.5, 0), (2, 6), (3, 11), (6, 7), (3, 17)
_LEANS_AT_A_JOINT = (3.8, 1.5), (3.8, 4), (6, 1), *_LEANS


def _text(ordinate: Ordinate, action: Action, factor: int) -> str:
    """Moments have no sign, since the side on which they are drawn gives it."""
    value = magnitude(ordinate.value) if action == "moment" else ordinate.value
    return written(value if factor == 1 else float(value) / factor, RESULT_FIGURES)


def _positive_side(view: View, member: Member, action: Action) -> Point:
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
        across = _positive_side(view, member, action) * depth / largest
        start, end = view.ends(member)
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
    for (text, _, _), value in list(by_place.items())[: _MOST_WHEN_DENSE if view.is_dense else None]:
        if len(text) <= _LONGEST_LABEL:
            phrase = in_symbols(text) if is_symbolic(value.ordinate.value) else (Run(text),)
            axis = reading_way(value.along) if is_turned else RIGHT
            is_at_joint = is_turned and any(abs(value.foot - point) < 1 for point in view.at.values())
            view.board.label(phrase, _spots(value, axis, is_at_joint), BLUE, _SIZE, optional=view.is_dense)


def _spots(value: _Value, axis: Point, is_at_joint: bool) -> Iterator[Spot]:
    """Off the tip of an ordinate if there is room, and as far as can be on the side where its value holds."""
    ordinate, foot, tip, along = value
    out, lean = unit(tip - foot), along * ordinate.lean
    if not lean:
        return _about_a_peak(foot, tip, out, along, axis)
    return (_at_a_joint if is_at_joint else _at_a_step)(foot, tip, out, lean, axis)


def _about_a_peak(foot: Point, tip: Point, out: Point, along: Point, axis: Point) -> Iterator[Spot]:
    yield from (Spot(tip, out, gap, axis) for gap in (2, 4.5))
    yield from (Spot(tip, unit(out + side), gap, axis) for gap in (2.5, 6) for side in (along, -along))
    for anchor, away in (foot, -out), (tip, -out), (tip + out * 5, out), (tip + out * 10, out):
        yield Spot(anchor, away, _GAP, axis)


def _at_a_step(foot: Point, tip: Point, out: Point, lean: Point, axis: Point) -> Iterator[Spot]:
    """Across the member comes before past the step, where it could be read as the value on the other side."""
    yield from (Spot(tip + lean * shift, unit(out + lean), gap, axis) for gap, shift in _LEANS)
    yield from (Spot(tip, out, gap, axis) for gap in (2, 4.5))
    yield Spot(foot, unit(lean - out), _GAP, axis)
    yield from (Spot(tip, unit(out + side), gap, axis) for gap in (2.5, 6) for side in (lean, -lean))
    for anchor, away in (tip, -lean), (foot, unit(out + lean)), (tip + out * 5, out):
        yield Spot(anchor, away, _GAP, axis)


def _at_a_joint(foot: Point, tip: Point, out: Point, lean: Point, axis: Point) -> Iterator[Spot]:
    """Never past the joint, where it would be taken for the next member's."""
    yield from (Spot(tip + lean * shift, unit(out + lean), gap, axis) for gap, shift in _LEANS_AT_A_JOINT)
    for shift in (1.5, 6, 12, 18, 24):
        yield Spot(foot + lean * shift, unit(lean - out), _GAP + 1, axis)
        yield from (Spot(tip + lean * shift, unit(out + lean), gap, axis) for gap in (2, 9))
