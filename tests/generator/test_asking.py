"""What is asked, and how it is vetted, on structures whose answers are known."""

import pytest

from sidesway.generator.asking import Question
from sidesway.generator.assignment import Assignment
from sidesway.generator.fairness import Register
from sidesway.generator.rejection import Reason, RejectedError
from sidesway.generator.rules import Tolerance
from sidesway.generator.statement import statement
from sidesway.generator.variants import draw_variant, solved_again
from sidesway.generator.vetting import Vetting
from sidesway.solvers import InputError, Structure
from support.variants import drawn

# A propped cantilever: M_AB = −wL²/8, Ry_B = 3wL/8, θ_B = −wL³/48EI, and the span's peak is 9wL²/128.
PROPPED = {
    "kind": "beam",
    "nodes": {"A": [0, 0], "B": [4, 0]},
    "members": {"AB": {"EI": 1}},
    "supports": {"A": "fixed", "B": "roller"},
    "loads": [{"member": "AB", "udl": 12}],
}
PORTAL = {
    "kind": "frame",
    "nodes": {"A": [0, 0], "B": [0, 4], "C": [6, 4], "D": [6, 0]},
    "members": {"AB": {"EI": 1}, "BC": {"EI": 1}, "CD": {"EI": 1}},
    "supports": {"A": "fixed", "D": "fixed"},
    "loads": [{"member": "BC", "udl": 20}],
}


def posed(own, **options):
    assignment = Assignment.from_dict({"problems": [{"file": "own.toml", "own": own, **options}]})
    return draw_variant(assignment, 1, "seed", "007")


def values(variant):
    return {name: answer.value for name, answer in variant.answers.items()}


def vetting(keys, *names):
    return Vetting(Question(Structure.from_dict(keys), "stiffness"), names, Tolerance())


def test_the_usual_question():
    variant = posed(PROPPED)
    assert values(variant) == {"theta_B": -16, "M_AB": -24, "Ry_A": 30, "Rm_A": -24, "Ry_B": 18}
    assert [answer.unit for answer in variant.answers.values()] == ["kN·m²/EI", "kN·m", "kN", "kN·m", "kN"]
    assert [answer.marks for answer in variant.answers.values()] == [2] * 5 and not variant.briefed
    assert variant.task.endswith("Find the joint rotation, the end moments and the support reactions.")


def test_groups_names_and_scales():
    variant = posed(PROPPED, ask=["indeterminacy", "span-moments", "Ry_B", "reactions"])
    assert values(variant) == {"Ds": 1, "Dk": 1, "Mmax_AB": 13.5, "Ry_B": 18, "Ry_A": 30, "Rm_A": -24}
    assert (variant.answers["Mmax_AB"].scale, variant.answers["Ry_B"].scale) == (24, 30)


def test_steps_have_their_own_scales_and_a_briefing():
    variant = posed(PROPPED, ask="steps")
    assert values(variant) == {"FEM_AB": -16, "FEM_BA": 16, "PL_1": 16, "K_1_1": 1, "theta_B": -16}
    assert variant.briefed and variant.answers["FEM_AB"].scale == 16
    assert solved_again(variant) == variant.answers


def test_a_name_outweighs_its_group():
    variant = posed(PROPPED, ask=["reactions", "theta_B"], weights={"Ry_B": 5, "reactions": 2})
    assert {name: a.marks for name, a in variant.answers.items()} == {"Ry_A": 2, "Rm_A": 2, "Ry_B": 5, "theta_B": 1}


def test_real_displacements_are_asked_in_millimetres():
    """The tip of a cantilever sinks by wL⁴/8EI."""
    cantilever = {**PROPPED, "members": {"AB": {"EI": 48000}}, "supports": {"A": "fixed"}}
    answer = posed(cantilever, ask="uy_B", method="direct-stiffness").answers["uy_B"]
    assert (answer.value, answer.unit, answer.scale) == (-8, "mm", 8)


def test_a_sway_that_symmetry_makes_zero_is_not_asked():
    assert list(posed(PORTAL, ask="unknowns").answers) == ["theta_B", "theta_C"]


