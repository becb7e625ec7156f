"""The released structure and its redundants, in words and as a figure."""

from collections.abc import Iterator
from dataclasses import replace

from ..arithmetic import Vector
from ..errors import listed
from ..flexibility.equilibrium import Force
from ..loads import NodeLoad
from ..model import ORIGIN, UNIT_VECTORS, Structure, Support
from ..notation import Maths, prose, symbol
from ..working import Block, Marker, Paragraph, Sketch
from .joints import outwards
from .redundants import Released

_WAYS = ("to the right positive", "upwards positive", "positive along z")


def meaning(structure: Structure, force: Force) -> str:
    """Exactly what a redundant is, and its sign."""
    if force.kind == "axial":
        mean = "mean " if force.member in structure.loading.on_members else ""
        return f"the {mean}force in {force.member}, tension positive"
    if force.kind == "moment":
        if structure.kind != "beam":
            return f"the moment at end {force.node} of {force.member}, {structure.convention} positive"
        return f"the bending moment {_side(structure, force)} support {force.node}, sagging positive"
    source = f"of the spring at {force.node}" if force.kind == "spring" else f"at {force.node}"
    if force.line is None:
        return f"the moment reaction {source}, {structure.convention} positive"
    axes = [axis for axis, part in enumerate(force.line) if part]
    if len(axes) > 1:
        ways = [
            ("to the right" if force.line.x > 0 else "to the left"),
            ("upwards" if force.line.y > 0 else "downwards"),
        ]
        return f"the reaction {source} at right angles to its sliding surface, positive {listed(ways)}"
    if structure.kind == "space-truss":
        return f"the reaction {source}, positive along {'xyz'[axes[0]]}"
    return f"the {('horizontal', 'vertical')[axes[0]]} reaction {source}, {_WAYS[axes[0]]}"


def _side(structure: Structure, force: Force) -> str:
    """The side of a support is named where the moments on its two sides can differ."""
    support, loads = structure.supports[force.node], structure.loading.on_nodes.get(force.node, ())
    jumps = support.resists_rotation or any(load.moment for load in loads)
    if len(structure.members_at[force.node]) == 1 or not jumps:
        return "at"
    return "just right of" if outwards(structure.members[force.member], force.node).x > 0 else "just left of"


def definitions(structure: Structure) -> Paragraph:
    """Of the steps that lead to the redundants."""
    words = "$DL$ is a displacement of the released structure, and $F$ one caused by a unit redundant."
    if any(support.moves for support in structure.supports.values()):
        words += " $DL$ includes the movements of the supports that remain, but not of a restraint that is released."
    return Paragraph(prose(words))


def choice(structure: Structure, released: Released) -> Iterator[Block]:
    words: list[str | Maths] = []
    for index, redundant in enumerate(released.redundants, 1):
        words += ["; " if words else "Take ", symbol(f"X_{index}"), f" as {meaning(structure, redundant.force)}"]
    if words:
        yield Paragraph((*words, "."))
    if released.set_aside:
        names = listed([meaning(structure, force).partition(",")[0] for force in released.set_aside])
        yield Paragraph(
            f"Set aside {names}: in members that cannot stretch, such a force bends nothing and is found last."
        )
    if released.redundants:
        markers = tuple(
            m
            for i, r in enumerate(released.redundants, 1)
            for m in _markers(structure, f"X_{i}", r.force, r.support_row)
        )
        cuts = tuple((r.force.member, "") for r in released.redundants if r.force.kind == "axial")
        caption = "The released structure, with each redundant in its positive direction"
        yield Sketch(
            released_structure(structure, released), caption, markers, loads=False, dimensions=False, cuts=cuts
        )


def _markers(structure: Structure, label: str, force: Force, support_row: int | None) -> Iterator[Marker]:
    node = force.node
    if force.kind == "axial":
        member = structure.members[force.member]
        yield Marker(label, member.start, member.direction, member=member.name)
    elif force.kind == "moment" and structure.kind == "beam":
        member = structure.members[force.member]
        turn = -1 if outwards(member, node).x > 0 else 1
        yield Marker(label, node, turn=turn, member="" if support_row is not None else member.name)
        if not structure.supports[node].resists_rotation:
            yield from (
                Marker(label, node, turn=-turn, member=m.name) for m in structure.members_at[node] if m != member
            )
    elif force.line is None:
        yield Marker(label, node, turn=structure.sense, member=force.member)
    else:
        inclined = sum(map(bool, force.line)) > 1
        yield Marker(label, node, force.line if inclined else Vector(*(int(bool(part)) for part in force.line)))


def released_structure(structure: Structure, released: Released) -> Structure:
    """For drawing only. Cut members stay in it, and so do the restraints of the forces that are set aside."""
    members, freed = dict(structure.members), []
    for force, _, support_row in released.redundants:
        if support_row is not None:
            freed.append(released.equilibrium.forces[support_row])
        elif force.kind == "moment":
            members[force.member] = replace(members[force.member], hinges=members[force.member].hinges | {force.node})
    supports = {
        node: _loosened(structure, s, [f for f in freed if f.node == node]) for node, s in structure.supports.items()
    }
    # A moment applied at a fixed end goes straight into the support, and not into the beam that is pinned there.
    pinned = {r.force.node for r in released.redundants if r.force.member and r.support_row is not None}
    loads = [
        replace(load, moment=0) if isinstance(load, NodeLoad) and load.node in pinned else load
        for load in structure.loads
    ]
    return replace(structure, members=members, supports={n: s for n, s in supports.items() if s}, loads=tuple(loads))


def _loosened(structure: Structure, support: Support, freed: list[Force]) -> Support | None:
    if not freed:
        return support
    node = support.node
    held = [line for line in support.held(structure.axes) if Force("reaction", node, line=line) not in freed]
    turns = support.holds_rotation and Force("reaction", node) not in freed
    springs = Vector(
        *(
            0 if Force("spring", node, line=line) in freed else k
            for line, k in zip(UNIT_VECTORS, support.springs, strict=True)
        )
    )
    kr = 0 if Force("spring", node) in freed else support.kr
    if not (held or turns or any(springs) or kr):
        return None
    support = replace(support, springs=springs, kr=kr, rotation=support.rotation if turns or kr else 0)
    if len(held) == len(structure.axes):
        return support if turns or not support.holds_rotation else replace(support, type="pin")
    return replace(
        support, type="guided" if turns else "roller" if held else "spring", normal=held[0] if held else ORIGIN
    )
