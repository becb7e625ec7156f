"""The flexibility method as it is worked by hand: release, find F and Δ_L, solve for the redundants, superpose."""

from collections.abc import Collection, Iterator
from itertools import combinations_with_replacement

from ..arithmetic import Number, Vector
from ..errors import MechanismError
from ..flexibility.solver import free_deformations, refuse_stretching
from ..linear import Array, passes, solve, solver, zeros
from ..model import Structure, per_layout
from ..quantities import Quantity, Stage
from ..solution import Solution
from ..units import MOMENT
from ..working import Block, Section
from .calculation import Calculation
from .joints import present
from .recorder import Recorder
from .redundants import Redundant, Released, released, with_cosines_swapped
from .released_sketch import choice, definitions, meaning
from .statics import Statics
from .virtual_work import carried, find_displacements, free_spans, member_forces

_MOST_NAMED = 40  # with more redundants than this, the coefficients are too many to list


class ForceMethod(Calculation):
    title = "Flexibility method"

    def __init__(self, structure: Structure, recorder: Recorder) -> None:
        self.structure, self.recorder = structure, recorder
        self.values = {}
        self.released = self._released()
        if self.released.set_aside:
            refuse_stretching(structure, self.released.rigid_states)
        self.spans = free_spans(structure)
        self.under_loads = carried(structure, self.released, self.spans)
        self._free = free_deformations(structure, self.spans)
        self.movements = self._movements()
        self.DL = self._step_each("DL", self._load_displacements())
        self.F = self._coefficients()
        self.X = self._step_each("X", self._redundants())
        self.forces = self.under_loads + self.released.states @ self.X
        self.statics = self._superpose()
        self.solution = Solution(structure, self.values, self.statics.values, self._displacements)

    def _step_each(self, prefix: str, values: Array) -> Array:
        for index, value in enumerate(values.tolist()):
            values[index] = self._step(f"{prefix}_{index + 1}", value)
        return values

    def _released(self) -> Released:
        structure, right = self.structure, released(self.structure)
        bars = [
            structure.members[name] for name in _sloping(structure) if self.recorder.slips("sine-cosine-swapped", name)
        ]
        if not bars:
            return right
        key = (with_cosines_swapped, *(bar.name for bar in bars))
        if key not in structure.layout_cache:
            try:
                wrong = with_cosines_swapped(structure, bars)
            except MechanismError:
                wrong = right
            # A student whose joints then cannot balance with these redundants would notice the slip.
            structure.layout_cache[key] = wrong if wrong.redundants == right.redundants else right
        remembered: Released = structure.layout_cache[key]
        return remembered

    def _movements(self) -> Array:
        """Δ: how far each released support really moves, in the direction of its redundant."""
        movements = zeros(self.structure.is_exact, self.size)
        for index, (_, _, row) in enumerate(self.released.redundants):
            if row is not None:
                movements[index] = -self._free[row] * self.released.states[row, index]
        return movements

    def _load_displacements(self) -> Array:
        """Δ_L by unit loads: Σ unit force × deformation, over the members, the springs and the supports that remain."""
        forces = self.under_loads.copy()
        for node, rows in _overhang_roots(self.structure).items():
            if any(forces[rows]) and self.recorder.slips("overhang-ignored", node):
                forces[rows] = 0
        deformations = self.released.flexibilities @ forces + self._free
        found: Array = self.released.gaps(deformations) + self.movements
        return found

    def _coefficients(self) -> Array:
        F = self.released.F.copy()
        for index, (force, row, _) in enumerate(self.released.redundants):
            if force.kind == "axial" and self.recorder.slips("cut-bar-omitted", force.member):
                F[index, index] -= self.released.flexibilities[row, row]
        for i, entries in enumerate(F.tolist() if self.size <= _MOST_NAMED else ()):
            for j in range(i, self.size):
                F[i, j] = F[j, i] = self.values[f"F_{j + 1}_{i + 1}"] = self._step(f"F_{i + 1}_{j + 1}", entries[j])
        return F

    def _redundants(self) -> Array:
        """F·X = Δ − Δ_L."""
        if not self.size:
            return self.DL
        gaps = self.movements + self.DL if self.recorder.slips("compatibility-sign") else self.movements - self.DL
        if self.size <= _MOST_NAMED:
            return solve(self.F, gaps)
        # A tall frame released to one cantilever has an ill-conditioned F, so close what gaps round-off leaves.
        states, inverse = self.released.states, solver(self.F)
        X = inverse(gaps)
        for _ in passes(self.structure.is_exact)[1:]:
            X = X - inverse((self.released.flexibilities @ (self.under_loads + states @ X) + self._free) @ states)
        return X

    def _superpose(self) -> Statics:
        structure, forces = self.structure, self.forces.tolist()
        found = {name: self._step(name, 0) for name in structure.hinged_moments}
        for name, row, sign in member_forces(structure):
            found[name] = self._step(name, 0 + sign * forces[row])
            self.forces[row] = sign * found[name]
        return Statics(structure, self.recorder, found, *self._tensions_and_springs(forces))

    def _tensions_and_springs(self, forces: list[Number]) -> tuple[dict[str, Number], dict[str, Vector]]:
        """What the joints of a frame cannot give: the mean tension in members that stretch, and the springs' forces."""
        structure = self.structure
        tensions, springs = {}, dict.fromkeys(structure.supports, Vector())
        for force, row in self.released.equilibrium.index.items() if structure.kind == "frame" else ():
            member = structure.members.get(force.member)
            if member and force.kind == "axial" and member.EA is not None and not member.is_bar:
                tensions[member.name] = self.recorder.written(forces[row])
            elif force.kind == "spring" and force.line:
                springs[force.node] = Vector(
                    *(a + b * forces[row] for a, b in zip(springs[force.node], force.line, strict=True))
                )
        return tensions, springs

    def _displacements(self) -> dict[str, Number]:
        return find_displacements(self.structure, self.recorder, self.released, self.forces, self.spans)

    @property
    def size(self) -> int:
        return len(self.released.redundants)

    @property
    def unknowns(self) -> tuple[str, ...]:
        return tuple(f"X_{index + 1}" for index in range(self.size))

    def steps(self) -> dict[str, Quantity]:
        return {step.name: step for step in (*self._load_steps(), *self._coefficient_steps(), *self._redundant_steps())}

    def _load_steps(self) -> Iterator[Quantity]:
        for i, redundant in enumerate(self.released.redundants, 1):
            if self.DL[i - 1]:
                way = _way(redundant)
                words = f"{way} along X_{i} of the released structure, under the loads"
                yield Quantity(f"DL_{i}", words, f"DL {way.lower()}", redundant.gap_dimension, Stage.LOAD_TERM, -1)

    def _coefficient_steps(self) -> Iterator[Quantity]:
        for (i, first), (j, second) in combinations_with_replacement(enumerate(self.released.redundants, 1), 2):
            if f"F_{i}_{j}" in self.values and self.released.F[i - 1, j - 1]:
                words = f"{_way(first)} along X_{i} of the released structure, under a unit X_{j}"
                kind = _kind(first) if first.dimension == second.dimension else "mixed"
                yield Quantity(f"F_{i}_{j}", words, f"F {kind}", first.flexibility_dimension(second), Stage.DATA, -1)

    def _redundant_steps(self) -> Iterator[Quantity]:
        for i, redundant in enumerate(self.released.redundants, 1):
            words = f"Redundant {i}: {meaning(self.structure, redundant.force)}"
            yield Quantity(f"X_{i}", words, _kind(redundant), redundant.dimension, Stage.UNKNOWN)

    def briefing(self) -> tuple[Block, ...]:
        return (*choice(self.structure, self.released), definitions(self.structure)) if self.size else ()

    def briefing_for(self, asked: Collection[str]) -> tuple[Block, ...]:
        if self.size and not any(name.startswith(("DL_", "F_")) for name in asked):
            return tuple(choice(self.structure, self.released))
        return self.briefing()

    def sections(self) -> tuple[Section, ...]:
        from .force_working import sections

        return sections(self)


def _kind(redundant: Redundant) -> str:
    return "moment" if redundant.dimension == MOMENT else "force"


def _way(redundant: Redundant) -> str:
    return "Rotation" if redundant.dimension == MOMENT else "Displacement"


@per_layout
def _sloping(structure: Structure) -> list[str]:
    """The bars of a plane truss whose sine and cosine differ."""
    bars = structure.members.values() if structure.kind == "truss" else ()
    cosines = {bar.name: (abs(bar.direction.x), abs(bar.direction.y)) for bar in bars}
    return [name for name, (cos, sin) in cosines.items() if present(cos) and present(sin) and present(cos - sin)]


@per_layout
def _overhang_roots(structure: Structure) -> dict[str, list[int]]:
    """The outer supports of a beam that runs on past them, each with the rows of the moments beside it."""
    if structure.kind != "beam":
        return {}
    nodes = sorted(structure.supports, key=lambda node: structure.nodes[node].x)
    roots = [
        n
        for n in (nodes[0], nodes[-1])
        if len(structure.members_at[n]) > 1 and not structure.supports[n].holds_rotation
    ]
    index = released(structure).equilibrium.index
    return {
        node: [row for force, row in index.items() if (force.kind, force.node) == ("moment", node)] for node in roots
    }
