"""Writing CSV in which people's text stays text, and negative numbers stay numbers."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import BinaryIO

BOM = "\ufeff".encode()  # without it, Excel does not take a file for UTF-8

_NUMBER = re.compile(r"\s*[-+]?(?:\d+(?:[.,]\d*)?|\.\d+)(?:[eE][-+]?\d+)?\s*")
_FORMULA = re.compile(r"[\t\r\n]|\s*[-+=@＝＋－＠]")


def safe_cell(value: object) -> str:
    """`value` as a cell that no spreadsheet will run as a formula."""
    if not isinstance(value, str):
        return "" if value is None else str(value)
    if not _FORMULA.match(value) or _NUMBER.fullmatch(value):
        return value
    return f"'{value}"


def unguarded(cell: str) -> str:
    """The text in a cell, without the marks that keep a spreadsheet from changing it: `'=x`, `'007` or `="007"`."""
    if cell.startswith("'") and (_FORMULA.match(cell, 1) or cell[1:2].isdigit()):
        return cell[1:]
    return cell[2:-1] if re.fullmatch(r'="[^"]*"', cell) else cell


def csv_lines(rows: Iterable[Iterable[object]]) -> bytes:
    """Rows to add to a file that has been begun."""
    text = io.StringIO()
    # Most cells begin with a letter or a figure, and need no closer look.
    csv.writer(text).writerows(
        [safe_cell(cell) if isinstance(cell, str) and cell and not cell[0].isalnum() else cell for cell in row]
        for row in rows
    )
    return text.getvalue().replace("\0", "").encode(errors="replace")


def csv_bytes(rows: Iterable[Iterable[object]]) -> bytes:
    """A whole file, whose first row is its header."""
    return BOM + csv_lines(rows)


class CsvWriter:
    """Writes a table as its rows come."""

    def __init__(self, file: BinaryIO, header: Iterable[str]) -> None:
        self._file = file
        file.write(csv_bytes([header]))

    def write(self, rows: Iterable[Iterable[object]]) -> None:
        remaining: Iterator[Iterable[object]] = iter(rows)
        while lines := csv_lines(islice(remaining, 1000)):
            self._file.write(lines)
