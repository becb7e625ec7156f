"""`sidesway rename`."""

from typing import Annotated

import typer

from ..console import say
from .options import SetFolder, StudentId


def rename(
    folder: SetFolder,
    student_id: StudentId,
    name: Annotated[str, typer.Argument(metavar="NAME", help="The right name, in quotes.")],
) -> None:
    """Correct a student's name. Their problems stay the same."""
    from ...generator import changes
    from ..amending import amending

    with amending(folder, [student_id]) as problem_set:
        amended = changes.rename(problem_set, student_id, name)
    say(f"{student_id} is now {amended.enrolment(student_id).name}, with the same problems.")
