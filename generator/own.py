"""Instructors' own problems: a structure file with parameters, conditions and wording."""

import json
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING, Annotated, Any, NamedTuple, TypeVar, get_args

from pydantic import BeforeValidator, Field

from ..solvers.errors import InputError, listed, located
from ..solvers.files import checked
from ..solvers.hand.calculation import calculate
from ..solvers.loads import Direction
from ..solvers.model import Convention, Structure, SupportType
from ..solvers.schema import StructureKeys
from ..solvers.solving import verified
from .conditions import Condition
from .draws import Draws
from .own_checks import check_movements, check_still_in_line, check_symbols
from .parameters import MOST_PARAMETERS, Parameters, Values, numbers
from .placeholders import Wording
from .problem import Problem
from .rejection import Reason, RejectedError
from .rounding import as_printed

if TYPE_CHECKING:
    from .assignment import Assignment

MOST_NODES = 40
SHARED_KEYS = ("method", "marks", "ask", "weights")  # these may stand in the assignment instead, which then wins

_VARYING = ("nodes", "members", "supports", "loads")
_TRIES = 100  # of the conditions, in one draw
_TRIALS, _VALID_TRIALS = 150, 24  # at the most, as the file is read
_HOPELESS = 10  # failed trials for each valid one
_TELLING = 5  # trials with one word that must go alike to show what it does

Texts = Annotated[tuple[str, ...], BeforeValidator(lambda given: [given] if isinstance(given, str) else given)]


class OwnKeys(StructureKeys):
    supports: Any = None  # these two may hold word parameters, so they are checked once those are put in
    loads: Any = None
    parameters: dict[str, Any] = Field(default_factory=dict, max_length=MOST_PARAMETERS)
    conditions: Texts = Field((), max_length=50)
    task: str = Field("", max_length=2000)
    method: str | None = None
    marks: float | None = Field(None, gt=0)
    ask: Texts | None = None
    weights: dict[str, float] | None = None


_OWN_KEYS = OwnKeys.model_fields.keys() - StructureKeys.model_fields.keys()


class Trial(NamedTuple):
    values: Values
    unknowns: int


class Failure(NamedTuple):
    values: Values
    error: InputError


Attempt = TypeVar("Attempt", Trial, Failure)


class OwnProblem:
    """Raises `InputError`, naming the place, for whatever is wrong whichever values are drawn."""

    def __init__(self, data: Mapping[str, Any], method: str, units: str, convention: Convention) -> None:
        keys = own_keys(data)
        if len(keys.nodes) > MOST_NODES:
            raise InputError(f"nodes: a problem for students has at most {MOST_NODES}. Use a smaller structure.")
        self._method, self._convention = method, convention
        self._template = {"units": units, "convention": convention} | {k: data[k] for k in data if k not in _OWN_KEYS}
        words = [*get_args(SupportType), *get_args(Direction), *keys.nodes, *keys.members]
        self._parameters = Parameters(keys.parameters, words)
        self._conditions = []
        for number, text in enumerate(keys.conditions, 1):
            with located(f"conditions[{number}]"):
                self._conditions.append(Condition(text, self._parameters.vocabulary))
        with located("task"):
            self._wording = Wording(keys.task, self._parameters.vocabulary)
        self._is_plain = not keys.parameters
        self._trials = self._tried()
        self.unknowns = Counter(trial.unknowns for trial in self._trials).most_common(1)[0][0]
        self._check_words()

    @cached_property
    def variety(self) -> int:
        """How many combinations of values the parameters have, before any condition."""
        return max(self._parameters.combinations(trial.values) for trial in self._trials)

    @property
    def unused(self) -> list[str]:
        """The parameters that vary but do not change the structure."""
        return self._parameters.unused([text for key in _VARYING for text in _texts(self._template.get(key))])

    def draw(self, draws: Draws) -> tuple[dict[str, Any], str]:
        """A structure's keys in bare numbers, and its wording; or `RejectedError`."""
        try:
            values = self._values(draws)
            return self._keys(values), self._wording.filled(values)
        except InputError as error:
            reason = Reason.CONDITION if isinstance(error, _UnmetError) else Reason.UNSOLVABLE
            raise RejectedError(reason, str(error)) from None

    def _values(self, draws: Draws) -> Values:
        failures: Counter[str] = Counter()
        for _ in range(_TRIES):
            values = self._parameters.draw(draws)
            with located("conditions"):
                failing = [condition.text for condition in self._conditions if not condition.holds(values)]
            if not failing:
                return values
            failures.update(failing)
        worst = failures.most_common(1)[0][0]
        raise _UnmetError(f'conditions: "{worst}" seldom or never holds with the rest. Loosen it, or widen a range.')

    def _keys(self, values: Values) -> dict[str, Any]:
        """Bare numbers, in the assignment's convention, since a paper states only one."""
        structure = self._structure(values, 1)
        keys = replace(structure, convention=self._convention).to_dict()
        if self._is_plain:
            return keys
        rounded: dict[str, Any] = as_printed(keys, structure)
        if rounded["nodes"] != keys["nodes"]:
            check_still_in_line(structure, Structure.from_dict(rounded))
        return rounded

    def _structure(self, values: Values, rigidity: float) -> Structure:
        """EI and EA, where they are left as symbols, stand for `rigidity`."""
        symbols = {"E": 1.0, "I": rigidity, "A": rigidity}
        symbols |= {name: rigidity for name in ("EI", "EA", "AE") if not values.keys() & set(name)}
        words = {name: value for name, value in values.items() if isinstance(value, str)}
        return Structure.from_dict(_worded(self._template, words), symbols | numbers(values))

    def _tried(self) -> list[Trial]:
        """A few draws, the same every time. Some may fail, as when a load falls off its member, but not most."""
        draws, trials, failures = Draws("trial"), list[Trial](), list[Failure]()
        for _ in range(1 if self._is_plain else _TRIALS):
            values: Values = {}
            try:
                values = self._values(draws)
                trials.append(self._trial(values, thorough=not trials))
            except InputError as error:
                failures.append(Failure(values, error))
            if len(trials) == _VALID_TRIALS or len(failures) >= _HOPELESS * (len(trials) + 4):
                break
        if len(failures) > _HOPELESS * len(trials):
            raise _explained([one for one in failures if not isinstance(one.error, _UnmetError)] or failures)
        for (name, word), failed in _by_word(failures).items():
            if len(failed) >= _TELLING and (name, word) not in _by_word(trials):
                raise InputError(f"parameters.{name}: with '{word}': {failed[0].error}")
        return trials

    def _trial(self, values: Values, thorough: bool) -> Trial:
        structure = Structure.from_dict(self._keys(values))
        if not structure.loads and not any(support.moves for support in structure.supports.values()):
            raise InputError("nothing acts on the structure. Add [[loads]], or a settlement.")
        if thorough:
            check_symbols(self._structure(values, 1), self._structure(values, 2))
            check_movements(structure)
            verified(structure)
        with located("task"):
            self._wording.filled(values)
        return Trial(values, calculate(structure, self._method).size)

    def _check_words(self) -> None:
        """Variants with another number of unknowns are dropped, which must not rule out a choice in silence."""
        for (name, word), found in _by_word(self._trials).items():
            if len(found) >= _TELLING and all(trial.unknowns != self.unknowns for trial in found):
                raise InputError(
                    f"parameters.{name}: '{word}' gives {found[0].unknowns} unknowns, "
                    f"and the other choices {self.unknowns}. "
                    "Every student must have the same number, so remove it or make it another problem."
                )


