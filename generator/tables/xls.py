"""The tabs of an Excel 97-2003 workbook."""

import io
from collections.abc import Iterator
from typing import Any

from ...solvers.errors import InputError
from .grid import NEVER_CALCULATED, Row, Tab, place, stored_cell

SIGNATURE = b"\xd0\xcf\x11\xe0"


def xls_tabs(content: bytes) -> Iterator[Tab]:
    import xlrd

    if "EncryptedPackage".encode("utf-16-le") in content:
        raise InputError("is locked with a password. Save it without one.")
    try:
        book = xlrd.open_workbook(file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO())
        formats = [getattr(book.format_map.get(style.format_key), "format_str", "") or "" for style in book.xf_list]
    except Exception:  # a damaged file makes xlrd raise errors of every kind
        raise InputError("is damaged, locked, or not a workbook. Save the table as CSV or XLSX.") from None
    return (_rows(sheet, formats, bool(book.datemode)) for sheet in book.sheets() if not sheet.visibility)


def _rows(sheet: Any, formats: list[str], from_1904: bool) -> Tab:
    for index in range(sheet.nrows):
        row: Row = []
        for column, kind in enumerate(sheet.row_types(index)):
            style = sheet.cell_xf_index(index, column) if kind else 0
            place(row, column, _cell(kind, sheet.cell_value(index, column), formats[style : style + 1], from_1904))
        if row:
            yield index + 1, row


def _cell(kind: int, value: Any, formats: list[str], from_1904: bool) -> str:
    import xlrd

    if kind == xlrd.XL_CELL_ERROR:
        return str(xlrd.error_text_from_code.get(value, "#ERROR!"))
    if kind == xlrd.XL_CELL_BOOLEAN:
        return "TRUE" if value else "FALSE"
    if kind in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
        return stored_cell(float(value), "".join(formats) or ("dmy" if kind == xlrd.XL_CELL_DATE else ""), from_1904)
    # Text with nothing in it is what a formula without a result leaves; an empty cell has a kind of its own.
    return f"= {NEVER_CALCULATED}" if kind == xlrd.XL_CELL_TEXT and not value else str(value)
