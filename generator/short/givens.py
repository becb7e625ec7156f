"""The lengths, rigidities and loads of a short question: round numbers in the assignment's units, or symbols."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import accumulate
from typing import Any, NamedTuple, TypeAlias, TypeVar, get_args

from ...solvers.amounts import Amounts
from ...solvers.arithmetic import Number
from ...solvers.expressions import names, parse
from ...solvers.model import Structure
from ...solvers.notation import number_text
from ...solvers.units import PURE, SYSTEMS, Dimension
from ..draws import Draws
from ..problem import Level
from ..rounding import in_units, tidy

Given: TypeAlias = float | str
T = TypeVar("T")


class Increments(NamedTuple):
    """The increment in which each kind of number is drawn."""

    length: float
    force: float
    spread: float
    moment: float
    EI: float
    EA: float
    spring: float
    turning_spring: float
    movement: float  # in millimetres or inches
    G: float
    diameter: float


_INCREMENTS = {
    "kN-m": Increments(0.5, 5, 2, 10, 5e3, 5e4, 500, 2e3, 1, 8e7, 0.01),
    "N-mm": Increments(500, 5e3, 2, 1e7, 5e12, 5e7, 500, 2e9, 1, 8e4, 10),
    "kip-ft": Increments(2, 1, 0.25, 5, 1e4, 1e4, 25, 2e3, 0.05, 1.6e6, 0.05),
    "kip-in": Increments(24, 1, 0.025, 60, 1.5e6, 1e4, 2, 2.5e4, 0.05, 1.1e4, 0.5),
}
_LEVELS: tuple[str, ...] = get_args(Level)


class Givens:
    def __init__(self, draws: Draws, level: str, symbolic: bool, units: str, convention: str) -> None:
        self.draws, self.level, self.symbolic = draws, _LEVELS.index(level), symbolic
        self.increments, self._units, self._convention = _INCREMENTS[units], units, convention

    def in_numbers(self) -> "Givens":
        return Givens(self.draws, _LEVELS[self.level], False, self._units, self._convention)

    def by_level(self, *options: Sequence[T]) -> T:
        """One of the options for an easy, a medium or a hard question."""
        return self.draws.choice(options[self.level])

    def multiple(self, increment: float, low: int, high: int) -> float:
        return tidy(self.draws.integer(low, high) * increment)

    def amount(self, letter: str, increment: float, low: int, high: int) -> Given:
        """A small multiple of the symbol, or from `low` to `high` increments."""
        return times(self.draws.choice((1, 1, 2, 3)), letter) if self.symbolic else self.multiple(increment, low, high)

    def movement(self, low: int, high: int) -> Given:
        """A settlement or a deflection that is round as it is printed."""
        size = self.amount("d", self.increments.movement, low, high)
        return size if isinstance(size, str) else in_units(size, SYSTEMS[self._units].small_per_length)

    def lengths(self, count: int) -> list[Given]:
        if not self.symbolic:
            return [self.multiple(self.increments.length, 4, 14) for _ in range(count)]
        if count in (2, 3) and self.draws.chance(0.4):
            return list("abc"[:count])
        return [times(self.draws.choice((1, 1, 2, 2, 3)), "L") for _ in range(count)]

    def rigidities(self, count: int, name: str = "EI", real: bool = False) -> list[Given]:
        """Multiples of the symbol, unless a spring or a movement needs `real` values, or the units make it tiny."""
        ratios = [self.by_level((1, 1, 1, 2), (1, 1, 2, 3), (1, 2, 3, 4)) for _ in range(count)]
        if self.symbolic:
            return [times(ratio, name) for ratio in ratios]
        real = real or self._units in ("N-mm", "kip-in") or self.draws.chance(0.4)
        base = self.multiple(getattr(self.increments, name), 2, 8) if real else 1
        return [times(ratio, base) for ratio in ratios]

    def spring(self, turning: bool = False) -> Given:
        return self.amount("k", self.increments.turning_spring if turning else self.increments.spring, 2, 12)

    def keys(
        self,
        kind: str,
        nodes: dict[str, Any],
        members: dict[str, Any],
        supports: dict[str, Any],
        loads: Sequence[Any] = (),
    ) -> dict[str, Any]:
        keys = {"kind": kind, "units": self._units, "convention": self._convention}
        return {**keys, "nodes": nodes, "members": members, "supports": supports, "loads": list(loads)}

    def beam(self, supports: dict[str, Any], count: int, real: bool = False) -> dict[str, Any]:
        """So many members in a line from A."""
        letters, rigidities = "ABCDEF"[: count + 1], self.rigidities(count, real=real)
        distances = accumulate(self.lengths(count), plus, initial=0)
        nodes = {letter: [x, 0] for letter, x in zip(letters, distances, strict=True)}
        return self.keys("beam", nodes, {letters[i : i + 2]: {"EI": EI} for i, EI in enumerate(rigidities)}, supports)


def times(factor: int | Fraction, given: Any) -> Any:
    if not isinstance(given, str):
        return tidy(float(factor) * given)
    if factor in (0, 1):
        return given if factor else 0
    return f"{factor}*{given}" if given.isalpha() else f"{factor}*({given})"


def plus(first: Any, second: Any) -> Any:
    if not (first and second):
        return first or second
    return f"{first} + {second}" if isinstance(first, str) else tidy(first + second)


def read(structure: Structure, *givens: Given) -> list[Number]:
    """Givens that have no place in a structure, as numbers that can be worked with one another."""
    symbols = {name for given in givens if isinstance(given, str) for name in names(parse(given))}
    if not symbols:
        return [float(given) for given in givens]
    from ...solvers.exact import Field

    field = Field(sorted(symbols))
    number: Any = field.number
    return [Amounts(structure.units, field.symbols, number)("value", given, PURE) for given in givens]


def in_words(structure: Structure, value: Number, dimension: Dimension) -> str:
    unit = "" if getattr(value, "is_symbolic", False) else structure.units.label(dimension)
    return f"{number_text(value)} {unit}".strip()
