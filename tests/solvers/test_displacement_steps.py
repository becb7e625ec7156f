"""The intermediate values of the displacement methods, against the course's figures and against the general solvers."""

import copy

import numpy as np
import pytest

from sidesway.solvers import Structure, solve, verify
from sidesway.solvers.hand.calculation import calculate
from sidesway.solvers.hand.recorder import Substituting
from support.awkward import awkward
from support.calculator import page_text
from support.cases import case
from support.displacement import ITERATIVE, MATRIX, METHODS, drawn
from support.rectangular import rectangular

TWO_SPANS = {"FEM_AB": -80, "FEM_BC": -37.5, "PL_1": 42.5, "PL_2": 37.5, "K_1_1": 7 / 3, "K_1_2": 2 / 3, "K_2_2": 4 / 3}
SETTLED = {"FEM_AB": -420, "FEM_BA": 180, "FEM_BC": -90, "FEM_CB": 210}
BY_HAND = [
    *(("beam-two-spans", method, TWO_SPANS) for method in MATRIX),
    *(("beam-two-settlements", method, SETTLED) for method in METHODS),
    ("beam-kani-fixed-ends", "kani", {"RF_BA": -3 / 14, "RF_BC": -2 / 7}),
    ("beam-kani-fixed-ends", "moment-distribution", {"DF_BA": 3 / 7, "DF_BC": 4 / 7}),
    ("frame-portal-side-load", "kani", {"RF_BA": -1 / 4, "SF_AB": -3 / 4, "SM_1": 50}),
    ("frame-portal-unequal-columns", "kani", {"SF_AB": -6 / 5, "SF_CD": -3 / 5, "SM_1": 0}),
    ("frame-two-storeys-sway", "kani", {"SM_1": 80, "SM_2": 80 / 3}),
    ("frame-two-storeys-symmetric", "kani", {"RF_BE": -1 / 6, "RF_EB": -1 / 6, "RF_CD": -1 / 4}),
    ("frame-two-columns-overhang", "kani", {"RF_CD": 0, "RF_CB": -1 / 4, "UM_C": 4}),
    ("beam-overhang", "moment-distribution", {"DF_BC": 9 / 25, "DF_CD": 0, "MFEM_BC": -100, "FEM_BC": -320 / 3}),
    ("beam-overhang", "stiffness", {"PL_2": 320 / 3, "K_2_2": 1}),
]


@pytest.mark.parametrize(("name", "method", "steps"), BY_HAND)
def test_steps_worked_by_hand(name, method, steps):
    found = solve(case(name), method)
    assert {step: found[step] for step in steps} == pytest.approx(steps)


def test_coordinates_are_rotations_then_hinged_ends_then_translations():
    unknowns = ("theta_B", "theta_C", "theta_D", "theta_BA", "uy_B", "uy_C")
    assert all(calculate(case("beam-hinge-and-spring"), method).unknowns == unknowns for method in MATRIX)
    assert calculate(case("beam-overhang"), "stiffness").unknowns == ("theta_B", "theta_C")
    assert calculate(case("beam-overhang"), "direct-stiffness").unknowns == ("theta_B", "theta_C", "theta_D", "uy_D")


@pytest.mark.parametrize("method", MATRIX)
@pytest.mark.parametrize("seed", range(16))
def test_the_stiffness_matrix_is_the_inverse_of_what_unit_loads_give(seed, method):
    keys = awkward(seed)
    for support in keys["supports"].values():
        for movement in ("settlement", "dx", "dy", "dz", "rotation"):
            support.pop(movement, None)
    calculation = calculate(Structure.from_dict(keys), method)
    names, nodes = calculation.unknowns, keys["nodes"]
    K = np.array([[calculation.solution[f"K_{i + 1}_{j + 1}"] for j in range(len(names))] for i in range(len(names))])
    for index, name in enumerate(names):
        kind, node = name.split("_", 1)
        if node in nodes:  # a hinged end cannot be given a load of its own
            load = {"node": node, "moment" if kind == "theta" else f"f{kind[1]}": 1}
            moved = verify(Structure.from_dict(keys | {"loads": [load]}))
            motion = np.array([moved[other] for other in names])
            assert np.all(abs(K @ motion - np.eye(len(names))[index]) <= 1e-8 * (1 + abs(K) @ abs(motion)))


