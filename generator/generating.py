"""From an assignment and a roster to a stored set, or to a longer one."""

import secrets
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from itertools import chain
from os import PathLike
from pathlib import Path

from ..solvers.errors import InputError, located
from .assignment import Assignment
from .dealing import Dealer
from .enrolling import Enrolled, enrol, numbered
from .progress import Progress, quietly
from .record import Student, Variant
from .set_format import KEY, MANIFEST, VARIANTS, Manifest, StudentFiles, variant_line
from .set_writing import remove_exam, stored_lines, write_manifest, write_variants
from .sets import ProblemSet
from .sheets import set_code, write_sheets
from .storage import Batch, finish_batch, locked

_MOST_DIFFERENCES = 12


def generate(
    assignment: Assignment | str | PathLike[str],
    roster: Sequence[Student] | str | PathLike[str] | int,
    out: str | PathLike[str],
    jobs: int | None = 1,
) -> ProblemSet:
    """Give each student their own vetted problems, and store these in the folder `out`, with the answer sheets.

    `roster` is a file, a list of students, or how many to number. If `out` holds this assignment's set already,
    only newcomers get problems. `jobs` is how many processes to use, or None for every core; a script that uses
    more than one needs the usual `if __name__ == "__main__":`. `sidesway reprint` prints the PDFs.
    Bad input raises `sidesway.solvers.InputError`, and leaves the folder as it was.
    """
    return make_set(assignment, roster, Path(out), jobs).problem_set


@dataclass(frozen=True)
class Generated:
    problem_set: ProblemSet
    enrolled: Enrolled


def make_set(
    assignment: Assignment | str | PathLike[str],
    roster: Sequence[Student] | str | PathLike[str] | int,
    out: Path,
    jobs: int | None = 1,
    progress: Progress = quietly,
) -> Generated:
    source = "the assignment" if isinstance(assignment, Assignment) else assignment
    assignment = assignment if isinstance(assignment, Assignment) else Assignment.read(assignment)
    students = _students(roster)
    with _claimed(out):
        earlier = _earlier_set(out)
        with located(source):
            manifest = _same_manifest(assignment, earlier) if earlier else _new_manifest(assignment)
        with located(roster if isinstance(roster, str | PathLike) else out):
            enrolled = enrol(manifest.code, manifest.roster, students)
        manifest = manifest.model_copy(update={"roster": enrolled.roster})
        with Batch(out) as batch:
            if enrolled.newcomers:
                dealer = Dealer.after(earlier) if earlier else Dealer(manifest.assignment)
                papers = progress(dealer.deal(enrolled.newcomers, jobs), len(enrolled.newcomers), "Drawing and vetting")
                write_variants(batch, chain(stored_lines(earlier) if earlier else (), _new_lines(papers, source)))
                manifest = manifest.model_copy(update={"checked": dealer.statement()})
            elif earlier and not (out / KEY).exists():
                write_variants(batch, stored_lines(earlier))
            if assignment.logo and not (earlier and Path(earlier.assignment.logo).exists()):
                batch.write(f"private/{manifest.assignment.logo}", Path(assignment.logo).read_bytes())
            if earlier is None or manifest != earlier.manifest:
                write_manifest(batch, manifest)
            if earlier:
                _remove_outdated(batch, earlier, enrolled)
        problem_set = ProblemSet.open(out)
        write_sheets(problem_set)
    return Generated(problem_set, enrolled)


def _students(roster: Sequence[Student] | str | PathLike[str] | int) -> Sequence[Student]:
    if isinstance(roster, str | PathLike):
        from .roster import read_roster

        return read_roster(Path(roster))
    return numbered(roster) if isinstance(roster, int) else list(roster)


@contextmanager
def _claimed(folder: Path) -> Iterator[None]:
    """The folder, for this run alone. A run that fails leaves no empty one behind."""
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder}: this is a file, and a set is a folder. Give another name.")
    is_new = not folder.exists()
    folder.mkdir(parents=True, exist_ok=True)
    with locked(folder):
        try:
            yield
        finally:
            if is_new:
                with suppress(OSError):
                    folder.rmdir()


def _earlier_set(out: Path) -> ProblemSet | None:
    finish_batch(out)
    if (out / MANIFEST).exists() or (out / VARIANTS).exists():
        return ProblemSet.open(out)
    for pattern in StudentFiles.of("*"):
        if stray := next(out.glob(pattern), None):
            raise InputError(
                f"{out}: there are papers here, such as {stray.name}, but the record in private/ is gone. "
                "Restore it from a copy, or give another folder."
            )
    return None


def _new_manifest(assignment: Assignment) -> Manifest:
    """It holds no path of this machine, so the set can be moved."""
    logo = assignment.logo and f"logo{Path(assignment.logo).suffix.lower()}"
    problems = tuple(p.model_copy(update={"file": p.file and Path(p.file).name}) for p in assignment.problems)
    seed = assignment.seed or secrets.token_urlsafe(24)
    stored = assignment.model_copy(update={"seed": seed, "logo": logo, "problems": problems})
    manifest = Manifest(code=set_code(stored), assignment=stored, roster=())
    return Manifest.from_bytes(manifest.to_bytes())  # so that a first run works from just what a later one will read


def _same_manifest(assignment: Assignment, earlier: ProblemSet) -> Manifest:
    stored = earlier.assignment
    differences = assignment.differences(stored)
    if assignment.seed not in (None, stored.seed):
        differences.append("seed: it is not the set's")
    if _logo_differs(assignment.logo, stored.logo):
        differences.append("logo: it is not the set's")
    if differences:
        more = len(differences) - _MOST_DIFFERENCES
        lines = differences[:_MOST_DIFFERENCES] + ([f"and {more} more"] if more > 0 else [])
        raise InputError(
            f"the set in {earlier.path} was made from another assignment, and is left as it is.\n"
            + "".join(f"  {line}\n" for line in lines)
            + "Undo the change, or give another folder to --out. To mark by other rules, use `grade --rules`."
        )
    return earlier.manifest


def _logo_differs(given: str, stored: str) -> bool:
    if not given or not stored:
        return given != stored
    return Path(stored).exists() and Path(given).read_bytes() != Path(stored).read_bytes()


def _new_lines(papers: Iterable[list[Variant]], source: object) -> Iterator[bytes]:
    """Papers are drawn as they are written, so this is where an assignment that gives none is named."""
    with located(source):
        for variants in papers:
            yield from map(variant_line, variants)


def _remove_outdated(batch: Batch, earlier: ProblemSet, enrolled: Enrolled) -> None:
    for files in map(earlier.files, enrolled.renamed):
        batch.remove(files.questions)
        batch.remove(files.solutions)
    if enrolled.renamed or enrolled.newcomers:
        remove_exam(batch)
