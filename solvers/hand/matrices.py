"""Matrices and columns as they are printed."""

from collections.abc import Iterator, Sequence

from ..arithmetic import ROUNDOFF, Number
from ..linear import Array, identity, solve
from ..notation import (
    Digits,
    Maths,
    Matrix,
    Quotient,
    Symbol,
    number,
    row,
    symbol,
)
from ..working import Equation
from .page import Page


def matrix(
    page: Page, rows: Sequence[Sequence[Number]], power: int = 0, down: Sequence[str] = (), across: Sequence[str] = ()
) -> Maths:
    """With EI, if it is left as a symbol, taken out in front."""
    numbers = Matrix(tuple(tuple(map(number, entries)) for entries in rows), tuple(down), tuple(across))
    if not (power and (name := page.structure.rigidity_symbol)):
        return numbers
    return row(Symbol(name) if power > 0 else Quotient(Digits("1"), Symbol(name)), numbers)


def column(page: Page, values: Sequence[Number], power: int = 0) -> Maths:
    return matrix(page, [[value] for value in values], power)


def named_column(names: Sequence[str]) -> Matrix:
    return Matrix(tuple((symbol(name),) for name in names))


def solved_together(
    page: Page, names: list[Maths], coefficients: Array, right: Array, found: list[Number]
) -> Iterator[Equation]:
    """A·x = b written out, and then x = A⁻¹·b. Both A and b are over the rigidity, which cancels."""
    unknowns, constants = Matrix(tuple((name,) for name in names)), column(page, right.tolist())
    over = [page.shown(1, -1)] if page.structure.rigidity_symbol else []
    yield Equation(row(*over, matrix(page, coefficients.tolist()), unknowns), row(*over, constants))
    yield Equation(unknowns, None, row(matrix(page, inverse(coefficients).tolist()), constants), column(page, found))


def inverse(coefficients: Array) -> Array:
    """Of a stiffness or flexibility matrix, to be printed: zero stands where only round-off is left."""
    found = solve(coefficients, identity(coefficients.dtype == object, len(coefficients)))
    if found.dtype != object:
        sizes = abs(found.diagonal()) ** 0.5
        found[abs(found) <= ROUNDOFF * sizes * sizes[:, None]] = 0
    return found
