"""How a structure can move. Supports, and members that cannot stretch, are exact constraints."""

from typing import NamedTuple

from ..arithmetic import Number
from ..linear import DEPENDENT, Array, Echelon, SparseRow, riding, zeros
from ..model import Member, Structure, per_layout
from ..naming import TURN, Freedom, freedoms, mechanism_error, stretched_error, turning

# The first translations in node order stay independent, unless that would make the others a hundred times larger.
_KEEP_ORDER = 0.01


class Constraint(NamedTuple):
    """`row`·u is prescribed: by a support at `node`, or by a `member` that cannot stretch."""

    row: SparseRow
    node: str = ""
    member: str = ""


class Kinematics:
    """Every freedom in terms of the independent coordinates: u = `modes`·Δ + `imposed(structure)`."""

    def __init__(self, structure: Structure) -> None:
        self.index = freedoms(structure)
        self.freedoms = list(self.index)
        self._exact, self._axes = structure.is_exact, structure.axes
        self.constraints = self._constraints(structure)
        self.springs = self._springs(structure)
        self.deformations = self._deformations(structure)

        echelon, self.dependencies = self._eliminated()
        free = [index for index in range(len(self.freedoms)) if index not in echelon.rows]
        self.coordinates = [self.freedoms[index] for index in free]
        self.modes, self.influence = self._in_coordinates(echelon, free)

        self._refuse_mechanism(structure, echelon)
        self.Dk = len(free)
        self.Ds = len(self.constraints) + len(self.deformations) - len(self.freedoms)  # the rank is full

    def relative(self, member: Member, line: tuple[Number, ...]) -> SparseRow:
        """How far a member's second end moves past its first along a line."""
        row = {}
        for axis in self._axes:
            if line[axis]:
                row[self.index[Freedom(member.start, axis)]] = -line[axis]
                row[self.index[Freedom(member.end, axis)]] = line[axis]
        return row

    def chord_rotation(self, member: Member) -> SparseRow:
        cos, sin, _ = member.direction
        return self.relative(member, (-sin / member.length, cos / member.length))

    def prescribed(self, structure: Structure) -> Array:
        """The value of each constraint: a support's movement, or a member's free change of length."""
        values = zeros(self._exact, len(self.constraints))
        stretch = structure.loading.free_stretch
        for number, (row, node, member) in enumerate(self.constraints):
            if member:
                values[number] = stretch.get(member, 0)
            elif (support := structure.supports[node]).moves:
                movement = (*support.movement, support.rotation)
                values[number] = sum(value * movement[self.freedoms[index].axis] for index, value in row.items())
        return values

    def imposed(self, structure: Structure) -> Array:
        """The motion that the prescribed values cause while every coordinate is locked."""
        values = self.prescribed(structure)
        for dependency in self.dependencies if values.any() else ():
            misfit = sum(factor * values[number] for number, factor in dependency.items())
            if misfit and (self._exact or abs(misfit) > DEPENDENT * abs(values).max()):
                raise stretched_error([name for n in sorted(dependency) if (name := self.constraints[n].member)])
        imposed: Array = self.influence @ values
        return imposed

    def _constraints(self, structure: Structure) -> list[Constraint]:
        found = []
        for node, support in structure.supports.items():
            for line in support.held(self._axes):
                largest = max(map(abs, line))
                row = {self.index[Freedom(node, axis)]: line[axis] for axis in self._axes if line[axis]}
                found.append(Constraint(row if largest == 1 else {i: v / largest for i, v in row.items()}, node))
            if support.holds_rotation and Freedom(node, TURN) in self.index:
                found.append(Constraint({self.index[Freedom(node, TURN)]: 1}, node))
        for member in structure.members.values():
            if member.EA is None and structure.kind != "beam":
                found.append(Constraint(self.relative(member, member.direction), member=member.name))
        return found

    def _springs(self, structure: Structure) -> dict[Freedom, Number]:
        return {
            Freedom(node, axis): stiffness
            for node, support in structure.supports.items()
            for axis, stiffness in enumerate((*support.springs, support.kr))
            if stiffness and Freedom(node, axis) in self.index
        }

    def _deformations(self, structure: Structure) -> list[SparseRow]:
        """Member by member, its stretch and each end's rotation from the chord; then each spring's extension."""
        rows = []
        for member in structure.members.values():
            if member.EA is not None:
                rows.append(self.relative(member, member.direction))
            if member.EI is not None:
                chord = {index: -value for index, value in self.chord_rotation(member).items()}
                rows += [{self.index[turning(member, node)]: 1, **chord} for node in member.nodes]
        return rows + [{self.index[freedom]: 1} for freedom in self.springs]

    def _eliminated(self) -> tuple[Echelon, list[SparseRow]]:
        """The constraints reduced, and each combination of them that says nothing new."""
        echelon, dependencies = Echelon(), []
        for number, constraint in enumerate(self.constraints):
            row = {**constraint.row, riding(number): 1}
            if echelon.add(row, threshold=_KEEP_ORDER) is None:
                dependencies.append(
                    {riding(index): value for index, value in echelon.reduced(row).items() if index < 0}
                )
        return echelon, dependencies

    def _in_coordinates(self, echelon: Echelon, free: list[int]) -> tuple[Array, Array]:
        """Every freedom for a unit of each coordinate, and for a unit of each prescribed value."""
        modes = zeros(self._exact, len(self.freedoms), len(free))
        influence = zeros(self._exact, len(self.freedoms), len(self.constraints))
        column_of = {index: column for column, index in enumerate(free)}
        for index, column in column_of.items():
            modes[index, column] = 1
        for pivot, row in echelon.rows.items():
            for index, value in row.items():
                if index < 0:
                    influence[pivot, riding(index)] = value
                else:
                    modes[pivot, column_of[index]] = -value
        return modes, influence

    def _refuse_mechanism(self, structure: Structure, constrained: Echelon) -> None:
        """A mechanism is a motion that the constraints allow and that deforms nothing. Rigidities play no part."""
        echelon = Echelon()
        echelon.rows = {pivot: {i: v for i, v in row.items() if i >= 0} for pivot, row in constrained.rows.items()}
        rotations = len(structure.turning_nodes) + len(structure.hinged_ends)
        size = 1 if self._exact else structure.size
        for row in self.deformations:
            if len(echelon.rows) == len(self.freedoms):
                return
            if min(row) < rotations:  # translations in units of the structure's size keep entries near 1
                row = {index: value if index < rotations else value * size for index, value in row.items()}
            echelon.add(row)
        if motion := echelon.null_vector(len(self.freedoms)):
            raise mechanism_error(structure, motion)


@per_layout
def kinematics(structure: Structure) -> Kinematics:
    return Kinematics(structure)
