"""Kani's method: the contributions of rotation and of sway to each end moment are improved in turn."""

from collections.abc import Iterator
from operator import sub
from typing import NamedTuple

from ..arithmetic import Number
from ..model import Structure
from ..quantities import Quantity, Stage
from ..units import MOMENT, PURE
from ..working import Block, Section
from .coordinates import far_end, first_end
from .iteration import Iteration
from .recorder import Recorder
from .storeys import Column, Joint, Storey

CYCLES_KEPT = 60  # for the table; later ones are worked but not shown


class Cycle(NamedTuple):
    turns: list[Number]  # M′, by end
    sways: dict[str, Number]  # M″, by the name of the column


class _JointSum(NamedTuple):
    """What enters the sum at a joint, looked up once for all the cycles."""

    unbalanced: Number
    ends: list[int]
    far_ends: list[int]
    columns: list[str]


class _StoreySum(NamedTuple):
    """Likewise for a storey."""

    moment: Number
    columns: list[tuple[int, str, Number, Number]]  # the first end, name, C and displacement factor of each
    shared: list[tuple[Number, Column]]


def displacement_factor(C: Number, k: Number, total: Number) -> Number:
    """`total` is Σ m·C²·k over the storey."""
    return -3 * C * k / (2 * total)


def storey_moment(Q: Number, h: Number) -> Number:
    """Clockwise."""
    return Q * h / 3


def from_other_sway(m: Number, C: Number, contribution: Number) -> Number:
    """What a member's M″ from one sway adds to the sum for another."""
    return 2 * m * C * contribution / 3


def joint_rotation(contribution: Number, k: Number) -> Number:
    return 2 * contribution / k


def ratios(storey: Storey) -> list[Number]:
    """C, for each column."""
    return [column.lean * storey.reference / column.height for column in storey.columns]


def sway_stiffnesses(storey: Storey) -> list[Number]:
    """m·C²·k, for each column."""
    return [c.weight * C * C * c.stiffness for c, C in zip(storey.columns, ratios(storey), strict=True)]