def test_a_family_can_be_asked_for_single_quantities_or_counts_alone():
    assert all(
        list(v.answers) == ["M_AB", "Ry_B"] and v.answers["M_AB"].value for v in drawn("beam", 5, ask=["M_AB", "Ry_B"])
    )
    assert list(drawn("frame", ask="indeterminacy")[0].answers) == ["Ds", "Dk"]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"ask": "M_AC"}, "own.toml: ask: there is no quantity 'M_AC'"),
        ({"ask": "bar-forces"}, "nothing to ask"),
        ({"ask": "reactions", "weights": {"M_AB": 2}}, "'weights' was not asked. It was M_AB"),
        ({"settlement": True}, "did not do as 'settlement' says"),
    ],
)
def test_what_cannot_be_asked_is_refused(options, message):
    with pytest.raises(InputError, match=message):
        posed(PROPPED, **options)


def test_a_parameter_that_never_matters_is_refused():
    loads = [*PROPPED["loads"], {"member": "AB", "point": "P", "at": 2}]
    with pytest.raises(InputError, match=r"a load hardly changed the answers\. It was load 2"):
        posed({**PROPPED, "loads": loads, "parameters": {"P": {"choices": [0.01, 0.02]}}})


def test_idle_loads_settlements_and_sways_are_found():
    slight = {**PROPPED, "loads": [*PROPPED["loads"], {"member": "AB", "point": 0.1, "at": 2}]}
    assert list(vetting(slight, "M_AB").idle()) == [(Reason.IDLE_LOAD, "load 2")]
    assert list(vetting(PORTAL, "M_AB").idle()) == [(Reason.IDLE_SWAY, "the sway")]
    assert list(vetting(settling(1e-5), "M_AB").idle()) == [(Reason.IDLE_SETTLEMENT, "the movement of B")]
    assert list(vetting(settling(0.005), "M_AB").idle()) == []


def test_each_arrow_of_a_load_on_a_node_must_matter():
    pushed = {**PORTAL, "loads": [{"node": "B", "fx": 20, "fy": -50}]}
    assert list(vetting(pushed, "M_AB").idle()) == [(Reason.IDLE_LOAD, "fy of load 1")]
    assert list(vetting(pushed, "M_AB", "Ry_A").idle()) == []


def test_a_slight_sway_does_not_matter_merely_because_it_is_asked():
    nearly_even = {**PORTAL, "loads": [{"member": "BC", "point": 50, "at": 3.01}]}
    assert list(vetting(nearly_even, "ux_B", "M_AB").idle()) == [(Reason.IDLE_SWAY, "the sway")]
    assert list(vetting(nearly_even, "ux_B").idle()) == []


def test_a_small_answer_is_still_asked():
    """A couple at the prop carries half of itself over, and this one all but cancels wL²/8."""
    balanced = {**PROPPED, "loads": [*PROPPED["loads"], {"node": "B", "moment": 47.96}]}
    assert values(posed(balanced, ask="end-moments")) == pytest.approx({"M_AB": -0.02, "M_BA": 47.96})


def settling(depth):
    """It adds 3EIδ/L² = 3000·δ to the loads' 24 kN·m."""
    supports = {"A": "fixed", "B": {"type": "roller", "settlement": depth}}
    return {**PROPPED, "members": {"AB": {"EI": 16000}}, "supports": supports}


def test_a_settlement_swamps_the_loads_once_it_does_more_than_they_do():
    vetting(settling(0.0079), "M_AB").check_not_swamped()
    with pytest.raises(RejectedError):
        vetting(settling(0.0081), "M_AB").check_not_swamped()


def test_a_fixed_file_that_needs_more_figures_is_set_with_a_warning_or_refused():
    uneven = {**PORTAL, "loads": [{"member": "BC", "point": 17, "at": 1.3}]}
    problems = [{"file": "own.toml", "own": uneven, "ask": "M_AB"}]
    tight, impossible = (
        Assignment.from_dict({"tolerance": {"relative": relative, "floor": 0}, "problems": problems})
        for relative in (2e-5, 1e-9)
    )
    register = Register(tight)
    register.add(draw_variant(tight, 1, "seed", "007"))
    assert "4 figures loses the marks for M_AB" in statement(tight, register)["warnings"][0]
    with pytest.raises(InputError, match=r"cannot be set.*It was on M_AB"):
        draw_variant(impossible, 1, "seed", "007")
