"""Moment distribution: balance the joints and carry over, with the frame propped; then correct for each sway."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..arithmetic import Number, cleaned
from ..linear import solve
from ..model import Structure
from ..quantities import Quantity, Stage
from ..units import FORCE, MOMENT
from ..working import Block, Section
from .coordinates import far_end
from .iteration import Iteration, settled
from .locked import chord_force
from .recorder import Recorder
from .storeys import Storey

TRIAL_MOMENT = 100  # the size of the fixed-end moments of a storey's leftmost column in its trial sway


class Distribution(NamedTuple):
    """Each row has a moment for every end."""

    start: Sequence[Number]
    balances: list[list[Number]]  # a row for each cycle
    carried: list[list[Number]]
    moments: list[Number]

    def balanced(self, number: int) -> Number:
        return sum(row[number] for row in self.balances)


def trial_drift(storey: Storey) -> Number:
    return TRIAL_MOMENT / abs(storey.columns[0].sway_moment(1))


class MomentDistribution(Iteration):
    title = "Moment distribution"
    name, prefix, factor_words = "moment-distribution", "DF", "Distribution factor"

    @staticmethod
    def factor(k: Number, total: Number) -> Number:
        return k / total

    def __init__(self, structure: Structure, recorder: Recorder) -> None:
        self._prepare(structure, recorder)
        cut = self.half.cut if self.half else ()
        pairs = ((end, far_end(end)) for joint in self.joints for end in joint.ends if end not in cut)
        self.carrying = [(near, far) for near, far in pairs if far not in self.known]
        if self.carrying and recorder.slips("carry-over-omitted"):
            self.carrying = []
        self._cycles = self.cycles_allowed()
        stops = (n for n in (2, 3) if self.carrying and recorder.slips("stopped-early", f"balance {n}"))
        self._last_balance = next(stops, 0)
        self.propped = self._distributed(self.start, [self.unbalanced[joint.node] for joint in self.joints])
        self.trials: dict[int, Distribution] = {}  # by storey
        self.corrections: dict[int, Number] = {}
        self._conclude(self._corrected() if self.storeys else self.propped.moments)

    def _distributed(self, start: Sequence[Number], unbalanced: list[Number]) -> Distribution:
        write, factors, count = self.recorder.written, self.factors, len(start)
        joints = [joint.ends for joint in self.joints]
        balances, carried = [], []
        largest = max(map(abs, (0.0, *start, *unbalanced)))
        for cycle in range(1, self._cycles + 1):
            balance, carry = [0.0] * count, [0.0] * count
            for ends, moment in zip(joints, unbalanced, strict=True):
                for end in ends:
                    balance[end] = write(-factors[end] * moment)
            for near, far in self.carrying if cycle != self._last_balance else ():
                carry[far] = write(balance[near] / 2)
            balances.append(balance)
            carried.append(carry)
            unbalanced = [sum([carry[end] for end in ends]) for ends in joints]
            if self.has_settled(max(map(abs, unbalanced), default=0), largest, cycle, largest):
                break
        return Distribution(start, balances, carried, list(map(sum, zip(start, *balances, *carried, strict=True))))

    def _corrected(self) -> list[Number]:
        """Add as much of each trial sway as takes the force out of every prop."""
        propped = [
            self._step(f"MN_{end.name}", self.tidy(moment))
            for end, moment in zip(self.ends, self.propped.moments, strict=True)
        ]
        forces = [self._step(f"Q_{storey.number}", self._prop_force(storey, propped)) for storey in self.storeys]
        if not any(forces):
            return propped
        self.trials = {storey.number: self._trial(storey) for storey in self.storeys}
        matrix = [
            [self._step(f"QS_{s.number}_{n}", self._trial_force(s, trial)) for n, trial in self.trials.items()]
            for s in self.storeys
        ]
        solved = solve(np.array(matrix), -np.array(forces, dtype=float)).tolist()
        self.scale = max(self.scale, TRIAL_MOMENT * max(map(abs, solved)))
        for (n, trial), found in zip(self.trials.items(), solved, strict=True):
            self.corrections[n] = share = self._step(f"c_{n}", self.tidy(TRIAL_MOMENT * found) / TRIAL_MOMENT)
            propped = [moment + share * added for moment, added in zip(propped, trial.moments, strict=True)]
        return propped

    def _prop_force(self, storey: Storey, moments: Sequence[Number]) -> Number:
        force = self.storey_force(storey, moments)
        return force if self.tidy(force * storey.reference) else 0.0

    def _trial(self, storey: Storey) -> Distribution:
        start, drift = [0.0] * len(self.ends), -self.structure.sense * trial_drift(storey)
        for column in storey.columns:
            for number in column.rigid_ends:
                start[number] = self.recorder.written(column.sway_moment(drift))
        trial = self._distributed(start, [sum([start[end] for end in joint.ends]) for joint in self.joints])
        for number, (end, moment) in enumerate(zip(self.ends, trial.moments, strict=True)):
            trial.moments[number] = self._step(f"MS_{end.name}_{storey.number}", settled(moment, TRIAL_MOMENT))
        return trial

    def _trial_force(self, storey: Storey, trial: Distribution) -> Number:
        moments, sways = trial.moments, storey.mode.sways.items()
        lengths = ((first, self.ends[first].member.length, sway) for first, sway in sways)
        return cleaned([-chord_force(moments[first], moments[first + 1], L) * sway for first, L, sway in lengths])

    def rotation(self, number: int) -> Number:
        """From all the balancing at an end, sway corrections included."""
        corrected = sum(share * self.trials[n].balanced(number) for n, share in self.corrections.items())
        return self.tidy(self.propped.balanced(number) + corrected) / self.stiffnesses[number]

    def drift(self, storey: Storey) -> Number:
        return self.corrections.get(storey.number, 0.0) * trial_drift(storey)

    def _own_steps(self) -> Iterator[Quantity]:
        yield from super()._own_steps()
        if not self.trials:
            return
        for number, end in enumerate(self.ends):
            if number not in self.known:
                description = f"Moment at end {end.node} of {end.member.name} with sway prevented"
                description += f", {self.structure.convention} positive"
                yield Quantity(f"MN_{end.name}", description, "MN", MOMENT, Stage.UNKNOWN)
        for storey in self.storeys:
            description = f"Force on the props for {storey.title} with sway prevented, {storey.way} positive"
            yield Quantity(f"Q_{storey.number}", description, "Q", FORCE, Stage.UNKNOWN)

    def briefing(self) -> tuple[Block, ...]:
        from .distribution_working import DistributionLines

        return tuple(DistributionLines(self).briefing())

    def _own_sections(self) -> Iterator[Section]:
        from .distribution_working import DistributionLines

        return DistributionLines(self).sections()