class Kani(Iteration):
    title = "Kani's method"
    name, prefix, factor_words = "kani", "RF", "Rotation factor"

    @staticmethod
    def factor(k: Number, total: Number) -> Number:
        return -k / (2 * total)

    def __init__(self, structure: Structure, recorder: Recorder) -> None:
        self._prepare(structure, recorder)
        for storey in self.framework.storeys:
            self._prepare_storey(storey)
        self.columns = [column for storey in self.storeys for column in storey.columns]
        self.cycles: list[Cycle] = []
        self.turns, self.sways = self._iterated()
        for _, _, ends in self.joints:
            for number in ends:
                self.turns[number] = self._step(f"RC_{self.ends[number].name}", self.tidy(self.turns[number]))
        for column in self.columns:
            self.sways[column.name] = self._step(f"DC_{column.name}", self.tidy(self.sways[column.name]))
        self._conclude(self._end_moments())

    def _end_moments(self) -> list[Number]:
        """M = FEM + 2·M′ of the near end + M′ of the far end + M″."""
        near = 1 if self.joints and self.recorder.slips("kani-near-end-once") else 2
        turns, swayed = self.turns, [0.0] * len(self.ends)
        for column in self.columns:
            for end in (column.first, column.first + 1):
                swayed[end] += self.sways[column.name]
        return [fixed + near * turns[end] + turns[far_end(end)] + swayed[end] for end, fixed in enumerate(self.start)]

    def _prepare_storey(self, storey: Storey) -> None:
        total = sum(sway_stiffnesses(storey))
        for column, C in zip(storey.columns, ratios(storey), strict=True):
            factor = self._step(f"SF_{column.name}", displacement_factor(C, column.stiffness, total))
            if column.name == self.ends[column.first].name:
                self._step(f"SF_{self.ends[column.first + 1].name}", factor)
        force = self._step(f"Q_{storey.number}", self.storey_force(storey, self.start))
        moment = storey_moment(0 - self.structure.sense * force, storey.reference)
        if force and self.recorder.slips("kani-storey-moment"):
            moment *= 3
        self.scale = max(self.scale, abs(self._step(f"SM_{storey.number}", moment)))

    def columns_at(self, end: int) -> list[Column]:
        """The member with this end, once for each sway that it takes part in."""
        first = first_end(end)
        return [column for column in self.columns if column.first == first]

    def shared(self, storey: Storey) -> list[tuple[Number, Column]]:
        """The storey's members as they stand in other sways, each with its C in this one."""
        pairs = zip(storey.columns, ratios(storey), strict=True) if storey.translation else ()
        return [(C, other) for column, C in pairs for other in self.columns_at(column.first) if other is not column]

    def _iterated(self) -> Cycle:
        latest = Cycle([0.0] * len(self.ends), {column.name: 0.0 for column in self.columns})
        joints, storeys = list(map(self._joint_sum, self.joints)), list(map(self._storey_sum, self.storeys))
        turns, sways = latest
        before = [*turns, *sways.values()]
        for cycle in range(1, self.cycles_allowed() + 1):
            self._improve_turns(joints, turns, sways)
            if storeys:
                self._improve_sways(storeys, turns, sways)
            if cycle <= CYCLES_KEPT:
                self.cycles.append(Cycle(turns[:], sways.copy()))
            after = [*turns, *sways.values()]
            change = max(map(abs, map(sub, after, before)), default=0)
            if self.has_settled(change, max(self.scale, 2 * max(map(abs, after), default=0)), cycle, self.scale):
                break
            before = after
        return latest

    def _joint_sum(self, joint: Joint) -> _JointSum:
        columns = [column.name for end in joint.ends for column in self.columns_at(end)] if self.columns else []
        return _JointSum(self.unbalanced[joint.node], joint.ends, list(map(far_end, joint.ends)), columns)

    def _storey_sum(self, storey: Storey) -> _StoreySum:
        pairs = zip(storey.columns, ratios(storey), strict=True)
        columns = [(column.first, column.name, C, self.values[f"SF_{column.name}"]) for column, C in pairs]
        return _StoreySum(self.values[f"SM_{storey.number}"], columns, self.shared(storey))

    def _improve_turns(self, joints: list[_JointSum], turns: list[Number], sways: dict[str, Number]) -> None:
        """M′ = RF·(UM + Σ M′ of the far ends + Σ M″), joint by joint."""
        write, factors = self.recorder.written, self.factors
        for total, ends, far_ends, columns in joints:
            for far in far_ends:
                total += turns[far]
            for name in columns:
                total += sways[name]
            for end in ends:
                turns[end] = write(factors[end] * total)

    def _improve_sways(self, storeys: list[_StoreySum], turns: list[Number], sways: dict[str, Number]) -> None:
        """M″ = SF·(SM + Σ C·M′ of the columns' ends), storey by storey."""
        for total, columns, shared in storeys:
            for first, _, C, _ in columns:
                total += C * (turns[first] + turns[first + 1])
            for C, other in shared:
                total += from_other_sway(other.weight, C, sways[other.name])
            for _, name, _, factor in columns:
                sways[name] = self.recorder.written(factor * total)

    def rotation(self, number: int) -> Number:
        return joint_rotation(self.turns[number], self.stiffnesses[number])

    def drift(self, storey: Storey) -> Number:
        column = storey.columns[0]
        return -self.structure.sense * self.sways[column.name] / column.sway_moment(1)

    def _own_steps(self) -> Iterator[Quantity]:
        yield from super()._own_steps()
        positive = f"{self.structure.convention} positive"
        columns = [(column.name, self._in_words(column, s)) for s in self.storeys for column in s.columns]
        for name, member in columns:
            yield Quantity(f"SF_{name}", f"Displacement factor of {member}", "factor", PURE, Stage.DATA)
        for storey in self.storeys:
            description = f"Storey moment of {storey.title}, {positive}"
            yield Quantity(f"SM_{storey.number}", description, "SM", MOMENT, Stage.LOAD_TERM)
        for node, _, ends in self.joints:
            for end in (self.ends[n] for n in ends if not (self.half and n in self.half.cut)):
                description = f"Final rotation contribution M′ at end {node} of {end.member.name}, {positive}"
                yield Quantity(f"RC_{end.name}", description, "contribution", MOMENT, Stage.UNKNOWN)
        for name, member in columns:
            description = f"Final displacement contribution M″ of {member}, {positive}"
            yield Quantity(f"DC_{name}", description, "contribution", MOMENT, Stage.UNKNOWN)

    def _in_words(self, column: Column, storey: Storey) -> str:
        member = self.ends[column.first].member.name
        return f"{member} in {storey.title}" if storey.translation else f"column {member}"

    def briefing(self) -> tuple[Block, ...]:
        from .kani_working import KaniLines

        return tuple(KaniLines(self).briefing())

    def _own_sections(self) -> Iterator[Section]:
        from .kani_working import KaniLines

        return KaniLines(self).sections()
