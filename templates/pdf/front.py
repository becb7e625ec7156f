"""The top of a paper's first page: course, title, logo, whose paper it is, and the rules."""

from collections.abc import Sequence

from ...generator.assignment import Assignment
from ...generator.record import Student
from ...solvers.working import Text
from .boxes import Box, Line, beside, column, gap, glyphs, overlaid, rule, shifted
from .flow import BODY, TITLE, Document
from .logo import read_logo
from .prose import LEADING, wrapped

_LABEL_WIDTH = 72.0

Entry = tuple[str, Text | None]  # a label, with its words or a line to write on


def owner(student: Student) -> str:
    """For the running header. The id comes first, so that it is what stays when a long name is cut short."""
    if student.version:
        return f"Version {student.student_id}"
    return f"{student.student_id} · {student.name}" if student.name else student.student_id


def identity(student: Student, blanks: bool = False) -> list[Entry]:
    """With `blanks`, what is not known gets a line to write on."""
    entries: list[Entry] = [("Name", student.name or None), ("Student id", student.student_id)]
    if student.version:
        entries = [("Name", None), ("Student id", None), ("Version", student.student_id)]
    return [entry for entry in entries if blanks or entry[1] is not None]


def masthead(document: Document, assignment: Assignment, kind: str = "") -> None:
    """`kind`, such as `Solutions`, follows the title."""
    document.logo = read_logo(assignment.logo) if assignment.logo else None
    _, logo_width, logo_height = document.logo or (None, 0.0, 0.0)
    room = document.width - logo_width - 12
    title = f"{assignment.title}: {kind}" if kind else assignment.title
    course = wrapped(assignment.course, BODY + 1, room) if assignment.course else []
    lines = [Line(box, 5.0) for box in (*course, *wrapped(title, TITLE, room, bold=True))]
    first, tall = lines[0].box, column(lines).extent
    lines[0] = Line(first._replace(height=first.height + max(logo_height - tall, 0.0)))  # the logo clears the rule
    document.place([*lines, Line(rule(document.width, 1.0), 6.0)])


def _writing_line(width: float) -> Box:
    """Just under the baseline, with room above it for handwriting."""
    return beside([gap(0.0, 18.0), shifted(rule(width), 0.0, -2.0)])


def particulars(document: Document, entries: Sequence[Entry], size: float = BODY) -> None:
    """Labels down the left, each with its words, and a rule under them all."""
    room = document.width - _LABEL_WIDTH
    for number, (label, text) in enumerate(entries):
        boxes = [_writing_line(0.7 * room)] if text is None else wrapped(text, size, room)
        first = overlaid([(0.0, 0.0, glyphs(label, size, italic=True)), (_LABEL_WIDTH, 0.0, boxes[0])], document.width)
        document.place([Line(first, 5.0 if number else 8.0)])
        document.place(Line(shifted(box, _LABEL_WIDTH), LEADING * size) for box in boxes[1:])
    document.place([Line(rule(document.width, 0.4), 7.0)])
