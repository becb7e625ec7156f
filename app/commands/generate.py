"""`sidesway generate`."""

from pathlib import Path
from typing import Annotated

import typer

from ...solvers.errors import InputError
from ..console import progress
from .options import Jobs, NoPdf


def generate(
    assignment: Annotated[Path, typer.Argument(metavar="ASSIGNMENT", help="The assignment's TOML file.")],
    out: Annotated[Path, typer.Option("--out", metavar="SET", help="The folder to write the set in.")],
    roster: Annotated[
        Path | None, typer.Option("--roster", metavar="FILE", help="The class list: your own, or a platform's.")
    ] = None,
    count: Annotated[
        int | None, typer.Option("--count", metavar="N", help="Without a roster: papers for S001, S002, ...")
    ] = None,
    versions: Annotated[
        int | None, typer.Option("--versions", metavar="N", help="Without a roster: an exam in versions A, B, ...")
    ] = None,
    no_pdf: NoPdf = False,
    jobs: Jobs = None,
) -> None:
    """Give each student their own problems: question papers, answer sheets, worked solutions and the key.

    Run it again into the same folder to add newcomers or to finish an interrupted run. Nobody's problems change.
    """
    from ...generator.enrolling import lettered
    from ...generator.generating import make_set
    from ..amending import minding_exam
    from ..printing import print_exam, print_papers
    from ..statement import state

    if [roster, count, versions].count(None) != 2:
        raise InputError("say who the set is for, with exactly one of --roster FILE, --count N and --versions N.")
    students = lettered(versions) if versions is not None else roster or count or 0
    with minding_exam(out):
        made = make_set(assignment, students, out, jobs, progress)
        if not no_pdf:
            print_papers(made.problem_set, jobs)
            if versions:
                print_exam(made.problem_set)
        state(made)
