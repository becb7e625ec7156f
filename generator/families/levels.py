"""Which layouts a problem may have: those that its method suits, its options allow and its level fixes."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple, get_args

from ...solvers.errors import InputError, listed
from ..problem import GENERAL_METHODS, STRAINS, Level, Problem
from .beams import beams
from .frames import held_frames, sway_frames
from .layout import FORCE_METHODS, ITERATIONS, Layout
from .space_trusses import space_trusses
from .trusses import USUAL_PANELS, trusses


class Work(NamedTuple):
    """What a level asks of everyone."""

    unknowns: int
    fewest_members: int
    most_members: int

    @property
    def members(self) -> range:
        return range(self.fewest_members, self.most_members + 1)


# The `Work` of easy, medium and hard. Methods that are not listed count their unknowns as `_COUNTED_AS` says.
_LEVELS = {
    ("beam", "stiffness"): ((1, 2, 2), (2, 2, 3), (4, 3, 4)),
    ("beam", "flexibility"): ((1, 2, 3), (2, 2, 3), (4, 3, 4)),
    ("beam", "moment-distribution"): ((1, 2, 3), (2, 3, 4), (4, 5, 6)),
    ("beam", "kani"): ((2, 3, 4), (3, 4, 5), (4, 5, 6)),
    ("frame", "stiffness"): ((1, 2, 3), (2, 3, 4), (4, 5, 6)),
    ("frame", "flexibility"): ((1, 2, 3), (2, 2, 3), (3, 3, 4)),
    ("frame", "moment-distribution"): ((1, 2, 3), (2, 4, 5), (4, 6, 8)),
    ("frame", "kani"): ((2, 3, 4), (4, 6, 8), (6, 9, 12)),
    ("sway-frame", "stiffness"): ((3, 2, 3), (4, 3, 4), (6, 4, 6)),
    ("sway-frame", "flexibility"): ((1, 2, 3), (2, 3, 4), (3, 3, 4)),
    ("sway-frame", "moment-distribution"): ((2, 2, 3), (3, 3, 4), (6, 6, 7)),
    ("sway-frame", "kani"): ((3, 3, 4), (6, 6, 7), (9, 9, 11)),
    ("truss", "stiffness"): ((2, 2, 3), (4, 5, 6), (6, 7, 9)),
    ("truss", "flexibility"): ((1, 5, 7), (2, 9, 11), (3, 11, 15)),
    ("space-truss", "stiffness"): ((3, 3, 4), (3, 5, 5), (6, 7, 7)),
    ("space-truss", "flexibility"): ((1, 4, 4), (2, 5, 5), (3, 6, 6)),
}
# Of Kani's method, by hand. Moment distribution needs no limit: each cycle at least halves what is out of balance.
MOST_CYCLES = {"easy": 8, "medium": 10, "hard": 12}
_COUNTED_AS = {"direct-stiffness": "stiffness", "slope-deflection": "stiffness", "three-moment": "flexibility"}
_LAYOUTS: dict[str, Callable[[], Iterable[Layout]]] = {
    "beam": beams,
    "frame": held_frames,
    "sway-frame": sway_frames,
    "space-truss": space_trusses,
}
_SHAPE_WEIGHTS = {"continuous": 5, "portal": 2, "unequal-column": 2, "multi-storey": 2, "two-joint": 2}
_LAYOUT_OPTIONS = ("shapes", "spans", "storeys", "bays", "panels", "supports", "overhangs", "hinges", "springs")


@dataclass(frozen=True)
class Candidates:
    """The layouts of one problem. All have the same number of unknowns."""

    unknowns: int
    groups: tuple[tuple[Layout, ...], ...]  # one is drawn first, so that a shape with many layouts hides no other


def _work(family: str, method: str, level: Level) -> Work:
    return Work(*_LEVELS[family, _COUNTED_AS.get(method, method)][get_args(Level).index(level)])


def candidates_for(problem: Problem) -> Candidates:
    family = problem.family or ""
    wanted = _work(family, problem.method, problem.level)
    suited = [layout for layout in _worth_trying(problem, wanted) if _suits(layout, problem)]
    allowed = [layout for layout in suited if not any(_objections(layout, problem))]
    if not allowed:
        raise InputError(_none_allowed(suited, problem))
    by_size: dict[int, list[Layout]] = {}
    for layout in allowed:
        by_size.setdefault(layout.unknowns(problem.method), []).append(layout)
    sizes = sorted(by_size)
    unknowns = problem.unknowns or min(sizes, key=lambda size: abs(size - wanted.unknowns))
    if unknowns not in sizes:
        raise InputError(
            f"unknowns = {unknowns}: no {family} with these options has that many by {problem.method}. "
            f"Choose from: {listed([str(size) for size in sizes], 'or', most=16)}."
        )
    return Candidates(unknowns, _by_shape(_of_like_work(by_size[unknowns], wanted)))


def _by_shape(layouts: list[Layout]) -> tuple[tuple[Layout, ...], ...]:
    """A common shape is listed several times, and so is drawn more often."""
    groups: dict[tuple[str, bool], list[Layout]] = {}
    for layout in layouts:
        groups.setdefault((layout.shape, layout.symmetric), []).append(layout)
    return tuple(tuple(group) for (shape, _), group in groups.items() for _ in range(_SHAPE_WEIGHTS.get(shape, 1)))


def _worth_trying(problem: Problem, wanted: Work) -> Sequence[Layout]:
    """There are thousands, and those with other numbers of members matter only if none of the usual ones will do."""
    layouts, unknowns = _layouts(problem.family or "", problem.panels), problem.unknowns or wanted.unknowns
    usual = [layout for layout in layouts if layout.worked_members in wanted.members]
    sized = (layout for layout in usual if layout.unknowns(problem.method) == unknowns)
    return usual if any(_suits(one, problem) and not any(_objections(one, problem)) for one in sized) else layouts


def can_settle(layout: Layout) -> bool:
    """A structure on two pins or rollers at one level would only tilt."""
    levels = [spot[1] for spot in layout.supports]
    tilts = levels == [levels[0]] * 2 and "fixed" not in layout.supports.values()
    return layout.Ds > 0 and not layout.symmetric and not tilts


@cache
def _layouts(family: str, panels: tuple[int, ...] | None) -> tuple[Layout, ...]:
    return tuple(trusses(panels or USUAL_PANELS) if family == "truss" else _LAYOUTS[family]())


def _suits(layout: Layout, problem: Problem) -> bool:
    method = problem.method
    may_be_determinate = layout.is_truss and problem.level == "easy" and method not in FORCE_METHODS
    if layout.Ds < (0 if may_be_determinate else 1) or not layout.unknowns(method):
        return False
    if method not in GENERAL_METHODS and (layout.hinge or layout.has_spring):
        return False
    if layout.shape in ("Warren", "Pratt") and method in FORCE_METHODS:
        return len(layout.supports) <= max(layout.counts["panels"], 3)  # a long girder should span something
    if layout.kind != "frame":
        return True
    if method in ITERATIONS:
        is_on_rollers = layout.translations > layout.counts["storeys"]
        return layout.shape not in ("inclined-leg", "gable") and not is_on_rollers
    return not layout.symmetric and not (method in FORCE_METHODS and _is_held_from_both_sides(layout))


def _is_held_from_both_sides(layout: Layout) -> bool:
    """A redundant would then bend nothing, and the problem would be easier than its Ds says."""
    beam_ends = {spot for start, end in layout.members if start[1] == end[1] for spot in (start, end)}
    floors = [spot[1] for spot, support in layout.supports.items() if spot in beam_ends and support != "roller"]
    return len(floors) > len(set(floors))


def _objections(layout: Layout, problem: Problem) -> Iterator[str]:
    """The options that a layout does not meet."""
    if problem.shapes and layout.shape not in problem.shapes:
        yield "shapes"
    for option, count in layout.counts.items():
        if (counts := getattr(problem, option)) and count not in counts:
            yield option
    if problem.supports and not _is_held_by(layout, set(problem.supports)):
        yield "supports"
    traits = {"overhangs": layout.tips, "hinges": layout.hinge, "springs": layout.has_spring}
    for option, has in (*traits.items(), ("symmetric", layout.symmetric)):
        if getattr(problem, option) not in (None, bool(has)):
            yield option
    if problem.settlement and not can_settle(layout):
        yield "settlement"
    if set(STRAINS) & set(problem.loads or ()) and (layout.symmetric or not layout.Ds):
        yield "loads"


def _is_held_by(layout: Layout, kinds: set[str]) -> bool:
    """In a beam only the ends count, and a pin is as good as a roller."""
    held = list(layout.supports.values())
    if layout.kind == "beam":
        simple = {"pin", "roller", "spring"} if kinds - {"fixed"} else set()
        return {held[0], held[-1]} <= kinds | simple
    return set(held) <= kinds


def _none_allowed(suited: list[Layout], problem: Problem) -> str:
    options = min((list(_objections(layout, problem)) for layout in suited), key=len)
    given = [key for key in (*_LAYOUT_OPTIONS, "symmetric", "settlement") if getattr(problem, key) is not None]
    return (
        f"no {problem.family} that suits {problem.method} meets the option{'s' * (len(given) > 1)} {listed(given)}. "
        f"Change or remove {listed(options)}, or choose another method."
    )


def _of_like_work(layouts: list[Layout], wanted: Work) -> list[Layout]:
    """Those with the level's number of members, or else with as near to it as there is."""
    usual = wanted.members
    sizes = {layout.worked_members for layout in layouts}
    if sizes.isdisjoint(usual):
        nearest = min(sorted(sizes), key=lambda size: abs(size - wanted.most_members))
        usual = range(nearest, nearest + 2 + nearest // 8)
    return [layout for layout in layouts if layout.worked_members in usual]
