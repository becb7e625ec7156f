"""`sidesway init`."""

from importlib.resources import files
from pathlib import Path
from typing import Annotated

import typer

from ...solvers.errors import InputError, listed
from ..console import say

_STARTERS = ("assignment.toml", "roster.csv")


def init(folder: Annotated[Path, typer.Argument(metavar="DIR", help="The folder to put them in.")]) -> None:
    """Write a commented assignment.toml and a roster.csv to start from."""
    from ...generator.storage import Batch

    if there := [name for name in _STARTERS if (folder / name).exists()]:
        raise InputError(f"{folder}: it already has {listed(there)}, and nothing is overwritten. Give another folder.")
    with Batch(folder) as batch:
        for name in _STARTERS:
            batch.write(name, (files(__package__) / "starters" / name).read_bytes())
    assignment, roster, out = (_quoted(folder / name) for name in (*_STARTERS, "set"))
    say(f"Wrote {assignment} and {roster}. Edit them, and then run:")
    say(f"  sidesway preview {assignment}")
    say(f"  sidesway generate {assignment} --roster {roster} --out {out}")


def _quoted(path: Path) -> str:
    return f'"{path}"' if " " in str(path) else str(path)
