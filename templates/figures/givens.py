"""Which data the figure shows and which go in tables under it. Both ask here, so that nothing falls between them."""

import re
from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple

from ...solvers.arithmetic import Number
from ...solvers.loads import SpreadLoad
from ...solvers.model import Member, Structure, per_layout
from ...solvers.units import FORCE, RIGIDITY
from .amounts import Amount, amount, is_symbolic, written

_MOST_NODES, _MOST_STOPS, _MOST_LOADS, _MOST_ON_A_MEMBER, _MOST_LABELLED_BARS = 24, 13, 24, 4, 14
_CLOSEST_NODES, _CLOSEST_LOADS = 1 / 40, 1 / 80  # of the structure's extent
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
    if structure.kind == "space-truss" or len(structure.nodes) > _MOST_NODES:
        return True
    return any(
        len(stops) > _MOST_STOPS or _are_close(structure, stops, _CLOSEST_NODES) for stops in node_stops(structure)
    )


def tabulates_loads(structure: Structure) -> bool:
    if tabulates_nodes(structure) or len(structure.loads) > _MOST_LOADS:
        return True
    return any(
        len(loads) > _MOST_ON_A_MEMBER
        or _are_close(structure, load_stops(structure, structure.members[name]), _CLOSEST_LOADS)
        for name, loads in structure.loading.on_members.items()
    )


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
        is_round = smallest_multiple == 1 or abs(float(f"{base:.4g}") / base - 1) < 1e-12
        if is_round and all(ratio <= 20 and abs(ratio - round(ratio, 2)) < 1e-11 for ratio in ratios.values()):
            labels = {member: _times(ratio, name) for member, ratio in ratios.items()}
            return labels, {name: amount(structure, base, DIMENSIONS[name])}
    return None
