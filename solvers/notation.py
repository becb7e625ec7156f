"""Mathematics as plain data, laid out as on a blackboard. PDF, MathML and the terminal each draw it."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import TYPE_CHECKING, TypeAlias, cast

from .arithmetic import Number, is_exact
from .expressions import GREEK, Binary, Constant, Expression, Name, parse

if TYPE_CHECKING:
    from .exact import Exact

FIGURES = 5
_PLAIN_ORDERS = range(-4, 7)  # of ten: from 0.0001 up to millions, a number needs no power of ten


@dataclass(frozen=True, slots=True)
class Digits:
    """A number as it is printed, minus sign included."""

    text: str


@dataclass(frozen=True, slots=True)
class Symbol:
    """Italic, with an upright subscript."""

    base: str
    subscript: str = ""


@dataclass(frozen=True, slots=True)
class Sign:
    """An operator or relation, such as + − × = or ≈. First in a row, it is a number's sign and takes no space."""

    text: str


@dataclass(frozen=True, slots=True)
class Word:
    """Upright text set off by a space, such as a unit."""

    text: str


@dataclass(frozen=True, slots=True)
class Row:
    items: tuple["Maths", ...]


@dataclass(frozen=True, slots=True)
class Quotient:
    above: "Maths"
    below: "Maths"


@dataclass(frozen=True, slots=True)
class Power:
    base: "Maths"
    exponent: "Maths"


@dataclass(frozen=True, slots=True)
class Root:
    inside: "Maths"


@dataclass(frozen=True, slots=True)
class Brackets:
    inside: "Maths"


@dataclass(frozen=True, slots=True)
class Matrix:
    """In square brackets. Labels, such as code numbers, stand outside them."""

    rows: tuple[tuple["Maths", ...], ...]
    row_labels: tuple[str, ...] = ()
    column_labels: tuple[str, ...] = ()


Maths: TypeAlias = Digits | Symbol | Sign | Word | Row | Quotient | Power | Root | Brackets | Matrix

