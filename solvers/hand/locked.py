"""The structure with every coordinate locked: its fixed-end actions, and the forces that it takes to hold it so."""

from collections.abc import Iterator, Mapping, Sequence

from ..arithmetic import STRICT, Number, cleaned, dot, negligible
from ..loads import Couple, SpanLoad
from ..model import ORIGIN, Member, Structure
from ..naming import TURN, Freedom, turning
from ..stiffness.coefficients import axial_stiffness, far_moment, near_moment, sway_moment
from ..stiffness.fixed_end import CENTRAL, POINT, UNIFORM, Part, crosswise, parts, resultants
from .coordinates import Coordinates, Mode, Spring, far_end, first_end
from .overhangs import Hanging
from .recorder import Recorder

_STILL = Mode({}, [], {}, {})
_SIMPLE = {UNIFORM: "uniform", CENTRAL: "central", POINT: "point"}  # loads whose free moment students know by heart


def modified_moment(near: Number, far: Number, known: Number) -> Number:
    """A fixed-end moment once the far end has been released to the moment that it is known to carry."""
    return near - (far - known) / 2


def chord_force(first: Number, second: Number, L: Number) -> Number:
    """What it takes to stop a member's end moments from swaying it."""
    return -(first + second) / L


def _free_moment(part: Part, share: Number) -> Number:
    """The greatest moment that a point load, or a uniform one, would cause in a simple span."""
    size, L = share * part.size, part.lengths[-1]
    if part.case is POINT:
        return size * part.lengths[0] * part.lengths[1] / L
    return size * L / 4 if part.case is CENTRAL else size * L**2 / 8


