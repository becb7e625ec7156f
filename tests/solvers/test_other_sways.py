"""Kani's method and moment distribution where joints move other than storey by storey."""

import pytest

from sidesway.solvers import Structure, solve, verify
from sidesway.solvers.hand.calculation import calculate
from sidesway.solvers.worked import worked_solution
from sidesway.templates.pdf.papers import working_pdf
from support.calculator import check_lines, check_no_noise, page_text
from support.cases import assert_matches
from support.displacement import ITERATIVE, checkable_sections, own_sections


def keys(kind, places, members, supports, loads, hinges=""):
    """Nodes are lettered in order, and each member has its own EI."""
    return {
        "kind": kind,
        "nodes": dict(zip("ABCDEFGH", places, strict=False)),
        "members": {
            name: {"EI": 1 + number % 3, "hinges": [name[1]] * (name == hinges)}
            for number, name in enumerate(members.split())
        },
        "supports": supports,
        "loads": loads,
    }


LINE = [[0, 0], [3, 0], [5, 0], [9, 0]]
LOADS = [{"node": "B", "fx": 8, "fy": -30}, {"member": "BC", "udl": 10, "direction": "normal"}]
DOWN = [{"node": "B", "fy": -30}, {"member": "BC", "udl": 10}]
SHAPES = {
    "two joints in a span": keys("beam", LINE, "AB BC DC", {"A": "fixed", "D": "pin"}, DOWN),
    "hinge": keys("beam", LINE, "AB BC CD", {"A": "fixed", "C": "roller", "D": "fixed"}, DOWN, hinges="AB"),
    "guided end": keys("beam", LINE[:3], "AB BC", {"A": "pin", "B": {"type": "pin", "dy": -5}, "C": "guided"}, DOWN),
    "joint in a portal's beam": keys(
        "frame", [[0, 0], [0, 4], [2, 4], [6, 4], [6, 0]], "AB BC CD DE", {"A": "fixed", "E": "pin"}, LOADS
    ),
    "braced at the roof": keys(
        "frame",
        [[0, 0], [0, 4], [0, 7], [6, 7], [6, 4], [6, 0]],
        "AB BC CD DE EF BE",
        {"A": "fixed", "F": "pin", "D": {"type": "roller", "normal": [1, 0]}},
        LOADS,
    ),
    "split levels": keys(
        "frame",
        [[0, 0], [0, 5], [4, 5], [4, 3], [4, 0], [9, 3], [9, 0]],
        "AB BC CD DE DF FG",
        {"A": "fixed", "E": "fixed", "G": "pin"},
        LOADS,
    ),
}


@pytest.mark.parametrize("method", ITERATIVE)
@pytest.mark.parametrize("convention", ["clockwise", "anticlockwise"])
@pytest.mark.parametrize("shape", SHAPES)
def test_the_results_are_right_and_a_calculator_confirms_the_working(shape, convention, method):
    structure = Structure.from_dict(SHAPES[shape] | {"convention": convention})
    calculation = calculate(structure, method)
    right = {name: value for name, value in verify(structure).items() if name[0] != "D"}
    assert_matches(calculation.solution, right, 1e-8, structure.size)
    sections = checkable_sections(calculation)
    assert check_lines(sections)
    assert set(calculation.steps()) <= {name for section in sections for name in section.steps}
    check_no_noise(own_sections(calculation))
    assert "In sway" in page_text(calculation.briefing())


@pytest.mark.parametrize("method", ITERATIVE)
def test_a_loaded_node_in_a_fixed_span_gives_the_textbook_values(method):
    """P = 64 at a = 3 and b = 5: Pab²/L², Pa²b/L² and Pa³b³/3EIL³."""
    beam = keys("beam", [[0, 0], [3, 0], [8, 0]], "AB BC", {"A": "fixed", "C": "fixed"}, [{"node": "B", "fy": -64}])
    beam["members"]["BC"]["EI"] = 1
    found = calculate(Structure.from_dict(beam), method).solution
    assert [found[name] for name in ("M_AB", "M_CB", "uy_B", "Q_1")] == pytest.approx([-75, 45, -140.625, -64])


def test_a_storey_keeps_its_number_and_factors_beside_another_sway():
    """k is 1 for AB, and 3/4 for DE, which is pinned: C = 2/3 and m = 3/4, so that ΣmC²k = 5/4."""
    found = solve(Structure.from_dict(SHAPES["joint in a portal's beam"]), "kani")
    assert [found["SF_AB"], found["SF_DE"]] == pytest.approx([-1.2, -0.6])
    assert found["SM_2"] == pytest.approx(-10 * 2 / 3)  # half of the load on BC, and h_r = 2


@pytest.mark.parametrize("method", ITERATIVE)
def test_a_symmetric_portal_whose_beam_can_sag_at_its_middle_is_worked_whole(method):
    places = [[0, 0], [0, 4], [3, 4], [6, 4], [6, 0]]
    portal = keys("frame", places, "AB BC CD DE", {"A": "fixed", "E": "fixed"}, [{"node": "C", "fy": -32}])
    portal["members"] = {name: {"EI": 1} for name in portal["members"]}
    calculation = calculate(Structure.from_dict(portal), method)
    assert calculation.solution["M_BA"] == pytest.approx(18)  # PL/8 × 1/(1 + 1/3)


@pytest.mark.parametrize("method", ITERATIVE)
def test_the_working_prints(method):
    structure = Structure.from_dict(SHAPES["two joints in a span"])
    assert working_pdf([("beam", structure, worked_solution(calculate(structure, method)))], "A4").startswith(b"%PDF")
