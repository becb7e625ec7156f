"""The numbered coordinates of a structure, and what a unit displacement along each does to the members.

Rotations, and the sway of one end of a member past the other, are positive in the user's sense.
"""

from collections.abc import Mapping
from dataclasses import replace
from math import copysign
from typing import NamedTuple

import numpy as np

from ..arithmetic import STRICT, Number, Vector, cleaned, negligible
from ..linear import SparseRow
from ..model import ORIGIN, Member, Structure, per_layout
from ..naming import TURN, Freedom, turning
from ..stiffness.kinematics import Kinematics, kinematics
from ..units import FORCE, FORCE_PER_LENGTH, MOMENT, Dimension
from .overhangs import Overhang, overhangs


class End(NamedTuple):
    """One end of a member that bends. Ends are numbered in pairs: a member's first end, and then its second."""

    name: str
    node: str
    member: Member
    EI: Number
    turn: int | None  # the coordinate with which it turns; None if it is fixed


def far_end(number: int) -> int:
    """The other end of the same member."""
    return number ^ 1


def first_end(number: int) -> int:
    """The first end of the same member, whose number stands for the member too."""
    return number - number % 2


class Mode(NamedTuple):
    """A way in which nodes move while none turns."""

    nodes: dict[str, Vector]
    members: list[Member]  # all that move
    sways: dict[int, Number]  # by the number of a member's first end
    stretches: dict[str, Number]  # by member


class Spring(NamedTuple):
    freedom: Freedom
    stiffness: Number
    row: SparseRow  # how far each coordinate moves it

    @property
    def subscript(self) -> str:
        """`y,B`, or `r,B` for one that resists rotation."""
        return f"{'xyzr'[self.freedom.axis]},{self.freedom.node}"


