"""How a typed answer was read, to be shown to the student who typed it."""

from ...grader.reading.entries import Entry
from ...solvers.notation import number, typeset
from ...solvers.working import Text

_FIGURES = 10


def reading_text(entry: Entry) -> Text:
    if entry.value is None or isinstance(entry.value, str):
        return entry.value or ""
    return (number(entry.value, _FIGURES) if isinstance(entry.value, (int, float)) else typeset(entry.value),)
