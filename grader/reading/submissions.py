"""From the files that were handed in to each student's answers. One bad file never stops the rest."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from os import PathLike

from ...generator.record import Variant
from ...generator.sets import ProblemSet
from ...generator.tables.kinds import DocumentError
from ...generator.tables.limits import LimitError
from ...solvers.errors import InputError
from ..platforms.moodle_times import worksheet_uploads
from ..platforms.uploads import Upload, receipt, uploads_in
from .answers import Answers
from .attempts import Attempt, counting_attempt
from .entries import Attention, Submission
from .files import handed_in
from .owners import Owners, Uploader
from .sheets import Sheet, read_sheets

_WORKING = re.compile(r"\.(?:py|ipynb|m|mlx|jl|r|c|cpp|tex|md|bmp|svg|dwg|dxf|odt|doc|pages|mcdx|sm|std|ftl)$", re.I)


@dataclass(frozen=True)
class Inbox:
    """The attempt that counts for each student. Its cells are read only when it is asked for."""

    attempts: Mapping[str, Attempt]
    attention: Sequence[Attention]  # about the files; each submission has its own about its cells

    def submission(self, student_id: str, variants: Sequence[Variant]) -> Submission | None:
        attempt = self.attempts.get(student_id)
        if attempt is None:
            return None
        answers = Answers(attempt.sheet, variants)
        attention = [Attention(attempt.file, student_id, *remark) for remark in answers.remarks()]
        late = bool(attempt.uploader.upload and attempt.uploader.upload.late)
        return Submission(student_id, attempt.file, answers.entries, attempt.submitted, late, attention)


def read_submissions(
    problem_set: ProblemSet, paths: Iterable[str | PathLike[str]], skip: Iterable[str | PathLike[str]] = ()
) -> Inbox:
    sorter = _Sorter(Owners(problem_set))
    for name, content in handed_in(paths, skip):
        sorter.open(name, content)
    return Inbox(sorter.sorted(), sorter.attention)


class _Sorter:
    """Owners are settled only once every file is open, since a receipt may come after the files that it lists."""

    def __init__(self, owners: Owners) -> None:
        self._owners = owners
        self._sheets: list[tuple[str, list[Sheet]]] = []
        self._refused: list[tuple[str, InputError]] = []
        self._receipts: dict[str, Upload] = {}  # by the file that each vouches for
        self._worksheet: dict[str, Upload] = {}  # by Moodle's participant
        self._attempts: dict[str, list[Attempt]] = {}
        self.attention: list[Attention] = []

    def open(self, name: str, content: bytes | InputError) -> None:
        if isinstance(content, InputError):
            self._refuse(name, content)
        elif not self._read_receipt(name, content):
            try:
                self._sheets.append((name, read_sheets(content)))
            except InputError as error:
                # A worksheet inside a student's own upload is no evidence of when they handed in.
                if uploads_in(name) or not self._read_worksheet(content):
                    self._refuse(name, error)

    def _refuse(self, name: str, error: InputError) -> None:
        self._refused.append((name, type(error)(str(error))))  # without the traceback, which holds the file

    def _read_receipt(self, name: str, content: bytes) -> bool:
        folder, slash, base = name.rpartition("/")
        receipts = [each for each in uploads_in(base) if each.is_receipt] if base.endswith(".txt") else []
        if receipts:
            upload, stored = receipt(receipts[0], content)
            self._receipts |= {folder + slash + each: upload for each in stored}
            self._receipts[name] = upload._replace(is_receipt=True)
        return bool(receipts)

    def _read_worksheet(self, content: bytes) -> bool:
        try:
            uploads = worksheet_uploads(content)
        except InputError:
            return False
        self._worksheet |= uploads
        return bool(uploads)

    def sorted(self) -> dict[str, Attempt]:
        for name, sheets in self._sheets:
            self._assign(name, sheets)
        chosen = {}
        for student_id, attempts in self._attempts.items():
            chosen[student_id], remarks = counting_attempt(attempts)
            self.attention += [Attention(chosen[student_id].file, student_id, *remark) for remark in remarks]
        self._report_refused(chosen)
        self._report_empty_attempts(chosen)
        return chosen

    def _uploader(self, name: str) -> Uploader:
        uploads = [self._timed(upload) for upload in uploads_in(name)]
        listed = self._receipts.get(name)
        # A receipt speaks only for files whose own names say nothing else.
        if listed and all(each.time in (None, listed.time) for each in uploads):
            uploads.append(listed)
        return self._owners.uploader(uploads)

    def _timed(self, upload: Upload) -> Upload:
        listed = self._worksheet.get("".join(upload.accounts))
        return upload._replace(time=listed.time, late=listed.late) if listed else upload

    def _assign(self, name: str, sheets: list[Sheet]) -> None:
        uploader = self._uploader(name)
        rows = []
        for sheet in sheets:
            ownership = self._owners.owner(sheet.identity, uploader, name if len(sheets) == 1 else "")
            if ownership.is_accepted:
                self._attempts.setdefault(ownership.student_id, []).append(Attempt(name, sheet, uploader))
            if ownership.issue:
                rows.append(Attention(name, ownership.student_id, ownership.issue, ownership.detail))
        self.attention += dict.fromkeys(rows)

    def _report_refused(self, chosen: dict[str, Attempt]) -> None:
        past_limit: set[tuple[str, str, str]] = set()
        for name, error in self._refused:
            uploader = self._uploader(name)
            student_id = uploader.student_id or self._owners.named_in(name)
            issue, detail = "unreadable-file", f"It {error}"
            if isinstance(error, LimitError):
                issue, branch = "too-large", (name.rpartition(".zip/")[0] or name, student_id, detail)
                if branch in past_limit:  # one line for all the branches of a bomb
                    continue
                past_limit.add(branch)
            elif (
                student_id in chosen and _is_working(name, error) and not _is_later(uploader.upload, chosen[student_id])
            ):
                issue, detail = "other-file", "It lies beside the answer sheet, and was not marked."
            self.attention.append(Attention(name, student_id, issue, detail))

    def _report_empty_attempts(self, chosen: dict[str, Attempt]) -> None:
        """A receipt may be all that there is of an attempt."""
        told = {row.student_id for row in self.attention if not row.is_note}
        for name, upload in self._receipts.items():
            student_id = self._uploader(name).student_id if upload.is_receipt else ""
            if not student_id or student_id in told:
                continue
            if student_id not in chosen or _is_later(upload, chosen[student_id]):
                detail = f"{upload.platform} records an attempt at {upload.time} with no answer sheet."
                self.attention.append(Attention(name, student_id, "no-sheet", detail))


def _is_working(name: str, error: InputError) -> bool:
    """A scan, a drawing or a program, which was never meant as an answer sheet."""
    return isinstance(error, DocumentError) or bool(_WORKING.search(name))


def _is_later(upload: Upload | None, attempt: Attempt) -> bool:
    return bool(upload and upload.time and attempt.submitted and upload.time > attempt.submitted)
