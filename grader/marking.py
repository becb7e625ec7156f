"""From one problem's typed answers to verdicts and marks. A class and a practising student are marked alike."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, TypeAlias

from ..generator.record import Answer, Variant
from ..generator.rules import Marking, Tolerance
from ..solvers.equivalence import equivalent
from ..solvers.expressions import Constant, Expression, Unary
from .attempt import Attempt
from .diagnosis import best_fit
from .follow_through import Chain, follow
from .lone_slips import lone_slips
from .predictions import can_be_reworked
from .reading.entries import Entry
from .remarks import Findings

Verdict: TypeAlias = Literal["blank", "unreadable", "correct", "follow-through", "mistake", "wrong"]
BLANK = Entry("", "blank")


@dataclass(frozen=True, slots=True)
class Mark:
    quantity: str
    given: str  # as it was typed
    verdict: Verdict
    marks: float
    max_marks: float
    mistake: str = ""  # the id of the mistake that explains this answer, whatever the verdict
    feedback: str = ""  # in full, so it may quote right values
    hint: str = ""  # a line that gives away no right value
    by_instructor: bool = False  # the marks come from an override


@dataclass(frozen=True)
class MarkedProblem:
    marks: Mapping[str, Mark]  # by quantity, in the order asked
    diagnosis: str = ""  # what went wrong and where it began; it may quote right values
    hint: str = ""  # the diagnosis without them

    @property
    def score(self) -> float:
        return sum(mark.marks for mark in self.marks.values())

    @property
    def mistakes(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(mark.mistake for mark in self.marks.values() if mark.mistake))


def mark_problem(
    variant: Variant, entries: Mapping[str, Entry], tolerance: Tolerance, marking: Marking
) -> MarkedProblem:
    """An answer with no entry is blank, so a problem may be marked when it is partly filled in."""
    attempt = _attempt(variant, entries, tolerance)
    findings = _examine(attempt) if attempt.wrong else None
    shares = {"correct": 1.0, "follow-through": marking.follow_through, "mistake": marking.mistake}
    marks = {}
    for quantity, answer in variant.answers.items():
        entry = entries.get(quantity, BLANK)
        if findings and quantity in attempt.wrong:
            verdict, mistake, feedback, hint = _wrong_number(findings, quantity)
        elif quantity in attempt.given:
            verdict, mistake, feedback, hint = "correct", "", "", ""
        else:
            verdict, mistake, hint = _other_answer(answer, entry, tolerance)
            feedback = hint
        if entry.note:
            note = entry.note[0].upper() + entry.note[1:].rstrip(".") + "."
            feedback, hint = f"{feedback} {note}".strip(), f"{hint} {note}".strip()
        earned = answer.marks * shares.get(verdict, 0.0)
        marks[quantity] = Mark(quantity, entry.typed, verdict, earned, answer.marks, mistake, feedback, hint)
    if not findings:
        return MarkedProblem(marks)
    return MarkedProblem(marks, findings.diagnosis(withhold=False), findings.diagnosis(withhold=True))


def _attempt(variant: Variant, entries: Mapping[str, Entry], tolerance: Tolerance) -> Attempt:
    given, blank = {}, []
    for quantity, answer in variant.answers.items():
        if answer.kind != "count" and not isinstance(answer.value, str):
            entry = entries.get(quantity, BLANK)
            if entry.state == "blank":
                blank.append(quantity)
            elif entry.state == "read" and isinstance(entry.value, (int, float)):
                given[quantity] = float(entry.value)
    return Attempt(variant, tolerance, given, tuple(blank))


def _examine(attempt: Attempt) -> Findings:
    chain, fit = Chain(tuple(attempt.given)), None
    if len(attempt.given) > 1 and can_be_reworked(attempt.variant):
        chain = follow(attempt) if len(attempt.wrong) > 1 else chain
        fit = best_fit(attempt, chain)
    return Findings(attempt, chain, fit, lone_slips(attempt, chain, fit.explained if fit else frozenset()))


def _wrong_number(findings: Findings, quantity: str) -> tuple[Verdict, str, str, str]:
    mistake = findings.mistake(quantity)
    verdict: Verdict = "follow-through" if findings.chain.earns(quantity) else "mistake" if mistake else "wrong"
    return verdict, mistake, findings.feedback(quantity), findings.hint(quantity)


def _other_answer(answer: Answer, entry: Entry, tolerance: Tolerance) -> tuple[Verdict, str, str]:
    """A blank, a count, a choice or an expression: nothing follows from it."""
    if entry.state != "read":
        return entry.state, "", ""
    given, key = entry.value, answer.value
    if not isinstance(key, str) or answer.choices or given is None or isinstance(given, str):
        right = given.casefold() == key.casefold() if isinstance(given, str) and isinstance(key, str) else given == key
        return "correct" if right else "wrong", "", ""
    expression: Expression = _as_expression(given) if isinstance(given, (int, float)) else given
    if equivalent(expression, key, tolerance.relative):
        return "correct", "", ""
    if equivalent(Unary("-", expression), key, tolerance.relative):
        return "mistake", "sign", "Right but for its sign."
    return "wrong", "", ""


def _as_expression(number: float) -> Expression:
    size = Constant(repr(abs(number)))
    return Unary("-", size) if number < 0 else size
