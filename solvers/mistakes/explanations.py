"""What a slip was and where, in words that quote only the question."""

from collections.abc import Callable
from typing import NamedTuple

from ..errors import listed
from ..hand.recorder import Slip
from ..loads import Couple, Load, Misfit, NodeLoad, PointLoad, SpreadLoad, Temperature
from ..model import Structure
from ..notation import number_text
from ..units import FORCE, FORCE_PER_LENGTH, MOMENT, TEMPERATURE
from .actions import load_at, places_in
from .catalogue import CATALOGUE
from .figures import figures_for
from .layouts import pinned_ends
from .words import amount, moving_supports, noun, only_settles, small_length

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
    return Explanation(f"Your answers fit {finding}.", figures_for(structure, slip), CATALOGUE[slip.mistake].advice)


def _load_words(structure: Structure, load: Load) -> str:
    match load:
        case NodeLoad(node, force, moment):
            sizes = [amount(structure, abs(part), FORCE) for part in force if part]
            sizes += [amount(structure, abs(moment), MOMENT)] if moment else []
            return f"the load of {listed(sizes)} at {node}"
        case PointLoad(member, size):
            return f"the {amount(structure, abs(size), FORCE)} load on {member}"
        case Couple(member, moment):
            return f"the {amount(structure, abs(moment), MOMENT)} couple on {member}"
        case SpreadLoad(member, w1, w2):
            start = "" if w1 == w2 else f"{number_text(abs(w1), 4)} to "
            return f"the load of {start}{amount(structure, abs(w2), FORCE_PER_LENGTH)} on {member}"
        case Temperature(member, rise):
            return f"the {amount(structure, abs(rise), TEMPERATURE)} {'rise' if rise > 0 else 'fall'} in {member}"
        case Misfit(member, excess):
            return f"the {small_length(structure, abs(excess))} lack of fit of {member}"


def _load_at(structure: Structure, place: str, every: str) -> str:
    return _load_words(structure, load_at(structure, place)) if place else every


def _movement(structure: Structure, place: str, settling: tuple[str, str], moving: tuple[str, str]) -> str:
    """Each pair is a verb for one support and for several."""
    supports = moving_supports(structure, place)
    singular, plural = settling if all(map(only_settles, supports)) else moving
    nodes = listed([support.node for support in supports])
    clause = f"supports {nodes} {plural}" if len(supports) > 1 else f"support {nodes} {singular}"
    return f"a {noun(structure)} whose {clause}"


def _half_shortcut(structure: Structure, place: str) -> str:
    ends = listed(pinned_ends(structure)) or "a hinge"
    if place == "moments":
        return f"fixed-end moments modified for the pinned end at {ends}, but a stiffness still taken as 4EI/L"
    return f"a stiffness of 3EI/L for the pinned end at {ends}, but fixed-end moments that are not modified"


def _free_moments(_: Structure, place: str) -> str:
    parts = (each.partition(" ") for each in places_in(place))
    loads = [f"the {_LOAD_KINDS[kind]} on {member}" for kind, _, member in parts]
    return f"free moments used as the fixed-end moments of {listed(loads) or 'every loaded span'}"


def _one_rigidity(structure: Structure, place: str) -> str:
    rigidity = f"the rigidity of {place}" if place else f"a plain {structure.rigidity_symbol}"
    return f"a {noun(structure)} in which every member has {rigidity}"


def _at(words: str, everywhere: str) -> Callable[[Structure, str], str]:
    """`words` holds {noun} and {place}."""
    return lambda structure, place: words.format(noun=noun(structure), place=listed(places_in(place)) or everywhere)


def _for_load(words: str, every: str) -> Callable[[Structure, str], str]:
    return lambda structure, place: words.format(noun=noun(structure), load=_load_at(structure, place, every))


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
