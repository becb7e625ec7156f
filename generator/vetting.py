"""The checks that one variant must pass before it is handed out. Those across a class are in `fairness`."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace

from ..solvers.arithmetic import Vector
from ..solvers.checks import compare, margins
from ..solvers.errors import InputError
from ..solvers.hand.calculation import calculate
from ..solvers.hand.kani import Kani
from ..solvers.hand.recorder import Rounding
from ..solvers.loads import Load, NodeLoad
from ..solvers.mistakes.actions import without_load, without_movement
from ..solvers.mistakes.layouts import altered_layouts
from ..solvers.model import ORIGIN, Structure
from ..solvers.solution import Solution
from ..solvers.stiffness.solver import analyse
from .asking import Question
from .families.imposed import greatest_force
from .rejection import Reason, RejectedError
from .rules import Tolerance

SWAY = "the sway"
HAND_FIGURES = 4
_METHOD_AGREEMENT = 1e-6
# Multiples of the tolerance.
WELL_OUTSIDE = 3
AT_ALL = 1e-4
_CLEAR_OF_ZERO = 1.5


class Vetting:
    """What can be said of the quantities asked. A `check_` raises if it fails."""

    def __init__(self, question: Question, names: Iterable[str], tolerance: Tolerance) -> None:
        self._question, self._structure = question, question.structure
        self._values: dict[str, float] = {}  # in the solvers' units, which the answers' may not be
        self._margins: dict[str, float] = {}
        for name in names:
            if question.quantity(name).kind != "count":
                self._values[name] = question.value(name)
                self._margins[name] = tolerance.width(self._values[name], question.scale(name))
        self._finals = [name for name in self._values if name in question.results]
        self._steps = [name for name in self._values if name not in question.results]

    def near_zero(self) -> list[str]:
        """The answers that a zero would get right, or nearly."""
        return [name for name, margin in self._margins.items() if abs(self._values[name]) <= _CLEAR_OF_ZERO * margin]

    def check_method_agrees(self) -> None:
        right, found = self._question.solution, self._question.calculation.solution
        asked = {name: self._values[name] for name in self._finals}
        compare(found, Solution(self._structure, asked), margins(right, _METHOD_AGREEMENT))

    def lost_by_hand(self, figures: int = HAND_FIGURES) -> list[str]:
        """The answers that a student who rounds every step would have marked wrong."""
        by_hand = Rounding(figures)
        found = calculate(self._structure, self._question.method, by_hand).solution
        errors = {name: abs(by_hand.written(found[name]) - value) for name, value in self._values.items()}
        return [name for name, error in errors.items() if error > self._margins[name]]

    def check_not_swamped(self) -> None:
        structure = self._structure
        if any(support.moves for support in structure.supports.values()):
            loaded = analyse(without_movement(structure))
            settled = {name: self._question.solution[name] - value for name, value in loaded.items()}
            if greatest_force(structure, settled) > greatest_force(structure, loaded):
                raise RejectedError(Reason.SWAMPED)

    def idle(self, times: float = WELL_OUTSIDE) -> Iterator[tuple[Reason, str]]:
        """Each load, movement or sway that a student could ignore with no answer out by `times` the tolerance."""
        for reason, what, other in self._ignoring_each():
            telling = self._beside_sway() if what == SWAY else self._values
            errors = ((name, abs(value - self._values[name])) for name, value in self._in(other) if name in telling)
            if not any(error > times * self._margins[name] for name, error in errors):
                yield reason, what

    def _beside_sway(self) -> Collection[str]:
        """A prop stops even the slightest sway, so the translations show nothing, unless they are all that is asked."""
        return [name for name in self._values if not name.startswith(("ux_", "uy_"))] or self._values

    def depends_on_actions(self) -> bool:
        """Counts and coefficients are the same whatever the loads."""
        unloaded = without_movement(self._structure).with_actions(())
        return any(abs(value - self._values[name]) > self._margins[name] for name, value in self._in(unloaded))

    def _ignoring_each(self) -> Iterator[tuple[Reason, str, Structure]]:
        structure = self._structure
        for index, load in enumerate(structure.loads):
            yield Reason.IDLE_LOAD, f"load {index + 1}", without_load(structure, index)
            for key, rest in _less_each_part(load):
                loads = (*structure.loads[:index], rest, *structure.loads[index + 1 :])
                yield Reason.IDLE_LOAD, f"{key} of load {index + 1}", structure.with_actions(loads)
        moving = [support for support in structure.supports.values() if support.moves]
        for support in moving:
            still = {**structure.supports, support.node: replace(support, movement=ORIGIN, rotation=0)}
            yield Reason.IDLE_SETTLEMENT, f"the movement of {support.node}", structure.with_actions(supports=still)
        if len(moving) > 1:
            yield Reason.IDLE_SETTLEMENT, "the supports' movement", without_movement(structure)
        if structure.kind == "frame":
            held = (other for slip, other in altered_layouts(structure) if slip.mistake == "sway-ignored")
            if propped := next(held, None):
                yield Reason.IDLE_SWAY, SWAY, propped

    def _in(self, other: Structure) -> Iterator[tuple[str, float]]:
        """The values asked, in another structure. Steps cost more, and so come last."""
        if self._finals:
            solution = Solution(other, analyse(other))
            yield from ((name, solution[name]) for name in self._finals if name in solution)
        if self._steps:
            try:
                solution = calculate(other, self._question.method).solution
            except InputError:  # with nothing left to solve for, every step is wrong
                solution = Solution(other)
            yield from ((name, solution.get(name, 0.0)) for name in self._steps)


def kani_cycles(structure: Structure) -> int:
    """How many a student works before the contributions settle."""
    return len(Kani(structure, Rounding(HAND_FIGURES)).cycles)


def _less_each_part(load: Load) -> Iterator[tuple[str, Load]]:
    """A load on a node with several components is drawn as several arrows, and each of them must matter."""
    if isinstance(load, NodeLoad):
        parts = dict(zip(("fx", "fy", "fz", "moment"), (*load.force, load.moment), strict=True))
        given = [key for key, size in parts.items() if size]
        for key in given if len(given) > 1 else ():
            *force, moment = (parts | {key: 0}).values()
            yield key, NodeLoad(load.node, Vector(*force), moment)
