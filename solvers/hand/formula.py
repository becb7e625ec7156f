"""The terms of a line of working, in symbols and in numbers. A formula is the function that does the arithmetic."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple, TypeAlias

from ..arithmetic import Number, cleaned
from ..expressions import Binary, Constant, Expression, Name
from ..notation import (
    EQUALS,
    MINUS,
    Digits,
    Maths,
    Row,
    negated,
    number,
    product,
    row,
    symbol,
    total,
    typeset,
)
from ..notation import terms as split

Formula: TypeAlias = Callable[..., Number]


class Known(NamedTuple):
    """A value that goes into a formula: its symbol, and its number as printed."""

    symbol: Maths
    shown: Maths
    value: Number


class Term(NamedTuple):
    """One term of a sum, in symbols and in numbers."""

    formula: Maths
    substitution: Maths
    value: Number


@dataclass(frozen=True)
class _Trace:
    """Passed to a function in place of a number, it notes what is done to it. A product's sign stays in front."""

    size: Expression
    negative: bool = False

    def __neg__(self) -> "_Trace":
        return _Trace(self.size, not self.negative)

    def _joined(self, operator: str, other: "_Trace | int") -> "_Trace":
        right = _traced(other)
        if operator in "*/":
            return _Trace(Binary(operator, self.size, right.size), self.negative != right.negative)
        if self.negative != right.negative:
            operator = "+" if operator == "-" else "-"
        return _Trace(Binary(operator, self.size, right.size), self.negative)

    def __add__(self, other: "_Trace | int") -> "_Trace":
        return self._joined("+", other)

    def __sub__(self, other: "_Trace | int") -> "_Trace":
        return self._joined("-", other)

    def __mul__(self, other: "_Trace | int") -> "_Trace":
        return self._joined("*", other)

    def __rmul__(self, other: int) -> "_Trace":
        return _traced(other)._joined("*", self)

    def __truediv__(self, other: "_Trace | int") -> "_Trace":
        return self._joined("/", other)

    def __pow__(self, power: int) -> "_Trace":
        return _Trace(Binary("^", self.size, Constant(str(power))), self.negative and power % 2 == 1)


def _traced(value: _Trace | int) -> _Trace:
    return value if isinstance(value, _Trace) else _Trace(Constant(str(abs(value))), value < 0)


@lru_cache(maxsize=256)
def _trace(formula: Callable[..., Any], count: int) -> _Trace:
    """What a formula does to its arguments, which are named 0, 1, 2 and so on."""
    return _traced(formula(*(_Trace(Name(str(index))) for index in range(count))))


def term(formula: Formula, *knowns: Known, sign: int = 1) -> Term:
    """`term(lambda w, L: -w * L**2 / 12, w, L)`: the function typeset, with numbers put in, and evaluated."""
    trace = _trace(formula, len(knowns))
    in_symbols = typeset(trace.size, {str(index): known.symbol for index, known in enumerate(knowns)})
    in_numbers = typeset(trace.size, {str(index): known.shown for index, known in enumerate(knowns)})
    if trace.negative != (sign < 0):
        in_symbols, in_numbers = negated(in_symbols), negated(in_numbers)
    return Term(in_symbols, in_numbers, sign * formula(*(known.value for known in knowns)))


def defined(name: str, formula: Formula, *letters: str, sign: int = 1) -> Maths:
    """`name = formula`, in letters alone."""
    return row(symbol(name), EQUALS, term(formula, *map(unknown, letters), sign=sign).formula)


def unknown(name: str) -> Known:
    """A value still to be found, which stays a symbol when the numbers are put in."""
    return Known(symbol(name), symbol(name), 1)


def times(a: Number, b: Number) -> Number:
    return a * b


def bare(known: Known, sign: int = 1) -> Term:
    """A value as a term of its own."""
    if sign > 0:
        return Term(*known)
    return Term(negated(known.symbol), negated(known.shown), -known.value)


def scaled(item: Term, *factors: Known) -> Term:
    """A term times pure numbers, of which 1 and −1 show only as its sign."""
    shown = [factor for factor in factors if number(abs(factor.value)) != Digits("1")]
    sign = math.prod(-1 if factor.value < 0 else 1 for factor in factors if factor not in shown)
    formula, substitution, value = item
    if len(shown) == 2 and shown[0] == shown[1]:
        shown = [Known(*term(lambda factor: factor**2, shown[0]))]
    for factor in shown:
        formula, substitution = _times(formula, factor.symbol), _times(substitution, factor.shown)
        value *= factor.value
    if sign > 0:
        return Term(formula, substitution, value)
    return Term(_opposite(formula), _opposite(substitution), -value)


def _signed(item: Maths) -> tuple[bool, Maths]:
    """Whether a single term starts with a minus sign of its own, and the rest of it."""
    if isinstance(item, Row) and item.items[0] == MINUS and len(split(item)) == 1:
        return True, row(*item.items[1:])
    return False, item


def _times(item: Maths, factor: Maths) -> Maths:
    negative, size = _signed(item)
    return negated(product(size, factor)) if negative else product(size, factor)


def _opposite(item: Maths) -> Maths:
    negative, size = _signed(item)
    return size if negative else negated(item)


def summed(terms: Iterable[Term]) -> Term:
    terms = list(terms)
    formulas, substitutions = [t.formula for t in terms], [t.substitution for t in terms]
    return Term(total(formulas), total(substitutions), cleaned([t.value for t in terms]))


def grouped(terms: Iterable[Term]) -> Known:
    """A sum, to go into a formula as one value."""
    return Known(*summed(terms))
