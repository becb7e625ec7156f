"""Rows of text with commas, semicolons or tabs between the cells."""

import csv
import io
import re
from collections.abc import Iterator

from .grid import Row, Tab, clipped
from .limits import LONGEST_CELL, MOST_COLUMNS, MOST_ROWS, LimitError

DELIMITERS = ",;\t|"

_SEP_LINE = re.compile(r'\s*"?sep ?=(.)"?[,;\t ]*\n', re.IGNORECASE)
_FENCED = re.compile(r"\s{0,9}```\w*(\n.*)\n```\s{0,9}", re.DOTALL)  # as copied from a chat or a web page
_BLOCK = 500_000  # characters parsed at a time
_LONGEST_LINE = 120_000  # within the csv module's own limit on a cell
_MOST_LINES_IN_A_ROW = 50


def tidied(text: str) -> tuple[str, str]:
    """The text with one kind of line ending, and the delimiters that it may use."""
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n").replace("\0", "").rstrip("\x1a")
    if fenced := _FENCED.fullmatch(text):
        text = fenced[1]
    # A spreadsheet may write a million empty rows below the last that was used.
    text = text[: _line_end(text, len(text.rstrip(f"{DELIMITERS} \n")))]
    if text.count("\n") > 2 * MOST_ROWS:
        raise LimitError(f"has more than {MOST_ROWS:,} rows. Split it.")
    if declared := _SEP_LINE.match(text, 0, 1000):
        return text[declared.end() :], declared[1].strip('"') + DELIMITERS.replace(declared[1], "")
    return text, DELIMITERS


def rows_of(text: str, delimiter: str) -> Tab:
    number = 0
    for block in _blocks(text):
        try:
            rows: Iterator[Row] = iter(list(_reader(io.StringIO(block), delimiter)))
        except csv.Error:
            rows = _despite_stray_quotes(block.splitlines(keepends=True), delimiter)
        for row in rows:
            number += 1
            if length := len("".join(row)):
                yield number, row[:MOST_COLUMNS] if length <= LONGEST_CELL else list(map(clipped, row[:MOST_COLUMNS]))


def split_line(line: str, delimiter: str) -> Row:
    """The cells of one line. A quote that is never closed stays in its cell."""
    line = " ".join(line.splitlines())
    cells = next(csv.reader([line + "\n"], delimiter=delimiter, skipinitialspace=True), [])
    if cells and cells[-1].endswith("\n"):
        cells[-1:] = f'"{cells[-1][:-1]}'.split(delimiter)
    return cells


def _reader(lines: Iterator[str], delimiter: str) -> Iterator[Row]:
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)


def _despite_stray_quotes(lines: list[str], delimiter: str) -> Iterator[Row]:
    """One stray quote must not swallow the rows below it."""
    index = 0
    while index < len(lines):
        window = lines[index : index + _MOST_LINES_IN_A_ROW]
        unread = iter(window)
        try:
            row = next(_reader(unread, delimiter))
            index += len(window) - len(list(unread))
        except csv.Error:
            row = split_line(window[0], delimiter)
            index += 1
        yield row


def _blocks(text: str) -> Iterator[str]:
    """Runs of whole rows, so that a large file is never held as rows all at once."""
    start = 0
    while start < len(text):
        end = _line_end(text, start + _BLOCK)
        quotes = text.count('"', start, end)
        for _ in range(_MOST_LINES_IN_A_ROW):
            if quotes % 2 == 0:
                break
            further = _line_end(text, end)
            quotes, end = quotes + text.count('"', end, further), further
        block = text[start:end]
        yield block if len(block) <= _LONGEST_LINE else "\n".join(map(_shortened, block.split("\n")))
        start = end


def _line_end(text: str, position: int) -> int:
    return text.find("\n", position) + 1 or len(text)


def _shortened(line: str) -> str:
    """Without the middle of an enormous cell."""
    if len(line) <= _LONGEST_LINE:
        return line
    half = _LONGEST_LINE // 2
    return line[:half] + '"' * (line.count('"', half, -half) % 2) + line[-half:]
