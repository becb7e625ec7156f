"""What the names in a platform's bulk download say of who handed a file in, and when."""

import re
from contextlib import suppress
from datetime import datetime
from typing import NamedTuple

from ...generator.roster import CANVAS, MOODLE
from ...solvers.encodings import decoded

_MOODLE = re.compile(r"([^_]*)_([0-9]+)_assignsubmission_")
_BLACKBOARD = re.compile(r"(.+)_[^\W\d_]+_([0-9]{4}(?:-[0-9]{2}){5})(_.*|\.txt)?")
_CANVAS = re.compile(r"([^_\sA-Z]*)_(LATE_|late_)?([0-9]+)_(?:[0-9]+_.+|text\.html|link\.html)")
_CANVAS_ANONYMOUS = re.compile(r"(LATE_)?anon_\w+?_[0-9]+_.+")
_LONGEST_NAME = 400


class Upload(NamedTuple):
    platform: str
    accounts: tuple[str, ...] = ()  # what the platform may call the student; none if marking is anonymous
    name: str = ""
    time: datetime | None = None
    late: bool = False
    is_receipt: bool = False

    @property
    def who(self) -> str:
        return self.name or "".join(self.accounts[:1])


def uploads_in(path: str) -> list[Upload]:
    """The outermost first, since a student chooses the names inside their own folder or zip."""
    parts = [part for part in path.split("/") if len(part) <= _LONGEST_NAME]
    return [upload for part in parts if (upload := _moodle(part) or _blackboard(part) or _canvas(part))]


def _moodle(part: str) -> Upload | None:
    found = _MOODLE.match(part)
    return found and Upload("Moodle", (MOODLE + found[2],), found[1])


def _blackboard(part: str) -> Upload | None:
    found = _BLACKBOARD.fullmatch(part)
    if not found or "_" not in found[1] or part.startswith("gradebook_"):  # that is the download itself
        return None
    # Both the assignment's title and the username may hold underscores, so every ending is a candidate.
    words = found[1].split("_")
    accounts = tuple("_".join(words[start:]) for start in range(1, len(words)))
    with suppress(ValueError):
        time = datetime.strptime(found[2], "%Y-%m-%d-%H-%M-%S")
        return Upload("Blackboard", accounts, time=time, is_receipt=found[3] == ".txt")
    return None


def _canvas(part: str) -> Upload | None:
    if "." not in part:  # Canvas makes no folders
        return None
    if found := _CANVAS_ANONYMOUS.fullmatch(part):
        return Upload("Canvas", late=bool(found[1]))
    found = _CANVAS.fullmatch(part)
    return found and Upload("Canvas", (CANVAS + found[3],), found[1], late=bool(found[2]))


def receipt(upload: Upload, content: bytes) -> tuple[Upload, list[str]]:
    """Blackboard's note of an attempt: the upload with the student's name, and the names that its files were given."""
    lines = [line.strip() for line in decoded(content[:100_000])[0].splitlines() if len(line) <= _LONGEST_NAME]
    if lines and (found := re.fullmatch(r"[^:]+: (.*) \(([^()]+)\)", lines[0])):
        upload = upload._replace(accounts=(found[2],), name=found[1])
    # The student's own comments come before the list of files, and could imitate it.
    start = max((index for index, line in enumerate(lines) if line == "Files:"), default=len(lines))
    stored = [line.removeprefix("Filename:").strip() for line in lines[start:] if line.startswith("Filename:")]
    return upload._replace(is_receipt=False), stored
