"""What a student would answer after each known slip, found by solving their own problem with it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from ..generator.record import Variant
from ..solvers.errors import InputError
from ..solvers.hand.calculation import calculate
from ..solvers.hand.recorder import Recorder, Slip
from ..solvers.mistakes.actions import altered_actions
from ..solvers.mistakes.explanations import Explanation, explain
from ..solvers.mistakes.layouts import ADDED_RESTRAINTS, altered_layouts
from ..solvers.mistakes.methods import SWAPPED, MethodSlip, method_slips, swapped_reactions
from ..solvers.model import Structure
from ..solvers.solution import Solution
from ..solvers.stiffness.solver import analyse

_RESULTS = ("M_", "V_", "N_", "Mmax_", "Mmin_", "Rx_", "Ry_", "Rz_", "Rm_", "ux_", "uy_", "uz_", "theta_")
_TURNING = ("M_", "Rm_", "theta_")
_RENUMBERING = (*ADDED_RESTRAINTS, "fixed-as-pin")


def is_result(quantity: str) -> bool:
    """A final result, which every method shares, and not a step or a count."""
    return quantity.startswith(_RESULTS)


def can_be_reworked(variant: Variant) -> bool:
    """Short questions and those in symbols have no chain of numbers to follow."""
    return variant.family != "short" and not variant.model.is_exact


def shown_per_solved(variant: Variant, quantity: str) -> int:
    """What takes a solved value to the unit in which it is asked, such as 1000 for a deflection in mm."""
    units, answer = variant.model.units, variant.answers.get(quantity)
    return units.small_per_length if answer and answer.unit == units.small_length else 1


@dataclass(frozen=True)
class Prediction:
    """One slip at one place. Nothing is solved until a value is asked for."""

    variant: Variant
    slip: Slip
    structure: Structure  # as the student took it
    inside: MethodSlip | None = None  # how a method makes the slip, unless it is all in the structure

    @property
    def mistake(self) -> str:
        return self.slip.mistake

    @cached_property
    def explanation(self) -> Explanation:
        return explain(self.variant.model, self.slip)

    @cached_property
    def values(self) -> dict[str, float]:
        """The answers that the slip leads to, in their units. Those that it leaves open are not among them."""
        found = {quantity: self.value(quantity) for quantity in self.variant.answers if self.binds(quantity)}
        return {quantity: value for quantity, value in found.items() if value is not None}

    def binds(self, quantity: str) -> bool:
        """Other supports mean other coordinates, so a step with the same name may stand for something else."""
        if is_result(quantity):
            return True
        return self.inside.method == self.variant.method if self.inside else self.mistake not in _RENUMBERING

    def value(self, quantity: str) -> float | None:
        if self.variant.answers[quantity].kind == "count":
            return None
        solved = self._results if is_result(quantity) else self._steps
        if solved is None:
            return None
        if quantity in solved:
            return float(solved[quantity]) * shown_per_solved(self.variant, quantity)
        return 0.0 if quantity.startswith("Rm_") else None

    @cached_property
    def _results(self) -> Mapping[str, float] | None:
        if self.inside:
            return self._by_hand(self.inside.method, self.inside.recorder())
        try:
            return Solution(self.structure, analyse(self.structure))
        except InputError:
            return None

    @cached_property
    def _steps(self) -> Mapping[str, float] | None:
        return self._results if self.inside else self._by_hand(self.variant.method, Recorder())

    def _by_hand(self, method: str, recorder: Recorder) -> Solution | None:
        try:
            return calculate(self.structure, method, recorder).solution
        except (InputError, ArithmeticError):
            return None


@dataclass(frozen=True)
class _Opposite(Prediction):
    """Final results need no solving: they are the key's, with some signs changed."""

    turned: tuple[str, ...] = _TURNING

    def value(self, quantity: str) -> float | None:
        key = self.variant.answers[quantity].value
        if not is_result(quantity) or isinstance(key, str):
            return super().value(quantity)
        return -key if quantity.startswith(self.turned) else key


@dataclass(frozen=True)
class _SwappedToTheEnd(Prediction):
    """The bar forces of another prediction, resolved at the supports with the same wrong cosines."""

    earlier: Prediction | None = None

    @cached_property
    def _results(self) -> Mapping[str, float] | None:
        solved = self.earlier and self.earlier._results
        if not solved or not self.inside:
            return None
        return {**solved, **swapped_reactions(self.structure, self.inside, solved)}


def predictions(variant: Variant) -> Iterator[Prediction]:
    """Every slip that could be made in this problem, the cheap and likely ones first."""
    if can_be_reworked(variant):
        for source in (of_convention, of_actions, of_layout, of_method):
            yield from source(variant)


def of_convention(variant: Variant) -> Iterator[Prediction]:
    structure = variant.model
    if not structure.is_truss:
        other = replace(structure, convention="clockwise" if structure.sense > 0 else "anticlockwise")
        yield _Opposite(variant, Slip("opposite-convention"), other)
        if any(quantity.startswith(("Mmax_", "Mmin_")) for quantity in variant.answers):
            yield _Opposite(variant, Slip("opposite-convention"), other, turned=(*_TURNING, "Mmax_", "Mmin_"))


def of_actions(variant: Variant) -> Iterator[Prediction]:
    for slip, altered in altered_actions(variant.model):
        yield Prediction(variant, slip, altered)


def of_layout(variant: Variant) -> Iterator[Prediction]:
    for slip, altered in altered_layouts(variant.model):
        yield Prediction(variant, slip, altered)


def of_method(variant: Variant, run: Recorder | None = None) -> Iterator[Prediction]:
    for inside in method_slips(variant.model, variant.method, run):
        yield (prediction := Prediction(variant, inside.slip, variant.model, inside))
        if inside.slip.mistake == SWAPPED and any(name.startswith(("Rx_", "Ry_")) for name in variant.answers):
            yield _SwappedToTheEnd(variant, inside.slip, variant.model, inside, prediction)
