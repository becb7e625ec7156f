"""What the five displacement methods share: they lock the joints, find how these move, and end with statics."""

from abc import abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property

from ..arithmetic import Number, Vector, cleaned
from ..errors import UnsuitedError, listed
from ..model import ORIGIN, Structure
from ..naming import TURN, Freedom, freedoms
from ..quantities import Quantity, Stage
from ..solution import Solution
from ..stiffness.kinematics import kinematics
from ..units import FORCE, MOMENT
from ..working import Section
from .calculation import Calculation
from .coordinates import Coordinates
from .locked import Locked
from .locked_working import LockedLines
from .motion_working import displacements_section
from .page import Page
from .recorder import Recorder
from .statics import Statics


def require_bending_only(structure: Structure, method: str) -> None:
    """Mechanisms are refused first, so that the advice given can be taken."""
    kinematics(structure)
    if structure.is_truss:
        raise UnsuitedError(f"{method} is for members that bend, and this is a truss. Use stiffness or flexibility.")
    if names := [name for name, member in structure.members.items() if member.EA is not None]:
        raise UnsuitedError(
            f"{method} takes members that cannot stretch, but {listed(names)} {'has' if len(names) == 1 else 'have'} "
            "EA. Use stiffness or direct-stiffness."
        )


class DisplacementMethod(Calculation):
    def _lock(self, structure: Structure, coordinates: Coordinates, recorder: Recorder) -> None:
        self.structure, self.coordinates, self.recorder = structure, coordinates, recorder
        self.locked = Locked(structure, coordinates, recorder)
        self.values = dict(self.locked.hanging.moments)
        for end, moment in zip(coordinates.ends, self.locked.moments, strict=True):
            self.values[f"FEM_{end.name}"] = moment
        for name, tension in self.locked.tensions.items():
            self.values[f"FEN_{name}"] = tension

    def _finish(self, tensions: Mapping[str, Number], pulls: Sequence[Number]) -> None:
        """With the end moments recorded: bar forces, and then whatever statics gives."""
        members, springs = self.structure.members, dict[str, Vector]()
        in_bending = dict(self.locked.hanging.tensions)
        for name, tension in tensions.items():
            if members[name].is_bar:
                self._step(f"N_{name}", tension)
            else:
                in_bending[name] = tension
        for ((node, axis, _), _, _), pull in zip(self.coordinates.springs, pulls, strict=True):
            if axis != TURN:
                springs[node] = springs.get(node, ORIGIN).with_part(axis, -pull)
        stretching = {name: tension for name, tension in in_bending.items() if members[name].EA is not None}
        forces = {name: value for name, value in self.values.items() if name.startswith(("M_", "N_"))}
        self.statics = Statics(self.structure, self.recorder, forces, stretching, springs)
        self.solution = Solution(self.structure, self.values, self.statics.values, self._other_displacements)

    @abstractmethod
    def _displacements(self) -> Sequence[Number]:
        """The value of each coordinate."""

    def _other_displacements(self) -> dict[str, Number]:
        solved, imposed = self._displacements(), self.locked.imposed
        motion: dict[Freedom, Number] = {
            freedom: cleaned([imposed.get(freedom, 0), *(share * solved[index] for index, share in row.items())])
            for freedom, row in self.coordinates.rows.items()
        }
        self.locked.hanging.follow(motion)
        named = {freedom.name(self.structure): motion[freedom] for freedom in freedoms(self.structure)}
        return {name: self.recorder.step(name, value) for name, value in named.items() if name not in self.values}

    @cached_property
    def page(self) -> Page:
        return Page(self.structure, self.solution)

    @cached_property
    def lines(self) -> LockedLines:
        return LockedLines(self.page, self.locked)

    def steps(self) -> dict[str, Quantity]:
        return {step.name: step for step in (*self._locked_steps(), *self._own_steps()) if self.values.get(step.name)}

    def _locked_steps(self) -> Iterator[Quantity]:
        for end in self.coordinates.ends:
            description = (
                f"Fixed-end moment at end {end.node} of {end.member.name}, {self.structure.convention} positive"
            )
            yield Quantity(f"FEM_{end.name}", description, "FEM", MOMENT, Stage.DATA)
        for name in self.locked.tensions:
            description = f"Force in {name} with every joint locked, tension positive"
            yield Quantity(f"FEN_{name}", description, "FEN", FORCE, Stage.DATA)

    @abstractmethod
    def _own_steps(self) -> Iterator[Quantity]:
        """The steps worth asking, beyond the fixed-end actions, unless they are zero."""

    def sections(self) -> tuple[Section, ...]:
        own = tuple(section for section in self._own_sections() if section.blocks)
        found = {name for section in own for name in section.steps}
        others = displacements_section(self.page, self.locked, found)
        return (*own, *([others] if others.blocks else []), *self.statics.sections())

    @abstractmethod
    def _own_sections(self) -> Iterator[Section]:
        """The working up to the end moments and bar forces. A section with nothing in it is left out."""
