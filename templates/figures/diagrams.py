"""Results drawn on the structure, and the same results in words."""

from collections.abc import Iterator
from functools import partial
from itertools import pairwise
from typing import NamedTuple

from ...solvers.arithmetic import Number
from ...solvers.diagrams import deflected
from ...solvers.model import Member, Support
from ...solvers.solution import Solution
from ...solvers.units import FORCE, MOMENT
from ...solvers.working import Diagram
from . import words
from .amounts import RESULT_FIGURES, Amount, amount, magnitude
from .arrows import force_at, sense, turn_at
from .board import Spot
from .loads import Loads
from .members import draw_members, draw_pins, name_nodes
from .ordinates import Action, curves, draw_ordinates, noise
from .scene import BLUE, DOWN, GREY, UP, Run, Style
from .sketch import draw_axes
from .supports import draw_supports, ground_side
from .view import COMPASS, DIAGONALS, View, reading_way, unit

TITLES = {
    "reactions": "Reactions",
    "shear": "Shear force diagram",
    "moment": "Bending moment diagram",
    "deflection": "Deflected shape",
    "bar-forces": "Bar forces",
}
_AXIS, _AT_REST, _DEFLECTED = Style(weight=1.3), Style(GREY, 0.6, dashed=True), Style(BLUE, 1.6)
_NAME_SIZE = 8.5
_PAST_ARROWS = 8, 11, 15, 19, 5  # gaps from a node to its name, which must stand clear of the reactions' heads
_CURVE_STEPS = 16
_STAGGER, _LABEL_WIDTH = 14, 46


class _Reaction(NamedTuple):
    support: Support
    axis: int | None  # None for the moment, which is anticlockwise
    value: Number
    size: Amount


def draw_diagram(view: View, diagram: Diagram) -> None:
    solution, structure = diagram.solution, diagram.solution.structure
    note = ""
    if diagram.kind == "reactions":
        _draw_reactions(view, solution)
    elif diagram.kind == "deflection":
        _draw_deflection(view, solution)
    elif diagram.kind == "bar-forces":
        _draw_bar_forces(view, solution, diagram.small)
    else:
        shortest = min(float(member.length) for member in structure.members.values()) * view.scale
        depth = 34 if structure.kind == "beam" else min(max(0.33 * shortest, 16), 31)
        depth *= 0.65 if diagram.small else 1
        note = draw_ordinates(view, curves(solution, diagram.kind), diagram.kind, depth)
        draw_members(view, style=_AXIS)
        draw_pins(view)
        if structure.kind == "beam":
            view.board.draw(Style(), *((point + 2 * UP, point + 2 * DOWN) for point in view.at.values()))
    if diagram.kind != "bar-forces":
        name_nodes(view, optional=True, size=_NAME_SIZE, gaps=_PAST_ARROWS if diagram.kind == "reactions" else ())
    view.board.place_labels()
    if structure.kind == "space-truss" and diagram.kind == "reactions":
        draw_axes(view)
    if note:
        low, high = view.board.bounds()
        view.board.label((Run(note),), [Spot(complex((low.real + high.real) / 2, low.imag), DOWN, 4)], BLUE)
        view.board.place_labels()


def _reactions(solution: Solution) -> Iterator[_Reaction]:
    structure, least = solution.structure, noise(solution)
    for node, support in structure.supports.items():
        for axis in filter(support.resists, structure.axes):
            if abs(float(value := solution[f"R{'xyz'[axis]}_{node}"])) > least:
                yield _Reaction(support, axis, value, amount(structure, magnitude(value), FORCE, RESULT_FIGURES))
        if support.holds_rotation or support.kr:
            value = structure.sense * solution.get(f"Rm_{node}", 0)
            if abs(float(value)) > least * structure.size:
                yield _Reaction(support, None, value, amount(structure, magnitude(value), MOMENT, RESULT_FIGURES))


def _staggered(view: View) -> set[str]:
    """Of a beam's supports that stand too close for their labels, every other one."""
    found: set[str] = set()
    supports = sorted(view.structure.supports, key=lambda node: view.at[node].real)
    for before, after in pairwise(supports if view.structure.kind == "beam" else ()):
        if before not in found and abs(view.at[after] - view.at[before]) < _LABEL_WIDTH:
            found.add(after)
    return found


def _draw_reactions(view: View, solution: Solution) -> None:
    """The free body: reactions stand where the supports were."""
    draw_members(view)
    (loads := Loads(view, optional=True)).draw()
    for node in view.structure.supports:
        view.taken[node] += [way for way in COMPASS if loads.depth_at(node, way) > 5]
    reactions = list(_reactions(solution))
    turned = {reaction.support.node for reaction in reactions if reaction.axis is None}
    staggered = _staggered(view)
    # Ranked before the forces are drawn: an arc had better cross those than a member or a load.
    corners = {node: sorted(DIAGONALS, key=partial(view.crowding, node)) for node in turned}
    for support, axis, value, size in reactions:
        node = support.node
        if axis is None:
            facing = view.freest(node, (ground_side(view, support), *corners[node], *COMPASS))
            spots = turn_at(view, node, sense(value), BLUE, 12, facing)
        else:
            line = unit(view.axes[axis])
            outer = DOWN if axis == 1 else view.outwards(view.at[node], line)
            side = view.freest(node, (outer, -outer), enough=0.75)
            length = (29 if node in turned else 24) + _STAGGER * (node in staggered)
            spots = force_at(view, node, line * sense(value), side, BLUE, length)
        view.board.label(size.phrase, spots, BLUE, optional=view.is_dense)
    draw_pins(view)


