"""The top of a paper's first page: course, title, logo, whose paper it is, and the rules."""

from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path

from reportlab.lib.utils import ImageReader

from ...generator.assignment import Assignment
from ...generator.record import Student
from ...solvers.errors import InputError
from ...solvers.working import Text
from .boxes import Line, beside, gap, glyphs, overlaid, rule, shifted
from .flow import BODY, Document, Logo
from .prose import LEADING, wrapped

_TITLE = 19.0
_LOGO_WIDTH, _LOGO_HEIGHT = 120.0, 46.0
_LOGO_PIXELS = 4  # to a point: sharp in print, and quick to put into every paper
_LABELS = 72.0  # the width of their column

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
    document.logo = _logo(assignment.logo) if assignment.logo else None
    _, logo_width, logo_height = document.logo or (None, 0.0, 0.0)
    room = document.width - logo_width - 12
    title = f"{assignment.title}: {kind}" if kind else assignment.title
    course = wrapped(assignment.course, BODY + 1, room) if assignment.course else []
    lines = [Line(box, 5.0) for box in (*course, *wrapped(title, _TITLE, room, bold=True))]
    first, tall = lines[0].box, sum(line.space + line.box.height + line.box.depth for line in lines) - 5.0
    lines[0] = Line(first._replace(height=first.height + max(logo_height - tall, 0.0)))
    document.place([*lines, Line(rule(document.width, 1.0), 6.0)])


def particulars(document: Document, entries: Sequence[Entry], size: float = BODY) -> None:
    """Labels down the left, each with its words, and a rule under them all."""
    room = document.width - _LABELS
    for number, (label, text) in enumerate(entries):
        boxes = (
            [beside([gap(0.0, 18.0), shifted(rule(room * 0.7), 0.0, -2.0)])]
            if text is None
            else wrapped(text, size, room)
        )
        first = overlaid([(0.0, 0.0, glyphs(label, size, italic=True)), (_LABELS, 0.0, boxes[0])], document.width)
        document.place([Line(first, 5.0 if number else 8.0)])
        document.place(Line(shifted(box, _LABELS), LEADING * size) for box in boxes[1:])
    document.place([Line(rule(document.width, 0.4), 7.0)])


def _logo(path: str) -> Logo:
    try:
        return _picture(path, Path(path).stat().st_mtime_ns)
    except (OSError, ValueError) as error:
        raise InputError(f"logo: cannot read '{path}' as a picture. Give the path of a PNG or JPEG file.") from error


@lru_cache(maxsize=4)
def _picture(path: str, modified: int) -> Logo:
    """`modified` is only part of the cache's key."""
    from PIL import Image, ImageOps

    try:
        with Image.open(path) as original:
            image = ImageOps.exif_transpose(original).convert("RGBA")
    except Image.DecompressionBombError as error:
        raise ValueError(path) from error
    image.thumbnail((int(_LOGO_WIDTH * _LOGO_PIXELS), int(_LOGO_HEIGHT * _LOGO_PIXELS)))
    reader = ImageReader(Image.alpha_composite(Image.new("RGBA", image.size, "white"), image).convert("RGB"))
    scale = min(_LOGO_WIDTH / image.width, _LOGO_HEIGHT / image.height)
    return Logo(reader, image.width * scale, image.height * scale)
