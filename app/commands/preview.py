"""`sidesway preview`."""

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ...solvers.errors import InputError, located
from ..console import progress, say, warn

if TYPE_CHECKING:
    from ...generator.assignment import Assignment
    from ...generator.problem import Problem
    from ...generator.survey import Survey


def preview(
    file: Annotated[Path, typer.Argument(metavar="ASSIGNMENT", help="The assignment's TOML file.")],
    out: Annotated[
        Path | None,
        typer.Option("--out", metavar="PDF", help="Where to write the figures.", show_default="beside the assignment"),
    ] = None,
    count: Annotated[
        int, typer.Option("--count", min=2, max=10_000, metavar="N", help="How many of each problem to draw.")
    ] = 100,
) -> None:
    """See what an assignment gives before setting it: a dozen sample figures of each problem, and how they vary."""
    from ...generator.assignment import Assignment
    from ...generator.storage import write_bytes
    from ...generator.survey import survey
    from ...templates.pdf.preview import preview_pdf

    out = out or file.with_name(f"{file.stem or 'assignment'}-preview.pdf")
    if out.suffix.lower() != ".pdf":
        raise InputError(f"--out {out}: the sample figures are a PDF. Give a name that ends in .pdf.")
    assignment, samples = Assignment.read(file), []
    for number, problem in enumerate(assignment.problems, 1):
        with located(file):
            found = survey(assignment, number, progress(range(count), count, f"Drawing problem {number}"))
        samples.append(found.samples)
        say(f"Problem {number}: {_described(problem, found)}")
        for line in (*_variety(assignment, problem, found), *_answers(found), *_rejections(found)):
            say(f"  {line}")
        if found.advice:
            warn(f"problem {number} has too few variants for a class of {count}. {found.advice}")
        for caveat in found.figures["caveats"]:
            warn(f"problem {number}: {caveat}")
        say()
    write_bytes(out, preview_pdf(assignment, samples))
    say(f"Wrote the sample figures to {out}")


def _described(problem: "Problem", found: "Survey") -> str:
    from ..statement import counted

    parts = [problem.file] if problem.file else [str(problem.family), problem.level]
    if unknowns := found.figures["unknowns"]:
        parts += [problem.method, counted(unknowns, "unknown")]
    return ", ".join([*parts, f"{problem.marks:g} mark{'s' * (problem.marks != 1)}"])


def _variety(assignment: "Assignment", problem: "Problem", found: "Survey") -> Iterator[str]:
    from ...generator.own import own_problem
    from ..statement import counted

    figures = found.figures
    layouts = "" if problem.family == "short" else f", in {counted(figures['layouts'], 'layout')}"
    yield f"Distinct variants: {figures['distinct']} of the {figures['variants']} drawn{layouts}."
    if problem.file:
        combinations = counted(own_problem(problem, assignment).variety, "combination")
        yield f"Its parameters have {combinations}, before any is rejected."
    else:
        estimate = int(float(f"{found.estimated_variants:.2g}"))
        yield f"In all there are {'about' if found.alike_pairs else 'more than'} {estimate:,}, to judge by the repeats."
    if figures["mean_copied"] is not None:
        redrawn = f"; {figures['too_close']} would be redrawn for earning over half" if figures["too_close"] else ""
        yield f"A classmate's key earns {100 * figures['mean_copied']:.1f} % on average{redrawn}."


def _answers(found: "Survey") -> Iterator[str]:
    from ...solvers.notation import number_text

    fewest, most = found.asked
    yield f"Answers asked of a student: {fewest}{f' to {most}' * (most > fewest)}."
    for symbol, unit, least, greatest in found.spreads:
        yield f"  {symbol:<6} {number_text(least, 4):>13} to {number_text(greatest, 4):<13} {unit}".rstrip()


def _rejections(found: "Survey") -> Iterator[str]:
    rejected = found.rejections.total()
    yield f"Draws rejected: {rejected} of {rejected + found.figures['variants']}."
    for reason, count in found.rejections.most_common():
        yield f"  {count:>5}  {reason}"