PLUS, MINUS, TIMES, EQUALS = Sign("+"), Sign("−"), Sign("×"), Sign("=")
SUPERSCRIPTS = str.maketrans("0123456789−", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")


def row(*items: Maths) -> Maths:
    """Items side by side, with rows inside them opened out."""
    flat: list[Maths] = []
    for item in items:
        if type(item) is Row:
            flat += item.items
        else:
            flat.append(item)
    return flat[0] if len(flat) == 1 else Row(tuple(flat))


@lru_cache(maxsize=4096)
def symbol(name: str) -> Symbol:
    """`theta_B` as θ with the subscript B; `K_1_2` with the subscript 1,2."""
    base, _, subscript = name.partition("_")
    if not subscript and (stem := base.rstrip("0123456789")):
        base, subscript = stem, base[len(stem) :]
    return Symbol(GREEK.get(base, base), subscript.replace("_", ","))


def number(value: Number, figures: int = FIGURES) -> Maths:
    """A float to so many figures, without trailing zeros; an exact number in full."""
    if is_exact(value):
        return typeset(cast("Exact", value).expression())
    return _rounded(value, figures)


@lru_cache(maxsize=4096)  # a working shows each value several times
def _rounded(value: Number, figures: int) -> Maths:
    text = f"{value:.{figures}g}"
    rounded = float(text)
    if not rounded:
        return Digits("0")
    if "e" not in text and abs(rounded) < 10**_PLAIN_ORDERS.stop:  # the usual case, and the quick one
        return Digits(text.replace("-", "−"))
    order = math.floor(math.log10(abs(rounded)))
    if order in _PLAIN_ORDERS:
        text = f"{rounded:.{max(figures - 1 - order, 0)}f}"
        return Digits((text.rstrip("0").rstrip(".") if "." in text else text).replace("-", "−"))
    mantissa = number(rounded / 10.0**order, figures)
    return Row((mantissa, TIMES, Power(Digits("10"), number(order))))


def number_text(value: Number, figures: int = FIGURES) -> str:
    """For labels and sentences: `−85.938`, `2 × 10⁸`, `WL/8`."""
    return plain(number(value, figures))


def maths(text: str, **values: Maths) -> Maths:
    """Typeset our own formula, such as `-w*L^2/12`, with `values` in place of their names."""
    return typeset(parse(text, values), values)


@lru_cache(maxsize=1024)
def prose(text: str) -> tuple[str | Maths, ...]:
    """Our own sentence, with what stands between dollar signs typeset: `a load $P$ at $a$, so $K*Delta = P - PL$`.

    Here `PL` is the restraining force, not a product.
    """
    parts: list[str | Maths] = []
    for index, part in enumerate(text.split("$")):
        if index % 2:
            first, *rest = map(_side, part.split(" = "))
            parts.append(row(first, *(row(EQUALS, side) for side in rest)))
        elif part:
            parts.append(part)
    return tuple(parts)


def _side(text: str) -> Maths:
    return symbol(text) if text.isidentifier() else maths(text, PL=symbol("PL"))


def typeset(expression: Expression, values: Mapping[str, Maths] | None = None) -> Maths:
    """An expression with only the brackets and multiplication signs that it needs."""
    if isinstance(expression, Name):
        return values[expression.text] if values and expression.text in values else symbol(expression.text)
    if isinstance(expression, Binary):
        return _joined(expression.operator, typeset(expression.left, values), typeset(expression.right, values))
    if isinstance(expression, Constant):
        return Digits(expression.text) if "e" not in expression.text.lower() else number(float(expression.text))
    operand = typeset(expression.operand, values)
    return Root(operand) if expression.operator == "sqrt" else negated(operand)


def _joined(operator: str, left: Maths, right: Maths) -> Maths:
    if operator == "+":
        return row(left, PLUS, Brackets(right) if _is_negative(right) else right)
    if operator == "-":
        return row(left, negated(right))
    if operator == "*":
        return product(left, right)
    if operator == "/":
        return Quotient(_unbracketed(left), _unbracketed(right))
    return Power(left if isinstance(left, (Symbol, Digits)) and not _is_negative(left) else Brackets(left), right)


def _unbracketed(item: Maths) -> Maths:
    return item.inside if isinstance(item, Brackets) else item


def negated(item: Maths) -> Maths:
    return row(MINUS, _factor(item))


def product(left: Maths, right: Maths) -> Maths:
    left, right = _factor(left), _factor(right)
    first = right.items[0] if isinstance(right, Row) else right
    needs_sign = isinstance(first.base if isinstance(first, Power) else first, (Digits, Quotient))
    return row(left, TIMES, right) if needs_sign else row(left, right)


def total(terms: list[Maths]) -> Maths:
    """Terms added up, with `a − b` in place of `a + (−b)`."""
    items: list[Maths] = []
    for term in terms:
        first, *rest = term.items if isinstance(term, Row) else (term,)
        if items and isinstance(first, Digits) and _is_negative(first):
            items += [MINUS, Digits(first.text[1:]), *rest]
        else:
            items += [first, *rest] if not items or first == MINUS else [PLUS, first, *rest]
    return row(*items) if items else Digits("0")


def terms(item: Maths) -> list[Maths]:
    """The pieces between which a line may break. Each but the first starts with its +, − or =."""
    if not isinstance(item, Row):
        return [item]
    pieces: list[list[Maths]] = [[]]
    for part in item.items:
        if isinstance(part, Sign) and part.text in "+−=≈" and pieces[-1] and not isinstance(pieces[-1][-1], Sign):
            pieces.append([])
        pieces[-1].append(part)
    return [row(*piece) for piece in pieces]


def _factor(item: Maths) -> Maths:
    return Brackets(item) if _is_sum(item) or _is_negative(item) else item


def _is_sum(item: Maths) -> bool:
    return type(item) is Row and any(type(part) is Sign and part.text in "+−" for part in item.items[1:])


def _is_negative(item: Maths) -> bool:
    first = item.items[0] if type(item) is Row else item
    return isinstance(first, (Digits, Sign)) and first.text[:1] == "−"


def plain(item: Maths) -> str:
    """On one line. Numbers and operators are written so that `expressions.parse` reads them back."""
    if isinstance(item, (Digits, Sign, Word)):
        return item.text
    match item:
        case Symbol(base, subscript):
            return f"{base}_{subscript}" if subscript else base
        case Row(items):
            return "".join([_spaced(items, index) for index in range(len(items))]).strip()
        case Quotient(above, below):
            return f"{_bracketed(above, _is_sum(above))}/{_bracketed(below, not _is_one_piece(below))}"
        case Power(base, Digits(text)) if "." not in text:
            return plain(base) + text.translate(SUPERSCRIPTS)
        case Power(base, exponent):
            return f"{plain(base)}^({plain(exponent)})"
        case Root(inside):
            return "√" + _bracketed(inside, not isinstance(inside, Digits))
        case Brackets(inside):
            return f"({plain(inside)})"
        case Matrix(rows):
            return "[" + "; ".join(", ".join(map(plain, entries)) for entries in rows) + "]"


def _spaced(items: tuple[Maths, ...], index: int) -> str:
    item, before = items[index], items[index - 1] if index else None
    if isinstance(item, Sign) and before and not isinstance(before, Sign):
        return f" {item.text} "
    if isinstance(item, Word) or (isinstance(before, Symbol) and before.subscript and isinstance(item, Symbol)):
        return " " + plain(item)
    after = items[index + 1] if index + 1 < len(items) else None
    # Side by side binds tighter than a stroke, so a fraction that multiplies needs its brackets.
    return _bracketed(item, isinstance(item, Quotient) and not isinstance(after, (Sign, Word, type(None))))


def _is_one_piece(item: Maths) -> bool:
    if isinstance(item, Row):
        return not any(isinstance(part, (Sign, Quotient, Brackets)) for part in item.items) and not _is_negative(item)
    return not isinstance(item, Quotient) and not _is_negative(item)


def _bracketed(item: Maths, needed: bool) -> str:
    return f"({plain(item)})" if needed else plain(item)
