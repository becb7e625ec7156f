"""A beam as the three-moment equation sees it: spans from left to right, and the unknown moments between them."""

from itertools import pairwise
from typing import NamedTuple

from ..errors import UnsuitedError
from ..model import Member, Structure, per_layout
from .redundants import released


class End(NamedTuple):
    """One end of a member. `side` is 1 at its left end and −1 at its right."""

    node: str
    far: str
    member: Member
    side: int

    @property
    def opposite(self) -> "End":
        return End(self.far, self.node, self.member, -self.side)

    @property
    def sagging(self) -> int:
        """1 if tension on the member's right hand is sagging, as when it is named from left to right."""
        return self.side if self.node == self.member.start else -self.side


class Unknown(NamedTuple):
    """A support moment. A fixed support has one for each span beside it, with a span of no length beyond."""

    label: str
    ends: tuple[End, ...]  # from left to right

    @property
    def name(self) -> str:
        return f"MS_{self.label}"


class ContinuousBeam(NamedTuple):
    ends: list[End]  # of every member, from left to right
    spans: list[End]  # those of the members between supports
    unknowns: list[Unknown]
    left_of_spans: int  # how many ends belong to an overhang on the left
    column: dict[End, int]  # the unknown at each end that has one
    sinking: dict[str, int]  # joints that nothing holds up, each with the column of its unknown settlement

    @property
    def size(self) -> int:
        return len(self.unknowns) + len(self.sinking)


@per_layout
def continuous_beam(structure: Structure) -> ContinuousBeam:
    _refuse_unsuited(structure)
    released(structure)  # which refuses a mechanism
    nodes = sorted(structure.nodes, key=lambda node: structure.nodes[node].x)
    between = {frozenset(member.nodes): member for member in structure.members.values()}
    if len(structure.members) != len(nodes) - 1 or any(frozenset(pair) not in between for pair in pairwise(nodes)):
        raise _unsuited("its members do not run end to end")
    held = [index for index, node in enumerate(nodes) if node in structure.supports]
    lefts = [End(a, b, between[frozenset((a, b))], 1) for a, b in pairwise(nodes)]
    ends = [end for left in lefts for end in (left, left.opposite)]
    left_of_spans = 2 * held[0]  # two ends to a member
    spans = ends[left_of_spans : 2 * held[-1]]
    inner = nodes[held[0] : held[-1] + 1]
    unknowns = [unknown for node in inner for unknown in _unknowns_at(structure, node, spans)]
    sinking = [node for node in inner if not _is_held_up(structure, node)]
    column = {end: index for index, unknown in enumerate(unknowns) for end in unknown.ends}
    settlements = {node: index for index, node in enumerate(sinking, len(unknowns))}
    return ContinuousBeam(ends, spans, unknowns, left_of_spans, column, settlements)


def _unknowns_at(structure: Structure, node: str, spans: list[End]) -> list[Unknown]:
    beside, support = tuple(end for end in spans if end.node == node), structure.supports.get(node)
    if support and support.holds_rotation:
        has_two_sides = len(structure.members_at[node]) > 1
        return [Unknown(structure.pair(node, end.far) if has_two_sides else node, (end,)) for end in beside]
    return [Unknown(node, beside)] if len(beside) == 2 else []


def _is_held_up(structure: Structure, node: str) -> bool:
    return node in structure.supports and bool(structure.supports[node].held(structure.axes))


def _refuse_unsuited(structure: Structure) -> None:
    if structure.kind != "beam":
        raise _unsuited(f"this is a {structure.kind.replace('-', ' ')}")
    if structure.hinged_ends:
        raise _unsuited(f"there is a hinge at {structure.hinged_ends[0][0]}")
    for node, support in structure.supports.items():
        if any(support.springs) or support.kr:
            raise _unsuited(f"there is a spring at {node}")


def _unsuited(reason: str) -> UnsuitedError:
    return UnsuitedError(
        f"the three-moment equation is for continuous beams on rigid supports, but {reason}. "
        "Use the method 'flexibility'."
    )
