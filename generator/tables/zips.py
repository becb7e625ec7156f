"""Opening zips, and the XML inside workbooks, in bounded time and memory. Nothing is ever unpacked to disk."""

import struct
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO, Literal, NamedTuple
from xml.parsers import expat
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile, ZipInfo

from ...solvers.errors import InputError
from .limits import LARGEST_WORKBOOK, MB, MOST_FILES, MOST_SWELLING, LimitError, is_swollen

_END_RECORD = b"PK\x05\x06"
_LARGEST_INDEX = 20 * MB
_DEEPEST_XML = 100
_DAMAGE = (BadZipFile, zlib.error, struct.error, expat.ExpatError, EOFError, OSError)
_NONSENSE = (ValueError, LookupError, OverflowError, NotImplementedError)


@contextmanager
def undamaged() -> Iterator[None]:
    """Turn whatever a damaged zip or workbook makes its readers raise into advice."""
    try:
        yield
    except InputError:
        raise
    except (*_DAMAGE, *_NONSENSE):
        raise InputError("is damaged or cut short. Save it, or download it, again.") from None


def is_zip(start: bytes) -> bool:
    return start.startswith((b"PK\x03\x04", _END_RECORD, b"PK\x07\x08"))


def open_zip(file: IO[bytes]) -> ZipFile:
    too_many = LimitError(f"holds more than {MOST_FILES:,} files. Hand in the answer sheets alone.")
    with undamaged():
        # ZipFile reads the whole index at once, so look at the index's size first.
        file.seek(max(file.seek(0, 2) - 2**16 - 22, 0))
        _, found, record = file.read().rpartition(_END_RECORD)
        if found and _LARGEST_INDEX < int.from_bytes(record[8:12], "little") < 2**32 - 1:
            raise too_many
        archive = ZipFile(file)
    if len(archive.infolist()) > MOST_FILES:
        raise too_many
    return archive


def open_member(archive: ZipFile, member: ZipInfo) -> IO[bytes]:
    if member.flag_bits & 1:
        raise InputError("is locked with a password. Save it without one.")
    if member.compress_type not in (ZIP_STORED, ZIP_DEFLATED):  # the others cannot be unpacked a little at a time
        raise InputError("is packed by an unusual method. Make an ordinary zip.")
    return archive.open(member)


def is_document(archive: ZipFile) -> bool:
    """Whether this is one office document rather than a zip of files."""
    names = set(archive.namelist())
    return bool(names & {"[Content_Types].xml", "xl/workbook.xml", "Index/Document.iwa"}) or (
        "content.xml" in names and "mimetype" in names
    )


def check_unpacked_size(workbook: ZipFile) -> None:
    parts = [part for part in workbook.infolist() if part.filename.endswith((".xml", ".rels"))]
    swelling = sum(part.file_size for part in parts if is_swollen(part.compress_size, part.file_size))
    size = sum(part.file_size for part in parts)
    if size > LARGEST_WORKBOOK or swelling > MOST_SWELLING / 8:  # XML is slow to read
        raise LimitError(f"unpacks to {size // MB:,} MB, which is past the limit for a workbook. Save it as CSV.")


class Event(NamedTuple):
    kind: Literal["start", "text", "end"]
    name: str  # the element's, without its prefix; or the text
    attributes: dict[str, str]


def xml_events(archive: ZipFile, name: str) -> Iterator[Event]:
    """The XML as a stream, since its tree may be many times the size of the file."""
    events: list[Event] = []
    depth = 0

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal depth
        depth += 1
        if depth > _DEEPEST_XML:
            raise ValueError("nested too deeply")
        events.append(Event("start", tag.rpartition(":")[2], attributes))

    def end(tag: str) -> None:
        nonlocal depth
        depth -= 1
        events.append(Event("end", tag.rpartition(":")[2], {}))

    def refuse(*_: object) -> None:
        raise ValueError("no spreadsheet declares entities, which can expand without end")

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler, parser.StartDoctypeDeclHandler = start, end, refuse
    parser.CharacterDataHandler = lambda text: events.append(Event("text", text, {}))
    with open_member(archive, archive.getinfo(name)) as file:
        silent = 0
        while chunk := file.read(2**16):
            parser.Parse(chunk)
            silent = 0 if events else silent + len(chunk)
            if silent > MB:
                raise ValueError("a tag without end")
            yield from events
            events.clear()
        parser.Parse(b"", True)
        yield from events
