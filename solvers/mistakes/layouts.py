"""Slips that amount to other members or supports. Such a structure may be a mechanism."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

from ..arithmetic import Number
from ..hand.recorder import Slip
from ..model import ORIGIN, UNIT_VECTORS, Structure, Support
from ..naming import TURN, Freedom
from ..stiffness.kinematics import kinematics
from .actions import Altered, overhanging, places

ADDED_RESTRAINTS = ("pin-as-fixed", "sway-ignored", "hinge-ignored", "spring-as-rigid")


def altered_layouts(structure: Structure) -> Iterator[Altered]:
    """The likeliest first. A place is a node, or the member whose rigidity is used for all."""
    yield from _one_rigidity(structure)
    if structure.kind == "frame":
        yield from _propped(structure)
    if not structure.is_truss:
        yield from _mistaken_ends(structure)
        yield from _without_hinges(structure)
    sprung = [node for node, support in structure.supports.items() if any(support.springs)]
    for place, nodes in places(sprung):
        springs = [Freedom(node, axis) for node in nodes for axis in range(3) if structure.supports[node].springs[axis]]
        yield Slip("spring-as-rigid", place), _held(structure, springs)


def rigidities(structure: Structure, key: str) -> dict[Number, str]:
    """Each value of EI, or of EA, with the first member that has it."""
    owners: dict[Number, str] = {}
    for member in structure.members.values():
        if getattr(member, key) is not None:
            owners.setdefault(getattr(member, key), member.name)
    return owners


def _one_rigidity(structure: Structure) -> Iterator[Altered]:
    for key in ("EI", "EA"):
        members = [member for member in structure.members.values() if getattr(member, key) is not None]
        owners = rigidities(structure, key)
        if len(owners) < 2:
            continue
        if structure.rigidity_symbol:
            owners.setdefault(1, "")  # a plain EI, though no member has it
        for rigidity in sorted(owners):
            change: dict[str, Any] = {key: rigidity}
            alike = {**structure.members, **{member.name: replace(member, **change) for member in members}}
            yield Slip("stiffness-ratio-ignored", owners[rigidity]), replace(structure, members=alike)


def _with_supports(structure: Structure, supports: Iterable[Support]) -> Structure:
    return replace(structure, supports={**structure.supports, **{support.node: support for support in supports}})


def _propped(structure: Structure) -> Iterator[Altered]:
    sways = _sways(structure)
    if len(sways) > 1:
        yield Slip("sway-ignored"), _held(structure, sways)
    props = list(sways)
    members = structure.members.values()
    if sways and (structure.loading.free_stretch or any(m.EA or all(m.direction[:2]) for m in members)):
        # The joints of one floor need not move alike, so it matters which of them is held.
        fast = {*structure.supports, *overhanging(structure)}
        props += [Freedom(node, 0) for node in structure.nodes if node not in fast]
    for prop in dict.fromkeys(props):
        yield Slip("sway-ignored", prop.node), _held(structure, [prop])


def _sways(structure: Structure) -> list[Freedom]:
    """The translations that are left when no member stretches, other than those of overhangs."""
    rigid = structure
    if any(member.EA is not None and not member.is_bar for member in structure.members.values()):
        members = {name: m if m.is_bar else replace(m, EA=None) for name, m in structure.members.items()}
        rigid = replace(structure, members=members)
    hanging = overhanging(structure)
    return [
        freedom
        for freedom in kinematics(rigid).coordinates
        if freedom.axis != TURN and not (freedom.node in hanging and _moves_alone(rigid, freedom))
    ]


def _moves_alone(structure: Structure, freedom: Freedom) -> bool:
    """Whether this coordinate of an overhang leaves the rest of the frame still."""
    motion, hanging = kinematics(structure), overhanging(structure)
    mode = motion.modes[:, motion.coordinates.index(freedom)]
    return all(other.node in hanging for other, share in zip(motion.freedoms, mode, strict=True) if share)


def _held(structure: Structure, freedoms: list[Freedom]) -> Structure:
    """With a prop against each of these translations."""
    supports = dict(structure.supports)
    for node, axis, _ in freedoms:
        old = supports.get(node) or Support(node, "spring")
        if old.type == "spring":
            supports[node] = replace(old, type="roller", normal=UNIT_VECTORS[axis])
        else:
            supports[node] = replace(old, type="fixed" if old.holds_rotation else "pin", normal=ORIGIN)
    return replace(structure, supports=supports)


def pinned_ends(structure: Structure) -> list[str]:
    """The pins and rollers at which one member ends, overhangs aside."""
    hanging = overhanging(structure)
    return [
        node
        for node, support in structure.supports.items()
        if support.type in ("pin", "roller")
        and node in structure.turning_nodes
        and sum(member.far(node) not in hanging for member in structure.members_at[node]) == 1
    ]


def _mistaken_ends(structure: Structure) -> Iterator[Altered]:
    fixed = [node for node, s in structure.supports.items() if s.type == "fixed" and node in structure.turning_nodes]
    for place, nodes in places(pinned_ends(structure)):
        ends = [structure.supports[node] for node in nodes]
        clamped = (replace(end, type="fixed", normal=ORIGIN) for end in ends)
        yield Slip("pin-as-fixed", place), _with_supports(structure, clamped)
        if structure.kind == "frame" and any(end.type == "roller" for end in ends):
            sliding = (replace(end, type="guided" if end.type == "roller" else "fixed") for end in ends)
            yield Slip("pin-as-fixed", place), _with_supports(structure, sliding)
    for place, nodes in places(fixed):
        freed = (replace(structure.supports[node], type="pin", rotation=0) for node in nodes)
        yield Slip("fixed-as-pin", place), _with_supports(structure, freed)


def _without_hinges(structure: Structure) -> Iterator[Altered]:
    for place, nodes in places(list(dict.fromkeys(near for near, _ in structure.hinged_ends))):
        members = {name: replace(m, hinges=m.hinges - set(nodes)) for name, m in structure.members.items()}
        yield Slip("hinge-ignored", place), replace(structure, members=members)
