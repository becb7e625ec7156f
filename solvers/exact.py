"""Fractions, surds and symbols that behave as floats do, so that the same mechanics gives exact answers.

A number is Σ coefficient·√(product of some radicands) over one denominator. Coefficients are whole numbers or, with
symbols, SymPy's polynomials. The form is unique, so zero is always recognised and no simplifying is needed.
"""

import hashlib
import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import lru_cache, reduce
from typing import Any

import sympy

from .errors import InputError
from .expressions import Expression
from .patience import check_patience
from .symbolic import Radical, expression_of, tidiest

MOST_SURDS = 12
MOST_TERMS = 600
_MOST_INVERTED = 24  # terms
_LARGEST_PRINTED = 10**2000
_MOST_BULK = 1_000_000  # a single step on more could outlast the time allowed
_GRID = 509  # sample values are whole numbers over this
_TOO_LONG = "the answer in symbols is too long to be of use. Give numbers for some of the symbols."
_SMALL_PRIMES = tuple(sympy.primerange(200))


class Field:
    """The symbols and surds of one structure, and a sample point at which its numbers can be compared and drawn."""

    def __init__(self, names: Sequence[str] = (), attempt: int = 0) -> None:
        self.ring = sympy.ring([sympy.Symbol(n, positive=True) for n in names], sympy.ZZ)[0] if names else None
        self.one: Any = self.ring.one if self.ring else 1
        self.point = [_sample(name, attempt) for name in names]
        self.products: list[Any] = [self.one]  # of the radicands, for each subset of them as a bit mask
        self._sampled_products = [Fraction(1)]
        self.assumptions: list[str] = []  # what was taken to be positive, beyond the symbols themselves
        generators = self.ring.gens if self.ring else ()
        self.symbols: dict[str, Any] = {
            n: Exact(self, {0: g}, self.one) for n, g in zip(names, generators, strict=True)
        }

    def number(self, value: Fraction | int) -> "Exact":
        return Exact(self, {0: self.one * value.numerator} if value else {}, self.one * value.denominator)

    def gcd(self, a: Any, b: Any) -> Any:
        if self.ring and len(a) + len(b) > MOST_TERMS:
            raise InputError(_TOO_LONG)
        if not self.ring:
            return math.gcd(a, b)
        if a == b or a == self.one:
            return a
        check_patience()
        if min(len(a), len(b)) > 1 and max(map(_bulk, (a, b))) > _MOST_BULK:
            raise InputError(_TOO_LONG)
        return a.gcd(b)

    def sampled(self, whole: Any) -> Fraction:
        if not self.ring:
            return Fraction(whole)
        degree = max(map(sum, whole), default=0)
        terms = (int(c) * math.prod(map(pow, self.point, p)) * _GRID ** (degree - sum(p)) for p, c in whole.items())
        return Fraction(sum(terms), _GRID**degree)

    def evident_sign(self, terms: dict[int, Any]) -> int | None:
        """The sign of a sum for all positive symbols, if its like terms, once gathered, all have the same."""
        gathered: dict[object, float] = defaultdict(float)
        for mask, whole in terms.items():
            size, radicand = self.products[mask].primitive()
            for powers, coefficient in whole.items():
                gathered[powers, radicand] += int(coefficient) * math.sqrt(size)
        signs = {1 if value > 0 else -1 for value in gathered.values()}
        return signs.pop() if len(signs) == 1 else None

    def root(self, whole: Any) -> "Exact":
        """A square root, of either sign, through the surds already known if possible."""
        sample = self.sampled(whole)
        for mask, product in enumerate(self.products):
            if _is_square(sample * self._sampled_products[mask]):  # a quick test that every square passes
                outside, inside = self._square_part(whole * product)
                if inside == 1:
                    return Exact.reduced(self, {mask: outside}, product)
        if len(self.products) == 2**MOST_SURDS:
            raise InputError(f"its lengths hold more than {MOST_SURDS} different surds. Solve it in decimals.")
        outside, inside = self._square_part(whole)
        mask = len(self.products)
        self.products += [product * inside for product in self.products]
        sample = self.sampled(inside)
        self._sampled_products += [product * sample for product in self._sampled_products]
        return Exact(self, {mask: outside}, self.one)

    def _square_part(self, whole: Any) -> tuple[Any, Any]:
        """s and r such that the number is s²·r."""
        content, factors = whole.sqf_list() if self.ring else (whole, [])
        outside, inside = self.one, int(content)
        for prime in _SMALL_PRIMES:
            while inside and inside % prime**2 == 0:
                outside, inside = outside * prime, inside // prime**2
        root = math.isqrt(abs(inside))  # factoring is slow, so what is left is only tried as one square
        if root > 1 and inside % root**2 == 0:
            outside, inside = outside * root, inside // root**2
        for factor, power in factors:
            outside, inside = outside * factor ** (power // 2), inside * factor ** (power % 2)
        return outside, self.one * inside


def _bulk(polynomial: Any) -> int:
    """The bits in the one whole number into which SymPy packs a polynomial to find a common factor."""
    return int(polynomial.max_norm()).bit_length() * math.prod(degree + 1 for degree in polynomial.degrees())


def _is_square(value: Fraction) -> bool:
    whole = value.numerator * value.denominator
    return whole >= 0 and math.isqrt(whole) ** 2 == whole


def _sample(name: str, attempt: int) -> int:
    """Capitals are larger at first, as L is than a; later attempts scatter the sizes."""
    digest = hashlib.sha256(f"{name} {attempt}".encode()).digest()
    size = 2 ** (digest[1] % 6) if attempt else 4 if name[0].isupper() else 1
    return (_GRID + digest[0]) * size


_RATIONALS = Field()


def _operator(exact: Callable[["Exact", "Exact"], Any], rounded: Callable[[float, float], Any]) -> Any:
    """A float that is no short decimal, such as a drawing's scale, makes the result a float."""

    def method(self: "Exact", other: Any) -> Any:
        if isinstance(other, float):
            if not math.isfinite(other) or (short := Fraction(repr(float(other)))).denominator > 1000:
                return rounded(float(self), other)
            other = short
        if type(other) is Exact and other.field is self.field:
            return exact(self, other)
        if isinstance(other, (int, Fraction)):
            other = self.field.number(other)
        elif not isinstance(other, Exact):
            return NotImplemented
        elif other.field is not self.field:
            if other.field is _RATIONALS:
                other = self.field.number(Fraction(other.terms.get(0, 0), other.denominator))
            elif self.field is _RATIONALS:
                self = other.field.number(Fraction(self.terms.get(0, 0), self.denominator))
            else:
                return NotImplemented
        return exact(self, other)

    return method


def _add(a: "Exact", b: "Exact") -> "Exact":
    if not a.terms or not b.terms:
        return a if a.terms else b
    common = a.field.gcd(a.denominator, b.denominator)
    for_a, for_b = b.denominator // common, a.denominator // common
    terms = {mask: value * for_a for mask, value in a.terms.items()}
    for mask, value in b.terms.items():
        terms[mask] = terms.get(mask, 0) + value * for_b
    return Exact.reduced(a.field, terms, a.denominator * for_a, common)


def _multiply(a: "Exact", b: "Exact") -> "Exact":
    if not a.terms or not b.terms:
        return b if a.terms else a
    terms: dict[int, Any] = {}
    products = a.field.products
    if a.field.ring and sum(map(len, (*a.terms.values(), *b.terms.values()))) > MOST_TERMS:
        raise InputError(_TOO_LONG)
    for left, x in a.terms.items():
        check_patience()
        for right, y in b.terms.items():
            unpaired, paired = left ^ right, left & right  # √r·√r is r, which leaves the root
            terms[unpaired] = terms.get(unpaired, 0) + x * y * products[paired]
    return Exact.reduced(a.field, terms, a.denominator * b.denominator)


def _inverse(a: "Exact") -> "Exact":
    """Multiplying by a conjugate removes one surd from the denominator."""
    if not a.terms:
        raise ZeroDivisionError("division by zero")
    if not max(a.terms):
        return Exact.reduced(a.field, {0: a.denominator}, a.terms[0])
    surd = 1 << (max(a.terms).bit_length() - 1)  # the mask of the newest
    conjugate = Exact(a.field, {mask: -v if mask & surd else v for mask, v in a.terms.items()}, a.denominator)
    return _multiply(conjugate, _inverse(_multiply(a, conjugate)))


class Exact:
    """Order, `abs` and `float` are those at the field's sample point; equality is exact."""

    __slots__ = ("_float", "denominator", "field", "terms")

    def __init__(self, field: Field, terms: dict[int, Any], denominator: Any) -> None:
        self.field, self.terms, self.denominator = field, terms, denominator
        self._float: float | None = None

    @staticmethod
    def reduced(field: Field, terms: dict[int, Any], denominator: Any, suspect: Any = None) -> "Exact":
        """In lowest terms. `suspect` is the only part of the denominator that can cancel, if that is known."""
        terms = {mask: value for mask, value in terms.items() if value}
        if denominator == 1 or not terms:
            return Exact(field, terms, field.one)
        common = reduce(field.gcd, terms.values(), suspect or denominator)
        if ((denominator // common).LC if field.ring else denominator) < 0:
            common = -common
        return Exact(field, {mask: value // common for mask, value in terms.items()}, denominator // common)

    __add__ = __radd__ = _operator(_add, float.__add__)
    __sub__ = _operator(lambda a, b: _add(a, -b), float.__sub__)
    __rsub__ = _operator(lambda a, b: _add(-a, b), float.__rsub__)
    __mul__ = __rmul__ = _operator(_multiply, float.__mul__)
    __truediv__ = _operator(lambda a, b: _multiply(a, _inverse(b)), float.__truediv__)
    __rtruediv__ = _operator(lambda a, b: _multiply(b, _inverse(a)), float.__rtruediv__)
    __eq__ = _operator(lambda a, b: a.terms == b.terms and a.denominator == b.denominator, float.__eq__)

    def __hash__(self) -> int:
        return hash(float(self))

    def __neg__(self) -> "Exact":
        return Exact(self.field, {mask: -value for mask, value in self.terms.items()}, self.denominator)

    def __pow__(self, power: int) -> "Exact":
        return reduce(_multiply, [self if power > 0 else _inverse(self)] * abs(power), self.field.number(1))

    def __abs__(self) -> "Exact":
        return -self if self < 0 else self

    def __bool__(self) -> bool:
        return bool(self.terms)

    def __lt__(self, other: Any) -> bool:
        return float(self) < float(other)

    def __le__(self, other: Any) -> bool:
        return float(self) <= float(other)

    def __gt__(self, other: Any) -> bool:
        return float(self) > float(other)

    def __ge__(self, other: Any) -> bool:
        return float(self) >= float(other)

    def __float__(self) -> float:
        if self._float is None:
            sampled = self.field.sampled
            terms = [(sampled(value), sampled(self.field.products[mask])) for mask, value in self.terms.items()]
            # Huge terms may all but cancel, so the roots are taken to more places than any of them has.
            bits = 128 + 2 * max((value.numerator.bit_length() for value, _ in terms), default=0)
            total = sum(value * math.isqrt(int(radicand * 4**bits)) for value, radicand in terms)
            self._float = float(total / (sampled(self.denominator) * 2**bits))
        return self._float

    def __str__(self) -> str:
        return str(self.as_sympy())

    __repr__ = __str__

    @property
    def is_symbolic(self) -> bool:
        wholes = [self.denominator, *self.terms.values(), *(self.field.products[mask] for mask in self.terms)]
        return bool(self.field.ring) and not all(whole.is_ground for whole in wholes)

    def sqrt(self) -> "Exact":
        if not self.terms:
            return self
        if max(self.terms):
            raise InputError("a length holds the root of a surd, which has no simple exact form. Use decimals.")
        root = self.field.root(self.terms[0] * self.denominator)
        root = abs(Exact.reduced(self.field, root.terms, root.denominator * self.denominator))
        if not max(root.terms) and root.certain_sign() is None and str(root) not in self.field.assumptions:
            self.field.assumptions.append(str(root))
        return root

    def times_root(self, factor: "Exact", added: "Exact") -> Radical:
        """`added` + `factor`·√self, outside the field: a peak under a varying load is not calculated with."""
        value = float(added) + float(factor) * math.sqrt(float(self))
        return Radical(lambda: as_sympy(added) + as_sympy(factor) * sympy.sqrt(self.as_sympy()), value)

    def certain_sign(self) -> int | None:
        """The sign for all positive values of the symbols; None unless that is evident."""
        if not self.is_symbolic:
            return (self > 0) - (self < 0)
        above, below = self.field.evident_sign(self.terms), self.field.evident_sign({0: self.denominator})
        return above and below and above * below

    def as_sympy(self) -> Any:
        if self._is_shorter_inverted():
            return 1 / _inverse(self).as_sympy()
        return _form(self.field, frozenset(self.terms.items()), self.denominator)

    def _is_shorter_inverted(self) -> bool:
        """Clearing a denominator of a root such as √(a² + h²) can bury a simple answer."""
        if not self.field.ring or len(self.terms) != 2 or self.field.products[max(self.terms)].is_ground:
            return False
        return self._length <= _MOST_INVERTED and _inverse(self)._length < self._length

    @property
    def _length(self) -> int:
        return sum(map(len, (*self.terms.values(), self.denominator)))

    def expression(self) -> Expression:
        return expression_of(self.as_sympy())


@lru_cache(maxsize=4096)
def _form(field: Field, terms: frozenset[tuple[int, Any]], denominator: Any) -> Any:
    """Remembered, because a worked solution prints each value many times."""
    check_patience()
    wholes = [denominator, *(whole for _, whole in terms)]
    if max(whole.max_norm() if field.ring else abs(whole) for whole in wholes) > _LARGEST_PRINTED:
        raise InputError("the exact answer runs to thousands of digits. Solve it in decimals.")
    if not field.ring:
        return sympy.Add(*(sympy.Rational(c, denominator) * sympy.sqrt(field.products[mask]) for mask, c in terms))
    common = reduce(field.gcd, (whole for _, whole in terms), field.ring.zero)
    if not common:
        return sympy.Integer(0)
    rest = sympy.Add(*(tidiest(c // common) * sympy.sqrt(field.products[mask].as_expr()) for mask, c in terms))
    return sympy.Mul(tidiest(common), rest, 1 / tidiest(denominator))


def as_exact(value: Any) -> Any:
    """Whole numbers and short decimals, which mechanics mixes in freely, as exact numbers."""
    return value if isinstance(value, (Exact, Radical)) else _RATIONALS.number(0) + value


def as_sympy(value: Any) -> Any:
    return as_exact(value).as_sympy()
