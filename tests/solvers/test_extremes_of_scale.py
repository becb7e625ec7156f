"""However rigidities and lengths differ, a result is right or is refused."""

import pytest
import sympy

from sidesway.solvers import InputError, Structure, patience, solve, verify
from sidesway.solvers.errors import UnsuitedError
from sidesway.solvers.exact import Field
from sidesway.solvers.hand.calculation import calculate
from support.cases import case
from support.displacement import DIRECT, ITERATIVE


def beam(xs, supports, loads, EI=1e4):
    names = "ABCD"[: len(xs)]
    return Structure.from_dict(
        {
            "kind": "beam",
            "nodes": {name: [x, 0] for name, x in zip(names, xs, strict=True)},
            "members": {names[i : i + 2]: {"EI": EI} for i in range(len(xs) - 1)},
            "supports": supports,
            "loads": loads,
        }
    )


def propped_with_a_short_member(length):
    loads = [{"member": name, "udl": 8} for name in ("AB", "BC", "CD")]
    return beam([0, 5, 5 + length, 9], {"A": "fixed", "D": "pin"}, loads)


@pytest.mark.parametrize("method", [None, "flexibility", *DIRECT])
@pytest.mark.parametrize("length", [1e-3, 1e-4, 1e-6])
def test_a_very_short_member_costs_no_accuracy(method, length):
    found = solve(propped_with_a_short_member(length), method)
    assert [found["M_AB"], found["Ry_D"], found["Mmax_CD"]] == pytest.approx([-81, 27, 45.5625], rel=1e-6)
    assert type(found["M_AB"]) is float


@pytest.mark.parametrize("method", ITERATIVE)
def test_an_iteration_that_loses_its_figures_refuses(method):
    with pytest.raises(UnsuitedError, match="differ too widely"):
        solve(propped_with_a_short_member(1e-5), method)


@pytest.mark.parametrize("method", [None, *DIRECT])
def test_a_very_soft_spring_costs_no_accuracy(method):
    soft = beam([0, 4, 8], {"A": "pin", "C": {"type": "spring", "ky": 1e-10}}, [{"node": "B", "fy": -10}])
    assert solve(soft, method)["uy_C"] == pytest.approx(-5e10, rel=1e-6)


@pytest.mark.parametrize("method", [None, "stiffness", "direct-stiffness"])
def test_a_huge_ea_gives_the_frame_that_cannot_stretch(method):
    keys = case("frame-portal-side-load").to_dict()
    for member in keys["members"].values():
        member["EA"] = 1e18
    assert solve(Structure.from_dict(keys), method)["M_CB"] == pytest.approx(72.14, abs=0.005)


def test_trial_sways_are_not_taken_for_a_runaway_beside_tiny_loads():
    tiny = beam([0, 2, 4, 6], {"A": "fixed", "D": "fixed"}, [{"member": "BC", "udl": 1e-14}])
    found = calculate(tiny, "moment-distribution").solution
    assert found["Ry_A"] * 1e14 == pytest.approx(1)


def brackets(reaches):
    """Separate pairs of bars, each with its own surd: one level, and one sloping up by one."""
    keys = {"kind": "truss", "nodes": {}, "members": {}, "supports": {}, "loads": []}
    for n in reaches:
        keys["nodes"] |= {f"A{n}": [0, 3 * n], f"B{n}": [0, 3 * n + 1], f"C{n}": [n, 3 * n]}
        keys["members"] |= {f"{end}{n}_C{n}": {"EA": 1, "ends": [f"{end}{n}", f"C{n}"]} for end in "AB"}
        keys["supports"] |= {f"A{n}": "pin", f"B{n}": "pin"}
        keys["loads"].append({"node": f"C{n}", "fy": -1})
    return Structure.from_dict(keys)


def test_ten_different_surds():
    reaches = (1, 2, 4, 5, 6, 9, 10, 11, 14, 15)
    found = verify(brackets(reaches), exact=True)
    assert [found[f"N_B{n}_C{n}"] for n in reaches] == [sympy.sqrt(n * n + 1) for n in reaches]


def test_one_step_too_bulky_to_interrupt_is_refused():
    a, b = Field(["a", "b"]).symbols.values()
    with pytest.raises(InputError, match="too long"):
        (a**100 + 10**40 * b**100) / (a + b)


def test_exact_arithmetic_gives_up_when_its_time_is_spent(monkeypatch):
    monkeypatch.setattr(patience, "MOST_SECONDS", -1e-9)
    with pytest.raises(InputError, match="Solve it in decimals"):
        verify(case("beam-two-spans"), exact=True)
    assert verify(case("beam-two-spans"))["M_AB"] == pytest.approx(-85.9375)
