"""Which of a student's sheets counts. Attempts are never mixed."""

import re
from dataclasses import dataclass, replace
from datetime import datetime

from ...solvers.errors import listed
from .entries import Remark
from .owners import Uploader
from .sheets import Sheet
from .spellings import problem_number


@dataclass(frozen=True, slots=True)
class Attempt:
    file: str
    sheet: Sheet
    uploader: Uploader

    @property
    def times(self) -> tuple[datetime, ...]:
        """When it was handed in: one time, or two if a form's date can be read both ways."""
        upload = self.uploader.upload
        return (upload.time, upload.time) if upload and upload.time else self.sheet.times

    @property
    def submitted(self) -> datetime | None:
        return self.times[0] if len(set(self.times)) == 1 else None

    @property
    def label(self) -> str:
        row = self.sheet.identity.row
        return self.file + (f", row {row}" if row else "") + (f" ({self.submitted})" if self.submitted else "")


def counting_attempt(attempts: list[Attempt]) -> tuple[Attempt, list[Remark]]:
    """The attempt that counts, and a remark on each choice that was made."""
    if len(attempts) == 1:
        return attempts[0], []
    remarks = []
    if strangers := _strangers(attempts):
        attempts = [each for each in attempts if each not in strangers]
        detail = f"Someone else handed in {_labels(strangers)} under this student's id. It was not marked."
        remarks.append(Remark("conflicting-ids", detail))
    files = {each.file for each in attempts}
    attempts = _gathered(_without_untouched(attempts))
    if any(each.file not in files for each in attempts):
        detail = "These came in one upload and answer different problems, so all were marked."
        remarks.append(Remark("files-joined", detail))
    if len(attempts) == 1:
        return attempts[0], remarks
    chosen, remark = _first_copy(attempts) if _are_alike(attempts) else _latest_or_fullest(attempts)
    return chosen, [*remarks, remark]


def _first_copy(copies: list[Attempt]) -> tuple[Attempt, Remark]:
    """The same work was in by the first of these times, so a second copy cannot make it late."""
    first = min(copies, key=lambda each: (each.submitted or datetime.max, not each.uploader.ids))
    others = _labels([each for each in copies if each is not first])
    return first, Remark("duplicate-file", f"The same answers are in {others}. They were marked once.")


def _latest_or_fullest(attempts: list[Attempt]) -> tuple[Attempt, Remark]:
    latest = _latest(attempts)
    chosen = max(latest, key=lambda each: (len(each.sheet.cells), _natural(each.file), each.sheet.identity.row))
    others = _labels([each for each in attempts if each is not chosen])
    if not _are_alike(latest):
        detail = (
            f"The order of {len(attempts)} attempts is unknown. Marked the fullest, or the last by name, "
            f"{chosen.label}, not {others}. To choose another, remove the rest and grade again."
        )
        return chosen, Remark("attempt-order-unknown", detail)
    detail = f"Marked the latest of {len(attempts)} attempts, {chosen.label}, not {others}."
    if len(chosen.sheet.cells) < (most := max(len(each.sheet.cells) for each in attempts)):
        detail += f" It has fewer answers than an earlier one: {len(chosen.sheet.cells)} against {most}."
    return chosen, Remark("latest-attempt", detail)


def _without_untouched(attempts: list[Attempt]) -> list[Attempt]:
    """An untouched sheet beside a filled one, in the same upload, is no attempt."""
    filled = {each.uploader for each in attempts if each.uploader.ids and each.sheet.cells}
    return [each for each in attempts if each.sheet.cells or each.uploader not in filled]


def _strangers(attempts: list[Attempt]) -> list[Attempt]:
    """Those from another account than the student's. If the roster knows no account, the first is taken as theirs."""
    unknown = [each for each in attempts if each.uploader.upload and not each.uploader.ids]
    if any(each.uploader.ids for each in attempts):
        return unknown
    first = min(unknown, key=lambda each: each.submitted or datetime.max, default=None)
    return [each for each in unknown if first and each.uploader.account != first.uploader.account]


def _gathered(attempts: list[Attempt]) -> list[Attempt]:
    """Parts of one attempt, put together: rows of one table, or the files of one upload with a problem in each."""
    groups: dict[object, list[Attempt]] = {}
    for each in attempts:
        identity = each.sheet.identity
        groups.setdefault((each.file, identity.stamp, identity.row), []).append(each)
    uploads: dict[object, list[Attempt]] = {}
    for index, whole in enumerate(map(_merged, groups.values())):
        uploads.setdefault(whole.uploader if whole.uploader.ids else index, []).append(whole)
    gathered = []
    for parts in uploads.values():
        gathered += [_merged(parts)] if _share_no_problem(parts) else parts
    return gathered


def _share_no_problem(parts: list[Attempt]) -> bool:
    problems = [{problem_number(cell.problem) for cell in part.sheet.cells} for part in parts]
    return sum(map(len, problems)) == len(set().union(*problems))


def _merged(parts: list[Attempt]) -> Attempt:
    cells = [cell for part in parts for cell in part.sheet.cells]
    files = "; ".join(dict.fromkeys(part.file for part in parts))
    return Attempt(files, replace(parts[0].sheet, cells=cells), parts[0].uploader)


def _latest(attempts: list[Attempt]) -> list[Attempt]:
    """Those that no other is known to follow."""
    times = [each.times for each in attempts if each.times]
    day_first = max((each[0] for each in times), default=None)
    month_first = max((each[-1] for each in times), default=None)
    return [each for each in attempts if not each.times or each.times[0] == day_first or each.times[-1] == month_first]


def _are_alike(attempts: list[Attempt]) -> bool:
    first, *others = map(_answers, attempts)
    return all(other == first for other in others)


def _answers(attempt: Attempt) -> set[tuple[object, ...]]:
    return {(problem_number(cell.problem), cell.quantity, cell.value, cell.unit) for cell in attempt.sheet.cells}


def _natural(file: str) -> list[str]:
    """`answers (10).csv` comes after `answers (9).csv`, and both after `answers.csv`."""
    parts = re.split("([0-9]+)", file.rpartition(".")[0] or file)
    return [part.zfill(20) if part.isdigit() else part for part in parts]


def _labels(attempts: list[Attempt]) -> str:
    return listed([each.label for each in attempts])
