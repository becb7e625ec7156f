"""`sidesway export`: files for a learning platform."""

from collections.abc import Callable
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ...solvers.errors import InputError, listed
from ..console import progress, say, warn

if TYPE_CHECKING:
    from ...generator.sets import ProblemSet

export = typer.Typer(
    help="Write files to upload to Moodle, Canvas or Blackboard.", no_args_is_help=True, rich_markup_mode=None
)

SetFolder = Annotated[Path, typer.Argument(metavar="SET", help="The folder that `generate` wrote.")]
Results = Annotated[Path, typer.Argument(metavar="RESULTS", help="The folder that `grade` wrote.")]
Out = Annotated[Path, typer.Option("--out", metavar="FILE", help="The file to write.")]
Worksheet = Annotated[
    Path | None,
    typer.Option(metavar="FILE", help="The assignment's grading worksheet, unless that was the set's roster."),
]


@export.command()
def grades(
    folder: SetFolder,
    results: Results,
    download: Annotated[
        Path,
        typer.Argument(
            metavar="DOWNLOAD", help="Moodle's grading worksheet, or the gradebook from Canvas or Blackboard."
        ),
    ],
    out: Out,
    column: Annotated[
        str, typer.Option(metavar="TITLE", help="The assignment to fill in, if the gradebook has several.")
    ] = "",
    zero_missing: Annotated[
        bool, typer.Option("--zero-missing", help="Give 0 to those who handed in nothing.")
    ] = False,
) -> None:
    """Fill in a gradebook that you downloaded, ready to upload."""
    from ...generator.sets import ProblemSet
    from ...generator.storage import write_bytes
    from ...grader.platforms.gradebooks import filled_gradebook
    from ...grader.results import GRADES

    source = results / GRADES if results.is_dir() else results
    _refuse_overwriting(out, source, download)
    upload = filled_gradebook(ProblemSet.open(folder), source, download, column, zero_missing)
    write_bytes(out, upload.content)
    for warning in upload.warnings:
        warn(warning)
    say(f"Filled in '{upload.column}' for {_students(upload.filled)}. Upload {out} to {upload.platform.title()}.")


@export.command()
def papers(folder: SetFolder, out: Out, worksheet: Worksheet = None) -> None:
    """A zip that hands each student their paper and answer sheet in Moodle."""
    from ...generator.sets import ProblemSet

    problem_set = ProblemSet.open(folder)

    def files_of(student_id: str) -> list[Path]:
        files = problem_set.files(student_id)
        return [folder / files.questions, folder / files.answers]

    _moodle_zip(problem_set, worksheet, files_of, out, f"Print the papers with: sidesway reprint {folder}")


@export.command()
def feedback(
    folder: SetFolder,
    results: Results,
    out: Out,
    worksheet: Worksheet = None,
    solutions: Annotated[bool, typer.Option("--solutions", help="Add each student's worked solutions.")] = False,
) -> None:
    """A zip that returns each student's feedback in Moodle."""
    from ...generator.sets import ProblemSet
    from ...grader.results import feedback_file

    problem_set = ProblemSet.open(folder)

    def files_of(student_id: str) -> list[Path]:
        marked = results / feedback_file(problem_set.stem(student_id))
        return [marked, folder / problem_set.files(student_id).solutions] if solutions else [marked]

    _moodle_zip(problem_set, worksheet, files_of, out, "PDFs are written unless --no-pdf is given.")


@export.command()
def quiz(
    folder: SetFolder,
    out: Out,
    variants: Annotated[
        int, typer.Option(min=1, metavar="N", help="At most how many variants of each problem to include.")
    ] = 30,
) -> None:
    """A Moodle XML bank of Cloze questions, with figures, feedback and solutions."""
    from ...generator.sets import ProblemSet
    from ...generator.storage import write_bytes
    from ...templates.quiz import moodle_quiz

    problem_set = ProblemSet.open(folder)
    count = min(variants, len(problem_set.active))
    papers = progress(islice(problem_set.each_student(), count), count, "Writing questions")
    write_bytes(out, moodle_quiz(problem_set.assignment, (variant for _, paper in papers for variant in paper)))
    say(f"Wrote the problems of {_students(count)} to {out}. Import it into Moodle's question bank as Moodle XML.")


def _moodle_zip(
    problem_set: "ProblemSet", worksheet: Path | None, files_of: Callable[[str], list[Path]], out: Path, cure: str
) -> None:
    from ...generator.storage import replacing
    from ...grader.platforms.moodle_zip import participant_numbers, write_zip

    if worksheet:
        _refuse_overwriting(out, worksheet)
    numbers = participant_numbers(problem_set, worksheet)
    with replacing(out) as file:
        packed = write_zip(file, progress(problem_set.active, len(problem_set.active), "Packing"), numbers, files_of)
        if not packed.served:
            absent = next(path for path in files_of(packed.without_files[0]) if not path.is_file())
            raise InputError(f"{absent}: there is no such file. {cure}")
    if packed.unnumbered:
        warn(f"Left out, as they have no Moodle participant number: {listed(packed.unnumbered)}.")
    if packed.without_files:
        warn(f"Left out, as they have no PDF: {listed(packed.without_files)}.")
    say(f"Packed the files of {_students(len(packed.served))}. Upload {out} to Moodle as feedback files in a zip.")


def _refuse_overwriting(out: Path, *inputs: Path) -> None:
    if out.resolve() in map(Path.resolve, inputs):
        raise InputError(f"{out}: this file is being read, and would be lost. Give --out another name.")


def _students(count: int) -> str:
    return f"{count} student{'s' * (count != 1)}"
