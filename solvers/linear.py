"""Linear algebra over floats or exact numbers. There is no mechanics here."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .arithmetic import Number
from .errors import DisagreementError

Array: TypeAlias = NDArray[Any]
SparseRow: TypeAlias = dict[int, Number]

DEPENDENT = 1e-8  # what is left of a dependent row, of entries near 1, when coordinates are typed to nine places
_NOISE = 1e-14


def zeros(exact: bool, *shape: int) -> Array:
    return np.zeros(shape, dtype=object if exact else float)


def identity(exact: bool, size: int) -> Array:
    return np.eye(size, dtype=object if exact else float)


def dense(exact: bool, rows: Iterable[SparseRow], columns: int) -> Array:
    rows = list(rows)
    matrix = zeros(exact, len(rows), columns)
    for index, row in enumerate(rows):
        for column, value in row.items():
            matrix[index, column] = value
    return matrix


def sparse_dot(row: SparseRow, values: Sequence[Number]) -> Number:
    total: Number = 0
    for index, share in row.items():
        total += share * values[index]
    return total


def cleaned_product(left: Array, right: Array, roundoff: float) -> Array:
    """The matrix product, with zero wherever the terms cancel to within this share of their sizes."""
    product: Array = left @ right
    if product.dtype != object:
        product[abs(product) <= roundoff * (abs(left) @ abs(right))] = 0
    return product


def solve(matrix: Array, right: Array) -> Array:
    """x in A·x = b, for a vector or a matrix b."""
    if matrix.dtype != object:
        return solver(matrix)(right) if right.ndim > 1 else _unless_singular(np.linalg.solve, matrix, right)
    from .exact import as_exact

    size = len(matrix)
    columns = right.reshape(size, -1) if size else right
    echelon = Echelon()
    for entries, constants in zip(matrix, columns, strict=True):
        row = {index: value for index, value in enumerate(entries) if value}
        row |= {riding(index): value for index, value in enumerate(constants) if value}
        echelon.add({index: as_exact(value) for index, value in row.items()})
    rows = ({riding(index): value for index, value in echelon.rows[pivot].items()} for pivot in range(size))
    return dense(True, rows, columns.shape[-1]).reshape(right.shape)


def solver(matrix: Array) -> Callable[[Array], Array]:
    """Factorise once, to solve for many right-hand sides."""
    if matrix.dtype == object:
        return lambda right: solve(matrix, right)
    return _unless_singular(np.linalg.inv, matrix).dot


def _unless_singular(function: Callable[..., Array], *arguments: Array) -> Array:
    try:
        return function(*arguments)
    except np.linalg.LinAlgError:
        raise DisagreementError(
            "the rigidities differ too widely to be solved reliably. Leave out EA for a member that cannot stretch, "
            "and use a support in place of a very stiff spring."
        ) from None


def passes(exact: bool) -> range:
    """Solving again for what round-off left over keeps accuracy where rigidities differ widely."""
    return range(1 if exact else 3)


def riding(number: int) -> int:
    """The negative column in which right-hand side `number` rides along in an `Echelon`; and the reverse."""
    return -1 - number


class Echelon:
    """Gauss-Jordan elimination of sparse rows, one at a time, which gives rank and dependence.

    `rows[p]` stands for x[p] + Σ value·x[column], and holds no pivot's column. Negative columns ride along and are
    never pivots. Float entries should be of the order of 1.
    """

    def __init__(self) -> None:
        self.rows: dict[int, SparseRow] = {}

    def reduced(self, row: SparseRow) -> SparseRow:
        """What is left of a row when the rows so far are taken out of it."""
        left = dict(row)
        for column, factor in row.items():
            if column in self.rows:
                del left[column]
                _subtract(left, factor, self.rows[column])
        return left

    def add(self, row: SparseRow, least: float = DEPENDENT, threshold: float = 0.5) -> int | None:
        """The row's pivot, or None if no entry over `least` is left of it.

        The pivot is the last column whose entry is at least `threshold` times the largest.
        """
        left = self.reduced(row)
        pivot = _pivot(left, least, threshold)
        if pivot is None:
            return None
        lead = left.pop(pivot)
        inverse = lead if lead in (1, -1) else 1 / lead  # dividing whole numbers would make a float
        left = {column: value * inverse for column, value in left.items()}
        for other in self.rows.values():
            if pivot in other:
                _subtract(other, other.pop(pivot), left)
        self.rows[pivot] = left
        return pivot

    def null_vector(self, size: int) -> SparseRow | None:
        """Some x of this size that every row sends to zero; None if the rank is full."""
        free = next((column for column in range(size) if column not in self.rows), None)
        if free is None:
            return None
        return {free: 1} | {pivot: -row[free] for pivot, row in self.rows.items() if free in row}


def _subtract(row: SparseRow, factor: Number, other: SparseRow) -> None:
    for column, value in other.items():
        difference = row.get(column, 0) - factor * value
        if -_NOISE < difference < _NOISE if type(difference) is float else not difference:
            row.pop(column, None)
        else:
            row[column] = difference


def _pivot(row: SparseRow, least: float, threshold: float) -> int | None:
    sizes = {
        column: abs(value) if isinstance(value, (float, int)) else 1
        for column, value in row.items()
        if column >= 0 and value
    }
    largest = max(sizes.values(), default=0)
    if largest <= least:
        return None
    return max(column for column, size in sizes.items() if size >= threshold * largest)
