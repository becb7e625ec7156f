"""A structure as a question shows it."""

from collections.abc import Iterator
from functools import partial

from ...solvers.model import Member
from ...solvers.working import Sketch
from .amounts import in_symbols
from .arrows import arrow
from .board import Spot, around, roomiest_first
from .dimensions import dimension_beam_loads, dimension_frame_loads, dimension_nodes
from .geometry import Point, is_upright, reading_way, unit
from .givens import tabulates_loads, tabulates_nodes
from .loads import Loads
from .markers import draw_markers
from .members import draw_members, draw_pins, mark_plain_nodes, name_nodes
from .rigidities import rigidities
from .scene import GREY, Run, Style
from .supports import draw_supports, ground_axis
from .view import View

_AXIS_LENGTH, _AXES_REACH = 20, 32  # an arrow, and one with its letter
_GROUND_BORDER = 14
_GROUND, _PLUMB = Style(weight=0, fill="#efefef"), Style(GREY, 0.35, dashed=True)


def draw_sketch(view: View, sketch: Sketch) -> None:
    """Lines first, then labels in the room that they leave, then the dimensions outside all that."""
    structure = sketch.structure
    loads_are_listed = sketch.loads and tabulates_loads(structure)
    locates_loads = sketch.loads and sketch.dimensions and not loads_are_listed
    if structure.kind == "space-truss":
        _draw_ground(view)
    draw_members(view, sketch.cuts)
    draw_supports(view, stiffnesses=sketch.dimensions, movements=sketch.loads)
    loads = Loads(view, optional=loads_are_listed and (structure.kind != "space-truss" or view.is_dense))
    if sketch.loads:
        loads.draw()
    draw_markers(view, sketch)
    draw_pins(view)
    mark_plain_nodes(view)
    if locates_loads and structure.kind != "beam":
        view.board.place_labels()
        dimension_frame_loads(view)
    name_nodes(view)
    if sketch.dimensions:
        _label_rigidities(view)
    if sketch.loads:
        loads.label_strains()
    view.board.place_labels()
    if structure.kind == "space-truss" or (sketch.dimensions and tabulates_nodes(structure)):
        draw_axes(view)
    elif sketch.dimensions:
        if locates_loads and structure.kind == "beam":
            dimension_beam_loads(view)
        dimension_nodes(view)


def _draw_ground(view: View) -> None:
    """Depth is hard to see in a projection: show the floor or wall of the supports, and each joint's foot on it."""
    nodes, axis = view.structure.nodes, ground_axis(view.structure)
    if axis is None:
        return
    base = next(iter(view.structure.supports))
    first, second = (other for other in range(3) if other != axis)

    def on_ground(u: float, v: float) -> Point:
        steps = (u - float(nodes[base][first])) * view.axes[first], (v - float(nodes[base][second])) * view.axes[second]
        return view.at[base] + sum(steps) * view.scale

    us, vs = ([float(place[other]) for place in nodes.values()] for other in (first, second))
    border = _GROUND_BORDER / view.scale
    (left, right), (near, far) = ((min(along) - border, max(along) + border) for along in (us, vs))
    corners = (left, near), (right, near), (right, far), (left, far)
    view.board.draw(_GROUND, [on_ground(*corner) for corner in corners])
    plumbs = zip(view.at.values(), map(on_ground, us, vs), strict=True)
    view.board.draw(_PLUMB, *(line for line in plumbs if abs(line[0] - line[1]) > 1))


def _label_rigidities(view: View) -> None:
    for name, label in rigidities(view.structure).labels.items():
        member = view.structure.members[name]
        phrase, belongs = in_symbols(label), partial(view.is_nearest_member, member)
        view.board.label(phrase, _rigidity_spots(view, member), belongs=belongs, in_full=(Run(f"{name}: "), *phrase))


def _rigidity_spots(view: View, member: Member) -> Iterator[Spot]:
    start, end = view.ends(member)
    below = reading_way(unit(end - start)) * -1j
    if member.is_bar:
        yield from view.beside(member, view.outwards((start + end) / 2, -below), turned=True)
    else:
        side = below if below.imag < -0.1 else -view.outwards(start, below)  # under a beam, and inside a column
        yield from roomiest_first(view.beside(member, side, turned=False))
        if not is_upright(below):
            yield from view.beside(member, below, turned=True)
        for gap in (8, 14, 20):
            yield from (Spot(start + (end - start) * share, below, gap) for share in (0.5, 0.35, 0.65))


def draw_axes(view: View) -> None:
    """In an empty corner, or else beside the figure; or under it, where the page is narrow."""
    (low, high), room = view.board.bounds(), 2 * _AXES_REACH
    level = low.imag + _AXES_REACH / 2
    corners = [complex(x, level) for x in (low.real + _AXES_REACH, high.real - _AXES_REACH)]
    places = [corner for corner in corners if view.board.is_clear(corner + 5j, room, room)]
    if low.real - room > view.board.margins[0]:
        places.append(complex(low.real - _AXES_REACH, level))
    origin = places[0] if places else low + _AXES_REACH * (1 - 1j)
    for name, axis in zip("xyz", view.axes, strict=True):
        if axis:
            tip = origin + unit(axis) * _AXIS_LENGTH
            arrow(view.board, origin, tip, GREY, 0.6)
            view.board.label((Run(name, italic=True),), around(tip, unit(axis)), GREY)
    view.board.place_labels()
