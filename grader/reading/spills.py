"""Rows out of shape: a comma without quotes has split a cell, or an answer stands beside its column."""

import re

from ...generator.tables.grid import Row
from ...generator.tables.reading import Table
from .directions import split_direction
from .measures import parse_measure

_WHOLE_NUMBER = re.compile(r"[^.,]*[0-9]")
_FIGURES_FIRST = re.compile(r"[0-9]+(?![0-9.,])")


def rejoined(row: Row, table: Table) -> Row:
    """A row that is too long, with the cells put together again that a comma without quotes has split."""
    description = table.columns.get("description", [len(row)])[0]
    if description + 1 < len(row) and re.search("positive|^[a-z]+ [a-z]+ ", row[description + 1]):
        row = [*row[:description], f"{row[description]}, {row[description + 1]}", *row[description + 2 :]]
    value = table.columns["value"][0]
    while len(row) > len(table.header) and spills(row[value], row[value + 1]):
        row = [*row[:value], f"{row[value]},{row[value + 1]}", *row[value + 2 :]]
    return row


def spills(value: str, following: str) -> bool:
    """Whether two cells read as one number with a comma between them."""
    if re.fullmatch(r"[^.]*[0-9]", value) and re.match(r"[0-9]{3}(?![0-9])", following):
        return len(value) < 30
    return bool(re.fullmatch(r"[^,]*[0-9]", value) and re.match(_FIGURES_FIRST, following) and _is_whole(value))


def is_shifted(row: Row, table: Table) -> bool:
    """Whether a comma without quotes may have pushed the cells after it under the wrong headings."""
    beyond = row[len(table.header) :] if table.delimiter else []
    # What is pushed past the last heading may be only an answer left blank.
    return any(map(str.strip, beyond)) or bool(beyond and table.delimiter == "," and any(map(spills, row, row[1:])))


def _is_whole(value: str) -> bool:
    return bool(_WHOLE_NUMBER.fullmatch(value) or re.fullmatch(r"[^.0-9]*[0-9]{1,3}(?:\.[0-9]{3})+", value))


def astray(value: str, beyond: Row, quantity: str, unit: str, table: Table) -> tuple[str, str]:
    """The value with whatever part of it stands outside its column, and any doubt that remains."""
    beyond = [cell.strip() for cell in beyond]
    following = next(filter(None, beyond), "")
    if not value.strip():
        if re.match(r"[-−–+]?[0-9]", following):
            return following, "It stands to the right of the value column, which is empty. Move it there."
        if re.search(r"(?<![\w^(-])[0-9]|[0-9][0-9.,]", unit) and not parse_measure(unit):
            return unit, "It stands in the unit column, and the value column is empty. Move it there."
        if found := re.search(r"[;=\t]\s*([-−–+]?[0-9].*)", quantity):
            return found[1], "It stands in the quantity column, and the value column is empty. Move it there."
        return "", ""
    if beyond[0] and spills(value.strip(), beyond[0]):
        return value, f"The next cell holds {beyond[0]:.20}, which may be its decimals. Write it with a point."
    if re.search("[0-9]", following) and table.delimiter and table.header[-1].strip() and not parse_measure(following):
        return value, f"The row goes on with {following:.20}, so it holds more than one answer. Give one."
    rest, direction = split_direction(following[:60])
    if (direction or rest != "1") and following and parse_measure(rest) is not None:
        return f"{value} {following}", ""
    return value, ""
