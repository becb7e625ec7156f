"""From one problem's typed answers to verdicts and marks. A class and a practising student are marked alike."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias

from ..generator.record import Answer, Variant
from ..generator.rules import Marking, Tolerance
from ..solvers.equivalence import equivalent
from ..solvers.expressions import Constant, Expression, Unary
from .diagnosis import best_fit
from .follow_through import Chain, follow
from .lone_slips import lone_slips
from .predictions import can_be_reworked
from .reading.entries import Entry
from .remarks import WRONG_SIGN, Findings, joined
from .work import Work, is_measured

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


class _Judgement(NamedTuple):
    verdict: Verdict
    mistake: str = ""
    feedback: str = ""
    hint: str = ""

    def with_note(self, note: str) -> "_Judgement":
        """With the reader's note on how the cell was read."""
        return self._replace(feedback=joined(self.feedback, note), hint=joined(self.hint, note))


_CORRECT, _WRONG = _Judgement("correct"), _Judgement("wrong")


def mark_problem(
    variant: Variant, entries: Mapping[str, Entry], tolerance: Tolerance, marking: Marking
) -> MarkedProblem:
    """An answer with no entry is blank, so a problem may be marked when it is partly filled in."""
    work = _work(variant, entries, tolerance)
    findings = _examine(work) if work.wrong else None
    shares = {"correct": 1.0, "follow-through": marking.follow_through, "mistake": marking.mistake}
    marks = {}
    for quantity, answer in variant.answers.items():
        entry = entries.get(quantity, BLANK)
        if findings and quantity in work.wrong:
            judgement = _wrong_number(findings, quantity)
        else:
            judgement = _CORRECT if quantity in work.given else _other_answer(answer, entry, tolerance)
        verdict, mistake, feedback, hint = judgement.with_note(entry.note) if entry.note else judgement
        earned = answer.marks * shares.get(verdict, 0.0)
        marks[quantity] = Mark(quantity, entry.typed, verdict, earned, answer.marks, mistake, feedback, hint)
    if not findings:
        return MarkedProblem(marks)
    return MarkedProblem(marks, findings.diagnosis(withhold=False), findings.diagnosis(withhold=True))


def _work(variant: Variant, entries: Mapping[str, Entry], tolerance: Tolerance) -> Work:
    given, blank = {}, []
    for quantity, answer in variant.answers.items():
        if is_measured(answer):
            entry = entries.get(quantity, BLANK)
            if entry.state == "blank":
                blank.append(quantity)
            elif entry.state == "read" and isinstance(entry.value, (int, float)):
                given[quantity] = float(entry.value)
    return Work(variant, tolerance, given, tuple(blank))


def _examine(work: Work) -> Findings:
    chain, fit = Chain(tuple(work.given)), None
    if len(work.given) > 1 and can_be_reworked(work.variant):
        chain = follow(work) if len(work.wrong) > 1 else chain
        fit = best_fit(work, chain)
    return Findings(work, chain, fit, lone_slips(work, chain, fit.explained if fit else frozenset()))


def _wrong_number(findings: Findings, quantity: str) -> _Judgement:
    mistake = findings.mistake(quantity)
    otherwise: Verdict = "mistake" if mistake else "wrong"
    verdict: Verdict = "follow-through" if findings.chain.earns(quantity) else otherwise
    return _Judgement(verdict, mistake, findings.feedback(quantity), findings.hint(quantity))


def _other_answer(answer: Answer, entry: Entry, tolerance: Tolerance) -> _Judgement:
    """A blank, a count, a choice or an expression: nothing follows from it."""
    if entry.state != "read":
        return _Judgement(entry.state)
    given, key = entry.value, answer.value
    if isinstance(given, str) and isinstance(key, str):
        return _CORRECT if given.casefold() == key.casefold() else _WRONG
    if not isinstance(key, str) or answer.choices or given is None or isinstance(given, str):
        return _CORRECT if given == key else _WRONG
    expression = _as_expression(given) if isinstance(given, (int, float)) else given
    if equivalent(expression, key, tolerance.relative):
        return _CORRECT
    if equivalent(Unary("-", expression), key, tolerance.relative):
        return _Judgement("mistake", "sign", WRONG_SIGN, WRONG_SIGN)
    return _WRONG


def _as_expression(number: float) -> Expression:
    size = Constant(repr(abs(number)))
    return Unary("-", size) if number < 0 else size
