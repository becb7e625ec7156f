"""Which wrong answers follow rightly from the student's own earlier ones."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from math import floor, isclose, isfinite, log10
from typing import NamedTuple

from ..generator.record import Variant
from ..solvers.errors import InputError
from ..solvers.hand.calculation import calculate
from ..solvers.hand.recorder import Recorder, Substituting
from .predictions import shown_per_solved
from .work import Work

MOTIONS = ("theta_", "ux_", "uy_", "uz_")
_FROM_DISPLACEMENTS = ("stiffness", "direct-stiffness", "slope-deflection")
_ZERO, _UNMOVED = 2e-4, 1e-7  # of an answer's scale
_NEAR_MISS = 0.05  # the most that is put down to rounding, or guesses would follow in a very stiff structure


@dataclass(frozen=True)
class Chain:
    """The method, run again from the student's own values."""

    order: tuple[str, ...]  # the answers given, in the order in which they are worked out
    led_to: Mapping[str, float] = field(default_factory=dict)  # where earlier wrong answers change what is expected
    consistent: frozenset[str] = frozenset()  # wrong answers that agree with `led_to`
    repeats: Mapping[str, str] = field(default_factory=dict)  # of those: each that merely repeats another
    unfounded: frozenset[str] = frozenset()  # and each that rests on a blank or a zero
    run: Recorder | None = None  # what the method recorded, if it was run
    unknowns: tuple[str, ...] = ()  # and what it solves for

    def astray(self, quantities: Iterable[str]) -> list[str]:
        """Those of these wrong answers that earlier ones lead elsewhere."""
        return [q for q in quantities if q in self.led_to and q not in self.consistent]

    def earns(self, quantity: str) -> bool:
        return quantity in self.consistent and quantity not in self.repeats and quantity not in self.unfounded


class _Route(NamedTuple):
    method: str
    ways: frozenset[str] = frozenset()  # where it leaves the worked solution


class _Rerun(NamedTuple):
    expected: dict[str, float]  # what each answer should be, given those before it
    recorder: Recorder
    unknowns: tuple[str, ...]


def follow(work: Work) -> Chain:
    """There may be several right ways on from wrong values. The one that earns the student most is taken."""
    routes = [_Route(work.variant.method)]
    if routes[0].method not in _FROM_DISPLACEMENTS and any(quantity.startswith(MOTIONS) for quantity in work.wrong):
        # This method finds displacements last, but a student may still have gone from them to the forces.
        routes.append(_Route("stiffness"))
    chains = []
    for route in routes:
        chain = _follow(work, route)
        chains.append(chain)
        if chain.consistent and chain.astray(work.wrong) and chain.run and chain.run.choices:
            chains.append(_follow(work, route._replace(ways=frozenset(chain.run.choices))))
    best = max(chains, key=lambda chain: sum(map(chain.earns, work.wrong)))
    return replace(best, run=chains[0].run, unknowns=chains[0].unknowns)


def _follow(work: Work, route: _Route) -> Chain:
    expected, recorder, unknowns = _rerun(work.variant, route, work.given, work.given)
    order = tuple(dict.fromkeys([*(name for name in recorder.values if name in work.given), *work.given]))
    first = next(place for place, quantity in enumerate(order) if quantity in work.wrong)
    led_to = {q: expected[q] for q in order[first + 1 :] if q in expected and _is_changed(work, q, expected[q])}
    consistent = frozenset(q for q in work.wrong if q in led_to and work.fits(q, led_to[q]))
    chain = Chain(order, led_to, consistent, run=recorder, unknowns=unknowns)
    if rounded := _within_rounding(work, route, chain):
        chain = replace(chain, consistent=consistent | rounded)
    repeats = {q: earlier for q in order if q in chain.consistent and (earlier := _repeated(work, chain, q))}
    unfounded = _unfounded(work, route, {q: led_to[q] for q in chain.consistent if q not in repeats})
    return replace(chain, repeats=repeats, unfounded=unfounded)


