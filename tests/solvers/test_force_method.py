"""The flexibility method as it is worked by hand."""

import pytest

from sidesway.solvers import InputError, Structure, solve, verify
from sidesway.solvers.checks import compare, margins
from sidesway.solvers.hand.calculation import calculate
from sidesway.solvers.hand.recorder import Substituting
from sidesway.solvers.hand.released_sketch import meaning, released_structure
from sidesway.solvers.reading import exactly
from sidesway.solvers.worked import worked_solution
from sidesway.solvers.working import Sketch, Table
from support.awkward import awkward
from support.calculator import check_lines, check_no_noise, page_text
from support.cases import CASES, NUMERIC, assert_matches, case, expected
from support.shown import check_shown


def flexibility(structure, recorder=None):
    return calculate(structure, "flexibility", recorder)


def beam(supports, loads=(), **keys):
    """Spans of 6, with EI = 2."""
    names = "ABCD"[: len(supports)]
    return Structure.from_dict(
        {
            "kind": "beam",
            "nodes": {name: [6 * index, 0] for index, name in enumerate(names)},
            "members": {names[i : i + 2]: {"EI": 2} for i in range(len(names) - 1)},
            "supports": {name: support for name, support in zip(names, supports, strict=True) if support},
            "loads": list(loads),
            **keys,
        }
    )


def portal(supports, members=("AB", "BC", "CD")):
    return Structure.from_dict(
        {
            "kind": "frame",
            "nodes": {"A": [0, 0], "B": [0, 4], "C": [6, 4], "D": [6, 0]},
            "members": {name: {"EI": 1} for name in members},
            "supports": dict(zip("AD", supports, strict=True)),
            "loads": [{"member": "BC", "udl": 10}],
        }
    )


def chosen(structure):
    return [meaning(structure, r.force).partition(",")[0] for r in flexibility(structure).released.redundants]


@pytest.fixture(scope="module")
def awkward_structures():
    return [Structure.from_dict(awkward(seed)) for seed in range(120)]


@pytest.mark.parametrize("convention", ["clockwise", "anticlockwise"])
def test_the_steps_of_the_course_example_in_either_convention(convention):
    found = solve(Structure.from_dict(case("beam-two-spans").to_dict() | {"convention": convention}), "flexibility")
    steps = {"DL_1": 160, "DL_2": 216.25, "F_1_1": 4 / 3, "F_1_2": 2 / 3, "F_2_1": 2 / 3, "F_2_2": 7 / 3}
    steps |= {"X_1": -85.9375, "X_2": -68.125}
    assert {name: found[name] for name in steps} == pytest.approx(steps)


def test_the_steps_of_a_two_hinged_portal():
    """Unit thrust: F = 2h³/3 + h²L, and DL = h·wL³/12."""
    found = solve(portal(("pin", "pin")), "flexibility")
    assert (found["F_1_1"], found["DL_1"]) == pytest.approx((2 * 4**3 / 3 + 4**2 * 6, 4 * 10 * 6**3 / 12))


def test_the_steps_of_a_cross_braced_panel():
    """u is 1 in the diagonals, −0.8 in the chords and −0.6 in the posts."""
    found = solve(case("truss-braced-panel"), "flexibility")
    assert found["F_1_1"] == pytest.approx(2 * (5 + 0.8**2 * 4 + 0.6**2 * 3) / 2e5)


def test_a_settlement_turns_the_spans_of_the_released_beam():
    found = solve(beam(["pin", {"type": "roller", "settlement": 3}, "roller"]), "flexibility")
    assert (found["DL_1"], found["X_1"]) == pytest.approx((-2 * 3 / 6, 3 * 2 * 3 / 6**2))


@pytest.mark.parametrize("name", NUMERIC)
def test_reference_cases(name):
    structure = case(name)
    assert_matches(solve(structure, "flexibility"), expected(name)["values"], 1e-9, structure.size)
    sections = worked_solution(flexibility(structure)).sections
    assert check_lines(sections)
    check_no_noise(sections)


@pytest.mark.parametrize("name", ["mechanism-all-rollers", "mechanism-hinged-span", "rigid-member-stretched"])
def test_what_cannot_be_solved_is_refused(name):
    with pytest.raises(InputError, match=r"mechanism|cannot stretch"):
        flexibility(Structure.read(CASES / "refused" / f"{name}.toml"))


def test_awkward_structures_agree_with_the_general_solvers(awkward_structures):
    for structure in awkward_structures:
        right, method = verify(structure), flexibility(structure)
        compare(method.solution, right, margins(right, 1e-7))
        assert method.size + len(method.released.set_aside) == right["Ds"]


def test_a_calculator_confirms_every_line_and_every_step_is_on_the_page(awkward_structures):
    for structure in awkward_structures[:60]:
        method = flexibility(structure)
        sections = worked_solution(method).sections
        assert check_lines(sections)
        assert {step for section in sections for step in section.steps} >= set(method.unknowns)


