"""Changes to one student's place in a set. Each removes the files that it makes wrong, and redraws nobody else."""

from pathlib import Path

from ..solvers.errors import InputError, located
from .dealing import Dealer
from .set_format import EARLIER, Enrolment, as_damage, current_line, earlier_line, variant_line, whose
from .set_writing import remove_exam, stored_lines, write_manifest, write_variants
from .sets import ProblemSet
from .sheets import new_sheet_code, write_sheets
from .storage import Batch


def rename(problem_set: ProblemSet, student_id: str, name: str) -> ProblemSet:
    entry, name = problem_set.enrolment(student_id), " ".join(name.encode(errors="replace").decode().split())
    if not 0 < len(name) <= 200:
        raise InputError(f"{problem_set.path}: {student_id}: give a name of 1 to 200 characters, in quotes.")
    listed_as = entry.name if entry.listed_as is None else entry.listed_as
    files = problem_set.files(student_id)
    with Batch(problem_set.path) as batch:
        _amend(batch, problem_set, entry.model_copy(update={"name": name, "listed_as": listed_as}))
        batch.remove(files.questions)
        batch.remove(files.solutions)
    return _reopened(problem_set.path)


def withdraw(problem_set: ProblemSet, student_id: str, withdrawn: bool = True) -> ProblemSet:
    """Their problems stay on record, so they can come back to the same paper."""
    entry = problem_set.enrolment(student_id)
    with Batch(problem_set.path) as batch:
        _amend(batch, problem_set, entry.model_copy(update={"withdrawn": withdrawn}))
        for name in problem_set.files(student_id) if withdrawn else ():
            batch.remove(name)
    return _reopened(problem_set.path)


def resit(problem_set: ProblemSet, student_id: str) -> tuple[ProblemSet, list[int]]:
    """Fresh problems under a new sheet code. Also returns the problems for which no unused variant was left."""
    entry = problem_set.active_enrolment(student_id)
    dealer = Dealer.after(problem_set)
    before = dealer.repeats.copy()
    (variants,) = dealer.deal([student_id], sitting=len(entry.sheets))
    taken = {sheet for other in problem_set.manifest.roster for sheet in other.sheets}
    sheets = (*entry.sheets, new_sheet_code(problem_set.code, student_id, taken))
    with Batch(problem_set.path) as batch:
        _replace_paper(batch, problem_set, entry, list(map(variant_line, variants)), problem_set.earlier_lines())
        _amend(batch, problem_set, entry.model_copy(update={"sheets": sheets}), checked=dealer.statement())
    return _reopened(problem_set.path), sorted(dealer.repeats - before)


def undo_resit(problem_set: ProblemSet, student_id: str) -> ProblemSet:
    """The student's last two papers change places, so nothing is lost and doing it again reverses it."""
    entry = problem_set.active_enrolment(student_id)
    if len(entry.sheets) < 2:
        raise InputError(f"{problem_set.path}: {student_id} has had no resit, so there is nothing to undo.")
    *older, wanted, current = entry.sheets
    with located(problem_set.path / EARLIER), as_damage():
        stored = [(line, *current_line(line)) for line in problem_set.earlier_lines()]
        lines = [restored for _, restored, sheet in stored if sheet == wanted]
        if list(map(whose, lines)) != list(map(whose, problem_set.lines(student_id))):
            raise InputError(f"the paper {wanted} is missing")
    with Batch(problem_set.path) as batch:
        _replace_paper(batch, problem_set, entry, lines, [line for line, _, sheet in stored if sheet != wanted])
        _amend(batch, problem_set, entry.model_copy(update={"sheets": (*older, current, wanted)}))
    return _reopened(problem_set.path)


def _replace_paper(
    batch: Batch, problem_set: ProblemSet, entry: Enrolment, lines: list[bytes], earlier: list[bytes]
) -> None:
    with batch.open(EARLIER) as file:
        file.writelines(earlier)
        file.writelines(earlier_line(line, entry.sheets[-1]) for line in problem_set.lines(entry.student_id))
    write_variants(batch, stored_lines(problem_set, {entry.student_id: lines}))
    for name in problem_set.files(entry.student_id):
        batch.remove(name)


def _amend(batch: Batch, problem_set: ProblemSet, entry: Enrolment, **changes: object) -> None:
    roster = tuple(entry if old.student_id == entry.student_id else old for old in problem_set.manifest.roster)
    write_manifest(batch, problem_set.manifest.model_copy(update={"roster": roster, **changes}))
    remove_exam(batch)


def _reopened(path: Path) -> ProblemSet:
    problem_set = ProblemSet.open(path)
    write_sheets(problem_set)
    return problem_set
