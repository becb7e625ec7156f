"""Clapeyron's equation of three moments, written at each support of a continuous beam."""

from collections.abc import Collection
from typing import NamedTuple

from ..arithmetic import Number
from ..checks import load_resultant
from ..linear import Array, solve, zeros
from ..model import Member, Structure, per_layout
from ..quantities import Quantity, Stage
from ..solution import Solution
from ..units import MOMENT, PURE, RIGIDITY
from ..working import Block, Section
from .calculation import Calculation
from .continuous_beam import End, Unknown, continuous_beam
from .free_span import added, load_terms, shares
from .recorder import Recorder
from .redundants import released
from .statics import Statics
from .virtual_work import find_displacements, free_spans, member_forces


class Lever(NamedTuple):
    """An upward force at a distance from a section, or else a couple that sags it."""

    size: Number
    arm: Number | None = None


def from_moment(M: Number, L: Number, EI: Number) -> Number:
    return M * L / EI


def from_load(LT: Number, EI: Number) -> Number:
    return LT / EI


def from_settlement(near: Number, far: Number, L: Number) -> Number:
    return 6 * (near - far) / L


def from_rotation(theta: Number) -> Number:
    return 6 * theta


def from_bending(near: Number, far: Number, L: Number) -> Number:
    """How hard a span pushes up on a joint because the sagging moments at its ends differ."""
    return (near - far) / L


def rigidity(end: End) -> Number:
    assert end.member.EI is not None
    return end.member.EI


