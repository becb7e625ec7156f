"""Every file that was handed in, through folders and zips within zips. Nothing is unpacked to disk."""

import io
import os
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from os import PathLike
from pathlib import Path
from typing import IO, NamedTuple
from zipfile import ZipFile, ZipInfo

from ...generator.tables import limits
from ...generator.tables.kinds import SNIFFED, check_size, file_content, refuse_other_kinds
from ...generator.tables.limits import MB, LimitError, is_swollen
from ...generator.tables.zips import is_document, is_zip, open_member, open_zip, undamaged
from ...solvers.errors import InputError

# What operating systems and open spreadsheets leave beside people's files.
_JUNK = re.compile(r"__MACOSX|\._.*|\.DS_Store|Thumbs\.db|desktop\.ini|~\$.*|\.~lock\..*|\.git|Icon\r", re.IGNORECASE)


class HandedIn(NamedTuple):
    name: str  # its path, through any zips
    content: bytes | InputError  # or why it cannot be had


def handed_in(paths: Iterable[str | PathLike[str]], skip: Iterable[str | PathLike[str]] = ()) -> Iterator[HandedIn]:
    """Whatever is in `skip` is passed over inside a folder, but read if it is named outright."""
    given = [Path(path) for path in paths]
    for path in given:
        if not path.exists():
            raise InputError(f"{path}: there is no such file or folder. Check the name.")
    seen = set(map(os.path.realpath, skip)) - set(map(os.path.realpath, given))
    for path in given:
        for file in _walk(path, seen):
            yield from _on_disk(file)


def _walk(path: Path, seen: set[str]) -> Iterator[Path]:
    """Each file once, though it is named twice or a link leads round in a circle."""
    pending = [(path, os.path.realpath(path))]
    while pending:
        path, real = pending.pop()
        if real in seen or _JUNK.fullmatch(path.name):
            continue
        seen.add(real)
        try:
            inside = sorted(os.scandir(path), key=lambda entry: entry.name, reverse=True)
        except OSError:
            yield path
            continue
        for entry in inside:
            if entry.name.startswith(".") and os.path.isdir(entry):
                continue
            if entry.is_symlink():
                if not os.path.exists(entry) or os.path.isfile(entry) or os.path.isdir(entry):
                    pending.append((path / entry.name, os.path.realpath(entry)))
            elif entry.is_dir() or entry.is_file():  # opening a pipe would wait for ever
                pending.append((path / entry.name, os.path.join(real, entry.name)))


def _on_disk(path: Path) -> Iterator[HandedIn]:
    name = path.as_posix()
    try:
        with suppress(OSError), path.open("rb") as file:
            if file.seekable() and is_zip(file.read(4)) and (archive := _archive(file)):
                yield from _Unpacking().files(archive, name, 1)
                return
        yield HandedIn(name, file_content(path))
    except InputError as error:
        yield HandedIn(name, error)


def _archive(file: IO[bytes]) -> ZipFile | None:
    """None for a workbook, which is a zip too."""
    archive = open_zip(file)
    return None if is_document(archive) else archive


class _Unpacking:
    """One zip from the disk, with a running count of all that has come out of it."""

    def __init__(self) -> None:
        self._bytes = self._files = 0

    def files(self, archive: ZipFile, name: str, depth: int) -> Iterator[HandedIn]:
        members = _members(archive, name)
        if not members:
            raise InputError("is an empty zip. Make it again with the answer sheet in it.")
        if len(swollen := _too_swollen(member for _, member in members)) > 1:
            size = _unpacked_size(swollen)
            error = LimitError(f"holds {len(swollen):,} files that unpack to {size // MB:,} MB. They were left out.")
            if depth > 1:
                raise error
            yield HandedIn(name, error)
            members = [(path, member) for path, member in members if member not in swollen]
        for path, member in members:
            self._files += 1
            if self._files > limits.MOST_FILES or self._bytes > limits.MOST_UNPACKED:
                limit = f"{limits.MOST_FILES:,} files or {limits.MOST_UNPACKED // MB:,} MB"
                raise LimitError(f"unpacks to more than {limit}, so the rest of it was left out. Split it.")
            try:
                yield from self._member(archive, member, path, depth)
            except InputError as error:
                if isinstance(error, LimitError) and depth > 1:  # one line for a whole bomb, however it branches
                    raise
                yield HandedIn(path, error)

    def _member(self, archive: ZipFile, member: ZipInfo, path: str, depth: int) -> Iterator[HandedIn]:
        with undamaged(), open_member(archive, member) as file:
            start = file.read(SNIFFED)
            refuse_other_kinds(start)
            check_size(member.file_size)
            if _is_swollen(member) and member.file_size > limits.MOST_SWELLING:
                raise LimitError(f"unpacks to {member.file_size // MB} MB from almost nothing. Is it the right file?")
            self._bytes += member.file_size
            content = start + file.read(member.file_size)
        inner = _archive(io.BytesIO(content)) if is_zip(content) else None
        if inner is None:
            yield HandedIn(path, content)
        elif depth < limits.DEEPEST_ZIP:
            yield from self.files(inner, path, depth + 1)
        else:
            raise LimitError(f"has zips within zips more than {limits.DEEPEST_ZIP} deep. Hand in the sheet itself.")


def _members(archive: ZipFile, name: str) -> list[tuple[str, ZipInfo]]:
    """People's own files, by their paths and in the order of these."""
    named = sorted(((_name(member), member) for member in archive.infolist()), key=lambda pair: pair[0])
    return [
        (f"{name}/{path}", member)
        for path, member in named
        if path and not path.endswith("/") and not any(map(_JUNK.fullmatch, path.split("/")))
    ]


def _too_swollen(members: Iterable[ZipInfo]) -> set[ZipInfo]:
    """A sheet with one endless cell packs well too, and is not lost for lying beside a bomb."""
    swollen = set(filter(_is_swollen, members))
    modest = {member for member in swollen if member.file_size <= limits.MOST_SWELLING}
    return swollen - modest if _unpacked_size(modest) <= limits.MOST_SWELLING else swollen


def _unpacked_size(members: Iterable[ZipInfo]) -> int:
    return sum(member.file_size for member in members)


def _is_swollen(member: ZipInfo) -> bool:
    return member.file_size > MB // 16 and is_swollen(member.compress_size, member.file_size)


def _name(member: ZipInfo) -> str:
    name = member.filename.replace("\\", "/")
    if not member.flag_bits & 0x800:  # macOS writes UTF-8 without saying so
        with suppress(UnicodeError):
            return name.encode("cp437").decode()
    return name
