"""Tables of what a problem asks for and of its key, with the marks."""

import re
from collections.abc import Iterable, Mapping, Sequence

from ..generator.record import Answer, Variant
from ..solvers.notation import maths, number, number_text, symbol
from ..solvers.working import Table, Text
from .layout import parts

_STEP_NAME = re.compile(r"\b((?:X|MS)_\w+)")  # not any word with an underscore: a member may be called N1_N2
_WORD = re.compile(r"[^\W_]+")
_MOST_LISTED_SINGLY = 6  # answers
_LABEL_HEADINGS = ("Find", "Quantity", "Meaning", "Meaning of the first", "Unit")


def marks_text(marks: float) -> str:
    return f"{number_text(marks)} mark{'' if marks == 1 else 's'}"


def rounded_marks(marks: float) -> str:
    return number_text(round(marks, 2), 6)


def rounding_note(marks: Sequence[float]) -> str:
    """For a column of marks that does not seem to add up; otherwise empty."""
    adds_up = round(sum(round(mark, 2) for mark in marks), 2) == round(sum(marks), 2)
    return "" if adds_up else "Marks are rounded here, but added up in full."


def quantity_text(answer: Answer) -> Text:
    """A name such as `theta_B` in symbols, and one such as `method` as the word that it is."""
    return answer.quantity if answer.choices else (symbol(answer.quantity),)


def key_text(answer: Answer) -> Text:
    if isinstance(answer.value, str):
        return answer.value if answer.choices else (maths(answer.value),)
    return (number(answer.value),)


def table_of(columns: Mapping[str, Sequence[Text]], caption: str = "") -> Table:
    """From each heading's cells. A column with nothing in it is left out."""
    filled = {heading: cells for heading, cells in columns.items() if any(cells)}
    labels = sum(heading in _LABEL_HEADINGS for heading in filled)
    return Table(tuple(filled), tuple(zip(*filled.values(), strict=True)), caption, label_columns=labels)


def asked_table(variant: Variant, singly: bool = False) -> Table:
    """In a long list, answers that differ only in their place share a row, unless each needs its own."""
    answers = list(variant.answers.values())
    rows = [[answer] for answer in answers] if singly or len(answers) <= _MOST_LISTED_SINGLY else _alike(answers)
    firsts, is_shared = [row[0] for row in rows], len(rows) < len(answers)
    columns: dict[str, Sequence[Text]] = {
        "Find": [_names(row) for row in rows],
        "Meaning of the first" if is_shared else "Meaning": [_meaning_with_choices(answer) for answer in firsts],
        "Unit": [answer.unit for answer in firsts],
        "Marks each" if is_shared else "Marks": _marks_column(firsts),
    }
    return table_of(columns, _shares(variant))


def key_table(variant: Variant) -> Table:
    answers = list(variant.answers.values())
    columns: dict[str, Sequence[Text]] = {
        "Quantity": [quantity_text(answer) for answer in answers],
        "Meaning": [_with_symbols(answer.description) for answer in answers],
        "Unit": [answer.unit for answer in answers],
        "Answer": [key_text(answer) for answer in answers],
        "Marks": _marks_column(answers),
    }
    return table_of(columns, _shares(variant))


def _are_equal(answers: Iterable[Answer]) -> bool:
    return len({answer.marks for answer in answers}) == 1


def _marks_column(answers: Sequence[Answer]) -> list[str]:
    """None for equal shares: nine times 1.11 would not make the problem's 10."""
    return [] if _are_equal(answers) else [rounded_marks(answer.marks) for answer in answers]


def _shares(variant: Variant) -> str:
    answers = variant.answers.values()
    if len(answers) > 1 and _are_equal(answers):
        return f"The {len(answers)} answers have equal shares of the {marks_text(variant.marks)}."
    return rounding_note([answer.marks for answer in answers])


def _alike(answers: Iterable[Answer]) -> list[list[Answer]]:
    """Together, those whose descriptions are the same but for the nodes or numbers in their own subscripts."""
    rows: dict[tuple[object, ...], list[Answer]] = {}
    for answer in answers:
        prefix, _, place = answer.quantity.partition("_")
        wording = [word for word in _WORD.findall(answer.description) if not set(word) <= set(place)]
        rows.setdefault((prefix, answer.unit, answer.marks, answer.choices, *wording), []).append(answer)
    return list(rows.values())


def _names(answers: Iterable[Answer]) -> Text:
    return tuple(part for answer in answers for part in (", ", *parts(quantity_text(answer))))[1:]


def _meaning_with_choices(answer: Answer) -> Text:
    unnamed = [choice for choice in answer.choices if choice not in answer.description]
    return _with_symbols(f"{answer.description} ({' or '.join(answer.choices)})" if unnamed else answer.description)


def _with_symbols(description: str) -> Text:
    """A description is plain text, for the answer sheet. On a page, a name in it such as X_1 is typeset."""
    pieces = _STEP_NAME.split(description)
    if len(pieces) == 1:
        return description
    return tuple(symbol(piece) if index % 2 else piece for index, piece in enumerate(pieces))
