"""Shears, axial forces and reactions from end moments, and what is known by inspection."""

from dataclasses import replace

import pytest

from sidesway.solvers import Structure, verify
from sidesway.solvers.arithmetic import Vector
from sidesway.solvers.checks import kind_of, margins
from sidesway.solvers.hand.recorder import Recorder, Substituting
from sidesway.solvers.hand.statics import Statics
from sidesway.solvers.inspection import never_asked, zero_by_inspection
from support.awkward import awkward
from support.calculator import check_lines, check_no_noise
from support.cases import NUMERIC, case, expected


def handed_over(structure, right):
    """What a method knows before statics: moments, the forces of members that stretch, and spring forces."""
    forces = {name: value for name, value in right.items() if name.startswith("M_")}
    for member in structure.members.values():
        ends = [member.name] if member.is_bar else [structure.pair(n, member.far(n)) for n in member.nodes]
        forces |= {f"N_{end}": right[f"N_{end}"] for end in ends if member.EA}
    springs = {
        node: Vector(*(k * (s.movement[i] - right.get(f"u{'xyz'[i]}_{node}", 0)) for i, k in enumerate(s.springs)))
        for node, s in structure.supports.items()
    }
    return forces, {}, springs


def structures():
    return [*map(case, NUMERIC), *(Structure.from_dict(awkward(seed)) for seed in range(80))]


@pytest.fixture(scope="module")
def solved():
    return [(structure, verify(structure)) for structure in structures()]


def test_statics_gives_the_general_solvers_forces_and_lines_that_a_calculator_confirms(solved):
    for structure, right in solved:
        forces, *rest = handed_over(structure, right)
        statics, allowed = Statics(structure, Recorder(), forces, *rest), margins(right, 1e-7)
        assert {*statics.values, *forces} >= {name for name in right if name[0] in "VNR"}
        for name, value in statics.values.items():
            assert value == pytest.approx(right[name], abs=allowed[kind_of(name)]), name
        sections = statics.sections()
        assert sorted(step for section in sections for step in section.steps) == sorted(statics.values)
        check_lines(sections)
        check_no_noise(sections)


def test_moments_out_of_balance_give_what_each_free_body_gives():
    portal = Structure.from_dict(
        {
            "kind": "frame",
            "nodes": {"A": [0, 0], "B": [0, 4], "C": [6, 4], "D": [6, 0]},
            "members": {"AB": {"EI": 1}, "BC": {"EI": 1}, "CD": {"EI": 1}},
            "supports": {"A": "fixed", "D": "fixed"},
            "loads": [{"member": "BC", "udl": 10}, {"node": "B", "fx": 20}],
        }
    )
    wrong = {"M_AB": -10, "M_BA": -6, "M_BC": 3, "M_CB": 9, "M_CD": -20, "M_DC": -4}
    values = Statics(portal, Recorder(), wrong).values
    by_hand = {"Rx_A": -4, "Ry_A": 28, "Rm_A": -10, "Rx_D": -6, "Ry_D": 32, "Rm_D": -4}
    assert {name: values[name] for name in by_hand} == pytest.approx(by_hand)


def test_reactions_follow_from_a_students_own_shears():
    beam = case("beam-two-spans")
    moments = {name: value for name, value in expected("beam-two-spans")["values"].items() if name.startswith("M_")}
    assert Statics(beam, Substituting({"V_BA": -50, "V_BC": 30}), moments).values["Ry_B"] == pytest.approx(80)


def test_whatever_is_called_zero_is_zero(solved):
    count = 0
    for structure, right in solved:
        for name in zero_by_inspection(structure):
            assert abs(right[name]) <= margins(right, 1e-7)[kind_of(name)], name
            count += 1
    assert count > 500


@pytest.mark.parametrize(
    ("name", "zero"),
    [
        ("beam-two-spans", {"M_CB", "theta_A", "uy_A", "uy_B", "uy_C"}),
        ("beam-hinge-and-spring", {"M_BA", "M_BC", "M_DC", "uy_A", "uy_D"}),
        ("frame-portal-side-load", {"theta_A", "theta_D", "ux_A", "uy_A", "ux_D", "uy_D", "uy_B", "uy_C"}),
    ],
)
def test_zeros_of_the_course_examples(name, zero):
    assert zero_by_inspection(case(name)) == zero


def test_zero_force_bars_and_a_lone_horizontal_reaction():
    truss = Structure.from_dict(
        {
            "kind": "truss",
            "nodes": {"A": [0, 0], "B": [4, 0], "C": [8, 0], "D": [4, 3], "E": [8, 3]},
            "members": {name: {"EA": 1} for name in ("AB", "BC", "AD", "BD", "CD", "DE", "CE")},
            "supports": {"A": "pin", "C": "roller"},
            "loads": [{"node": "D", "fy": -10}],
        }
    )
    assert zero_by_inspection(truss) == {"N_BD", "N_DE", "N_CE", "Rx_A", "ux_A", "uy_A", "uy_C"}


def test_an_unloaded_overhang_leaves_no_moment_at_its_support():
    beam = Structure.from_dict(
        {
            "kind": "beam",
            "nodes": {"A": [0, 0], "B": [5, 0], "C": [7, 0]},
            "members": {"AB": {"EI": 1}, "CB": {"EI": 1}},
            "supports": {"A": "fixed", "B": {"type": "roller", "settlement": 2}},
            "loads": [{"member": "AB", "udl": 4}],
        }
    )
    assert zero_by_inspection(beam) >= {"M_BA", "M_BC", "M_CB", "V_BC", "V_CB", "Mmax_CB"}
    assert "uy_B" not in zero_by_inspection(beam)
    assert never_asked(beam) == {"uy_B"}


def test_forces_never_asked_are_those_that_depend_on_how_rigid_members_share_them():
    keys = {
        "kind": "frame",
        "nodes": {"A": [0, 4], "B": [3, 4], "C": [8, 4], "D": [3, 0]},
        "members": {"AB": {"EI": 1}, "BC": {"EI": 1}, "BD": {"EI": 1}},
        "supports": {"A": "pin", "C": "fixed", "D": "fixed"},
        "loads": [{"member": "BC", "udl": 4}],
    }
    tee = Structure.from_dict(keys)
    assert never_asked(tee) == {"N_AB", "N_BA", "N_BC", "N_CB", "Rx_A", "Rx_C"}
    stretchy = replace(tee, members={**tee.members, "AB": replace(tee.members["AB"], EA=100.0)})
    assert never_asked(stretchy) == set()
