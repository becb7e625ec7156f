"""Writing files so that a crash, a full disk or a locked file never leaves one half written."""

import os
import shutil
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from os import PathLike
from pathlib import Path
from typing import BinaryIO

from ..solvers.errors import InputError

# A batch is gathered in one hidden folder. Renaming that folder to the other is the moment at which it counts.
_GATHERING, _READY = ".sidesway-writing", ".sidesway-ready"
_NEW, _GONE, _OLD = "new", "gone", "old"


@contextmanager
def replacing(path: str | PathLike[str], *, sync: bool = True) -> Iterator[BinaryIO]:
    """A file that takes the place of `path` once it is whole. `sync` waits for the disk, against a power cut."""
    target = Path(path)
    if target.exists() and not target.is_file():  # a pipe or a device must be written to, not replaced
        with target.open("wb") as file:
            yield file
        return
    target = target.resolve() if target.is_symlink() else target
    partial = target.with_name(f".{target.name}.part")
    try:
        with _writing(partial, target, sync) as file:
            yield file
        with _naming(target):
            os.replace(partial, target)
    except BaseException:
        with suppress(OSError):
            partial.unlink()
        raise


def write_bytes(path: str | PathLike[str], data: bytes, *, sync: bool = True) -> None:
    with replacing(path, sync=sync) as file:
        file.write(data)


@contextmanager
def _writing(path: Path, target: Path, sync: bool) -> Iterator[BinaryIO]:
    with _naming(target, path):
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("wb") as file:
            yield file
            if sync:
                file.flush()
                os.fsync(file.fileno())


@contextmanager
def _naming(target: Path, stand_in: Path | None = None) -> Iterator[None]:
    """Make a failure name the file that the user knows, not its stand-in."""
    try:
        yield
    except OSError as error:
        if error.errno and (stand_in is None or error.filename in (None, str(stand_in))):
            raise OSError(error.errno, error.strerror, str(target)) from None
        raise


_held: set[Path] = set()


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Keep other runs from writing in `folder`. The lock ends with the process, however that ends.

    Windows has no lock on folders, but there a run's open files cannot be moved or removed by another.
    """
    if sys.platform == "win32" or (place := folder.resolve()) in _held or not folder.is_dir():
        yield
        return
    import fcntl

    descriptor = os.open(folder, os.O_RDONLY)
    try:
        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise InputError(f"{folder}: another run is writing here. Wait for it to end, then try again.") from None
        except OSError:
            pass  # some network drives have no locks
        _held.add(place)
        yield
    finally:
        _held.discard(place)
        os.close(descriptor)


class Batch:
    """Files in one folder that replace the old ones together, on leaving the `with` block, or not at all.

    Names are relative to the folder, and may lead into subfolders.
    """

    def __init__(self, folder: str | PathLike[str]) -> None:
        self.folder = Path(folder)
        self._gathering = self.folder / _GATHERING
        self._cleanup = ExitStack()

    def __enter__(self) -> "Batch":
        self.folder.mkdir(parents=True, exist_ok=True)
        with ExitStack() as cleanup:
            cleanup.enter_context(locked(self.folder))
            finish_batch(self.folder)
            if self._gathering.exists():
                shutil.rmtree(self._gathering)
            with _naming(self.folder):
                self._gathering.mkdir()
            cleanup.callback(shutil.rmtree, self._gathering, ignore_errors=True)
            self._cleanup = cleanup.pop_all()
        return self

    def __exit__(self, failure: type[BaseException] | None, *_: object) -> None:
        with self._cleanup:
            if failure is None:
                self._commit()

    def staged(self, name: str | PathLike[str]) -> Path:
        """Where to write the file that is to become `name`."""
        return _with_folder(self._gathering / _NEW / name)

    @contextmanager
    def open(self, name: str | PathLike[str]) -> Iterator[BinaryIO]:
        with _writing(self.staged(name), self.folder / name, sync=True) as file:
            yield file

    def write(self, name: str | PathLike[str], data: bytes) -> None:
        """For small files by the thousand, so it does not wait for the disk."""
        with _writing(self.staged(name), self.folder / name, sync=False) as file:
            file.write(data)

    def remove(self, name: str | PathLike[str]) -> None:
        """Delete an old file with the rest, unless the batch writes a new one of that name."""
        _with_folder(self._gathering / _GONE / name).touch()

    def _commit(self) -> None:
        ready = self.folder / _READY
        os.replace(self._gathering, ready)
        moved: list[Path] = []
        try:
            _move_in(self.folder, moved)
        except OSError:
            _move_back(self.folder, moved)
            os.replace(ready, self._gathering)
            raise
        os.replace(ready, self._gathering)


def finish_batch(folder: Path) -> None:
    """Complete a batch whose run was killed while moving its files into place."""
    if (folder / _READY).is_dir():
        with locked(folder):
            _move_in(folder, [])
            shutil.rmtree(folder / _READY)


def _move_in(folder: Path, moved: list[Path]) -> None:
    """Safe to repeat from any point: a file that has been moved is no longer waiting."""
    ready = folder / _READY
    for name in _files(ready / _GONE):
        if (folder / name).is_file() and not (ready / _NEW / name).exists():
            with _naming(folder / name):
                os.replace(folder / name, _with_folder(ready / _OLD / name))
            moved.append(name)
        (ready / _GONE / name).unlink()
    for name in _files(ready / _NEW):
        with _naming(folder / name):
            _keep(folder / name, ready / _OLD / name)
            os.replace(ready / _NEW / name, _with_folder(folder / name))
        moved.append(name)


def _move_back(folder: Path, moved: list[Path]) -> None:
    for name in reversed(moved):
        old = folder / _READY / _OLD / name
        if old.exists():
            os.replace(old, folder / name)
        else:
            (folder / name).unlink()


def _keep(file: Path, spare: Path) -> None:
    """A second name for the old file, so that its first is never empty."""
    if file.is_file() and not spare.exists():
        try:
            os.link(file, _with_folder(spare))
        except OSError:
            shutil.copy2(file, spare)


def _files(folder: Path) -> list[Path]:
    return sorted(path.relative_to(folder) for path in folder.rglob("*") if path.is_file())


def _with_folder(path: Path) -> Path:
    path.parent.mkdir(parents=True, exist_ok=True)
    return path
