"""Wraps words, with any mathematics among them, into lines."""

import re
import unicodedata
from collections.abc import Iterator
from functools import lru_cache

from ...solvers.working import Text
from .. import fonts
from ..characters import printable
from ..layout import groups, parts
from . import maths
from .boxes import Box, glyphs, set_in_line
from .equations import pieces

LEADING = 0.36  # between lines, as a share of the size
_WORDS = re.compile(r"(\n|(?<![\d×])[ \t]+)")  # a number stays with its unit


def one_line(text: Text, size: float) -> Box:
    if isinstance(text, str):
        return glyphs(text, size)
    return set_in_line([part if isinstance(part, str) else maths.typeset(part, size) for part in text], size)


@lru_cache(maxsize=2048)  # most sentences are the same on every student's paper
def wrapped(text: Text, size: float, width: float, bold: bool = False) -> tuple[Box, ...]:
    lines: list[list[str | Box]] = [[]]
    used, space = 0.0, fonts.width(" ", size)
    for before, word in _words(text, size, width):
        length = sum(_length(piece, size) for piece in word)
        spaced = bool(before and lines[-1])
        if before == "\n" or (lines[-1] and used + spaced * space + length > width):
            lines.append([])
            used = 0.0
        elif spaced:
            word, length = [" ", *word], length + space
        lines[-1] += word
        used += length
    return tuple(set_in_line(line, size, bold) for line in lines)


def shortened(text: str, size: float, width: float) -> Box:
    """One line, which ends in an ellipsis if the text is longer."""
    if fonts.width(text, size) > width:
        text = next(_cut(text, size, width - size)).rstrip() + "…"
    return glyphs(text, size)


def _length(piece: str | Box, size: float) -> float:
    return fonts.width(piece, size) if isinstance(piece, str) else piece.width


def _words(text: Text, size: float, width: float) -> Iterator[tuple[str, list[str | Box]]]:
    """What stays on one line, such as a symbol and its comma, each with the space or line break before it."""
    before, used = "", 0.0
    word: list[str | Box] = []
    for piece in _atoms(text, size, width):
        if piece in ("", " ", "\n"):
            if word or before == piece == "\n":
                yield before, word
                before, word, used = "", [], 0.0
            before = "\n" if "\n" in (before, piece) else before or str(piece)
            continue
        length = _length(piece, size)
        if word and used + length > width:
            yield before, word
            before, word, used = "", [], 0.0
        word.append(piece)
        used += length
    if word:
        yield before, word


def _atoms(text: Text, size: float, width: float) -> Iterator[str | Box]:
    """Pieces no wider than a line. An empty string marks a place where a line may break without a space."""
    for part in parts(text):
        if not isinstance(part, str):
            for index, box in enumerate(pieces(part, size, width)):
                yield from ("", box) if index else (box,)
            continue
        for token in filter(None, _WORDS.split(printable(part))):
            if token == "\n":
                yield "\n"
            elif token.isspace():
                yield " "
            elif fonts.width(token, size) <= width:
                yield token
            else:
                yield from _cut(token, size, width)


def _cut(word: str, size: float, width: float) -> Iterator[str]:
    """A word longer than a line, as in scripts written without spaces. Marks stay on their letters."""
    letters: list[str] = []
    for character in word:
        if letters and unicodedata.category(character)[0] == "M":
            letters[-1] += character
        else:
            letters.append(character)
    for group in groups([fonts.width(letter, size) for letter in letters], width):
        yield "".join(letters[group.start : group.stop])
