"""Slips inside a hand method. The method makes them itself, wherever it asks `recorder.slips`."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from ..arithmetic import Number
from ..errors import InputError
from ..hand.calculation import calculate
from ..hand.coordinates import without_overhangs
from ..hand.recorder import Recorder, Slip, Slipping
from ..hand.statics import Statics
from ..loads import SpreadLoad
from ..model import Structure
from .actions import overhanging, places_in

FREE_MOMENT, SWAPPED = "fem-free-moment", "sine-cosine-swapped"
_EXCLUSIVE = ("stopped-early", "modified-stiffness-only")  # their places are forms of one slip, not places

# Final answers do not show which method was used, so a sister method's slips are tried too.
_BORROWED = {
    "stiffness": (FREE_MOMENT, "fem-sign", "restraint-sign", SWAPPED),
    "moment-distribution": ("modified-stiffness-only", "carry-over-omitted"),
}

# Where a student may go either of two ways, some slips lead to other answers by each.
_OTHER_WAY = {
    "restraint-sign": "pinned-moment-from-rotations",
    "carry-over-omitted": "whole-frame",
    "kani-near-end-once": "whole-frame",
    "stopped-early": "whole-frame",
    SWAPPED: "signs-kept",
}


class MethodSlip(NamedTuple):
    slip: Slip
    method: str
    way: str = ""

    def recorder(self) -> Recorder:
        recorder = Slipping(self.slip)
        recorder.ways = frozenset([self.way])
        return recorder


def method_slips(structure: Structure, method: str, run: Recorder | None = None) -> Iterator[MethodSlip]:
    """`run` is a recorder that has already been through the method that was asked."""
    run = run or _run(structure, method)
    made = {slip.mistake for slip in run.chances}
    yield from _slips(structure, method, run, made)
    if method == "flexibility" or (method == "direct-stiffness" and overhanging(structure)):
        made = set()  # it treats a bar's cosines, or an overhang, in its own way, so its sisters' slips lead elsewhere
    for sister, mistakes in _BORROWED.items():
        wanted = {mistake for mistake in mistakes if (mistake == SWAPPED) == structure.is_truss} - made
        if wanted and sister != method:
            yield from _slips(structure, sister, _run(structure, sister), wanted)


def swapped_reactions(truss: Structure, inside: MethodSlip, forces: Mapping[str, Number]) -> dict[str, Number]:
    """Those of a student who resolves the bar forces at the supports with the swapped cosines too."""
    names = places_in(inside.slip.place) or list(truss.members)
    if inside.method == "flexibility":
        names = [name for name in names if all(truss.members[name].direction[:2])]
    keeps_signs = inside.method == "flexibility" or bool(inside.way)
    members = without_overhangs(truss).with_cosines_swapped(names, keeps_signs).members
    bar_forces = {f"N_{bar}": forces[f"N_{bar}"] for bar in members}
    return Statics(replace(truss, members=members), Recorder(), bar_forces).values


def _run(structure: Structure, method: str) -> Recorder:
    recorder = Recorder()
    with suppress(InputError):
        calculate(structure, method, recorder)
    return recorder


def _slips(structure: Structure, method: str, run: Recorder, wanted: set[str]) -> Iterator[MethodSlip]:
    places: dict[str, list[str]] = {}
    for mistake, place in run.chances:
        if mistake in wanted:
            places.setdefault(mistake, []).append(place)
    for mistake, found in places.items():
        way = _OTHER_WAY.get(mistake, "")
        for place in dict.fromkeys([*_habits(structure, mistake, found), *found]):
            yield MethodSlip(Slip(mistake, place), method)
            if way in run.choices or (mistake == SWAPPED and method != "flexibility" and _falls(structure, place)):
                yield MethodSlip(Slip(mistake, place), method, way)


def _habits(structure: Structure, mistake: str, places: list[str]) -> list[str]:
    """The groups of places at which one habit would show. A habit is likelier than a single lapse."""
    if len(places) < 2 or mistake in _EXCLUSIVE:
        return []
    groups = []
    if mistake == SWAPPED:
        groups = [[name for name in places if all(structure.members[name].direction[:2])]]
    elif mistake == FREE_MOMENT:  # a place is a kind of load and its member, such as `uniform AB`
        words = dict.fromkeys(word for place in places for word in place.split())
        groups = [[place for place in places if word in place.split()] for word in words]
        groups += [[place for place in group if _is_standard(structure, place)] for group in (places, *groups)]
    return ["", *(", ".join(group) for group in groups if 0 < len(group) < len(places))]


def _is_standard(structure: Structure, place: str) -> bool:
    """A central load or a plain uniform one, and not the uniform part of a trapezium."""
    kind, _, name = place.partition(" ")
    is_plain = any(isinstance(load, SpreadLoad) and load.w1 == load.w2 for load in structure.loading.on_members[name])
    return kind == "central" or (kind == "uniform" and is_plain)


def _falls(structure: Structure, place: str) -> bool:
    """Whether one of these bars has cosines of opposite signs, which a student may swap too, or leave in place."""
    bars = [structure.members[name] for name in places_in(place) or structure.members]
    return any(bar.direction.x * bar.direction.y < 0 for bar in bars)
