"""Loads on the released structure, and displacements from a unit load on it. Both force methods use these."""

from collections.abc import Mapping
from typing import NamedTuple

from ..arithmetic import Number
from ..flexibility.equilibrium import equilibrium
from ..flexibility.simple_span import SimpleSpan
from ..flexibility.solver import displacements, end_forces, free_deformations
from ..linear import Array
from ..model import Structure, per_layout
from .free_span import ALONG, added, end_rotations, shares
from .recorder import Recorder
from .redundants import Released, end_moment_sign


class MemberForce(NamedTuple):
    """An end moment, or the force in a bar that stretches: `sign` times the force in `row`."""

    name: str
    row: int
    sign: int


@per_layout
def member_forces(structure: Structure) -> list[MemberForce]:
    found = []
    for force, row in equilibrium(structure).index.items():
        member = structure.members.get(force.member)
        if member and force.kind == "moment":
            sign = end_moment_sign(structure, member, force.node)
            found.append(MemberForce(f"M_{structure.end_name(member, force.node)}", row, sign))
        elif member and member.is_bar and member.EA is not None:
            found.append(MemberForce(f"N_{member.name}", row, 1))
    return found


def free_spans(structure: Structure) -> dict[str, SimpleSpan]:
    """Each loaded member as a simple span, from the table. Its axial force is measured from the mean."""
    spans = {}
    for name in structure.loading.on_members:
        member = structure.members[name]
        assert member.EI is not None
        shears = [added(shares(structure, member, node)) for node in member.nodes]
        areas = [added(end_rotations(structure, member, node)) * member.EI for node in member.nodes]
        tension: Number = 0
        if structure.kind == "frame":
            at_start, at_end = (added(shares(structure, member, node, ALONG)) for node in member.nodes)
            tension = at_start - at_end
        spans[name] = SimpleSpan(shears[0], shears[1], tension, areas[0], areas[1])
    return spans


def carried(structure: Structure, released: Released, spans: Mapping[str, SimpleSpan]) -> Array:
    """Every force in the released structure under the loads. An axial force is its member's mean."""
    forces = released.release.carry(released.equilibrium.loads(structure, dict(spans)))
    for force, row in released.equilibrium.index.items():
        if force.kind == "axial" and force.member in spans:
            member = structure.members[force.member]
            forces[row] -= added(shares(structure, member, member.end, ALONG))
    return released.tidied(forces)


def find_displacements(
    structure: Structure, recorder: Recorder, released: Released, forces: Array, spans: Mapping[str, SimpleSpan]
) -> dict[str, Number]:
    deformations = released.flexibilities @ forces + free_deformations(structure, spans)
    joints = released.release.displacements(deformations).tolist()
    found = displacements(structure, joints, end_forces(structure, forces, spans), spans)
    return {name: recorder.step(name, value) for name, value in found.items()}
