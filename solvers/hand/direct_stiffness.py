"""The direct stiffness method: member matrices are added into K by their code numbers."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations_with_replacement
from typing import NamedTuple

from ..arithmetic import STRICT, Number, cleaned, dot, negligible
from ..linear import sparse_dot
from ..model import ORIGIN, Member, Structure, per_layout
from ..stiffness.fixed_end import end_actions
from ..working import Block, Section
from .coordinates import Coordinates, every_coordinate
from .joint_equations import Forces, MatrixMethod, Rows
from .member_matrices import ACROSS, ALONG, TURNING, MemberMatrix, member_matrices
from .motion_working import matrix_briefing
from .recorder import Recorder


class Assembly(NamedTuple):
    members: list[MemberMatrix]
    parts: dict[tuple[int, int], list[tuple[str, Number]]]  # what each member or spring adds to an entry of K
    upper: Rows


def _assembled(coordinates: Coordinates) -> Assembly:
    members, parts = member_matrices(coordinates), defaultdict(list)
    for entry in members:
        for i, values in zip(entry.codes, entry.on_codes.tolist(), strict=True):
            for j, value in zip(entry.codes, values, strict=True):
                if value and i <= j < len(coordinates):
                    parts[i, j].append((entry.member.name, value))
    for spring in coordinates.springs:
        for i, j in combinations_with_replacement(sorted(spring.row), 2):
            parts[i, j].append((spring.subscript, spring.stiffness * spring.row[i] * spring.row[j]))
    upper: Rows = [{} for _ in coordinates.freedoms]
    for (i, j), added in parts.items():
        upper[i][j] = cleaned([value for _, value in added])
    return Assembly(members, parts, upper)


@per_layout
def _usual_assembly(structure: Structure) -> Assembly:
    return _assembled(every_coordinate(structure))


class DirectStiffness(MatrixMethod):
    title = "Direct stiffness method"

    def __init__(self, structure: Structure, recorder: Recorder) -> None:
        self._run(structure, every_coordinate(structure), recorder)

    def _restraints(self, fixed: Forces) -> list[Number]:
        coordinates = self.coordinates
        is_usual = coordinates is every_coordinate(self.structure)
        self.assembly = _usual_assembly(self.structure) if is_usual else _assembled(coordinates)
        self.fixed = [self._fixed_actions(entry.member, fixed) for entry in self.assembly.members]
        parts: list[list[Number]] = [[] for _ in coordinates.freedoms]
        for index, _, action, share in self.carried():
            parts[index].append(action * share)
        for spring, pull in zip(coordinates.springs, fixed.pulls, strict=True):
            for index, share in spring.row.items():
                parts[index].append(pull * share)
        return self._recorded_restraints(parts)

    def _fixed_actions(self, member: Member, fixed: Forces) -> dict[tuple[str, str], Number]:
        """What holds each end of a member, in its own axes. Zeros may be left out."""
        first, sense = self.coordinates.first_ends.get(member.name), self.structure.sense
        moments = (0, 0) if first is None else fixed.moments[first : first + 2]
        loads, tension = self.structure.loading.on_members.get(member.name, ()), fixed.tensions.get(member.name, 0)
        if not (loads or tension or any(moments)):
            return {}
        x0, y0, _, x1, y1, _ = end_actions(member, loads, sense * moments[0], sense * moments[1])
        values = (x0 - tension, y0, moments[0], x1 + tension, y1, moments[1])
        forces = (x0, y0, x1, y1, *(moment / member.length for moment in moments))
        noise = 0 if self.structure.is_exact else STRICT * max(map(abs, forces))
        ways = [(node, way) for node in member.nodes for way in (ALONG, ACROSS, TURNING)]
        return {way: value for way, value in zip(ways, values, strict=True) if not negligible(value, noise)}

    def carried(self) -> Iterator[tuple[int, tuple[Member, str, str], Number, Number]]:
        """Each coordinate, a fixed-end action that bears on it, that action's value, and the share that does."""
        for entry, actions in zip(self.assembly.members, self.fixed, strict=True):
            member = entry.member
            for way, shares in zip(entry.ways, entry.free, strict=True) if actions else ():
                for index, share in shares.items() if way in actions else ():
                    yield index, (member, *way), actions[way], share
            for node in member.nodes if member.EA is None else ():  # the matrix has no row for the pull along it
                for index, mode in self.coordinates.modes.items() if (node, ALONG) in actions else ():
                    if not negligible(share := dot(member.direction, mode.nodes.get(node, ORIGIN)), STRICT):
                        yield index, (member, node, ALONG), actions[node, ALONG], share

    def _matrix(self) -> Rows:
        return self._recorded_matrix(self.assembly.upper)

    def _elastic(self, solved: Sequence[Number]) -> Forces:
        moments, tensions = [], {}
        for entry in self.assembly.members:
            for (node, way), shares in zip(entry.ways, entry.actions, strict=True):
                if way == TURNING:
                    moments.append(sparse_dot(shares, solved))
                elif way == ALONG and node == entry.member.end:
                    tensions[entry.member.name] = sparse_dot(shares, solved)
        return Forces(moments, tensions, self._spring_pulls(solved))

    def briefing(self) -> tuple[Block, ...]:
        advice = ["Use the full matrix of every member, with $4EI/L$ even beside a pinned or free end."]
        return matrix_briefing(self.coordinates, advice if self.coordinates.pinned else [])

    def _own_sections(self) -> Iterator[Section]:
        from .direct_working import DirectLines

        yield from DirectLines(self).sections()
