"""The tabs of an OpenDocument spreadsheet, as a stream: a few bytes of one can repeat a cell a billion times."""

from collections.abc import Iterator
from zipfile import ZipFile

from .grid import NEVER_CALCULATED, Row, Tab, clipped, place, stored_cell
from .limits import MOST_COLUMNS, MOST_ROWS, LimitError
from .zips import Event, undamaged, xml_events

CONTENT = "content.xml"

_CELLS = ("table-cell", "covered-table-cell")


def ods_tabs(archive: ZipFile) -> Iterator[Tab]:
    events, style, hidden = xml_events(archive, CONTENT), "", set()
    with undamaged():
        for kind, name, attributes in events:
            if kind != "start":
                continue
            if name == "style":
                style = attributes.get("style:name", "")
            elif name == "table-properties" and attributes.get("table:display") == "false":
                hidden.add(style)
            elif name == "table" and attributes.get("table:style-name") not in hidden:
                yield _rows(events)


def _rows(events: Iterator[Event]) -> Tab:
    number, column, height = 1, 0, 1
    row: Row = []
    with undamaged():
        for kind, name, attributes in events:
            if kind == "start" and name == "table-row":
                column, row, height = 0, [], int(attributes.get("table:number-rows-repeated", 1))
            elif kind == "start" and name in _CELLS:
                cell = _cell(_shown(events), attributes)
                end = column + int(attributes.get("table:number-columns-repeated", 1))
                for each in range(max(column, 0), min(end, MOST_COLUMNS) if cell else 0):
                    place(row, each, cell)
                column = end
            elif kind == "end" and name == "table-row":
                if row and height > MOST_ROWS:
                    raise LimitError(f"has more than {MOST_ROWS:,} rows. Split it.")
                yield from ((number + offset, list(row)) for offset in range(height if row else 0))
                number += height
            elif kind == "end" and name == "table":
                return


def _shown(events: Iterator[Event]) -> str:
    """The text of the cell that is open, without its comment."""
    text, in_paragraph, in_comment = "", False, False
    for kind, name, _ in events:
        if kind == "text":
            text = clipped(text + name) if in_paragraph and not in_comment else text
        elif name in _CELLS:
            break
        elif name == "annotation":
            in_comment = kind == "start"
        elif name in ("p", "s", "tab", "line-break"):
            in_paragraph = kind == "start" if name == "p" else in_paragraph
            text = clipped(f"{text} ") if text and kind == "start" else text
    return text.strip()


def _cell(shown: str, attributes: dict[str, str]) -> str:
    kind = attributes.get("office:value-type")
    if "table:formula" in attributes and shown.startswith(("#", "Err:")):
        return shown
    if kind == "date":
        return attributes.get("office:date-value", shown).replace("T", " ")
    if kind in ("float", "percentage", "currency") and "office:value" in attributes:
        padded = shown.isdecimal() and shown.startswith("0")
        return stored_cell(float(attributes["office:value"]), "0" * len(shown) if padded else "")
    if "table:formula" in attributes and not kind and not shown and "calcext:value-type" not in attributes:
        return f"={attributes['table:formula'].partition('=')[2][:200]} {NEVER_CALCULATED}"
    return shown or attributes.get("office:string-value", "")
