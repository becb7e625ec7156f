"""Slips that amount to other loads or support movements. The structures share one factorisation."""

from collections.abc import Callable, Collection, Iterator
from dataclasses import replace
from typing import TypeAlias

from ..arithmetic import Number, Vector, negligible
from ..checks import load_resultant
from ..hand.overhangs import overhangs
from ..hand.recorder import Slip
from ..loads import Couple, Load, Misfit, NodeLoad, PointLoad, SpreadLoad, Temperature
from ..model import Member, Structure, per_layout

Altered: TypeAlias = tuple[Slip, Structure]


def without_load(structure: Structure, index: int) -> Structure:
    return structure.with_actions(load for place, load in enumerate(structure.loads) if place != index)


def without_movement(structure: Structure) -> Structure:
    return _moved(structure, structure.supports, 0)


def altered_actions(structure: Structure) -> Iterator[Altered]:
    """The likeliest first. A place is a support, the root of an overhang, or the index of a load."""
    yield from _movements(structure, "settlement-ignored", 0)
    yield from _movements(structure, "settlement-reversed", -1)
    yield from _overhangs(structure)
    yield from _omissions(structure)
    yield from _changed_loads(structure, "load-mirrored", _mirrored)
    yield from _changed_loads(structure, "partial-load-as-full", _spread_out)
    yield from _changed_loads(structure, "load-reversed", _reversed)
    moving = [node for node, support in structure.supports.items() if any(support.movement)]
    if len(structure.loads) > 1 and any(support.moves for support in structure.supports.values()):
        yield Slip("load-omitted"), structure.with_actions(())
    if moving and structure.units.small_per_length > 1 and not structure.rigidity_symbol:
        yield Slip("unit-scale"), _moved(structure, moving, structure.units.small_per_length)


def load_at(structure: Structure, place: str) -> Load:
    """By its index; with a second number, one of the arrows of a load on a node."""
    index, _, number = place.partition(" ")
    load = structure.loads[int(index)]
    return _arrows(load)[int(number)] if number else load


def _omissions(structure: Structure) -> Iterator[Altered]:
    """Each load; and each arrow alone, where a load on a node is drawn as several."""
    for index, load in enumerate(structure.loads):
        without = without_load(structure, index)
        yield Slip("load-omitted", str(index)), without
        if len(arrows := _arrows(load)) > 1:
            for number in range(len(arrows)):
                loads = (*without.loads, *arrows[:number], *arrows[number + 1 :])
                yield Slip("load-omitted", f"{index} {number}"), structure.with_actions(loads)


def _arrows(load: Load) -> list[Load]:
    if not isinstance(load, NodeLoad):
        return [load]
    forces = [Vector(**{axis: part}) for axis, part in load.force._asdict().items() if part]
    arrows: list[Load] = [NodeLoad(load.node, force) for force in forces]
    return [*arrows, replace(load, force=Vector())] if load.moment else arrows


def places(names: list[str]) -> Iterator[tuple[str, list[str]]]:
    """Each place alone, then all of them at once."""
    for name in names:
        yield name, [name]
    if len(names) > 1:
        yield "", names


def places_in(place: str) -> list[str]:
    """Those that one slip's place joins with commas. An empty list stands for everywhere."""
    return place.split(", ") if place else []


def _moved(structure: Structure, nodes: Collection[str], factor: int) -> Structure:
    supports = dict(structure.supports)
    for node in nodes:
        if (old := supports[node]).moves:
            movement = Vector(*(factor * part for part in old.movement))
            supports[node] = replace(old, movement=movement, rotation=factor * old.rotation)
    return structure.with_actions(supports=supports)


def _movements(structure: Structure, mistake: str, factor: int) -> Iterator[Altered]:
    for place, nodes in places([node for node, support in structure.supports.items() if support.moves]):
        yield Slip(mistake, place), _moved(structure, nodes, factor)


