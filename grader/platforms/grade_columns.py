"""Which column of a platform's download takes the grades, and what they are out of."""

import re

from ...generator.roster import Platform
from ...generator.tables.grid import Row
from ...generator.tables.headings import folded
from ...generator.tables.reading import Table, clean
from ...solvers.errors import InputError, listed, suggestion

_MOODLE_GRADE = ("grade", "bewertung", "note", "calificacion", "nota", "cijfer", "valutazione")
_MOODLE_MAXIMUM = ("maximumgrade", "bestwertung", "notemaximale", "calificacionmaxima", "notamaxima")
# The heading of a grade column, with the assignment's title as its first group.
_GRADE_HEADINGS = {"canvas": re.compile(r"(.*) \([0-9]+\)"), "blackboard": re.compile(r"(.*?) ?(?:\[.*\] ?)?\|[0-9]+")}
_BLACKBOARD_MAXIMUM = re.compile(r"\[[^\]0-9]*([0-9][0-9.,]*)[^\]]*\] ?\|[0-9]+$")
_TOTALS = ("total", "weightedtotal", "overallgrade")  # Blackboard works these out itself


def grade_columns(table: Table, platform: Platform) -> dict[int, str]:
    """Each column that can take grades, with its title."""
    headings = dict(enumerate(map(clean, table.header)))
    if platform == "moodle":
        return {index: heading for index, heading in headings.items() if folded(heading) in _MOODLE_GRADE}
    pattern = _GRADE_HEADINGS[platform]
    return {index: found[1] for index, heading in headings.items() if (found := pattern.fullmatch(heading))}


def grade_column(table: Table, platform: Platform, wanted: str, title: str) -> int:
    headings = list(map(clean, table.header))
    titles = {index: each for index, each in grade_columns(table, platform).items() if folded(each) not in _TOTALS}
    if platform == "moodle" and "scale" in table.columns:
        raise InputError(
            "the assignment is graded on a scale of words. Set its grade type to Point, and download again."
        )
    if platform == "moodle" and wanted and wanted in headings:  # in a language that we do not know
        return headings.index(wanted)
    fitting = [index for index in titles if folded(wanted or title) in (folded(titles[index]), folded(headings[index]))]
    if not wanted and len(titles) == 1:
        fitting = list(titles)
    if len(fitting) == 1:
        return fitting[0]
    if not titles:
        raise InputError("has no column for grades. Make the assignment first and download again, or give --column.")
    choices = [headings[index] for index in fitting or titles]
    if wanted and not fitting:
        raise InputError(f"has no column '{wanted}'. {suggestion(wanted, choices)}")
    raise InputError(f"has several assignments. Name one with --column: {listed(choices, 'or', most=16)}.")


def blackboard_maximum(heading: str) -> float | None:
    found = _BLACKBOARD_MAXIMUM.search(heading)
    return points(found[1]) if found else None


def moodle_maximum(table: Table, row: Row) -> float | None:
    return next((points(table.text(row, name)) for name in _MOODLE_MAXIMUM if name in table.columns), None)


def points(cell: str) -> float | None:
    """On the platforms, the last point or comma is the decimal mark."""
    found = re.fullmatch(r"([0-9][0-9., ]{0,12}?)(?:[.,]([0-9]{1,2}|[0-9]{4,9}))?", clean(cell))
    return found and float(f"{re.sub('[., ]', '', found[1])}.{found[2] or 0}")
