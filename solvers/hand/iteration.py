"""What Kani's method and moment distribution share, before and after their cycles."""

from abc import abstractmethod
from collections.abc import Iterator, Sequence

from ..arithmetic import Number, cleaned, negligible
from ..errors import UnsuitedError
from ..linear import sparse_dot
from ..model import Structure
from ..naming import TURN, Freedom
from ..quantities import Quantity, Stage
from ..stiffness.coefficients import end_rotation, near_moment
from ..units import MOMENT, PURE
from .coordinates import far_end, first_end
from .displacement_method import DisplacementMethod
from .locked import modified_moment
from .recorder import Recorder
from .storeys import Storey, framework
from .symmetry import Mirror, mirror

MOST_CYCLES = 20_000
_LEFT_OVER = 1e-11  # of the largest moment
_RUNAWAY = 1e12  # times the moments at the start: a change so large will never settle


def settled(moment: Number, largest: Number) -> Number:
    """Zero for what an iteration leaves of a moment that is really zero."""
    return moment if abs(moment) > _LEFT_OVER * largest else 0.0


class Iteration(DisplacementMethod):
    """Lists are by end, as `coordinates.ends` is, and moments are in the user's convention."""

    name: str
    prefix: str  # of the factors
    factor_words: str

    @staticmethod
    @abstractmethod
    def factor(k: Number, total: Number) -> Number:
        """From an end's stiffness, and the sum of those at its joint."""

    def _prepare(self, structure: Structure, recorder: Recorder) -> None:
        """Everything up to the first cycle."""
        self.framework = framework(structure, self.name)
        self._lock(structure, self.framework.coordinates, recorder)
        self.ends, self.known = self.coordinates.ends, self.locked.known_moments()
        self.joints, self.storeys = self.framework.joints, self.framework.storeys
        only = self.locked.half_shortcut(recorder)
        self.start = self._released(modify=only != "stiffness")
        self.stiffnesses = list(self.framework.stiffnesses)
        for pinned in self.known if only == "moments" else ():
            self.stiffnesses[far_end(pinned)] = near_moment(self.ends[pinned].EI, self.ends[pinned].member.length)
        self._prepare_joints()
        self.scale = max(map(abs, (0.0, *self.start, *self.unbalanced.values())))
        self.half = self._symmetric()
        if self.half and recorder.prefers("whole-frame"):
            self.half, self.storeys = None, []
        elif self.half:
            self._take_half(self.half)
        elif self.storeys and structure.kind == "frame" and recorder.slips("sway-ignored"):
            self.storeys = []

    def _prepare_joints(self) -> None:
        """The factors, and the moment out of balance, at each joint."""
        self.factors: list[Number] = [0.0] * len(self.ends)
        self.unbalanced: dict[str, Number] = {}
        for node, coordinate, ends in self.joints:
            total = sum([self.stiffnesses[number] for number in ends])
            for number in ends:
                name = f"{self.prefix}_{self.ends[number].name}"
                self.factors[number] = self._step(name, self.factor(self.stiffnesses[number], total))
            moments = [-self.locked.joint_loads[coordinate], *[self.start[number] for number in ends]]
            self.unbalanced[node] = self._step(f"UM_{node}", cleaned(moments))
        for _, root, tip in self.coordinates.overhangs:
            if Freedom(root, TURN) in self.coordinates.freedoms:
                self._step(f"{self.prefix}_{self.structure.pair(root, tip)}", 0.0)

    def _released(self, modify: bool) -> list[Number]:
        """The fixed-end moments once the pinned ends have been let go."""
        moments = list(self.locked.moments)
        for number, known in self.known.items():
            if (near := far_end(number)) not in self.known:
                moment = modified_moment(moments[near], moments[number], known) if modify else moments[near]
                is_zero = negligible(moment, abs(moments[near]))
                moments[near] = self._step(f"MFEM_{self.ends[near].name}", 0.0 if is_zero else moment)
            moments[number] = known
        return moments

    def storey_force(self, storey: Storey, moments: Sequence[Number]) -> Number:
        """Q: the force to the right that props at and above the top of a storey receive; or that along a sway."""
        held = self.locked.holding(storey.mode, moments, {})
        return cleaned([self.locked.joint_load(storey.mode), *[-part for part in held]])

    def _symmetric(self) -> Mirror | None:
        """The mirror, if the loading is its own image too, so that nothing sways."""
        image = mirror(self.structure)
        if not image or not any(joint.node in image.nodes for joint in self.joints):
            return None
        if any(storey.translation for storey in self.storeys):  # symmetry does not stop these
            return None
        for number, other in enumerate(image.images):
            here, there = (self.unbalanced.get(self.ends[n].node, 0) for n in (number, other))
            if not negligible(abs(self.start[number] + self.start[other]) + abs(here + there), self.scale):
                return None
        for storey in self.storeys:
            firsts = {column.first for column in storey.columns}
            if firsts != {first_end(image.images[first]) for first in firsts} or self.storey_force(storey, self.start):
                return None
        return image

    def _take_half(self, image: Mirror) -> None:
        """A joint on the axis cannot turn, and a beam across it is half as stiff and carries nothing over."""
        self.joints, self.storeys = [joint for joint in self.joints if joint.node in image.nodes], []
        for _, _, ends in self.joints:
            if not image.cut.isdisjoint(ends):
                for number in image.cut.intersection(ends):
                    self.stiffnesses[number] /= 2
                total = sum([self.stiffnesses[number] for number in ends])
                for number in ends:
                    self.factors[number] = self.recorder.written(self.factor(self.stiffnesses[number], total))

    def cycles_allowed(self) -> int:
        early = (count for count in (1, 2) if self.joints and self.recorder.slips("stopped-early", str(count)))
        return next(early, MOST_CYCLES)

    def has_settled(self, change: Number, largest: Number, cycle: int, at_start: Number) -> bool:
        """`largest` is the largest moment now, and `at_start` that before the first cycle."""
        if change <= self.recorder.precision * largest:
            return True
        if cycle == MOST_CYCLES or (at_start and change > _RUNAWAY * at_start):
            raise UnsuitedError(
                f"{self.name} does not converge here: the rigidities or lengths differ too widely. Use stiffness."
            )
        return False

    def tidy(self, moment: Number) -> Number:
        return settled(moment, self.scale)

    @property
    def worked(self) -> Sequence[int]:
        """The ends whose moments are found by iteration, and not as a mirror image."""
        if not self.half:
            return range(len(self.ends))
        return [number for number, image in enumerate(self.half.images) if image == number or number in self.half.left]

    def _conclude(self, moments: Sequence[Number]) -> None:
        for number in self.worked:
            moment = self._step(f"M_{self.ends[number].name}", self.known.get(number, self.tidy(moments[number])))
            if self.half and (image := self.half.images[number]) != number:
                self._step(f"M_{self.ends[image].name}", 0 - moment)
        self._finish({}, self.locked.pulls)

    @property
    def stiffest_ends(self) -> list[int]:
        """At each joint, the end whose moment shows the rotation most accurately."""
        return [max(joint.ends, key=self.stiffnesses.__getitem__) for joint in self.joints]

    @abstractmethod
    def rotation(self, number: int) -> Number:
        """Of the joint at this end."""

    @abstractmethod
    def drift(self, storey: Storey) -> Number:
        """How far the top of a storey moves to the right of its foot."""

    def _displacements(self) -> Sequence[Number]:
        coordinates, solved = self.coordinates, [0.0] * len(self.coordinates)
        for (_, coordinate, _), number in zip(self.joints, self.stiffest_ends, strict=True):
            solved[coordinate] = self.rotation(number)
            if self.half and (image := self.ends[self.half.images[number]].turn) is not None:
                solved[image] = 0 - solved[coordinate]
        for index in coordinates.modes:
            solved[index] = cleaned([s.amounts.get(index, 0) * self.drift(s) for s in self.storeys])
        for number, index in coordinates.pinned.items():
            end = self.ends[number]
            chord = sparse_dot(coordinates.sways[first_end(number)], solved) / end.member.length
            near, far = (
                self.values[f"M_{self.ends[n].name}"] - self.locked.moments[n] for n in (number, far_end(number))
            )
            bent = end_rotation(end.EI, end.member.length, near, far) if self.tidy(2 * near - far) else 0.0
            solved[index] = cleaned([chord, bent])
        return solved

    @property
    def size(self) -> int:
        return len(self.joints) + len(self.storeys)

    @property
    def unknowns(self) -> tuple[str, ...]:
        return ()

    def _own_steps(self) -> Iterator[Quantity]:
        positive = f"{self.structure.convention} positive"
        for number in self.worked:
            end = self.ends[number]
            place = f"at end {end.node} of {end.member.name}"
            if far_end(number) in self.known and self.start[number] != self.locked.moments[number]:
                description = f"Fixed-end moment {place}, modified for the pinned far end, {positive}"
                yield Quantity(f"MFEM_{end.name}", description, "MFEM", MOMENT, Stage.LOAD_TERM)
        for node, _, ends in self.joints:
            for end in (self.ends[number] for number in ends):
                description = f"{self.factor_words} at end {node} of {end.member.name}"
                yield Quantity(f"{self.prefix}_{end.name}", description, "factor", PURE, Stage.DATA)
            if sum(bool(self.start[number]) for number in ends) > 1:
                description = f"Moment out of balance at {node} with the joints locked, {positive}"
                yield Quantity(f"UM_{node}", description, "UM", MOMENT, Stage.LOAD_TERM)
