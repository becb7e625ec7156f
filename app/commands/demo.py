"""`sidesway demo`."""

from pathlib import Path
from typing import Annotated

import typer

from ..console import progress, say
from .grade import grade
from .options import Jobs


def demo(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The folder to put the sample class in.")],
    jobs: Jobs = None,
) -> None:
    """See it all at work: set a sample class its problems, simulate their answers, and mark them.

    Run it again, and it marks the same class again, with whatever you have changed in its sheets or rules.
    """
    from ...generator.generating import make_set
    from ...grader.results import REPORT, feedback_file
    from ..printing import print_papers
    from ..sample_class import lay_out, simulate_sheets

    lay_out(folder)
    problem_set = make_set(
        folder / "assignment.toml", folder / "roster.csv", folder / "set", jobs, progress
    ).problem_set
    print_papers(problem_set, jobs)
    students, problems = problem_set.active, len(problem_set.assignment.problems)
    say(f"1. Gave each of {len(students)} invented students {problems} problems of their own, with worked solutions.")
    simulate_sheets(problem_set, folder / "submissions")
    say("2. Filled in their answer sheets. The submissions are simulated, with slips, a copier and a bad file.")
    say("3. Marked the sheets.\n")
    results = folder / "results"
    rules, overrides = (folder / name for name in ("rules.toml", "overrides.csv"))
    grade(problem_set.path, [folder / "submissions"], results, jobs=jobs, rules=rules, overrides=overrides)
    shown = students[min(1, len(students) - 1)].student_id
    files = problem_set.files(shown)
    say("\nOpen these next:")
    for words, path in (
        ("the class report", results / REPORT),
        ("a question paper", problem_set.path / files.questions),
        ("its solutions", problem_set.path / files.solutions),
        ("the feedback on it", results / feedback_file(problem_set.stem(shown))),
        ("what to try next", folder / "README.txt"),
    ):
        say(f"  {words:<20}{path}")
    say("For a class of your own, run: sidesway init my-class")
