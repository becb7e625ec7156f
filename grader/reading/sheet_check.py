"""How a lone answer sheet will be read, for a student to see before handing it in. It needs no set and no key."""

import re
from typing import NamedTuple

from ...generator.tables.reading import clean
from ...solvers.errors import InputError, located
from .answers import entry_of, reconciled
from .boxes import stated_positive
from .commas import DecimalMark
from .directions import split_direction
from .entries import Box, Entry
from .layouts import Cell
from .measures import parse_measure
from .sheets import read_sheets
from .spellings import problem_number, squeezed

MOST_CHECKED = 500


class CheckedCell(NamedTuple):
    problem: str
    quantity: str
    unit: str
    entry: Entry


class SheetCheck(NamedTuple):
    student_id: str
    sheet_code: str
    cells: list[CheckedCell]
    warnings: list[str]


def check_sheet(content: bytes, name: str) -> SheetCheck:
    """Raises InputError if the file cannot be read at all. Units are taken from the sheet's own unit column."""
    with located(name):
        sheet, *others = read_sheets(content, blanks=True)
        if len(sheet.cells) > MOST_CHECKED:
            raise InputError(f"has more than {MOST_CHECKED} answers. Is it your own answer sheet?")
    mark = sheet.decimal_mark()
    checked: dict[tuple[object, str], CheckedCell] = {}
    for cell in sheet.cells:
        key = (problem_number(cell.problem) or cell.problem, squeezed(cell.quantity))
        unit, entry = _read(cell, mark)
        entry = reconciled(checked[key].entry, entry) if key in checked else entry
        checked[key] = CheckedCell(str(key[0]), clean(cell.quantity), unit, entry)
    warnings = []
    if others:
        warnings.append("Its rows do not all have the same id and sheet code. Only those like the first are shown.")
    if not sheet.identity.names_someone:
        warnings.append("It does not say whose it is. Fill in the student_id column.")
    if any(problem_number(cell.problem) is None for cell in sheet.cells):
        warnings.append("Some rows have no problem number, so they may not be marked.")
    return SheetCheck(sheet.identity.student_id, sheet.identity.code, list(checked.values()), warnings)


def _read(cell: Cell, mark: DecimalMark) -> tuple[str, Entry]:
    """The sheet does not say which answers are formulas or words, but those have no unit."""
    unit = split_direction(clean(cell.unit))[0]
    positive = stated_positive(cell.description)
    convention = "anticlockwise" if "anticlockwise" in positive else "clockwise"
    box = Box(clean(cell.quantity), unit, convention=convention, positive=positive)
    if box.quantity.startswith(("M_", "FEM_", "MFEM_")) and re.search("sag|hog", cell.value, re.IGNORECASE):
        return unit, Entry(cell.value, "unreadable", note="Sagging and hogging are read only on beams. Use a sign.")
    entry = entry_of(cell, box, mark)
    if entry.state != "unreadable" or cell.doubt or (unit and parse_measure(unit)):
        return unit, entry
    words = tuple(dict.fromkeys(re.findall(r"\w{2,}", cell.description.casefold())))
    for other in (box._replace(choices=words), box._replace(symbolic=True)):
        if (other.choices or other.symbolic) and (guess := entry_of(cell, other, mark)).state == "read":
            return unit, guess
    return unit, entry
