"""Numbers with their units, as figures, tables and sentences all give them."""

import re
from functools import cache, lru_cache
from itertools import cycle
from typing import NamedTuple

from ...solvers.arithmetic import Number
from ...solvers.model import Structure
from ...solvers.notation import number_text
from ...solvers.quantities import Quantity, Stage
from ...solvers.units import FORCE_PER_LENGTH, LENGTH, MOMENT, PURE, Dimension, UnitSystem
from .scene import Phrase, Run

GIVEN_FIGURES = 9  # data are printed in full, short of the round-off that subtraction leaves
RESULT_FIGURES = 4
_LETTERS = re.compile(r"([A-Za-zΑ-ω]+)(?:_([\w,]+))?")
_RIGIDITY = re.compile("(E[IA])")
# The same few numbers and units come up in figure after figure.
_decimal, _label = lru_cache(maxsize=4096)(number_text), cache(UnitSystem.label)


class Amount(NamedTuple):
    number: str
    unit: str = ""  # none for an amount in symbols

    def __str__(self) -> str:
        return f"{self.number} {self.unit}".strip()

    @property
    def phrase(self) -> Phrase:
        if not self.unit:
            return in_symbols(self.number)
        return tuple(Run(part, part in ("EI", "EA")) for part in _RIGIDITY.split(str(self)) if part)


@lru_cache(maxsize=1024)
def in_symbols(text: str) -> Phrase:
    """Letters in italic, with what follows `_` as a subscript."""
    parts = _LETTERS.split(text)
    styles = cycle(((False, False), (True, False), (False, True)))  # what lies between, letters, their subscript
    return tuple(Run(part, *style) for part, style in zip(parts, styles, strict=False) if part)


def is_symbolic(value: Number) -> bool:
    return bool(getattr(value, "is_symbolic", False))


def magnitude(value: Number) -> Number:
    return -value if float(value) < 0 else value


def written(value: Number, figures: int = GIVEN_FIGURES) -> str:
    return number_text(value) if is_symbolic(value) else _decimal(float(value), figures)


def amount(structure: Structure, value: Number, dimension: Dimension, figures: int = GIVEN_FIGURES) -> Amount:
    return Amount(written(value, figures), "" if is_symbolic(value) else _label(structure.units, dimension))


def _with_rigidity(structure: Structure, value: Number, dimension: Dimension, power: int) -> Amount:
    """In the unit that the answers use: mm, or a multiple of EI where that is left as a symbol."""
    if is_symbolic(value):
        return Amount(written(value))
    unit, factor = Quantity("", "", "", dimension, Stage.DATA, power).unit(structure)
    return Amount(written(value * factor), unit)


def movement(structure: Structure, value: Number) -> Amount:
    return _with_rigidity(structure, magnitude(value), LENGTH, -1)


def rotation(structure: Structure, value: Number) -> Amount:
    return _with_rigidity(structure, magnitude(value), PURE, -1)


def stiffness(structure: Structure, value: Number, turning: bool = False) -> Amount:
    number, unit = _with_rigidity(structure, value, MOMENT if turning else FORCE_PER_LENGTH, 1)
    return Amount(number, unit + "/rad" if turning and unit and not structure.rigidity_symbol else unit)
