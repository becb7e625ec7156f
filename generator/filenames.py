"""File names for students' ids that are safe and distinct on every system."""

import hashlib
import re
import unicodedata
from collections.abc import Iterable

_LONGEST = 60  # bytes, so that a whole path fits Windows
_DEVICES = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)\.", re.IGNORECASE)


def file_stems(student_ids: Iterable[str]) -> dict[str, str]:
    """`007` stays `007`, and `21/CE/045` becomes `21_CE_045`. Of two that would clash, the later gains a suffix."""
    stems: dict[str, str] = {}
    taken: set[str] = set()
    for student_id in dict.fromkeys(student_ids):
        stem = safe = safe_name(student_id)
        digest = student_id.encode(errors="replace")
        while _as_disks_see(stem) in taken:
            digest = hashlib.sha256(digest).digest()
            stem = f"{safe}-{digest.hex()[:6]}"
        taken.add(_as_disks_see(stem))
        stems[student_id] = stem
    return stems


def safe_name(text: str) -> str:
    """`text` with nothing that a file system, or a command line, gives a meaning to."""
    name = re.sub(r"[^\w.@+-]|^[.-]|\.(?=\.)", "_", unicodedata.normalize("NFC", text))
    name = re.sub(r"\.$", "_", name.encode()[:_LONGEST].decode(errors="ignore"))
    return f"_{name}" if not name or _DEVICES.match(f"{name}.") else name


def _as_disks_see(stem: str) -> str:
    return unicodedata.normalize("NFKD", stem.upper().casefold())
