"""The answer sheets in a file: one student's, or a whole class's, long or with a row for each student."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime
from functools import lru_cache
from itertools import chain
from operator import itemgetter
from typing import NamedTuple

from ...generator.sheets import COLUMNS
from ...generator.tables.grid import Row
from ...generator.tables.headings import columns_of, is_known, meaning
from ...generator.tables.limits import MOST_ANSWERS, MOST_ROWS, MOST_STUDENTS, LimitError
from ...generator.tables.reading import Table, clean, read_tables, text_at
from ...solvers.errors import InputError
from .commas import DecimalMark, decimal_mark
from .forms import asked_in
from .spills import astray, is_shifted, rejoined, spills
from .times import settled

SHEET_CODE = re.compile(r"[B-DF-HJ-NP-TV-Z]{6}-[B-DF-HJ-NP-TV-Z]{6}")

_IDENTIFYING = ("student_id", "username", "email")
_TOO_MANY = f"holds more than {MOST_ANSWERS:,} answers of one student, or {MOST_ROWS:,} in all. Is it the right file?"
_SHIFTED = "Its row has more cells than the header, so they may be in the wrong columns."
_UNLESS_POINTS = "The next cell holds figures, which may be its decimals. Write it with a point."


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


@dataclass(slots=True)
class Sheet:
    identity: Identity
    cells: list[Cell] = field(default_factory=list)  # those with something in them
    semicolons: bool = False
    times: tuple[datetime, ...] = ()  # what its stamp can mean

    def decimal_mark(self) -> DecimalMark:
        values = [cell.value for cell in self.cells]
        if "," not in "".join(values):
            return ""
        # Spreadsheets write semicolons where commas are decimal marks. But one comma alone shows no habit.
        is_habit = self.semicolons and sum("," in value for value in values) > 1 and "." not in "".join(values)
        return decimal_mark(values) or ("," if is_habit else "")


def read_sheets(content: bytes, blanks: bool = False) -> list[Sheet]:
    """`blanks` keeps the cells that were not filled in, too."""
    sheets = _joined(_sheets_in(content, blanks))
    for sheet in sheets:
        _settle_spills(sheet)
    if any(sheet.identity.stamp for sheet in sheets):
        for sheet, times in zip(sheets, settled([sheet.identity.stamp for sheet in sheets]), strict=True):
            sheet.times = times
    return sheets


def _sheets_in(content: bytes, blanks: bool) -> list[Sheet]:
    sheets: dict[Identity, Sheet] = {}
    table, room = None, MOST_ROWS
    for table in read_tables(content, _is_long, _is_wide, _is_answer):
        last, cells = None, list[Cell]()
        for identity, cell in _cells(table):
            if identity is not last:
                last = identity
                cells = sheets.setdefault(identity, Sheet(identity, semicolons=table.delimiter == ";")).cells
                if len(sheets) > 2 * MOST_STUDENTS:
                    raise LimitError(f"holds more than {2 * MOST_STUDENTS:,} answer sheets. Split it.")
            if blanks or cell.value or cell.doubt:
                cells.append(cell)
                room -= 1
                if len(cells) > MOST_ANSWERS or room < 0:
                    raise LimitError(_TOO_MANY)
    if table is None:
        raise InputError("has no header row with the columns problem, quantity and value. Is it the answer sheet?")
    if not sheets:
        raise InputError("has a header but no rows of answers. Fill in the answer sheet and save it again.")
    return list(sheets.values())


def _cells(table: Table) -> Iterator[tuple[Identity, Cell]]:
    if _is_answer(table.header):
        return _long_cells(_with_header(table))
    return _long_cells(table) if _is_long(table.header) else _wide_cells(table)


def _joined(sheets: list[Sheet]) -> list[Sheet]:
    """Rows that name nobody belong to the file's one student, if it has only one."""
    named = [sheet for sheet in sheets if any(sheet.identity[:3])]
    if len(named) != 1 or len(sheets) == 1 or named[0].identity.row:
        return sheets
    named[0].cells = sorted((cell for sheet in sheets for cell in sheet.cells), key=lambda cell: cell.row)
    return named


def _settle_spills(sheet: Sheet) -> None:
    """A student who writes decimal points has spilt no decimal commas."""
    if any(cell.doubt for cell in sheet.cells) and any("." in cell.value for cell in sheet.cells):
        sheet.cells = [cell._replace(doubt="") if cell.doubt == _UNLESS_POINTS else cell for cell in sheet.cells]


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
    # A form's own column `ID` only counts its responses, so it is the last resort.
    ids = [text_at(row, index) for index in _id_columns(table)]
    student_id = next(filter(None, ids), "") or _in_titles(table, "student_id")
    code = table.text(row, "sheet") or _in_titles(table, "sheet")
    return Identity(code, student_id, table.text(row, "email"), table.text(row, "submitted"), number)


def _id_columns(table: Table) -> list[int]:
    ids = list(table.columns.get("student_id", ())[:1])
    if (
        ids
        and "submitted" in table.columns
        and "email" in table.columns
        and clean(table.header[ids[0]]) in ("ID", "Id")
    ):
        ids = []  # a form numbers its responses under this heading
    return [*ids, *table.columns.get("username", ())[:1]]


def _in_titles(table: Table, name: str) -> str:
    """What a line such as `Student ID: 007` gives above the header."""
    for title in table.titles:
        label, *rest = filter(None, map(clean, [*title[0].split(":", 1), *title[1:], "."]))
        if meaning(label)[0] == name and len(rest) > 1:
            return rest[0]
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
            if index >= len(row):
                break


def _long_cells(table: Table) -> Iterator[tuple[Identity, Cell]]:
    width, columns = len(table.header), table.columns
    # A column that the table lacks is read from an empty cell, added at the end of each row.
    labels = itemgetter(*(columns.get(name, [-1])[0] for name in ("problem", "quantity", "unit", "description")))
    who = itemgetter(-1, *(index for name in (*_IDENTIFYING, "sheet", "submitted") for index in columns.get(name, ())))
    named = max(index for index, heading in enumerate(table.header) if heading.strip()) + 1
    # The student's own columns, such as `notes`, into which decimals can spill unseen.
    own = {index for index in range(named) if table.delimiter == "," and not is_known(table.header[index])}
    padding, last_key, identity = [""] * (width + 1), None, Identity()
    for number, row in table.rows:
        if len(row) > width and table.delimiter == ",":
            row = rejoined(row, table)
        row += padding[len(row) :] or [""]
        problem, quantity, unit, description, is_header = _shared(labels(row))
        if is_header or not (quantity.strip() or any(row[index].strip() for index in columns["value"])):
            continue
        if (key := who(row)) != last_key and (quantity or problem):  # a total below the answers is no other student
            last_key, identity = key, _identity(table, row)
        for index in columns["value"]:
            value, doubt = row[index], ""
            if not value.strip() or (index + 1 == named and any(row[named:])):
                value, doubt = astray(value, row[named:], quantity, unit, table)
            elif index + 1 in own and spills(value, row[index + 1]):
                doubt = _UNLESS_POINTS
            yield identity, Cell(number, problem, quantity, value, unit, doubt, description)


@lru_cache(maxsize=4096)
def _shared(labels: tuple[str, str, str, str]) -> tuple[str, str, str, str, bool]:
    """One copy of the words that a whole class's sheets repeat, and whether they are the header again."""
    problem, quantity, unit, description = map(str, labels)
    return problem, quantity, unit, description, meaning(quantity)[0] == "quantity"
