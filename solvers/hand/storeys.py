"""A beam or rectangular frame as Kani's method and moment distribution see it: joints that turn, storeys that sway.

Any other independent translation, such as that of a joint between a beam's supports, is treated as a storey is.
Its "columns" are the members that it sways, and these may belong to another sway too.
"""

from typing import NamedTuple

from ..arithmetic import Number, negligible
from ..errors import UnsuitedError, listed
from ..linear import SparseRow, dense, solve
from ..model import Structure, per_layout
from ..naming import Freedom
from ..stiffness.coefficients import near_moment, pinned_moment
from .coordinates import Coordinates, Mode, far_end, without_overhangs
from .displacement_method import require_bending_only

_PLACES = 7  # sways and heights that agree to so many places are the same


class Joint(NamedTuple):
    node: str
    coordinate: int
    ends: list[int]


class Column(NamedTuple):
    """A column with a pinned end counts as 1.5 times its height."""

    first: int  # the number of its first end
    name: str  # of that end; with the number of the sway, if an earlier one has this member too
    rigid_ends: list[int]
    stiffness: Number  # k
    height: Number  # as counted
    weight: Number  # m
    lean: Number  # how far a unit sway moves one end past the other, clockwise; 1 throughout a true storey

    @property
    def has_pinned_end(self) -> bool:
        return len(self.rigid_ends) == 1

    def sway_moment(self, drift: Number) -> Number:
        """Clockwise, on each rigid end, when the storey sways with the joints locked: 6EI·δ/L², or 3EI·δ/L²."""
        return -1.5 * self.stiffness * self.lean * drift / self.height


class Storey(NamedTuple):
    number: int  # from the ground, counting those that cannot sway; other sways follow
    columns: list[Column]  # from the left
    amounts: SparseRow  # the coordinates when this storey alone sways by one
    mode: Mode
    translation: Freedom | None  # what moves, if this is no true storey

    @property
    def reference(self) -> Number:
        return self.columns[0].height

    @property
    def title(self) -> str:
        return f"{'sway' if self.translation else 'storey'} {self.number}"

    @property
    def way(self) -> str:
        return "upwards" if self.translation and self.translation.axis else "to the right"


class Framework:
    """`obstacle` says why the structure cannot be iterated; if it is empty, the rest is ready."""

    def __init__(self, structure: Structure) -> None:
        self.coordinates = coordinates = without_overhangs(structure)
        self.joints = [
            Joint(coordinates.freedoms[index].node, index, ends)
            for index, ends in enumerate(coordinates.ends_at)
            if len(ends) > 1
        ]
        self.stiffnesses = [self._stiffness(number) for number in range(len(coordinates.ends))]
        self.storeys: list[Storey] = []
        self.obstacle = _obstacle(coordinates)
        if not self.obstacle:
            self._find_storeys()
            self._add_other_sways()

    def _stiffness(self, number: int) -> Number:
        """k. A pinned end takes no part in the cycles."""
        pinned, end = self.coordinates.pinned, self.coordinates.ends[number]
        if number in pinned:
            return 0
        return (pinned_moment if far_end(number) in pinned else near_moment)(end.EI, end.member.length)

    def _bends(self, first: int) -> bool:
        return bool(self.stiffnesses[first] or self.stiffnesses[first + 1])

    def _is_upright(self, first: int) -> bool:
        return negligible(self.coordinates.ends[first].member.direction.x)

    def _column(self, first: int, lean: Number = 1, suffix: str = "") -> Column:
        end = self.coordinates.ends[first]
        rigid = [number for number in (first, first + 1) if number not in self.coordinates.pinned]
        height, weight = (1, 1) if len(rigid) == 2 else (1.5, 0.75)
        k = self.stiffnesses[rigid[0]]
        return Column(first, end.name + suffix, rigid, k, height * end.member.length, weight, lean)

    def _swaying_together(self) -> dict[frozenset[tuple[int, float]], list[int]]:
        """The columns, grouped by how far each coordinate sways them."""
        groups: dict[frozenset[tuple[int, float]], list[int]] = {}
        for first, sways in self.coordinates.sways.items():
            if sways and self._bends(first) and self._is_upright(first):
                alike = frozenset((index, round(sway, _PLACES)) for index, sway in sways.items())
                groups.setdefault(alike, []).append(first)
        return groups

    def _find_storeys(self) -> None:
        """A storey is a set of columns that sway together, each storey being free to sway without the others."""
        coordinates, sense = self.coordinates, self.coordinates.structure.sense
        groups = self._swaying_together()
        sideways = sorted({index for sways in groups for index, _ in sways})
        swayed = (first for index in sideways for first in coordinates.modes[index].sways if self._bends(first))
        if len(groups) != len(sideways) or not all(map(self._is_upright, swayed)):
            return  # these are no true storeys, so `_add_other_sways` takes them all
        numbered, count = _numbered(coordinates, list(groups.values())), len(sideways)
        drifts = [
            {sideways.index(index): -sense * sway for index, sway in coordinates.sways[first].items()}
            for first, *_ in numbered.values()
        ]
        for position, (number, group) in enumerate(numbered.items()):
            solved = solve(dense(False, drifts, count), dense(False, [{position: 1}], count)[0]).tolist()
            amounts = {i: amount for i, amount in zip(sideways, solved, strict=True) if not negligible(amount)}
            columns = [self._column(first) for first in group]
            self.storeys.append(Storey(number, columns, amounts, coordinates.mode(amounts), None))

    def _add_other_sways(self) -> None:
        coordinates, structure = self.coordinates, self.coordinates.structure

        def place(first: int) -> list[tuple[Number, ...]]:
            return sorted(structure.nodes[node] for node in coordinates.ends[first].member.nodes)

        for index, mode in coordinates.modes.items():
            if any(index in storey.amounts for storey in self.storeys):
                continue
            number = self.storeys[-1].number + 1 if self.storeys else 1
            taken = {column.first for storey in self.storeys for column in storey.columns}
            columns = [
                self._column(first, -structure.sense * mode.sways[first], f"_{number}" if first in taken else "")
                for first in sorted(filter(self._bends, mode.sways), key=place)
            ]
            self.storeys.append(Storey(number, columns, {index: 1}, mode, coordinates.freedoms[index]))


def _numbered(coordinates: Coordinates, groups: list[list[int]]) -> dict[int, list[int]]:
    """Each group of columns, from the left, by the number of its storey.

    The largest group under a floor takes that floor's number. Others, such as a column on a roller, follow the roof's.
    """
    nodes, tops, xs = coordinates.structure.nodes, {}, {}
    for first in coordinates.sways:
        member = coordinates.ends[first].member
        if negligible(member.direction.x):
            tops[first], xs[first] = round(max(nodes[node].y for node in member.nodes), _PLACES), nodes[member.start].x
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
    return ""


@per_layout
def _framework(structure: Structure) -> Framework:
    return Framework(structure)


def framework(structure: Structure, method: str) -> Framework:
    """Refuses whatever `method` cannot iterate."""
    require_bending_only(structure, method)
    if structure.is_exact:
        raise UnsuitedError(
            f"{method} iterates in decimals, so it gives no fractions or symbols. Use slope-deflection, or write "
            "plain numbers: EI = 2 stands for 2EI."
        )
    found = _framework(structure)
    if found.obstacle:
        raise UnsuitedError(
            f"{method} takes beams and rectangular frames on rigid supports, but here {found.obstacle}. "
            "Use slope-deflection or stiffness."
        )
    return found
