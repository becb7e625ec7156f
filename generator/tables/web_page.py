"""The tables of a web page, which is what many records systems save under the name `.xls`.

Only the tags of tables matter, and patterns find those in a time that is bounded however broken the page is.
"""

import re
from collections.abc import Iterator
from html import unescape

from .grid import Row, Tab, place
from .limits import LARGEST_PAGE, LONGEST_CELL, MOST_COLUMNS, MOST_TAGS, LimitError

_MOST_MERGED = 100  # columns, each of which every later row must step over
_START = re.compile(r"\s*<(?:!doctype|!--|\?xml|(?:html|head|meta|style|body|p|div|table)\b)", re.IGNORECASE)
_UNSEEN = re.compile(r"<!--.*?(?:-->|\Z)|<(style|script)\b.*?(?:</\1>|\Z)", re.IGNORECASE | re.DOTALL)
_CELL = re.compile(r"([^<>]*)>(.*?)(?:</t[dh]\b|\Z)", re.IGNORECASE | re.DOTALL)  # attributes, then content
_MARKUP = (
    (re.compile(r"<sup\b[^<>]*>", re.IGNORECASE), "^"),  # or 10³ would be read as 103
    (re.compile(r"</?(?:br|p|div|li)\b[^<>]*>", re.IGNORECASE), " "),
    (re.compile(r"</?[A-Za-z!][^<>]*>"), ""),
)


def is_web_page(text: str) -> bool:
    return bool(_START.match(text))


def page_tabs(text: str) -> Iterator[Tab]:
    if len(text) <= LARGEST_PAGE and text.count("<") <= MOST_TAGS:
        yield from map(_rows, _after_each("table", _UNSEEN.sub("", text)))


def _after_each(tag: str, markup: str) -> list[str]:
    """What follows each opening of this tag, up to the next, since closing tags are often left out."""
    return re.split(rf"<{tag}\b", markup, flags=re.IGNORECASE)[1:]


def _rows(table: str) -> Tab:
    """A merged cell's text stands in its first place, as in a workbook."""
    covered_until: dict[int, int] = {}  # by column, the last row that a merged cell reaches
    for number, markup in enumerate(_after_each("tr", table), 1):
        row: Row = []
        column = 0
        for cell in filter(None, map(_CELL.match, _after_each("t[dh]", markup)[:MOST_COLUMNS])):
            attributes, content = cell.groups()
            while covered_until.get(column, 0) >= number:
                column += 1
            place(row, column, _text(content))
            columns = range(column, min(column + _span("colspan", attributes), MOST_COLUMNS))
            if (height := _span("rowspan", attributes)) > 1:
                covered_until |= dict.fromkeys(columns, number + height - 1)
                if len(covered_until) > _MOST_MERGED:
                    raise LimitError(f"has merged cells in more than {_MOST_MERGED} columns. Save it as CSV.")
            column = columns.stop
        if row:
            yield number, row


def _span(name: str, attributes: str) -> int:
    found = re.search(rf"{name} ?= ?[\"']?([1-9][0-9]?)", attributes, re.IGNORECASE)
    return int(found[1]) if found else 1


def _text(content: str) -> str:
    for pattern, replacement in _MARKUP:
        content = pattern.sub(replacement, content)
    text = " ".join(content.split())
    return unescape(text).strip() if len(text) <= LONGEST_CELL else text
