"""Between SymPy's expressions and our own."""

from dataclasses import dataclass
from functools import reduce
from typing import Any

import sympy

from .expressions import Binary, Constant, Expression, Name, Unary

_LAST = ("E", "I", "A", "EI", "EA")  # as engineers order factors: loads, lengths, then rigidities
_FIRST = ("w", "W", "P", "F", "M", "q", "Q", "k")


@dataclass(frozen=True)
class Radical:
    """An exact value that is only shown and compared."""

    form: Any
    value: float

    @property
    def is_symbolic(self) -> bool:
        return bool(self.form.free_symbols)

    def __float__(self) -> float:
        return self.value

    def __neg__(self) -> "Radical":
        return Radical(-self.form, -self.value)

    def __abs__(self) -> "Radical":
        return -self if self.value < 0 else self

    def __sub__(self, other: Any) -> "Radical":
        form = other.as_sympy() if hasattr(other, "as_sympy") else sympy.Rational(other)
        return Radical(self.form - form, self.value - float(other))

    def __rsub__(self, other: Any) -> "Radical":
        return -self.__sub__(other)

    def __lt__(self, other: Any) -> bool:
        return self.value < float(other)

    def __gt__(self, other: Any) -> bool:
        return self.value > float(other)

    def certain_sign(self) -> int | None:
        return sign_for_all(self.form) if self.is_symbolic else (self > 0) - (self < 0)

    def as_sympy(self) -> Any:
        return self.form

    def expression(self) -> Expression:
        return expression_of(sympy.together(self.form))


def tidiest(polynomial: Any) -> Any:
    """In factors, unless that is longer, as it is for a³ + b³."""
    return min(sympy.factor(polynomial), sympy.factor_terms(polynomial), key=sympy.count_ops)


def sign_for_all(expression: Any) -> int | None:
    """The sign for all positive values of the symbols; None unless that is evident from the factors."""
    expression = sympy.factor_terms(expression)
    return 1 if expression.is_positive else -1 if expression.is_negative else 0 if expression.is_zero else None


def expression_of(form: Any) -> Expression:
    """Written as in a textbook: one fraction, with its sign in front."""
    if form.is_Add:
        first, *rest = sorted(form.as_ordered_terms(), key=lambda term: bool(term.could_extract_minus_sign()))
        total = expression_of(first)
        for term in rest:
            negative = term.could_extract_minus_sign()
            total = Binary("-" if negative else "+", total, expression_of(-term if negative else term))
        return total
    coefficient, factors = form.as_coeff_mul()
    above, below = [sympy.Integer(abs(coefficient.p))], [sympy.Integer(coefficient.q)]
    for factor in sorted(factors, key=_rank):
        base, power = factor.as_base_exp()
        (below if power < 0 else above).append(base ** abs(power))
    size = _product(above) if below == [1] else Binary("/", _product(above), _product(below))
    return Unary("-", size) if coefficient < 0 else size


def _rank(factor: Any) -> tuple[int, int, str]:
    base = factor.as_base_exp()[0]
    name = str(base)
    if not base.is_Symbol:
        return (0 if base.is_number else 4, 0, name)
    return (3, _LAST.index(name), name) if name in _LAST else (1 if name[0] in _FIRST else 2, 0, name)


def _product(factors: list[Any]) -> Expression:
    parts = [_factor(factor) for factor in factors if factor != 1] or [Constant("1")]
    return reduce(lambda left, right: Binary("*", left, right), parts)


def _factor(factor: Any) -> Expression:
    if factor.is_Atom:
        return Name(str(factor)) if factor.is_Symbol else Constant(str(factor))
    if not factor.is_Pow:
        return expression_of(factor)
    base = expression_of(factor.base)
    base = Unary("sqrt", base) if factor.exp.q == 2 else base
    return base if factor.exp.p == 1 else Binary("^", base, Constant(str(factor.exp.p)))
