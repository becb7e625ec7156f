"""Follow-through. The students' values are worked by hand, for the reference beam of two spans unless it says so:
AB is 4 m with 60 kN/m and fixed at A, BC is 3 m with 100 kN at its middle, and EI is 1."""

import copy

import pytest

from sidesway.solvers import Structure, solve
from support.marked import marked, problem, verdicts
from support.slips import as_asked, key_of

# M = FEM + (2EI/L)(2θ_near + θ_far), then statics, from wrong rotations.
ROTATIONS = {"theta_B": -20, "theta_C": -10}
MOMENTS = {"M_AB": -90, "M_BA": 60, "M_BC": -70.833}
REACTIONS = {"Ry_A": 127.5, "Ry_B": 186.11, "Ry_C": 26.389}


def following(result):
    return {name for name, verdict in verdicts(result).items() if verdict == "follow-through"}


def test_moments_and_reactions_follow_from_wrong_rotations():
    result = marked(problem("beam-two-spans"), ROTATIONS | MOMENTS | REACTIONS | {"Rm_A": -90})
    assert following(result) == {*MOMENTS, *REACTIONS}
    assert [result.marks[name].verdict for name in ("theta_B", "theta_C", "Rm_A")] == ["wrong"] * 3
    assert result.score == 3
    assert result.mistakes == ()
    assert "first wrong step is theta_B" in result.diagnosis
    assert "theta_B" in result.marks["Ry_A"].feedback
    assert result.marks["Rm_A"].feedback == "Repeats your M_AB."


def test_a_pinned_end_may_also_take_the_moment_that_the_wrong_rotations_give():
    reactions = {"Ry_B": 182.5, "Ry_C": 30}  # with M_CB = 10.83
    assert following(marked(problem("beam-two-spans"), ROTATIONS | MOMENTS | reactions)) == {*MOMENTS, *reactions}


@pytest.mark.parametrize("method", ["stiffness", "flexibility", "kani", "moment-distribution", "three-moment"])
def test_reactions_and_span_moments_follow_from_end_moments_by_any_method(method):
    beam = problem("beam-two-spans", method, ["end-moments", "reactions", "span-moments"])
    spans = {"Mmax_AB": -90 + 127.5**2 / 120, "Mmax_BC": 26.389 * 1.5}
    assert following(marked(beam, MOMENTS | REACTIONS | spans)) == {*REACTIONS, *spans}


def test_a_stage_that_is_not_asked_is_passed_through():
    beam = problem("beam-two-spans", ask=["displacements", "reactions"])
    assert following(marked(beam, ROTATIONS | {"Ry_A": 127.5})) == {"Ry_A"}


def test_moments_follow_from_rotations_even_where_the_method_finds_these_last():
    beam = problem("beam-two-spans", "flexibility", ["displacements", "end-moments"])
    assert following(marked(beam, ROTATIONS | MOMENTS)) == set(MOMENTS)


def test_everything_follows_from_one_wrong_fixed_end_moment():
    beam = problem("beam-two-spans", ask=["steps", "end-moments"])
    # PL_1 = 100 − 37.5, and [7/3 2/3; 2/3 4/3]·θ = −[62.5 37.5]
    later = {"PL_1": 62.5, "theta_B": -21.875, "theta_C": -17.1875, "M_AB": -90.94, "M_BA": 78.125, "M_BC": -78.125}
    result = marked(beam, key_of(beam) | {"FEM_BA": 100} | later)
    assert following(result) == set(later)
    assert "first wrong step is FEM_BA" in result.diagnosis


def test_reactions_follow_from_redundants_but_moments_that_repeat_them_do_not():
    given = {"X_1": -90, "X_2": -60, "M_AB": -90, "M_BA": 60, "M_BC": -60, "Ry_A": 127.5, "Ry_B": 182.5, "Ry_C": 30}
    assert following(marked(problem("beam-two-spans", "flexibility"), given)) == {"Ry_A", "Ry_B", "Ry_C"}


def test_a_truss_goes_from_displacements_to_bar_forces_to_reactions():
    truss = problem("truss-four-bars", ask=["displacements", "bar-forces", "reactions"])
    assert truss.answers["ux_O"].unit == "mm"
    # OA is 4 m long, at 45° up to the left, with EA = 800
    given = {"ux_O": 2000, "uy_O": -3000, "N_OA": 200 * 5 / 2**0.5, "Rx_A": -500, "Ry_A": 500}
    assert following(marked(truss, given)) == {"N_OA", "Rx_A", "Ry_A"}


