"""The equilibrium of every joint, and a stable released structure."""

from collections.abc import Iterable
from typing import Literal, NamedTuple

from ..arithmetic import Number, Vector
from ..linear import DEPENDENT, Array, Echelon, SparseRow, dense, identity, solve, zeros
from ..model import UNIT_VECTORS, Member, Structure, per_layout
from ..naming import TURN, Freedom, freedoms, mechanism_error
from .simple_span import SimpleSpan

_FIRM = 0.02  # a force that adds less than this to those before it would make a flimsy released structure


class Force(NamedTuple):
    """An unknown force.

    `axial`: the tension at a member's second end. `moment`: the sagging moment (tension on the right hand) at a
    member's end. `reaction` and `spring`: what a support exerts, `line` times the value; anticlockwise without a line.
    """

    kind: Literal["reaction", "spring", "axial", "moment"]
    node: str = ""
    member: str = ""
    line: Vector | None = None

    @property
    def is_moment(self) -> bool:
        return self.kind != "axial" and self.line is None


class Equilibrium:
    """`matrix`·forces + loads = 0, with a row for each way in which a node can move."""

    def __init__(self, structure: Structure) -> None:
        self.equations = [freedom for freedom in freedoms(structure) if not freedom.far]
        self.row = {freedom: row for row, freedom in enumerate(self.equations)}
        self._axes, self._exact = structure.axes, structure.is_exact
        self.columns: dict[Force, SparseRow] = {}
        for node in structure.supports:
            self._add_support(structure, node)
        for member in structure.members.values():
            self._add_member(member, axial=structure.kind != "beam")
        self.forces = list(self.columns)
        self.index = {force: index for index, force in enumerate(self.forces)}
        self.matrix = dense(self._exact, self.columns.values(), len(self.equations)).T

    def push(self, node: str, line: tuple[Number, ...]) -> SparseRow:
        """A force on a node, as a column."""
        return {self.row[Freedom(node, axis)]: line[axis] for axis in self._axes if line[axis]}

    def loads(self, structure: Structure, spans: dict[str, SimpleSpan]) -> Array:
        """What acts on the joints: their own loads, and the ends of the simple spans."""
        columns = []
        for node, on_node in structure.loading.on_nodes.items():
            columns += [self.push(node, load.force) for load in on_node]
            if Freedom(node, TURN) in self.row:
                columns += [{self.row[Freedom(node, TURN)]: load.moment} for load in on_node]
        for name, span in spans.items():
            member = structure.members[name]
            cos, sin, _ = member.direction
            tension, first, second = span.tension_start, span.shear_start, span.shear_end
            columns.append(self.push(member.start, (tension * cos + first * sin, tension * sin - first * cos)))
            columns.append(self.push(member.end, (-second * sin, second * cos)))
        loads = zeros(self._exact, len(self.equations))
        for column in columns:
            for row, value in column.items():
                loads[row] += value
        return loads

    def _add_support(self, structure: Structure, node: str) -> None:
        support = structure.supports[node]
        for line in support.held(self._axes):
            self.columns[Force("reaction", node, line=line)] = self.push(node, line)
        for line, stiffness in zip(UNIT_VECTORS, support.springs, strict=True):
            if stiffness:
                self.columns[Force("spring", node, line=line)] = self.push(node, line)
        if (turn := self.row.get(Freedom(node, TURN))) is not None:
            if support.holds_rotation:
                self.columns[Force("reaction", node)] = {turn: 1}
            if support.kr:
                self.columns[Force("spring", node)] = {turn: 1}

    def _add_member(self, member: Member, axial: bool) -> None:
        x, y, z = member.direction
        if axial:
            pull = self.push(member.start, (x, y, z)) | self.push(member.end, (-x, -y, -z))
            self.columns[Force("axial", member=member.name)] = pull
        for node, side in zip(member.nodes, (1, -1), strict=True):
            if not member.is_bar and node not in member.hinges:
                fx, fy = -side * y / member.length, side * x / member.length
                column = self.push(member.start, (fx, fy)) | self.push(member.end, (-fx, -fy))
                column[self.row[Freedom(node, TURN)]] = side
                self.columns[Force("moment", node, member.name)] = column


@per_layout
def equilibrium(structure: Structure) -> Equilibrium:
    return Equilibrium(structure)


def is_rigid(structure: Structure, force: Force) -> bool:
    """Whether the force deforms nothing."""
    return force.kind == "reaction" or (force.kind == "axial" and structure.members[force.member].EA is None)


class Release:
    """A released structure, which keeps the earliest forces in `order` that it needs and frees the rest."""

    def __init__(self, structure: Structure, order: Iterable[Force]) -> None:
        statics = equilibrium(structure)
        kept = _independent(structure, list(order))
        self.kept = [index for index, force in enumerate(statics.forces) if force in kept]
        self.redundants = [force for force in statics.forces if force not in kept]
        freed = [statics.index[force] for force in self.redundants]
        # The kept forces that balance a unit load on each joint in turn.
        self._per_load = solve(statics.matrix[:, self.kept], 0 - identity(structure.is_exact, len(self.kept)))
        # A column for each redundant: every force when that redundant is one and there are no loads.
        self.states = zeros(structure.is_exact, len(statics.forces), len(freed))
        self.states[self.kept] = self._per_load @ statics.matrix[:, freed]
        for column, index in enumerate(freed):
            self.states[index, column] = 1

    def carry(self, loads: Array) -> Array:
        """Every force when the released structure carries these joint loads."""
        forces = zeros(loads.dtype == object, len(self.states))
        forces[self.kept] = self._per_load @ loads
        return forces

    def displacements(self, deformations: Array) -> Array:
        """Virtual work, with a unit load on each joint of the released structure in turn."""
        motion: Array = deformations[self.kept] @ self._per_load
        return motion


def _independent(structure: Structure, order: list[Force]) -> set[Force]:
    statics, echelon = equilibrium(structure), Echelon()
    kept: set[Force] = set()
    size = len(statics.equations)
    for firmness in (_FIRM, DEPENDENT):
        for force in order:
            if len(kept) == size:
                return kept
            least = DEPENDENT if is_rigid(structure, force) else firmness
            if force not in kept and echelon.add(_scaled(structure, force), least) is not None:
                kept.add(force)
    if motion := echelon.null_vector(size):
        index = freedoms(structure)
        raise mechanism_error(structure, {index[statics.equations[row]]: value for row, value in motion.items()})
    return kept


def _scaled(structure: Structure, force: Force) -> SparseRow:
    """The force's column with entries near 1, so that rank does not depend on units."""
    column = equilibrium(structure).columns[force]
    if structure.is_exact or force.kind == "axial" or (force.kind != "moment" and force.line is None):
        return column
    if force.line:
        return {row: value / max(map(abs, force.line)) for row, value in column.items()}
    turns = len(structure.turning_nodes)
    return {row: value if row < turns else value * structure.size for row, value in column.items()}
