"""Options that several commands share."""

from pathlib import Path
from typing import Annotated

import typer

Jobs = Annotated[
    int | None,
    typer.Option("--jobs", min=1, metavar="N", help="How many processes to use.", show_default="every core"),
]
NoPdf = Annotated[bool, typer.Option("--no-pdf", help="Leave out the PDFs, which take most of the time.")]
SetFolder = Annotated[Path, typer.Argument(metavar="SET", help="The folder that `generate` wrote.")]
StudentId = Annotated[str, typer.Argument(metavar="ID", help="The student's id, as on the roster.")]