@pytest.mark.parametrize(
    ("name", "method", "stray"),
    [
        ("frame-portal-unequal-columns", "stiffness", {"node": "B", "moment": 13}),
        ("frame-gable", "slope-deflection", {"node": "B", "moment": 13}),
        ("frame-axial-deformation", "direct-stiffness", {"node": "B", "moment": 13}),
        ("beam-three-spans-settlement", "stiffness", {"node": "B", "moment": 13}),
        ("space-truss-tripod", "stiffness", {"fx": 13}),
        ("truss-settling-support", "direct-stiffness", {"fx": 13}),
    ],
)
def test_all_that_comes_after_wrong_displacements_follows(name, method, stray):
    """A stray load on a joint changes only the equations, so every later step is worked rightly."""
    variant = problem(name, method, ["unknowns", "end-moments", "bar-forces", "reactions", "span-moments"])
    keys = copy.deepcopy(variant.structure)
    free = next((node for node in keys["nodes"] if node not in keys["supports"]), "")
    keys["loads"] = [*keys.get("loads", ()), {"node": free} | stray]
    result = marked(variant, as_asked(variant, solve(Structure.from_dict(keys))))
    assert following(result)
    for quantity, mark in result.marks.items():
        is_unknown = quantity.startswith(("theta_", "ux_", "uy_", "uz_"))
        assert is_unknown or mark.verdict in ("correct", "follow-through") or mark.feedback.startswith("Repeats")


@pytest.mark.parametrize(("M_BC", "verdict"), [(-21.85, "follow-through"), (-21.5, "wrong")])
def test_figures_of_a_rotation_that_were_carried_but_not_written_still_count(M_BC, verdict):
    # M_BC = −37.5 + (2/3)(2 × 1000.49 − 1977.51) = −21.85, where the rotations as written give −22.83
    given = {"theta_B": 1000, "theta_C": -1978, "M_AB": 420.2, "M_BA": 1080, "M_BC": M_BC}
    assert marked(problem("beam-two-spans"), given).marks["M_BC"].verdict == verdict


def test_a_zero_may_follow_from_values_that_are_not():
    beam = problem("beam-two-spans", ask=["end-moments", "reactions"])
    assert following(marked(beam, {"M_AB": -90, "M_BA": 150, "M_BC": -150, "Ry_C": 0})) == {"Ry_C"}  # 50 − 150/3


def test_the_mirror_image_of_a_wrong_moment_only_repeats_it():
    frame = problem("frame-two-storeys-symmetric", "kani", ["end-moments"])
    result = marked(frame, {name: 1.3 * value for name, value in key_of(frame).items()})
    assert following(result) == set()


def test_zeros_upstream_earn_nothing():
    beam = problem("beam-two-spans")
    locked = {"theta_B": 0, "theta_C": 0, "M_AB": -80, "M_BA": 80, "M_BC": -37.5}
    assert marked(beam, locked).score == 0
    simple = {"M_AB": 0, "M_BA": 0, "M_BC": 1e-9, "Ry_A": 120, "Ry_B": 170, "Ry_C": 50}
    assert marked(problem("beam-two-spans", ask=["end-moments", "reactions"]), simple).score == 0


def test_only_what_rests_on_a_blank_or_a_zero_goes_without():
    beam = problem("beam-two-spans")
    for theta_C, M_BC in (({}, -37.5 - 80 / 3 - 22.1875 * 2 / 3), ({"theta_C": 0}, -37.5 - 80 / 3)):
        result = marked(beam, {"theta_B": -20, **theta_C, "M_AB": -90, "M_BA": 60, "M_BC": M_BC})
        assert following(result) == {"M_AB", "M_BA"}
        assert "blank or zero" in result.marks["M_BC"].feedback


def test_a_right_value_is_correct_whatever_came_before():
    beam = problem("beam-two-spans")
    result = marked(beam, key_of(beam) | ROTATIONS)
    assert [name for name, verdict in verdicts(result).items() if verdict != "correct"] == list(ROTATIONS)


def test_an_earlier_wrong_answer_does_not_widen_the_tolerance_of_one_that_it_leaves_alone():
    beam = problem("beam-two-spans", ask=["end-moments", "reactions"])
    result = marked(beam, key_of(beam) | {"M_BC": -50, "M_AB": -86.7, "Ry_A": 125.8})
    assert result.marks["Ry_A"].verdict == "wrong"


def test_hints_give_away_no_value():
    result = marked(problem("beam-two-spans"), ROTATIONS | {"M_AB": -70})
    assert "-90" in result.marks["M_AB"].feedback.replace("−", "-")
    assert not any(character.isdigit() for mark in result.marks.values() for character in mark.hint + result.hint)
