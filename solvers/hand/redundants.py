"""The redundants that a teacher would pick, and all of the force method that does not depend on the loads."""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..arithmetic import Number, dot, sqrt
from ..flexibility.equilibrium import Force, Release, equilibrium, is_rigid
from ..flexibility.solver import member_flexibilities
from ..linear import DEPENDENT, Array, cleaned_product, zeros
from ..model import Member, Structure, per_layout
from ..units import FORCE, MOMENT, Dimension
from .joints import plan, present

_ROUNDOFF = 1e-12


class Redundant(NamedTuple):
    force: Force
    row: int  # among all the unknown forces
    support_row: int | None  # the restraint that goes with it, whose movement is then its Δ

    @property
    def dimension(self) -> Dimension:
        return dimension_of(self.force)

    @property
    def gap_dimension(self) -> Dimension:
        return deformation_dimension(self.force)

    def flexibility_dimension(self, other: "Redundant") -> Dimension:
        """Of the gap here for a unit of the other."""
        return self.gap_dimension.times(other.dimension, -1)


def dimension_of(force: Force) -> Dimension:
    return MOMENT if force.is_moment else FORCE


def deformation_dimension(force: Force) -> Dimension:
    """Of what the force does work through: a length or an angle."""
    return MOMENT.times(dimension_of(force), -1)


class Released:
    """The released structure. Forces are in the order and the signs of the equilibrium matrix."""

    def __init__(self, structure: Structure, order: list[Force] | None = None) -> None:
        self.structure, self.equilibrium = structure, equilibrium(structure)
        locked = _locked(structure)
        self.order = order or [*locked, *(force for force in _preference(structure) if force not in locked)]
        self.release = release = Release(structure, self.order)
        self.set_aside = [force for force in release.redundants if force in locked]
        self.rigid_states = release.states[:, [force in locked for force in release.redundants]]
        self.scales = [_scale(structure, force) for force in self.equilibrium.forces]
        chosen = sorted((force for force in release.redundants if force not in locked), key=_numbering(structure))
        self.redundants = [
            Redundant(force, self.equilibrium.index[force], self._support_row(force)) for force in chosen
        ]
        column = {force: index for index, force in enumerate(release.redundants)}
        self.states = zeros(structure.is_exact, len(self.scales), len(chosen))
        for index, redundant in enumerate(self.redundants):
            scale = self.scales[redundant.row]
            state = release.states[:, column[redundant.force]] * (scale if scale in (1, -1) else 1 / scale)
            self.states[:, index] = self.tidied(state)
        self.flexibilities = member_flexibilities(structure)
        self.F = cleaned_product(self.states.T, cleaned_product(self.flexibilities, self.states, _ROUNDOFF), _ROUNDOFF)

    def gaps(self, deformations: Array) -> Array:
        """The displacement along each redundant, by virtual work."""
        return cleaned_product(deformations, self.states, _ROUNDOFF)

    @cached_property
    def _levers(self) -> Array:
        size = self.structure.size
        return np.array([1 if dimension_of(force) == FORCE else size for force in self.equilibrium.forces])

    def tidied(self, forces: Array, beside: Array | None = None) -> Array:
        """With zero for each force that is only round-off beside the largest of them, or of those they came from."""
        if forces.dtype != object:
            sizes = abs(forces) / self._levers
            largest = max(sizes.max(), 0 if beside is None else (abs(beside) / self._levers).max())
            forces[sizes <= _ROUNDOFF * largest] = 0
        return forces

    def _support_row(self, force: Force) -> int | None:
        """A hinge at a lone fixed end is the same as a pin in place of the fixed support."""
        if not force.member:
            return self.equilibrium.index[force]
        if self.structure.kind == "beam" and len(self.structure.members_at[force.node]) == 1:
            return self.equilibrium.index.get(Force("reaction", force.node))
        return None


@per_layout
def released(structure: Structure) -> Released:
    return Released(structure)


def with_cosines_swapped(structure: Structure, bars: list[Member]) -> Released:
    """The same redundants, for a student who resolves these bars with the sine in place of the cosine."""
    members = dict(structure.members)
    for bar in bars:
        x, y, _ = bar.direction
        sign = 1 if x * y > 0 else -1
        members[bar.name] = replace(bar, direction=bar.direction._replace(x=sign * y, y=sign * x))
    return Released(replace(structure, members=members), released(structure).order)


