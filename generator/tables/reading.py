"""One reader for every table: it finds the header, whatever the file's form, and gives the rows below it."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, islice, product
from os import PathLike

from ...solvers.encodings import decoded, repaired, warn_of_guess
from ...solvers.errors import InputError, listed, located
from .delimited import DELIMITERS, rows_of, split_line, tidied
from .grid import Allowance, NumberedRow, Row, Tab
from .headings import columns_of, meaning
from .kinds import SNIFFED, check_size, file_content, is_workbook, not_a_table, refuse_other_kinds, workbook_tabs
from .web_page import is_web_page, page_tabs
from .writing import unguarded

HeaderTest = Callable[[Row], bool]

_MOST_TITLES = 100
_MOST_TABS = 200


@dataclass
class Table:
    titles: list[Row]  # the rows above the header
    header: Row
    rows: Tab  # can be read once
    delimiter: str = ""  # none in a workbook
    code_page: str = ""  # if one had to be guessed

    @cached_property
    def columns(self) -> Mapping[str, Sequence[int]]:
        return columns_of(self.header)

    def text(self, row: Row, name: str) -> str:
        """What `row` holds in the column of this meaning; empty if there is none."""
        return text_at(row, self.columns[name][0]) if name in self.columns else ""


def text_at(row: Row, index: int) -> str:
    return clean(row[index]) if index < len(row) else ""


def clean(cell: str) -> str:
    """Without stray spaces, invisible marks, or the guards that spreadsheets need."""
    if cell.isalnum() and cell.isascii():
        return cell
    visible = re.sub("[\x00-\x08\x0e-\x1b\x7f\xad\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]", "", repaired(cell))
    return unguarded(" ".join(unicodedata.normalize("NFC", visible).split()))


def read_tables(content: bytes, *tests: HeaderTest) -> Iterator[Table]:
    """The table in a text file, or in each tab of a workbook, or those of a web page.

    A header is the first row to pass the first test, or failing that the next test.
    """
    check_size(len(content))
    refuse_other_kinds(content[:SNIFFED])
    if is_workbook(content):
        yield from _tables_in(workbook_tabs(content), tests)
        return
    text, code_page = decoded(content)
    for table in _page_tables(text, tests) if is_web_page(text) else _text_tables(text, tests):
        table.code_page = code_page
        yield table


def _tables_in(tabs: Iterator[Tab], tests: Sequence[HeaderTest]) -> Iterator[Table]:
    allowance = Allowance()
    for tab in islice(tabs, _MOST_TABS):
        rows = allowance.counted(tab)
        top = list(islice(rows, _MOST_TITLES))
        for test in tests:
            if table := _find(top, rows, test, ""):
                yield table
                break


def _page_tables(text: str, tests: Sequence[HeaderTest]) -> Iterator[Table]:
    """Most web pages were never meant as tables."""
    tables = _tables_in(page_tabs(text), tests)
    if (first := next(tables, None)) is None:
        raise not_a_table("a web page")
    yield first
    yield from tables


def _text_tables(text: str, tests: Sequence[HeaderTest]) -> Iterator[Table]:
    """One at most."""
    text, delimiters = tidied(text)
    if not text or text.isspace():
        raise InputError("is empty. Save it again with its rows in it.")
    for test, delimiter in product(tests, delimiters):
        rows = rows_of(text, delimiter)
        table = _find(list(islice(rows, _MOST_TITLES)), rows, test, delimiter)
        # `a,b,c;` is a comma file that was edited where the semicolon is the delimiter.
        if table and not (delimiter == "," and table.header[-1].endswith((";", "\t"))):
            table.rows = Allowance().counted(table.rows)
            yield table
            return


def _find(top: list[NumberedRow], rest: Tab, test: HeaderTest, delimiter: str) -> Table | None:
    """The table whose header is the first of the `top` rows to pass the test."""
    for index, (_, row) in enumerate(top):
        is_header = test(row)
        inner = "" if is_header else _inner_delimiter(row, test, delimiter)
        if is_header or inner:
            titles, rows = [title for _, title in top[:index]], chain(top[index + 1 :], rest)
            if is_header:
                return Table(titles, row, rows, delimiter)
            return Table(titles, split_line(row[0], inner), _unpacked(rows, inner), inner)
    return None


def _inner_delimiter(row: Row, test: HeaderTest, delimiter: str) -> str:
    """The delimiter of a whole header that stands in the first cell of this row; empty if none does."""
    has_second_cell = any(row[1:2])
    is_unsplit_line = delimiter and len(row) == 1 and delimiter not in row[0]  # another delimiter will be tried on it
    if has_second_cell or is_unsplit_line:
        return ""
    return next((each for each in DELIMITERS if each in row[0] and test(split_line(row[0], each))), "")


def _unpacked(rows: Iterable[NumberedRow], delimiter: str) -> Tab:
    """A spreadsheet that expects another delimiter puts each line in its first column; answers get typed beside it."""
    for number, (line, *beside) in rows:
        cells = split_line(line, delimiter)
        yield number, cells[:-1] + beside if any(beside) and cells[-1:] == [""] else cells + beside


def read_table(path: str | PathLike[str], needs: str, *tests: HeaderTest) -> Table:
    """The first table in a file. `needs` says in words which headings pass the `tests`."""
    for table in read_tables(file_content(path), *tests):
        return table
    raise InputError(f"has no header row with {needs}. Add one above the first row.")


def read_records(
    path: str | PathLike[str], required: Sequence[str], optional: Sequence[str] = ()
) -> list[tuple[int, dict[str, str]]]:
    """Each row's number, and its text under each of the headings named."""
    names = {name: meaning(name)[0] for name in (*required, *optional)}

    def has_required(row: Row) -> bool:
        return {names[name] for name in required} <= columns_of(row).keys()

    with located(path):
        table = read_table(path, f"the columns {listed(list(required))}", has_required)
        records = []
        for number, row in table.rows:
            check_width(table, number, row)
            record = {name: table.text(row, column) for name, column in names.items()}
            if any(record.values()):
                records.append((number, record))
    warn_of_guess(path, table.code_page, (text for _, record in records for text in record.values()))
    return records


def check_width(table: Table, number: int, row: Row) -> None:
    """A delimiter inside a cell that lacks quotes pushes the cells after it under the wrong headings."""
    if table.delimiter and any(map(str.strip, row[len(table.header) :])):
        raise InputError(
            f"row {number} has more cells than the header. Put quotes round any cell with {table.delimiter!r} in it."
        )