class Coordinates:
    """Numbered from 0 here and from 1 on the page. The overhangs given, and their tips, are left out."""

    def __init__(
        self, structure: Structure, motion: Kinematics, hung: tuple[Overhang, ...], members: Mapping[str, Member]
    ) -> None:
        self.structure, self.motion, self.overhangs = structure, motion, hung
        self.tips = {overhang.tip for overhang in hung}
        self.members = {name: m for name, m in members.items() if self.tips.isdisjoint(m.nodes)}
        kept = [column for column, freedom in enumerate(motion.coordinates) if freedom.node not in self.tips]
        self.freedoms = [motion.coordinates[column] for column in kept]
        self.names = tuple(freedom.name(structure) for freedom in self.freedoms)
        self.rotations = sum(freedom.axis == TURN for freedom in self.freedoms)
        self.rows = self._rows(kept)
        self.ends = self._ends()
        self.first_ends = {self.ends[number].member.name: number for number in range(0, len(self.ends), 2)}
        self.stretching = {name: m.EA for name, m in self.members.items() if m.EA is not None}
        self.springs = [Spring(f, stiffness, self.rows[f]) for f, stiffness in motion.springs.items()]
        self.modes = {index: self.mode({index: 1}) for index in range(self.rotations, len(self.freedoms))}
        self.sways, self.stretches = self._deformations()
        self.ends_at = self._ends_at()
        sprung = {index for spring in self.springs for index in spring.row}
        # Each end that turns alone, so that its moment is known from the start, and its coordinate.
        self.pinned = {ends[0]: i for i, ends in enumerate(self.ends_at) if len(ends) == 1 and i not in sprung}

    def __len__(self) -> int:
        return len(self.freedoms)

    def stiffness_dimension(self, i: int, j: int) -> Dimension:
        """Of the force at coordinate i for a unit displacement at j."""
        translations = (i >= self.rotations) + (j >= self.rotations)
        return (MOMENT, FORCE, FORCE_PER_LENGTH)[translations]

    def _rows(self, kept: list[int]) -> dict[Freedom, SparseRow]:
        """Each freedom in terms of the coordinates."""
        freedoms, modes = self.motion.freedoms, self.motion.modes[:, kept]
        rows: dict[Freedom, SparseRow] = {freedom: {} for freedom in freedoms if freedom.node not in self.tips}
        self._moved: list[list[tuple[Freedom, Number]]] = [[] for _ in kept]
        places = np.nonzero(modes)
        for row, column, value in zip(*(part.tolist() for part in (*places, modes[places])), strict=True):
            if freedoms[row] in rows and not negligible(value, STRICT):
                rows[freedoms[row]][column] = value
                self._moved[column].append((freedoms[row], value))
        return rows

    def _ends(self) -> list[End]:
        ends = []
        for member in self.members.values():
            if member.EI is None:
                continue
            for node in member.nodes:
                turn = next(iter(self.rows[turning(member, node)]), None)
                ends.append(End(self.structure.end_name(member, node), node, member, member.EI, turn))
        return ends

    def _ends_at(self) -> list[list[int]]:
        """The ends that turn with each rotation coordinate."""
        ends_at: list[list[int]] = [[] for _ in range(self.rotations)]
        for number, end in enumerate(self.ends):
            if end.turn is not None:
                ends_at[end.turn].append(number)
        return ends_at

    def _deformations(self) -> tuple[dict[int, SparseRow], dict[str, SparseRow]]:
        """Each member's sway, by its first end, and its stretch, by its name, in terms of the coordinates."""
        sways: dict[int, SparseRow] = {first: {} for first in self.first_ends.values()}
        stretches: dict[str, SparseRow] = {name: {} for name in self.stretching}
        for index, mode in self.modes.items():
            for first, sway in mode.sways.items():
                sways[first][index] = sway
            for name, stretch in mode.stretches.items():
                stretches[name][index] = stretch
        return sways, stretches

    def mode(self, amounts: SparseRow) -> Mode:
        """The motion when translation coordinates take these values."""
        motion: dict[Freedom, Number] = {}
        for index, amount in amounts.items():
            for freedom, value in self._moved[index]:
                motion[freedom] = motion.get(freedom, 0) + amount * value
        return self.mode_of(motion)

    def mode_of(self, motion: Mapping[Freedom, Number]) -> Mode:
        """The translations in any motion."""
        nodes: dict[str, Vector] = {}
        for (node, axis, _), value in motion.items():
            if axis != TURN and value:
                nodes[node] = nodes.get(node, ORIGIN).with_part(axis, value)
        moved = {member.name for node in nodes for member in self.structure.members_at[node]}
        mode = Mode(nodes, [member for name, member in self.members.items() if name in moved], {}, {})
        sense = self.structure.sense
        for member in mode.members:
            (x0, y0, z0), (x1, y1, z1) = nodes.get(member.start, ORIGIN), nodes.get(member.end, ORIGIN)
            cos, sin, third = member.direction
            if member.EI is not None and (sway := cleaned([y1 * cos, -y0 * cos, -x1 * sin, x0 * sin])):
                mode.sways[self.first_ends[member.name]] = sense * sway
            if member.EA is not None:
                stretch = cleaned([x1 * cos, -x0 * cos, y1 * sin, -y0 * sin, z1 * third, -z0 * third])
                if stretch:
                    mode.stretches[member.name] = stretch
        return mode

    def with_cosines_swapped(self, names: list[str], keep_signs: bool) -> "Coordinates":
        members = dict(self.members)
        for name in names:
            x, y, z = members[name].direction
            swapped = Vector(copysign(y, x), copysign(x, y), z) if keep_signs else Vector(y, x, z)
            members[name] = replace(members[name], direction=swapped)
        return Coordinates(self.structure, self.motion, self.overhangs, members)


@per_layout
def every_coordinate(structure: Structure) -> Coordinates:
    return Coordinates(structure, kinematics(structure), (), structure.members)


@per_layout
def without_overhangs(structure: Structure) -> Coordinates:
    motion, hung = kinematics(structure), overhangs(structure)
    tips = {overhang.tip for overhang in hung}
    nodes = dict(sorted(structure.nodes.items(), key=lambda item: item[0] in tips))
    if structure.kind == "frame" and list(nodes) != list(structure.nodes):
        motion = kinematics(replace(structure, nodes=nodes))  # a tip listed early would stand for the frame's sway
    return Coordinates(structure, motion, hung, structure.members)
