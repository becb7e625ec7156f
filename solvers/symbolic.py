"""Between SymPy's expressions and our own."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, lru_cache, reduce
from typing import Any

import sympy

from .expressions import Binary, Constant, Expression, Name, Unary

_LAST = ("E", "I", "A", "EI", "EA")  # as engineers order factors: loads, lengths, then rigidities
_MOST_FACTORED = 16  # terms; factoring a longer sum is slow, and seldom makes it fit to read
_LARGEST_FACTORED = 10**20  # a coefficient, likewise
_FIRST = ("w", "W", "P", "F", "M", "q", "Q", "k")


@dataclass(frozen=True)
class Radical:
    """An exact value outside the field of a structure, such as a peak under a varying load.

    Most are never shown, so the form waits until it is needed.
    """

    make: Callable[[], Any]
    value: float

    @cached_property
    def form(self) -> Any:
        return self.make()

    @property
    def is_symbolic(self) -> bool:
        return bool(self.form.free_symbols)

    def __float__(self) -> float:
        return self.value

    def __neg__(self) -> "Radical":
        return Radical(lambda: -self.form, -self.value)

    def __abs__(self) -> "Radical":
        return -self if self.value < 0 else self

    def __sub__(self, other: Any) -> "Radical":
        form = getattr(other, "as_sympy", lambda: sympy.Rational(other))
        return Radical(lambda: self.form - form(), self.value - float(other))

    def __rsub__(self, other: Any) -> "Radical":
        return -self.__sub__(other)

    def __add__(self, other: Any) -> "Radical":
        return self.__sub__(-other)

    __radd__ = __add__

    def __truediv__(self, divisor: int) -> "Radical":
        return Radical(lambda: self.form / divisor, self.value / divisor)

    def __lt__(self, other: Any) -> bool:
        return self.value < float(other)

    def __gt__(self, other: Any) -> bool:
        return self.value > float(other)

    def certain_sign(self) -> int | None:
        return _sign_for_all(self.form) if self.is_symbolic else (self > 0) - (self < 0)

    def as_sympy(self) -> Any:
        return self.form

    def expression(self) -> Expression:
        return expression_of(sympy.together(self.form))


@lru_cache(maxsize=4096)
def tidiest(polynomial: Any) -> Any:
    """In factors, unless that is longer, as it is for a³ + b³."""
    ring = polynomial.ring
    if len(polynomial) < 2:
        return polynomial.as_expr()
    size = polynomial.content() * (1 if polynomial.LC > 0 else -1)
    common = ring({tuple(map(min, zip(*polynomial, strict=True))): size})
    # Left unevaluated, or SymPy would multiply a plain number back into the sum.
    parts = [part for part in (common.as_expr(), _in_factors(polynomial // common)) if part != 1]
    return sympy.Mul(*parts, evaluate=not (common.is_ground and len(parts) > 1))


@lru_cache(maxsize=4096)
def _in_factors(polynomial: Any) -> Any:
    whole = polynomial.as_expr()
    if len(polynomial) > _MOST_FACTORED or polynomial.max_norm() > _LARGEST_FACTORED:
        return whole
    return min(sympy.factor(whole), whole, key=sympy.count_ops)


def _sign_for_all(expression: Any) -> int | None:
    """The sign for all positive values of the symbols; None unless that is evident from the factors."""
    expression = sympy.factor_terms(expression)
    return 1 if expression.is_positive else -1 if expression.is_negative else 0 if expression.is_zero else None


@lru_cache(maxsize=4096)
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
    difference = next((factor for factor in factors if _is_difference(factor)), None)
    if coefficient < 0 and difference is not None:  # b − a reads better than −(a − b)
        coefficient, factors = -coefficient, [-factor if factor == difference else factor for factor in factors]
    above, below = [sympy.Integer(abs(coefficient.p))], [sympy.Integer(coefficient.q)]
    for factor in sorted(factors, key=_rank):
        base, power = factor.as_base_exp()
        (below if power < 0 else above).append(base ** abs(power))
    size = _product(above) if below == [1] else Binary("/", _product(above), _product(below))
    return Unary("-", size) if coefficient < 0 else size


def _is_difference(factor: Any) -> bool:
    return bool(factor.is_Add) and len({term.could_extract_minus_sign() for term in factor.args}) == 2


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
