"""The displacement methods that solve one equation of equilibrium for each coordinate."""

from abc import abstractmethod
from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypeAlias

import numpy as np

from ..arithmetic import Number, cleaned
from ..linear import SparseRow, dense, solve, sparse_dot
from ..model import Structure
from ..quantities import Quantity, Stage
from ..stiffness.coefficients import axial_stiffness, slope_deflection
from ..units import FORCE, FORCE_PER_LENGTH, MOMENT
from .coordinates import Coordinates, far_end
from .displacement_method import DisplacementMethod
from .locked import modified_moment
from .recorder import Recorder

Rows: TypeAlias = list[SparseRow]

ALL_WRITTEN = 24  # the most coordinates for which the zeros of K are written out
_K_KINDS = {MOMENT: "K-moment", FORCE: "K-force", FORCE_PER_LENGTH: "K-spring"}
_NOISE = 1e-13  # of the largest term in the equations
_CANCELLING = 1e4  # terms this many times the forces that they add up to have lost digits


class Forces(NamedTuple):
    moments: list[Number]  # by end
    tensions: dict[str, Number]  # by member that stretches
    pulls: list[Number]  # by spring

    def plus(self, other: "Forces") -> "Forces":
        return Forces(
            [a + b for a, b in zip(self.moments, other.moments, strict=True)],
            {name: self.tensions.get(name, 0) + tension for name, tension in other.tensions.items()},
            [a + b for a, b in zip(self.pulls, other.pulls, strict=True)],
        )

    def largest(self, length: float) -> float:
        """As a force."""
        return max(map(abs, (0, *(moment / length for moment in self.moments), *self.tensions.values(), *self.pulls)))

    def without(self, noise: float, length: float) -> "Forces":
        return Forces(
            [moment if abs(moment) > noise * length else 0.0 for moment in self.moments],
            {name: tension if abs(tension) > noise else 0.0 for name, tension in self.tensions.items()},
            [pull if abs(pull) > noise else 0.0 for pull in self.pulls],
        )


