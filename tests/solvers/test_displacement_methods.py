"""The results of the five displacement methods, and what each refuses."""

import json

import pytest
import sympy

from sidesway.solvers import InputError, Structure, solve, verify
from sidesway.solvers.errors import UnsuitedError
from sidesway.solvers.hand.calculation import calculate
from sidesway.solvers.hand.recorder import Rounding, Substituting
from support.cases import CASES, NUMERIC, SYMBOLIC, assert_matches, case, expected
from support.command import sidesway
from support.displacement import DIRECT, ITERATIVE, MATRIX, METHODS, drawn
from support.rectangular import rectangular

STRETCHING = {name: "truss" for name in NUMERIC if "truss" in name} | {"frame-axial-deformation": "cannot stretch"}
NOT_ITERATED = STRETCHING | {"frame-gable": "inclined", "beam-hinge-and-spring": "spring at C"}
REFUSED = {"slope-deflection": STRETCHING, "kani": NOT_ITERATED, "moment-distribution": NOT_ITERATED}


def assert_refused(structure, method, reason):
    with pytest.raises(UnsuitedError, match=reason) as refusal:
        solve(structure, method)
    advice = str(refusal.value).rpartition("Use ")[2]
    named = [other for other in (*METHODS, "flexibility") if other in advice]
    assert named
    for other in named:
        solve(structure, other)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("name", NUMERIC)
def test_each_case_is_met_or_refused_with_a_method_that_suits(name, method):
    if reason := REFUSED.get(method, {}).get(name):
        assert_refused(case(name), method, reason)
    else:
        assert_matches(solve(case(name), method), expected(name)["values"], 1e-6)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("path", sorted((CASES / "refused").glob("*.toml")), ids=lambda path: path.stem)
def test_bad_structures_are_refused_by_every_method(path, method):
    outcome = sidesway("solve", path, "--method", method, "--json")
    assert (outcome.status, outcome.out) == (2, "")
    assert path.name in outcome.err


@pytest.mark.parametrize("family", ["rectangular", "irregular"])
@pytest.mark.parametrize("seed", range(80))
def test_every_method_takes_beams_and_rectangular_frames(seed, family):
    structure, right = drawn(family, seed)
    for method in METHODS:
        assert_matches(solve(structure, method), right, 1e-8, structure.size)


@pytest.mark.parametrize("seed", range(120))
def test_the_stiffness_methods_take_everything(seed):
    structure, right = drawn("awkward", seed)
    for method in MATRIX:
        assert_matches(solve(structure, method), right, 1e-8, structure.size)


@pytest.mark.parametrize("seed", range(60))
def test_frames_that_cannot_stretch_suit_slope_deflection_and_are_never_iterated_wrongly(seed):
    structure, right = drawn("rigid", seed)
    assert_matches(solve(structure, "slope-deflection"), right, 1e-8, structure.size)
    for method in ITERATIVE:
        try:
            found = solve(structure, method)
        except UnsuitedError as refusal:
            assert "Use slope-deflection" in str(refusal)
        else:
            assert_matches(found, right, 1e-8, structure.size)


@pytest.mark.parametrize("method", ITERATIVE)
def test_symmetric_frames_are_worked_on_half_whether_the_bays_are_odd_or_even(method):
    halved = set()
    for seed in range(1, 80, 4):
        structure, _ = drawn("rectangular", seed)
        calculation, bays = calculate(structure, method), len(structure.supports) - 1
        storeys = len(structure.nodes) // (bays + 1) - 1
        if not any(support.rotation for support in structure.supports.values()):
            assert calculation.size == (bays + 1) // 2 * storeys
            halved.add(bays)
    assert halved == {1, 2, 3}


@pytest.mark.parametrize("seed", range(1, 40, 2))
def test_symmetry_is_seen_through_overhangs_loaded_columns_and_members_named_backwards(seed):
    assert all(calculate(drawn("irregular", seed)[0], method).half for method in ITERATIVE)


