"""From a problem's family and options to the keys of one structure."""

from typing import Any

from ..draws import Draws
from ..problem import STRAINS, Problem
from .imposed import impose
from .layout import Layout
from .levels import can_settle, candidates_for
from .loading import draw_loads
from .ranges import sizes_for
from .skeleton import Element, Skeleton, draw_skeleton

_SETTLEMENT_CHANCE = {"easy": 0.15, "medium": 0.3, "hard": 0.4}
_STRAIN_CHANCE = {"easy": 0.2, "medium": 0.35, "hard": 0.5}  # in a truss that does not settle
_SECOND_SETTLEMENT_CHANCE = 0.25  # in a hard beam
_USUAL_RATIOS = (1, 1, 1.5, 2, 2, 3)
_FEW_BARS = 6  # in a larger truss the chords have one section and the web another


class Designer:
    """Draws the structures of one problem."""

    def __init__(self, problem: Problem, units: str, convention: str) -> None:
        self._problem, self._convention = problem, convention
        self._candidates = candidates_for(problem)
        self._sizes = sizes_for(units, problem.ranges)
        self.unknowns = self._candidates.unknowns

    def draw_layout(self, draws: Draws) -> Layout:
        return draws.choice(draws.choice(self._candidates.groups))

    def draw_structure(self, layout: Layout, draws: Draws) -> dict[str, Any]:
        skeleton = draw_skeleton(layout, self._sizes, draws)
        keys = {
            "kind": layout.kind,
            "units": self._sizes.units.name,
            "convention": self._convention,
            "nodes": skeleton.nodes,
            "members": self._members(skeleton, draws),
            "supports": _supports(skeleton, draws),
            "loads": draw_loads(skeleton, self._problem, self._sizes, draws),
        }
        actions = self._imposed_actions(layout, draws)
        if actions or layout.has_spring:
            impose(keys, actions, self._sizes, draws)
        return keys

    def _members(self, skeleton: Skeleton, draws: Draws) -> dict[str, dict[str, Any]]:
        layout, given = skeleton.layout, self._problem.rigidities
        groups = {member: _section(skeleton, member) for member in skeleton.members}
        ratios = {group: draws.choice(given or _USUAL_RATIOS) for group in dict.fromkeys(groups.values())}
        least = min(ratios.values())
        if not given:  # 2EI and 3EI with no plain EI would look odd
            ratios = {group: 1 if ratio == least else ratio for group, ratio in ratios.items()}
        members: dict[str, dict[str, Any]] = {
            member.name: {"EA" if layout.is_truss else "EI": ratios[group]} for member, group in groups.items()
        }
        if layout.hinge:
            start, end = (skeleton.letters[spot] for spot in layout.hinge)
            members[start + end]["hinges"] = [end]
        return members

    def _imposed_actions(self, layout: Layout, draws: Draws) -> list[str]:
        problem, actions = self._problem, []
        by_chance = problem.settlement is None and can_settle(layout)
        if problem.settlement or (by_chance and draws.chance(_SETTLEMENT_CHANCE[problem.level])):
            has_room = layout.kind == "beam" and problem.level == "hard" and len(layout.supports) > 3
            actions = ["settlement"] * (2 if has_room and draws.chance(_SECOND_SETTLEMENT_CHANCE) else 1)
        if problem.loads:
            return actions + [kind for kind in STRAINS if kind in problem.loads]
        if layout.is_truss and layout.Ds and not actions and draws.chance(_STRAIN_CHANCE[problem.level]):
            return [draws.choice(STRAINS)]
        return actions


def _section(skeleton: Skeleton, member: Element) -> str:
    """Members that are given the same word have the same rigidity."""
    layout = skeleton.layout
    if layout.symmetric:
        member = min(member, skeleton.twin(member))
    if member.role == "rafter" or (layout.is_truss and len(skeleton.members) > _FEW_BARS):
        return member.role
    if member.role == "overhang":  # it continues the span beside it
        beside = [span for span in skeleton.with_role("span") if set(span.name) & set(member.name)]
        return _section(skeleton, beside[0]) if beside else member.name
    if layout.counts.get("storeys", 1) > 1:
        return f"{member.role} {max(skeleton.nodes[node][1] for node in member.name)}"
    return member.name


def _supports(skeleton: Skeleton, draws: Draws) -> dict[str, Any]:
    supports: dict[str, Any] = {}
    for spot, node in skeleton.letters.items():
        support = skeleton.layout.supports.get(spot)
        if support == "spring":  # about as stiff as the spans that it holds up
            spans = [member.length for member in skeleton.with_role("span") if node in member.name]
            supports[node] = {"type": support, "ky": sum(draws.integer(8, 40) / span**3 for span in spans)}
        elif support:
            supports[node] = support
    return supports
