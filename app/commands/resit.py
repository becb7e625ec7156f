"""`sidesway resit`."""

from typing import Annotated

import typer

from ..console import say, warn
from .options import SetFolder, StudentId


def resit(
    folder: SetFolder,
    student_id: StudentId,
    undo: Annotated[bool, typer.Option("--undo", help="Go back to the previous paper. Both stay on record.")] = False,
) -> None:
    """Give one student fresh problems, under a new sheet code.

    Grade their first paper before this. It stays on record, but from now on only the new one is marked.
    """
    from ...generator import changes
    from ...generator.set_format import EARLIER
    from ..amending import amending

    with amending(folder, [student_id]) as problem_set:
        if undo:
            amended, repeated = changes.undo_resit(problem_set, student_id), list[int]()
        else:
            amended, repeated = changes.resit(problem_set, student_id)
    for number in repeated:
        warn(f"problem {number} has too few variants for a fresh one, so it repeats one that was handed out.")
    paper = "their previous paper again" if undo else "a new paper"
    say(f"{student_id} has {paper}, with the sheet code {amended.sheet_code(student_id)}:")
    for name in amended.files(student_id)[:2]:
        if (folder / name).exists():
            say(f"  {folder / name}")
    say(f"The other paper is kept in {folder / EARLIER}.")
