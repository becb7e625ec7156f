"""Which data the figure shows and which go in tables under it. Both ask here, so that nothing falls between them."""

import re
from collections import Counter
from collections.abc import Iterable
from itertools import combinations, pairwise
from typing import NamedTuple

from ...solvers.arithmetic import Number
from ...solvers.loads import Couple, SpanLoad, SpreadLoad
from ...solvers.model import Member, Structure, per_layout
from ...solvers.units import FORCE, RIGIDITY
from .amounts import Amount, amount, is_symbolic, written
from .scene import Point
from .view import MOST_LABELLED, distance_to_line

_MOST_NODES, _MOST_STOPS, _MOST_LOADS, _MOST_ON_A_MEMBER, _MOST_LABELLED_BARS = 24, 13, 24, 4, 14
_CLOSEST_NODES, _CLOSEST_LOADS, _CLOSEST_MOMENTS = 1 / 40, 1 / 80, 1 / 16  # of the structure's extent
_MULTIPLE = re.compile(r"[\d.]*E[IA](/\d+)?")
DIMENSIONS = {"EI": RIGIDITY, "EA": FORCE}


def distinct(values: Iterable[Number], extent: float) -> list[Number]:
    """In order, with values that differ only by round-off taken as one."""
    found: list[Number] = []
    for value in sorted(values, key=float):
        if not found or float(value) - float(found[-1]) > 1e-9 * extent:
            found.append(value)
    return found


@per_layout
def node_stops(structure: Structure) -> list[list[Number]]:
    """The different x, and the different y, at which there are nodes."""
    return [distinct((place[axis] for place in structure.nodes.values()), structure.size) for axis in (0, 1)]


def load_stops(structure: Structure, member: Member) -> list[Number]:
    """A member's ends, and the distances between them at which a load acts, starts or stops."""
    stops: list[Number] = [0, member.length]
    for load in structure.loading.on_members.get(member.name, ()):
        stops += (load.start, load.end) if isinstance(load, SpreadLoad) else (load.at,)
    return distinct(stops, structure.size)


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
    return any(
        len(loads) > _MOST_ON_A_MEMBER
        or _are_close(structure, load_stops(structure, member), _CLOSEST_LOADS)
        or _are_close(structure, moment_stops(structure, member), _CLOSEST_MOMENTS)
        or any(_is_hard_to_draw(member, load) for load in loads)
        or member.name in _crossed(structure)
        for member, loads in ((structure.members[name], on) for name, on in structure.loading.on_members.items())
    )


def moment_stops(structure: Structure, member: Member) -> list[Number]:
    stops = [load.at for load in structure.loading.on_members[member.name] if isinstance(load, Couple)]
    for node, distance in zip(member.nodes, (0, member.length), strict=True):
        stops += [distance] * any(load.moment for load in structure.loading.on_nodes.get(node, ()))
    return sorted(stops, key=float)


def _is_hard_to_draw(member: Member, load: SpanLoad) -> bool:
    """It changes sign, or lies along its own member."""
    if isinstance(load, Couple):
        return False
    along, across = map(float, member.components(member.line_of(load)))
    return abs(across) <= 0.3 * abs(along) or (isinstance(load, SpreadLoad) and float(load.w1 * load.w2) < 0)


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
    start, way = at[line.start], at[line.end] - at[line.start]
    return ((at[member.start] - start) / way).imag * ((at[member.end] - start) / way).imag < -1e-12


@per_layout
def _overlaid(structure: Structure) -> set[str]:
    """The members that pass through a node without joining it, or share both ends with another."""
    at, members = _plan(structure), structure.members.values()
    pairs = Counter(frozenset(member.nodes) for member in members)
    return {
        member.name
        for member in members
        if pairs[frozenset(member.nodes)] > 1
        or sum(
            distance_to_line(point, at[member.start], at[member.end]) < structure.size / 100 for point in at.values()
        )
        > 2
    }


def is_named_by_ends(structure: Structure, member: Member) -> bool:
    return member.name in (structure.pair(member.start, member.end), member.start + member.end)


def lists_members(structure: Structure) -> bool:
    """Whether the figure leaves doubt about which member is which, or which nodes one joins."""
    is_named = all(is_named_by_ends(structure, member) for member in structure.members.values())
    return not is_named or tabulates_nodes(structure) or bool(_overlaid(structure))


def rigidity(structure: Structure, value: Number, name: str) -> Amount:
    """A member's EI or EA in full: `2EI`, or `45000 kN·m²`."""
    if structure.rigidity_symbol == name:
        return Amount(_times(value, name))
    return amount(structure, value, DIMENSIONS[name])


def _times(ratio: Number, name: str) -> str:
    return name if (text := written(ratio)) == "1" else text + name


class Rigidities(NamedTuple):
    labels: dict[str, str]  # by member, such as `2EI`
    bases: dict[str, Amount]  # the value of EI or EA in those labels
    shared: dict[str, Amount]  # the EI or EA of every member that has one
    tabulated: bool


def rigidities(structure: Structure) -> Rigidities:
    """EI is shown on each member as a multiple of one value; so is EA, unless all bars are alike."""
    found, tabulated = Rigidities({}, {}, {}, False), False
    members = structure.members.values()
    for name in DIMENSIONS:
        values = {member.name: value for member in members if (value := getattr(member, name)) is not None}
        if not values:
            continue
        first = next(iter(values.values()))
        is_main = name == ("EA" if structure.is_truss else "EI")
        has_room = not tabulates_nodes(structure) and (name == "EI" or len(values) <= _MOST_LABELLED_BARS)
        is_shared = all(value == first for value in values.values())
        if is_shared and (name == "EA" or not has_room) and len(values) == len(members):
            found.shared[name] = rigidity(structure, first, name)
        elif is_main and has_room and (multiples := _multiples(structure, values, name)):
            found.labels.update(multiples[0])
            found.bases.update(multiples[1])
        else:
            tabulated = True
    return found._replace(tabulated=tabulated)


def _multiples(
    structure: Structure, values: dict[str, Number], name: str
) -> tuple[dict[str, str], dict[str, Amount]] | None:
    if structure.rigidity_symbol == name or any(map(is_symbolic, values.values())):
        labels = {member: str(rigidity(structure, value, name)) for member, value in values.items()}
        return (labels, {}) if all(_MULTIPLE.fullmatch(label) and name in label for label in labels.values()) else None
    for smallest_multiple in (1, 1.5, 2, 3, 4, 5):
        base = min(map(float, values.values())) / smallest_multiple
        ratios = {member: float(value) / base for member, value in values.items()}
        is_plain = smallest_multiple == 1 or abs(float(f"{base:.4g}") / base - 1) < 1e-12
        if is_plain and all(ratio <= 20 and abs(ratio - round(ratio, 2)) < 1e-11 for ratio in ratios.values()):
            labels = {member: _times(ratio, name) for member, ratio in ratios.items()}
            return labels, {name: amount(structure, base, DIMENSIONS[name])}
    return None
