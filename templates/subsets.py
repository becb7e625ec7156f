"""The text font, cut into subsets that are the same in every PDF.

So a string's operators depend on no document and can be kept, and each subset is built once, not once a file.
"""

import re
import threading
import unicodedata
import zlib
from functools import cache
from typing import TYPE_CHECKING, Any, NamedTuple

from . import scripts

if TYPE_CHECKING:
    from reportlab.pdfbase.ttfonts import TTFont

OVERBAR = "\u0304"
_USUAL = "".join(map(chr, range(32, 127))) + f"ΔΣαδθψ−×·°±≈√∫′½¾⁰¹²³⁴⁵⁶⁷⁸⁹–‘’“”…✓\u00a0{OVERBAR}"
_SIZE = 128  # of the other subsets, which only a paper with an unusual letter holds
_LAST_MAPPED = 0xFFFF  # ReportLab spoils its map back to Unicode with any later character
_UNUSUAL_NAME = re.compile(r"/Text([UI])(\d+) ")
_reading = threading.Lock()  # ReportLab reads a font's file through one shared cursor


@cache
def font(italic: bool = False) -> "TTFont":
    from reportlab.pdfbase.pdfmetrics import registerFont
    from reportlab.pdfbase.ttfonts import TTFont

    loaded = TTFont("SourceSerif-Italic" if italic else "SourceSerif", str(scripts.text_font_file(italic)))
    registerFont(loaded)
    return loaded


@cache
def _subsets(italic: bool) -> list[str]:
    """A character's code is its place in its subset. Code 0 is kept for the missing glyph, and ASCII has its own."""
    known = [chr(code) for code in sorted(font(italic).face.charWidths) if code <= _LAST_MAPPED]
    others = "".join(c for c in known if c not in _USUAL and unicodedata.category(c)[0] not in "CM")
    first = "\0" * 32 + "".join(character for character in _USUAL if character in known)
    return [first, *("\0" + others[start : start + _SIZE] for start in range(0, len(others), _SIZE))]


def name(italic: bool, subset: int = 0) -> str:
    return f"/Text{'UI'[italic]}{subset}" if subset else f"/{'UI'[italic]}"


@cache
def codes(italic: bool) -> dict[str, tuple[int, int]]:
    """The subset and the code of each character that needs no shaping."""
    found = {c: (index, code) for index, subset in enumerate(_subsets(italic)) for code, c in enumerate(subset)}
    del found["\0"]
    return found


class _Packed(NamedTuple):
    file: bytes  # compressed, as is the map back to Unicode
    length: int
    to_unicode: bytes
    widths: str


@cache
def _packed(italic: bool, subset: int) -> _Packed:
    from reportlab.pdfbase.ttfonts import makeToUnicodeCMap

    face, characters = font(italic).face, list(map(ord, _subsets(italic)[subset]))
    with _reading:
        file = face.makeSubset(characters)
    to_unicode = makeToUnicodeCMap(_base_name(italic, subset), characters).encode()
    widths = " ".join(f"{face.charWidths.get(character, 0):g}" for character in characters)
    return _Packed(zlib.compress(file, 9), len(file), zlib.compress(to_unicode), f"[{widths}]")


def _base_name(italic: bool, subset: int) -> str:
    return f"AAAAA{chr(ord('A') + subset)}+{font(italic).fontName}"


def write(canvas: Any, operators: str) -> None:
    """Add operators to the canvas's page, and to its document the subsets that they name."""
    canvas.addLiteral(operators)
    unusual = {(style == "I", int(subset)) for style, subset in _UNUSUAL_NAME.findall(operators)}
    # ReportLab has no public way to add a font of one's own making. Every page shares this dictionary of fonts.
    embedded = canvas._doc.idToObject["BasicFonts"]
    for italic, subset in sorted({(False, 0), (True, 0), *unusual}):
        if (key := name(italic, subset)[1:]) not in embedded:
            embedded[key] = _embed(canvas._doc, italic, subset)


def _embed(document: Any, italic: bool, subset: int) -> object:
    from reportlab.pdfbase.pdfdoc import PDFArray, PDFDictionary, PDFStream

    def stream(content: bytes, **entries: int) -> PDFStream:
        return PDFStream(PDFDictionary({"Filter": "/FlateDecode", **entries}), content)

    face, packed, base_name = font(italic).face, _packed(italic, subset), "/" + _base_name(italic, subset)
    descriptor = {
        "Type": "/FontDescriptor",
        "FontName": base_name,
        "Flags": 4,  # symbolic: its codes follow no standard encoding
        "FontBBox": PDFArray(face.bbox),
        "Ascent": face.ascent,
        "Descent": face.descent,
        "CapHeight": face.capHeight,
        "ItalicAngle": face.italicAngle,
        "StemV": face.stemV,
        "FontFile2": stream(packed.file, Length1=packed.length),
    }
    entries = {
        "Type": "/Font",
        "Subtype": "/TrueType",
        "BaseFont": base_name,
        "FirstChar": 0,
        "LastChar": len(_subsets(italic)[subset]) - 1,
        "Widths": packed.widths,
        "ToUnicode": stream(packed.to_unicode),
        "FontDescriptor": document.Reference(PDFDictionary(descriptor)),
    }
    return document.Reference(PDFDictionary(entries))
