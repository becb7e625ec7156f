"""Clapeyron's equation of three moments, written at each support of a continuous beam."""

from itertools import pairwise
from typing import NamedTuple

from ..arithmetic import Number
from ..checks import load_resultant
from ..errors import UnsuitedError
from ..linear import Array, solve, zeros
from ..model import Member, Structure, per_layout
from ..quantities import Quantity, Stage
from ..solution import Solution
from ..units import MOMENT, PURE, RIGIDITY
from ..working import Block, Section
from .calculation import Calculation
from .free_span import added, load_terms, shares
from .recorder import Recorder
from .redundants import released
from .statics import Statics
from .virtual_work import find_displacements, free_spans, member_forces


class End(NamedTuple):
    """One end of a member. `side` is 1 at its left end and −1 at its right."""

    node: str
    far: str
    member: Member
    side: int

    @property
    def opposite(self) -> "End":
        return End(self.far, self.node, self.member, -self.side)

    @property
    def sagging(self) -> int:
        """1 if tension on the member's right hand is sagging, as when it is named from left to right."""
        return self.side if self.node == self.member.start else -self.side


class Unknown(NamedTuple):
    """A support moment. A fixed support has one for each span beside it, with a span of no length beyond."""

    label: str
    ends: tuple[End, ...]  # from left to right

    @property
    def name(self) -> str:
        return f"MS_{self.label}"


class Line(NamedTuple):
    """A continuous beam."""

    ends: list[End]  # of every member, from left to right
    spans: list[End]  # those of the members between supports
    unknowns: list[Unknown]
    left_of_spans: int  # how many ends belong to an overhang on the left
    column: dict[End, int]  # the unknown at each end that has one
    sinking: dict[str, int]  # joints that nothing holds up, each with the column of its unknown settlement


class Lever(NamedTuple):
    """An upward force at a distance from a section, or else a couple that sags it."""

    size: Number
    arm: Number | None = None


@per_layout
def line_of_beam(structure: Structure) -> Line:
    _refuse_unsuited(structure)
    released(structure)  # which refuses a mechanism
    nodes = sorted(structure.nodes, key=lambda node: structure.nodes[node].x)
    between = {frozenset(member.nodes): member for member in structure.members.values()}
    if len(structure.members) != len(nodes) - 1 or any(frozenset(pair) not in between for pair in pairwise(nodes)):
        raise _unsuited("its members do not run end to end")
    held = [index for index, node in enumerate(nodes) if node in structure.supports]
    lefts = [End(a, b, between[frozenset((a, b))], 1) for a, b in pairwise(nodes)]
    ends = [end for left in lefts for end in (left, left.opposite)]
    spans = ends[2 * held[0] : 2 * held[-1]]
    unknowns, sinking = [], []
    for node in nodes[held[0] : held[-1] + 1]:
        beside, support = tuple(end for end in spans if end.node == node), structure.supports.get(node)
        if not (support and support.held(structure.axes)):
            sinking.append(node)
        if support and support.holds_rotation:
            unknowns += [
                Unknown(structure.pair(node, end.far) if len(structure.members_at[node]) > 1 else node, (end,))
                for end in beside
            ]
        elif len(beside) == 2:
            unknowns.append(Unknown(node, beside))
    column = {end: index for index, unknown in enumerate(unknowns) for end in unknown.ends}
    return Line(ends, spans, unknowns, 2 * held[0], column, {n: i for i, n in enumerate(sinking, len(unknowns))})


def _refuse_unsuited(structure: Structure) -> None:
    if structure.kind != "beam":
        raise _unsuited(f"this is a {structure.kind.replace('-', ' ')}")
    if structure.hinged_ends:
        raise _unsuited(f"there is a hinge at {structure.hinged_ends[0][0]}")
    for node, support in structure.supports.items():
        if any(support.springs) or support.kr:
            raise _unsuited(f"there is a spring at {node}")


