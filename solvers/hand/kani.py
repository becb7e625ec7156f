"""Kani's method: the contributions of rotation and of sway to each end moment are improved in turn."""

from collections.abc import Iterator
from operator import sub
from typing import NamedTuple

from ..arithmetic import Number
from ..model import Structure
from ..quantities import Quantity, Stage
from ..units import MOMENT, PURE
from ..working import Block, Section
from .iteration import Iteration
from .recorder import Recorder
from .storeys import Column, Storey

CYCLES_KEPT = 60


class Cycle(NamedTuple):
    turns: list[Number]  # M′, by end
    sways: dict[str, Number]  # M″, by the name of the column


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
        for storey in self.frame.storeys:
            self._prepare_storey(storey)
        self.cycles: list[Cycle] = []
        self.turns, self.sways = self._iterated()
        for _, _, ends in self.joints:
            for number in ends:
                self.turns[number] = self._step(f"RC_{self.ends[number].name}", self.tidy(self.turns[number]))
        swayed = [0.0] * (len(self.ends) // 2)
        for column in (column for storey in self.storeys for column in storey.columns):
            self.sways[column.name] = self._step(f"DC_{column.name}", self.tidy(self.sways[column.name]))
            swayed[column.first // 2] += self.sways[column.name]
        near = 1 if self.joints and recorder.slips("kani-near-end-once") else 2
        turns = self.turns
        self._conclude([fixed + near * turns[e] + turns[e ^ 1] + swayed[e // 2] for e, fixed in enumerate(self.start)])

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
        return [column for storey in self.storeys for column in storey.columns if column.first == end & ~1]

    def shared(self, storey: Storey) -> list[tuple[Number, Column]]:
        """The storey's members as they stand in other sways, each with its C in this one."""
        pairs = zip(storey.columns, ratios(storey), strict=True) if storey.translation else ()
        return [(C, other) for column, C in pairs for other in self.columns_at(column.first) if other is not column]

    def _iterated(self) -> Cycle:
        write, factors, values = self.recorder.written, self.factors, self.values
        turns, sways = [0.0] * len(self.ends), {c.name: 0.0 for storey in self.storeys for c in storey.columns}
        joints = [
            (self.unbalanced[node], ends, [column.name for end in ends for column in self.columns_at(end)])
            for node, _, ends in self.joints
        ]
        storeys = [
            (
                values[f"SM_{s.number}"],
                [(c.first, c.name, C, values[f"SF_{c.name}"]) for c, C in zip(s.columns, ratios(s), strict=True)],
                self.shared(s),
            )
            for s in self.storeys
        ]
        before = [*turns, *sways.values()]
        for cycle in range(1, self.cycles_allowed() + 1):
            for total, ends, names in joints:
                for end in ends:
                    total += turns[end ^ 1]
                for name in names:
                    total += sways[name]
                for end in ends:
                    turns[end] = write(factors[end] * total)
            for total, columns, shared in storeys:
                for first, _, C, _ in columns:
                    total += C * (turns[first] + turns[first + 1])
                for C, other in shared:
                    total += from_other_sway(other.weight, C, sways[other.name])
                for _, name, _, factor in columns:
                    sways[name] = write(factor * total)
            if cycle <= CYCLES_KEPT:
                self.cycles.append(Cycle(turns[:], sways.copy()))
            after = [*turns, *sways.values()]
            change = max(map(abs, map(sub, after, before)), default=0)
            if self.has_settled(change, max(self.scale, 2 * max(map(abs, after), default=0)), cycle, self.scale):
                break
            before = after
        return Cycle(turns, sways)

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
