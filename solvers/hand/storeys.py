"""A beam or rectangular frame as Kani's method and moment distribution see it: joints that turn, storeys that sway."""

from typing import NamedTuple

from ..arithmetic import Number, negligible
from ..errors import UnsuitedError, listed
from ..linear import SparseRow, dense, solve
from ..model import Structure, per_layout
from ..stiffness.coefficients import near_moment, pinned_moment
from .coordinates import Coordinates, Mode, without_overhangs
from .slope_deflection import refuse_stretching


class Joint(NamedTuple):
    node: str
    coordinate: int
    ends: list[int]


class Column(NamedTuple):
    """A column with a pinned end counts as 1.5 times its height."""

    first: int  # the number of its first end
    name: str
    rigid_ends: list[int]
    stiffness: Number  # k
    height: Number  # as counted
    weight: Number  # m

    def sway_moment(self, drift: Number) -> Number:
        """Clockwise, on each rigid end, when the top moves to the right with the joints locked."""
        return -1.5 * self.stiffness * drift / self.height


class Storey(NamedTuple):
    number: int  # from the ground, counting those that cannot sway
    columns: list[Column]  # from the left
    amounts: SparseRow  # the coordinates when this storey alone sways by one
    mode: Mode

    @property
    def reference(self) -> Number:
        return self.columns[0].height


class Framework:
    """`obstacle` says why the structure cannot be iterated; if it is empty, the rest is ready."""

    def __init__(self, structure: Structure) -> None:
        self.coordinates = coordinates = without_overhangs(structure)
        pinned = coordinates.pinned
        self.joints = [
            Joint(coordinates.freedoms[index].node, index, ends)
            for index, ends in enumerate(coordinates.ends_at)
            if len(ends) > 1
        ]
        self.stiffnesses = [
            0
            if number in pinned
            else (pinned_moment if number ^ 1 in pinned else near_moment)(end.EI, end.member.length)
            for number, end in enumerate(coordinates.ends)
        ]
        self.storeys: list[Storey] = []
        self.obstacle = _obstacle(coordinates) or self._find_storeys()

    def _column(self, first: int) -> Column:
        ends = self.coordinates.ends
        rigid = [number for number in (first, first + 1) if number not in self.coordinates.pinned]
        height, weight = (1, 1) if len(rigid) == 2 else (1.5, 0.75)
        k = self.stiffnesses[rigid[0]]
        return Column(first, ends[first].name, rigid, k, height * ends[first].member.length, weight)

    def _find_storeys(self) -> str:
        """A storey is a set of columns that sway together, each storey being free to sway without the others."""
        coordinates, structure = self.coordinates, self.coordinates.structure
        groups: dict[frozenset[tuple[int, float]], list[int]] = {}
        for first, sways in coordinates.sways.items():
            if sways and (self.stiffnesses[first] or self.stiffnesses[first + 1]):
                groups.setdefault(frozenset((index, round(sway, 7)) for index, sway in sways.items()), []).append(first)
        count = len(coordinates.modes)
        if len(groups) != count:
            return "its columns do not sway storey by storey"

        numbered = _numbered(coordinates, list(groups.values()))
        drifts = [
            {index - coordinates.rotations: -structure.sense * sway for index, sway in coordinates.sways[first].items()}
            for first, *_ in numbered.values()
        ]
        for position, (number, group) in enumerate(numbered.items()):
            solved = solve(dense(False, drifts, count), dense(False, [{position: 1}], count)[0]).tolist()
            amounts = {i: amount for i, amount in enumerate(solved, coordinates.rotations) if not negligible(amount)}
            columns = [self._column(first) for first in group]
            self.storeys.append(Storey(number, columns, amounts, coordinates.mode(amounts)))
        return ""


def _numbered(coordinates: Coordinates, groups: list[list[int]]) -> dict[int, list[int]]:
    """Each group of columns, from the left, by the number of its storey.

    The largest group under a floor takes that floor's number. Others, such as a column on a roller, follow the roof's.
    """
    nodes, tops, xs = coordinates.structure.nodes, {}, {}
    for first in coordinates.sways:
        member = coordinates.ends[first].member
        if negligible(member.direction.x):
            tops[first], xs[first] = round(max(nodes[node].y for node in member.nodes), 7), nodes[member.start].x
    floors = sorted(set(tops.values()))
    groups = [sorted(group, key=xs.__getitem__) for group in groups]
    groups.sort(key=lambda group: (tops[group[0]], -len(group), len(coordinates.sways[group[0]]), xs[group[0]]))
    numbered: dict[int, list[int]] = {}
    for group in groups:
        floor = floors.index(tops[group[0]]) + 1
        numbered[max(len(floors), *numbered) + 1 if floor in numbered else floor] = group
    return dict(sorted(numbered.items()))


def _obstacle(coordinates: Coordinates) -> str:
    if sprung := list(dict.fromkeys(spring.freedom.node for spring in coordinates.springs if spring.row)):
        return f"it rests on a spring at {listed(sprung)}"
    swaying = [coordinates.ends[first].member for first, sways in coordinates.sways.items() if sways]
    if sloping := [m.name for m in swaying if not negligible(m.direction.x) and not negligible(m.direction.y)]:
        return f"it sways, and {listed(sloping)} {'is' if len(sloping) == 1 else 'are'} inclined"
    level = {node for member in swaying if not negligible(member.direction.x) for node in member.nodes}
    rising = [node for mode in coordinates.modes.values() for node, moved in mode.nodes.items() if moved.y]
    if level:
        return f"{listed([node for node in dict.fromkeys(rising) if node in level])} can move up and down"
    return ""


@per_layout
def _framework(structure: Structure) -> Framework:
    return Framework(structure)


def framework(structure: Structure, method: str) -> Framework:
    """Refuses whatever `method` cannot iterate."""
    refuse_stretching(structure, method)
    if structure.is_exact:
        raise UnsuitedError(
            f"{method} iterates in decimals, so it gives no fractions or symbols. Use slope-deflection, or write "
            "plain numbers: EI = 2 stands for 2EI."
        )
    found = _framework(structure)
    if found.obstacle:
        raise UnsuitedError(
            f"{method} takes beams and rectangular frames whose joints only turn or sway sideways, "
            f"but here {found.obstacle}. Use slope-deflection or stiffness."
        )
    return found
