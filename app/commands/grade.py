"""`sidesway grade`."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, TypeVar

import typer

from ..console import progress, say, warn
from .options import Jobs, NoPdf

if TYPE_CHECKING:
    from ...generator.sets import ProblemSet
    from ...grader.gradebook import Gradebook
    from ...grader.marked_sheet import MarkedSheet

T = TypeVar("T")
_MOST_SHOWN = 8  # kinds of issue; the file has them all


def grade(
    problem_set: Annotated[Path, typer.Argument(metavar="SET", help="The folder that `generate` wrote.")],
    submissions: Annotated[
        list[Path], typer.Argument(metavar="SUBMISSION", help="Answer sheets: files, folders or zips.")
    ],
    out: Annotated[Path, typer.Option("--out", metavar="DIR", help="The folder for the results.")],
    no_pdf: NoPdf = False,
    jobs: Jobs = None,
    rules: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="A TOML file: tolerance, shares of marks, void problems, late penalty."),
    ] = None,
    overrides: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Your own marks: a table of student_id, problem, quantity, marks, note."),
    ] = None,
    withhold: Annotated[
        bool, typer.Option("--withhold", help="Keep the right values out of the feedback PDFs.")
    ] = False,
) -> None:
    """Mark the answer sheets, and write grades, feedback and a class report.

    Run it again whenever more sheets come in or the rules change: it says whose score has changed.
    """
    from ...generator.sets import ProblemSet
    from ...grader.grading import Presentation, grade_class
    from ...grader.results import GRADES, REPORT, feedback_files

    opened = ProblemSet.open(problem_set)
    feedback = None if no_pdf else _feedback(opened, rules, withhold)
    stale = len(feedback_files(out)) if no_pdf else 0
    presentation = Presentation(feedback, _report, _marking)
    gradebook = grade_class(opened, submissions, out, rules, overrides, jobs, presentation)
    _summarise(gradebook, out)
    _show_changes(gradebook)
    if stale:
        say(f"Removed {stale} feedback PDFs of the earlier run. Leave out --no-pdf to make them again.")
    say(f"Grades are in {out / GRADES}. For an overview, open {out / REPORT}")


def _feedback(problem_set: "ProblemSet", rules: Path | None, withhold: bool) -> Callable[["MarkedSheet"], bytes]:
    """What prints one student's feedback, stating the tolerance and the shares that are now in force."""
    from ...grader.rules import read_rules
    from ...templates.fonts import missing_fonts
    from ...templates.pdf.feedback import feedback_pdf

    used = read_rules(rules, problem_set)
    assignment = problem_set.assignment.model_copy(update={"tolerance": used.tolerance, "marking": used.marking})
    for warning in missing_fonts([student.name for student in problem_set.active]):
        warn(warning)
    return partial(feedback_pdf, assignment, withhold=withhold)


def _marking(outcomes: Iterable[T], total: int) -> Iterator[T]:
    for number, outcome in enumerate(progress(outcomes, total, "Marking")):
        if number == total // 2:  # the slow imports of the last step, while other processes have work to do
            for library in ("pandas", "openpyxl"):
                import_module(library)
        yield outcome


def _report(gradebook: "Gradebook") -> bytes:
    from ...templates.web.report import report_html

    return report_html(gradebook)


def _summarise(gradebook: "Gradebook", out: Path) -> None:
    from ...grader.results import ATTENTION

    percents = [grade.percent for grade in gradebook if grade.handed_in]
    mean = f", with a mean of {sum(percents) / len(percents):.0f} %" if percents else ""
    missing = sum(grade.status == "missing" for grade in gradebook)
    say(f"Marked {len(percents)} of {len(gradebook)} students{mean}." + (f" Missing: {missing}." if missing else ""))
    if issues := Counter(row.issue for row in gradebook.attention):
        kinds = ", ".join(f"{issue} ({count})" for issue, count in issues.most_common(_MOST_SHOWN))
        say(f"For your attention, in {out / ATTENTION}: {kinds}.")


def _show_changes(gradebook: "Gradebook") -> None:
    if gradebook.changes is None:
        return
    count = len(gradebook.changes)
    say(f"{count} score{'s' * (count > 1)} changed since the last run:" if count else "No score changed.")
    for student_id, name, before, after in gradebook.changes:
        who = f"{student_id} {name}".strip()
        say(f"  {who}: {round(before, 4):g} -> {round(after, 4):g}")
