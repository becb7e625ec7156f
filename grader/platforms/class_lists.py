"""Which student of a set each row of a platform's download is."""

from collections import Counter
from collections.abc import Iterator

from ...generator.record import Student
from ...generator.roster import institution_ids, student_in
from ...generator.tables.grid import Row
from ...generator.tables.reading import Table, check_width
from ...solvers.errors import InputError
from ..reading.roll import Roll, only


def students_in(table: Table, roll: Roll) -> Iterator[tuple[Row, Student | None, str]]:
    """Each row of a download, who the platform says it is, and their id on the roster if just one fits."""
    rows = []
    for number, row in table.rows:
        check_width(table, number, row)
        row += [""] * (len(table.header) - len(row))
        rows.append((row, student_in(table, row)))
    by_id = [roll.identify(student) if student else "" for _, student in rows]
    shares_ids = any(by_id)
    by_name = [
        _namesake(student, roll, shares_ids) if student and not found else ""
        for found, (_, student) in zip(by_id, rows, strict=True)
    ]
    claims = Counter([*by_id, *by_name])
    for (row, student), found, named in zip(rows, by_id, by_name, strict=True):
        if found and claims[found] > 1 and by_id.count(found) > 1:
            raise InputError(f"two of its rows fit the student {found}. Delete the wrong one.")
        yield row, student, found or (named if claims[named] == 1 else "")


def _namesake(student: Student, roll: Roll, shares_ids: bool) -> str:
    """Where the two lists have ids in common, a namesake with another id is another person."""
    return "" if shares_ids and institution_ids(student) else only(roll.named(student.name))
