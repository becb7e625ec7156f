"""The answer sheets in a file: one student's, or a whole class's, long or with a row for each student."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime
from functools import lru_cache
from sys import intern
from typing import NamedTuple

from ...generator.tables.grid import Row
from ...generator.tables.headings import columns_of, meaning
from ...generator.tables.limits import MOST_STUDENTS, LimitError
from ...generator.tables.reading import Table, clean, read_tables, text_at
from ...solvers.errors import InputError
from .commas import DecimalMark, decimal_mark
from .directions import split_direction
from .measures import parse_measure
from .times import settled

_IDENTIFYING = ("student_id", "username", "email")
_NUMBERED = r"(?:problem|question|prob|[pq])?[ .#_]*([0-9]{1,3})"
_QUANTITY = r"([^\W\d_][\w,]{1,30}(?: [A-Z0-9]{1,4}\b)?)"
_NUMBER_FIRST = re.compile(rf"{_NUMBERED}[ .:)/|_–—-]*{_QUANTITY}(.*)", re.IGNORECASE)
_NUMBER_LAST = re.compile(rf"{_QUANTITY} ?[(\[,:–-]? ?(?=[pq]){_NUMBERED}[)\]]?(.*)", re.IGNORECASE)
_UNNUMBERED = re.compile(r"((?:[A-Z][A-Za-z]{0,3}|u[xyz]|theta|θ)_[A-Z0-9]\w{0,20}|D[sk]\b)(.*)")
_WHOLE_NUMBER = re.compile(r"[^.,]*[0-9]")
_FIGURES_FIRST = re.compile(r"[0-9]+(?![0-9.,])")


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
        mark = decimal_mark(values)
        # Spreadsheets write semicolons where the comma is taken for decimals.
        return "," if not mark and self.semicolons and not any("." in value for value in values) else mark


def read_sheets(content: bytes, blanks: bool = False) -> list[Sheet]:
    """`blanks` keeps the cells that were not filled in, too."""
    sheets: dict[Identity, Sheet] = {}
    found = False
    for table in read_tables(content, _is_long, _is_wide):
        found = True
        sheet = None
        for identity, cell in _long_cells(table) if _is_long(table.header) else _wide_cells(table):
            if sheet is None or identity is not sheet.identity:
                sheet = sheets.setdefault(identity, Sheet(identity, semicolons=table.delimiter == ";"))
                sheet.identity = identity
                if len(sheets) > 2 * MOST_STUDENTS:
                    raise LimitError(f"holds more than {2 * MOST_STUDENTS:,} answer sheets. Split it.")
            if blanks or cell.value or cell.doubt:
                sheet.cells.append(cell)
    if not found:
        raise InputError("has no header row with the columns problem, quantity and value. Is it the answer sheet?")
    if not sheets:
        raise InputError("has a header but no rows of answers. Fill in the answer sheet and save it again.")
    joined = _joined(list(sheets.values()))
    if any(sheet.identity.stamp for sheet in joined):
        for sheet, times in zip(joined, settled([sheet.identity.stamp for sheet in joined]), strict=True):
            sheet.times = times
    return joined


def _joined(sheets: list[Sheet]) -> list[Sheet]:
    """Rows that name nobody belong to the file's one student, if it has only one."""
    named = [sheet for sheet in sheets if any(sheet.identity[:3])]
    if len(named) != 1 or len(sheets) == 1 or named[0].identity.row:
        return sheets
    named[0].cells = sorted((cell for sheet in sheets for cell in sheet.cells), key=lambda cell: cell.row)
    return named


def _is_long(header: Row) -> bool:
    return {"quantity", "value"} <= columns_of(header).keys()


def _is_wide(header: Row) -> bool:
    return not columns_of(header).keys().isdisjoint([*_IDENTIFYING, "sheet"]) and any(map(_asked_in, header))


@lru_cache(maxsize=4096)
def _asked_in(heading: str) -> tuple[str, str, str] | None:
    """The problem, quantity and unit of a heading such as `Q1: M_AB (kN·m)`."""
    heading = clean(heading)[:200]
    if found := _NUMBER_FIRST.fullmatch(heading):
        problem, quantity, rest = found.groups()
    elif found := _NUMBER_LAST.fullmatch(heading):
        quantity, problem, rest = found.groups()
    elif (found := _UNNUMBERED.fullmatch(heading)) and meaning(heading)[0] not in _IDENTIFYING:
        problem, (quantity, rest) = "", found.groups()
    else:
        return None
    quantity, _, word = quantity.partition(" ")
    if word and "_" not in quantity and (word.isupper() or word.isdigit()):
        quantity, word = f"{quantity} {word}", ""
    brackets = re.findall(r"[(\[]((?:[^()\[\]]|\([^()]*\))*)[)\]]|\bin (\S+)$", f"{word} {rest.strip()}")
    unit = next((unit for pair in brackets for unit in pair if unit and parse_measure(unit)), "")
    return problem, quantity.rstrip(","), unit


def _identity(table: Table, row: Row, number: int = 0) -> Identity:
    # A form's own column `ID` only counts its responses, so it is the last resort.
    ids = [text_at(row, index) for index in _id_columns(table)]
    student_id = next(filter(None, ids), "") or _in_titles(table, "student_id")
    code = table.text(row, "sheet") or _in_titles(table, "sheet")
    return Identity(code, student_id, table.text(row, "email"), table.text(row, "submitted"), number)


