"""Finding a student from whatever they, or a platform, call them."""

import re
import unicodedata
from collections.abc import Callable, Iterable
from functools import cached_property

from ...generator.record import Student
from ...generator.roster import institution_ids
from ...generator.tables.headings import folded

Ids = frozenset[str]


def only(ids: Ids) -> str:
    """The one id; empty if there are none or several."""
    return min(ids) if len(ids) == 1 else ""


class Roll:
    """Each look-up gives every student who fits, and leaves the choice to its caller."""

    def __init__(self, students: Iterable[Student]) -> None:
        self.students = {student.student_id: student for student in students}

    def find(self, typed: str) -> Ids:
        """The student with just this id, or else all whom it resembles."""
        return frozenset([typed]) if typed in self.students else self.resembling(typed)

    def resembling(self, typed: str) -> Ids:
        """By an id that may have lost its zeros or changed its case; failing that, by an alias or an email."""
        key = _loosened(typed)
        return frozenset(self._by_id.get(key) or self._by_alias.get(key) or self._by_bare_id.get(folded(key)) or ())

    def account(self, alias: str) -> Ids:
        """By a platform's own name or number for them."""
        key = _loosened(alias)
        return frozenset(self._by_alias.get(key) or self._by_id.get(key) or self._by_mailbox.get(key) or ())

    def named(self, name: str) -> Ids:
        """`Ida Brook`, `Brook, Ida` and `brookida` are one name."""
        return frozenset(self._by_name.get(folded(name), ()))

    def identify(self, other: Student) -> str:
        """The id of the one student who shares an id, an alias or an email with `other`, from another list."""
        keys = dict.fromkeys([*institution_ids(other), *other.aliases])
        return next(filter(None, (only(self.find(key)) for key in keys)), "")

    def _index(self, keys: Callable[[Student], Iterable[str]]) -> dict[str, set[str]]:
        index: dict[str, set[str]] = {}
        for student in self.students.values():
            for key in filter(None, keys(student)):
                index.setdefault(key, set()).add(student.student_id)
        return index

    @cached_property
    def _by_id(self) -> dict[str, set[str]]:
        return self._index(lambda student: [_loosened(student.student_id)])

    @cached_property
    def _by_bare_id(self) -> dict[str, set[str]]:
        """`21CE045` for `21/CE/045`. Figures alone keep their marks, since 1-23 is not 12-3."""
        return self._index(lambda student: [key for key in [folded(student.student_id)] if not key.isdigit()])

    @cached_property
    def _by_alias(self) -> dict[str, set[str]]:
        return self._index(lambda student: map(_loosened, (*student.aliases, student.email)))

    @cached_property
    def _by_mailbox(self) -> dict[str, set[str]]:
        return self._index(lambda student: [_loosened(student.email.partition("@")[0])])

    @cached_property
    def _by_name(self) -> dict[str, set[str]]:
        return self._index(lambda student: _turned(student.name))


def _loosened(typed: str) -> str:
    text = "".join(unicodedata.normalize("NFKC", typed).casefold().split())
    if number := re.fullmatch(r"([0-9]+|[0-9]{1,3}(?:,[0-9]{3})+)(?:[.,]0{1,2})?", text):
        return number[1].replace(",", "").lstrip("0") or "0"
    return text


def _turned(name: str) -> list[str]:
    """The name begun at each of its words, as the family name may come first or last."""
    words = [folded(word) for word in re.split(r"[\s,_]+", name)]
    return ["".join(words[start:] + words[:start]) for start in range(len(words))]
