"""From a file's bytes to its text."""

import codecs
import re
import warnings
from collections.abc import Iterable
from contextlib import suppress

from .errors import InputWarning

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DAMAGED = "UTF-8 with damage"
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
_MISREAD_UTF8 = re.compile("[ÂÃÎÏâï][^\x00-\x7f]")
_SAMPLE = 200_000


def decoded(content: bytes) -> tuple[str, str]:
    """The text, and the encoding if it had to be guessed: by the byte-order mark, NUL bytes, UTF-8, or a code page."""
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            text = content.decode(encoding, errors="replace").lstrip("\ufeff")
            return text, _DAMAGED * (encoding == "utf-8-sig" and "\ufffd" in text)
    even, odd = content[:2000:2].count(0), content[1:2000:2].count(0)
    if 8 * abs(even - odd) > min(len(content), 2000):
        return content.decode("utf-16-le" if odd > even else "utf-16-be", errors="replace"), ""
    with suppress(UnicodeDecodeError):
        return content.decode(), ""
    if _is_mostly_utf8(content[:_SAMPLE]):
        return _STRAY_BYTE.sub(_as_western, content.decode(errors="surrogateescape")), _DAMAGED
    from .code_pages import likeliest_page

    page = likeliest_page(content[:_SAMPLE])
    return content.decode(page, errors="replace"), page


def _is_mostly_utf8(content: bytes) -> bool:
    """As when a line was added in an old editor. Text in a code page is seldom valid UTF-8 by chance."""
    text = content.decode(errors="surrogateescape")
    return 3 * len(_STRAY_BYTE.findall(text)) <= len(text) - len(text.encode("ascii", errors="ignore"))


def _as_western(stray: re.Match[str]) -> str:
    return stray[0].encode(errors="surrogateescape").decode("cp1252", errors="replace")


def warn_of_guess(path: object, encoding: str, texts: Iterable[str]) -> None:
    """Show the first of the `texts` whose letters rest on a guess at the encoding."""
    if encoding and (doubtful := next((text for text in texts if not text.isascii()), "")):
        doubt = f"{path} does not say its encoding, and was read as {encoding}."
        warnings.warn(f"{doubt} If '{doubtful:.60}' is misspelt, save the file as UTF-8.", InputWarning, stacklevel=3)


def repaired(text: str) -> str:
    """`kNÂ·m` is `kN·m`, opened in the wrong encoding and saved again."""
    if _MISREAD_UTF8.search(text):
        with suppress(UnicodeError):
            return text.encode("cp1252").decode()
    return text