class Frame:
    """Kani's steps for a plain rectangular frame, from the definitions and from a general solver."""

    def __init__(self, keys):
        self.keys, self.nodes = keys, keys["nodes"]
        self.members = [member for member in keys["members"].values() if "Z" not in member["ends"]]
        self.joints = [node for node in self.nodes if node not in keys["supports"] and node != "Z"]
        self.pins = {node for node, support in keys["supports"].items() if support["type"] == "pin"}
        self.floors = sorted({self.nodes[joint][1] for joint in self.joints})
        self.pair = Structure.from_dict(keys).pair

    def locked(self, pins):
        """Every joint is held against turning, and against sway."""
        supports = {
            node: support | {"type": pins if node in self.pins else "fixed"}
            for node, support in self.keys["supports"].items()
        }
        supports |= {joint: {"type": "guided", "normal": [1, 0]} for joint in self.joints}
        return verify(Structure.from_dict(self.keys | {"supports": supports}))

    def length(self, member):
        return float(np.hypot(*np.subtract(*(self.nodes[end] for end in member["ends"]))))

    def k(self, member):
        return (4 if self.pins.isdisjoint(member["ends"]) else 3) * member["EI"] / self.length(member)

    def steps(self):
        fixed, released, steps = self.locked("fixed"), self.locked("pin"), {}
        for member in self.members:
            for near, far in (member["ends"], member["ends"][::-1]):
                end = self.pair(near, far)
                steps[f"FEM_{end}"] = fixed[f"M_{end}"]
                if far in self.pins:
                    steps[f"MFEM_{end}"] = released[f"M_{end}"]
                if near in self.joints:
                    share = self.k(member) / sum(self.k(other) for other in self.members if near in other["ends"])
                    steps |= {f"DF_{end}": share, f"RF_{end}": -share / 2, f"UM_{near}": released[f"Rm_{near}"]}
        for number, floor in enumerate(self.floors, 1):
            steps |= self.storey(number, floor, released)
        return steps

    def storey(self, number, floor, locked):
        points = {id(member): [self.nodes[end] for end in member["ends"]] for member in self.members}
        columns = [m for m in self.members for a, b in [points[id(m)]] if a[0] == b[0] and max(a[1], b[1]) == floor]
        columns.sort(key=lambda column: points[id(column)][0][0])
        pinned = [not self.pins.isdisjoint(column["ends"]) for column in columns]
        h = np.array([self.length(column) for column in columns]) * np.where(pinned, 1.5, 1)
        k, m, C = np.array([self.k(column) for column in columns]), np.where(pinned, 0.75, 1), h[0] / h
        factors = -1.5 * C * k / sum(m * C**2 * k)
        Q = -sum(locked[f"Rx_{joint}"] for joint in self.joints if self.nodes[joint][1] >= floor)
        steps = {f"SF_{self.pair(*column['ends'])}": factor for column, factor in zip(columns, factors, strict=True)}
        return steps | {f"SM_{number}": Q * h[0] / 3 * (1 if self.keys["convention"] == "clockwise" else -1)}


def without_hinges(keys):
    for member in keys["members"].values():
        member.pop("hinges", None)
    return keys


@pytest.mark.parametrize("seed", [seed for seed in range(70) if seed % 4])
def test_factors_and_storey_moments_follow_their_definitions(seed):
    keys = without_hinges(rectangular(seed))
    keys["supports"] = {
        node: {"type": "pin"} if support == "roller" else support
        for node, support in keys["supports"].items()
        if "normal" not in support
    }
    structure, right = Structure.from_dict(keys), Frame(keys).steps()
    found = dict(solve(structure, "moment-distribution")) | dict(solve(structure, "kani"))
    assert {step: found[step] for step in right} == pytest.approx(right, abs=1e-7)


