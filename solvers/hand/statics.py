"""From end moments to shears, axial forces and reactions, by the free body of each member and each joint.

Every hand method ends here. Moments that do not balance, such as a student's own, are taken as they are.
"""

from collections.abc import Mapping
from typing import NamedTuple, TypeAlias

from ..arithmetic import Number, Vector, dot
from ..model import UNIT_VECTORS, Member, Structure, per_layout
from ..working import Section
from .free_span import ALONG, added, shares
from .joints import Resolution, axial_name, outwards, plan, present, pulls_on
from .recorder import Recorder

Weights: TypeAlias = tuple[tuple[str, Number], ...]  # named forces, each with its factor


class Balance(NamedTuple):
    """An equation of one joint, solved for one force: Σ factor × force, plus the joint's load along `line`."""

    name: str
    node: str
    weights: Weights
    line: Vector


def chord_shear(near: Number, far: Number, L: Number) -> Number:
    """The shear that anticlockwise end moments cause."""
    return (near + far) / L


def resolved(structure: Structure, node: str, line: Vector) -> dict[str, Number]:
    """The part along a line of each shear and axial force on a node."""
    return {name: part for name, pull in pulls_on(structure)[node].items() if present(part := dot(pull, line))}


@per_layout
def axial_balances(structure: Structure) -> list[tuple[Member, Balance]]:
    balances = []
    for member, (node, line) in plan(structure).one_by_one:
        name, parts = axial_name(structure, member, node), resolved(structure, node, line)
        factor = -1 / parts.pop(name)
        weights = tuple((other, factor * part) for other, part in parts.items())
        balances.append((member, Balance(name, node, weights, Vector(factor * line.x, factor * line.y))))
    return balances


@per_layout
def reaction_balances(structure: Structure) -> list[Balance]:
    balances = []
    for node, support in structure.supports.items():
        for axis in filter(support.resists, structure.axes):
            line = Vector(*(-part for part in UNIT_VECTORS[axis]))
            balances.append(
                Balance(f"R{'xyz'[axis]}_{node}", node, tuple(resolved(structure, node, line).items()), line)
            )
    return balances


@per_layout
def moment_balances(structure: Structure) -> dict[str, list[str]]:
    """For each support that resists turning, the end moments that meet at it."""
    return {
        node: [f"M_{structure.end_name(m, node)}" for m in structure.members_at[node] if not m.is_bar]
        for node, support in structure.supports.items()
        if support.resists_rotation
    }


@per_layout
def bending_members(structure: Structure) -> list[tuple[Member, str, str]]:
    """Each with the names of its first and second ends."""
    members = [member for member in structure.members.values() if not member.is_bar]
    return [(m, structure.pair(m.start, m.end), structure.pair(m.end, m.start)) for m in members]


class Statics:
    """`values` holds every shear, axial force and reaction that `forces` does not.

    `forces` has the end moments and the forces in bars that stretch, by name and in the user's convention.
    `tensions` has the mean tension, EA·stretch/L, of each member that both bends and stretches, unless `forces` has
    the axial forces at its ends. `springs` has the force that each node's springs exert on a frame.
    """

    def __init__(
        self,
        structure: Structure,
        recorder: Recorder,
        forces: Mapping[str, Number],
        tensions: Mapping[str, Number] | None = None,
        springs: Mapping[str, Vector] | None = None,
    ) -> None:
        self.structure, self._recorder = structure, recorder
        self.tensions, self.springs = dict(tensions or {}), springs or {}
        self.known = dict(forces)
        self.values: dict[str, Number] = {}
        self._find_shears()
        if structure.kind == "frame":
            self._find_axial_forces()
        self._find_reactions()

    def sections(self) -> tuple[Section, ...]:
        from .statics_working import sections

        return sections(self)

    def load(self, node: str, line: Vector) -> Number:
        """The part along a line of the loads on a node."""
        return sum([dot(load.force, line) for load in self.structure.loading.on_nodes.get(node, ())])

    def spring(self, node: str, line: Vector) -> Number:
        return dot(self.springs[node], line) if node in self.springs else 0

    def _step(self, name: str, value: Number) -> Number:
        self.known[name] = self.values[name] = self._recorder.step(name, value)
        return self.known[name]

    def _find_shears(self) -> None:
        structure, known, sense = self.structure, self.known, self.structure.sense
        for member, first, second in bending_members(structure):
            shear = sense * chord_shear(known.get(f"M_{first}", 0), known.get(f"M_{second}", 0), member.length)
            self._step(f"V_{first}", added(shares(structure, member, member.start)) + shear)
            self._step(f"V_{second}", added(shares(structure, member, member.end)) + shear)

    def _find_axial_forces(self) -> None:
        structure, joints = self.structure, plan(self.structure)
        for name, tension in self.tensions.items():
            self._from_mean(structure.members[name], tension)
        for member, balance in axial_balances(structure):
            near = self._step(balance.name, self._balanced(balance) + self.spring(balance.node, balance.line))
            if not member.is_bar:
                far = member.far(balance.node)
                change = self._over_mean(member, far) - self._over_mean(member, balance.node)
                self._step(axial_name(structure, member, far), near + change)
        self.left_over = [self._left_over(equation) for equation in joints.equations]
        for member, weights in zip(joints.together, joints.shares, strict=True):
            self.tensions[member.name] = sum([a * b for a, b in zip(weights, self.left_over, strict=True)])
            self._from_mean(member, self.tensions[member.name])

    def _over_mean(self, member: Member, node: str) -> Number:
        """By how much loads along a member make the tension at an end exceed the mean."""
        return added(shares(self.structure, member, node, ALONG))

    def _from_mean(self, member: Member, tension: Number) -> None:
        for node in member.nodes:
            if (name := axial_name(self.structure, member, node)) not in self.known:
                self._step(name, tension + self._over_mean(member, node))

    def _left_over(self, equation: Resolution) -> Number:
        """The force on a joint that the mean tensions still to be found must balance."""
        structure, (node, line) = self.structure, equation
        force = self.load(node, line) + self.spring(node, line)
        force += sum([part * self.known.get(name, 0) for name, part in resolved(structure, node, line).items()])
        for member in structure.members_at[node]:
            if axial_name(structure, member, node) not in self.known:
                force += dot(outwards(member, node), line) * self._over_mean(member, node)
        return force

    def _balanced(self, balance: Balance) -> Number:
        known = self.known
        return sum([weight * known[name] for name, weight in balance.weights]) + self.load(balance.node, balance.line)

    def _find_reactions(self) -> None:
        for balance in reaction_balances(self.structure):
            self._step(balance.name, self._balanced(balance))
        for node, moments in moment_balances(self.structure).items():
            self._step(
                f"Rm_{node}", sum([self.known.get(name, 0) for name in moments]) - self.structure.couple_on(node)
            )
