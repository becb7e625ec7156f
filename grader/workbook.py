"""The gradebook as a workbook, in which ids keep their zeros and no text is a formula."""

import io
import re
from collections.abc import Iterable
from datetime import datetime
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from .gradebook import Gradebook
from .reading.entries import Attention

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_WIDTHS = {"student_id": 14, "name": 28, "file": 36, "issue": 20, "detail": 110, "late": 22}
_EPOCH = datetime(1980, 1, 1)  # in place of the time of writing, so that the same marks give the same bytes


def workbook_bytes(gradebook: Gradebook) -> bytes:
    from openpyxl import Workbook
    from openpyxl.writer.excel import ExcelWriter

    book = Workbook()
    book.remove(book.worksheets[0])
    book.properties.creator, book.properties.created, book.properties.modified = "Sidesway", _EPOCH, _EPOCH
    _fill(book.create_sheet("Grades"), gradebook.table())
    _fill(book.create_sheet("Attention"), [Attention._fields, *gradebook.attention])
    stamped, timeless = io.BytesIO(), io.BytesIO()
    ExcelWriter(book, ZipFile(stamped, "w")).save()
    with ZipFile(stamped) as source, ZipFile(timeless, "w") as target:
        for name in source.namelist():
            target.writestr(ZipInfo(name), source.read(name), ZIP_DEFLATED)
    return timeless.getvalue()


def _fill(tab: Any, rows: Iterable[Iterable[object]]) -> None:
    from openpyxl.styles import Font

    for number, row in enumerate(rows, 1):
        for column, value in enumerate(row, 1):
            if isinstance(value, str):
                tab.cell(number, column, _NOT_IN_XML.sub("", value)).data_type = "s"
            else:
                tab.cell(number, column, value)
    for heading in tab[1]:
        heading.font = Font(bold=True)
        tab.column_dimensions[heading.column_letter].width = _WIDTHS.get(heading.value, 13)
    tab.freeze_panes = "A2"
    tab.auto_filter.ref = tab.dimensions
