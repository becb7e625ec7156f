"""The `[parameters]` of an instructor's problem, and arithmetic on them."""

import math
import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter
from typing import Any, TypeAlias

from ..solvers.errors import InputError, listed, located, suggestion
from ..solvers.expressions import Expression, evaluate, names, parse
from ..solvers.units import parse_unit
from .draws import Draws
from .rounding import without_round_off

MOST_PARAMETERS = 100
MOST_VALUES = 100_000

Values: TypeAlias = dict[str, float | str]  # a word, such as `pin`, stays text

_SHARES = 2**48  # a draw is a share of a range, whose length may not be known yet
_NAME = re.compile(r"[^\W\d_]\w{0,29}")
_RANGE_KEYS = {"from": "from", "min": "from", "to": "to", "max": "to", "step": "step"}
_A_RANGE = "{ from = 4, to = 8, step = 0.5 }"
_RANGE_IN_WORDS = re.compile(r"\s*[\d.]+\s*(\.\.+|to|:|-|–)\s*[\d.]+\s*")


def numbers(values: Values) -> dict[str, float]:
    return {name: value for name, value in values.items() if not isinstance(value, str)}


@dataclass(frozen=True)
class Term:
    """A number, a word, or arithmetic on parameters."""

    content: float | str | Expression

    @property
    def needs(self) -> set[str]:
        return set() if isinstance(self.content, float | int | str) else names(self.content)

    def __call__(self, values: Values) -> float | str:
        if isinstance(self.content, float | int | str):
            return self.content
        if len(needs := self.needs) == 1 and getattr(self.content, "text", None) in needs:
            return values[needs.pop()]
        if words := sorted(name for name in needs if isinstance(values[name], str)):
            raise InputError(f"{words[0]} is a word, so it cannot be used in arithmetic.")
        return without_round_off(evaluate(self.content, numbers(values)))

    def number(self, values: Values) -> float:
        if isinstance(value := self(values), str):
            raise InputError(f"'{value}' is not a number.")
        return value


@dataclass(frozen=True)
class Vocabulary:
    parameters: Collection[str]
    words: Collection[str]  # kinds of support, directions, and the names of nodes and members

    def term(self, given: object) -> Term:
        if isinstance(given, int | float) and not isinstance(given, bool) and abs(given) < 1e30:
            return Term(float(given))
        if not isinstance(given, str):
            raise InputError(f"{given!r:.60} is not a number. Write one, or arithmetic in quotes.")
        text = given.strip()
        if text not in self.parameters and (word := text.strip("'\"")) in self.words:
            return Term(word)
        if re.search(r"\d,\d", text):
            raise InputError(f"use a decimal point in '{text:.60}'.")
        expression = parse(text, self.parameters)
        if names(expression) - set(self.parameters):
            raise InputError(self._unknown(text))
        return Term(expression)

    def _unknown(self, text: str) -> str:
        found = [word for word in _NAME.findall(text) if word not in self.parameters and word != "sqrt"]
        word = found[0] if found else text
        if len(word) > 1 and f"{word}(" in text:
            return f"there is no function '{word}'. Use only + - * / ^ and sqrt."
        follows_a_number = re.match(r"[-+\d.e]+\s*" + re.escape(word), text)
        stands_apart = len(word) > 1 or f" {word}" in text  # 2m may be twice a parameter m
        if follows_a_number and stands_apart and parse_unit(word):
            return 'a parameter is a bare number. Put its unit where it is used, as in settlement = "d mm".'
        choices = [*self.parameters, *(self.words if word == text else ())]
        return f"'{word}' is not a parameter. {suggestion(word, choices) if choices else 'Add it to [parameters].'}"


@dataclass(frozen=True)
class Choice:
    """One of a list. A constant or a derived value is a list of one."""

    terms: tuple[Term, ...]

    def count(self, values: Values) -> int:
        return len(self.terms)

    def value(self, index: int, values: Values) -> float | str:
        return self.terms[index](values)