@pytest.mark.parametrize("method", ITERATIVE)
def test_a_symmetric_frame_under_a_side_load_is_worked_whole(method):
    keys = rectangular(5)
    keys["loads"].append({"node": next(node for node in keys["nodes"] if node not in keys["supports"]), "fx": 7})
    structure = Structure.from_dict(keys)
    assert not calculate(structure, method).half
    assert_matches(solve(structure, method), dict(verify(structure)), 1e-8)


@pytest.mark.parametrize("method", METHODS)
def test_a_nearly_rigid_beam_on_a_settling_column_keeps_its_accuracy(method):
    """Its fixed-end moments are a hundred thousand times the results."""
    keys = case("frame-portal-side-load").to_dict()
    keys["members"] = {"AB": {"EI": 2e4}, "BC": {"EI": 1e10}, "CD": {"EI": 3e4}}
    keys["supports"]["D"] = {"type": "fixed", "settlement": 0.005}
    structure = Structure.from_dict(keys)
    assert_matches(solve(structure, method), dict(verify(structure)), 1e-7)


@pytest.mark.parametrize("method", ITERATIVE)
def test_cycles_that_run_away_are_refused(method):
    factors = Substituting({f"{prefix}_{end}": -9 for prefix in ("RF", "DF") for end in ("BC", "CB")})
    with pytest.raises(UnsuitedError, match="does not converge"):
        calculate(case("beam-kani-fixed-ends"), method, factors)


@pytest.mark.parametrize("method", ITERATIVE)
def test_symbols_cannot_be_iterated(method):
    assert_refused(case("symbolic-l-frame"), method, "no fractions or symbols")


@pytest.mark.parametrize("method", DIRECT)
@pytest.mark.parametrize("name", SYMBOLIC)
def test_symbolic_cases(name, method):
    symbols = {letter: sympy.Symbol(letter, positive=True) for letter in ("a", "b", "k", "L", "P", "W", "EI")}
    found = solve(case(name), method)
    for quantity, right in expected(name)["exact"].items():
        assert sympy.cancel(found[quantity] - sympy.sympify(right, locals=symbols)) == 0


@pytest.mark.parametrize("method", DIRECT)
def test_exact_results_and_steps_on_the_command_line(method):
    line = json.loads(sidesway("solve", CASES / "beam-two-spans.toml", "--method", method, "--exact", "--json").out)
    assert (line["exact"]["M_AB"], line["exact"]["FEM_BC"], line["values"]["M_AB"]) == ("-1375/16", "-75/2", -85.9375)


@pytest.mark.parametrize("method", METHODS)
def test_results_follow_from_the_steps(method):
    """With fixed-end moments twice too large, every end moment is too: nothing is taken from a general solver."""
    name = "beam-kani-fixed-ends"
    right = solve(case(name), method)
    doubled = Substituting({step: 2 * value for step, value in right.items() if step.startswith("FEM_")})
    found = calculate(case(name), method, doubled).solution
    moments = {step: 2 * value for step, value in expected(name)["values"].items() if step.startswith("M_")}
    assert_matches(found, moments, 1e-5)


@pytest.mark.parametrize("method", METHODS)
def test_four_figures_by_hand_give_nearly_the_right_moments_but_not_quite(method):
    name = "frame-two-storeys-sway"
    found = calculate(case(name), method, Rounding(4)).solution
    moments = {step: value for step, value in expected(name)["values"].items() if step.startswith("M_")}
    assert_matches(found, moments, 5e-3)
    assert found["M_AB"] != pytest.approx(moments["M_AB"], rel=1e-7)


@pytest.mark.parametrize("method", METHODS)
def test_a_structure_with_no_load_has_no_forces(method):
    unloaded = case("frame-two-storeys-sway").with_actions(())
    assert not any(value for name, value in solve(unloaded, method).items() if name.startswith(("M_", "Rx_", "ux_")))


def test_an_unknown_method_is_named():
    with pytest.raises(InputError, match="Did you mean 'kani'"):
        solve(case("beam-two-spans"), "kanis")
