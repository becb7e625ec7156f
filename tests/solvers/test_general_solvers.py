import copy
import math

import pytest

from sidesway.solvers import InputError, Solution, Structure, verify
from sidesway.solvers.diagrams import deflected, pieces
from sidesway.solvers.errors import DisagreementError, MechanismError
from sidesway.solvers.flexibility import simple_span
from sidesway.solvers.flexibility import solver as flexibility
from sidesway.solvers.stiffness import fixed_end
from sidesway.solvers.stiffness import solver as stiffness
from support.awkward import awkward
from support.cases import CASES, NUMERIC, assert_matches, case, expected
from support.comparable import comparable
from support.pynite import pynite_results

each_solver = pytest.mark.parametrize("solver", [stiffness, flexibility], ids=["stiffness", "flexibility"])


def alone(solver, keys):
    structure = keys if isinstance(keys, Structure) else Structure.from_dict(keys)
    return Solution(structure, solver.analyse(structure))


def beam(supports, loads, length=6, **member):
    return {
        "kind": "beam",
        "nodes": {"A": [0, 0], "B": [length, 0]},
        "members": {"AB": {"EI": 1, **member}},
        "supports": supports,
        "loads": loads,
    }


@each_solver
@pytest.mark.parametrize("name", NUMERIC)
def test_each_solver_alone_meets_the_reference_case(solver, name):
    right, found = expected(name), alone(solver, case(name))
    assert_matches(found, right["values"], 1e-9)
    assert (found["Ds"], found["Dk"]) == (right["Ds"], right["Dk"])
    assert set(found) == {"Ds", "Dk", *right["values"]}


@each_solver
@pytest.mark.parametrize("name", [path.stem for path in sorted((CASES / "refused").glob("mechanism-*"))])
@pytest.mark.parametrize("scale", [1e-4, 1, 1e6])
def test_a_mechanism_is_found_at_any_scale(solver, name, scale):
    keys = case(f"refused/{name}").to_dict()
    keys["nodes"] = {node: [scale * part for part in at] for node, at in keys["nodes"].items()}
    with pytest.raises(MechanismError, match="this is a mechanism"):
        alone(solver, keys)


@each_solver
@pytest.mark.parametrize("name", ["frame-gable", "frame-two-storeys-sway", "truss-braced-panel", "beam-overhang"])
@pytest.mark.parametrize("scale", [1e-6, 1e9])
def test_indeterminacy_does_not_depend_on_scale(solver, name, scale):
    keys = case(name).to_dict() | {"loads": []}
    keys["nodes"] = {node: [scale * part for part in at] for node, at in keys["nodes"].items()}
    found = alone(solver, keys)
    assert (found["Ds"], found["Dk"]) == (expected(name)["Ds"], expected(name)["Dk"])


@pytest.mark.parametrize(
    ("module", "function", "name"),
    [
        (stiffness, "bending_stiffness", "beam-two-spans"),
        (stiffness, "axial_stiffness", "truss-settling-support"),
        (fixed_end, "fixed_end_actions", "beam-mixed-loads"),
        (flexibility, "bending_flexibility", "frame-gable"),
        (flexibility, "axial_flexibility", "truss-four-bars"),
        (simple_span, "_carried", "beam-mixed-loads"),
    ],
)
def test_a_corrupt_coefficient_in_either_solver_fails_verification(monkeypatch, module, function, name):
    right = getattr(module, function)

    def corrupt(*arguments):
        value = right(*arguments)
        if not isinstance(value, (tuple, list)):
            return value * 10001 / 10000
        changed = [*value[:-1], value[-1] * 10001 / 10000]
        return value._make(changed) if hasattr(value, "_make") else changed

    verify(case(name))
    monkeypatch.setattr(stiffness if module is fixed_end else module, function, corrupt)
    with pytest.raises(DisagreementError, match="disagree"):
        verify(case(name))


def test_a_mistake_that_both_solvers_share_fails_statics(monkeypatch):
    def spoilt(analyse):
        return lambda structure: analyse(structure) | {"Ry_B": 200.0}

    for solver in (stiffness, flexibility):
        monkeypatch.setattr(solver, "analyse", spoilt(solver.analyse))
    with pytest.raises(DisagreementError, match="do not balance at B"):
        verify(case("beam-two-spans"))


@pytest.mark.parametrize("first", range(0, 400, 100))
def test_the_solvers_agree_on_awkward_structures(first):
    for seed in range(first, first + 100):
        structure = Structure.from_dict(awkward(seed))
        one, other = alone(stiffness, structure), alone(flexibility, structure)
        assert (one["Ds"], one["Dk"]) == (other["Ds"], other["Dk"])
        forces = {name: value for name, value in one.items() if name[0] in "MVNR" and abs(value) > 1e-4}
        assert_matches(other, forces, 1e-7, structure.size)


def test_pynite_gives_the_same():
    compared = 0
    for keys, found in comparable(100):
        strained = any("misfit" in load or "temperature" in load for load in keys["loads"])
        right = {name: value for name, value in pynite_results(keys).items() if name in found}
        right = {name: value for name, value in right.items() if abs(value) > 1e-7 or not (strained or name[0] == "R")}
        assert_matches(found, right, 1e-7, found.structure.size)
        compared += 1
    assert compared > 70


