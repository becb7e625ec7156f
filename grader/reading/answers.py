"""From the cells of one student's sheet to an entry for each quantity that was asked of them."""

import re
from collections.abc import Sequence

from ...generator.record import Variant
from ...generator.tables.reading import clean
from ...solvers.errors import listed
from .boxes import box
from .cells import read_cell
from .commas import DecimalMark
from .entries import Box, Entry, Remark
from .layouts import Cell
from .sheets import Sheet
from .spellings import Spellings, problem_number

Place = tuple[int, str]  # problem and quantity

_PLAIN_NUMBER = re.compile(r"-?[0-9]{1,20}(?:\.[0-9]{1,25})?(?:[eE][-+]?[0-4]?[0-9])?")


def entry_of(cell: Cell, asked: Box, mark: DecimalMark) -> Entry:
    if cell.doubt:
        return Entry(cell.value, "unreadable", note=cell.doubt)
    return read_cell(cell.value, asked, cell.unit, mark)


def reconciled(first: Entry, second: Entry) -> Entry:
    """The one entry for a quantity that a sheet gives twice."""
    if "blank" in (first.state, second.state):
        return second if first.state == "blank" else first
    if first.value == second.value and (first.state == "read" or first.typed == second.typed):
        return first
    return Entry(f"{first.typed:.60} | {second.typed:.60}", "unreadable", note="It is answered twice, differently.")


class Answers:
    """Reads a sheet against the variants that its student was given."""

    def __init__(self, sheet: Sheet, variants: Sequence[Variant]) -> None:
        self._mark = sheet.decimal_mark()
        self._variants = {variant.problem: variant for variant in variants}
        self._spellings = {variant.problem: Spellings(variant) for variant in variants}
        self.entries: dict[Place, Entry] = {}
        self._strays: list[Cell] = []
        for cell in sheet.cells:
            self._read(cell)

    def _read(self, cell: Cell) -> None:
        place = self._place(cell)
        if place is None:
            if entry_of(cell, Box("", ""), "").state != "blank":
                self._strays.append(cell)
            return
        problem, quantity = place
        variant = self._variants[problem]
        answer = variant.answers[quantity]
        # Nearly every cell is a plain number in the unit asked, which needs none of the slow reading.
        is_usual = not cell.doubt and cell.unit in (answer.unit, "") and not isinstance(answer.value, str)
        if is_usual and self._mark != "," and _PLAIN_NUMBER.fullmatch(cell.value):
            entry = Entry(cell.value, "read", float(cell.value))
        else:
            entry = entry_of(cell, box(variant, quantity), self._mark)
        self.entries[place] = reconciled(self.entries[place], entry) if place in self.entries else entry

    def _place(self, cell: Cell) -> Place | None:
        """Without a problem's number, a quantity must be asked in only one problem."""
        number = problem_number(cell.problem) or problem_number(clean(cell.problem))
        if number in self._variants and cell.quantity in self._variants[number].answers:
            return number, cell.quantity
        places = [
            (problem, quantity)
            for problem, spellings in self._spellings.items()
            if (problem == number or not cell.problem.strip())
            and (quantity := spellings.quantity(clean(cell.quantity)))
        ]
        return places[0] if len(places) == 1 else None

    def remarks(self) -> list[Remark]:
        """On everything here that a person should see."""
        remarks = [
            Remark(
                "unreadable-answer", f"Problem {problem}, {quantity}: '{entry.typed:.80}' cannot be read. {entry.note}"
            )
            for (problem, quantity), entry in self.entries.items()
            if entry.state == "unreadable"
        ]
        answered = sum(entry.state != "blank" for entry in self.entries.values())
        if self._strays:
            rows = listed([_named(cell) for cell in self._strays])
            # With every box filled, an extra row cannot be a misspelt answer.
            is_whole = answered == sum(len(variant.answers) for variant in self._variants.values())
            issue = "not-asked" if is_whole else "unknown-quantity"
            remarks.append(Remark(issue, f"Not marked, as this student's paper has no one such quantity: {rows}."))
        elif not answered:
            detail = "The sheet holds no answers. It may have been saved before it was filled."
            remarks.append(Remark("blank-sheet", detail))
        return remarks


def _named(cell: Cell) -> str:
    problem = f"of problem {cell.problem:.10}" if cell.problem.strip() else "without a problem's number"
    return f"'{cell.quantity:.30}' {problem} (row {cell.row})"
