"""The cells of a table of answers, which has a row for each answer (long) or for each student (wide)."""

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import chain
from operator import itemgetter
from typing import NamedTuple

from ...generator.sheets import COLUMNS
from ...generator.tables.grid import Row
from ...generator.tables.headings import columns_of, is_known, meaning
from ...generator.tables.reading import Table, clean, read_tables, text_at
from .forms import asked_in
from .spills import astray, is_shifted, rejoined, spills

SHEET_CODE = re.compile(r"[B-DF-HJ-NP-TV-Z]{6}-[B-DF-HJ-NP-TV-Z]{6}")

_IDENTIFYING = ("student_id", "username", "email")
_SHIFTED = "Its row has more cells than the header, so they may be in the wrong columns."
UNLESS_POINTS = "The next cell holds figures, which may be its decimals. Write it with a point."


class Cell(NamedTuple):
    row: int
    problem: str
    quantity: str
    value: str
    unit: str = ""
    doubt: str = ""  # why the value cannot be trusted, where the row's layout shows it
    description: str = ""


class Identity(NamedTuple):
    """Who a sheet says that it is from."""

    code: str = ""
    student_id: str = ""
    email: str = ""
    stamp: str = ""  # the time, where a form gives it
    row: int = 0  # where each row is a sheet

    @property
    def names_someone(self) -> bool:
        return bool(self.code or self.student_id or self.email)


def answer_tables(content: bytes) -> Iterator[Table]:
    return read_tables(content, _is_long, _is_wide, _is_answer)


def cells_in(table: Table) -> Iterator[tuple[Identity, Cell]]:
    if _is_answer(table.header):
        return _long_cells(_with_header(table))
    return _long_cells(table) if _is_long(table.header) else _wide_cells(table)


def _is_long(header: Row) -> bool:
    return {"quantity", "value"} <= columns_of(header).keys()


def _is_answer(row: Row) -> bool:
    """A row of the sheet as it was handed out."""
    return len(row) >= len(COLUMNS) - 1 and bool(SHEET_CODE.fullmatch(row[0]))


def _with_header(table: Table) -> Table:
    """A sheet whose header was deleted, so that its first answer was taken for one."""
    rows = chain([(len(table.titles) + 1, table.header)], table.rows)
    return Table(table.titles, list(COLUMNS), rows, table.delimiter)


def _is_wide(header: Row) -> bool:
    return not columns_of(header).keys().isdisjoint([*_IDENTIFYING, "sheet"]) and any(map(asked_in, header))


def _identity(table: Table, row: Row, number: int = 0) -> Identity:
    ids = [text_at(row, index) for index in _id_columns(table)]
    student_id = next(filter(None, ids), "") or _in_titles(table, "student_id")
    code = table.text(row, "sheet") or _in_titles(table, "sheet")
    return Identity(code, student_id, table.text(row, "email"), table.text(row, "submitted"), number)


def _id_columns(table: Table) -> list[int]:
    ids, usernames = table.columns.get("student_id", ())[:1], table.columns.get("username", ())[:1]
    is_form = "submitted" in table.columns and "email" in table.columns
    if is_form and ids and clean(table.header[ids[0]]) in ("ID", "Id"):  # this only numbers its responses
        return list(usernames)
    return [*ids, *usernames]


def _in_titles(table: Table, name: str) -> str:
    """What a line such as `Student ID: 007` gives above the header."""
    for title in table.titles:
        words = [word for word in map(clean, [*title[0].split(":", 1), *title[1:]]) if word]
        if len(words) > 1 and meaning(words[0])[0] == name:
            return words[1]
    return ""


def _wide_cells(table: Table) -> Iterator[tuple[Identity, Cell]]:
    asked = [(index, found) for index, heading in enumerate(table.header) if (found := asked_in(heading))]
    for number, row in table.rows:
        if row == table.header or not any(map(str.strip, row)):
            continue
        identity = _identity(table, row, 0 if "problem" in table.columns else number)
        doubt = _SHIFTED if is_shifted(row, table) else ""
        for index, (problem, quantity, unit) in asked:
            value = row[index] if index < len(row) else ""
            problem = problem or table.text(row, "problem")
            yield identity, Cell(number, problem, quantity, value, unit, doubt if value else "")
            if index >= len(row):  # the rest are blank too, and one cell is enough to show the sheet
                break


def _long_cells(table: Table) -> Iterator[tuple[Identity, Cell]]:
    width, columns = len(table.header), table.columns
    # A column that the table lacks is read from an empty cell, added at the end of each row.
    labels = itemgetter(*(columns.get(name, [-1])[0] for name in ("problem", "quantity", "unit", "description")))
    who = itemgetter(-1, *(index for name in (*_IDENTIFYING, "sheet", "submitted") for index in columns.get(name, ())))
    headed = max(index for index, heading in enumerate(table.header) if heading.strip()) + 1  # how many columns
    # The student's own columns, such as `notes`, into which decimals can spill unseen.
    own = {index for index in range(headed) if table.delimiter == "," and not is_known(table.header[index])}
    padding, last_key, identity = [""] * (width + 1), None, Identity()
    for number, row in table.rows:
        if len(row) > width and table.delimiter == ",":
            row = rejoined(row, table)
        row += padding[len(row) :] or [""]  # even a row that is too long ends with an empty cell
        problem, quantity, unit, description, is_header = _shared(labels(row))
        if is_header or not (quantity.strip() or any(row[index].strip() for index in columns["value"])):
            continue
        if (key := who(row)) != last_key and (quantity or problem):  # a total below the answers is no other student
            last_key, identity = key, _identity(table, row)
        for index in columns["value"]:
            value, doubt = row[index], ""
            if not value.strip() or (index + 1 == headed and any(row[headed:])):
                value, doubt = astray(value, row[headed:], quantity, unit, table)
            elif index + 1 in own and spills(value, row[index + 1]):
                doubt = UNLESS_POINTS
            yield identity, Cell(number, problem, quantity, value, unit, doubt, description)


@lru_cache(maxsize=4096)
def _shared(labels: tuple[str, str, str, str]) -> tuple[str, str, str, str, bool]:
    """One copy of the words that a whole class's sheets repeat, and whether they are the header again."""
    problem, quantity, unit, description = map(str, labels)
    return problem, quantity, unit, description, meaning(quantity)[0] == "quantity"