def test_the_released_beam_or_frame_that_is_drawn_is_stable_and_determinate(awkward_structures):
    count = 0
    for structure in awkward_structures:
        released = flexibility(structure).released
        if released.redundants and not released.set_aside and all(r.force.kind != "axial" for r in released.redundants):
            assert verify(released_structure(structure, released).with_actions(()))["Ds"] == 0
            count += 1
    assert count > 30


@pytest.mark.parametrize(
    ("structure", "redundants"),
    [
        (beam(["fixed", "roller", "roller"]), ["the bending moment at support A", "the bending moment at support B"]),
        (beam(["pin", "roller", "roller", None]), ["the bending moment at support B"]),
        (portal(("pin", "pin")), ["the horizontal reaction at D"]),
        (portal(("pin", "fixed")), ["the horizontal reaction at A", "the vertical reaction at A"]),
        (case("truss-braced-panel"), ["the force in BD"]),
    ],
)
def test_redundants_are_those_that_a_teacher_picks(structure, redundants):
    assert chosen(structure) == redundants


def test_a_closed_ring_gets_three_hinges():
    ring = portal(("pin", "roller"), ("AB", "BC", "CD", "AD"))
    assert [words.startswith("the moment at end") for words in chosen(ring)] == [True] * 3
    assert_matches(solve(ring, "flexibility"), verify(ring), 1e-9)


def test_a_thrust_that_bends_nothing_is_set_aside():
    frame = Structure.from_dict(beam(["fixed", "fixed"], [{"member": "AB", "udl": 10}]).to_dict() | {"kind": "frame"})
    method = flexibility(frame)
    assert (method.size, method.solution["M_BA"]) == (2, pytest.approx(30))
    assert "Set aside the horizontal reaction at B" in page_text(method.briefing())


def test_a_truss_is_set_out_as_the_unit_load_table():
    blocks = [block for section in flexibility(case("truss-four-bars")).sections() for block in section.blocks]
    headers = page_text([next(block for block in blocks if isinstance(block, Table))]).splitlines()[1]
    for column in ("L/EA", "P (kN)", "u_1", "Pu_1 L/EA", "u_1²L/EA"):
        assert column in headers


def test_the_briefing_draws_each_redundant_and_gives_no_value_away():
    briefing = flexibility(case("frame-portal-side-load")).briefing()
    (sketch,) = (block for block in briefing if isinstance(block, Sketch))
    assert [marker.label for marker in sketch.markers] == ["X_1", "X_2", "X_3"]
    assert not set(page_text(briefing)) & set("0456789")


@pytest.mark.parametrize(("step", "is_defined"), [("M_AB", False), ("DL_1", True), ("F_1_2", True)])
def test_the_gaps_and_coefficients_are_defined_only_where_one_is_asked(step, is_defined):
    text = page_text(flexibility(case("frame-portal-side-load")).briefing_for(["X_1", step]))
    assert "Take X_1 as" in text
    assert ("is a displacement of the released structure" in text) == is_defined


def test_the_answer_comes_from_the_steps():
    """With DL = 0 and 35, the course example's F gives X = 8.75 and −17.5."""
    found = flexibility(case("beam-two-spans"), Substituting({"DL_1": 0, "DL_2": 35})).solution
    assert (found["M_AB"], found["M_BC"]) == pytest.approx((8.75, -17.5))


def test_a_tall_frame_is_solved_though_its_equations_are_not_written_out():
    floors, lines = range(9), range(4)
    pairs = [(f"n{f}x{c}", f"n{f}x{c + 1}") for f in floors[1:] for c in lines[:-1]]
    pairs += [(f"n{f}x{c}", f"n{f + 1}x{c}") for f in floors[:-1] for c in lines]
    frame = Structure.from_dict(
        {
            "kind": "frame",
            "nodes": {f"n{f}x{c}": [6 * c, 3.5 * f] for f in floors for c in lines},
            "members": {f"{a}_{b}": {"EI": 5e4} for a, b in pairs},
            "supports": {f"n0x{c}": "fixed" for c in lines},
            "loads": [{"member": "n3x0_n3x1", "udl": 20}, {"node": "n8x0", "fx": 40}],
        }
    )
    assert "The 72 equations" in page_text(worked_solution(flexibility(frame)).sections[0].blocks)


@pytest.mark.parametrize("seed", [266, 441])
def test_terms_that_cancel_leave_zero_on_the_page(seed):
    check_no_noise(flexibility(Structure.from_dict(awkward(seed))).sections())


def test_an_exact_peak_close_to_the_end_of_a_member_can_be_drawn():
    structure = exactly(beam(["pin", "roller"], [{"member": "AB", "varying": [0, 1]}, {"node": "B", "moment": -11.9}]))
    check_shown(structure, "flexibility")


@pytest.mark.parametrize("seed", range(8))
def test_the_working_can_be_shown(seed):
    check_shown(Structure.from_dict(awkward(seed)), "flexibility")


@pytest.mark.parametrize("name", ["beam-hinge-and-spring", "frame-gable", "truss-two-bars", "space-truss-tripod"])
def test_the_exact_working_can_be_shown(name):
    check_shown(exactly(case(name)), "flexibility")
