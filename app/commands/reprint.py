"""`sidesway reprint`."""

from typing import Annotated

import typer

from ..console import say
from .options import Jobs, SetFolder


def reprint(
    folder: SetFolder,
    student_ids: Annotated[
        list[str] | None, typer.Argument(metavar="ID", help="Print these students' files, lost or not.")
    ] = None,
    everyone: Annotated[bool, typer.Option("--all", help="Print everyone's files, lost or not.")] = False,
    jobs: Jobs = None,
) -> None:
    """Print lost papers, solutions and answer sheets again, from the set's record."""
    from ...generator.sets import ProblemSet
    from ...generator.sheets import write_sheets
    from ...generator.storage import locked
    from ..printing import print_papers
    from ..statement import counted

    with locked(folder):
        problem_set, ids = ProblemSet.open(folder), list(dict.fromkeys(student_ids or ())) or None
        for student_id in ids or ():
            problem_set.active_enrolment(student_id)
        again = everyone or ids is not None
        sheets, pdfs = write_sheets(problem_set, ids, again), print_papers(problem_set, jobs, ids, again)
    if pdfs or sheets:
        say(f"Wrote {counted(pdfs, 'PDF')} and {counted(sheets, 'answer sheet')}.")
    else:
        say("Nothing is lost.")
