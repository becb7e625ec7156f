"""What paper, web pages and the terminal have in common when they set out a block."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from ..solvers.notation import EQUALS, MINUS, Digits, Maths, Matrix, Row, Word, plain, row, symbol
from ..solvers.working import Equation, Table, Text

UPRIGHT = frozenset("ΓΔΘΛΞΠΣΦΨΩ∑∫")  # symbols that are never set in italics
_SUBSCRIPTED = frozenset(("PL", "DL", "Dk", "Ds", "ux", "uy", "uz", "Rx", "Ry", "Rz", "Rm", "Mmax", "Mmin"))
_NUMBER = re.compile(r"[−+-]?\d+(\.\d+)?")
_LONGEST_VALUE = 24  # characters: longer words in a cell are a sentence


def parts(text: Text) -> tuple[str | Maths, ...]:
    return (text,) if isinstance(text, str) else text


def plain_text(text: Text) -> str:
    return "".join(part if isinstance(part, str) else plain(part) for part in parts(text))


def sides(equation: Equation) -> list[Maths]:
    """The subject, then each other side behind its equals sign, the last with its unit. None is said twice."""
    given = equation.sides
    found = [given[0], *(row(EQUALS, side) for before, side in pairwise(given) if not _repeats(before, side))]
    if equation.unit:
        found[-1] = row(found[-1], Word(equation.unit))
    return found


def _repeats(before: Maths, side: Maths) -> bool:
    """A minus sign and 5 read the same as the number −5."""
    return side == before or (
        isinstance(side, Digits) and before == Row((MINUS, Digits(side.text[1:]))) and side.text[0] == "−"
    )


def factors(item: Maths) -> tuple[Maths, ...]:
    return item.items if isinstance(item, Row) else (item,)


def has_matrix(item: Maths) -> bool:
    return Matrix in map(type, factors(item))


def in_print(base: str, subscript: str) -> tuple[str, str]:
    """What is typed `ux_B` or `PL` is printed as one letter, with the rest in its subscript."""
    if base not in _SUBSCRIPTED:
        return base, subscript
    return base[0], f"{base[1:]},{subscript}" if subscript else base[1:]


def label_maths(text: str) -> Maths:
    """Beside a matrix: a code number, or a name such as `theta_B`."""
    return symbol(text) if "_" in text and " " not in text else Word(text)


def numbered(matrix: Matrix) -> Matrix:
    """With labels on its rows and columns, which it needs once it is cut into pieces."""
    rows, columns = len(matrix.rows), len(matrix.rows[0])
    numbers = tuple(str(index + 1) for index in range(max(rows, columns)))
    return Matrix(
        matrix.rows,
        matrix.row_labels or numbers[:rows],
        matrix.column_labels or (numbers[:columns] if columns > 1 else ()),
    )


def submatrix(matrix: Matrix, rows: range, columns: range) -> Matrix:
    down, across = slice(rows.start, rows.stop), slice(columns.start, columns.stop)
    return Matrix(
        tuple(line[across] for line in matrix.rows[down]), matrix.row_labels[down], matrix.column_labels[across]
    )


def groups(sizes: Sequence[float], room: float, start: int = 0) -> Iterator[range]:
    """Runs of neighbours, from `start` on, that fit into `room` together. Each holds at least one."""
    used = 0.0
    for index in range(start, len(sizes)):
        if index > start and used + sizes[index] > room:
            yield range(start, index)
            start, used = index, 0.0
        used += sizes[index]
    yield range(start, len(sizes))


def even_groups(sizes: Sequence[float], room: float, start: int = 0) -> list[range]:
    """As few runs as `groups` gives, without a stub at the end."""
    fewest = list(groups(sizes, room, start))
    # An equal share, with so much over that no run closes short of it.
    share = sum(sizes[start:]) / len(fewest) + 0.99 * max(sizes[start:], default=0.0)
    even = list(groups(sizes, min(room, share), start))
    return even if len(even) == len(fewest) else fewest


def columns(table: Table) -> list[list[Text]]:
    """Each column's heading and cells, with short rows filled out."""
    lines = (table.headers, *table.rows)
    return [[line[index] if index < len(line) else "" for line in lines] for index in range(max(map(len, lines)))]


def holds_words(table: Table, index: int, cells: Sequence[Text]) -> bool:
    """Whether a column is set to the left, as labels and sentences are, and not to the right, as values are."""
    return index < table.label_columns or max(map(_letters_in, cells), default=0) > _LONGEST_VALUE


def _letters_in(cell: Text) -> int:
    return len(cell) if isinstance(cell, str) else sum([len(part) for part in cell if isinstance(part, str)])


def decimals(cell: Text) -> str | None:
    """A plain number's point and what follows it, by which a column is lined up; None for anything else."""
    if not isinstance(cell, str):
        if len(cell) != 1 or not isinstance(cell[0], (Digits, str)):
            return None
        cell = cell[0] if isinstance(cell[0], str) else cell[0].text
    match = _NUMBER.fullmatch(cell)
    return (match[1] or "") if match else None
