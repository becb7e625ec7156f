"""What kind of file this is. It is known by its content, never by its name."""

import io
import os
import re
from collections.abc import Iterator
from os import PathLike

from ...solvers.errors import InputError
from . import ods, xls, xlsx
from .grid import Tab
from .limits import LARGEST_FILE, MB, LimitError
from .zips import check_unpacked_size, is_zip, open_zip

SNIFFED = 2048  # bytes that show what kind of file this is
_DOCUMENTS = {
    rb"%PDF-": "a PDF",
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*|RIFF....WEBP|....ftyp": "a picture or a film",
    rb"\{\\rtf": "a formatted document",
}
_OFFICE_DOCUMENTS = {"word/document.xml": "a Word document", "ppt/presentation.xml": "a slide show"}
_OTHER_ARCHIVES = re.compile(rb"Rar!\x1a|7z\xbc\xaf|\x1f\x8b\x08|.{257}ustar", re.DOTALL)
_CONTROLS = bytes([*range(0x01, 0x09), *range(0x0E, 0x1A), *range(0x1C, 0x20)])
_SAVE_AS = "Save the table as CSV or XLSX."


class DocumentError(InputError):
    """The file is a document or a picture, which was never meant as a table."""


def not_a_table(kind: str) -> DocumentError:
    return DocumentError(f"is {kind}, not a table. {_SAVE_AS}")


def file_content(path: str | PathLike[str]) -> bytes:
    try:
        with open(path, "rb") as file:
            start = file.read(SNIFFED)
            refuse_other_kinds(start)
            size = os.fstat(file.fileno()).st_size
            check_size(size)
            return start + file.read(size or LARGEST_FILE)  # a pipe has no size
    except OSError as error:
        raise InputError(f"cannot be opened ({error.strerror}). Check the name and the folder.") from None


def check_size(size: int) -> None:
    if size > LARGEST_FILE:
        raise LimitError(f"is {size // MB:,} MB, and the limit is {LARGEST_FILE // MB} MB. Is it the right file?")


def refuse_other_kinds(start: bytes) -> None:
    """Raise unless a file that starts so could be a table or a zip."""
    if is_workbook(start):
        return
    for signature, kind in _DOCUMENTS.items():
        if re.match(signature, start, re.DOTALL):
            raise not_a_table(kind)
    if _OTHER_ARCHIVES.match(start):
        raise InputError("is an archive, but not a zip. Unpack it first.")
    if _is_binary(start):
        raise InputError(f"is neither text nor a workbook. {_SAVE_AS}")


def _is_binary(start: bytes) -> bool:
    """Text has few control characters, unless it takes two bytes a letter."""
    is_utf16 = start.startswith((b"\xff\xfe", b"\xfe\xff")) or start.count(0) > len(start) / 4
    controls = len(start) - len(start.translate(None, _CONTROLS))
    return not is_utf16 and controls > len(start) / 25


def is_workbook(start: bytes) -> bool:
    """Or any other zip, as only its parts can tell."""
    return is_zip(start) or start.startswith(xls.SIGNATURE)


def workbook_tabs(content: bytes) -> Iterator[Tab]:
    if not is_zip(content):
        return xls.xls_tabs(content)
    archive = open_zip(io.BytesIO(content))
    check_unpacked_size(archive)
    names = archive.namelist()
    if xlsx.WORKBOOK in names:
        return xlsx.xlsx_tabs(archive)
    if ods.CONTENT in names:
        return ods.ods_tabs(archive)
    for part, kind in _OFFICE_DOCUMENTS.items():
        if part in names:
            raise not_a_table(kind)
    if "Index/Document.iwa" in names:
        raise InputError("is a Numbers or Pages file. Export it as CSV or XLSX.")
    raise InputError(f"is not a workbook of a kind that can be read. {_SAVE_AS}")
