"""Redundants from compatibility, then displacements by virtual work."""

from collections import defaultdict
from collections.abc import Mapping

from ..arithmetic import Number, dot
from ..linear import DEPENDENT, Array, passes, solve, solver, zeros
from ..model import Member, Structure, per_layout
from ..naming import TURN, EndForces, Freedom, freedoms, named_displacements, named_forces, stretched_error
from .equilibrium import Force, Release, equilibrium, is_rigid
from .simple_span import SimpleSpan, axial_flexibility, bending_flexibility, simple_span

_UNLOADED = SimpleSpan()


@per_layout
def member_flexibilities(structure: Structure) -> Array:
    """The deformation that goes with each force, from each force."""
    statics = equilibrium(structure)
    f = zeros(structure.is_exact, len(statics.forces), len(statics.forces))
    for force, row in statics.index.items():
        if force.kind == "spring":
            support = structure.supports[force.node]
            f[row, row] = 1 / (dot(support.springs, force.line) if force.line else support.kr)
        elif force.member:
            member = structure.members[force.member]
            if force.kind == "moment" and member.EI is not None:
                f[row, row], opposite = bending_flexibility(member.EI, member.length)
                if (far := statics.index.get(Force("moment", member.far(force.node), member.name))) is not None:
                    f[row, far] = opposite
            elif member.EA is not None:
                f[row, row] = axial_flexibility(member.EA, member.length)
    return f


def simple_spans(structure: Structure) -> dict[str, SimpleSpan]:
    return {name: simple_span(structure.members[name], loads) for name, loads in structure.loading.on_members.items()}


def free_deformations(structure: Structure, spans: Mapping[str, SimpleSpan]) -> Array:
    """The deformation that goes with each force while all are zero. A support's movement counts against it."""
    forces = equilibrium(structure).forces
    free = zeros(structure.is_exact, len(forces))
    for row, (kind, node, name, line) in enumerate(forces):
        if not name:
            support = structure.supports[node]
            free[row] = -(dot(support.movement, line) if line else support.rotation)
            continue
        member, span = structure.members[name], spans.get(name, _UNLOADED)
        if kind == "moment" and member.EI is not None:
            free[row] = (span.area_start if node == member.start else span.area_end) / member.EI
        else:
            loaded = span.tension_area / member.EA if member.EA is not None else 0
            free[row] = loaded + structure.loading.free_stretch.get(name, 0)
    return free


def _softness(force: Force, flexibility: float, size: float) -> float:
    """As a length over a force, so that moments and forces can be compared. Reactions come before all."""
    if force.kind == "reaction":
        return -1
    return flexibility * size**2 if force.is_moment else flexibility


class _Compatibility:
    """F = Sᵀ·f·S, where S holds the unit states of the redundants that deform something."""

    def __init__(self, structure: Structure) -> None:
        statics, self.f = equilibrium(structure), member_flexibilities(structure)
        # Keeping the stiffest forces sets apart the redundants that deform nothing, and keeps F well conditioned.
        softness = {
            force: _softness(force, float(value), structure.size)
            for force, value in zip(statics.forces, self.f.diagonal().tolist(), strict=True)
        }
        self.release = release = Release(structure, sorted(statics.forces, key=softness.__getitem__))
        rigid = [is_rigid(structure, force) for force in release.redundants]
        self.states = release.states[:, [not flag for flag in rigid]] if any(rigid) else release.states
        self.rigid_states = release.states[:, rigid]
        self.solve = solver(self.states.T @ self.f @ self.states)
        self.Ds = len(release.redundants)
        held = sum(is_rigid(structure, force) for force in statics.forces) - sum(rigid)
        self.Dk = len(freedoms(structure)) - held


@per_layout
def _compatibility(structure: Structure) -> _Compatibility:
    return _Compatibility(structure)