def test_an_inclined_roller_acts_as_a_level_one_does_on_the_structure_turned_round():
    compared = 0
    for seed in range(60):
        keys = awkward(seed, "frame")
        keys["loads"] = [load | {"direction": "normal"} for load in keys["loads"] if {"udl", "point"} & load.keys()]
        keys["supports"] = {node: {"type": s["type"]} for node, s in keys["supports"].items() if s["type"] != "spring"}
        turned = copy.deepcopy(keys)
        turned["nodes"] = {node: [0.8 * x - 0.6 * y, 0.6 * x + 0.8 * y] for node, (x, y) in keys["nodes"].items()}
        for support in turned["supports"].values():
            support |= {"roller": {"normal": [-3, 4]}, "guided": {"normal": [4, 3]}}.get(support["type"], {})
        try:
            level = verify(Structure.from_dict(keys))
        except MechanismError:
            continue
        members = {name: value for name, value in level.items() if name[0] in "MVNt" and abs(value) > 1e-9}
        assert_matches(verify(Structure.from_dict(turned)), members, 1e-8, level.structure.size)
        compared += any("normal" in support for support in turned["supports"].values())
    assert compared > 10


def test_members_that_cannot_stretch_are_the_limit_of_equal_ea():
    for seed in range(40):
        keys = awkward(seed, "frame", rigid=True)
        rigid = verify(Structure.from_dict(keys))
        EA = 1e8 * max(member.get("EI", 1e9) for member in keys["members"].values()) / rigid.structure.size**2
        for member in keys["members"].values():
            member["EA"] = 100 * EA
        forces = {name: value for name, value in rigid.items() if name[0] in "MVNR" and abs(value) > 1e-3}
        assert_matches(alone(flexibility, keys), forces, 1e-4, rigid.structure.size)


@each_solver
def test_a_push_between_two_pins_is_shared_by_length(solver):
    keys = beam({"A": "pin", "B": "pin"}, [{"member": "AB", "point": 30, "at": 2, "direction": "right"}])
    found = alone(solver, keys | {"kind": "frame"})
    assert (found["N_AB"], found["N_BA"], found["Rx_A"]) == pytest.approx((20, -10, -20))


@each_solver
def test_a_node_where_every_end_is_hinged_has_no_rotation(solver):
    keys = beam({"A": "fixed", "B": "fixed"}, [{"member": "AB", "udl": 8}, {"node": "B", "moment": 5}], hinges=["B"])
    found = alone(solver, keys)
    assert "theta_B" not in found
    assert (found["M_AB"], found["theta_BA"], found["Rm_B"]) == pytest.approx((-8 * 36 / 8, -8 * 216 / 48, -5))
    assert (found["Ds"], found["Dk"]) == (1, 1)


@pytest.mark.parametrize("EA", [1e6, 1e10, 1e12])
def test_widely_different_rigidities_still_agree(EA):
    keys = case("frame-portal-side-load").to_dict()
    for member in keys["members"].values():
        member["EA"] = EA
    assert verify(Structure.from_dict(keys))["M_AB"] == pytest.approx(
        expected("frame-portal-side-load")["values"]["M_AB"], rel=1e-4
    )


def test_a_settlement_strains_nothing_in_a_determinate_beam():
    found = verify(Structure.from_dict(beam({"A": "pin", "B": {"type": "roller", "settlement": 0.03}}, [], EI=7e4)))
    assert (found["M_AB"], found["Ry_B"], found["theta_A"]) == (0, 0, pytest.approx(0.005))


def test_a_rigid_member_between_walls_cannot_be_warmed():
    keys = beam({"A": "fixed", "B": "fixed"}, [{"member": "AB", "temperature": 20, "alpha": 1e-5}]) | {"kind": "frame"}
    for solver in (stiffness, flexibility):
        with pytest.raises(InputError, match="AB cannot stretch"):
            alone(solver, keys)


def test_the_peak_under_a_triangular_load_is_exact():
    found = verify(Structure.from_dict(beam({"A": "pin", "B": "roller"}, [{"member": "AB", "varying": [0, 12]}])))
    assert found["Mmax_AB"] == pytest.approx(12 * 36 / (9 * math.sqrt(3)), rel=1e-14)


def test_both_sides_of_a_couple_count_as_extremes():
    found = verify(Structure.from_dict(beam({"A": "pin", "B": "roller"}, [{"member": "AB", "couple": 30, "at": 2}])))
    assert (found["Mmin_AB"], found["Mmax_AB"]) == pytest.approx((-10, 20))


def test_diagrams_close_on_the_far_end():
    for seed in range(80):
        found = verify(Structure.from_dict(awkward(seed, ("beam", "frame")[seed % 2])))
        structure = found.structure
        for member in (member for member in structure.members.values() if not member.is_bar):
            last, far = pieces(structure, member, found)[-1], structure.pair(member.end, member.start)
            assert last.shear(last.end) == pytest.approx(found[f"V_{far}"], abs=1e-5)
            assert last.moment(last.end) == pytest.approx(structure.sense * found[f"M_{far}"], abs=1e-5 * last.end)


def test_the_deflected_shape_of_a_uniformly_loaded_span():
    loads = [{"member": "AB", "udl": 10, "to": 2}, {"member": "AB", "udl": 10, "from": 2}]
    found = verify(Structure.from_dict(beam({"A": "pin", "B": "roller"}, loads)))
    x, middle = deflected(found.structure, found.structure.members["AB"], found, 4)[2]
    assert (x, middle.y) == pytest.approx((3, -5 * 10 * 6**4 / 384))