def _changed_loads(
    structure: Structure, mistake: str, change: Callable[[Structure, Load], list[Load]]
) -> Iterator[Altered]:
    """`change` gives each wrong form of a load."""
    forms = [change(structure, load) for load in structure.loads]
    for index, wrong in enumerate(forms):
        for load in wrong:
            loads = (*structure.loads[:index], load, *structure.loads[index + 1 :])
            yield Slip(mistake, str(index)), structure.with_actions(loads)
    if sum(map(bool, forms)) > 1:
        everywhere = (wrong[0] if wrong else load for load, wrong in zip(structure.loads, forms, strict=True))
        yield Slip(mistake), structure.with_actions(everywhere)


def _mirrored(structure: Structure, load: Load) -> list[Load]:
    if not isinstance(load, (PointLoad, Couple, SpreadLoad)):
        return []
    length = structure.members[load.member].length
    if not isinstance(load, SpreadLoad):
        return [] if negligible(length - 2 * load.at, length) else [replace(load, at=length - load.at)]
    turned = replace(load, w1=load.w2, w2=load.w1)
    forms: list[Load] = [turned] if load.w1 != load.w2 else []
    if not negligible(length - load.start - load.end, length):
        forms.append(replace(turned, start=length - load.end, end=length - load.start))
    return forms


def _spread_out(structure: Structure, load: Load) -> list[Load]:
    if not isinstance(load, SpreadLoad):
        return []
    length = structure.members[load.member].length
    return [] if negligible(load.end - load.start - length, length) else [replace(load, start=0, end=length)]


def _reversed(_: Structure, load: Load) -> list[Load]:
    """Only loads whose sign rests on a convention: nobody turns a weight upwards."""
    if isinstance(load, (Couple, NodeLoad)) and load.moment:
        return [replace(load, moment=-load.moment)]
    if isinstance(load, Temperature):
        return [replace(load, rise=-load.rise)]
    return [replace(load, excess=-load.excess)] if isinstance(load, Misfit) else []


@per_layout
def overhanging(structure: Structure) -> dict[str, tuple[Member, str]]:
    """By each node of an overhang but its root: the member that carries it, and the root."""
    found: dict[str, tuple[Member, str]] = {}
    for member, inner, tip in reversed(overhangs(structure)):
        found[tip] = member, found[inner][1] if inner in found else inner
    return found


def overhang_loads(structure: Structure) -> dict[str, list[int]]:
    """By the root of each loaded overhang, the indices of its loads."""
    hanging = overhanging(structure)
    by_member = {member.name: root for member, root in hanging.values()}
    found: dict[str, list[int]] = {}
    for index, load in enumerate(structure.loads):
        if isinstance(load, NodeLoad) and load.node in hanging:
            found.setdefault(hanging[load.node][1], []).append(index)
        elif isinstance(load, (PointLoad, Couple, SpreadLoad)) and load.member in by_member:
            found.setdefault(by_member[load.member], []).append(index)
    return found


def moved_to(structure: Structure, load: Load, node: str) -> tuple[Vector, Number]:
    """The force at a node, and the anticlockwise moment, that are equivalent to a load."""
    if isinstance(load, NodeLoad):
        origin, force, moment = load.node, load.force, load.moment
    elif isinstance(load, (Temperature, Misfit)):
        return Vector(), 0
    else:
        member = structure.members[load.member]
        origin, (force, moment) = member.start, load_resultant(member, load)
    start, end = structure.nodes[node], structure.nodes[origin]
    return force, moment + (end.x - start.x) * force.y - (end.y - start.y) * force.x


def _overhangs(structure: Structure) -> Iterator[Altered]:
    """Some students still put the overhang's force on its support, and some drop that too."""
    by_root = overhang_loads(structure)
    for place, roots in places(list(by_root)):
        dropped = {index: root for root in roots for index in by_root[root]}
        kept = [load for index, load in enumerate(structure.loads) if index not in dropped]
        forces = [NodeLoad(root, moved_to(structure, structure.loads[i], root)[0]) for i, root in dropped.items()]
        yield Slip("overhang-ignored", place), structure.with_actions(kept + forces)
        yield Slip("overhang-ignored", place), structure.with_actions(kept)
