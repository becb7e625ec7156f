import errno
import os
import subprocess
import sys

import pytest

from sidesway.generator.storage import Batch, finish_batch, locked, replacing, write_bytes
from support.sets import Killed, contents, failing

OLD = {"a.csv": b"old a", "sub/b.pdf": b"old b", "gone.pdf": b"old", "other.txt": b"not ours"}
NEW = {"a.csv": b"new a", "sub/b.pdf": b"new b", "sub/c.pdf": b"new c", "other.txt": b"not ours"}


@pytest.fixture
def folder(tmp_path):
    for name, content in OLD.items():
        write_bytes(tmp_path / name, content)
    return tmp_path


def update(folder):
    with Batch(folder) as batch:
        with batch.open("a.csv") as file:
            file.write(b"new a")
        batch.remove("sub/b.pdf")
        batch.write("sub/b.pdf", b"new b")
        batch.staged("sub/c.pdf").write_bytes(b"new c")
        batch.remove("gone.pdf")
        batch.remove("never-there.pdf")


def test_a_failed_write_leaves_the_old_file_and_names_it(folder):
    with pytest.raises(OSError, match=r"/a\.csv") as failure, replacing(folder / "a.csv") as file:
        file.write(b"half")
        raise OSError(errno.ENOSPC, "No space left on device")
    assert failure.value.errno == errno.ENOSPC
    assert contents(folder) == OLD


def test_a_link_is_written_through(folder):
    (folder / "link.csv").symlink_to(folder / "a.csv")
    write_bytes(folder / "link.csv", b"new")
    assert (folder / "link.csv").is_symlink() and (folder / "a.csv").read_bytes() == b"new"


def test_a_batch_lands_whole_and_leaves_nothing_else(folder):
    update(folder)
    assert contents(folder) == NEW


@pytest.mark.parametrize("call", range(5))
@pytest.mark.parametrize("links", [True, False])
def test_a_locked_file_undoes_the_whole_batch(folder, monkeypatch, call, links):
    if not links:
        monkeypatch.setattr(os, "link", failing(os.link, None, OSError(errno.EPERM, "No links here")))
    monkeypatch.setattr(os, "replace", failing(os.replace, call, PermissionError(errno.EACCES, "In use")))
    with pytest.raises(PermissionError):
        update(folder)
    assert contents(folder) == OLD


@pytest.mark.parametrize("call", range(6))
def test_a_batch_that_is_killed_is_finished_or_never_began(folder, monkeypatch, call):
    with monkeypatch.context() as patch, pytest.raises(Killed):
        patch.setattr(os, "replace", failing(os.replace, call, Killed()))
        update(folder)
    assert all((folder / name).read_bytes() in (OLD[name], NEW[name]) for name in ("a.csv", "sub/b.pdf"))
    finish_batch(folder)
    assert contents(folder) == (NEW if call else OLD)


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no lock on folders")
def test_two_runs_cannot_write_in_one_folder(folder):
    script = "import sys; from sidesway.generator.storage import Batch; Batch(sys.argv[1]).__enter__()"
    with locked(folder):
        second = subprocess.run([sys.executable, "-c", script, folder], capture_output=True, text=True)
        update(folder)
    assert "another run is writing here" in second.stderr
    assert contents(folder) == NEW
