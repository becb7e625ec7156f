"""A small bounded grammar for arithmetic as people write it. No text is ever run as Python.

Factors side by side bind tighter than `/`, so `WL²/64EI` is W·L²/(64·E·I).
"""

import re
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, TypeAlias

from .arithmetic import Number, sqrt
from .errors import InputError

LONGEST = 300
DEEPEST = 16
HIGHEST_POWER = 12
HIGHEST_POWER_OF_TEN = 60

GREEK = {"alpha": "α", "beta": "β", "delta": "δ", "Delta": "Δ", "theta": "θ", "phi": "φ", "psi": "ψ", "omega": "ω"}


@dataclass(frozen=True, slots=True)
class Constant:
    text: str


@dataclass(frozen=True, slots=True)
class Name:
    text: str


@dataclass(frozen=True, slots=True)
class Unary:
    operator: Literal["-", "sqrt"]
    operand: "Expression"


@dataclass(frozen=True, slots=True)
class Binary:
    operator: str  # + - * / ^
    left: "Expression"
    right: "Expression"


Expression: TypeAlias = Constant | Name | Unary | Binary

_BINDING = {"+": 1, "-": 1, "*": 2, "/": 2, "^": 3}
_SIGNS = str.maketrans("−–—‒‐‑﹣－×·⋅∙÷⁄[]{}", "--------****//()()")
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
_SUBSCRIPTS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")
_NUMBER = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE]([-+]?[0-9]+))?")
_SYMBOL = re.compile(rf"(?:{'|'.join(GREEK)}|[^\W\d_])(?:_[^\W_]+|[0-9]+)?")


def parse(text: str, known: Collection[str] = ()) -> Expression:
    """Read `text`. A symbol is a letter with an optional index (`L1`, `w_a`), or one of the `known` names."""
    if len(text) > LONGEST:
        raise InputError(f"the expression is longer than {LONGEST} characters")
    parser = _Parser(list(_tokens(text, known)))
    expression = parser.sum(0)
    if parser.tokens:
        raise InputError("a bracket is closed but never opened" if parser.tokens[-1] == ")" else "a sign is missing")
    return expression


def _tokens(text: str, known: Collection[str]) -> Iterator[str | Constant | Name]:
    text = text.translate(_SIGNS).translate(_SUBSCRIPTS).replace("**", "^").replace("√", " sqrt ")
    text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺]+", lambda raised: f"^({raised[0].translate(_SUPERSCRIPTS)})", text)
    longest_first = sorted(known, key=len, reverse=True)
    while text := text.lstrip():
        symbol = _SYMBOL.match(text)
        name = next((name for name in longest_first if text.startswith(name)), "")
        if text[0] in "+-*/^()":
            word = text[0]
            yield word
        elif number := _NUMBER.match(text):
            word = number[0]
            if abs(int(number[1] or 0)) > HIGHEST_POWER_OF_TEN:
                raise InputError(f"{word} is out of range")
            yield Constant(word)
        elif text.startswith("sqrt"):
            word = "sqrt"
            yield word
        elif symbol or name:
            word = max(name, symbol[0] if symbol else "", key=len)
            yield Name(word)
        else:
            raise InputError(f"'{text[0]}' has no meaning in an expression")
        text = text[len(word) :]


