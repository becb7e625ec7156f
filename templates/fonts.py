"""Text as PDF operators, in the embedded Source Serif 4. What that font lacks is left to `scripts`."""

import unicodedata
from collections.abc import Iterable
from functools import cache, lru_cache
from itertools import groupby
from operator import itemgetter

from . import scripts, subsets
from .characters import printable

# The font has no raised form of these, so the plain form is set small and lifted.
_RAISED = {"⁻": "−", "⁺": "+", "ᵀ": "T"}
_RAISED_SIZE, _RAISED_BY = 0.62, 0.37
_LOOKALIKES = str.maketrans({"⋅": "·", "\t": " ", "\n": " ", "\u00ad": None, "\ufeff": None})
_BOLD_SHIFT = 0.032  # of the size. The font has one weight, so bold is struck twice: an outline blurs on a screen
_NAMED_IN_A_WARNING = 3


class Letters(str):
    """Operators that show text at the current point of a text object. Joined, they run on."""

    __slots__ = ()


@cache
def _advances(italic: bool) -> dict[str, float]:
    """The width at size 1 of each character that needs no shaping."""
    widths = subsets.font(italic).face.charWidths
    found = {character: widths[ord(character)] / 1000 for character in subsets.codes(italic)}
    return found | {raised: found[plain] * _RAISED_SIZE for raised, plain in _RAISED.items()}


@lru_cache(maxsize=1 << 14)
def _prepared(text: str, italic: bool) -> tuple[str | scripts.Shaped, float]:
    """The text as it is drawn, and its width at size 1."""
    advances = _advances(italic)
    if subsets.OVERBAR in text:
        text = _tidied(text)  # most letters have a barred form of their own
    try:
        return text, sum(map(advances.__getitem__, text))
    except KeyError:
        text = _tidied(text)
    if not all(map(advances.__contains__, text)) and (shaped := scripts.shape(text, italic)):
        return shaped, shaped.width
    return _prepared("".join(character if character in advances else "?" for character in text), italic)


def _tidied(text: str) -> str:
    return unicodedata.normalize("NFC", printable(text)).translate(_LOOKALIKES)


def width(text: str, size: float, italic: bool = False) -> float:
    return _prepared(text, italic)[1] * size


@cache
def _spelling(character: str, italic: bool) -> tuple[tuple[int, bool], str]:
    """Its subset and whether it is raised; and how it is written inside a string of PDF text."""
    subset, code = subsets.codes(italic)[_RAISED.get(character, character)]
    # A stroke is escaped so that no one's words can pass for the name of a subset.
    written = chr(code) if 32 <= code < 127 and chr(code) not in "()\\/" else f"\\{code:03o}"
    if character == subsets.OVERBAR:  # it has no width, so step back to the middle of the letter before
        back = round(500 * _advances(italic)["x"])
        written = f"){back}({written})-{back}("
    return (subset, character in _RAISED), written


@cache
def _usual(italic: bool) -> tuple[frozenset[str], dict[int, str]]:
    """The characters of the first subset, and a table that spells them all at once."""
    characters = frozenset(c for c, (subset, _) in subsets.codes(italic).items() if not subset) - {subsets.OVERBAR}
    return characters, {ord(character): _spelling(character, italic)[1] for character in characters}


def _letters(text: str, size: float, italic: bool) -> Letters:
    usual, spellings = _usual(italic)
    if usual.issuperset(text):  # as nearly all text is
        return Letters(f"{subsets.name(italic)} {size:.4g} Tf({text.translate(spellings)})Tj")
    shown = []
    for (subset, is_raised), run in groupby([_spelling(character, italic) for character in text], itemgetter(0)):
        name, string = subsets.name(italic, subset), "".join([written for _, written in run])
        if is_raised:
            shown.append(f"{name} {size * _RAISED_SIZE:.4g} Tf {size * _RAISED_BY:.2f} Ts[({string})]TJ 0 Ts")
        else:
            shown.append(f"{name} {size:.4g} Tf[({string})]TJ")
    return Letters("".join(shown))


def operators(text: str, size: float, italic: bool = False, bold: bool = False) -> str:
    """`Letters` for ordinary text. Anything else is complete in itself, with its baseline starting at the origin."""
    drawn = _prepared(text, italic)[0]
    if isinstance(drawn, str):
        letters = _letters(drawn, size, italic)
        if not bold:
            return letters
        return _read_as(drawn, f"BT{letters} {size * _BOLD_SHIFT:.2f} 0 Td{letters} ET")  # once, though struck twice
    return _outlined(drawn, size, italic, bold)


def _outlined(shaped: scripts.Shaped, size: float, italic: bool, bold: bool) -> str:
    """Outlines cannot be selected, so an unseen dash as wide as they are stands for their text."""
    stretch = shaped.width / _advances(italic)["-"]
    dash = f"BT 3 Tr {stretch:.3f} 0 0 1 0 0 Tm{operators('-', 1, italic)} ET"
    again = f"q 1 0 0 1 {_BOLD_SHIFT} 0 cm {shaped.outlines} Q" if bold else ""
    return f"{size:.2f} 0 0 {size:.2f} 0 0 cm {shaped.outlines} {again} {_read_as(shaped.text, dash)}"


def _read_as(text: str, ink: str) -> str:
    """Tells whatever searches, copies or speaks the page what the ink says."""
    return f"/Span<</ActualText<feff{text.encode('utf-16-be').hex()}>>>BDC {ink} EMC"


def space(width: float) -> Letters:
    return Letters(f"{subsets.name(False)} 1 Tf[{-1000 * width:.0f}]TJ")


def placed(ink: str, x: float, y: float) -> str:
    """`Letters`, or any other operators, with their origin moved."""
    if type(ink) is Letters:
        return f"BT {x:.2f} {y:.2f} Td{ink} ET"
    return f"q 1 0 0 1 {x:.2f} {y:.2f} cm {ink} Q"


def missing_fonts(texts: Iterable[str]) -> list[str]:
    """A warning, with its cure, if any of the texts would print with question marks in it."""
    failing = [text for text in dict.fromkeys(texts) if not text.isascii() and not _prints(_tidied(text))]
    if not failing:
        return []
    named = ", ".join(f"'{text[:40]}'" for text in failing[:_NAMED_IN_A_WARNING])
    others = len(failing) - _NAMED_IN_A_WARNING
    named += f" and {others} more" if others > 0 else ""
    return [f"The PDFs show '?' for some letters of {named}. {scripts.cure()}"]


def _prints(text: str) -> bool:
    advances = _advances(False)
    return all(character in advances or scripts.can_draw(character) for character in text)
