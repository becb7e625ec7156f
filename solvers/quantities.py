"""What each named value means: its description, its unit, and its place in the order of working."""

from dataclasses import dataclass
from enum import IntEnum

from .model import Structure, per_layout
from .units import FORCE, LENGTH, MOMENT, PURE, RIGIDITY, Dimension


class Stage(IntEnum):
    """A value follows from those of earlier stages."""

    COUNT = 0  # Ds, Dk
    DATA = 1  # fixed-end moments, factors, stiffness and flexibility coefficients
    LOAD_TERM = 2  # restraining forces, storey moments, modified fixed-end moments
    UNKNOWN = 3  # displacements, redundants, contributions
    MEMBER_FORCE = 4  # end moments, bar forces
    REACTION = 5  # reactions, shears, axial forces, span moments


@dataclass(frozen=True)
class Quantity:
    name: str
    description: str
    # Values of one kind share a scale. Results are a count, force, moment, displacement or rotation;
    # a step has its own kind, such as `FEM`, and a pure ratio that students naturally share is a `factor`.
    kind: str
    dimension: Dimension
    stage: Stage
    rigidity_power: int = 0  # the value goes as EI (or EA) to this power

    def unit(self, structure: Structure) -> tuple[str, int]:
        """The unit that people see, and the factor that takes a solved value to it."""
        units, symbol = structure.units, structure.rigidity_symbol
        if symbol and self.rigidity_power:
            bare = self.dimension.times(RIGIDITY if symbol == "EI" else FORCE, -self.rigidity_power)
            label = units.label(bare) or "1"
            if self.rigidity_power < 0:
                return f"{label}/{symbol}", 1
            return symbol + label[1:] if label.startswith("1") else f"{symbol}·{label}", 1
        if self.dimension == LENGTH and self.rigidity_power:
            return units.small_length, units.small_per_length
        return "rad" if self.dimension == PURE and self.rigidity_power else units.label(self.dimension), 1


COUNTS = ("Ds", "Dk")  # the results that are whole numbers, with no unit and no round-off
EXTREMES = ("Mmax_", "Mmin_")  # how the names of the greatest and least moments in a member begin
_WAYS = ("to the right", "upwards", "along z")


@per_layout
def results(structure: Structure) -> dict[str, Quantity]:
    """Every final result of a structure, in the order in which they are listed."""
    found = [
        Quantity("Ds", "Degree of static indeterminacy", "count", PURE, Stage.COUNT),
        Quantity("Dk", "Degree of kinematic indeterminacy", "count", PURE, Stage.COUNT),
        *_displacements(structure),
        *_member_forces(structure),
        *_reactions(structure),
    ]
    return {quantity.name: quantity for quantity in found}


def _positive(structure: Structure, axis: int) -> str:
    return f"along {'xyz'[axis]}" if structure.kind == "space-truss" else f"{_WAYS[axis]} positive"


def _displacements(structure: Structure) -> list[Quantity]:
    turning = [(node, node) for node in structure.turning_nodes]
    for near, far in structure.hinged_ends:
        turning.append((structure.pair(near, far), f"the hinged end {near} of {structure.pair(near, far)}"))
    found = []
    for name, place in turning:
        description = f"Rotation of {place}, {structure.convention} positive"
        found.append(Quantity(f"theta_{name}", description, "rotation", PURE, Stage.UNKNOWN, -1))
    for node in structure.nodes:
        for axis in structure.axes:
            description = f"Displacement of {node}, {_positive(structure, axis)}"
            found.append(Quantity(f"u{'xyz'[axis]}_{node}", description, "displacement", LENGTH, Stage.UNKNOWN, -1))
    return found


def _member_forces(structure: Structure) -> list[Quantity]:
    found = []
    for member in structure.members.values():
        if member.is_bar:
            description = f"Force in {member.name}, tension positive"
            found.append(Quantity(f"N_{member.name}", description, "force", FORCE, Stage.MEMBER_FORCE))
            continue
        for node in member.nodes:
            end, place = structure.end_name(member, node), f"at end {node} of {member.name}"
            description = f"Moment {place}, {structure.convention} positive"
            found.append(Quantity(f"M_{end}", description, "moment", MOMENT, Stage.MEMBER_FORCE))
            description = f"Shear {place}, positive when it turns the member clockwise"
            found.append(Quantity(f"V_{end}", description, "force", FORCE, Stage.REACTION))
            if structure.kind == "frame":
                description = f"Axial force {place}, tension positive"
                found.append(Quantity(f"N_{end}", description, "force", FORCE, Stage.REACTION))
        cos, sin, _ = member.direction
        if sin:
            side = f"tension on the right walking from {member.start} to {member.end}"
        else:
            side = "sagging" if cos > 0 else "hogging"
        for prefix, word in (("Mmax", "Greatest"), ("Mmin", "Least")):
            name = f"{prefix}_{structure.pair(*member.nodes)}"
            description = f"{word} bending moment in {member.name}, {side} positive"
            found.append(Quantity(name, description, "moment", MOMENT, Stage.REACTION))
    return found


def _reactions(structure: Structure) -> list[Quantity]:
    found = []
    for node, support in structure.supports.items():
        for axis in filter(support.resists, structure.axes):
            description = f"Reaction at {node}, {_positive(structure, axis)}"
            found.append(Quantity(f"R{'xyz'[axis]}_{node}", description, "force", FORCE, Stage.REACTION))
        if support.resists_rotation:
            description = f"Moment reaction at {node}, {structure.convention} positive"
            found.append(Quantity(f"Rm_{node}", description, "moment", MOMENT, Stage.REACTION))
    return found
