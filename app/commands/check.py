"""`sidesway check`."""

from typing import TYPE_CHECKING, Annotated

import typer

from ..console import progress, say
from .options import Jobs, SetFolder

if TYPE_CHECKING:
    from ...generator.checking import Difference, Findings
    from ...generator.record import Answer
    from ...generator.sets import ProblemSet

DIFFERS = 1


def check(
    folder: SetFolder,
    mend: Annotated[bool, typer.Option("--mend", "--fix", help="Replace the keys that differ.")] = False,
    jobs: Jobs = None,
) -> None:
    """Solve a set's stored problems again, and list any key that differs.

    The exit status is 0 if all is well or has been mended, and 1 if not.
    """
    from ...generator.checking import check_set, mend_set
    from ..amending import amending

    mended: list[str] = []
    with amending(folder, mended) as problem_set:
        findings = check_set(problem_set, jobs, progress)
        _report(problem_set, findings)
        mendable = bool(findings.differences or findings.stale_rows)
        if mendable and mend:
            mend_set(problem_set, findings)
            mended += dict.fromkeys(difference.student_id for difference in findings.differences)
            say("Mended. If the class has been graded, grade it again.")
        elif mendable:
            say("Run this again with --mend to put it right.")
    if findings.faults or (mendable and not mend):
        raise typer.Exit(DIFFERS)


def _report(problem_set: "ProblemSet", findings: "Findings") -> None:
    from ...generator.set_format import KEY
    from ..statement import counted

    for difference in findings.differences:
        say(_listed(difference))
    for student_id, problem, reason in findings.faults:
        say(f"{student_id}, problem {problem}: {reason}")
    for row in findings.stale_rows:
        say(f"{problem_set.path / KEY}: {row}")
    solved = len(problem_set.students) * len(problem_set.assignment.problems) - len(findings.faults)
    outcome = f"{counted(len(findings.differences), 'value')} wrong" if findings.differences else "all agree"
    say(f"Solved {counted(solved, 'problem')} again and compared the record's keys: {outcome}.")
    if findings.stale_rows:
        say(f"{problem_set.path / KEY} differs from the record. Grading reads the record, not this file.")


def _listed(difference: "Difference") -> str:
    student_id, problem, stored, found = difference
    place = f"{student_id}, problem {problem}, {stored.quantity}"
    if _shown(stored) == _shown(found):
        return f"{place}: the scale of its tolerance is stored as {stored.scale:.8g}, but is {found.scale:.8g}"
    return f"{place}: the key has {_shown(stored)}, but solving gives {_shown(found)}"


def _shown(answer: "Answer") -> str:
    return f"{answer.value if isinstance(answer.value, str) else format(answer.value, '.8g')} {answer.unit}".strip()
