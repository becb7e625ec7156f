"""What every hand method offers, and the list of the methods."""

from abc import ABC, abstractmethod
from collections.abc import Collection
from importlib import import_module

from ..arithmetic import Number
from ..errors import InputError, suggestion
from ..model import Structure
from ..patience import bounded
from ..quantities import Quantity
from ..solution import Solution
from ..working import Block, Section
from .recorder import Recorder


class Calculation(ABC):
    """One run of a method on a structure. Making it does the arithmetic; words and figures wait until asked for."""

    title: str
    recorder: Recorder
    values: dict[str, Number]  # the steps that the calculation went on with, which a recorder may have changed
    solution: Solution  # every final result, and the named steps

    @abstractmethod
    def __init__(self, structure: Structure, recorder: Recorder) -> None:
        """Raises `UnsuitedError`, naming a method that does suit, if this one cannot take the structure."""

    def _step(self, name: str, value: Number) -> Number:
        self.values[name] = value = self.recorder.step(name, value)
        return value

    @property
    @abstractmethod
    def size(self) -> int:
        """How many unknowns a student solves for: equations, or joints and storeys to iterate."""

    @property
    @abstractmethod
    def unknowns(self) -> tuple[str, ...]:
        """The names of what the method solves for, which a question asks by default."""

    @abstractmethod
    def steps(self) -> dict[str, Quantity]:
        """The steps that are not final results and are worth asking: none zero by inspection, none a repeat."""

    @abstractmethod
    def briefing(self) -> tuple[Block, ...]:
        """What a question must show for each step to have one right answer. It gives away no value."""

    def briefing_for(self, asked: Collection[str]) -> tuple[Block, ...]:
        """The briefing for a question that asks only for these names. A method may leave some of it out."""
        return self.briefing()

    @abstractmethod
    def sections(self) -> tuple[Section, ...]:
        """The working, up to and including the reactions."""


_CLASSES = {
    "stiffness": "system_stiffness.SystemStiffness",
    "flexibility": "force_method.ForceMethod",
    "direct-stiffness": "direct_stiffness.DirectStiffness",
    "slope-deflection": "slope_deflection.SlopeDeflection",
    "moment-distribution": "moment_distribution.MomentDistribution",
    "kani": "kani.Kani",
    "three-moment": "three_moment.ThreeMoment",
}
METHODS = tuple(_CLASSES)


def check_method(method: str) -> None:
    if method not in _CLASSES:
        raise InputError(f"unknown method '{method}'. {suggestion(method, METHODS)}")


@bounded
def calculate(structure: Structure, method: str, recorder: Recorder | None = None) -> Calculation:
    check_method(method)
    module, name = _CLASSES[method].split(".")
    method_class: type[Calculation] = getattr(import_module(f".{module}", __package__), name)
    return method_class(structure, recorder or Recorder())