def _unsuited(reason: str) -> UnsuitedError:
    return UnsuitedError(
        f"the three-moment equation is for continuous beams on rigid supports, but {reason}. "
        "Use the method 'flexibility'."
    )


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
        self.structure, self._recorder = structure, recorder
        self.line = line = line_of_beam(structure)
        self.values: dict[str, Number] = {}
        self.known = {end: self._known(end) for end in line.ends}
        self.load_terms = {end: self._load_term(end) for end in line.column}
        self.right_sides = zeros(structure.is_exact, self.size)
        for index, unknown in enumerate(line.unknowns):
            self.right_sides[index] = self._step(f"RHS_{unknown.label}", sum(map(self._right_side, unknown.ends)))
        for node, index in line.sinking.items():
            self.right_sides[index] = recorder.written(self._weight_on(node))
        self.found = solve(coefficients(structure), self.right_sides).tolist() if self.size else []
        moments = [self._step(unknown.name, self.found[index]) for index, unknown in enumerate(line.unknowns)]
        ends = {}
        for end in line.ends:
            moment = self.known[end] + (moments[line.column[end]] if end in line.column else 0)
            name = f"M_{structure.pair(end.node, end.far)}"
            ends[name] = self._step(name, 0 + self.end_sign(end) * moment)
        self.statics = Statics(structure, recorder, ends)
        self.solution = Solution(structure, self.values, self.statics.values, self._displacements)

    def _step(self, name: str, value: Number) -> Number:
        self.values[name] = self._recorder.step(name, value)
        return self.values[name]

    def end_sign(self, end: End) -> int:
        """What turns a sagging moment into an end moment."""
        return -self.structure.sense * end.side

    def _known(self, end: End) -> Number:
        """The bending moment that statics gives or, beside an unknown, what a couple on the joint adds to it."""
        return sum([size if arm is None else size * arm for size, arm in self.levers(end)])

    def levers(self, end: End) -> list[Lever]:
        structure, line = self.structure, self.line
        if end in line.column:
            second = end != line.unknowns[line.column[end]].ends[0]
            return [
                Lever(-load.moment) for load in structure.loading.on_nodes.get(end.node, ()) if second and load.moment
            ]
        position = line.ends.index(end)
        on_left = position < line.left_of_spans + bool(line.spans)
        free = line.ends[: position + 1] if on_left else line.ends[position:]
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
        return 0 if node in self.line.sinking else -self.structure.supports[node].movement.y

    def turn(self, node: str) -> Number:
        """Of a fixed support, clockwise."""
        support = self.structure.supports.get(node)
        return -support.rotation if support and support.holds_rotation else 0

    def _weight_on(self, node: str) -> Number:
        """The downward force on a joint that the unknown moments must carry."""
        structure = self.structure
        weight = -sum([load.force.y for load in structure.loading.on_nodes.get(node, ())])
        for end in self.line.ends:
            if end.node == node:
                weight += end.side * added(shares(structure, end.member, node))
                weight -= from_bending(self.known[end], self.known[end.opposite], end.member.length)
        return weight

    def _right_side(self, end: End) -> Number:
        """What one span puts on the right of its support's equation."""
        structure, L, EI = self.structure, end.member.length, rigidity(end)
        far = self.known[end.opposite]
        overhung = end.opposite not in self.line.column and len(structure.members_at[end.far]) > 1
        if far and overhung and self._recorder.slips("overhang-ignored", end.far):
            far = 0
        loads = from_load(self.load_terms[end], EI)
        if self._recorder.slips("compatibility-sign"):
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
            structure, self._recorder, released(structure), self.bending_moments(), free_spans(structure)
        )

    @property
    def size(self) -> int:
        return len(self.line.unknowns) + len(self.line.sinking)

    @property
    def unknowns(self) -> tuple[str, ...]:
        return tuple(unknown.name for unknown in self.line.unknowns)

    def steps(self) -> dict[str, Quantity]:
        found = []
        for end, value in self.load_terms.items():
            if value:
                name = self.structure.pair(end.node, end.far)
                words = f"Load term 6Ax̄/L of {end.member.name} in the equation at {end.node}, sagging positive"
                found.append(Quantity(f"LT_{name}", words, "LT", RIGIDITY, Stage.DATA))
        for unknown, value in zip(self.line.unknowns, self.right_sides, strict=False):
            if value:
                words = f"Right-hand side of the equation for {unknown.name}, with every known moment moved to it"
                found.append(Quantity(f"RHS_{unknown.label}", words, "RHS", PURE, Stage.LOAD_TERM, -1))
        for unknown in self.line.unknowns:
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

    def sections(self) -> tuple[Section, ...]:
        from .three_moment_working import sections

        return sections(self)


@per_layout
def coefficients(structure: Structure) -> Array:
    """The left-hand sides: 2L/EI for the moment at the support, and L/EI for its neighbour, from each span.

    A joint that nothing holds up is a support whose settlement is unknown, with one more equation: its forces balance.
    """
    line = line_of_beam(structure)
    size = len(line.unknowns) + len(line.sinking)
    matrix = zeros(structure.is_exact, size, size)
    for end, row in line.column.items():
        flexibility = from_moment(1, end.member.length, rigidity(end))
        matrix[row, row] += 2 * flexibility
        if end.opposite in line.column:
            matrix[row, line.column[end.opposite]] += flexibility
        for node, near, far in ((end.node, 1, 0), (end.far, 0, 1)):
            if node in line.sinking:
                matrix[row, line.sinking[node]] -= from_settlement(near, far, end.member.length)
                matrix[line.sinking[node], row] += from_bending(near, far, end.member.length)
    return matrix
