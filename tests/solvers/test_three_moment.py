"""Clapeyron's equation of three moments."""

import pytest

from sidesway.solvers import Structure, solve, verify
from sidesway.solvers.checks import compare, margins
from sidesway.solvers.errors import MechanismError, UnsuitedError
from sidesway.solvers.hand.calculation import calculate
from sidesway.solvers.hand.recorder import Substituting
from sidesway.solvers.reading import exactly
from sidesway.solvers.worked import worked_solution
from support.calculator import check_lines, check_no_noise
from support.cases import NUMERIC, assert_matches, case, expected
from support.continuous import continuous
from support.shown import check_shown

METHOD = "three-moment"
SUITED = [name for name in NUMERIC if name.startswith("beam") and name != "beam-hinge-and-spring"]


def beam(supports, *loads):
    """Two members of 4, with EI = 1."""
    return Structure.from_dict(
        {
            "kind": "beam",
            "nodes": {"A": [0, 0], "B": [4, 0], "C": [8, 0]},
            "members": {"AB": {"EI": 1}, "BC": {"EI": 1}},
            "supports": supports,
            "loads": list(loads),
        }
    )


def test_the_steps_of_the_course_example():
    """The load terms are wL³/4 and 3PL²/8."""
    found = solve(case("beam-two-spans"), METHOD)
    steps = {"LT_AB": 960, "LT_BA": 960, "LT_BC": 337.5, "RHS_A": -960, "RHS_B": -1297.5}
    steps |= {"MS_A": -85.9375, "MS_B": -68.125}
    assert {name: found[name] for name in steps} == pytest.approx(steps)


def test_a_settling_middle_support():
    """M = 3EIδ/L²."""
    found = solve(beam({"A": "pin", "B": {"type": "roller", "settlement": 2}, "C": "roller"}), METHOD)
    assert (found["RHS_B"], found["MS_B"]) == pytest.approx((6, 3 * 2 / 4**2))


def test_a_joint_between_supports():
    """A propped cantilever under a central load: 3PL/16 at the wall, and 5PL/32 under the load."""
    found = solve(beam({"A": "fixed", "C": "roller"}, {"node": "B", "fy": -10}), METHOD)
    assert (found["MS_A"], found["MS_B"]) == pytest.approx((-15, 12.5))


def test_a_guided_end():
    """Half of a fixed beam under a central load of 2P: PL/2 at each end."""
    found = solve(beam({"A": "fixed", "C": "guided"}, {"node": "C", "fy": -10}), METHOD)
    assert (found["MS_A"], found["MS_C"]) == pytest.approx((-40, 40))


@pytest.mark.parametrize("name", SUITED)
def test_reference_cases(name):
    structure = case(name)
    assert_matches(solve(structure, METHOD), expected(name)["values"], 1e-9, structure.size)
    sections = worked_solution(calculate(structure, METHOD)).sections
    assert check_lines(sections)
    check_no_noise(sections)


@pytest.mark.parametrize("name", sorted(set(NUMERIC) - set(SUITED)))
def test_other_cases_are_refused_with_the_reason_and_a_method_that_suits(name):
    reason = "there is a hinge at B" if name.startswith("beam") else f"this is a {case(name).kind.replace('-', ' ')}"
    with pytest.raises(UnsuitedError, match=f"{reason}. Use the method 'flexibility'"):
        solve(case(name), METHOD)


def test_a_spring_and_a_mechanism_are_refused():
    with pytest.raises(UnsuitedError, match="spring at C"):
        solve(beam({"A": "fixed", "C": {"type": "spring", "ky": 5}}), METHOD)
    with pytest.raises(MechanismError):
        solve(beam({"B": "pin"}), METHOD)


def test_awkward_beams_agree_with_the_general_solvers_and_with_a_calculator():
    for seed in range(60):
        structure = Structure.from_dict(continuous(seed))
        right, method = verify(structure), calculate(structure, METHOD)
        compare(method.solution, right, margins(right, 1e-7))
        sections = method.sections()
        check_lines(sections)
        check_no_noise(sections)
        assert {step for section in sections for step in section.steps} >= method.steps().keys()


def test_the_answer_comes_from_the_steps():
    """2(4 + 4)·M = −(LT + LT)."""
    unloaded = beam({"A": "pin", "B": "roller", "C": "roller"})
    found = calculate(unloaded, METHOD, Substituting({"LT_BA": 100, "LT_BC": 60})).solution
    assert found["M_BC"] == pytest.approx(-10)


@pytest.mark.parametrize("seed", range(4))
def test_the_working_can_be_shown_in_decimals_and_in_fractions(seed):
    structure = Structure.from_dict(continuous(seed))
    check_shown(structure, METHOD)
    check_shown(exactly(structure), METHOD)


def test_the_load_terms_are_defined_only_when_one_is_asked():
    method = calculate(case("beam-two-spans"), "three-moment")
    assert method.briefing_for([*method.unknowns, "M_AB"]) == ()
    assert method.briefing_for(["LT_BA"]) == method.briefing() != ()
