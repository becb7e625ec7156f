"""Which wrong answers follow rightly from the student's own earlier ones."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from math import isclose, isfinite

from ..generator.record import Variant
from ..solvers.errors import InputError
from ..solvers.hand.calculation import calculate
from ..solvers.hand.recorder import Slip, Substituting
from ..solvers.mistakes.layouts import pinned_ends
from .attempt import Attempt
from .predictions import shown_per_solved

_MOTIONS = ("theta_", "ux_", "uy_", "uz_")
_FROM_DISPLACEMENTS = ("stiffness", "direct-stiffness", "slope-deflection")
_UNMOVED = 1e-7  # of an answer's scale


@dataclass(frozen=True)
class Chain:
    """The method, run again from the student's own values."""

    order: tuple[str, ...]  # the answers given, in the order in which they are worked out
    led_to: Mapping[str, float] = field(default_factory=dict)  # where earlier wrong answers change what is expected
    consistent: frozenset[str] = frozenset()  # wrong answers that agree with `led_to`
    repeats: Mapping[str, str] = field(default_factory=dict)  # of those: each that merely repeats another
    unfounded: frozenset[str] = frozenset()  # and each that rests on a blank or a zero
    chances: tuple[Slip, ...] | None = None  # where the method could have slipped, if it was run

    def earns(self, quantity: str) -> bool:
        return quantity in self.consistent and quantity not in self.repeats and quantity not in self.unfounded


def follow(attempt: Attempt) -> Chain:
    """There may be several right ways on from wrong values. The one that earns the student most is taken."""
    method = attempt.variant.method
    chain = _follow(attempt, method, _known_moments(attempt.variant))
    others = []
    if method not in _FROM_DISPLACEMENTS and any(quantity.startswith(_MOTIONS) for quantity in attempt.wrong):
        # This method finds displacements last, but a student may still have gone from them to the forces.
        others.append(_follow(attempt, "stiffness", _known_moments(attempt.variant)))
    if chain.consistent and chain.led_to.keys() & attempt.wrong.keys() - chain.consistent:
        others.append(_follow(attempt, method, {}))
    best = max([chain, *others], key=lambda way: sum(map(way.earns, attempt.wrong)))
    return replace(best, chances=chain.chances)


def _known_moments(variant: Variant) -> dict[str, float]:
    """A student takes the moment at a plain pinned end as zero, whatever their wrong rotations would make it."""
    structure = variant.model
    ends = [*structure.hinged_ends]
    for node in pinned_ends(structure):
        couples = [load for load in structure.loading.on_nodes.get(node, ()) if load.moment]
        if len(members := structure.members_at[node]) == 1 and not couples and not structure.supports[node].kr:
            ends.append((node, members[0].far(node)))
    return {f"M_{structure.pair(*end)}": 0.0 for end in ends}


def _follow(attempt: Attempt, method: str, known: Mapping[str, float]) -> Chain:
    given = {**known, **attempt.given}
    expected, recorder = _expected(attempt.variant, method, given, attempt.given)
    order = tuple(dict.fromkeys([*(name for name in recorder.values if name in attempt.given), *attempt.given]))
    first = next(place for place, quantity in enumerate(order) if quantity in attempt.wrong)
    led_to = {q: expected[q] for q in order[first + 1 :] if q in expected and _is_changed(attempt, q, expected[q])}
    consistent = [q for q in attempt.wrong if q in led_to and attempt.fits(q, led_to[q])]
    repeats = {q: earlier for q in consistent if (earlier := _repeated(attempt, q, led_to[q], order))}
    unfounded = _unfounded(attempt, method, given, {q: led_to[q] for q in consistent if q not in repeats})
    return Chain(order, led_to, frozenset(consistent), repeats, unfounded, tuple(recorder.chances))


def worked_from(variant: Variant, given: Mapping[str, float]) -> dict[str, float]:
    """The answers of someone who has these values, and makes no other slip."""
    return {**_expected(variant, variant.method, {**_known_moments(variant), **given}, variant.answers)[0], **given}


def _expected(
    variant: Variant, method: str, given: Mapping[str, float], wanted: Iterable[str]
) -> tuple[dict[str, float], Substituting]:
    """What each wanted answer should be, given those before it."""
    recorder = Substituting({name: value / shown_per_solved(variant, name) for name, value in given.items()})
    solution: Mapping[str, float] = {}
    with suppress(InputError, ArithmeticError):  # the student's own stiffnesses or factors may have no solution
        solution = calculate(variant.model, method, recorder).solution
    expected = {}
    for quantity in wanted:
        found = solution.get(quantity)  # first, since it may be worked out only now
        value = recorder.values.get(quantity, found)
        if value is not None and isfinite(value):
            expected[quantity] = float(value) * shown_per_solved(variant, quantity)
    return expected, recorder


def _is_changed(attempt: Attempt, quantity: str, value: float) -> bool:
    """Rounding in earlier answers must not widen the tolerance."""
    key = attempt.key(quantity)
    return abs(value - key) > attempt.tolerance.margin(attempt.answer(quantity), key) / 2


def _repeated(attempt: Attempt, quantity: str, value: float, order: tuple[str, ...]) -> str:
    """The earlier answer of another sort that this one is bound to equal, as Rm_A equals M_AB."""
    sort = quantity.partition("_")[0] + "_"
    for earlier in order[: order.index(quantity)]:
        if not earlier.startswith(sort) and isclose(abs(attempt.given[earlier]), abs(value)):
            return earlier
    return ""


def _unfounded(
    attempt: Attempt, method: str, given: Mapping[str, float], led_to: Mapping[str, float]
) -> frozenset[str]:
    """An answer rests on a blank or a zero if it changes when other numbers are put in their place."""
    noughts = [quantity for quantity in attempt.wrong if attempt.is_nought(quantity)]
    missing = [*attempt.blank, *noughts]
    if not led_to or not missing:
        return frozenset()
    # Uneven shares, so that no two changes cancel.
    probes = {q: attempt.key(q) + attempt.answer(q).scale / (7 + place**1.5) for place, q in enumerate(missing)}
    probed, _ = _expected(attempt.variant, method, {**given, **probes}, led_to)
    return frozenset(
        quantity
        for quantity, value in led_to.items()
        if quantity in noughts
        or quantity not in probed
        or abs(probed[quantity] - value) > _UNMOVED * attempt.answer(quantity).scale
    )