def _id_columns(table: Table) -> list[int]:
    ids = table.columns.get("student_id", [])[:1]
    if (
        ids
        and "submitted" in table.columns
        and "email" in table.columns
        and clean(table.header[ids[0]]) in ("ID", "Id")
    ):
        ids = []  # a form numbers its responses under this heading
    return ids + table.columns.get("username", [])[:1]


def _in_titles(table: Table, name: str) -> str:
    """What a line such as `Student ID: 007` gives above the header."""
    for title in table.titles:
        label, *rest = filter(None, map(clean, [*title[0].split(":", 1), *title[1:], "."]))
        if meaning(label)[0] == name and len(rest) > 1:
            return rest[0]
    return ""


def _wide_cells(table: Table) -> Iterator[tuple[Identity, Cell]]:
    asked = [(index, found) for index, heading in enumerate(table.header) if (found := _asked_in(heading))]
    for number, row in table.rows:
        if row == table.header or not any(map(str.strip, row)):
            continue
        identity = _identity(table, row, 0 if "problem" in table.columns else number)
        is_shifted = table.delimiter and any(map(str.strip, row[len(table.header) :]))
        doubt = "Its row has more cells than the header, so they may be in the wrong columns." if is_shifted else ""
        for index, (problem, quantity, unit) in asked:
            value = row[index] if index < len(row) else ""
            problem = problem or table.text(row, "problem")
            yield identity, Cell(number, problem, quantity, value, unit, doubt if value else "")


def _long_cells(table: Table) -> Iterator[tuple[Identity, Cell]]:
    width, columns = len(table.header), table.columns
    # A column that the table lacks is read from an empty cell, added at the end of each row.
    problem, quantity, unit, description = (
        columns.get(name, [-1])[0] for name in ("problem", "quantity", "unit", "description")
    )
    who = [index for name in (*_IDENTIFYING, "sheet", "submitted") for index in columns.get(name, ())]
    named = max(index for index, heading in enumerate(table.header) if heading.strip()) + 1
    last_key, identity = None, Identity()
    for number, row in table.rows:
        if len(row) > width and table.delimiter == ",":
            row = _rejoined(row, table)
        row += [""] * max(width + 1 - len(row), 1)
        values = [row[index] for index in columns["value"]]
        if not (row[quantity].strip() or any(map(str.strip, values))) or meaning(row[quantity])[0] == "quantity":
            continue
        if (key := [row[index] for index in who]) != last_key:
            last_key, identity = key, _identity(table, row)
        for index, value in zip(columns["value"], values, strict=True):
            doubt = ""
            if not value.strip() or (index + 1 == named and any(row[named:])):
                value, doubt = _astray(value, row[named:], row[unit], table)
            texts = map(intern, map(str, (row[problem], row[quantity], row[unit], row[description])))
            problem_text, quantity_text, unit_text, about = texts
            yield identity, Cell(number, problem_text, quantity_text, value, unit_text, doubt, about)


def _rejoined(row: Row, table: Table) -> Row:
    """A row that is too long, with the cells put together again that a comma without quotes has split."""
    description = table.columns.get("description", [len(row)])[0]
    if description + 1 < len(row) and re.search("positive|^[a-z]+ [a-z]+ ", row[description + 1]):
        row = [*row[:description], f"{row[description]}, {row[description + 1]}", *row[description + 2 :]]
    value = table.columns["value"][0]
    while len(row) > len(table.header) and _spills(row[value], row[value + 1]):
        row = [*row[:value], f"{row[value]},{row[value + 1]}", *row[value + 2 :]]
    return row


def _spills(value: str, following: str) -> bool:
    """Whether two cells read as one number with a comma between them."""
    if re.fullmatch(r"[^.]*[0-9]", value) and re.match(r"[0-9]{3}(?![0-9])", following):
        return len(value) < 30
    return bool(re.fullmatch(r"[^,]*[0-9]", value) and re.match(_FIGURES_FIRST, following) and _is_whole(value))


def _is_whole(value: str) -> bool:
    return bool(_WHOLE_NUMBER.fullmatch(value) or re.fullmatch(r"[^.0-9]*[0-9]{1,3}(?:\.[0-9]{3})+", value))


def _astray(value: str, beyond: Row, unit: str, table: Table) -> tuple[str, str]:
    """The value with whatever part of it stands outside its column, and any doubt that remains."""
    beyond = [cell.strip() for cell in beyond]
    following = next(filter(None, beyond), "")
    if not value.strip():
        if re.match(r"[-−–+]?[0-9]", following):
            return following, "It stands to the right of the value column, which is empty. Move it there."
        if re.search(r"(?<![\w^(-])[0-9]|[0-9][0-9.,]", unit) and not parse_measure(unit):
            return unit, "It stands in the unit column, and the value column is empty. Move it there."
        return "", ""
    if beyond[0] and _spills(value.strip(), beyond[0]):
        return value, f"The next cell holds {beyond[0]:.20}, which may be its decimals. Write it with a point."
    if re.search("[0-9]", following) and table.delimiter and table.header[-1].strip() and not parse_measure(following):
        return value, f"The row goes on with {following:.20}, so it holds more than one answer. Give one."
    rest, direction = split_direction(following[:60])
    if (direction or rest != "1") and following and parse_measure(rest) is not None:
        return f"{value} {following}", ""
    return value, ""