@dataclass(frozen=True)
class Range:
    terms: tuple[Term, ...]  # from, to and step

    def count(self, values: Values) -> int:
        low, high, step = (term.number(values) for term in self.terms)
        if step <= 0:
            raise InputError("step must be positive.")
        if high < low:
            raise InputError(f"'from' is {low:g}, which is more than 'to', {high:g}. Put the smaller first.")
        if (high - low) / step > MOST_VALUES:
            raise InputError(f"it has more than {MOST_VALUES:,} values. Use a larger step.")
        return math.floor((high - low) / step + 1e-9) + 1

    def value(self, index: int, values: Values) -> float:
        low, _, step = (term.number(values) for term in self.terms)
        # A range from below zero is counted in steps, so that it passes through zero exactly.
        return without_round_off(round(low / step + index, 9) * step if low < 0 else low + index * step)


class Parameters:
    def __init__(self, table: Mapping[str, Any], words: Collection[str]) -> None:
        self.vocabulary = Vocabulary(tuple(table), words)
        found = {}
        for name, given in table.items():
            with located(f"parameters.{name:.40}"):
                if not _NAME.fullmatch(name) or name in ("sqrt", "and", "or"):
                    raise InputError("name it with letters and digits, starting with a letter, such as L1.")
                found[name] = self._parameter(given)
        needs = {name: sorted({need for term in one.terms for need in term.needs}) for name, one in found.items()}
        try:
            self._in_order = {name: found[name] for name in TopologicalSorter(needs).static_order()}
        except CycleError as error:
            circle = listed(sorted(set(error.args[1])))
            raise InputError(f"parameters: the definition of {circle} goes in a circle. Give a value.") from None

    def _parameter(self, given: Any) -> Choice | Range:
        _refuse_other_ranges(given)
        if isinstance(given, dict) and given.keys() == {"choices"}:
            given = given["choices"]
        if not isinstance(given, dict):
            choices = given if isinstance(given, list | tuple) else [given]
            if not choices:
                raise InputError("the list is empty. Give it the values to choose from.")
            return Choice(tuple(dict.fromkeys(map(self.vocabulary.term, choices))))
        for key in given:
            if key not in _RANGE_KEYS:
                raise InputError(f"unknown key '{key}'. A range is written {_A_RANGE}.")
        ends = {_RANGE_KEYS[key]: value for key, value in given.items()}
        if "from" not in ends or "to" not in ends or len(ends) < len(given):
            raise InputError(f"a range is written {_A_RANGE}.")
        if "step" not in ends and any(isinstance(end, float) and end % 1 for end in ends.values()):
            raise InputError("a range between decimals needs a step. Add one, such as step = 0.5.")
        return Range(tuple(map(self.vocabulary.term, (ends["from"], ends["to"], ends.get("step", 1)))))

    def draw(self, draws: Draws) -> Values:
        """In an order that does not depend on how dependencies are sorted, so that it stays the same for good."""
        shares = {name: draws.integer(0, _SHARES - 1) for name in sorted(self._in_order)}
        values: Values = {}
        for name, parameter in self._in_order.items():
            with located(f"parameters.{name}"):
                values[name] = parameter.value(shares[name] * parameter.count(values) // _SHARES, values)
        return values

    def unused(self, texts: Collection[str]) -> list[str]:
        """The ranges and lists that none of `texts` names, at first hand or through another parameter."""
        used = {name for name in self._in_order if any(name in text for text in texts)}
        for name, parameter in reversed(self._in_order.items()):
            used.update(*(term.needs for term in parameter.terms if name in used))
        return [name for name, one in self._in_order.items() if name not in used and len(one.terms) > 1]

    def combinations(self, values: Values) -> int:
        """Where one range depends on another, as it stands for these values."""
        return math.prod(parameter.count(values) for parameter in self._in_order.values())


def _refuse_other_ranges(given: object) -> None:
    """These would be read, in silence, as a subtraction or as three choices."""
    match given:
        case str() if _RANGE_IN_WORDS.fullmatch(given):
            raise InputError(f"a range is written {_A_RANGE}.")
        case [int() | float() as low, int() | float() as high, int() | float() as step] if 0 < 2 * step <= high - low:
            raise InputError(
                f"a list gives one of its values. For a range write {{ from = {low}, to = {high}, step = {step} }}; "
                "for these three values, put them in rising order."
            )