def analyse(structure: Structure) -> dict[str, Number]:
    """Every result but the extremes of moment, by the flexibility method alone."""
    statics, system = equilibrium(structure), _compatibility(structure)
    spans = simple_spans(structure)
    free = free_deformations(structure, spans)
    forces = system.release.carry(statics.loads(structure, spans))
    for _ in passes(structure.is_exact):
        forces = forces - system.states @ system.solve((system.f @ forces + free) @ system.states)
    if system.rigid_states.size:
        forces = forces + system.rigid_states @ rigid_redundants(structure, system.rigid_states, forces, spans)
    ends = end_forces(structure, forces, spans)
    joints = system.release.displacements(system.f @ forces + free).tolist()
    values = named_forces(structure, ends, reactions(structure, forces))
    return {"Ds": system.Ds, "Dk": system.Dk} | values | displacements(structure, joints, ends, spans)


def rigid_redundants(structure: Structure, states: Array, forces: Array, spans: Mapping[str, SimpleSpan]) -> Array:
    """The redundants that deform nothing: their limit as all members that cannot stretch share one large EA."""
    refuse_stretching(structure, states)
    lengths, areas = (zeros(structure.is_exact, len(forces)) for _ in range(2))
    for row, force in enumerate(equilibrium(structure).forces):
        if force.member and is_rigid(structure, force):
            lengths[row] = structure.members[force.member].length
            areas[row] = spans.get(force.member, _UNLOADED).tension_area
    return -solve((states.T * lengths) @ states, (lengths * forces + areas) @ states)


def refuse_stretching(structure: Structure, states: Array) -> None:
    """The redundants that deform nothing, whose unit states these are, cannot close a gap."""
    forces = equilibrium(structure).forces
    imposed = free_deformations(structure, {}) * [int(is_rigid(structure, force)) for force in forces]
    for state in states.T if imposed.any() else ():
        gap = state @ imposed
        if gap and (structure.is_exact or abs(gap) > DEPENDENT * abs(imposed).max() * abs(state).max()):
            stressed = [force for force, value in zip(forces, state, strict=True) if abs(value) > DEPENDENT]
            raise stretched_error([force.member for force in stressed if force.member])


def end_forces(structure: Structure, forces: Array, spans: Mapping[str, SimpleSpan]) -> dict[str, EndForces]:
    found = dict(zip(equilibrium(structure).forces, forces.tolist(), strict=True))
    return {name: _end_forces(member, found, spans.get(name, _UNLOADED)) for name, member in structure.members.items()}


def _end_forces(member: Member, found: Mapping[Force, Number], span: SimpleSpan) -> EndForces:
    tension = found.get(Force("axial", member=member.name), 0)
    first = found.get(Force("moment", member.start, member.name), 0)
    second = found.get(Force("moment", member.end, member.name), 0)
    shear = (second - first) / member.length
    return EndForces(
        tension + span.tension_start, shear + span.shear_start, -first, tension, shear + span.shear_end, second
    )


def reactions(structure: Structure, forces: Array) -> dict[tuple[str, int], Number]:
    found: dict[tuple[str, int], Number] = defaultdict(int)
    for force, value in zip(equilibrium(structure).forces, forces.tolist(), strict=True):
        if not force.member:
            for axis, share in enumerate(force.line) if force.line else [(TURN, 1)]:
                if share:
                    found[force.node, axis] += share * value
    return found


def displacements(
    structure: Structure, joints: list[Number], ends: Mapping[str, EndForces], spans: Mapping[str, SimpleSpan]
) -> dict[str, Number]:
    """Named, from the joints' displacements in the order of the equations. A hinged end turns from its chord."""
    motion = dict(zip(equilibrium(structure).equations, joints, strict=True))
    for name, member in structure.members.items():
        if not member.hinges or member.EI is None:
            continue
        dx, dy = (motion.get(Freedom(member.end, i), 0) - motion.get(Freedom(member.start, i), 0) for i in (0, 1))
        chord = (dy * member.direction.x - dx * member.direction.y) / member.length
        same, opposite = bending_flexibility(member.EI, member.length)
        first, second, span = -ends[name].M_start, ends[name].M_end, spans.get(name, _UNLOADED)
        turned_start = same * first + opposite * second + span.area_start / member.EI
        turned_end = opposite * first + same * second + span.area_end / member.EI
        motion[Freedom(member.start, TURN, member.end)] = chord - turned_start
        motion[Freedom(member.end, TURN, member.start)] = chord + turned_end
    return named_displacements(structure, (motion[freedom] for freedom in freedoms(structure)))
