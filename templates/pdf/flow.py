"""`Document`: blocks in, numbered pages out."""

import io
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import pairwise
from typing import Any, NamedTuple, cast

from reportlab import rl_config
from reportlab.lib.pagesizes import A4, LETTER
from reportlab.lib.utils import ImageReader
from reportlab.pdfbase.pdfdoc import PDFStreamFilterZCompress
from reportlab.pdfgen.canvas import Canvas

from ...solvers.working import Block, Equation, Paragraph, Table, Text, Working
from .. import subsets
from ..layout import plain_text
from .boxes import Box, Line, Placed, apart, centred, fitted, glyphs, operators, rule
from .equations import equation_lines
from .exhibits import Exhibit, exhibit_lines
from .prose import LEADING, shortened, wrapped

BODY, SMALL = 10.0, 9.0  # sizes of type
_PAPERS = {"A4": A4, "Letter": LETTER}
_SIDE, _TOP, _BOTTOM = 56.0, 66.0, 58.0  # margins
_RUNNING = 8.0
_ROUNDOFF = 0.01
_HEADINGS = {0: (19.0, 6.0), 1: (14.0, 20.0), 2: (11.2, 14.0)}  # size and space above, by level

rl_config.useA85 = 0  # binary streams are smaller and quicker to write


class Logo(NamedTuple):
    image: ImageReader
    width: float
    height: float


class _QuickCompression(PDFStreamFilterZCompress):
    """Half the time of ReportLab's own, for a tenth more bytes."""

    def encode(self, text: str | bytes) -> bytes:
        return zlib.compress(text.encode() if isinstance(text, str) else text, 3)


def _canvas(file: io.BytesIO, size: tuple[float, float]) -> Canvas:
    """Unless it starts with an embedded font, every page names Helvetica."""
    font: Any = subsets.font().fontName  # ReportLab's stubs take this for a number, and lack `_doc`
    canvas: Any = Canvas(file, size, invariant=1, pageCompression=0, initialFontName=font, lang="en")
    canvas._doc.defaultStreamFilters = [_QuickCompression()]
    return cast(Canvas, canvas)


def _extent(lines: Iterable[Line]) -> float:
    """The least height that they can take."""
    return sum([line.space + (line.box.height + line.box.depth) * (1 - line.give) for line in lines])


def _squeezed(lines: list[Line], room: float) -> list[Line]:
    """With their figures a little smaller, if that is what it takes to get them all into `room`."""
    least = _extent(lines)
    give = sum([(line.box.height + line.box.depth) * line.give for line in lines])
    if not least <= room < least + give:
        return lines
    used = min(1 - (room - least - _ROUNDOFF) / give, 1.0)

    def smaller(line: Line) -> Line:
        height = (line.box.height + line.box.depth) * (1 - used * line.give)
        return line._replace(box=fitted(line.box, line.box.width, height), give=0.0)

    return [smaller(line) if line.give else line for line in lines]


