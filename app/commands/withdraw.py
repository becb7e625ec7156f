"""`sidesway withdraw`."""

from typing import Annotated

import typer

from ..console import say
from .options import SetFolder, StudentId


def withdraw(
    folder: SetFolder,
    student_id: StudentId,
    undo: Annotated[bool, typer.Option("--undo", help="Bring the student back, with the same problems.")] = False,
) -> None:
    """Take a student out of the handouts and the gradebook. Their problems stay on record."""
    from ...generator import changes
    from ..amending import amending

    with amending(folder, [student_id]) as problem_set:
        changes.withdraw(problem_set, student_id, not undo)
    outcome = "is back, with the same problems" if undo else "has withdrawn. --undo reverses it"
    say(f"{student_id} {outcome}.")
