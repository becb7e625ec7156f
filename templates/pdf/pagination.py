"""Breaks a run of lines into pages."""

from collections.abc import Iterable
from typing import TypeAlias

from .boxes import Line, fitted

Page: TypeAlias = list[Line]

_MOSTLY_EMPTY = 0.5  # of a page: so much is not left bare to keep a problem in one piece
_TALLEST_HEADING = 1 / 3  # of a page, if it is to be repeated
_ROUNDOFF = 0.01


class Paginator:
    def __init__(self, height: float) -> None:
        self._height = height
        self._pages: list[Page] = []
        self._room = 0.0  # left on the last page; none once that is closed
        self._waiting: list[Line] = []  # for the line that they are kept with

    def add(self, lines: Iterable[Line]) -> None:
        for line in lines:
            self._waiting.append(line)
            if not line.keep:
                self._settle()

    def add_together(self, lines: list[Line]) -> None:
        """On this page if its figures and theirs can make room; else on the next, unless this one is mostly empty."""
        lines, self._waiting = self._waiting + lines, []
        if self._room and _least_extent(self._pages[-1] + lines) <= self._height:
            lines, self._room = self._pages.pop() + lines, 0.0
        elif self._room < _MOSTLY_EMPTY * self._height:
            self._room = 0.0
        self.add(_squeezed(lines, self._room or self._height))

    def close_page(self) -> None:
        self._settle()
        self._room = 0.0

    def take_pages(self) -> list[Page]:
        """All so far. What is added next starts afresh."""
        self.close_page()
        pages, self._pages = self._pages, []
        return pages

    def _settle(self) -> None:
        lines, self._waiting = self._waiting, []
        if self._room < _least_extent(lines) <= self._height:
            self._room = 0.0
        for line in _squeezed(lines, self._room or self._height):
            if not self._room or _least_extent([line]) > self._room:
                self._start_page(line.heading)
            self._put(line)

    def _start_page(self, heading: tuple[Line, ...]) -> None:
        self._pages.append([])
        self._room = self._height
        if _least_extent(heading) < _TALLEST_HEADING * self._height:
            for line in heading:
                self._put(line)

    def _put(self, line: Line) -> None:
        if not self._pages[-1]:
            line = line._replace(space=0.0)
        room = self._room - line.space
        if line.box.extent > room + _ROUNDOFF:
            line = _shrunk(line, room)
        self._pages[-1].append(line)
        self._room = max(room - line.box.extent, 0.0)


def _least_extent(lines: Iterable[Line]) -> float:
    return sum([line.space + line.box.extent * (1 - line.give) for line in lines])


def _squeezed(lines: list[Line], room: float) -> list[Line]:
    """With their figures a little smaller, if that is what it takes to get them all into `room`."""
    give = sum([line.box.extent * line.give for line in lines if line.give])
    if not give or not 0 <= (spare := room - _least_extent(lines) - _ROUNDOFF) < give:
        return lines
    used = 1 - spare / give
    return [_shrunk(line, line.box.extent * (1 - used * line.give)) if line.give else line for line in lines]


def _shrunk(line: Line, extent: float) -> Line:
    least = line.box.extent * (1 - line.give)
    return line._replace(box=fitted(line.box, line.box.width, extent), give=max(1 - least / extent, 0.0))