class ThreeMoment(Calculation):
    """Bending moments here are sagging positive, whatever the convention."""

    title = "Three-moment equation"

    def __init__(self, structure: Structure, recorder: Recorder) -> None:
        self.structure, self.recorder = structure, recorder
        self.beam = beam = continuous_beam(structure)
        self.values = {}
        self.known = {end: self._known(end) for end in beam.ends}
        self.load_terms = {end: self._load_term(end) for end in beam.column}
        self.right_sides = zeros(structure.is_exact, self.size)
        for index, unknown in enumerate(beam.unknowns):
            self.right_sides[index] = self._step(f"RHS_{unknown.label}", sum(map(self._right_side, unknown.ends)))
        for node, index in beam.sinking.items():
            self.right_sides[index] = recorder.written(self._weight_on(node))
        self.found = solve(coefficients(structure), self.right_sides).tolist() if self.size else []
        moments = [self._step(unknown.name, self.found[index]) for index, unknown in enumerate(beam.unknowns)]
        ends = {}
        for end in beam.ends:
            moment = self.known[end] + (moments[beam.column[end]] if end in beam.column else 0)
            name = f"M_{structure.pair(end.node, end.far)}"
            ends[name] = self._step(name, 0 + self.end_sign(end) * moment)
        self.statics = Statics(structure, recorder, ends)
        self.solution = Solution(structure, self.values, self.statics.values, self._displacements)

    def end_sign(self, end: End) -> int:
        """What turns a sagging moment into an end moment."""
        return -self.structure.sense * end.side

    def _known(self, end: End) -> Number:
        """The bending moment that statics gives or, beside an unknown, what a couple on the joint adds to it."""
        return sum([size if arm is None else size * arm for size, arm in self.levers(end)])

    def levers(self, end: End) -> list[Lever]:
        structure, beam = self.structure, self.beam
        if end in beam.column:
            second = end != beam.unknowns[beam.column[end]].ends[0]
            return [
                Lever(-load.moment) for load in structure.loading.on_nodes.get(end.node, ()) if second and load.moment
            ]
        position = beam.ends.index(end)
        # The first span's left end goes with the left overhang. A cantilever has no span.
        on_left = position <= beam.left_of_spans if beam.spans else position < beam.left_of_spans
        free = beam.ends[: position + 1] if on_left else beam.ends[position:]
        side, x = (1 if on_left else -1), structure.nodes[end.node].x
        levers = []
        for other in free:
            if other.side == side:  # each member's outer end
                for load in structure.loading.on_nodes.get(other.node, ()):
                    levers += [
                        Lever(load.force.y, side * (x - structure.nodes[other.node].x)),
                        Lever(-side * load.moment),
                    ]
            else:
                levers += self._member_levers(other.member, side, x)
        return [lever for lever in levers if lever.size and (lever.arm is None or lever.arm)]

    def _member_levers(self, member: Member, side: int, x: Number) -> list[Lever]:
        levers = []
        for load in self.structure.loading.on_members.get(member.name, ()):
            (_, force, _), moment = load_resultant(member, load)
            if force:
                levers.append(Lever(force, side * (x - self.structure.nodes[member.start].x - moment / force)))
            else:
                levers.append(Lever(-side * moment))
        return levers

    def _load_term(self, end: End) -> Number:
        value = end.sagging * added(load_terms(self.structure, end.member, end.node))
        return self._step(f"LT_{self.structure.pair(end.node, end.far)}", value)

    def settlement(self, node: str) -> Number:
        """As far as it is given."""
        return 0 if node in self.beam.sinking else -self.structure.supports[node].movement.y

    def turn(self, node: str) -> Number:
        """Of a fixed support, clockwise."""
        support = self.structure.supports.get(node)
        return -support.rotation if support and support.holds_rotation else 0

    def _weight_on(self, node: str) -> Number:
        """The downward force on a joint that the unknown moments must carry."""
        structure = self.structure
        weight = -sum([load.force.y for load in structure.loading.on_nodes.get(node, ())])
        for end in self.beam.ends:
            if end.node == node:
                weight += end.side * added(shares(structure, end.member, node))
                weight -= from_bending(self.known[end], self.known[end.opposite], end.member.length)
        return weight

    def _right_side(self, end: End) -> Number:
        """What one span puts on the right of its support's equation."""
        structure, L, EI = self.structure, end.member.length, rigidity(end)
        far = self.known[end.opposite]
        overhung = end.opposite not in self.beam.column and len(structure.members_at[end.far]) > 1
        if far and overhung and self.recorder.slips("overhang-ignored", end.far):
            far = 0
        loads = from_load(self.load_terms[end], EI)
        if self.recorder.slips("compatibility-sign"):
            loads = -loads
        moved = from_settlement(self.settlement(end.node), self.settlement(end.far), L)
        moved += end.side * from_rotation(self.turn(end.node))
        return moved - loads - 2 * from_moment(self.known[end], L, EI) - from_moment(far, L, EI)

    def bending_moments(self) -> Array:
        """In the order and signs of the equilibrium matrix. The reactions, which deform nothing, are left at zero."""
        forces = zeros(self.structure.is_exact, len(released(self.structure).scales))
        for name, row, sign in member_forces(self.structure):
            forces[row] = sign * self.values[name]
        return forces

    def _displacements(self) -> dict[str, Number]:
        structure = self.structure
        return find_displacements(
            structure, self.recorder, released(structure), self.bending_moments(), free_spans(structure)
        )

    @property
    def size(self) -> int:
        return self.beam.size

    @property
    def unknowns(self) -> tuple[str, ...]:
        return tuple(unknown.name for unknown in self.beam.unknowns)

    def steps(self) -> dict[str, Quantity]:
        found = []
        for end, value in self.load_terms.items():
            if value:
                name = self.structure.pair(end.node, end.far)
                words = f"Load term 6Ax̄/L of {end.member.name} in the equation at {end.node}, sagging positive"
                found.append(Quantity(f"LT_{name}", words, "LT", RIGIDITY, Stage.DATA))
        for unknown, value in zip(self.beam.unknowns, self.right_sides, strict=False):
            if value:
                words = f"Right-hand side of the equation for {unknown.name}, with every known moment moved to it"
                found.append(Quantity(f"RHS_{unknown.label}", words, "RHS", PURE, Stage.LOAD_TERM, -1))
        for unknown in self.beam.unknowns:
            words = f"Bending moment {self.place(unknown)}, sagging positive"
            found.append(Quantity(unknown.name, words, "moment", MOMENT, Stage.UNKNOWN))
        return {quantity.name: quantity for quantity in found}

    def place(self, unknown: Unknown) -> str:
        """The side is named where the two sides differ."""
        end = unknown.ends[0]
        joint = f"support {end.node}" if end.node in self.structure.supports else end.node
        if unknown.label == end.node and not self.known[unknown.ends[-1]]:
            return f"at {joint}"
        return f"just {'right' if end.side > 0 else 'left'} of {joint}"

    def briefing(self) -> tuple[Block, ...]:
        from .three_moment_working import briefing

        return briefing(self)

    def briefing_for(self, asked: Collection[str]) -> tuple[Block, ...]:
        """The support moments alone need none: their descriptions give their sign."""
        return () if set(self.steps()).intersection(asked) <= set(self.unknowns) else self.briefing()

    def sections(self) -> tuple[Section, ...]:
        from .three_moment_working import sections

        return sections(self)


@per_layout
def coefficients(structure: Structure) -> Array:
    """The left-hand sides: 2L/EI for the moment at the support, and L/EI for its neighbour, from each span.

    A joint that nothing holds up is a support whose settlement is unknown, with one more equation: its forces balance.
    """
    beam = continuous_beam(structure)
    matrix = zeros(structure.is_exact, beam.size, beam.size)
    for end, row in beam.column.items():
        flexibility = from_moment(1, end.member.length, rigidity(end))
        matrix[row, row] += 2 * flexibility
        if end.opposite in beam.column:
            matrix[row, beam.column[end.opposite]] += flexibility
        for node, near, far in ((end.node, 1, 0), (end.far, 0, 1)):
            if node in beam.sinking:
                matrix[row, beam.sinking[node]] -= from_settlement(near, far, end.member.length)
                matrix[beam.sinking[node], row] += from_bending(near, far, end.member.length)
    return matrix
