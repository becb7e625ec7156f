"""When each student handed in. Moodle's zip does not say, but its grading worksheet does."""

import re

from ...generator.roster import participant_in
from ...generator.tables.grid import Row
from ...generator.tables.headings import columns_of
from ...generator.tables.reading import read_tables
from ..reading.times import readings
from .uploads import Upload

_SUBMITTED = "lastmodifiedsubmission"


def worksheet_uploads(content: bytes) -> dict[str, Upload]:
    """By participant. Empty unless this is a grading worksheet in English."""
    uploads = {}
    for table in read_tables(content, _is_worksheet):
        for _, row in table.rows:
            if participant := participant_in(table.text(row, "participant")):
                day_first, month_first = readings(table.text(row, _SUBMITTED))
                time = day_first if day_first == month_first else None
                late = bool(re.search(r"\blate\b", table.text(row, "status")))
                uploads[participant] = Upload("Moodle", (participant,), time=time, late=late)
    return uploads


def _is_worksheet(row: Row) -> bool:
    return {"participant", _SUBMITTED} <= columns_of(row).keys()
