"""`Document`: blocks in, numbered pages out."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import pairwise

from ...solvers.working import Block, Equation, Paragraph, Table, Text, Working
from ..layout import plain_text
from .boxes import Line, apart, glyphs, rule
from .equations import equation_lines
from .exhibits import Exhibit, exhibit_lines
from .pagination import Paginator
from .printer import Logo, Printer
from .prose import LEADING, shortened, wrapped

TITLE, BODY, SMALL = 19.0, 10.0, 9.0  # sizes of type
_HEADINGS = {0: (TITLE, 6.0), 1: (14.0, 20.0), 2: (11.2, 14.0)}  # size and space above, by level
_PARAGRAPH_SPACE = 0.8  # of the size


class Document:
    """Add headings and blocks in order, then `finish`. The same calls always give the same bytes.

    `title` is the PDF's own, and runs along the top of each page after the first, opposite `owner`.
    For `double_sided` printing, each person's pages fill whole sheets.
    """

    def __init__(self, title: str, paper: str = "A4", owner: str = "", double_sided: bool = False) -> None:
        self._printer = Printer(title, paper)
        self._paginator = Paginator(self._printer.height)
        self._owner, self._double_sided = owner, double_sided
        self.width = self._printer.width
        self.logo: Logo | None = None  # for the top right corner of each first page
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
        for index, box in enumerate(boxes):
            is_kept = keep if index == last else index in (0, last - 1)  # no line is left alone on a page
            self.place([Line(box, size * (LEADING if index else _PARAGRAPH_SPACE), is_kept)])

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
        if self._held is None:
            self._paginator.add(lines)
        else:
            self._held += lines

    @contextmanager
    def together(self) -> Iterator[None]:
        """What is added inside starts a new page, unless it fits on this one or this one is mostly empty."""
        held: list[Line] = []
        self._held = held
        try:
            yield
        finally:
            self._held = None
        self._paginator.add_together(held)

    def new_page(self) -> None:
        self._paginator.close_page()

    def new_paper(self, owner: str) -> None:
        """End one person's pages, and number the next person's from 1."""
        self._print()
        self._owner = owner

    def finish(self) -> bytes:
        self._print()
        return self._printer.finish()

    def _print(self) -> None:
        """The pages made so far, whose count is now known."""
        pages = self._paginator.take_pages()
        if self._double_sided and len(pages) % 2:
            pages.append([Line(glyphs("This page is left blank for your working.", SMALL, italic=True), centred=True)])
        self._printer.print_paper(pages, self._owner, self.logo)
