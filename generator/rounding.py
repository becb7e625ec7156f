"""Numbers that can be printed in full, since the numbers solved must be the numbers printed."""

import math
from typing import Any

from ..solvers.model import Structure

_DISTANCES = ("nodes", "at", "from", "to")
_MOVEMENTS = ("settlement", "dx", "dy", "dz", "misfit")


def without_round_off(value: float) -> float:
    """So that 0.1 + 0.2 equals 0.3, on every machine."""
    return float(f"{value:.12g}") + 0.0


def tidy(value: float) -> float:
    """Without round-off, and whole where it can be."""
    return whole_if_so(without_round_off(value))


def printable(value: float) -> float:
    """Short enough to print: 5/3 becomes 1.667."""
    value = without_round_off(value)
    return value if float(f"{value:.5g}") == value else float(f"{value:.4g}")


def in_units(printed: float, printed_per_unit: int) -> float:
    """A movement that is round in inches is not in feet, so it keeps every figure that a float is sure of."""
    return whole_if_so(float(f"{printed / printed_per_unit:.15g}"))


def as_printed(keys: Any, structure: Structure, key: str = "") -> Any:
    """A structure's keys, with what arithmetic left long, such as 5/3, rounded. `key` says what a number is."""
    if isinstance(keys, dict):
        return {name: as_printed(item, structure, key if key == "nodes" else name) for name, item in keys.items()}
    if isinstance(keys, list):
        return [as_printed(item, structure, key) for item in keys]
    if not isinstance(keys, float):
        return keys
    if key in _MOVEMENTS and not structure.rigidity_symbol:
        factor = structure.units.small_per_length
        return in_units(printable(keys * factor), factor)
    return _on_grid(keys, structure.size) if key in _DISTANCES else printable(keys)


def _on_grid(distance: float, size: float) -> float:
    """All distances are rounded at one place, so that their differences are short too. One place more may stay."""
    places = 3 - math.floor(math.log10(size))
    finer = round(distance, places + 1)
    return (finer if abs(distance - finer) <= 1e-12 * size else round(distance, places)) + 0.0


def whole_if_so(value: float) -> float:
    return int(value) if value.is_integer() and abs(value) < 1e15 else value
