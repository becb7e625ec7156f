"""Lines and sections of working, with a structure's own units."""

from collections.abc import Iterable, Mapping
from typing import Any

from ..arithmetic import Number
from ..model import Structure
from ..notation import (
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
    symbol,
)
from ..quantities import Quantity
from ..units import Dimension
from ..working import Block, Equation, Section, Text
from .formula import Known, Term, summed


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