def test_storeys_are_numbered_from_the_ground_even_if_the_lowest_is_braced():
    keys = case("frame-two-storeys-sway").to_dict()
    keys["supports"]["E"] = {"type": "roller", "normal": [1, 0]}
    found = solve(Structure.from_dict(keys), "kani")
    assert "SM_1" not in found
    assert found["SM_2"] == pytest.approx(20 * 4 / 3)


def test_a_column_on_a_roller_is_a_storey_of_its_own_and_the_question_says_so():
    keys = case("frame-two-storeys-sway").to_dict()
    keys["supports"]["A"] = "roller"
    briefing = page_text(calculate(Structure.from_dict(keys), "kani").briefing())
    assert [line.split(" | ")[:2] for line in briefing.splitlines()[-3:]] == [["1", "EF"], ["2", "BC, DE"], ["3", "AB"]]


def in_the_other_convention(keys):
    keys = copy.deepcopy(keys)
    keys["convention"] = "anticlockwise" if keys["convention"] == "clockwise" else "clockwise"
    for table in (*keys["loads"], *keys["supports"].values()):
        for key in ("moment", "couple", "rotation"):
            if key in table:
                table[key] = -table[key]
    return keys


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("seed", range(8))
def test_the_other_convention_flips_moments_and_what_joins_a_rotation_to_a_translation(seed, method):
    structure, _ = drawn("rectangular", seed)
    calculation = calculate(structure, method)
    other = solve(Structure.from_dict(in_the_other_convention(rectangular(seed))), method)
    turning = {str(i) for i, name in enumerate(calculation.unknowns, 1) if name.startswith("theta")}
    for name in calculation.steps():
        kind, *places = name.split("_")
        if kind in ("K", "PL"):
            flips = sum(place in turning for place in places) == 1
        else:
            flips = kind not in ("RF", "DF", "SF", "Q")
        assert other[name] == pytest.approx((-1 if flips else 1) * calculation.solution[name], abs=1e-6), name


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("seed", range(8))
def test_steps_do_not_depend_on_the_order_in_which_members_are_listed(seed, method):
    """A question does not show that order. It does show the coordinates, which hinged ends could renumber."""
    keys = without_hinges(rectangular(seed))
    calculation = calculate(Structure.from_dict(keys), method)
    other = solve(Structure.from_dict(keys | {"members": dict(reversed(keys["members"].items()))}), method)
    for name in calculation.steps():
        assert other[name] == pytest.approx(calculation.solution[name], abs=1e-6), name


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("seed", range(12))
def test_the_briefing_defines_every_kind_of_step_and_gives_no_value_away(seed, method):
    structure, _ = drawn("rectangular", seed)
    calculation = calculate(structure, method)
    briefing = page_text(calculation.briefing())
    letters = {"RC": "M′", "DC": "M″", "PL": "KΔ = P − P_L"}
    for kind in {name.split("_")[0] for name in calculation.steps()}:
        assert letters.get(kind, kind) in briefing
    if method in ITERATIVE:
        assert ("3EI/L" in briefing) == bool(calculation.coordinates.pinned)
    keys = rectangular(seed)
    assert page_text(calculate(Structure.from_dict(keys | {"loads": 2 * keys["loads"]}), method).briefing()) == briefing


@pytest.mark.parametrize("method", METHODS)
def test_every_step_that_can_be_asked_counts_towards_the_result(method):
    structure = case("frame-portal-side-load")
    calculation = calculate(structure, method)
    moments = [name for name in calculation.solution if name.startswith("M_")]
    for name in (*calculation.steps(), *calculation.unknowns):
        wrong = calculate(structure, method, Substituting({name: 0.9 * calculation.solution[name]})).solution
        assert any(abs(wrong[moment] - calculation.solution[moment]) > 0.01 for moment in moments), name