def _within_rounding(work: Work, route: _Route, chain: Chain) -> set[str]:
    """The near misses of a student who carried more figures of the unknowns than the four that they wrote down.

    A force may be a small difference of large terms, and then the fifth figure of a displacement shows in it.
    """
    led_to = chain.led_to
    gaps = {q: abs(work.given[q] - led_to[q]) for q in chain.astray(work.wrong)}
    near = [q for q, gap in gaps.items() if gap <= _NEAR_MISS * max(abs(led_to[q]), work.answer(q).scale)]
    far_out = len(gaps) - len(near)
    if not near or len(chain.consistent) + len(near) < 2 * far_out:  # then the fault is not rounding
        return set()
    margins = {q: work.tolerance.margin(work.answer(q), led_to[q]) for q in near}
    for unknown in chain.unknowns:
        if unknown in work.wrong and (lost := _lost_in_rounding(work.given[unknown])):
            nudged = {**work.given, unknown: work.given[unknown] + lost}
            for quantity, value in _rerun(work.variant, route, nudged, near).expected.items():
                margins[quantity] += abs(value - led_to[quantity])
    return {quantity for quantity in near if gaps[quantity] <= margins[quantity]}


def _lost_in_rounding(value: float) -> float:
    """Half a unit in the fourth figure; nothing if more figures are given."""
    if not value or not isclose(value, float(f"{value:.4g}")):
        return 0.0
    return 0.5 * 10.0 ** (floor(log10(abs(value))) - 3)


def worked_from(variant: Variant, given: Mapping[str, float]) -> dict[str, float]:
    """The answers of someone who has these values, and makes no other slip."""
    return {**_rerun(variant, _Route(variant.method), given, variant.answers).expected, **given}


def _rerun(variant: Variant, route: _Route, given: Mapping[str, float], wanted: Iterable[str]) -> _Rerun:
    recorder = Substituting({name: value / shown_per_solved(variant, name) for name, value in given.items()})
    recorder.ways = route.ways
    solution: Mapping[str, float] = {}
    unknowns: tuple[str, ...] = ()
    with suppress(InputError, ArithmeticError):  # the student's own stiffnesses or factors may have no solution
        calculation = calculate(variant.model, route.method, recorder)
        solution, unknowns = calculation.solution, calculation.unknowns
    expected = {}
    for quantity in wanted:
        found = solution.get(quantity)  # first, since it may be worked out only now
        value = recorder.values.get(quantity, found)
        if value is not None and isfinite(value):
            expected[quantity] = float(value) * shown_per_solved(variant, quantity)
    return _Rerun(expected, recorder, unknowns)


def _is_changed(work: Work, quantity: str, value: float) -> bool:
    """Rounding in earlier answers must not widen the tolerance."""
    key = work.key(quantity)
    return abs(value - key) > work.tolerance.margin(work.answer(quantity), key) / 2


def _repeated(work: Work, chain: Chain, quantity: str) -> str:
    """The earlier answer that this one is bound to equal, as Rm_A equals M_AB.

    Two of one sort that both follow, such as the moments beside a support, were each worked out.
    """
    sort = quantity.partition("_")[0] + "_"
    for earlier in chain.order[: chain.order.index(quantity)]:
        is_fellow = earlier.startswith(sort) and earlier in chain.consistent
        if not is_fellow and isclose(abs(work.given[earlier]), abs(chain.led_to[quantity])):
            return earlier
    return ""


def _unfounded(work: Work, route: _Route, led_to: Mapping[str, float]) -> frozenset[str]:
    """An answer rests on a blank or a zero if it changes when other numbers are put in their place."""
    zeros = [q for q, value in work.wrong.items() if abs(value) <= _ZERO * work.answer(q).scale]
    missing = [*work.blank, *zeros]
    if not led_to or not missing:
        return frozenset()
    # Uneven shares, so that no two changes cancel.
    probes = {q: work.key(q) + work.answer(q).scale / (7 + place**1.5) for place, q in enumerate(missing)}
    probed = _rerun(work.variant, route, {**work.given, **probes}, led_to).expected
    return frozenset(
        quantity
        for quantity, value in led_to.items()
        if quantity not in probed or abs(probed[quantity] - value) > _UNMOVED * work.answer(quantity).scale
    )
