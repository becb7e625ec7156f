"""What a student can write down without solving anything, and what has no one right answer."""

import math
from collections import defaultdict
from collections.abc import Iterator
from functools import lru_cache

from .arithmetic import Number, Vector, dot
from .hand.joints import axial_name, outwards, plan, present, pulls_on
from .loads import Couple
from .model import UNIT_VECTORS, Member, Structure, Support, per_layout
from .quantities import results

_INCLINED = "R"  # the one reaction of an inclined roller, whose components are Rx and Ry


def zero_by_inspection(structure: Structure) -> set[str]:
    """The results that are zero whatever the size of the loads and rigidities.

    Each follows from a support, a hinge, or an equation of one member, one joint or the whole structure in which
    every other term is already known to be zero.
    """
    zero = set(structure.hinged_moments)
    count = -1
    while count < len(zero):
        count = len(zero)
        for member in structure.members.values():
            zero.update(list(_from_member(structure, member, zero)))
        for node in structure.nodes:
            zero.update(list(_from_joint(structure, node, zero)))
        zero.update(list(_from_whole(structure, zero)))
    for node in structure.supports:
        if f"{_INCLINED}_{node}" in zero:
            zero.update(f"R{axis}_{node}" for axis in "xyz")
    return (zero | _held_still(structure)) & results(structure).keys()


def never_asked(structure: Structure) -> set[str]:
    """Forces that are only the limit for equal EA, and the support movements that the question itself gives."""
    given = set()
    for node, support in structure.supports.items():
        held = support.held(structure.axes)
        given |= {f"u{'xyz'[axis]}_{node}" for axis in _spanned(held) if support.movement[axis]}
        if support.holds_rotation and support.rotation and node in structure.turning_nodes:
            given.add(f"theta_{node}")
    return given | _axially_indeterminate(structure)


@per_layout
def _axially_indeterminate(structure: Structure) -> set[str]:
    found, joints = set(), plan(structure)
    for tensions in joints.self_stresses:
        pulls: dict[str, Number] = defaultdict(int)
        for member, tension in zip(joints.together, tensions, strict=True):
            if present(tension):
                for node in member.nodes:
                    found.add(axial_name(structure, member, node))
                    for axis, cosine in zip("xyz", outwards(member, node), strict=True):
                        pulls[f"R{axis}_{node}"] += tension * cosine
        found |= {name for name, pull in pulls.items() if present(pull)}
    return found & results(structure).keys()


def _from_member(structure: Structure, member: Member, zero: set[str]) -> Iterator[str]:
    if member.is_bar:
        return
    ends = structure.pair(member.start, member.end), structure.pair(member.end, member.start)
    moments, shears, axial = ({f"{prefix}_{end}" for end in ends} for prefix in "MVN")
    loads = structure.loading.on_members.get(member.name, [])
    parts = [member.components(member.line_of(load)) for load in loads if not isinstance(load, Couple)]
    if axial & zero and not any(present(along) for along, _ in parts):
        yield from axial
    if any(present(crosswise) for _, crosswise in parts):
        return
    if shears & zero:
        yield from shears
    if len(parts) == len(loads) and (moments <= zero or (moments & zero and shears & zero)):
        yield from (*moments, *shears, f"Mmax_{ends[0]}", f"Mmin_{ends[0]}")


def _from_joint(structure: Structure, node: str, zero: set[str]) -> Iterator[str]:
    loads, (forces, moments) = structure.loading.on_nodes.get(node, []), _actions_on(structure)[node]
    if len(moments - zero) == 1 and not any(load.moment for load in loads):
        yield from moments
    yield from _unbalanced(forces, [load.force for load in loads], zero)


@per_layout
def _actions_on(structure: Structure) -> dict[str, tuple[dict[str, Vector], set[str]]]:
    """For each node, the forces on it with their lines, and the moments on it."""
    actions = {}
    for node, meeting in structure.members_at.items():
        support = structure.supports.get(node)
        moments = {f"M_{structure.end_name(m, node)}" for m in meeting if not m.is_bar}
        if support and support.resists_rotation:
            moments.add(f"Rm_{node}")
        actions[node] = pulls_on(structure)[node] | (_reactions(structure, support) if support else {}), moments
    return actions


def _from_whole(structure: Structure, zero: set[str]) -> Iterator[str]:
    lines = [load.force for loads in structure.loading.on_nodes.values() for load in loads]
    for name, loads in structure.loading.on_members.items():
        lines += [structure.members[name].line_of(load) for load in loads if not isinstance(load, Couple)]
    forces = (_actions_on(structure)[node][0] for node in structure.supports)
    reactions = {name: line for acting in forces for name, line in acting.items() if name.startswith("R")}
    return _unbalanced(reactions, lines, zero)


def _reactions(structure: Structure, support: Support) -> dict[str, Vector]:
    held = support.held(structure.axes)
    if held and not _spanned(held) and not any(support.springs):
        return {f"{_INCLINED}_{support.node}": held[0]}
    return {f"R{'xyz'[axis]}_{support.node}": UNIT_VECTORS[axis] for axis in filter(support.resists, structure.axes)}


def _unbalanced(forces: dict[str, Vector], loads: list[Vector], zero: set[str]) -> Iterator[str]:
    """The forces that act partly along a line along which nothing else acts."""
    live = [name for name in forces if name not in zero]
    lines = [*(forces[name] for name in live), *filter(any, loads)]
    return (name for i, name in enumerate(live) if not _within(lines[i], lines[:i] + lines[i + 1 :]))


def _within(line: Vector, others: list[Vector]) -> bool:
    """Whether `line` is a combination of the others."""
    if not others or line in others:
        return bool(others)
    line, first = _sloped(line), _sloped(others[0])
    for second in others[1:]:
        if normal := _normal(first, _sloped(second)):
            return not present(dot(line, normal)) or any(present(dot(_sloped(other), normal)) for other in others)
    return not _normal(first, line)


def _normal(a: Vector, b: Vector) -> Vector | None:
    """To the plane of two directions; None if they are parallel."""
    x, y, z = a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x
    size = math.hypot(x, y, z)
    return Vector(x / size, y / size, z / size) if present(size) else None


@lru_cache(maxsize=1024)
def _sloped(line: Vector) -> Vector:
    """The same direction, as floats and of unit length."""
    x, y, z = map(float, line)
    size = math.hypot(x, y, z)
    return Vector(x / size, y / size, z / size)


def _spanned(lines: list[Vector]) -> list[int]:
    """The axes along which a node cannot move if it cannot move along these lines."""
    return [axis for axis, unit in enumerate(UNIT_VECTORS) if _within(unit, lines)]


def _held_still(structure: Structure) -> set[str]:
    """Displacements that a support prevents, at first hand or through members that cannot stretch."""
    still: dict[str, list[Vector]] = {node: [] for node in structure.nodes}
    found = set()
    for node, support in structure.supports.items():
        still[node] += [line for line in support.held(structure.axes) if not dot(line, support.movement)]
        if support.holds_rotation and not support.rotation:
            found.add(f"theta_{node}")
    waiting = list(structure.supports) if structure.kind == "frame" else []
    while waiting:
        node = waiting.pop()
        for member in structure.members_at[node]:
            far, line = member.far(node), member.direction
            rigid = member.EA is None and member.name not in structure.loading.free_stretch
            if rigid and _within(line, still[node]) and not _within(line, still[far]):
                still[far].append(line)
                waiting.append(far)
    return found | {f"u{'xyz'[axis]}_{node}" for node, lines in still.items() for axis in _spanned(lines)}
