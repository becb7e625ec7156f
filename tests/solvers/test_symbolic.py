"""Exact and symbolic results by the hand methods."""

import json

import pytest
import sympy

from sidesway.solvers import InputError, Structure, solve
from sidesway.solvers.exact import Field
from support.cases import CASES, SYMBOLIC, assert_matches, case, expected
from support.command import sidesway
from support.lettered import VALUES, evaluated, in_numbers, lettered
from support.shown import check_shown

GENERAL = ("stiffness", "flexibility")
SYMBOLS = {name: sympy.Symbol(name, positive=True) for name in (*VALUES, "W")}


def printed(name, method, *options):
    outcome = sidesway("solve", CASES / f"{name}.toml", "--method", method, "--json", *options)
    assert outcome.status == 0, outcome.err
    return json.loads(outcome.out)


def propped(length="L", udl="w"):
    return Structure.from_dict(
        {
            "kind": "beam",
            "nodes": {"A": [0, 0], "B": [length, 0]},
            "members": {"AB": {"EI": "EI"}},
            "supports": {"A": "fixed", "B": {"type": "roller", "settlement": "d"}},
            "loads": [{"member": "AB", "udl": udl}],
        }
    )


@pytest.mark.parametrize("method", GENERAL)
@pytest.mark.parametrize("name", SYMBOLIC)
def test_symbolic_cases(name, method):
    line = printed(name, method)
    for quantity, right in expected(name)["exact"].items():
        assert quantity not in line["values"]
        assert sympy.cancel(sympy.sympify(f"{line['exact'][quantity]} - ({right})", locals=SYMBOLS)) == 0
    check_shown(case(name), method, VALUES | {"W": 7.0})


@pytest.mark.parametrize(
    ("method", "step", "fraction"), [("flexibility", "F_2_2", "7/3"), ("three-moment", "MS_B", "-545/8")]
)
def test_steps_are_exact_too(method, step, fraction):
    line = printed("beam-two-spans", method, "--exact")
    assert (line["exact"]["M_AB"], line["exact"][step], line["values"]["M_AB"]) == ("-1375/16", fraction, -85.9375)


@pytest.mark.parametrize("method", [*GENERAL, "three-moment"])
def test_a_settlement_in_symbols(method):
    w, L, EI, d = (SYMBOLS[name] for name in ("w", "L", "EI", "d"))
    assert sympy.cancel(solve(propped(), method)["Ry_B"] - (3 * w * L / 8 - 3 * EI * d / L**3)) == 0


@pytest.mark.parametrize("seed", range(12))
def test_solving_in_symbols_and_then_putting_numbers_in_is_solving_in_numbers(seed):
    keys = lettered(seed)
    found, right = evaluated(solve(Structure.from_dict(keys), GENERAL[seed % 2])), in_numbers(keys)
    ordered = {name: value for name, value in right.items() if name in found or not name.startswith(("Mmax", "Mmin"))}
    assert_matches(found, ordered, 1e-8, VALUES["L"])


def test_a_root_stays_in_the_denominator_where_textbooks_leave_it():
    """The middle one of three bars carries P/(1 + 2cos³θ)."""
    keys = {
        "kind": "truss",
        "nodes": {"A": ["-a", "h"], "B": [0, "h"], "C": ["a", "h"], "D": [0, 0]},
        "members": {name: {"EA": "EA"} for name in ("AD", "BD", "CD")},
        "supports": dict.fromkeys("ABC", "pin"),
        "loads": [{"node": "D", "fy": "-P"}],
    }
    force = solve(Structure.from_dict(keys), "flexibility")["N_BD"]
    assert force.subs({SYMBOLS["a"]: 3, SYMBOLS["h"]: 4, SYMBOLS["P"]: 253}) == 125
    assert sympy.denom(force).has(sympy.sqrt(SYMBOLS["a"] ** 2 + SYMBOLS["h"] ** 2))


def test_a_sign_is_certain_only_if_it_holds_for_all_sizes():
    field = Field(["a", "b"])
    a, b, root = field.symbols["a"], field.symbols["b"], field.number(2).sqrt()
    values = (a / (a + b), (1 - root) * a - b, a - b, a * root - b, a - a, (root - 1) / (-a - b))
    assert [value.certain_sign() for value in values] == [1, -1, None, None, 0, -1]


@pytest.mark.parametrize(
    ("udl", "reason"),
    [
        ("(a+b+c+e+f+g+h+j+n)^12", "too long"),
        ("w*(10^60)^12", "out of range"),
        ("w^w", "a power must be a number"),
        ("w/(L-L)", "divides by zero"),
        ("__import__('os')", "no meaning|no unit"),
    ],
)
def test_an_expression_in_a_file_is_bounded(udl, reason):
    with pytest.raises(InputError, match=reason):
        propped(udl=udl)
