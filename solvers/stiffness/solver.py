"""Member matrices and fixed-end actions, assembled on the independent coordinates."""

from collections import defaultdict
from collections.abc import Iterator

from ..arithmetic import Number
from ..linear import Array, dense, passes, solve, solver, zeros
from ..model import Member, Structure, per_layout
from ..naming import TURN, EndForces, Freedom, named_displacements, named_forces, turning
from .coefficients import axial_stiffness, bending_stiffness
from .fixed_end import Actions, fixed_end_actions
from .kinematics import Kinematics, kinematics

_UNLOADED = Actions()


class _Assembly:
    """K = Tᵀ·Bᵀ·k·B·T, where T gives the freedoms from the coordinates, and B the deformations from those."""

    def __init__(self, structure: Structure) -> None:
        motion = kinematics(structure)
        size = len(motion.deformations)
        self.B = dense(structure.is_exact, motion.deformations, len(motion.freedoms))
        self.k = k = zeros(structure.is_exact, size, size)
        self.stretch_row = {}
        row = 0
        for member in structure.members.values():
            if member.EA is not None:
                self.stretch_row[member.name] = row
                k[row, row] = axial_stiffness(member.EA, member.length)
                row += 1
            if member.EI is not None:
                near, far = bending_stiffness(member.EI, member.length)
                k[row, row] = k[row + 1, row + 1] = near
                k[row, row + 1] = k[row + 1, row] = far
                row += 2
        self.spring_row = {freedom: row + offset for offset, freedom in enumerate(motion.springs)}
        for freedom, row in self.spring_row.items():
            k[row, row] = motion.springs[freedom]
        self.BT = self.B @ motion.modes
        self.kBT = k @ self.BT
        self.solve = solver(self.BT.T @ self.kBT)


@per_layout
def _assembly(structure: Structure) -> _Assembly:
    return _Assembly(structure)


def analyse(structure: Structure) -> dict[str, Number]:
    """Every result but the extremes of moment, by the stiffness method alone."""
    motion, assembly = kinematics(structure), _assembly(structure)
    on_members = structure.loading.on_members
    fixed = {name: fixed_end_actions(structure.members[name], loads) for name, loads in on_members.items()}
    loads = _joint_loads(structure, motion, fixed)

    u = motion.imposed(structure)
    forces = assembly.k @ (assembly.B @ u - _free_deformations(structure, assembly))
    on_coordinates = loads @ motion.modes
    for _ in passes(structure.is_exact):
        step = assembly.solve(on_coordinates - forces @ assembly.BT)
        u = u + motion.modes @ step
        forces = forces + assembly.kBT @ step

    held = _constraint_forces(structure, motion, forces @ assembly.B - loads)
    elastic = forces.tolist()
    ends = _end_forces(structure, motion, fixed, iter(elastic), held)
    springs = {freedom: elastic[row] for freedom, row in assembly.spring_row.items()}
    values = named_forces(structure, ends, _reactions(motion, held, springs))
    return {"Ds": motion.Ds, "Dk": motion.Dk} | values | named_displacements(structure, u.tolist())


def _joint_loads(structure: Structure, motion: Kinematics, fixed: dict[str, Actions]) -> Array:
    """P − P_L, on every freedom."""
    index, loads = motion.index, zeros(structure.is_exact, len(motion.index))
    for node, on_node in structure.loading.on_nodes.items():
        for load in on_node:
            for axis, value in enumerate((*load.force, load.moment)):
                if value and Freedom(node, axis) in index:
                    loads[index[Freedom(node, axis)]] += value
    for name, actions in fixed.items():
        member = structure.members[name]
        cos, sin, _ = member.direction
        for node, (along, across, moment) in zip(member.nodes, (actions[:3], actions[3:]), strict=True):
            force = (along * cos - across * sin, along * sin + across * cos)
            for axis in structure.axes:
                loads[index[Freedom(node, axis)]] -= force[axis]
            loads[index[turning(member, node)]] -= moment
    return loads


def _free_deformations(structure: Structure, assembly: _Assembly) -> Array:
    """What takes no force: temperature, misfit, and the movement of a spring's base."""
    free = zeros(structure.is_exact, len(assembly.k))
    for name, stretch in structure.loading.free_stretch.items():
        if name in assembly.stretch_row:
            free[assembly.stretch_row[name]] = stretch
    for (node, axis, _), row in assembly.spring_row.items():
        support = structure.supports[node]
        free[row] = support.rotation if axis == TURN else support.movement[axis]
    return free


def _constraint_forces(structure: Structure, motion: Kinematics, unbalanced: Array) -> list[Number]:
    """What each constraint exerts. Where statics leaves a choice, equal EA makes Σ N²L least."""
    forces = unbalanced @ motion.influence
    if motion.dependencies:
        states = dense(structure.is_exact, motion.dependencies, len(forces))
        lengths = zeros(structure.is_exact, len(forces))
        lengths[:] = [structure.members[c.member].length if c.member else 0 for c in motion.constraints]
        weighted = states * lengths
        forces = forces - solve(weighted @ states.T, weighted @ forces) @ states
    held: list[Number] = forces.tolist()
    return held


def _end_forces(
    structure: Structure, motion: Kinematics, fixed: dict[str, Actions], elastic: Iterator[Number], held: list[Number]
) -> dict[str, EndForces]:
    rigid = {c.member: -force for c, force in zip(motion.constraints, held, strict=True) if c.member}
    ends = {}
    for name, member in structure.members.items():
        tension = next(elastic) if member.EA is not None else rigid.get(name, 0)
        first, second = (next(elastic), next(elastic)) if member.EI is not None else (0, 0)
        ends[name] = _superposed(member, tension, first, second, fixed.get(name, _UNLOADED))
    return ends


def _superposed(member: Member, tension: Number, first: Number, second: Number, fixed: Actions) -> EndForces:
    shear = (first + second) / member.length
    return EndForces(
        *(tension - fixed.along_start, shear + fixed.across_start, first + fixed.moment_start),
        *(tension + fixed.along_end, shear - fixed.across_end, second + fixed.moment_end),
    )


def _reactions(motion: Kinematics, held: list[Number], springs: dict[Freedom, Number]) -> dict[tuple[str, int], Number]:
    reactions: dict[tuple[str, int], Number] = defaultdict(int)
    for constraint, force in zip(motion.constraints, held, strict=True):
        if constraint.node:
            for index, share in constraint.row.items():
                reactions[constraint.node, motion.freedoms[index].axis] += share * force
    for freedom, force in springs.items():
        reactions[freedom.node, freedom.axis] -= force
    return reactions