class _Parser:
    def __init__(self, tokens: list[str | Constant | Name]) -> None:
        self.tokens = tokens[::-1]

    def take(self, *operators: str) -> str:
        return str(self.tokens.pop()) if self.tokens and self.tokens[-1] in operators else ""

    def sum(self, depth: int) -> Expression:
        left = self.product(depth)
        while operator := self.take("+", "-"):
            left = Binary(operator, left, self.product(depth))
        return left

    def product(self, depth: int) -> Expression:
        if self.take("-"):
            return Unary("-", self.product(depth + 1))
        left = self.signed(self.side_by_side, depth)
        while operator := self.take("*", "/"):
            left = Binary(operator, left, self.signed(self.side_by_side, depth))
        return left

    def signed(self, read: Callable[[int], Expression], depth: int) -> Expression:
        return Unary("-", read(depth)) if self.take("+", "-") == "-" else read(depth)

    def side_by_side(self, depth: int) -> Expression:
        left = self.power(depth)
        while self.tokens and (isinstance(self.tokens[-1], Name) or self.tokens[-1] in ("(", "sqrt")):
            left = Binary("*", left, self.power(depth))
        return left

    def power(self, depth: int) -> Expression:
        base = self.atom(depth)
        return Binary("^", base, self.signed(self.atom, depth)) if self.take("^") else base

    def atom(self, depth: int) -> Expression:
        if depth > DEEPEST:
            raise InputError("the expression is nested too deeply")
        if not self.tokens:
            raise InputError("the expression ends too soon")
        token = self.tokens.pop()
        if not isinstance(token, str):
            return token
        if token == "sqrt":
            return Unary("sqrt", self.atom(depth + 1))
        if token != "(":
            raise InputError(f"'{token}' is out of place")
        inside = self.sum(depth + 1)
        if not self.take(")"):
            raise InputError("a bracket is opened but never closed")
        return inside


def names(expression: Expression) -> set[str]:
    match expression:
        case Name(text):
            return {text}
        case Unary(_, operand):
            return names(operand)
        case Binary(_, left, right):
            return names(left) | names(right)
    return set()


def spelt_out(expression: Expression, tightest: int = 0) -> str:
    """In Python's syntax, with the factors in their order and only the brackets that matter."""
    match expression:
        case Binary(operator, left, right):
            binding = _BINDING[operator]
            sign = {"^": "**", "+": " + ", "-": " - "}.get(operator, operator)
            text = spelt_out(left, binding + (operator == "^")) + sign + spelt_out(right, binding + (operator in "-/^"))
        case Unary("-", operand):
            binding, text = _BINDING["-"], f"-{spelt_out(operand, _BINDING['*'])}"
        case Unary(_, operand):
            return f"sqrt({spelt_out(operand)})"
        case _:
            return expression.text
    return f"({text})" if binding < tightest else text


def evaluate(expression: Expression, values: Mapping[str, Number], constant: Callable[[str], Number] = float) -> Number:
    """The value, with `constant` reading each written number. Work is bounded whatever the expression."""
    try:
        value = _value(expression, values, constant, HIGHEST_POWER)
        size = abs(float(value))
    except ZeroDivisionError:
        raise InputError("the expression divides by zero") from None
    except OverflowError:
        raise InputError("the expression is out of range") from None
    if not size < 1e100:
        raise InputError("the expression is out of range")
    return value


def _value(node: Expression, values: Mapping[str, Number], constant: Callable[[str], Number], room: float) -> Number:
    """`room` is the highest power still allowed, so that powers of powers stay small too."""
    if isinstance(node, Constant):
        return constant(node.text)
    if isinstance(node, Name):
        if node.text not in values:
            raise InputError(f"'{node.text}' has no value")
        return values[node.text]
    if isinstance(node, Unary):
        operand = _value(node.operand, values, constant, room)
        return -operand if node.operator == "-" else _root(operand)
    if node.operator == "^":
        return _power(node, values, constant, room)
    left, right = _value(node.left, values, constant, room), _value(node.right, values, constant, room)
    if node.operator in "+-":
        return left + right if node.operator == "+" else left - right
    return left * right if node.operator == "*" else left / right


def _power(node: Binary, values: Mapping[str, Number], constant: Callable[[str], Number], room: float) -> Number:
    if names(node.right):
        raise InputError("a power must be a number")
    exponent = _value(node.right, {}, float, room)
    if not abs(exponent) <= (HIGHEST_POWER_OF_TEN if node.left == Constant("10") else room):
        raise InputError("the power is too high")
    power = Fraction(exponent)
    if power.denominator > 2:
        raise InputError("a power must be a whole number or a half")
    base = _value(node.left, values, constant, room / max(abs(exponent), 1))
    return (_root(base) if power.denominator == 2 else base) ** power.numerator


def _root(number: Number) -> Number:
    if number < 0:
        raise InputError("the expression takes the root of a negative number")
    return sqrt(number)
