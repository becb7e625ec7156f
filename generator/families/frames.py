"""Plane frames: columns on a grid, with spans or overhangs at their sides."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache
from itertools import product
from typing import Literal, TypeAlias

from ...solvers.model import SupportType
from .layout import Gap, Layout, Link, Spot

Side: TypeAlias = SupportType | Literal["none", "overhang"]

_SIDES: tuple[Side, ...] = ("none", "overhang", "roller", "pin", "fixed")
_HOLDING: tuple[SupportType, ...] = ("pin", "fixed")
_STOREYS = (
    (0,),
    (1,),
    (2,),
    (3,),
    (0, 0),
    (1, 1),
    (2, 1),
    (2, 2),
    (3, 2),
    (3, 3),
    (0, 0, 0),
    (1, 1, 1),
    (2, 2, 2),
    (1,) * 4,
)


@dataclass(frozen=True)
class _Frame:
    bays: tuple[int, ...]  # in each storey, from the ground; 0 is a lone column
    bases: tuple[SupportType, ...]
    left: Side = "none"
    right: Side = "none"
    short: tuple[int, ...] = ()  # the columns that stand on higher ground
    leaning: tuple[int, ...] = ()
    hinged: bool = False
    symmetric: bool = False

    @property
    def is_held(self) -> bool:
        return self.symmetric or self.left in _HOLDING or self.right in _HOLDING


def held_frames() -> Iterator[Layout]:
    return (_layout(frame) for frame in _frames() if frame.is_held and "roller" not in frame.bases)


def sway_frames() -> Iterator[Layout]:
    yield from (_layout(frame) for frame in _frames() if not frame.is_held)
    for left, right in product(_HOLDING, repeat=2):
        yield _gable(left, right)


@cache
def _frames() -> list[_Frame]:
    plain = (_Frame(bays, *held) for bays in _STOREYS for held in product(_bases(bays), _SIDES, _SIDES))
    return [one for frame in filter(_is_plausible, plain) for one in (frame, *_variations(frame))]


def _bases(bays: tuple[int, ...]) -> list[tuple[SupportType, ...]]:
    """All alike, or alike but for one outer column."""
    found: list[tuple[SupportType, ...]] = []
    for usual, odd in product(_HOLDING, ("fixed", "pin", "roller") if bays == (1,) else _HOLDING):
        found += [(*(usual,) * bays[0], odd), (odd, *(usual,) * bays[0])]
    return list(dict.fromkeys(found))


def _is_plausible(frame: _Frame) -> bool:
    sides = {frame.left, frame.right}
    if not frame.bays[0] and not sides - {"none", "overhang"}:
        return False
    if "roller" in frame.bases:
        return sides <= {"none", "overhang"}
    is_set_back = frame.bays[-1] < frame.bays[0]
    return len(frame.bays) == 1 or not ("roller" in sides or (is_set_back and frame.right != "none"))


def _variations(frame: _Frame) -> Iterator[_Frame]:
    bays, is_even = frame.bays[0], len(set(frame.bays)) == 1
    if frame.left == frame.right in ("none", "overhang") and frame.bases == frame.bases[::-1] and bays and is_even:
        yield replace(frame, symmetric=True)
    if bays and len(frame.bays) < 4:
        yield from (replace(frame, short=(column,)) for column in (0, bays))
    if frame.bays == (1,) and frame.right == "none" and frame.bases in (("fixed", "fixed"), ("pin", "fixed")):
        yield replace(frame, hinged=True)
    if frame.bays in ((0,), (1,)) and "roller" not in frame.bases:
        can_lean = [column for column, side in ((0, frame.left), (1, frame.right)) if side == "none"]
        yield from (replace(frame, leaning=(column,)) for column in can_lean)
        if len(can_lean) == 2:
            yield replace(frame, leaning=(0, 1))


def _layout(frame: _Frame) -> Layout:
    bays, storeys = frame.bays[0], len(frame.bays)
    left, right = _beside(frame, 0), _beside(frame, 1)
    spans = [Gap("span", min(bay, bays - 1 - bay) if frame.symmetric else bay) for bay in range(bays)]
    ground = [Gap("height", 0, "lesser"), Gap("height", 0, "greater")] if frame.short else [Gap("height", 0)]
    heights = (*ground, *(Gap("height", storey) for storey in range(1, storeys)))
    first, floors = len(left), range(len(ground), len(heights) + 1)

    members: list[Link] = []
    supports: dict[Spot, SupportType] = {}
    for column, base in enumerate(frame.bases):
        lean = -1 if column == 0 and 0 in frame.leaning else 1 if column == bays and 1 in frame.leaning else 0
        foot = (first + column + lean, int(column in frame.short))
        supports[foot] = base
        members.append(_link(foot, (first + column, floors[0])))
    for floor, count in zip(floors, frame.bays, strict=True):
        lines = range(first, first + count + 1)
        members += [((line, floor), (line + 1, floor)) for line in lines[:-1]]
        members += [((line, floor - 1), (line, floor)) for line in lines if floor != floors[0]]
        for side, line, outer in ((frame.left, first, first - 1), (frame.right, lines[-1], lines[-1] + 1)):
            if side != "none" and (side != "overhang" or floor == floors[-1]):
                members.append(_link((line, floor), (outer, floor)))
                if side != "overhang":
                    supports[outer, floor] = side

    hinge = ((first, floors[0]), (first + 1, floors[0])) if frame.hinged else None
    sways = 0 if frame.is_held else storeys + ("roller" in frame.bases)
    gaps, counts = ((*left, *spans, *right), heights), {"storeys": storeys, "bays": bays}
    return Layout("frame", _shape(frame), gaps, tuple(members), supports, counts, hinge, sways, frame.symmetric)


def _beside(frame: _Frame, end: int) -> list[Gap]:
    """What lies beyond the outer column at the left (0) or right (1) end."""
    side, tag = (frame.left, frame.right)[end], -1 if frame.symmetric else -1 - end
    if end in frame.leaning:
        return [Gap("lean", tag)]
    return [] if side == "none" else [Gap("overhang" if side == "overhang" else "span", tag)]


def _link(one: Spot, other: Spot) -> Link:
    return min(one, other), max(one, other)


def _shape(frame: _Frame) -> str:
    if len(frame.bays) > 1:
        return "multi-storey"
    if frame.leaning:
        return "inclined-leg"
    if frame.bays == (0,):
        return "L" if {frame.left, frame.right} & {"none", "overhang"} else "T"
    return "multi-bay" if frame.bays[0] > 1 else "unequal-column" if frame.short else "portal"


def _gable(left: SupportType, right: SupportType) -> Layout:
    gaps = ((Gap("span", 0, "half"),) * 2, (Gap("height"), Gap("rise")))
    members = (((0, 0), (0, 1)), ((0, 1), (1, 2)), ((1, 2), (2, 1)), ((2, 0), (2, 1)))
    supports: dict[Spot, SupportType] = {(0, 0): left, (2, 0): right}
    return Layout("frame", "gable", gaps, members, supports, {"storeys": 1, "bays": 1}, translations=2)
