"""Verdicts on single answers."""

from dataclasses import replace

import pytest

from sidesway.generator.assignment import Assignment
from sidesway.generator.record import Answer, Variant
from sidesway.generator.rules import Marking, Tolerance
from sidesway.generator.variants import draw_variant
from sidesway.grader.marking import mark_problem
from sidesway.grader.reading.boxes import box
from sidesway.grader.reading.cells import read_cell
from sidesway.grader.reading.entries import Entry
from sidesway.solvers.expressions import parse
from support.marked import entries, marked, problem, verdicts
from support.slips import key_of

FAMILIES = ("beam", "frame", "sway-frame", "truss", "space-truss", "short")


def typed(variant, texts):
    read = {name: read_cell(text, box(variant, name)) for name, text in texts.items()}
    return mark_problem(variant, read, Tolerance(), Marking())


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("level", ["easy", "hard"])
def test_the_key_to_four_figures_earns_everything_and_just_outside_earns_nothing(family, level):
    assignment = Assignment.from_dict({"problems": [{"family": family, "level": level, "marks": 10}]})
    for student_id in ("a", "b"):
        variant = draw_variant(assignment, 1, "marking", student_id)
        key = {name: value if isinstance(value, str) else f"{value:.4g}" for name, value in key_of(variant).items()}
        assert typed(variant, key).score == pytest.approx(10)
        for name, answer in variant.answers.items():
            if not isinstance(answer.value, str):
                margin = 1 if answer.kind == "count" else 1.001 * max(0.01 * abs(answer.value), 0.002 * answer.scale)
                result = typed(variant, key | {name: repr(answer.value + margin)})
                assert result.marks[name].verdict == "wrong"
                assert result.score == pytest.approx(10 - answer.marks)


@pytest.mark.parametrize(("given", "verdict"), [(68.80625, "correct"), (67.44375, "correct"), (68.8063, "wrong")])
def test_the_edge_of_the_tolerance_is_inside_it(given, verdict):
    assert typed(problem("beam-two-spans"), {"M_BA": repr(given)}).marks["M_BA"].verdict == verdict


def test_a_small_value_has_the_floor_of_the_problem_s_scale():
    truss = problem("truss-four-bars")  # N_OD is 11.29 beside 613.4, so it may be 1.227 out
    assert [marked(truss, {"N_OD": value}).marks["N_OD"].verdict for value in (12.5, 12.53)] == ["correct", "wrong"]


def test_a_partly_filled_problem_and_an_unreadable_answer():
    given = entries({"M_AB": -85.94}) | {"M_BA": Entry("about 70", "unreadable", note="It is not a number.")}
    result = mark_problem(problem("beam-two-spans"), given, Tolerance(), Marking())
    assert [result.marks[name].verdict for name in ("M_AB", "M_BA", "M_BC")] == ["correct", "unreadable", "blank"]
    assert result.marks["M_BA"].feedback == "It is not a number."
    assert (result.score, result.diagnosis) == (1, "")


def test_counts_are_exact_and_have_no_slips():
    beam = problem("beam-two-spans", ask=["indeterminacy"])
    for wrong in (2.01, -2, 20):
        assert verdicts(marked(beam, {"Ds": 2, "Dk": wrong}, relative=0.5)) == {"Ds": "correct", "Dk": "wrong"}


@pytest.mark.parametrize(
    ("given", "mistake"), [(-27.29, "sign"), (27290, "unit-scale"), (0.02729, "unit-scale"), (-272.9, ""), (0, "")]
)
def test_sign_and_scale_may_rest_on_one_value(given, mistake):
    beam = problem("beam-two-spans")
    for others in (key_of(beam), {}):
        mark = marked(beam, others | {"Ry_C": given}).marks["Ry_C"]
        assert (mark.verdict, mark.mistake, mark.marks) == (("mistake", mistake, 0.25) if mistake else ("wrong", "", 0))


def test_tension_and_compression_swapped_throughout():
    truss = problem("truss-four-bars", ask=["bar-forces"])
    result = marked(truss, {name: -value for name, value in key_of(truss).items()})
    assert {mark.mistake for mark in result.marks.values()} == {"sign"}
    assert "Tension and compression" in result.marks["N_OA"].feedback


def test_one_sign_among_numbers_that_are_otherwise_wrong_is_chance():
    result = marked(problem("beam-two-spans"), {"M_AB": 13, "M_BA": -68.1, "Ry_A": 41, "Ry_C": 77})
    assert (result.mistakes, result.score) == ((), 0)


SHORT = Variant(
    *("007", 1, "short", "stiffness", "easy", "", {}),
    answers={
        "FEM_AB": Answer("FEM_AB", "", "FEM", "", "-w*L**2/12", 0, 2),
        "method": Answer("method", "", "choice", "", "force", 0, 1, ("force", "displacement")),
    },
)


@pytest.mark.parametrize(
    ("text", "verdict"),
    [("-wL^2/12", "correct"), ("-(L/6)(wL/2)", "correct"), ("wL²/12", "mistake"), ("-wL/12", "wrong")],
)
def test_symbolic_answers(text, verdict):
    result = mark_problem(SHORT, {"FEM_AB": Entry(text, "read", parse(text))}, Tolerance(), Marking())
    assert result.marks["FEM_AB"].verdict == verdict
    assert result.mistakes == (("sign",) if verdict == "mistake" else ())


def test_choices_and_a_bare_number_for_an_expression():
    for choice, verdict in (("force", "correct"), ("displacement", "wrong")):
        given = {"method": Entry(choice, "read", choice), "FEM_AB": Entry("-3", "read", -3.0)}
        assert verdicts(mark_problem(SHORT, given, Tolerance(), Marking())) == {"FEM_AB": "wrong", "method": verdict}


@pytest.mark.parametrize("method", ["stiffness", "flexibility", "kani", "moment-distribution", "three-moment"])
@pytest.mark.parametrize("value", [0.0, 1.0, -1e300, 1e-300])
def test_absurd_steps_earn_no_full_marks_and_stop_nothing(method, value):
    beam = problem("beam-overhang", method, ["steps", "end-moments", "reactions", "span-moments"])
    beam = replace(beam, answers={name: a for name, a in beam.answers.items() if a.value != value})
    assert "correct" not in verdicts(marked(beam, dict.fromkeys(beam.answers, value))).values()
