"""Sums of weighted values, printed as they are written by hand: no zero term, and no factor of one."""

from collections.abc import Iterable, Iterator, Mapping

from ..arithmetic import ROUNDOFF, Number, certain_sign, negligible
from ..linear import Array, solve, zeros
from ..notation import Digits, Maths, Matrix, number, row
from ..working import Equation
from .formula import Known, Page, Term, bare, term, times

ONE = Digits("1")


def factor(value: Number) -> Known:
    """A number that stands for itself, in the formula too."""
    return Known(number(value), number(value), value)


def weighted(pairs: Iterable[tuple[Number, Known]]) -> list[Term]:
    terms = []
    for weight, known in pairs:
        if weight and known.value:
            size, sign = factor(abs(weight)), 1 if weight > 0 else -1
            terms.append(bare(known, sign) if size.shown == ONE else term(times, size, known, sign=sign))
    return terms


def tidy(value: Number, scale: Number) -> Number:
    """Zero for a value that is only round-off beside `scale`."""
    return 0 if negligible(value, scale) else value


def tidied(values: Mapping[str, Number], scale: Number | None = None) -> dict[str, Number]:
    """Values of like size, with zero for each that is only round-off beside `scale`, or else beside the largest."""
    size = max((abs(float(value)) for value in values.values()), default=0) if scale is None else scale
    return {name: tidy(value, size) for name, value in values.items()}


def tension_note(force: Number) -> str:
    return {1: "tension", -1: "compression"}.get(certain_sign(force) or 0, "")


def solved_together(
    page: Page, names: list[Maths], matrix: Array, right: Array, found: list[Number]
) -> Iterator[Equation]:
    """A·x = b written out, and then x = A⁻¹·b. Both A and b are over the rigidity, which cancels."""
    unknowns, constants = Matrix(tuple((name,) for name in names)), _matrix(right[:, None])
    over = [page.shown(1, -1)] if page.structure.rigidity_symbol else []
    yield Equation(row(*over, _matrix(matrix), unknowns), row(*over, constants))
    solved = Matrix(tuple((number(value),) for value in found))
    yield Equation(unknowns, None, row(_matrix(inverse(matrix)), constants), solved)


def inverse(matrix: Array) -> Array:
    """Of a stiffness or flexibility matrix, to be printed: zero stands where only round-off is left."""
    identity = zeros(matrix.dtype == object, *matrix.shape)
    identity.flat[:: len(matrix) + 1] = 1
    found = solve(matrix, identity)
    if found.dtype != object:
        sizes = abs(found.diagonal()) ** 0.5
        found[abs(found) <= ROUNDOFF * sizes * sizes[:, None]] = 0
    return found


def _matrix(entries: Array) -> Matrix:
    return Matrix(tuple(tuple(map(number, line)) for line in entries.tolist()))