def end_moment_sign(structure: Structure, member: Member, node: str) -> int:
    """What turns a moment with tension on the member's right hand into an end moment in the user's convention."""
    return structure.sense if node == member.end else -structure.sense


def _scale(structure: Structure, force: Force) -> Number:
    """What turns a force into the value that people see: sagging in a beam, and otherwise the user's convention."""
    if force.kind == "moment":
        member = structure.members[force.member]
        if structure.kind == "beam":
            return 1 if member.direction.x > 0 else -1
        return end_moment_sign(structure, member, force.node)
    if force.line is None:
        return 1 if force.member else structure.sense
    parts = [part for part in force.line if part]
    return parts[0] if len(parts) == 1 else sqrt(dot(force.line, force.line))


def _locked(structure: Structure) -> dict[Force, None]:
    """The forces that can balance one another while deforming nothing. None of them makes a useful redundant."""
    if not any(present(tension) for tensions in plan(structure).self_stresses for tension in tensions):
        return {}
    forces = equilibrium(structure).forces
    order = sorted(forces, key=lambda force: (not is_rigid(structure, force), not force.member))
    release = Release(structure, order)
    states = release.states[:, [is_rigid(structure, force) for force in release.redundants]]
    stressed = {force for force, row in zip(forces, states, strict=True) if any(abs(v) > DEPENDENT for v in row)}
    return dict.fromkeys(force for force in order if force in stressed)


def _preference(structure: Structure) -> list[Force]:
    """Every force, starting with those that the released structure should keep."""
    rank = {"beam": _in_beam, "frame": _in_frame}.get(structure.kind, _in_truss)
    return sorted(equilibrium(structure).forces, key=lambda force: rank(structure, force))


def _in_beam(structure: Structure, force: Force) -> tuple[float, ...]:
    """Support moments go, so that the spans stand alone."""
    if force.kind != "moment" or force.node not in structure.supports:
        return (0, force.kind == "spring")
    far = structure.members[force.member].far(force.node)
    return (1, -float(structure.nodes[force.node].x), -float(structure.nodes[far].x))


def _in_frame(structure: Structure, force: Force) -> tuple[float, ...]:
    """Springs and ties go first, then the reactions of the later supports. A ring that is left gets hinges."""
    if force.kind == "spring":
        return (4,)
    if force.kind == "reaction":
        return (2, *_among_reactions(structure, force))
    if structure.members[force.member].is_bar and not is_rigid(structure, force):
        return (3,)
    return (force.kind == "moment",)


def _in_truss(structure: Structure, force: Force) -> tuple[float, ...]:
    """A truss that is rigid by itself loses its spare diagonals and reactions; any other loses bars alone."""
    if force.kind == "spring":
        return (3,)
    if force.kind == "reaction":
        return (2 if _stands_alone(structure) else 0, *_among_reactions(structure, force))
    return (1, sum(map(present, structure.members[force.member].direction)) > 1)


@per_layout
def _stands_alone(structure: Structure) -> bool:
    if structure.kind != "truss":
        return False
    forces = sorted(equilibrium(structure).forces, key=lambda force: not force.member)
    freed = Release(structure, forces).redundants
    reactions_kept = sum(not force.member for force in forces) - sum(not force.member for force in freed)
    return reactions_kept == 3  # all that a rigid body in a plane needs


def _among_reactions(structure: Structure, force: Force) -> tuple[float, ...]:
    """A fixed support is kept whole, for a cantilever. Otherwise the outer supports keep their upward forces."""
    support = structure.supports[force.node]
    if support.type == "fixed":
        return (0, list(structure.supports).index(force.node))
    if force.line is None:
        return (3,)
    spread = [structure.nodes[node].x for node in structure.supports]
    inner = min(spread) < structure.nodes[force.node].x < max(spread)
    return (1, inner) if force.line.y else (2,)


def _numbering(structure: Structure) -> Callable[[Force], tuple[float, ...]]:
    """From left to right in a beam; elsewhere, reactions and then members, each in the order given."""
    index = equilibrium(structure).index
    if structure.kind == "beam":
        return lambda force: tuple(-part for part in _in_beam(structure, force))
    return lambda force: (index[force],)
