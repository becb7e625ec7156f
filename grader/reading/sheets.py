"""The answer sheets in a file: one student's, or a whole class's."""

from dataclasses import dataclass, field
from datetime import datetime

from ...generator.tables.limits import MOST_ANSWERS, MOST_ROWS, MOST_STUDENTS, LimitError
from ...solvers.errors import InputError
from .commas import DecimalMark, decimal_mark
from .layouts import UNLESS_POINTS, Cell, Identity, answer_tables, cells_in
from .times import settled

_TOO_MANY = f"holds more than {MOST_ANSWERS:,} answers of one student, or {MOST_ROWS:,} in all. Is it the right file?"


@dataclass(slots=True)
class Sheet:
    identity: Identity
    cells: list[Cell] = field(default_factory=list)  # those with something in them
    semicolons: bool = False
    times: tuple[datetime, ...] = ()  # what its stamp can mean

    def decimal_mark(self) -> DecimalMark:
        values = [cell.value for cell in self.cells]
        if "," not in "".join(values):
            return ""
        # Spreadsheets write semicolons where commas are decimal marks. But one comma alone shows no habit.
        is_habit = self.semicolons and sum("," in value for value in values) > 1 and "." not in "".join(values)
        return decimal_mark(values) or ("," if is_habit else "")


def read_sheets(content: bytes, blanks: bool = False) -> list[Sheet]:
    """`blanks` keeps the cells that were not filled in, too."""
    sheets = _joined(_sheets_in(content, blanks))
    for sheet in sheets:
        _settle_spills(sheet)
    if any(sheet.identity.stamp for sheet in sheets):
        for sheet, times in zip(sheets, settled([sheet.identity.stamp for sheet in sheets]), strict=True):
            sheet.times = times
    return sheets


def _sheets_in(content: bytes, blanks: bool) -> list[Sheet]:
    sheets: dict[Identity, Sheet] = {}
    table, room = None, MOST_ROWS
    for table in answer_tables(content):
        last, cells = None, list[Cell]()
        for identity, cell in cells_in(table):
            if identity is not last:
                last = identity
                cells = sheets.setdefault(identity, Sheet(identity, semicolons=table.delimiter == ";")).cells
                if len(sheets) > 2 * MOST_STUDENTS:
                    raise LimitError(f"holds more than {2 * MOST_STUDENTS:,} answer sheets. Split it.")
            if blanks or cell.value or cell.doubt:
                cells.append(cell)
                room -= 1
                if len(cells) > MOST_ANSWERS or room < 0:
                    raise LimitError(_TOO_MANY)
    if table is None:
        raise InputError("has no header row with the columns problem, quantity and value. Is it the answer sheet?")
    if not sheets:
        raise InputError("has a header but no rows of answers. Fill in the answer sheet and save it again.")
    return list(sheets.values())


def _joined(sheets: list[Sheet]) -> list[Sheet]:
    """Rows that name nobody belong to the file's one student, if it has only one."""
    named = [sheet for sheet in sheets if sheet.identity.names_someone]
    if len(named) != 1 or len(sheets) == 1 or named[0].identity.row:
        return sheets
    named[0].cells = sorted((cell for sheet in sheets for cell in sheet.cells), key=lambda cell: cell.row)
    return named


def _settle_spills(sheet: Sheet) -> None:
    """A student who writes decimal points has spilt no decimal commas."""
    if any(cell.doubt for cell in sheet.cells) and any("." in cell.value for cell in sheet.cells):
        sheet.cells = [cell._replace(doubt="") if cell.doubt == UNLESS_POINTS else cell for cell in sheet.cells]
