"""From a table's bytes to its text."""

import codecs
import re
from contextlib import suppress

from ...solvers.files import decode
from .code_pages import WESTERN, likeliest_page

_MISREAD_UTF8 = re.compile("[ÂÃÎÏâï][^\x00-\x7f]")


def decoded(content: bytes) -> tuple[str, str]:
    """The text, and the code page if one had to be guessed."""
    text = decode(content)
    if text.isascii() or _is_unicode(content):
        return text, ""
    if content.startswith(codecs.BOM_UTF8):
        return text, "UTF-8 with damage"
    page = likeliest_page(content)
    return content.decode(page, errors="replace"), page


def _is_unicode(content: bytes) -> bool:
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) or b"\0" in content[:100]:
        return True
    try:
        content.decode()
    except UnicodeDecodeError:
        return False
    return True


def repaired(text: str) -> str:
    """`kNÂ·m` is `kN·m`, opened in the wrong encoding and saved again."""
    if _MISREAD_UTF8.search(text):
        with suppress(UnicodeError):
            return text.encode(WESTERN).decode()
    return text