def _draw_deflection(view: View, solution: Solution) -> None:
    structure = view.structure
    shapes = [
        [(view.along(member, x), view.project(moved)) for x, moved in deflected(structure, member, solution, steps)]
        for member in structure.members.values()
        for steps in [1 if member.is_bar else _CURVE_STEPS]
    ]
    largest = max(abs(moved) for shape in shapes for _, moved in shape)
    times = (20 if structure.kind == "beam" else 15) / largest if largest > 1e-14 * structure.size else 0
    draw_members(view, style=_AT_REST)
    for member, shape in zip(structure.members.values(), shapes, strict=True):  # supports and names go with the nodes
        for node, (point, moved) in zip(member.nodes, (shape[0], shape[-1]), strict=True):
            view.at[node] = point + moved * times
    draw_supports(view)
    view.board.draw(_DEFLECTED, *([point + moved * times for point, moved in shape] for shape in shapes))


def _bar_forces(solution: Solution) -> Iterator[tuple[Member, Amount, str]]:
    """Each bar, the size of its force, and T or C; or nothing for a bar with no force."""
    structure, least = solution.structure, noise(solution)
    for member in structure.members.values():
        if member.is_bar:
            force = solution.get(f"N_{member.name}", 0)
            if abs(float(force)) > least:
                yield member, amount(structure, magnitude(force), FORCE, RESULT_FIGURES), "TC"[float(force) < 0]
            else:
                yield member, Amount("0"), ""


def _draw_bar_forces(view: View, solution: Solution, small: bool) -> None:
    """Struts are drawn thick and ties thin, as they would be built."""
    forces = list(_bar_forces(solution))
    view.board.draw(
        _AXIS, *((view.at[m.start], view.at[m.end]) for m in view.structure.members.values() if not m.is_bar)
    )
    for state, style in (("C", Style(weight=2)), ("T", Style(weight=0.9)), ("", Style(GREY, 0.6, dashed=True))):
        view.board.draw(style, *((view.at[bar.start], view.at[bar.end]) for bar, _, its in forces if its == state))
    if not small:
        draw_supports(view)
    draw_pins(view)
    name_nodes(view, size=_NAME_SIZE)
    for bar, size, state in forces:
        phrase = (Run(size.number),) if size.unit else size.phrase
        middle = (view.at[bar.start] + view.at[bar.end]) / 2
        side = view.outwards(middle, reading_way(view.leaving(bar.start, bar)) * 1j)
        spots = view.beside(bar, side, turned=True)
        view.board.label(
            (*phrase, Run(f" {state}")) if state else phrase, spots, BLUE, 7.5 if small else 8, view.is_dense
        )


def describe_diagram(diagram: Diagram) -> list[str]:
    solution, structure = diagram.solution, diagram.solution.structure
    if diagram.kind == "reactions":
        found = [
            f"At {support.node}, {size} {words.turning(value) if axis is None else words.way(structure, axis, value)}."
            for support, axis, value, size in _reactions(solution)
        ]
        return found or ["Every reaction is zero."]
    if diagram.kind == "bar-forces":
        states = {"T": " in tension", "C": " in compression", "": ""}
        return [f"{bar.name} carries {size}{states[state]}." for bar, size, state in _bar_forces(solution)]
    if diagram.kind == "deflection":
        return [_describe_deflection(solution)]
    return list(_describe_ordinates(solution, diagram.kind))


def _describe_deflection(solution: Solution) -> str:
    structure = solution.structure
    member, moved = max(
        (
            (member, moved)
            for member in structure.members.values()
            for _, moved in deflected(structure, member, solution)
        ),
        key=lambda found: sum(part * part for part in found[1]),
    )
    if not any(moved):
        return "The structure does not move."
    axis = max(range(3), key=lambda axis: abs(moved[axis]))
    return f"The deflection is largest in {member.name}, where it is mainly {words.way(structure, axis, moved[axis])}."


def _describe_ordinates(solution: Solution, action: Action) -> Iterator[str]:
    structure = solution.structure
    for member, _, ordinates in curves(solution, action):
        values = []
        for x, value, _ in ordinates:
            size = magnitude(value) if action == "moment" else value
            text = str(amount(structure, size, MOMENT if action == "moment" else FORCE, RESULT_FIGURES))
            if action == "moment":
                cos, sin, _ = member.direction
                axis, towards = (1, -cos) if cos else (0, sin)
                sides = ("on the right", "on the left"), ("on top", "underneath")
                text += f" with tension {sides[axis][float(towards) * float(value) < 0]}"
            values.append(f"{text} at {words.place(structure, member, x, RESULT_FIGURES)}")
        yield f"In {member.name}, the {action} is {words.listed(values) if values else 'zero'}."
