"""What a slip was and where, in words and in the problem's own numbers."""

from collections.abc import Callable
from typing import NamedTuple

from ..arithmetic import Number
from ..errors import listed
from ..hand.recorder import Slip
from ..loads import Couple, Load, Misfit, NodeLoad, PointLoad, SpreadLoad, Temperature
from ..model import Structure, Support
from ..notation import number_text
from ..stiffness.fixed_end import fixed_end_actions
from ..stiffness.kinematics import kinematics
from ..stiffness.solver import analyse
from ..units import FORCE, FORCE_PER_LENGTH, LENGTH, MOMENT, RIGIDITY, TEMPERATURE, Dimension
from .actions import load_at, moved_to, overhang_loads, overhanging
from .catalogue import CATALOGUE
from .layouts import pinned_ends, rigidities

_NEGATIVE = "negative"  # in the place of `fem-sign`
_LOAD_KINDS = {"uniform": "uniform load", "central": "central load", "point": "point load"}


class Explanation(NamedTuple):
    finding: str  # it quotes only the question, so it gives away no right value
    figures: str
    advice: str

    def message(self, withhold: bool = False) -> str:
        return " ".join(filter(None, (self.finding, "" if withhold else self.figures, self.advice)))


def explain(structure: Structure, slip: Slip) -> Explanation:
    finding = _FINDINGS[slip.mistake](structure, slip.place)
    figures = _FIGURES[slip.mistake](structure, slip.place) if slip.mistake in _FIGURES else ""
    return Explanation(f"Your answers fit {finding}.", figures, CATALOGUE[slip.mistake].advice)


def _amount(structure: Structure, value: Number, dimension: Dimension) -> str:
    return f"{number_text(value, 4)} {structure.units.label(dimension)}"


def _small_length(structure: Structure, value: Number) -> str:
    if structure.rigidity_symbol:
        return f"{number_text(value, 4)}/{structure.rigidity_symbol}"
    return f"{number_text(value * structure.units.small_per_length, 4)} {structure.units.small_length}"


def _noun(structure: Structure) -> str:
    return structure.kind.replace("-", " ")


def _load_words(structure: Structure, load: Load) -> str:
    match load:
        case NodeLoad(node, force, moment):
            sizes = [_amount(structure, abs(part), FORCE) for part in force if part]
            sizes += [_amount(structure, abs(moment), MOMENT)] if moment else []
            return f"the load of {listed(sizes)} at {node}"
        case PointLoad(member, size):
            return f"the {_amount(structure, abs(size), FORCE)} load on {member}"
        case Couple(member, moment):
            return f"the {_amount(structure, abs(moment), MOMENT)} couple on {member}"
        case SpreadLoad(member, w1, w2):
            start = "" if w1 == w2 else f"{number_text(abs(w1), 4)} to "
            return f"the load of {start}{_amount(structure, abs(w2), FORCE_PER_LENGTH)} on {member}"
        case Temperature(member, rise):
            return f"the {_amount(structure, abs(rise), TEMPERATURE)} {'rise' if rise > 0 else 'fall'} in {member}"
        case Misfit(member, excess):
            return f"the {_small_length(structure, abs(excess))} lack of fit of {member}"


def _load_at(structure: Structure, place: str, every: str) -> str:
    return _load_words(structure, load_at(structure, place)) if place else every


def _moving(structure: Structure, place: str) -> list[Support]:
    return [support for node, support in structure.supports.items() if support.moves and place in ("", node)]


def _only_settles(support: Support) -> bool:
    x, y, z = support.movement
    return y < 0 and not (x or z or support.rotation)


def _movement(structure: Structure, place: str, settling: tuple[str, str], moving: tuple[str, str]) -> str:
    """Each pair is a verb for one support and for several."""
    supports = _moving(structure, place)
    several = len(supports) > 1
    verb = (settling if all(map(_only_settles, supports)) else moving)[several]
    return f"a {_noun(structure)} whose support{'s' * several} {listed([s.node for s in supports])} {verb}"


