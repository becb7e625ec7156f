"""Solving a stored set again, to find keys that differ and to mend them."""

import csv
import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice
from typing import NamedTuple

from ..solvers.equivalence import equivalent
from ..solvers.errors import InputError
from ..solvers.expressions import parse
from ..solvers.quantities import results
from .parallel import mapped
from .progress import Progress, quietly
from .record import Answer, Variant
from .set_format import KEY, is_as_set, key_rows, read_variant, variant_line
from .set_writing import remove_exam, stored_lines, write_variants
from .sets import ProblemSet
from .storage import Batch
from .tables.writing import unguarded
from .variants import solved_again

_SAME = 1e-6  # of a value or its scale: far above round-off between machines, and far below any tolerance


class Difference(NamedTuple):
    student_id: str
    problem: int
    stored: Answer
    found: Answer


class Fault(NamedTuple):
    """A question that cannot be checked, and so cannot be mended."""

    student_id: str
    problem: int
    reason: str


@dataclass(frozen=True)
class Findings:
    differences: list[Difference]
    faults: list[Fault]
    stale_rows: list[str]  # where key.csv does not say what variants.jsonl does


def check_set(problem_set: ProblemSet, jobs: int | None = 1, progress: Progress = quietly) -> Findings:
    ids = [student.student_id for student in problem_set.students]
    by_student = progress(mapped(partial(_check_student, problem_set), ids, jobs), len(ids), "Solving again")
    found = [finding for findings in by_student for finding in findings]
    differences = [finding for finding in found if isinstance(finding, Difference)]
    faults = [finding for finding in found if isinstance(finding, Fault)]
    return Findings(differences, faults, list(_stale_rows(problem_set)))


def mend_set(problem_set: ProblemSet, findings: Findings) -> ProblemSet:
    """Store the values that were found. The solutions that showed the old ones are removed."""
    mended: dict[str, list[bytes]] = {}
    for student_id, problem, _, found in findings.differences:
        lines = mended.setdefault(student_id, problem_set.lines(student_id))
        variant = read_variant(lines[problem - 1])
        lines[problem - 1] = variant_line(replace(variant, answers={**variant.answers, found.quantity: found}))
    with Batch(problem_set.path) as batch:
        write_variants(batch, stored_lines(problem_set, mended))
        for student_id in mended:
            batch.remove(problem_set.files(student_id).solutions)
        if mended:
            remove_exam(batch)
    return ProblemSet.open(problem_set.path)


def _check_student(problem_set: ProblemSet, student_id: str) -> list[Difference | Fault]:
    findings: list[Difference | Fault] = []
    for line, variant in zip(problem_set.lines(student_id), problem_set.variants(student_id), strict=True):
        try:
            if not is_as_set(line):
                raise InputError("the question has been altered since it was handed out. Restore the set from a copy.")
            findings += _differences(variant)
        except InputError as error:
            findings.append(Fault(student_id, variant.problem, str(error)))
    return findings


def _differences(variant: Variant) -> Iterator[Difference]:
    answers = _fresh_keys(variant)
    for name, stored in variant.answers.items():
        if name not in answers:
            raise InputError(f"it asks for {name}, which this structure does not have. Restore the set from a copy.")
        found = replace(stored, value=answers[name].value, unit=answers[name].unit, scale=answers[name].scale)
        if _same(stored, found):
            continue
        is_step = variant.briefed and name not in results(variant.model)
        if is_step and answers[name].description != stored.description:
            raise InputError(f"this version means something else by {name} than the paper did. The stored key stands.")
        yield Difference(variant.student_id, variant.problem, stored, found)


def _fresh_keys(variant: Variant) -> Mapping[str, Answer]:
    if variant.family == "short":
        from .short import short_answers

        return short_answers(variant)
    return solved_again(variant)


def _same(stored: Answer, found: Answer) -> bool:
    if stored.unit != found.unit or abs(stored.scale - found.scale) > _SAME * found.scale:
        return False
    if isinstance(stored.value, str) or isinstance(found.value, str):
        return stored.value == found.value or (not stored.choices and _is_equal(str(stored.value), str(found.value)))
    return abs(stored.value - found.value) <= _SAME * max(abs(found.value), found.scale)


def _is_equal(stored: str, found: str) -> bool:
    """Another version may write the same expression another way."""
    try:
        return equivalent(parse(stored), found, _SAME)
    except InputError:
        return False


def _stale_rows(problem_set: ProblemSet) -> Iterator[str]:
    """Whatever the order of the rows, and however a spreadsheet has saved them."""
    if not (problem_set.path / KEY).is_file():
        yield "the file is missing"
        return
    rows = csv.reader((problem_set.path / KEY).read_bytes().decode("utf-8-sig", "replace").splitlines())
    try:
        written = {(unguarded(row[0]), *row[1:3]): row[-1] for row in islice(rows, 1, None) if row}
    except csv.Error:
        yield "it cannot be read"
        return
    for line in stored_lines(problem_set):
        for student_id, problem, quantity, _, value in key_rows(read_variant(line)):
            cell = written.pop((student_id, str(problem), quantity), None)
            if cell is None or not _says(unguarded(cell), value):
                found = "the row is missing" if cell is None else f"it has {cell:.40}"
                yield f"{student_id}, problem {problem}, {quantity}: {found}, but the record has {value}"
    yield from (f"{', '.join(row):.80}: the record has no such row" for row in written)


def _says(cell: str, value: float | str) -> bool:
    try:
        return cell == str(value) or math.isclose(float(cell), float(value), rel_tol=_SAME)
    except ValueError:
        return False
