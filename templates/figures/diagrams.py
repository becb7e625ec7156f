"""Results drawn on the structure."""

from functools import partial
from itertools import pairwise

from ...solvers.diagrams import deflected
from ...solvers.model import Member
from ...solvers.solution import Solution
from ...solvers.working import Diagram
from .arrows import force_at, sense, side_for, turn_at
from .board import Spot
from .geometry import COMPASS, DIAGONALS, DOWN, UP, Point, reading_way, unit
from .loads import Loads
from .members import draw_members, draw_pins, name_nodes
from .ordinates import draw_ordinates
from .scene import BLUE, GREY, Run, Style
from .sketch import draw_axes
from .supports import draw_supports, ground_side
from .values import Action, bar_forces, curves, reactions
from .view import View

_AXIS, _AT_REST, _DEFLECTED = Style(weight=1.3), Style(GREY, 0.6, dashed=True), Style(BLUE, 1.6)
_NAME_SIZE = 8.5
_PAST_ARROWS = 8, 11, 15, 19, 5  # gaps from a node to its name, which must stand clear of the reactions' heads
_CURVE_STEPS = 16
_BEAM_DEPTH, _FRAME_DEPTH, _LEAST_DEPTH = 34, 31, 16  # of the largest ordinate
_DEPTH_SHARE = 0.33  # of a frame's shortest member, so that the diagrams at its ends stay apart
_SMALL_DEPTH = 0.65  # of the usual
_BEAM_DEFLECTION, _OTHER_DEFLECTION = 20, 15  # the largest, on the page
_REACTION_LENGTH, _PAST_A_MOMENT, _STAGGER = 24, 5, 14  # an arrow, and what may be added to it
_LABEL_WIDTH = 46  # of a reaction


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
        note = _draw_action(view, solution, diagram.kind, diagram.small)
    if diagram.kind != "bar-forces":
        name_nodes(view, optional=True, size=_NAME_SIZE, gaps=_PAST_ARROWS if diagram.kind == "reactions" else ())
    view.board.place_labels()
    if structure.kind == "space-truss" and diagram.kind == "reactions":
        draw_axes(view)
    if note:
        low, high = view.board.bounds()
        view.board.label((Run(note),), [Spot(complex((low.real + high.real) / 2, low.imag), DOWN, 4)], BLUE)
        view.board.place_labels()


def _draw_action(view: View, solution: Solution, action: Action, small: bool) -> str:
    """Gives the note, if any, that must go under it."""
    is_beam = view.structure.kind == "beam"
    shortest = min(float(member.length) for member in view.structure.members.values()) * view.scale
    depth = _BEAM_DEPTH if is_beam else min(max(_DEPTH_SHARE * shortest, _LEAST_DEPTH), _FRAME_DEPTH)
    note = draw_ordinates(view, curves(solution, action), action, depth * (_SMALL_DEPTH if small else 1))
    draw_members(view, style=_AXIS)
    draw_pins(view)
    if is_beam:  # nothing else shows where its nodes are
        view.board.draw(Style(), *((point + 2 * UP, point + 2 * DOWN) for point in view.at.values()))
    return note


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
        view.taken[node] += [way for way in COMPASS if loads.spread.depth_at(node, way) > 5]
    found = list(reactions(solution))
    turned = {reaction.support.node for reaction in found if reaction.axis is None}
    staggered = _staggered(view)
    # Ranked before the forces are drawn: an arc had better cross those than a member or a load.
    corners = {node: sorted(DIAGONALS, key=partial(view.crowding, node)) for node in turned}
    for support, axis, value, size in found:
        node = support.node
        if axis is None:
            facing = view.freest(node, (ground_side(view, support), *corners[node], *COMPASS))
            spots = turn_at(view, node, sense(value), BLUE, facing=facing)
        else:
            line = unit(view.axes[axis])
            outer = DOWN if axis == 1 else view.outwards(view.at[node], line)
            side = side_for(view, node, outer)
            length = _REACTION_LENGTH + _PAST_A_MOMENT * (node in turned) + _STAGGER * (node in staggered)
            spots = force_at(view, node, line * sense(value), side, BLUE, length)
        view.board.label(size.phrase, spots, BLUE, optional=view.is_dense)
    draw_pins(view)


def _movements(view: View, solution: Solution, member: Member) -> list[tuple[Point, Point]]:
    """Points along a member, each with how far it truly moves."""
    along = deflected(view.structure, member, solution, 1 if member.is_bar else _CURVE_STEPS)
    return [(view.along(member, x), view.project(moved)) for x, moved in along]


def _draw_deflection(view: View, solution: Solution) -> None:
    structure = view.structure
    shapes = [_movements(view, solution, member) for member in structure.members.values()]
    largest = max(abs(moved) for shape in shapes for _, moved in shape)
    on_page = _BEAM_DEFLECTION if structure.kind == "beam" else _OTHER_DEFLECTION
    times = on_page / largest if largest > 1e-14 * structure.size else 0
    draw_members(view, style=_AT_REST)
    for member, shape in zip(structure.members.values(), shapes, strict=True):  # supports and names go with the nodes
        for node, (point, moved) in zip(member.nodes, (shape[0], shape[-1]), strict=True):
            view.at[node] = point + moved * times
    draw_supports(view)
    view.board.draw(_DEFLECTED, *([point + moved * times for point, moved in shape] for shape in shapes))


def _draw_bar_forces(view: View, solution: Solution, small: bool) -> None:
    """Struts are drawn thick and ties thin, as they would be built."""
    forces = list(bar_forces(solution))
    view.board.draw(_AXIS, *(view.ends(member) for member in view.structure.members.values() if not member.is_bar))
    for state, style in (("C", Style(weight=2)), ("T", Style(weight=0.9)), ("", Style(GREY, 0.6, dashed=True))):
        view.board.draw(style, *(view.ends(bar) for bar, _, its in forces if its == state))
    if not small:
        draw_supports(view)
    draw_pins(view)
    name_nodes(view, size=_NAME_SIZE)
    for bar, size, state in forces:
        phrase = (Run(size.number),) if size.unit else size.phrase
        middle = sum(view.ends(bar)) / 2
        side = view.outwards(middle, reading_way(view.leaving(bar.start, bar)) * 1j)
        spots = view.beside(bar, side, turned=True)
        if state:
            phrase = (*phrase, Run(f" {state}"))
        view.board.label(phrase, spots, BLUE, size=7.5 if small else 8, optional=view.is_dense)
