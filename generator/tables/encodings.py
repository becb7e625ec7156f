"""From a table's bytes to its text."""

import codecs
import re
from contextlib import suppress

from ...solvers.files import decode

WESTERN = "cp1252"
_CENTRAL = "cp1250"
_OTHER_SCRIPTS = ["cp1251", "cp1253", "cp1255", "cp1256", "cp874", "cp932", "gbk", "cp949", "cp950"]
# What other code pages look like when read as Western: no Western name has a pound sign in it, or four accents running.
_LOOKS_CENTRAL = re.compile(r"[£¯][a-z]|[a-z][³¹¿][a-zà-ÿ]|\w\wøá|[a-z]ø[íì]")
_LOOKS_OTHER_SCRIPT = re.compile(r"[^\x00-\x7f]{4}")
_MISREAD_UTF8 = re.compile("[ÂÃÎÏâï][^\x00-\x7f]")


def decoded(content: bytes) -> tuple[str, str]:
    """The text, and the Windows code page if one had to be guessed."""
    text = decode(content)
    if text.isascii() or _is_unicode(content):
        return text, ""
    if content.startswith(codecs.BOM_UTF8):
        return text, "UTF-8 with damage"
    if not _LOOKS_OTHER_SCRIPT.search(text):
        page = _CENTRAL if _LOOKS_CENTRAL.search(text) else WESTERN
        return content.decode(page, errors="replace"), page
    from charset_normalizer import from_bytes

    words = b" ".join(re.findall(rb"[^,;\t\r\n]*[\x80-\xff][^,;\t\r\n]*", _short_lines(content)))
    guess = from_bytes(words, cp_isolation=_OTHER_SCRIPTS).best()
    return (content.decode(guess.encoding, errors="replace"), guess.encoding) if guess else (text, WESTERN)


def _short_lines(content: bytes) -> bytes:
    return b"\n".join(line for line in content[:50_000].splitlines() if len(line) < 500)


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
