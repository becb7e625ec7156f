"""What a problem asks for, and the key to each answer."""

from collections.abc import Collection, Iterable, Mapping
from functools import cached_property
from typing import TypeAlias

from ..solvers.checks import scales
from ..solvers.errors import InputError, suggestion
from ..solvers.hand.calculation import calculate
from ..solvers.inspection import never_asked, zero_by_inspection
from ..solvers.mistakes.actions import overhanging
from ..solvers.model import Member, Structure
from ..solvers.quantities import Quantity, results
from ..solvers.solving import verified
from ..solvers.stiffness.kinematics import kinematics
from .problem import GROUPS, Problem
from .record import Answer
from .rounding import without_round_off

Asked: TypeAlias = Mapping[str, list[str]]  # the names that each word of `ask` stands for

_PREFIXES = {"end-moments": "M_", "shears": "V_", "reactions": "R"}
_ZERO = 1e-9


class Question:
    """The quantities that can be asked of one solved structure."""

    def __init__(self, structure: Structure, method: str) -> None:
        self.structure, self.method = structure, method
        self.solution = verified(structure)
        self.calculation = calculate(structure, method)
        self.results = results(structure)

    @cached_property
    def steps(self) -> dict[str, Quantity]:
        return self.calculation.steps()

    @cached_property
    def _plain_zeros(self) -> set[str]:
        return zero_by_inspection(self.structure)

    @cached_property
    def _never_asked(self) -> set[str]:
        return never_asked(self.structure)

    @cached_property
    def _scales(self) -> dict[str, float]:
        return scales(self.solution)

    def has(self, name: str) -> bool:
        return name in self.results or name in self.steps

    def is_worth_asking(self, name: str) -> bool:
        """Inspection is slow, so it waits for a value that is zero."""
        if not self.has(name) or name in self._never_asked:
            return False
        return not (self.is_zero(name) and name in self._plain_zeros)

    def quantity(self, name: str) -> Quantity:
        return self.results.get(name) or self.steps[name]

    def value(self, name: str) -> float:
        """A final result is the one on which both general solvers agree."""
        return self.solution[name] if name in self.results else self.calculation.solution[name]

    def asked(self, ask: Iterable[str] | None) -> Asked:
        """With no name twice."""
        found, taken = dict[str, list[str]](), set[str]()
        for word in dict.fromkeys(ask or _usual_groups(self.structure)):
            found[word] = [name for name in self.meant_by(word) if name not in taken]
            taken.update(found[word])
        return found

    def meant_by(self, word: str) -> list[str]:
        """What is worth asking of a group, or else the one quantity named."""
        if word not in GROUPS:
            return [word]
        return list(filter(self.is_worth_asking, self._in_group(word)))

    def _in_group(self, group: str) -> list[str]:
        if group in _PREFIXES:
            return [name for name in self.results if name.startswith(_PREFIXES[group])]
        if group == "indeterminacy":
            return ["Ds", "Dk"]
        if group == "unknowns":
            return list(self.calculation.unknowns)
        if group == "steps":
            return list(dict.fromkeys([*self.steps, *self.calculation.unknowns]))
        if group == "bar-forces":
            return [f"N_{member.name}" for member in self.structure.members.values() if member.is_bar]
        return self._displacements() if group == "displacements" else self._span_moments()

    def _displacements(self) -> list[str]:
        """The independent ones, since the rest repeat them or are given. No method solves for an overhang's."""
        free = kinematics(self.structure).coordinates
        inner = [freedom for freedom in free if freedom.node not in overhanging(self.structure)]
        return [freedom.name(self.structure) for freedom in inner or free]

    def _span_moments(self) -> list[str]:
        """For each loaded span its greatest moment, or its least if that is the one between its ends."""
        structure = self.structure
        bending = [member for member in structure.members.values() if not member.is_bar]
        spans = [member for member in bending if overhanging(structure).keys().isdisjoint(member.nodes)] or bending
        loaded = [span for span in spans if span.name in structure.loading.on_members] or spans
        return [self._peak(span) for span in loaded]

    def _peak(self, span: Member) -> str:
        greatest, least = (f"{prefix}_{self.structure.pair(*span.nodes)}" for prefix in ("Mmax", "Mmin"))
        return least if self._is_at_an_end(span, greatest) and not self._is_at_an_end(span, least) else greatest

    def _is_at_an_end(self, member: Member, extreme: str) -> bool:
        ends = (self.solution[f"M_{self.structure.pair(node, member.far(node))}"] for node in member.nodes)
        return any(abs(abs(self.solution[extreme]) - abs(end)) <= _ZERO * self._scales["moment"] for end in ends)

    def scale(self, name: str) -> float:
        """The largest final result of the same dimension, asked or not; or the largest step of the same kind."""
        if name in self.results:
            return self._scales[self.results[name].kind]
        return self._step_scales[self.steps[name].kind]

    @cached_property
    def _step_scales(self) -> dict[str, float]:
        largest: dict[str, float] = {}
        for name, step in self.steps.items():
            largest[step.kind] = max(largest.get(step.kind, 0.0), abs(self.calculation.solution[name]))
        return largest

    def answer(self, name: str, marks: float = 0) -> Answer:
        quantity = self.quantity(name)
        unit, factor = quantity.unit(self.structure)
        value, scale = _stored(self.value(name) * factor), _stored(self.scale(name) * factor)
        return Answer(name, quantity.description, quantity.kind, unit, value, scale, marks)

    def answers(self, names: Collection[str], problem: Problem) -> dict[str, Answer]:
        weights = self._weights(names, problem.weights)
        share = problem.marks / sum(weights.values())
        return {name: self.answer(name, weight * share) for name, weight in weights.items()}

    def is_zero(self, name: str) -> bool:
        return abs(self.value(name)) <= _ZERO * self.scale(name) and self.quantity(name).kind != "count"

    def _weights(self, names: Collection[str], given: Mapping[str, float]) -> dict[str, float]:
        """An answer's own weight, or else that of a group to which it belongs, or else one."""
        weights = dict.fromkeys(names, 1.0)
        for word in sorted(given, key=lambda word: word not in GROUPS):
            weights.update({name: given[word] for name in self.meant_by(word) if name in weights})
        return weights

    def check_named(self, words: Iterable[str]) -> None:
        """Refuse a name that this structure does not have, or that has no one right value."""
        for word in words:
            if word in GROUPS:
                continue
            if not self.has(word):
                known = [*self.results, *self.steps]
                alike = [name for name in known if name.partition("_")[0] == word.partition("_")[0]]
                raise InputError(f"there is no quantity '{word}'. {suggestion(word, alike or known)}")
            if word in self._never_asked and self.quantity(word).kind == "force":
                raise InputError(
                    f"{word} has no one right value while members cannot stretch. Give them EA, or remove it."
                )


def names_in(asked: Asked) -> list[str]:
    return [name for names in asked.values() for name in names]


def _usual_groups(structure: Structure) -> tuple[str, ...]:
    if structure.is_truss:
        return "unknowns", "bar-forces"
    bars = ("bar-forces",) if any(member.is_bar for member in structure.members.values()) else ()
    return "unknowns", "end-moments", *bars, "reactions"


def _stored(value: float) -> float:
    return value if isinstance(value, int) else without_round_off(value)
