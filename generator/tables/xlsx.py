"""The tabs of an Excel workbook.

Read here as a stream, because the usual libraries show a formula that was never calculated as a blank,
and one stray cell in a far corner can make them fill the memory.
"""

import posixpath
import re
from collections.abc import Iterator
from typing import NamedTuple
from zipfile import ZipFile

from .grid import NEVER_CALCULATED, Row, Tab, clipped, place, stored_cell
from .limits import MOST_ROWS, LimitError
from .zips import Event, undamaged, xml_events

WORKBOOK = "xl/workbook.xml"

_BUILT_IN_DATES = {*range(14, 23), *range(27, 37), *range(45, 48), *range(50, 59)}
_ESCAPE = re.compile(r"_x(00[0-9A-Fa-f]{2})_")


class _Book(NamedTuple):
    strings: list[str]
    formats: list[str]  # by style
    from_1904: bool
    uncalculated: bool  # its writer left the formulas for a spreadsheet to work out


def xlsx_tabs(archive: ZipFile) -> Iterator[Tab]:
    with undamaged():
        links = list(_elements(archive, "xl/_rels/workbook.xml.rels", "Relationship"))
        parts = {link["Id"]: posixpath.normpath(posixpath.join("/xl", link["Target"]))[1:] for link in links}
        by_type = {link["Type"].rpartition("/")[2]: parts[link["Id"]] for link in links}
        present = set(archive.namelist())
        book = _Book(
            _strings(archive, by_type["sharedStrings"]) if by_type.get("sharedStrings") in present else [],
            _formats(archive, by_type["styles"]) if by_type.get("styles") in present else [],
            any(about.get("date1904") in ("1", "true") for about in _elements(archive, WORKBOOK, "workbookPr")),
            any(about.get("fullCalcOnLoad") in ("1", "true") for about in _elements(archive, WORKBOOK, "calcPr")),
        )
        shown = [
            parts[link]
            for sheet in _elements(archive, WORKBOOK, "sheet")
            if sheet.get("state", "visible") == "visible"
            for key, link in sheet.items()
            if key.endswith(":id")
        ]
    return (_rows(xml_events(archive, part), book) for part in dict.fromkeys(shown))


def _elements(archive: ZipFile, part: str, wanted: str) -> Iterator[dict[str, str]]:
    return (attributes for kind, name, attributes in xml_events(archive, part) if kind == "start" and name == wanted)


def _strings(archive: ZipFile, part: str) -> list[str]:
    events, strings = xml_events(archive, part), []
    for kind, name, _ in events:
        if kind == "start" and name == "si":
            strings.append(_texts(events, "si").get("t", ""))
            if len(strings) > MOST_ROWS:
                raise LimitError(f"has more than {MOST_ROWS:,} different texts. Split it.")
    return strings


def _formats(archive: ZipFile, part: str) -> list[str]:
    codes = dict.fromkeys(_BUILT_IN_DATES, "dmy")
    formats, for_cells = [], False
    for kind, name, attributes in xml_events(archive, part):
        if kind != "text" and name == "cellXfs":
            for_cells = kind == "start"
            if not for_cells:
                break
        elif kind == "start" and name == "numFmt":
            codes[int(attributes["numFmtId"])] = attributes.get("formatCode", "")
        elif kind == "start" and name == "xf" and for_cells:
            formats.append(codes.get(int(attributes.get("numFmtId", 0)), ""))
    return formats


def _texts(events: Iterator[Event], until: str) -> dict[str, str]:
    """What each kind of element holds, up to the end of the one that is open."""
    texts: dict[str, str] = {}
    inside, phonetic = "", False
    for kind, name, _ in events:
        if kind == "text":
            if inside and not phonetic:
                texts[inside] = clipped(texts[inside] + _ESCAPE.sub(lambda code: chr(int(code[1], 16)), name))
        elif name == until:
            break
        elif name == "rPh":  # a guide to pronunciation
            phonetic = kind == "start"
        elif inside := name if kind == "start" and name in ("t", "v", "f") else "":
            texts.setdefault(inside, "")
    return texts


def _rows(events: Iterator[Event], book: _Book) -> Tab:
    number, column = 0, -1
    row: Row = []
    with undamaged():
        for kind, name, attributes in events:
            if kind == "start" and name == "row":
                number, column, row = int(attributes.get("r", number + 1)), -1, []
            elif kind == "start" and name == "c":
                column = _column(attributes["r"]) if "r" in attributes else column + 1
                place(row, column, _cell(_texts(events, "c"), attributes, book))
            elif kind == "end" and name == "row" and row:
                yield number, row


def _column(reference: str) -> int:
    """0 for `A7`, 26 for `AA7`."""
    column = 0
    for letter in filter(str.isalpha, reference[:4].upper()):
        column = 26 * column + ord(letter) - ord("A") + 1
    return column - 1


def _cell(texts: dict[str, str], attributes: dict[str, str], book: _Book) -> str:
    kind, value = attributes.get("t", "n"), texts.get("v", "")
    has_result = (value or (kind == "str" and "v" in texts)) and not (book.uncalculated and value == "0")
    if "f" in texts and not has_result:
        return f"={texts['f']} {NEVER_CALCULATED}"
    if not value:
        return texts.get("t", "")
    if kind == "s":
        return book.strings[int(value)]
    if kind == "b":
        return "TRUE" if value == "1" else "FALSE"
    style = int(attributes.get("s", 0))
    try:
        number = float(value)
    except ValueError:
        return value
    return stored_cell(number, "".join(book.formats[style : style + 1]), book.from_1904) if kind == "n" else value