class _UnmetError(InputError):
    """No values were found that meet the conditions."""


def _explained(failures: Sequence[Failure]) -> InputError:
    """The first error, with its values if the message depends on them."""
    values, error = failures[0]
    if not values or len({str(failure.error) for failure in failures}) == 1:
        return error
    quoted = [f"{name} = {value if isinstance(value, str) else f'{value:g}'}" for name, value in values.items()]
    return type(error)(f"{error} (This was with {', '.join(quoted)}.)")


def _by_word(attempts: Sequence[Attempt]) -> dict[tuple[str, str], list[Attempt]]:
    """By each word that a parameter took."""
    found: dict[tuple[str, str], list[Attempt]] = {}
    for attempt in attempts:
        for name, value in attempt.values.items():
            if isinstance(value, str):
                found.setdefault((name, value), []).append(attempt)
    return found


def own_keys(data: Mapping[str, Any]) -> OwnKeys:
    for place, table in _tables(data):
        if stray := sorted(table.keys() & _OWN_KEYS):
            raise InputError(f"{place}: {listed(stray)} cannot stand here. Move it above the file's first [table].")
    return checked(OwnKeys, data)


def _tables(data: Mapping[str, Any]) -> Iterator[tuple[str, Mapping[str, Any]]]:
    """TOML puts a key that is written after a heading into that heading's table."""
    for name, value in data.items():
        for table in value if isinstance(value, list) else [value]:
            if isinstance(table, dict):
                yield name, table


def _texts(item: object) -> Iterator[str]:
    if isinstance(item, str):
        yield item
    elif isinstance(item, Mapping | list | tuple):
        for part in item.values() if isinstance(item, Mapping) else item:
            yield from _texts(part)


def _worded(item: Any, words: Mapping[str, str], key: str = "") -> Any:
    """With each word parameter put where its name stands."""
    if not words or key in ("kind", "units", "convention"):
        return item
    if isinstance(item, str):
        return words.get(item.strip("{} "), item)
    if isinstance(item, Mapping):
        return {name: _worded(value, words, name) for name, value in item.items()}
    return [_worded(value, words) for value in item] if isinstance(item, list | tuple) else item


@lru_cache(maxsize=64)
def _prepared(data: str, method: str, units: str, convention: Convention) -> OwnProblem:
    return OwnProblem(json.loads(data), method, units, convention)


def own_problem(problem: Problem, assignment: "Assignment") -> OwnProblem:
    data = json.dumps(problem.own, default=str)
    return _prepared(data, problem.method, assignment.units, assignment.convention)
