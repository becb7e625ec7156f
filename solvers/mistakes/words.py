"""How a slip's explanation speaks of the structure and its sizes."""

from ..arithmetic import Number
from ..model import Structure, Support
from ..notation import number_text
from ..units import Dimension


def amount(structure: Structure, value: Number, dimension: Dimension) -> str:
    return f"{number_text(value, 4)} {structure.units.label(dimension)}"


def small_length(structure: Structure, value: Number) -> str:
    if structure.rigidity_symbol:
        return f"{number_text(value, 4)}/{structure.rigidity_symbol}"
    return f"{number_text(value * structure.units.small_per_length, 4)} {structure.units.small_length}"


def noun(structure: Structure) -> str:
    return structure.kind.replace("-", " ")


def moving_supports(structure: Structure, place: str) -> list[Support]:
    return [support for node, support in structure.supports.items() if support.moves and place in ("", node)]


def only_settles(support: Support) -> bool:
    x, y, z = support.movement
    return y < 0 and not (x or z or support.rotation)
