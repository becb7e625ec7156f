"""A structure before it has sizes or loads: how its members are joined and held."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, NamedTuple, TypeAlias

from ...solvers.model import Kind, SupportType

Spot: TypeAlias = tuple[int, ...]  # a node, by the grid lines on which it lies
Link: TypeAlias = tuple[Spot, Spot]  # a member, from left to right, or else upwards

ITERATIONS = ("moment-distribution", "kani")
FORCE_METHODS = ("flexibility", "three-moment")


class Gap(NamedTuple):
    """The distance between two grid lines. Gaps of one kind and tag are cut from the same length."""

    kind: str  # a range, such as `span`; or `overhang`, `lean` or `rise`, which are in proportion to one
    tag: int = 0
    part: Literal["whole", "half", "lesser", "greater"] = "whole"


@dataclass(frozen=True, eq=False)
class Layout:
    kind: Kind
    shape: str
    gaps: tuple[tuple[Gap, ...], ...]  # along each axis
    members: tuple[Link, ...]
    supports: Mapping[Spot, SupportType]
    counts: Mapping[str, int] = field(default_factory=dict)  # spans, storeys, bays, panels
    hinge: Link | None = None  # the member whose second end is hinged
    translations: int = 0  # independent ones in a beam or frame, apart from those of overhangs
    symmetric: bool = False  # in its loads too, so that it does not sway

    @cached_property
    def degrees(self) -> Counter[Spot]:
        """How many members meet at each node."""
        return Counter(spot for link in self.members for spot in link)

    @cached_property
    def tips(self) -> list[Spot]:
        """The free ends of overhangs."""
        return [spot for spot, degree in self.degrees.items() if degree == 1 and spot not in self.supports]

    @property
    def is_truss(self) -> bool:
        return "truss" in self.kind

    @property
    def has_spring(self) -> bool:
        return "spring" in self.supports.values()

    @cached_property
    def _reactions(self) -> int:
        axes = {"beam": 1, "space-truss": 3}.get(self.kind, 2)
        return sum({"fixed": axes + 1, "pin": axes}.get(support, 1) for support in self.supports.values())

    @cached_property
    def Ds(self) -> int:
        """By counting, which is enough because every layout is stable."""
        per_member, per_node = {"beam": (2, 2), "frame": (3, 3)}.get(self.kind, (1, len(self.gaps)))
        return per_member * len(self.members) + self._reactions - per_node * len(self.degrees) - bool(self.hinge)

    def unknowns(self, method: str) -> int:
        """What `Calculation.size` will be, without the cost of a calculation."""
        if method in FORCE_METHODS:
            return self.Ds
        if self.is_truss:
            return len(self.members) - self.Ds
        if method in ITERATIONS:
            return self._joints + self.translations
        turning = sum(self.supports.get(spot) != "fixed" for spot in self.degrees) - len(self.tips)
        overhangs = 2 * len(self.tips) if method == "direct-stiffness" else 0
        return turning + bool(self.hinge) + self.translations + overhangs

    @cached_property
    def _joints(self) -> int:
        """Those that an iteration balances: where two or more members meet that are not overhangs."""
        roots = [spot for link in self.members if link[0] in self.tips or link[1] in self.tips for spot in link]
        return sum(degree - roots.count(spot) > 1 for spot, degree in self.degrees.items() if self._is_worked(spot))

    @property
    def worked_members(self) -> int:
        return sum(self._is_worked(start) for start, _ in self.members) if self.symmetric else len(self.members)

    def _is_worked(self, spot: Spot) -> bool:
        """Of a symmetric frame only the left half is."""
        return not self.symmetric or 2 * spot[0] < len(self.gaps[0])
