"""Printing a set's PDFs from its record."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from ..generator.parallel import mapped
from ..generator.set_format import EXAM, MARKERS_KEY
from ..generator.sets import ProblemSet
from ..generator.storage import Batch, locked, write_bytes
from ..solvers.errors import InputError, located
from .console import progress, warn


def print_papers(
    problem_set: ProblemSet, jobs: int | None = 1, student_ids: Sequence[str] | None = None, again: bool = False
) -> int:
    """Print the question papers and solutions that are missing, or all of them `again`, and return how many."""
    ids = [student.student_id for student in problem_set.active] if student_ids is None else student_ids
    wanted = [student_id for student_id in ids if again or lost_papers(problem_set, student_id)]
    if not wanted:
        return 0
    _check_printable(problem_set, wanted)
    with locked(problem_set.path):
        return sum(progress(mapped(partial(_print, problem_set, again), wanted, jobs), len(wanted), "Printing"))


def print_exam(problem_set: ProblemSet) -> tuple[Path, Path]:
    """The whole class's papers in one file, and the marker's key in another."""
    from ..templates.pdf.exam import exam_pdf, markers_key_pdf

    ids = [student.student_id for student in problem_set.active]
    if not ids:
        raise InputError(f"{problem_set.path}: every student has withdrawn, so there is nothing to print.")
    _check_printable(problem_set, ids)
    with Batch(problem_set.path) as batch:
        for name, pdf, label in ((EXAM, exam_pdf, "Papers"), (MARKERS_KEY, markers_key_pdf, "Marker's key")):
            batch.write(name, pdf(problem_set.assignment, progress(problem_set.each_student(), len(ids), label)))
    return problem_set.path / EXAM, problem_set.path / MARKERS_KEY


def has_papers(problem_set: ProblemSet) -> bool:
    """Whether this set is one that is kept with its PDFs."""
    return any(problem_set.path.glob("handouts/*.pdf")) or any(problem_set.path.glob("solutions/*.pdf"))


def lost_papers(problem_set: ProblemSet, student_id: str) -> list[str]:
    return [name for name in _papers(problem_set, student_id) if not _is_whole(problem_set.path / name)]


def _papers(problem_set: ProblemSet, student_id: str) -> list[str]:
    """The questions of a lettered version are in the exam's file."""
    files = problem_set.files(student_id)
    return [files.solutions] if problem_set.enrolment(student_id).version else [files.questions, files.solutions]


def _is_whole(pdf: Path) -> bool:
    try:
        with pdf.open("rb") as file:
            file.seek(-32, 2)
            return b"%%EOF" in file.read()
    except OSError:
        return False


def _check_printable(problem_set: ProblemSet, student_ids: Sequence[str]) -> None:
    from ..templates.fonts import missing_fonts

    assignment = problem_set.assignment
    if assignment.logo and not Path(assignment.logo).is_file():
        raise InputError(f"{assignment.logo}: the set's logo is missing. Run `generate` again to put it back.")
    tasks = [str((problem.own or {}).get("task", "")) for problem in assignment.problems]
    names = [problem_set.enrolment(student_id).name for student_id in student_ids]
    texts = [assignment.title, assignment.course, assignment.instructions, assignment.due, *tasks, *names, *student_ids]
    for warning in missing_fonts(texts):
        warn(f"{warning} Then print them again with `sidesway reprint --all`.")


def _print(problem_set: ProblemSet, again: bool, student_id: str) -> int:
    from ..templates.pdf.papers import questions_pdf, solutions_pdf

    paper = problem_set.assignment, problem_set.enrolment(student_id).student, problem_set.variants(student_id)
    names = _papers(problem_set, student_id) if again else lost_papers(problem_set, student_id)
    for name in names:
        with located(problem_set.path / name):
            is_questions = name == problem_set.files(student_id).questions
            pdf = questions_pdf(*paper, problem_set.sheet_code(student_id)) if is_questions else solutions_pdf(*paper)
        write_bytes(problem_set.path / name, pdf, sync=False)
    return len(names)
