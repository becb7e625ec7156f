"""Settlements, temperature, misfit and springs, and the real rigidity that they call for.

The forces that an imposed movement causes go as the rigidity, and those of the loads do not. So one solution
for each, with a rigidity of one, tells which round values make the movement matter without swamping the loads.
"""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from ...solvers.arithmetic import Vector
from ...solvers.loads import Misfit
from ...solvers.model import Structure
from ...solvers.stiffness.solver import analyse
from ..draws import Draws
from ..rejection import Reason, RejectedError
from ..rounding import tidy
from .ranges import STEEL_EXPANSION, Sizes, round_numbers

_FAIR_SHARE = (0.2, 0.75)  # of the greatest moment or bar force that the loads cause
_BAR_STRAINS = (2e-4, 1e-3)  # under the loads: 40 to 200 MPa in steel
_BENDING = (0.005, 0.05)  # M·L/EI under the loads, which keeps deflections to about L/200 or less


class _Action(NamedTuple):
    kind: str  # settlement, temperature or misfit
    place: str
    effect: float  # of one unit of it, with a rigidity of one


def greatest_force(structure: Structure, values: Mapping[str, float]) -> float:
    """The greatest bar force of a truss, or else the greatest end moment."""
    prefix = "N_" if structure.is_truss else "M_"
    return max(abs(value) for name, value in values.items() if name.startswith(prefix))


def impose(keys: dict[str, Any], kinds: list[str], sizes: Sizes, draws: Draws) -> None:
    """Add an action of each kind to a structure's keys, and turn its ratios of rigidity into values."""
    structure = Structure.from_dict(keys)
    peak = greatest_force(structure, analyse(structure))
    if not peak:
        raise RejectedError(Reason.NEAR_ZERO)
    low, high = _BAR_STRAINS if structure.is_truss else _BENDING
    lever = 1 if structure.is_truss else structure.size
    rigidities = draws.shuffled(round_numbers(peak * lever / high, peak * lever / low))
    chosen: list[tuple[_Action, float]] = []
    for kind in kinds:
        taken = {action.place for action, _ in chosen}
        for action in _actions(structure, kind, taken, draws):
            fitting = {rigidity: _amounts(action, rigidity / peak, sizes) for rigidity in rigidities}
            if any(fitting.values()):
                rigidities = [rigidity for rigidity in rigidities if fitting[rigidity]]
                chosen.append((action, draws.choice((1, -1))))
                break
        else:
            raise RejectedError(Reason.IMPOSED)
    for action, sign in chosen:
        _add(keys, action, draws.choice(_amounts(action, rigidities[0] / peak, sizes)), sign, sizes)
    _scale(keys, rigidities[0])


def _actions(structure: Structure, kind: str, taken: set[str], draws: Draws) -> Iterator[_Action]:
    """Each place where an action of this kind could be, in a random order."""
    supports = {node: support for node, support in structure.supports.items() if support.type != "spring"}
    for place in draws.shuffled(supports if kind == "settlement" else structure.members):
        if place in taken:
            continue
        if kind == "settlement":
            moved = replace(supports[place], movement=Vector(0, -1))
            alone, per_unit = structure.with_actions((), {**structure.supports, place: moved}), 1.0
        else:
            alone, per_unit = structure.with_actions([Misfit(place, 1)]), 1.0
            if kind == "temperature":
                per_unit = STEEL_EXPANSION[structure.units.degree] * structure.members[place].length
        yield _Action(kind, place, per_unit * greatest_force(alone, analyse(alone)))


def _amounts(action: _Action, rigidity_over_peak: float, sizes: Sizes) -> list[float]:
    least, most = _FAIR_SHARE
    share = action.effect * rigidity_over_peak
    return [amount for amount in sizes.values(action.kind) if least <= amount * share <= most]


def _add(keys: dict[str, Any], action: _Action, amount: float, sign: float, sizes: Sizes) -> None:
    if action.kind == "settlement":
        keys["supports"][action.place] = {"type": keys["supports"][action.place], "settlement": amount}
    else:
        alpha = {"alpha": STEEL_EXPANSION[sizes.units.degree]} if action.kind == "temperature" else {}
        keys["loads"].append({"member": action.place, action.kind: sign * amount, **alpha})


def _scale(keys: dict[str, Any], rigidity: float) -> None:
    for member in keys["members"].values():
        member.update({key: tidy(member[key] * rigidity) for key in ("EI", "EA") if key in member})
    for support in keys["supports"].values():
        if isinstance(support, dict) and "ky" in support:
            support["ky"] = round_numbers(support["ky"] * rigidity, 2 * support["ky"] * rigidity)[0]
