"""Lines of working: formula = substitution = result. A formula is the very function that does the arithmetic."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple, TypeAlias

from ..arithmetic import Number, negligible
from ..expressions import Binary, Constant, Expression, Name
from ..model import Structure
from ..notation import (
    EQUALS,
    MINUS,
    Brackets,
    Digits,
    Maths,
    Quotient,
    Row,
    Symbol,
    negated,
    number,
    number_text,
    plain,
    product,
    prose,
    row,
    symbol,
    total,
    typeset,
)
from ..notation import terms as split
from ..quantities import Quantity
from ..units import Dimension
from ..working import Block, Equation, Section, Text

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


def cleaned(values: list[Number]) -> Number:
    """The sum, or zero where the terms cancel but for round-off."""
    result = sum(values)
    return 0.0 if isinstance(result, float) and negligible(result, max(map(abs, values))) else result


def _reads_as(substitution: Maths, result: Maths) -> bool:
    """Whether the two print alike. Few substitutions are short enough to be worth writing out."""
    lengths = [len(side.items) if isinstance(side, Row) else 1 for side in (substitution, result)]
    return lengths[0] <= lengths[1] + 1 and plain(substitution) == plain(result)


def section(title: str, purpose: str, blocks: Iterable[Block], steps: Iterable[str] = ()) -> Section:
    """Its steps are those of its lines, and any that stand only in a table or matrix. The purpose is `prose`."""
    blocks = tuple(blocks)
    found = [block.step for block in blocks if isinstance(block, Equation) and block.step]
    return Section(title, prose(purpose) if "$" in purpose else purpose, blocks, tuple(dict.fromkeys([*found, *steps])))


class Page:
    """Prints a structure's numbers. Where EI (or EA) is left as a symbol, values carry it."""

    def __init__(self, structure: Structure, values: Mapping[str, Number] | None = None) -> None:
        """A line that finds one of the named `values` ends in that value, just as it was calculated."""
        self.structure = structure
        self.values = {} if values is None else values

    def shown(self, value: Number, power: int = 0) -> Maths:
        """`2.3333EI` for a power of 1, `−11.875/EI` for −1."""
        name = self.structure.rigidity_symbol
        if not (name and power and value):
            return number(value)
        size = number(abs(value))
        if power > 0:
            shown = Symbol(name) if size == Digits("1") else product(size, Symbol(name))
        elif isinstance(size, Quotient):
            shown = Quotient(size.above, product(size.below, Symbol(name)))
        else:
            shown = Quotient(size, Symbol(name))
        return negated(shown) if value < 0 else shown

    def known(self, name: str | Maths, value: Number, power: int = 0) -> Known:
        return Known(symbol(name) if isinstance(name, str) else name, self.shown(value, power), value)

    def step(self, name: str, power: int = 0) -> Known:
        return self.known(name, self.values[name], power)

    def rigidity(self, name: str, value: Number, member: str = "") -> Known:
        """`EI` or `EA`, with the member as its subscript if one is named."""
        shown = self.shown(value, 1)
        is_multiple = self.structure.rigidity_symbol and not isinstance(shown, Symbol)
        return Known(Symbol(name, member), Brackets(shown) if is_multiple else shown, value)

    def unit(self, dimension: Dimension, power: int = 0) -> str:
        """In the structure's own units. Nothing follows a value that carries EI, nor one in symbols."""
        if (power and self.structure.rigidity_symbol) or self.has_symbols:
            return ""
        return self.structure.units.label(dimension) or ("rad" if power else "")

    @property
    def has_symbols(self) -> bool:
        length: Any = next(iter(self.structure.members.values())).length
        return self.structure.is_exact and bool(length.field.symbols)

    def line(
        self,
        subject: str | Maths,
        terms: Iterable[Term],
        dimension: Dimension,
        power: int = 0,
        note: str = "",
        value: Number | None = None,
    ) -> Equation:
        """subject = the terms in symbols = in numbers = their sum, or `value` if the calculation has it already.

        A subject given by name is the line's step.
        """
        terms = list(terms)
        formula, substitution, added = summed(terms)
        if value is None:
            value = self.values.get(subject, added) if isinstance(subject, str) else added
        result = self.shown(value, power)
        return Equation(
            symbol(subject) if isinstance(subject, str) else subject,
            formula if terms and formula != substitution else None,
            substitution if terms and not _reads_as(substitution, result) else None,
            result,
            self.unit(dimension, power) if value else "",
            note,
            subject if isinstance(subject, str) else "",
        )

    def heading(self, name: str | Maths, dimension: Dimension, power: int = 0) -> Text:
        """For a column of a table, with its unit."""
        unit = self.unit(dimension, power)
        return (symbol(name) if isinstance(name, str) else name, *([f" ({unit})"] if unit else []))

    def result(self, quantity: Quantity, values: Mapping[str, Number]) -> Equation:
        """A named value by itself; a displacement also in millimetres or inches."""
        value, power = values[quantity.name], quantity.rigidity_power
        unit, (usual, factor) = self.unit(quantity.dimension, power), quantity.unit(self.structure)
        note = f"or {number_text(value * factor)} {usual}" if unit and value and factor != 1 else ""
        shown = self.shown(value, power)
        return Equation(symbol(quantity.name), result=shown, unit=unit if value else "", note=note, step=quantity.name)
