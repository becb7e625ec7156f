"""Drawing a short question, and working it again from its record."""

import math
from collections.abc import Mapping
from typing import Any, cast

from ...solvers.errors import DisagreementError, InputError, listed, suggestion
from ...solvers.expressions import spelt_out
from ...solvers.model import Structure
from ...solvers.reading import MOST_SYMBOLS
from ...solvers.working import Block, Paragraph, Section, Working
from ..assignment import Assignment
from ..draws import Draws
from ..problem import Problem
from ..record import Answer, Posed, Variant
from ..rejection import Reason, RejectedError
from ..rounding import without_round_off
from . import fixed_end, flexibility, indeterminacy, reciprocal, stiffness, stiffness_layouts
from .givens import Givens
from .topic import Details, Finding, Topic, Worked

TOPICS = {
    "indeterminacy": Topic("Degrees of indeterminacy", indeterminacy.draw, indeterminacy.work, has_symbols=False),
    "stiffness-coefficient": Topic("A stiffness coefficient", stiffness_layouts.coefficient, stiffness.work),
    "flexibility-coefficient": Topic("A flexibility coefficient", flexibility.draw, flexibility.work),
    "truss-joint": Topic("The stiffness of a truss joint", stiffness_layouts.truss_joint, stiffness.work),
    "member-stiffness": Topic("The stiffness of a member", stiffness_layouts.member, stiffness.work),
    "fixed-end-moment": Topic("A fixed-end moment", fixed_end.draw, fixed_end.work),
    "reciprocal-theorem": Topic("Maxwell's reciprocal theorem", reciprocal.draw, reciprocal.work),
}
_SHARE_IN_SYMBOLS = 0.4
_AGREEMENT = 1e-8


def draw_short(problem: Problem, assignment: Assignment, draws: Draws) -> Posed:
    """Or `RejectedError`, to draw again."""
    topics = [name for name in problem.topics or TOPICS if TOPICS[name].has_symbols or not problem.symbolic]
    name = draws.choice(topics or list(problem.topics or ()))
    symbolic = draws.chance(_SHARE_IN_SYMBOLS) if problem.symbolic is None else problem.symbolic
    givens = Givens(draws, problem.level, symbolic, assignment.units, assignment.convention)
    keys, details = TOPICS[name].draw(givens)
    details = {"topic": name, **details}
    structure = Structure.from_dict(keys)
    worked = _work(structure, details)
    for finding in worked.findings:
        if finding.quantity.kind != "count" and not finding.value:
            raise RejectedError(Reason.NEAR_ZERO)
        if not _agrees(finding):
            raise RejectedError(Reason.DISAGREEMENT)
    weights = {finding.quantity.name: problem.weights.get(finding.quantity.name, 1.0) for finding in worked.findings}
    answers = {}
    for finding, (quantity, weight) in zip(worked.findings, weights.items(), strict=True):
        answers[quantity] = _answer(structure, finding, problem.marks * weight / sum(weights.values()))
    task = " ".join([worked.task, *map(_in_terms, worked.findings)]).strip()
    return Posed(task, keys, answers, short=details)


def short_question(variant: Variant) -> tuple[Block, ...]:
    return Paragraph(variant.task), *_work(variant.model, variant.short).figures


def short_working(variant: Variant) -> Working:
    worked = _checked(variant)
    check = Section("Check", f"{worked.second_route} gives the same.", ())
    return Working(TOPICS[variant.short["topic"]].title, (*worked.sections, check))


def short_answers(variant: Variant) -> Mapping[str, Answer]:
    """The key, found afresh from the stored question. It carries no marks."""
    return {finding.quantity.name: _answer(variant.model, finding, 0) for finding in _checked(variant).findings}


def _work(structure: Structure, details: Details) -> Worked:
    topic = str(details.get("topic"))
    if topic not in TOPICS:
        raise InputError(f"unknown topic '{topic}'. {suggestion(topic, TOPICS)}")
    return TOPICS[topic].work(structure, details)


def _checked(variant: Variant) -> Worked:
    worked = _work(variant.model, variant.short)
    for finding in worked.findings:
        if not _agrees(finding):
            raise DisagreementError(
                f"{finding.quantity.name} is {finding.value} by one route, {finding.check} by the other."
            )
    return worked


def _agrees(finding: Finding) -> bool:
    """Values in symbols are compared at their sample point."""
    if isinstance(finding.value, str) or isinstance(finding.check, str):
        return finding.value == finding.check
    return math.isclose(float(finding.value), float(finding.check), rel_tol=_AGREEMENT)


def _in_terms(finding: Finding) -> str:
    """An answer in symbols must say which it may hold."""
    value: Any = finding.value
    if not getattr(value, "is_symbolic", False):
        return ""
    return f"Your answer may use {listed(list(value.field.symbols), most=MOST_SYMBOLS)}."


def _answer(structure: Structure, finding: Finding, marks: float) -> Answer:
    quantity, value = finding.quantity, finding.value
    named = quantity.name, quantity.description, quantity.kind
    if isinstance(value, str):
        return Answer(*named, "", value, 0, marks, finding.choices)
    if getattr(value, "is_symbolic", False):
        return Answer(*named, "", spelt_out(cast(Any, value).expression()), 0, marks)
    unit, factor = quantity.unit(structure) if finding.unit is None else (finding.unit, 1)
    key = value if isinstance(value, int) else without_round_off(float(value) * factor)
    return Answer(*named, unit, key, abs(key), marks)
