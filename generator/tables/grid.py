"""What every form of table is read into."""

import re
from collections.abc import Iterable, Iterator
from datetime import datetime, timedelta

from .limits import LONGEST_CELL, MOST_CELLS, MOST_COLUMNS, MOST_ROWS, LimitError

Row = list[str]
NumberedRow = tuple[int, Row]  # counted from 1, as a spreadsheet shows it
Tab = Iterator[NumberedRow]  # empty rows may be left out

NEVER_CALCULATED = "(formula never calculated)"


class Stored(str):
    """A number that a workbook holds as a number, so that its point is surely a decimal point."""

    __slots__ = ()


def stored_cell(number: float, number_format: str = "", from_1904: bool = False) -> str:
    """A workbook's number; or its date, or an id with its leading zeros, if the format shows it so."""
    if _shows_date(number_format):
        try:
            epoch = datetime(1904, 1, 1) if from_1904 else datetime(1899, 12, 30)
            return str(epoch + timedelta(seconds=round(number * 86400)))
        except (OverflowError, ValueError):
            return "########"  # as the spreadsheet shows it
    if number.is_integer() and abs(number) < 1e18:
        return Stored(str(int(number)).zfill(len(number_format) if re.fullmatch("0{2,30}", number_format) else 0))
    return Stored(f"{number:.15g}")


def _shows_date(number_format: str) -> bool:
    codes = re.sub(r'"[^"]*"|\[[^]]*\]|[\\_*].|general|standard', "", number_format[:300].lower())
    return bool(re.search("[dmyhs]", codes)) and not re.search(r"[#?]|(?<![.0])0", codes)


def place(row: Row, column: int, cell: str) -> None:
    """Put `cell` in a row that is filled from left to right."""
    if cell and len(row) <= column < MOST_COLUMNS:
        row += [""] * (column - len(row))
        row.append(clipped(cell))


def clipped(cell: str) -> str:
    """An oversize cell is cut short, yet stays oversize."""
    return cell if len(cell) <= LONGEST_CELL else f"{cell[:LONGEST_CELL]}…"


class Allowance:
    """Counts the rows and cells of one file."""

    def __init__(self) -> None:
        self._rows = self._cells = 0

    def counted(self, rows: Iterable[NumberedRow]) -> Tab:
        for numbered in rows:
            self._rows += 1
            self._cells += len(numbered[1])
            if self._rows > MOST_ROWS or self._cells > MOST_CELLS:
                raise LimitError(f"has more than {MOST_ROWS:,} rows or {MOST_CELLS:,} cells. Split it.")
            yield numbered
