"""What the commands that change a stored set have in common."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from ..generator.set_format import EXAM
from ..generator.sets import ProblemSet
from ..generator.storage import locked
from .console import say
from .printing import has_papers, print_papers


@contextmanager
def amending(path: Path, student_ids: Sequence[str]) -> Iterator[ProblemSet]:
    """The set, for this run alone. Afterwards, if it is kept with PDFs, these students' are brought up to date."""
    with locked(path):
        problem_set = ProblemSet.open(path)
        printed = has_papers(problem_set)
        with minding_exam(path):
            yield problem_set
        if printed:
            amended = ProblemSet.open(path)
            print_papers(amended, 1, [one for one in student_ids if not amended.enrolment(one).withdrawn])


@contextmanager
def minding_exam(path: Path) -> Iterator[None]:
    had_exam = (path / EXAM).exists()
    yield
    if had_exam and not (path / EXAM).exists():
        say("The exam's two PDFs were out of date and have been removed. `sidesway exam` prints them again.")
