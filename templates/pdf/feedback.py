"""A student's feedback: each figure, what they gave beside what was expected, the marks and the diagnosis."""

import re

from ...generator.assignment import Assignment
from ...grader.marked_sheet import MarkedSheet, Part
from ...grader.marking import Mark
from ...solvers.notation import symbol
from ...solvers.working import Table, Text
from ..answers import key_text, quantity_text, rounded_marks, rounding_note, table_of
from ..question import percent_text, question_blocks
from .flow import SMALL, Document
from .front import Entry, identity, masthead, owner, particulars

# What opens a remark. The other verdicts' own words say what they are.
_VERDICTS = {"correct": "Correct.", "wrong": "Wrong.", "unreadable": "Unreadable.", "blank": "Blank."}
_LONGEST_SHOWN = 28  # characters of a typed answer


def feedback_pdf(assignment: Assignment, sheet: MarkedSheet, withhold: bool = False) -> bytes:
    """`assignment` holds the rules that were marked by. With `withhold`, no right value is printed."""
    document = Document(f"{assignment.title}: feedback", assignment.paper, owner(sheet.student))
    masthead(document, assignment, "feedback")
    particulars(document, [*identity(sheet.student), *_totals(sheet)])
    if not sheet.handed_in:
        document.paragraph("No answer sheet of yours could be marked. If you handed one in, tell your instructor.")
        return document.finish()
    particulars(document, [("Marking", _rules(assignment, withhold))], SMALL)
    for part in sheet.parts:
        with document.together():
            _problem(document, part, withhold)
    return document.finish()


def _out_of(score: float, most: float) -> str:
    return f"{rounded_marks(score)} of {rounded_marks(most)}"


def _totals(sheet: MarkedSheet) -> list[Entry]:
    percent = f" ({100 * sheet.score / sheet.max_score:.0f}\u00a0%)" if sheet.max_score else ""
    entries: list[Entry] = [("Score", _out_of(sheet.score, sheet.max_score) + percent)]
    if sheet.handed_in and len(sheet.parts) > 1:
        scores = ("void" if part.void else _out_of(part.score, part.max_score) for part in sheet.parts)
        each = (f"({number}) {score}".replace(" ", "\u00a0") for number, score in enumerate(scores, 1))
        entries.append(("By problem", ";  ".join(each)))
    if sheet.lateness.words:
        penalty = f", for which {rounded_marks(sheet.penalty)} marks have been taken off" if sheet.penalty else ""
        entries.append(("Handed in", sheet.lateness.words + penalty))
    return entries


def _rules(assignment: Assignment, withhold: bool) -> str:
    tolerance, marking = assignment.tolerance, assignment.marking
    shares = tolerance.relative, tolerance.floor, marking.follow_through, marking.mistake
    relative, floor, following, mistaken = map(percent_text, shares)
    text = (
        f"An answer is correct within {relative} of the right value, or within {floor} of the problem’s largest value"
        f" of its kind. One that follows rightly from your own earlier answers earns {following} of its marks, and one"
        f" that a known mistake explains earns {mistaken}."
    )
    return f"{text} The right values are withheld while the assignment is open." if withhold else text


def _problem(document: Document, part: Part, withhold: bool) -> None:
    aside = "void: it counts for nobody" if part.void else f"{_out_of(part.score, part.max_score)} marks"
    document.heading(f"Problem {part.variant.problem}", aside=aside)
    document.add(*question_blocks(part.variant))
    if diagnosis := part.marked.hint if withhold else part.marked.diagnosis:
        document.heading("What went wrong", level=2)
        document.paragraph(_with_symbols(diagnosis, part), keep=True)
    document.add(_table(part, withhold))


def _table(part: Part, withhold: bool) -> Table:
    marks = part.marked.marks.values()
    answers = [part.variant.answers.get(mark.quantity) for mark in marks]
    columns: dict[str, list[Text]] = {
        "Quantity": [quantity_text(a) if a else mark.quantity for mark, a in zip(marks, answers, strict=True)],
        "Unit": [answer.unit if answer else "" for answer in answers],
        "You gave": [_typed(mark.given) for mark in marks],
        "Expected": [key_text(answer) if answer and not withhold else "" for answer in answers],
        "Marks": ["" if part.void else _earned(mark) for mark in marks],
        "Verdict": [_remark(mark, part, withhold) for mark in marks],
    }
    return table_of(columns, "" if part.void else rounding_note([mark.max_marks for mark in marks]))


def _remark(mark: Mark, part: Part, withhold: bool) -> Text:
    if mark.by_instructor:
        return f"From your instructor: {mark.hint}" if mark.hint else "From your instructor."
    words = mark.hint if withhold or mark.verdict != "wrong" else mark.feedback
    return _with_symbols(f"{_VERDICTS.get(mark.verdict, '')} {words}".strip(), part)


def _with_symbols(text: str, part: Part) -> Text:
    """With the names of the quantities asked, such as theta_B, in symbols."""
    pieces = re.split(r"(\w+_\w+)", text)
    return tuple(symbol(piece) if piece in part.variant.answers and "_" in piece else piece for piece in pieces)


def _typed(text: str) -> str:
    text = " ".join(text.split())
    text = "−" + text[1:] if text.startswith("-") else text
    return text if len(text) <= _LONGEST_SHOWN else text[: _LONGEST_SHOWN - 1] + "…"


def _earned(mark: Mark) -> str:
    return _out_of(mark.marks, mark.max_marks) if mark.max_marks else rounded_marks(mark.marks)
