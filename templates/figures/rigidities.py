"""How a question gives EI and EA: on each member, in a sentence, or in a table."""

import re
from typing import NamedTuple

from ...solvers.arithmetic import Number
from ...solvers.model import Structure
from ...solvers.units import FORCE, RIGIDITY
from .amounts import Amount, amount, is_symbolic, written
from .givens import tabulates_nodes

_MULTIPLE = re.compile(r"[\d.]*E[IA](/\d+)?")
DIMENSIONS = {"EI": RIGIDITY, "EA": FORCE}
_MOST_LABELLED_BARS = 14
_SMALLEST_MULTIPLES = 1, 1.5, 2, 3, 4, 5  # what the least stiff member may be called, as in 1.5EI
_LARGEST_MULTIPLE = 20


def rigidity(structure: Structure, value: Number, name: str) -> Amount:
    """A member's EI or EA in full: `2EI`, or `45000 kN·m²`."""
    if structure.rigidity_symbol == name:
        return Amount(_times(value, name))
    return amount(structure, value, DIMENSIONS[name])


def _times(ratio: Number, name: str) -> str:
    return name if (text := written(ratio)) == "1" else text + name


class Rigidities(NamedTuple):
    labels: dict[str, str]  # by member, such as `2EI`
    bases: dict[str, Amount]  # the value of EI or EA in those labels
    shared: dict[str, Amount]  # the EI or EA of every member that has one
    tabulated: bool


def rigidities(structure: Structure) -> Rigidities:
    """EI is shown on each member as a multiple of one value; so is EA, unless all bars are alike."""
    found, tabulated = Rigidities({}, {}, {}, False), False
    members = structure.members.values()
    for name in DIMENSIONS:
        values = {member.name: value for member in members if (value := getattr(member, name)) is not None}
        if not values:
            continue
        first = next(iter(values.values()))
        is_main = name == ("EA" if structure.is_truss else "EI")
        has_room = not tabulates_nodes(structure) and (name == "EI" or len(values) <= _MOST_LABELLED_BARS)
        is_shared = all(value == first for value in values.values())
        if is_shared and (name == "EA" or not has_room) and len(values) == len(members):
            found.shared[name] = rigidity(structure, first, name)
        elif is_main and has_room and (multiples := _multiples(structure, values, name)):
            found.labels.update(multiples[0])
            found.bases.update(multiples[1])
        else:
            tabulated = True
    return found._replace(tabulated=tabulated)


def _is_plain_multiple(ratio: float) -> bool:
    return ratio <= _LARGEST_MULTIPLE and abs(ratio - round(ratio, 2)) < 1e-11


def _multiples(
    structure: Structure, values: dict[str, Number], name: str
) -> tuple[dict[str, str], dict[str, Amount]] | None:
    """The labels and bases of `Rigidities`; None if no plain multiples of one plain value will do."""
    if structure.rigidity_symbol == name or any(map(is_symbolic, values.values())):
        labels = {member: str(rigidity(structure, value, name)) for member, value in values.items()}
        return (labels, {}) if all(_MULTIPLE.fullmatch(label) and name in label for label in labels.values()) else None
    for smallest_multiple in _SMALLEST_MULTIPLES:
        base = min(map(float, values.values())) / smallest_multiple
        ratios = {member: float(value) / base for member, value in values.items()}
        is_plain = smallest_multiple == 1 or abs(float(f"{base:.4g}") / base - 1) < 1e-12
        if is_plain and all(map(_is_plain_multiple, ratios.values())):
            labels = {member: _times(ratio, name) for member, ratio in ratios.items()}
            return labels, {name: amount(structure, base, DIMENSIONS[name])}
    return None
