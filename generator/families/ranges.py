"""Round, believable numbers in each system of units."""

import math
from collections.abc import Mapping
from decimal import Decimal
from functools import lru_cache
from typing import Any, NamedTuple

from ...solvers.amounts import Amounts, NewSymbolsError
from ...solvers.errors import InputError
from ...solvers.units import FORCE, FORCE_PER_LENGTH, LENGTH, MOMENT, SYSTEMS, TEMPERATURE, Dimension, UnitSystem
from ..draws import Draws
from ..problem import Ranges
from ..rounding import in_units, tidy

MOST_VALUES = 10_000
_ROUND_FIGURES = (1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8)


class Range(NamedTuple):
    low: float
    high: float
    step: float

    def values(self) -> tuple[float, ...]:
        return _stepped(*self)


@lru_cache(maxsize=256)
def _stepped(low: float, high: float, step: float) -> tuple[float, ...]:
    return tuple(tidy(low + count * step) for count in range(int(tidy((high - low) / step)) + 1))


_SYSTEM_ORDER = ("kN-m", "N-mm", "kip-ft", "kip-in")
_USUAL: dict[str, tuple[Dimension, tuple[tuple[float, float, float], ...]]] = {
    "span": (LENGTH, ((3, 8, 1), (3000, 8000, 1000), (10, 28, 2), (120, 336, 24))),
    "height": (LENGTH, ((3, 6, 0.5), (3000, 6000, 500), (10, 20, 2), (120, 240, 24))),
    "panel": (LENGTH, ((2, 6, 1), (2000, 6000, 1000), (6, 18, 3), (72, 216, 36))),
    "depth": (LENGTH, ((2, 6, 1), (2000, 6000, 1000), (6, 18, 3), (72, 216, 36))),
    "point": (FORCE, ((15, 150, 5), (15_000, 150_000, 5000), (4, 36, 1), (4, 36, 1))),
    "udl": (FORCE_PER_LENGTH, ((6, 50, 2), (6, 50, 2), (0.6, 4, 0.2), (0.05, 0.3, 0.01))),
    "couple": (MOMENT, ((20, 140, 5), (20e6, 140e6, 5e6), (15, 120, 5), (200, 1400, 50))),
    "side": (FORCE, ((10, 80, 5), (10_000, 80_000, 5000), (3, 20, 1), (3, 20, 1))),
    "settlement": (LENGTH, ((2, 25, 1), (2, 25, 1), (0.125, 1, 0.125), (0.125, 1, 0.125))),
    "temperature": (TEMPERATURE, ((15, 60, 5), (15, 60, 5), (30, 100, 5), (30, 100, 5))),
    "misfit": (LENGTH, ((1, 8, 1), (1, 8, 1), (0.05, 0.3, 0.05), (0.05, 0.3, 0.05))),
}
_SMALL = ("settlement", "misfit")  # their ranges are in millimetres or inches, in which they are printed
_GRID = {"kN-m": 0.5, "N-mm": 500, "kip-ft": 1, "kip-in": 12}
STEEL_EXPANSION = {"°C": 12e-6, "°F": 6.5e-6}


class Sizes(NamedTuple):
    """The numbers from which a problem is drawn."""

    units: UnitSystem
    ranges: Mapping[str, Range]

    def draw(self, name: str, draws: Draws) -> float:
        return draws.choice(self.ranges[name].values())

    def values(self, name: str) -> list[float]:
        """All that a range holds, in the structure's units."""
        factor = _printed_per_unit(name, self.units)
        return [in_units(value, factor) for value in self.ranges[name].values()]

    def marks(self, length: float, low: float, high: float) -> list[float]:
        """Round distances between two shares of a length."""
        step: float = _GRID[self.units.name]
        while length > 14 * step:
            step *= 2
        while math.floor(tidy(high * length / step)) < math.ceil(tidy(low * length / step)):
            step /= 2
        first, last = math.ceil(tidy(low * length / step)), math.floor(tidy(high * length / step))
        return [tidy(count * step) for count in range(first, last + 1)]


def round_numbers(low: float, high: float) -> list[float]:
    """Numbers such as 12,000 and 25,000, for rigidities and springs."""
    powers = range(math.floor(math.log10(low)), math.floor(math.log10(high)) + 1)
    numbers = (tidy(figures * 10.0**power) for power in powers for figures in _ROUND_FIGURES)
    return [number for number in numbers if low <= number <= high]


def sizes_for(units: str, given: Ranges) -> Sizes:
    ranges = {}
    for name, (dimension, usual) in _USUAL.items():
        ranges[name] = Range(*usual[_SYSTEM_ORDER.index(units)])
        if bounds := getattr(given, name):
            ranges[name] = _given(name, bounds, SYSTEMS[units], dimension, ranges[name].step)
    return Sizes(SYSTEMS[units], ranges)


def _printed_per_unit(name: str, units: UnitSystem) -> int:
    return units.small_per_length if name in _SMALL else 1


def _given(name: str, bounds: tuple[Any, ...], units: UnitSystem, dimension: Dimension, usual_step: float) -> Range:
    key, amounts, factor = f"ranges.{name}", Amounts(units, {}), _printed_per_unit(name, units)
    try:
        low, high, *step = (tidy(factor * (amounts.positive(key, bound, dimension) or 0)) for bound in bounds)
    except NewSymbolsError:
        raise InputError(f'{key}: write numbers, or numbers with their units, such as "5 mm".') from None
    if low > high:
        raise InputError(f"{key}: {bounds[0]} is more than {bounds[1]}. Write the least first.")
    found = Range(low, high, step[0] if step else _step_between(low, high, usual_step))
    if (high - low) / found.step > MOST_VALUES:
        raise InputError(f"{key}: the step gives more than {MOST_VALUES:,} values. Use a larger one.")
    return found


def _step_between(low: float, high: float, usual: float) -> float:
    """The usual step where it fits, so that both bounds can be drawn; else a round one that gives a few values."""
    extent = Decimal(str(tidy(high - low)))
    power = math.floor(math.log10(extent or 1))
    rounder = [tidy(figure * 10.0 ** (power - drop)) for drop in (0, 1, 2) for figure in (5, 2, 1)]
    for step in (usual, tidy(usual / 2), *rounder):
        count = extent / Decimal(str(step))
        if count == int(count) and 2 <= count <= 100:
            return step
    return tidy(float(extent) / 4) or usual
