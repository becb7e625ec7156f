"""Which data the figure shows and which go in tables under it. Both ask here, so that nothing falls between them."""

from collections import Counter
from collections.abc import Iterable
from itertools import combinations, pairwise

from ...solvers.arithmetic import Number
from ...solvers.loads import Couple, SpanLoad, SpreadLoad
from ...solvers.model import Member, Structure, per_layout
from .amounts import is_symbolic
from .geometry import Point, distance_to_line
from .view import MOST_LABELLED

_MOST_NODES = 24
_MOST_STOPS = 13  # in a chain of dimensions
_MOST_LOADS, _MOST_ON_A_MEMBER = 24, 4
_NEARLY_AXIAL = 0.3  # the tangent of the angle between a load and its member
_TOUCHING = 1 / 100  # of the longest member: a node so near a member seems to lie on it
_CLOSEST_NODES, _CLOSEST_LOADS, _CLOSEST_MOMENTS = 1 / 40, 1 / 80, 1 / 16  # of the structure's extent


def _distinct(values: Iterable[Number], extent: float) -> list[Number]:
    """In order, with values that differ only by round-off taken as one."""
    found: list[Number] = []
    for value in sorted(values, key=float):
        if not found or float(value) - float(found[-1]) > 1e-9 * extent:
            found.append(value)
    return found


@per_layout
def node_stops(structure: Structure) -> list[list[Number]]:
    """The different x, and the different y, at which there are nodes."""
    return [_distinct((place[axis] for place in structure.nodes.values()), structure.size) for axis in (0, 1)]


def load_stops(structure: Structure, member: Member) -> list[Number]:
    """A member's ends, and the distances between them at which a load acts, starts or stops."""
    stops: list[Number] = [0, member.length]
    for load in structure.loading.on_members.get(member.name, ()):
        stops += (load.start, load.end) if isinstance(load, SpreadLoad) else (load.at,)
    return _distinct(stops, structure.size)


def _are_close(structure: Structure, stops: list[Number], share: float) -> bool:
    extent = max(float(line[-1] - line[0]) for line in node_stops(structure))
    return any(float(after - before) < share * extent for before, after in pairwise(stops))


@per_layout
def tabulates_nodes(structure: Structure) -> bool:
    """Whether coordinates take the place of dimension lines."""
    if structure.kind == "space-truss" or len(structure.nodes) > _MOST_NODES or len(structure.members) > MOST_LABELLED:
        return True
    return any(
        len(stops) > _MOST_STOPS
        or _are_close(structure, stops, _CLOSEST_NODES)
        or not all(is_round(after - before) for before, after in pairwise(stops))
        for stops in node_stops(structure)
    )


def is_round(length: Number) -> bool:
    """Short enough to write on a dimension line."""
    return is_symbolic(length) or abs(float(f"{float(length):.5g}") / float(length) - 1) < 1e-9


def tabulates_loads(structure: Structure) -> bool:
    """Whether the loads are listed too, because their arrows and labels could be misread."""
    if tabulates_nodes(structure) or len(structure.loads) > _MOST_LOADS:
        return True
    return any(_is_crowded(structure, structure.members[name]) for name in structure.loading.on_members)


def _is_crowded(structure: Structure, member: Member) -> bool:
    loads = structure.loading.on_members[member.name]
    return (
        len(loads) > _MOST_ON_A_MEMBER
        or _are_close(structure, load_stops(structure, member), _CLOSEST_LOADS)
        or _are_close(structure, moment_stops(structure, member), _CLOSEST_MOMENTS)
        or any(_is_hard_to_draw(member, load) for load in loads)
        or member.name in _crossed(structure)
    )


def moment_stops(structure: Structure, member: Member) -> list[Number]:
    stops = [load.at for load in structure.loading.on_members[member.name] if isinstance(load, Couple)]
    for node, distance in zip(member.nodes, (0, member.length), strict=True):
        if any(load.moment for load in structure.loading.on_nodes.get(node, ())):
            stops.append(distance)
    return sorted(stops, key=float)


def _is_hard_to_draw(member: Member, load: SpanLoad) -> bool:
    """It changes sign, or lies along its own member."""
    if isinstance(load, Couple):
        return False
    along, across = map(float, member.components(member.line_of(load)))
    return abs(across) <= _NEARLY_AXIAL * abs(along) or (isinstance(load, SpreadLoad) and float(load.w1 * load.w2) < 0)


def _plan(structure: Structure) -> dict[str, Point]:
    return {node: complex(float(place.x), float(place.y)) for node, place in structure.nodes.items()}


@per_layout
def _crossed(structure: Structure) -> set[str]:
    """The members that another passes over."""
    at, found = _plan(structure), set()
    for first, second in combinations(structure.members.values(), 2):
        if _straddles(first, second, at) and _straddles(second, first, at):
            found |= {first.name, second.name}
    return found | _overlaid(structure)


def _straddles(member: Member, line: Member, at: dict[str, Point]) -> bool:
    """Whether a member's ends lie on opposite sides of another's line."""
    start, way = at[line.start], at[line.end] - at[line.start]
    return ((at[member.start] - start) / way).imag * ((at[member.end] - start) / way).imag < -1e-12


@per_layout
def _overlaid(structure: Structure) -> set[str]:
    """The members that pass through a node without joining it, or share both ends with another."""
    at, members = _plan(structure), structure.members.values()
    pairs = Counter(frozenset(member.nodes) for member in members)

    def nodes_on(member: Member) -> int:
        gaps = (distance_to_line(point, at[member.start], at[member.end]) for point in at.values())
        return sum(gap < _TOUCHING * structure.size for gap in gaps)

    return {member.name for member in members if pairs[frozenset(member.nodes)] > 1 or nodes_on(member) > 2}


def is_named_by_ends(structure: Structure, member: Member) -> bool:
    return member.name in (structure.pair(member.start, member.end), member.start + member.end)


def lists_members(structure: Structure) -> bool:
    """Whether the figure leaves doubt about which member is which, or which nodes one joins."""
    is_named = all(is_named_by_ends(structure, member) for member in structure.members.values())
    return not is_named or tabulates_nodes(structure) or bool(_overlaid(structure))