def _movement_figures(structure: Structure, place: str) -> str:
    """What the movement adds to the fixed-end moments of the first member that it turns."""
    supports = _moving(structure, place)
    lone = len(supports) == 1 and _only_settles(supports[0])
    subject = f"The {_small_length(structure, -supports[0].movement.y)}" if lone else "The movement"
    still = {n: Support(n, s.type, s.normal, s.springs, s.kr) for n, s in structure.supports.items()}
    moved = structure.with_actions((), still | {support.node: support for support in supports})
    motion = kinematics(structure)
    imposed = motion.imposed(moved)
    hanging = {member.name for member, _ in overhanging(structure).values()}
    for member in structure.members.values():
        if member.EI is None or member.name in hanging:
            continue
        turn = sum(share * imposed[index] for index, share in motion.chord_rotation(member).items())
        if abs(turn) > 1e-12:
            moment = -structure.sense * 6 * member.EI * float(turn) / member.length
            added = f"{'−' * (moment < 0)}6EIδ/L² = {_amount(structure, moment, MOMENT)}"
            return f"{subject} adds {added} to both fixed-end moments of {member.name}."
    return f"{subject} strains the {_noun(structure)} even with no load on it." if lone else ""


def _placing_figures(structure: Structure, place: str) -> str:
    load = load_at(structure, place) if place else None
    if not isinstance(load, (PointLoad, Couple, SpreadLoad)):
        return ""
    member = structure.members[load.member]
    if not isinstance(load, SpreadLoad):
        a, b = (_amount(structure, length, LENGTH) for length in (load.at, member.length - load.at))
        return f"It acts {a} from {member.start} and {b} from {member.end}."
    start, end, length = (_amount(structure, x, LENGTH) for x in (load.start, load.end, member.length))
    heavy = member.start if abs(load.w1) > abs(load.w2) else member.end
    is_whole = not load.start and load.end == member.length
    extent = "" if is_whole else f"Measured from {member.start}, it runs from {start} to {end} of the {length} span. "
    return (extent + ("" if load.w1 == load.w2 else f"It is heaviest towards {heavy}.")).strip()


def _fixed_end_figures(structure: Structure, place: str) -> str:
    on_members = structure.loading.on_members
    hanging = {member.name for member, _ in overhanging(structure).values()}
    names = [place.partition(", ")[0].partition(" ")[2], place, *on_members]
    name = next((name for name in names if name in on_members and name not in hanging), "")
    if not name:
        return ""
    member = structure.members[name]
    actions = fixed_end_actions(member, on_members[name])
    first, second = (_amount(structure, structure.sense * m, MOMENT) for m in (actions[2], actions[5]))
    return f"The loads on {name} give fixed-end moments of {first} at {member.start} and {second} at {member.end}."


def _overhang_figures(structure: Structure, place: str) -> str:
    parts = []
    for root, indices in overhang_loads(structure).items():
        if place in ("", root):
            moment = sum(moved_to(structure, structure.loads[index], root)[1] for index in indices)
            turning = "anticlockwise" if moment > 0 else "clockwise"
            parts.append(f"{_amount(structure, abs(moment), MOMENT)} {turning} on joint {root}")
    return f"It puts {listed(parts)}." if place else f"They put {listed(parts)}."


def _rigidity_figures(structure: Structure, _: str) -> str:
    key, dimension = ("EA", FORCE) if structure.is_truss else ("EI", RIGIDITY)
    owners = rigidities(structure, key)
    if len(owners) < 2:
        return ""
    symbol = structure.rigidity_symbol
    sizes = {
        value: f"{number_text(value, 4) * (value != 1)}{symbol}" if symbol else _amount(structure, value, dimension)
        for value in sorted(owners)
    }
    return f"Here {listed([f'{owners[value]} has {size}' for value, size in sizes.items()])}."


def _sway_figures(structure: Structure, place: str) -> str:
    moved, hanging = analyse(structure), overhanging(structure)
    nodes = [place] if place else [node for node in structure.nodes if node not in hanging]
    node = max(nodes, key=lambda node: float(f"{abs(moved['ux_' + node]):.6g}"))  # the first of those that move alike
    if not (sway := moved[f"ux_{node}"]):
        return ""
    return f"In fact {node} moves {_small_length(structure, abs(sway))} to the {'right' if sway > 0 else 'left'}."


def _half_shortcut(structure: Structure, place: str) -> str:
    ends = listed(pinned_ends(structure)) or "a hinge"
    if place == "moments":
        return f"fixed-end moments modified for the pinned end at {ends}, but a stiffness still taken as 4EI/L"
    return f"a stiffness of 3EI/L for the pinned end at {ends}, but fixed-end moments that are not modified"