class Document:
    """Add headings and blocks in order, then `finish`. The same calls always give the same bytes.

    `title` is the PDF's own, and runs along the top of each page after the first, opposite `owner`.
    For `double_sided` printing, each person's pages fill whole sheets.
    """

    def __init__(self, title: str, paper: str = "A4", owner: str = "", double_sided: bool = False) -> None:
        self._size = _PAPERS[paper]
        self.width = self._size[0] - 2 * _SIDE
        self.height = self._size[1] - _TOP - _BOTTOM
        self._file = io.BytesIO()
        self._canvas = _canvas(self._file, self._size)
        self._canvas.setTitle(title)
        self._canvas.setCreator("Sidesway")
        self._canvas.setAuthor("")
        self._canvas.setSubject("")
        self._title, self._owner, self._double_sided = title, owner, double_sided
        self.logo: Logo | None = None  # for the top right corner of each first page
        self._pages: list[list[Placed]] = []
        self._bookmarks: list[tuple[int, float, str]] = []  # page, height and title
        self._room = 0.0  # left on the last page
        self._kept: list[Line] = []  # waiting for the line that they stay with
        self._held: list[Line] | None = None  # gathered by `together`

    def heading(self, text: Text, level: int = 1, aside: str = "") -> None:
        """Level 0 is the paper's title, 1 a problem and 2 a step. `aside`, such as the marks, stands on the right."""
        size, space = _HEADINGS[level]
        right = shortened(aside, BODY, self.width / 2)
        first, *rest = wrapped(text, size, self.width - right.width - size * bool(aside), bold=True)
        bookmark = plain_text(text) if level < 2 and not self._double_sided else ""
        self.place([Line(apart(first, right, self.width), space, True, bookmark=bookmark)])
        self.place(Line(box, 0.25 * size, True) for box in rest)
        if level == 1:
            self.place([Line(rule(self.width), 3.0, True)])

    def paragraph(self, text: Text, size: float = BODY, keep: bool = False) -> None:
        """With `keep`, it stays on the page of what follows."""
        if not text:
            return
        boxes = wrapped(text, size, self.width)
        last = len(boxes) - 1
        self.place(
            Line(box, LEADING * size if index else 0.8 * size, keep if index == last else index in (0, last - 1))
            for index, box in enumerate(boxes)
        )

    def add(self, *blocks: Block) -> None:
        equations: list[Equation] = []  # neighbours of one sort are set out together, and may share a line
        exhibits: list[Exhibit] = []
        for block, following in pairwise((*blocks, None)):
            if isinstance(block, Paragraph):
                self.paragraph(block.text, keep=isinstance(following, (Equation, Table)))
            elif isinstance(block, Equation):
                equations.append(block)
            elif block is not None:
                exhibits.append(block)
            if equations and not isinstance(following, Equation):
                self.place(equation_lines(equations, BODY, self.width))
                equations = []
            if exhibits and not isinstance(following, Exhibit):
                self.place(exhibit_lines(exhibits, SMALL, self.width))
                exhibits = []

    def working(self, working: Working) -> None:
        """Its sections, numbered. The caller gives the heading above them."""
        for number, section in enumerate(working.sections, 1):
            self.heading(f"{number}. {section.title}", level=2)
            self.paragraph(section.purpose, keep=bool(section.blocks))
            self.add(*section.blocks)

    def place(self, lines: Iterable[Line]) -> None:
        if self._held is not None:
            self._held += lines
            return
        for line in lines:
            self._kept.append(line)
            if not line.keep:
                self._settle()

    @contextmanager
    def together(self) -> Iterator[None]:
        """What is added inside starts a new page, unless it fits on this one or this one is mostly empty."""
        held: list[Line] = []
        self._held = held
        try:
            yield
        finally:
            self._held = None
        if self._room < min(_extent(held), 0.6 * self.height):
            self._room = 0.0
        self.place(_squeezed(held, self._room or self.height))

    def new_page(self) -> None:
        self._settle()
        self._room = 0.0

    def new_paper(self, owner: str) -> None:
        """End one person's pages, and number the next person's from 1."""
        self._print()
        self._owner = owner

    def finish(self) -> bytes:
        self._print()
        self._canvas.save()
        return self._file.getvalue()

    def _settle(self) -> None:
        lines, self._kept = self._kept, []
        if self._room < _extent(lines) <= self.height:
            self._room = 0.0
        for line in _squeezed(lines, self._room or self.height):
            if _extent([line]) > self._room:
                self._start_page(line.heading)
            self._put(line)

    def _start_page(self, heading: tuple[Line, ...]) -> None:
        self._pages.append([])
        self._room = self.height
        if _extent(heading) < self.height / 3:
            for line in heading:
                self._put(line)

    def _put(self, line: Line) -> None:
        self._room -= line.space if self._pages[-1] else 0.0
        box = fitted(line.box, self.width + 0.5, self._room + _ROUNDOFF)
        if line.bookmark:
            self._bookmarks.append((len(self._pages), _BOTTOM + self._room + line.space, line.bookmark))
        x = _SIDE + line.centred * (self.width - box.width) / 2
        self._pages[-1].append((x, _BOTTOM + self._room - box.height, box))
        self._room -= box.height + box.depth

    def _header(self) -> Placed:
        owner = shortened(self._owner, _RUNNING, self.width / 2)
        title = shortened(self._title, _RUNNING, self.width - owner.width - 20)
        placed = [(0.0, 0.0, apart(title, owner, self.width)), (0.0, -5.0, rule(self.width, 0.3, grey=0.4))]
        return _SIDE, self._size[1] - _TOP + 22, Box(self.width, 0.0, 0.0, placed)

    def _print(self) -> None:
        """Draw the pages made so far, whose count is now known."""
        self._settle()
        if self._double_sided and len(self._pages) % 2:
            note = glyphs("This page is left blank for your working.", SMALL, italic=True)
            self._start_page(())
            self._put(Line(note, centred=True))
        for number, page in enumerate(self._pages, 1):
            footer = centred(glyphs(f"Page {number} of {len(self._pages)}", _RUNNING), self.width)
            placed = [*([self._header()] if number > 1 else []), *page, (_SIDE, _BOTTOM - 26, footer)]
            subsets.write(self._canvas, operators(placed))
            if self.logo and number == 1:
                image, width, height = self.logo
                self._canvas.drawImage(image, _SIDE + self.width - width, _BOTTOM + self.height - height, width, height)
            self._bookmark(number)
            self._canvas.showPage()
        self._pages, self._bookmarks, self._room = [], [], 0.0

    def _bookmark(self, number: int) -> None:
        for page, top, title in self._bookmarks:
            if page == number:
                key = f"{self._canvas.getPageNumber()} {top}"
                self._canvas.bookmarkPage(key, "XYZ", top=top)
                self._canvas.addOutlineEntry(title, key)
