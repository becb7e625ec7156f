"""`sidesway resit`."""

from ..console import say, warn
from .options import SetFolder, StudentId


def resit(folder: SetFolder, student_id: StudentId) -> None:
    """Give one student fresh problems, under a new sheet code.

    Grade their first paper before this. It stays on record, but from now on only the new one is marked.
    """
    from ...generator import amending as changes
    from ...generator.set_format import EARLIER
    from ..amending import amending

    with amending(folder, [student_id]) as problem_set:
        amended, repeated = changes.resit(problem_set, student_id)
    for number in repeated:
        warn(f"problem {number} has too few variants for a fresh one, so it repeats one that was handed out.")
    say(f"{student_id} has a new paper, with the sheet code {amended.sheet_code(student_id)}. Hand out:")
    for name in amended.files(student_id)[:2]:
        if (folder / name).exists():
            say(f"  {folder / name}")
    say(f"The earlier paper is kept in {folder / EARLIER}.")
