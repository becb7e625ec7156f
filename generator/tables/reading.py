"""One reader for every table. A file is known by its content, never by its name."""

import io
import os
import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, islice
from os import PathLike

from ...solvers.encodings import decoded, repaired, warn_of_guess
from ...solvers.errors import InputError, listed, located
from . import ods, xls, xlsx
from .delimited import DELIMITERS, rows_of, split_line, tidied
from .grid import Allowance, NumberedRow, Row, Tab
from .headings import columns_of, meaning
from .limits import LARGEST_FILE, MB, LimitError
from .writing import unguarded
from .zips import check_unpacked_size, is_zip, open_zip

HeaderTest = Callable[[Row], bool]

SNIFFED = 2048  # bytes that show what kind of file this is
_MOST_TITLES = 100
_MOST_TABS = 200
_DOCUMENTS = {
    rb"%PDF-": "a PDF",
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*|RIFF....WEBP|....ftyp": "a picture or a film",
    rb"\{\\rtf": "a formatted document",
    rb"(?i:\s*<(?:!doctype|html|\?xml|p>|div|table))": "a web page",
}
_DOCUMENT = re.compile(b"|".join(b"(%b)" % signature for signature in _DOCUMENTS), re.DOTALL)
_OFFICE_DOCUMENTS = {"word/document.xml": "a Word document", "ppt/presentation.xml": "a slide show"}
_OTHER_ARCHIVES = re.compile(rb"Rar!\x1a|7z\xbc\xaf|\x1f\x8b\x08|.{257}ustar", re.DOTALL)
_CONTROLS = bytes([*range(0x01, 0x09), *range(0x0E, 0x1A), *range(0x1C, 0x20)])
_SAVE_AS = "Save the table as CSV or XLSX."


class DocumentError(InputError):
    """The file is a document or a picture, which was never meant as a table."""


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


def file_content(path: str | PathLike[str]) -> bytes:
    try:
        with open(path, "rb") as file:
            start = file.read(SNIFFED)
            refuse_other_kinds(start)
            size = os.fstat(file.fileno()).st_size
            check_size(size)
            return start + file.read(size or LARGEST_FILE)  # a pipe has no size
    except OSError as error:
        raise InputError(f"cannot be opened ({error.strerror}). Check the name and the folder.") from None


def check_size(size: int) -> None:
    if size > LARGEST_FILE:
        raise LimitError(f"is {size // MB:,} MB, and the limit is {LARGEST_FILE // MB} MB. Is it the right file?")


def refuse_other_kinds(start: bytes) -> None:
    """Raise unless a file that starts so could be a table or a zip."""
    if is_zip(start) or start.startswith(xls.SIGNATURE):
        return
    if found := _DOCUMENT.match(start):
        raise DocumentError(f"is {list(_DOCUMENTS.values())[(found.lastindex or 1) - 1]}, not a table. {_SAVE_AS}")
    if _OTHER_ARCHIVES.match(start):
        raise InputError("is an archive, but not a zip. Unpack it first.")
    is_wide = start.startswith((b"\xff\xfe", b"\xfe\xff")) or 4 * start.count(0) > len(start)
    if not is_wide and 25 * (len(start) - len(start.translate(None, _CONTROLS))) > len(start):
        raise InputError(f"is neither text nor a workbook. {_SAVE_AS}")


def read_tables(content: bytes, *tests: HeaderTest) -> Iterator[Table]:
    """The table in a text file, or in each tab of a workbook. Its header is the first row to pass the first test,
    or failing that the next."""
    check_size(len(content))
    refuse_other_kinds(content[:SNIFFED])
    allowance = Allowance()
    if is_zip(content) or content.startswith(xls.SIGNATURE):
        for tab in islice(_tabs(content), _MOST_TABS):
            rows = allowance.counted(tab)
            top = list(islice(rows, _MOST_TITLES))
            yield from islice(filter(None, (_find(top, rows, test, "") for test in tests)), 1)
    elif table := _text_table(content, tests):
        table.rows = allowance.counted(table.rows)
        yield table


def _tabs(content: bytes) -> Iterator[Tab]:
    if not is_zip(content):
        return xls.xls_tabs(content)
    archive = open_zip(io.BytesIO(content))
    check_unpacked_size(archive)
    names = archive.namelist()
    if xlsx.WORKBOOK in names:
        return xlsx.xlsx_tabs(archive)
    if ods.CONTENT in names:
        return ods.ods_tabs(archive)
    for part, kind in _OFFICE_DOCUMENTS.items():
        if part in names:
            raise DocumentError(f"is {kind}, not a table. {_SAVE_AS}")
    if "Index/Document.iwa" in names:
        raise InputError("is a Numbers or Pages file. Export it as CSV or XLSX.")
    raise InputError(f"is not a workbook of a kind that can be read. {_SAVE_AS}")


def _text_table(content: bytes, tests: Sequence[HeaderTest]) -> Table | None:
    text, code_page = decoded(content)
    text, delimiters = tidied(text)
    if not text or text.isspace():
        raise InputError("is empty. Save it again with its rows in it.")
    for test in tests:
        for delimiter in delimiters:
            rows = rows_of(text, delimiter)
            table = _find(list(islice(rows, _MOST_TITLES)), rows, test, delimiter)
            # `a,b,c;` is a comma file that was edited where the semicolon is the delimiter.
            if table and not (delimiter == "," and table.header[-1].endswith((";", "\t"))):
                table.code_page = code_page
                return table
    return None


def _find(top: list[NumberedRow], rest: Tab, test: HeaderTest, delimiter: str) -> Table | None:
    for index, (_, row) in enumerate(top):
        inner = ""
        if not test(row):
            if any(row[1:2]) or (delimiter and len(row) == 1 and delimiter not in row[0]):
                continue
            inner = next((each for each in DELIMITERS if each in row[0] and test(split_line(row[0], each))), "")
            if not inner:
                continue
        titles, rows = [title for _, title in top[:index]], chain(top[index + 1 :], rest)
        if not inner:
            return Table(titles, row, rows, delimiter)
        return Table(titles, split_line(row[0], inner), _unpacked(rows, inner), inner)
    return None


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
