"""Puts pages of lines into a PDF file, with their headers, numbers and bookmarks."""

import io
import zlib
from collections.abc import Sequence
from typing import Any, NamedTuple, cast

from reportlab import rl_config
from reportlab.lib.pagesizes import A4, LETTER
from reportlab.lib.utils import ImageReader
from reportlab.pdfbase.pdfdoc import PDFStreamFilterZCompress
from reportlab.pdfgen.canvas import Canvas

from .. import subsets
from ..characters import printable
from .boxes import Placed, apart, centred, fitted, glyphs, operators, rule
from .pagination import Page
from .prose import shortened

_PAPERS = {"A4": A4, "Letter": LETTER}
_SIDE, _TOP, _BOTTOM = 56.0, 66.0, 58.0  # margins
_HEADER_RISE, _FOOTER_DROP = 22.0, 26.0  # of their baselines, into the margins
_RUNNING_SIZE = 8.0
_OVERHANG = 0.5  # by which a line may pass the margin before it is made smaller

rl_config.useA85 = 0  # binary streams are smaller and quicker to write


class Logo(NamedTuple):
    image: ImageReader
    width: float
    height: float


class _QuickCompression(PDFStreamFilterZCompress):
    """Half the time of ReportLab's own, for a tenth more bytes."""

    def encode(self, text: str | bytes) -> bytes:
        return zlib.compress(text.encode() if isinstance(text, str) else text, 3)


def _canvas(file: io.BytesIO, size: tuple[float, float], title: str) -> Canvas:
    """Unless it starts with an embedded font, every page names Helvetica."""
    font: Any = subsets.font().fontName  # ReportLab's stubs take this for a number, and lack `_doc`
    canvas: Any = Canvas(file, size, invariant=1, pageCompression=0, initialFontName=font, lang="en")
    canvas._doc.defaultStreamFilters = [_QuickCompression()]
    canvas.setTitle(printable(title))
    canvas.setCreator("Sidesway")
    canvas.setAuthor("")
    canvas.setSubject("")
    return cast(Canvas, canvas)


class Printer:
    def __init__(self, title: str, paper: str) -> None:
        size = _PAPERS[paper]
        self.width, self.height = size[0] - 2 * _SIDE, size[1] - _TOP - _BOTTOM  # inside the margins
        self._title, self._top, self._file = title, _BOTTOM + self.height, io.BytesIO()
        self._canvas = _canvas(self._file, size, title)

    def print_paper(self, pages: Sequence[Page], owner: str, logo: Logo | None) -> None:
        """One person's pages, numbered from 1. The first has the logo, and the others a header."""
        header = self._header(owner)
        for number, page in enumerate(pages, 1):
            footer = centred(glyphs(f"Page {number} of {len(pages)}", _RUNNING_SIZE), self.width)
            placed = [*(header if number > 1 else ()), *self._body(page), (_SIDE, _BOTTOM - _FOOTER_DROP, footer)]
            subsets.write(self._canvas, operators(placed))
            if logo and number == 1:
                image, width, height = logo
                self._canvas.drawImage(image, _SIDE + self.width - width, self._top - height, width, height)
            self._canvas.showPage()

    def finish(self) -> bytes:
        self._canvas.save()
        return self._file.getvalue()

    def _header(self, owner: str) -> list[Placed]:
        right = shortened(owner, _RUNNING_SIZE, self.width / 2)
        left = shortened(self._title, _RUNNING_SIZE, self.width - right.width - 2.5 * _RUNNING_SIZE)
        y = self._top + _HEADER_RISE
        return [(_SIDE, y, apart(left, right, self.width)), (_SIDE, y - 5, rule(self.width, 0.3, grey=0.4))]

    def _body(self, page: Page) -> list[Placed]:
        placed, y = [], self._top
        for line in page:
            if line.bookmark:
                self._bookmark(line.bookmark, y)
            box = fitted(line.box, self.width + _OVERHANG)
            indent = (self.width - box.width) / 2 if line.centred else 0.0
            placed.append((_SIDE + indent, y - line.space - box.height, box))
            y -= line.space + box.extent
        return placed

    def _bookmark(self, title: str, top: float) -> None:
        key = f"{self._canvas.getPageNumber()} {top}"
        self._canvas.bookmarkPage(key, "XYZ", top=top)
        self._canvas.addOutlineEntry(printable(title), key)