class Locked:
    """Moments are in the user's convention, and listed as `coordinates.ends` are."""

    def __init__(self, structure: Structure, coordinates: Coordinates, recorder: Recorder) -> None:
        self.structure, self.coordinates = structure, coordinates
        self.hanging = Hanging(structure, coordinates.overhangs, recorder)
        self.imposed = self._imposed()
        self.movement = coordinates.mode_of(self.imposed) if self.imposed else _STILL
        self.moments: list[Number] = []
        for first in coordinates.sways:
            for number, moment in enumerate(self._load_moments(coordinates.ends[first].member, recorder), first):
                if self.imposed:
                    moment = cleaned([moment, *self._movement_moments(number)])
                self.moments.append(recorder.step(f"FEM_{coordinates.ends[number].name}", moment))
        self.tensions: dict[str, Number] = {}
        for name, EA in coordinates.stretching.items():
            if strain := cleaned([self.movement.stretches.get(name, 0), -structure.loading.free_stretch.get(name, 0)]):
                stiffness = axial_stiffness(EA, structure.members[name].length)
                self.tensions[name] = recorder.step(f"FEN_{name}", stiffness * strain)
        self.pulls = [spring.stiffness * self.extension(spring) for spring in coordinates.springs]
        couples = self.hanging.couples
        self.joint_loads = [0 if far else couples.get(node, 0) for node, _, far in coordinates.freedoms]
        for index, mode in coordinates.modes.items():
            self.joint_loads[index] = self.joint_load(mode)

    def _imposed(self) -> dict[Freedom, Number]:
        """Whatever moves although the coordinates are locked."""
        structure, motion = self.structure, self.coordinates.motion
        if not structure.loading.free_stretch and not any(support.moves for support in structure.supports.values()):
            return {}
        values = motion.imposed(structure).tolist()
        noise = 0 if structure.is_exact else STRICT * max(map(abs, values))
        return {
            freedom: structure.sense * value if freedom.axis == TURN else value
            for freedom, value in zip(motion.freedoms, values, strict=True)
            if not negligible(value, noise) and freedom in self.coordinates.rows
        }

    def _load_moments(self, member: Member, recorder: Recorder) -> tuple[Number, Number]:
        loads = self.structure.loading.on_members.get(member.name)
        if not loads:
            return 0, 0
        starts, ends = [], []
        for load in loads:
            share = crosswise(member, load)
            for part in parts(load, member.length) if share else ():
                case, size, lengths = part
                if case in _SIMPLE and recorder.slips("fem-free-moment", f"{_SIMPLE[case]} {member.name}"):
                    free = _free_moment(part, share)
                    starts.append(-free)
                    ends.append(free)
                else:
                    starts.append(case.at_start(share * size, *lengths))
                    ends.append(case.at_end(share * size, *lengths))
        clockwise = -self.structure.sense
        first, second = (cleaned([clockwise * moment for moment in moments]) for moments in (starts, ends))
        if first * second < 0:
            if recorder.slips("fem-sign", member.name):
                return abs(first), abs(second)
            if recorder.slips("fem-sign", "negative") or recorder.slips("fem-sign", f"negative {member.name}"):
                return -abs(first), -abs(second)
        return first, second

    def imposed_turn(self, number: int) -> Number:
        end = self.coordinates.ends[number]
        return self.imposed.get(turning(end.member, end.node), 0)

    def _movement_moments(self, number: int) -> list[Number]:
        end = self.coordinates.ends[number]
        EI, L = end.EI, end.member.length
        return [
            sway_moment(EI, L) * self.movement.sways.get(first_end(number), 0),
            near_moment(EI, L) * self.imposed_turn(number),
            far_moment(EI, L) * self.imposed_turn(far_end(number)),
        ]

    def extension(self, spring: Spring) -> Number:
        """How far a spring's node has moved past its base."""
        node, axis, _ = spring.freedom
        support = self.structure.supports[node]
        base = self.structure.sense * support.rotation if axis == TURN else support.movement[axis]
        return cleaned([self.imposed.get(spring.freedom, 0), -base])

    def joint_load(self, mode: Mode) -> Number:
        """The work that the loads on the nodes do in a mode."""
        forces = self.hanging.forces
        return cleaned([dot(forces[node], moved) for node, moved in mode.nodes.items() if node in forces])

    def travels(self, mode: Mode) -> Iterator[tuple[SpanLoad, Number, Number]]:
        """Each load on a member that a mode moves: its size, and how far it moves, or turns, in its own direction."""
        on_members = self.structure.loading.on_members
        for member in mode.members:
            for load in on_members.get(member.name, ()):
                L = member.length
                if isinstance(load, Couple):
                    sway = mode.sways.get(self.coordinates.first_ends[member.name], 0)
                    yield load, self.structure.sense * load.moment, sway / L
                    continue
                line = member.line_of(load)
                first, second = (dot(line, mode.nodes.get(node, ORIGIN)) for node in member.nodes)
                if first or second:
                    for force, at in resultants(load):
                        yield load, force, cleaned([first * (L - at), second * at]) / L

    def holding(self, mode: Mode, moments: Sequence[Number], tensions: Mapping[str, Number]) -> list[Number]:
        """By virtual work, the parts of the force along a mode that holds the members with these end actions."""
        ends = self.coordinates.ends
        terms = [-size * travel for _, size, travel in self.travels(mode)]
        for first, sway in mode.sways.items():
            terms.append(chord_force(moments[first], moments[first + 1], ends[first].member.length) * sway)
        if tensions:
            terms += [tensions[name] * stretch for name, stretch in mode.stretches.items() if name in tensions]
        return terms

    def restraints(
        self, moments: Sequence[Number], tensions: Mapping[str, Number], pulls: Sequence[Number]
    ) -> list[list[Number]]:
        """For each coordinate, the parts of the force that holds the members and springs with these actions."""
        coordinates = self.coordinates
        terms = [[moments[number] for number in numbers] for numbers in coordinates.ends_at]
        terms += [self.holding(mode, moments, tensions) for mode in coordinates.modes.values()]
        for spring, pull in zip(coordinates.springs, pulls, strict=True):
            for index, share in spring.row.items():
                terms[index].append(pull * share)
        return terms

    def known_moments(self) -> dict[int, Number]:
        """What each pinned end carries: nothing, a couple applied there, or the moment of an overhang."""
        return {number: self.joint_loads[index] for number, index in self.coordinates.pinned.items()}

    def half_shortcut(self, recorder: Recorder) -> str:
        """Which half alone of the shortcut for pinned ends is taken by mistake: `stiffness`, `moments` or neither."""
        known = self.known_moments()
        propped = [number for number in known if far_end(number) not in known]
        needs_release = any(self.moments[number] != known[number] for number in propped)
        if needs_release and recorder.slips("modified-stiffness-only", "stiffness"):
            return "stiffness"
        return "moments" if propped and recorder.slips("modified-stiffness-only", "moments") else ""
