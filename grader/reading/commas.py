"""Whether a comma or a point in a number is its decimal mark. The rest of the sheet settles a doubt, never the key."""

import re
from collections.abc import Iterable
from typing import Literal

from ...generator.tables.grid import Stored
from ...solvers.errors import InputError

DecimalMark = Literal["", ".", ","]  # empty where nothing shows it

_FIGURES = re.compile(r"(?:[0-9]|[.,](?=[0-9]))(?:[0-9.]|,(?! )|(?<=[0-9])[ '’](?=[0-9]{3}(?![0-9])))*")
_EITHER = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_POWER_OF_TEN = re.compile(r" ?(?:[eE][-+]?[0-9]|[x×*·] ?10)")
_GROUPED = re.compile(r"[1-9][0-9]{0,2}(?:([., '’])[0-9]{3}(?:\1[0-9]{3})*)?|[1-9][0-9]?(?:,[0-9]{2})+,[0-9]{3}")


def decimal_mark(cells: Iterable[str]) -> DecimalMark:
    """The mark that one student's answers show, if they agree."""
    shown = {
        _mark_shown(figures)
        for cell in cells
        if not isinstance(cell, Stored)
        for figures in _FIGURES.finditer(cell)
        if not _is_doubtful(figures)
    } - {""}
    return "." if shown == {"."} else "," if shown == {","} else ""


def with_points(text: str, mark: DecimalMark) -> str:
    """`text` with each number in it written as Python writes it."""
    return _FIGURES.sub(lambda figures: _plain(figures, mark), text)


def _is_doubtful(figures: re.Match[str]) -> bool:
    """`1,234` and `1.234` are, but not `0,234`, `1,23` or `1,234e5`."""
    return bool(_EITHER.fullmatch(figures[0])) and not _POWER_OF_TEN.match(figures.string, figures.end())


def _mark_shown(figures: re.Match[str]) -> DecimalMark:
    marks = re.findall("[.,]", figures[0].rstrip(".,"))
    if not marks:
        return ""
    is_decimal = marks.count(marks[-1]) == 1
    mark: DecimalMark = "." if (marks[-1] == ".") == is_decimal else ","
    return mark if _without_groups(figures[0], mark) else ""


def _plain(figures: re.Match[str], mark: DecimalMark) -> str:
    written = figures[0]
    if not _is_doubtful(figures):
        plain = _without_groups(written, _mark_shown(figures) or ".")
        if not plain:
            raise InputError(f"'{written:.40}' is not one number")
        return plain
    if ("," in written and not mark) or ("." in written and mark == ","):
        small, large = written.replace(",", "."), re.sub("[.,]", "", written)
        why = "the other answers have decimal commas" if mark else "no other answer shows what the comma means"
        raise InputError(f"{written} could be {small} or {large}, and {why}. Write {large} or {written}0")
    return _without_groups(written, mark or ".")


def _without_groups(written: str, mark: str) -> str:
    """Empty if the figures are not grouped as any country groups them."""
    whole, point, part = written.partition(mark)
    if not (re.fullmatch("[0-9]*", whole) or _GROUPED.fullmatch(whole)):
        return ""
    if not re.fullmatch("[0-9]*|[0-9]{3}(?: [0-9]{3})+", part):
        return ""
    return re.sub("[^0-9]", "", whole) + ("." if point else "") + part.replace(" ", "")