def _free_moments(_: Structure, place: str) -> str:
    loads = [f"the {_LOAD_KINDS[kind]} on {name}" for kind, _, name in (p.partition(" ") for p in _split(place))]
    return f"free moments used as the fixed-end moments of {listed(loads) or 'every loaded span'}"


def _one_rigidity(structure: Structure, place: str) -> str:
    rigidity = f"the rigidity of {place}" if place else f"a plain {structure.rigidity_symbol}"
    return f"a {_noun(structure)} in which every member has {rigidity}"


def _split(place: str) -> list[str]:
    return place.split(", ") if place else []


def _at(words: str, everywhere: str) -> Callable[[Structure, str], str]:
    """`words` holds {noun} and {place}."""
    return lambda structure, place: words.format(noun=_noun(structure), place=listed(_split(place)) or everywhere)


def _for_load(words: str, every: str) -> Callable[[Structure, str], str]:
    return lambda structure, place: words.format(noun=_noun(structure), load=_load_at(structure, place, every))


_FINDINGS: dict[str, Callable[[Structure, str], str]] = {
    "opposite-convention": lambda s, _: f"the opposite sign convention: this question takes {s.convention} as positive",
    "unit-scale": lambda s, _: f"a support movement in {s.units.small_length} used as if it were in {s.units.length}",
    "settlement-ignored": lambda s, place: _movement(
        s, place, ("does not settle", "do not settle"), ("does not move", "do not move")
    ),
    "settlement-reversed": lambda s, place: _movement(
        s,
        place,
        ("rises instead of settling", "rise instead of settling"),
        ("moves the other way", "move the other way"),
    ),
    "load-omitted": _for_load("the {noun} without {load}", "any of its loads"),
    "load-reversed": _for_load("{load} taken the other way", "each couple or change of length"),
    "load-mirrored": _for_load("{load} turned end for end", "each load that is not symmetric"),
    "partial-load-as-full": _for_load("{load} spread over the whole span", "each partial load"),
    "stiffness-ratio-ignored": _one_rigidity,
    "pin-as-fixed": _at("a {noun} that is fixed at {place}, where it is free to turn", "each pinned end"),
    "fixed-as-pin": _at("a {noun} that is pinned at {place}, where it is fixed", "each fixed end"),
    "hinge-ignored": _at("a {noun} with no hinge at {place}", "all"),
    "spring-as-rigid": _at("a {noun} with a rigid support at {place}", "each spring"),
    "sway-ignored": _at("a frame that is held against sway at {place}", "every joint"),
    "overhang-ignored": _at("a {noun} with no moment from the overhang at {place}", "either end"),
    "fem-free-moment": _free_moments,
    "fem-sign": lambda _, place: (
        f"fixed-end moments that are {'negative' if place.startswith(_NEGATIVE) else 'positive'} at both ends of "
        + (place.removeprefix(_NEGATIVE).strip() or "every loaded span")
    ),
    "restraint-sign": lambda *_: "equations in which the restraining forces have the wrong sign",
    "compatibility-sign": lambda *_: "compatibility equations in which the loads' terms have the wrong sign",
    "cut-bar-omitted": _at("flexibility coefficients that leave out {place}", "each cut bar"),
    "modified-stiffness-only": _half_shortcut,
    "carry-over-omitted": lambda *_: "joints that are balanced once, with nothing carried over to the far ends",
    "kani-near-end-once": lambda *_: "end moments that count the rotation contribution of the near end only once",
    "kani-storey-moment": lambda *_: "a storey moment of Qh in place of Qh/3",
    "stopped-early": lambda _, place: f"an iteration that stops after {place if ' ' in place else f'cycle {place}'}",
    "sine-cosine-swapped": _at("direction cosines swapped for {place}", "every bar"),
}
_FIGURES: dict[str, Callable[[Structure, str], str]] = {
    "settlement-ignored": _movement_figures,
    "settlement-reversed": _movement_figures,
    "load-mirrored": _placing_figures,
    "partial-load-as-full": _placing_figures,
    "stiffness-ratio-ignored": _rigidity_figures,
    "sway-ignored": _sway_figures,
    "overhang-ignored": _overhang_figures,
    "fem-free-moment": _fixed_end_figures,
    "fem-sign": _fixed_end_figures,
}
