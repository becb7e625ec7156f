"""Text on a PDF canvas, in the embedded Source Serif 4. What that font lacks is left to `scripts`."""

import unicodedata
from collections.abc import Iterable
from functools import cache, lru_cache
from typing import TYPE_CHECKING, Any
from weakref import WeakKeyDictionary

from . import scripts

if TYPE_CHECKING:
    from reportlab.pdfbase.ttfonts import TTFont
    from reportlab.pdfgen.canvas import Canvas

# The font has no raised form of these, so the plain form is set small and lifted.
_RAISED = {"⁻": "−", "⁺": "+", "ᵀ": "T"}
_RAISED_SIZE, _RAISED_BY = 0.62, 0.37
_LOOKALIKES = str.maketrans({"⋅": "·", "\t": " ", "\n": " ", "\r": " ", "\u00ad": None, "\ufeff": None})
_BOLD_STROKE = 0.028  # of the size: the font has one weight
_NAMED_IN_A_WARNING = 3


@cache
def font(italic: bool = False) -> "TTFont":
    from reportlab.pdfbase.pdfmetrics import registerFont
    from reportlab.pdfbase.ttfonts import TTFont

    name = "SourceSerif-Italic" if italic else "SourceSerif"
    loaded = TTFont(name, str(scripts.text_font_file(italic)), asciiReadable=False)  # embeds only what is used
    registerFont(loaded)
    return loaded


@cache
def _advances(italic: bool) -> dict[str, float]:
    """The width at size 1 of each character that needs no shaping."""
    widths = font(italic).face.charWidths
    found = {chr(code): widths[code] / 1000 for code in widths if unicodedata.category(chr(code))[0] not in "CM"}
    return found | {raised: found[plain] * _RAISED_SIZE for raised, plain in _RAISED.items()}


@lru_cache(maxsize=1 << 14)
def _prepared(text: str, italic: bool) -> tuple[str | scripts.Shaped, float]:
    """The text as it is drawn, and its width at size 1."""
    advances = _advances(italic)
    try:
        return text, sum(map(advances.__getitem__, text))
    except KeyError:
        text = _tidied(text)
    if not all(map(advances.__contains__, text)) and (shaped := scripts.shape(text, italic)):
        return shaped, shaped.width
    return _prepared("".join(character if character in advances else "?" for character in text), italic)


def _tidied(text: str) -> str:
    text = unicodedata.normalize("NFC", text).translate(_LOOKALIKES)
    return "".join(character for character in text if unicodedata.category(character) not in ("Cc", "Cs"))


def width(text: str, size: float, italic: bool = False) -> float:
    return _prepared(text, italic)[1] * size


class _Codes(dict[int, str]):
    """For `str.translate`: how one document writes each character inside a PDF string."""

    def __init__(self, canvas: Any, italic: bool) -> None:
        self._font, self._document = font(italic), canvas._doc
        self._font.splitString(" ", self._document)
        self.name = self._font.getSubsetInternalName(0, self._document)

    def __missing__(self, code: int) -> str:
        character = chr(code)
        [(subset, byte)] = self._font.splitString(_RAISED.get(character, character), self._document)
        written = chr(byte[0]) if 32 <= byte[0] < 127 and byte not in b"()\\" else f"\\{byte[0]:03o}"
        if subset or character in _RAISED:
            size, rise = (_RAISED_SIZE, _RAISED_BY) if character in _RAISED else (1, 0)
            name = self._font.getSubsetInternalName(subset, self._document)
            written = f")Tj {name} {size} Tf {rise} Ts({written})Tj {self.name} 1 Tf 0 Ts("
        self[code] = written
        return written


class Pen:
    """Writes the PDF operators for text on one canvas: several times faster than a text object for each string."""

    def __init__(self, canvas: "Canvas") -> None:
        self._codes = _Codes(canvas, italic=False), _Codes(canvas, italic=True)

    def text(self, x: float, y: float, text: str, size: float, italic: bool = False, bold: bool = False) -> str:
        drawn, codes = _prepared(text, italic)[0], self._codes[italic]
        if isinstance(drawn, str):
            shown = f"BT {codes.name} 1 Tf {size:.2f} 0 0 {size:.2f} {x:.2f} {y:.2f} Tm({drawn.translate(codes)})Tj ET"
            return f"q 2 Tr {size * _BOLD_STROKE:.2f} w {shown} Q" if bold else shown
        # Outlines cannot be selected, so an unseen dash as wide as they are stands for their text.
        stretch = drawn.width / _advances(italic)["-"]
        return (
            f"q {size:.2f} 0 0 {size:.2f} {x:.2f} {y:.2f} cm {drawn.outlines} "
            f"/Span<</ActualText<feff{drawn.text.encode('utf-16-be').hex()}>>>BDC "
            f"BT 3 Tr {codes.name} 1 Tf {stretch:.3f} 0 0 1 0 0 Tm({'-'.translate(codes)})Tj ET EMC Q"
        )


_pens: "WeakKeyDictionary[Canvas, Pen]" = WeakKeyDictionary()


def pen(canvas: "Canvas") -> Pen:
    if canvas not in _pens:
        _pens[canvas] = Pen(canvas)
    return _pens[canvas]


def draw_text(
    canvas: "Canvas", x: float, y: float, text: str, size: float, italic: bool = False, bold: bool = False
) -> None:
    """One line in the canvas's fill colour, with its baseline starting at `x`, `y`."""
    canvas.addLiteral(pen(canvas).text(x, y, text, size, italic, bold))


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