class JointEquations(DisplacementMethod):
    """K·Δ = P − P_L. The methods differ in how they come by K and P_L, and by the forces that Δ causes."""

    def _run(self, structure: Structure, coordinates: Coordinates, recorder: Recorder) -> None:
        if structure.is_truss:
            turned = [m for m in structure.members.values() if m.direction.x != m.direction.y]
            if swapped := [m.name for m in turned if recorder.slips("sine-cosine-swapped", m.name)]:
                coordinates = coordinates.with_cosines_swapped(swapped, recorder.prefers("signs-kept"))
        self._lock(structure, coordinates, recorder)
        fixed, held = self._start()
        self.restraints = self._restraints(fixed)
        self.matrix = self._matrix()
        side = 1 if any(self.restraints) and recorder.slips("restraint-sign") else -1
        loads = zip(self.locked.joint_loads, self.restraints, strict=True)
        self.right = [cleaned([load, side * restraint]) for load, restraint in loads]
        solved = self._solved(self.right, held | self._ignored_sways())
        self.solved = [self._step(name, value) for name, value in zip(coordinates.names, solved, strict=True)]
        forces = fixed.plus(self._elastic(self.solved))
        self._record(forces if structure.is_exact else self._polished(forces, fixed), held)

    def _start(self) -> tuple[Forces, set[int]]:
        """The fixed-end actions, and the coordinates left locked by taking half of the shortcut for pinned ends."""
        locked, pinned = self.locked, self.coordinates.pinned
        moments, held = list(locked.moments), set()
        if only := locked.half_shortcut(self.recorder):
            for number, known in locked.known_moments().items():
                if (other := far_end(number)) not in pinned:
                    if only == "moments":
                        moments[other] = modified_moment(moments[other], moments[number], known)
                        held.add(pinned[number])
                    moments[number] = known
        return Forces(moments, locked.tensions, locked.pulls), held

    def _ignored_sways(self) -> set[int]:
        coordinates = self.coordinates
        is_rigid = self.structure.kind == "frame" and coordinates.stretching.keys().isdisjoint(coordinates.first_ends)
        if is_rigid and coordinates.modes and self.recorder.slips("sway-ignored"):
            return set(coordinates.modes)
        return set()

    @abstractmethod
    def _restraints(self, fixed: Forces) -> list[Number]:
        """P_L."""

    @abstractmethod
    def _matrix(self) -> Rows:
        """K."""

    def _elastic(self, solved: Sequence[Number]) -> Forces:
        """The forces that these displacements cause."""
        coordinates, moments = self.coordinates, []
        for first, row in coordinates.sways.items():
            start, end = coordinates.ends[first : first + 2]
            a, b = 0 if start.turn is None else solved[start.turn], 0 if end.turn is None else solved[end.turn]
            EI, L, sway = start.EI, start.member.length, sparse_dot(row, solved)
            moments += [slope_deflection(EI, L, a, b, sway), slope_deflection(EI, L, b, a, sway)]
        tensions = {
            name: axial_stiffness(EA, coordinates.members[name].length)
            * sparse_dot(coordinates.stretches[name], solved)
            for name, EA in coordinates.stretching.items()
        }
        return Forces(moments, tensions, self._spring_pulls(solved))

    def _spring_pulls(self, solved: Sequence[Number]) -> list[Number]:
        return [spring.stiffness * sparse_dot(spring.row, solved) for spring in self.coordinates.springs]

    def _solved(self, right: list[Number], held: set[int]) -> list[Number]:
        if not any(right):
            return list(right)
        exact, rows = self.structure.is_exact, self.matrix
        if held:
            rows = [{index: 1} if index in held else row for index, row in enumerate(rows)]
            right = [0 if index in held else value for index, value in enumerate(right)]
        found = solve(dense(exact, rows, len(rows)), np.array(right, dtype=object if exact else float)).tolist()
        if exact:
            return list(found)
        # By energy, so that rotations and translations can be compared.
        energies = [abs(rows[index].get(index, 0)) * value * value for index, value in enumerate(found)]
        noise = _NOISE**2 * max(energies)
        return [value if energy > noise else 0.0 for value, energy in zip(found, energies, strict=True)]

    def _polished(self, forces: Forces, fixed: Forces) -> Forces:
        """Without round-off. Where rigidities differ widely, what it left out of balance is solved for again."""
        size, rotations = self.structure.size, self.coordinates.rotations
        terms = [
            self.matrix[i].get(i, 0) * value / (size if i < rotations else 1) for i, value in enumerate(self.solved)
        ]
        scale = max((fixed.largest(size), *map(abs, terms)))
        is_faithful = type(self.recorder) is Recorder  # a student's rounding or slip must stay in the answer
        if is_faithful and scale > _CANCELLING * forces.largest(size):
            for _ in range(2):
                parts = zip(self.locked.joint_loads, self.locked.restraints(*forces), strict=True)
                forces = forces.plus(self._elastic(self._solved([load - sum(held) for load, held in parts], set())))
            scale = max(fixed.largest(size) / 10, 10 * forces.largest(size))
        return forces.without(_NOISE * scale, size)

    def _record(self, forces: Forces, held: set[int]) -> None:
        known = self.locked.known_moments()
        for number, (end, moment) in enumerate(zip(self.coordinates.ends, forces.moments, strict=True)):
            if number in known and self._is_written_down(number, known[number], held):
                moment = known[number]
            self._step(f"M_{end.name}", moment)
        self.tensions = forces.tensions
        self._finish(forces.tensions, forces.pulls)

    def _is_written_down(self, pinned: int, known: Number, held: set[int]) -> bool:
        """Whether a student gives a pinned end its known moment, whatever the rotations came to."""
        if self.coordinates.pinned[pinned] in held:
            return True
        return not known and not self.recorder.prefers("pinned-moment-from-rotations")

    def _displacements(self) -> Sequence[Number]:
        return self.solved

    @property
    def size(self) -> int:
        return len(self.coordinates)

    @property
    def unknowns(self) -> tuple[str, ...]:
        return self.coordinates.names


class MatrixMethod(JointEquations):
    """The stiffness methods, in which K and P_L are steps with names."""

    def _recorded_matrix(self, upper: Rows) -> Rows:
        """K from its entries on and above the diagonal."""
        count = len(upper)
        rows: Rows = [{} for _ in upper]
        for i, entries in enumerate(upper):
            for j in range(i, count) if count <= ALL_WRITTEN else entries:
                rows[i][j] = self._step(f"K_{i + 1}_{j + 1}", entries.get(j, 0))
                if j != i:
                    rows[j][i] = self._step(f"K_{j + 1}_{i + 1}", rows[i][j])
        return rows

    def _recorded_restraints(self, parts: list[list[Number]]) -> list[Number]:
        return [self._step(f"PL_{index}", cleaned(terms)) for index, terms in enumerate(parts, 1)]

    def _own_steps(self) -> Iterator[Quantity]:
        rotations = self.coordinates.rotations
        for i in range(len(self.coordinates)):
            word, dimension = ("moment", MOMENT) if i < rotations else ("force", FORCE)
            description = f"Restraining {word} at coordinate {i + 1}"
            yield Quantity(f"PL_{i + 1}", description, f"PL-{word}", dimension, Stage.LOAD_TERM)
        for i, row in enumerate(self.matrix):
            for j in sorted(j for j in row if j >= i):
                dimension = self.coordinates.stiffness_dimension(i, j)
                cause = "rotation" if j < rotations else "displacement"
                description = f"{'Moment' if i < rotations else 'Force'} at {i + 1} for a unit {cause} at {j + 1}"
                yield Quantity(f"K_{i + 1}_{j + 1}", description, _K_KINDS[dimension], dimension, Stage.DATA, 1)
