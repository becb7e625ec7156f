"""The edge at which a general solver's results take their names and the user's sign convention."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from .arithmetic import Number
from .errors import InputError, MechanismError, listed
from .model import Member, Structure, per_layout


class Freedom(NamedTuple):
    """One way in which a node, or the hinged end of a member, can move."""

    node: str
    axis: int  # 0, 1 or 2 for a translation; TURN for a rotation
    far: str = ""  # for a hinged end, the member's other node

    def name(self, structure: Structure) -> str:
        if self.axis != TURN:
            return f"u{'xyz'[self.axis]}_{self.node}"
        return f"theta_{structure.pair(self.node, self.far) if self.far else self.node}"


TURN = 3


def turning(member: Member, node: str) -> Freedom:
    """The freedom with which this end of a member turns."""
    return Freedom(node, TURN, member.far(node) if node in member.hinges else "")


class EndForces(NamedTuple):
    """Just inside a member's ends: tension, shear that turns it clockwise, and anticlockwise moment."""

    N_start: Number
    V_start: Number
    M_start: Number
    N_end: Number
    V_end: Number
    M_end: Number


@per_layout
def freedoms(structure: Structure) -> dict[Freedom, int]:
    """Numbered in the course's order: rotations of nodes, then of hinged ends, then translations node by node."""
    ordered = [Freedom(node, TURN) for node in structure.turning_nodes]
    ordered += [Freedom(near, TURN, far) for near, far in structure.hinged_ends]
    ordered += [Freedom(node, axis) for node in structure.nodes for axis in structure.axes]
    return {freedom: index for index, freedom in enumerate(ordered)}


def named_forces(
    structure: Structure, ends: Mapping[str, EndForces], reactions: Mapping[tuple[str, int], Number]
) -> dict[str, Number]:
    """`ends` is by member, and `reactions` by node and axis."""
    sense, values = structure.sense, {}
    for name, member in structure.members.items():
        forces = ends[name]
        if member.is_bar:
            values[f"N_{name}"] = forces.N_start
            continue
        first, second = structure.pair(member.start, member.end), structure.pair(member.end, member.start)
        values[f"M_{first}"], values[f"M_{second}"] = sense * forces.M_start, sense * forces.M_end
        values[f"V_{first}"], values[f"V_{second}"] = forces.V_start, forces.V_end
        if structure.kind == "frame":
            values[f"N_{first}"], values[f"N_{second}"] = forces.N_start, forces.N_end
    for node, support in structure.supports.items():
        for axis in filter(support.resists, structure.axes):
            values[f"R{'xyz'[axis]}_{node}"] = reactions[node, axis]
        if (node, TURN) in reactions:
            values[f"Rm_{node}"] = sense * reactions[node, TURN]
        elif support.resists_rotation:  # every end is hinged, so a moment goes straight to the support
            values[f"Rm_{node}"] = -structure.couple_on(node)
    return values


def named_displacements(structure: Structure, motion: Iterable[Number]) -> dict[str, Number]:
    """`motion` is in the order of `freedoms`."""
    return {
        freedom.name(structure): structure.sense * value if freedom.axis == TURN else value
        for freedom, value in zip(freedoms(structure), motion, strict=True)
    }


def mechanism_error(structure: Structure, motion: Mapping[int, Number]) -> MechanismError:
    """Says which nodes a motion that deforms nothing moves. `motion` is by the index of each freedom."""
    sizes = {f: abs(float(motion.get(index, 0))) for f, index in freedoms(structure).items() if f.axis != TURN}
    moving = [freedom for freedom, size in sizes.items() if size > 1e-6 * max(sizes.values())]
    nodes, axes = list(dict.fromkeys(freedom.node for freedom in moving)), {freedom.axis for freedom in moving}
    way = "sideways" if axes == {0} else "up and down" if axes == {1} else "without deforming any member"
    cure = "Add a bar or a support" if structure.is_truss else "Add a support"
    cure += ", or remove a hinge." if structure.hinged_ends else "."
    return MechanismError(f"this is a mechanism: {listed(nodes)} can move {way}. {cure}")


def stretched_error(members: list[str]) -> InputError:
    return InputError(
        f"{listed(members)} cannot stretch, yet the support movements, temperature or misfit would change "
        f"{'its length. Give it' if len(members) == 1 else 'their lengths. Give them'} EA, or remove the cause."
    )
