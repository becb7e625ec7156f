"""Whose sheet is it? The sheet code, the id inside and the platform's file name must agree."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from ...generator.sets import ProblemSet
from ...solvers.errors import listed
from ..platforms.uploads import Upload
from .layouts import SHEET_CODE, Identity
from .roll import Ids, Roll, only


class Uploader(NamedTuple):
    upload: Upload | None = None
    ids: Ids = frozenset()  # the students whom it fits

    @property
    def student_id(self) -> str:
        return only(self.ids)

    @property
    def account(self) -> str:
        return self.upload.accounts[-1] if self.upload and self.upload.accounts else ""


class Ownership(NamedTuple):
    student_id: str  # the owner; or, if the sheet is set aside, the student most concerned
    is_accepted: bool
    issue: str = ""
    detail: str = ""


class Owners:
    def __init__(self, problem_set: ProblemSet) -> None:
        self._set = problem_set
        self._roll = Roll(problem_set.students)
        ids = self._roll.students
        self._by_code = {problem_set.sheet_code(each): each for each in ids}
        self._by_earlier_code = {code: each for each in ids for code in problem_set.earlier_codes(each)}
        self._by_stem = {problem_set.stem(each).casefold(): each for each in ids}

    def uploader(self, uploads: Sequence[Upload]) -> Uploader:
        for upload in uploads:
            by_account = next(filter(None, map(self._roll.account, upload.accounts)), None)
            if ids := by_account or self._roll.named(upload.name):
                return Uploader(upload, ids)
        return Uploader(uploads[-1]) if uploads else Uploader()

    def named_in(self, path: str) -> str:
        """The student whose handout, or folder, this file is named after; it is the weakest sign."""
        *folders, name = path.casefold().split("/")
        bare = name.rpartition(".")[0]
        for stem in (re.sub(r"[-_ ]answers.*", "", name), bare, *folders[-1:]):
            if stem in self._by_stem:
                return self._by_stem[stem]
        return only(self._roll.named(bare.partition(" - ")[2]))  # a form stores `answers - Ida Brook.csv`

    def owner(self, identity: Identity, uploader: Uploader, path: str) -> Ownership:
        """`path` is empty where the file holds several sheets, since its name then says nothing of each."""
        code = re.sub(r"\W+", "-", identity.code.upper())
        typed = identity.student_id or identity.email
        by_id = self._roll.resembling(identity.student_id) if typed else frozenset()
        by_id = by_id or self._roll.resembling(identity.email)
        concerned = uploader.student_id or only(self._roll.find(typed)) or only(by_id)
        if refusal := self._other_paper(code, concerned):
            return refusal
        signs = {
            f"the sheet code {code}": frozenset([self._by_code[code]] if code in self._by_code else []),
            f"the id '{typed:.40}'": by_id,
            f"the file's name from {uploader.upload and uploader.upload.platform}": uploader.ids,
        }
        signs = {sign: ids for sign, ids in signs.items() if ids}
        if not signs:
            return self._unnamed(typed, path)
        fitting = frozenset.intersection(*signs.values())
        if not fitting:
            said = listed([f"{sign} points to {listed(sorted(ids), 'or')}" for sign, ids in signs.items()])
            return Ownership(concerned, False, "conflicting-ids", f"Not marked, because {said}. Find out whose it is.")
        student_id = typed if typed in fitting else only(fitting)
        if not student_id:
            detail = f"Not marked, because it fits {listed(sorted(fitting))}. Put the full id in the sheet."
            return Ownership("", False, "ambiguous-student", detail)
        return self._accepted(student_id, identity, uploader, next(iter(signs)))

    def _other_paper(self, code: str, concerned: str) -> Ownership | None:
        if code in self._by_earlier_code:
            detail = "The sheet is from an earlier paper, and this student has been given a resit. It was not marked."
            return Ownership(self._by_earlier_code[code], False, "earlier-paper", detail)
        if SHEET_CODE.fullmatch(code) and not code.startswith(f"{self._set.code}-"):
            detail = f"The sheet code {code} is from another set; this one is {self._set.code}. It was not marked."
            return Ownership(concerned, False, "other-set", detail)
        return None

    def _unnamed(self, typed: str, path: str) -> Ownership:
        if not typed and (student_id := self.named_in(path)):
            return self._accepted(student_id, Identity(), Uploader(), "the file's name")
        detail = f"'{typed:.40}' is not on the roster" if typed else "The sheet does not say whose it is"
        return Ownership(typed[:100], False, "unknown-student", f"{detail}. Put the right id in it, and grade again.")

    def _accepted(self, student_id: str, identity: Identity, uploader: Uploader, sign: str) -> Ownership:
        if self._roll.students[student_id].withdrawn:
            return Ownership(
                student_id, False, "withdrawn-student", "This student has withdrawn, so it was not marked."
            )
        if (upload := uploader.upload) and upload.who and not uploader.ids:
            detail = f"{upload.platform} calls the sender '{upload.who:.60}', who is not on the roster."
            return Ownership(student_id, True, "unknown-uploader", f"{detail} It was matched by {sign}.")
        typed = identity.student_id
        if typed != student_id and (typed or not (identity.code or identity.email or uploader.ids)):
            given = f"gives the id '{typed:.40}'" if typed else "gives no id"
            detail = f"The sheet {given}, and was taken as {student_id}'s by {sign}."
            return Ownership(student_id, True, "id-adjusted", detail)
        return Ownership(student_id, True)
