import copy

import pytest

from sidesway.solvers import InputError, Structure, verify
from sidesway.solvers.expressions import evaluate, parse
from support.awkward import awkward
from support.cases import assert_matches

PROPPED = {
    "kind": "beam",
    "nodes": {"A": [0, 0], "B": [6, 0]},
    "members": {"AB": {"EI": 60000}},
    "supports": {"A": "fixed", "B": {"type": "roller", "settlement": 0.005}},
    "loads": [{"member": "AB", "udl": 12}],
}


def changed(path, value):
    keys = table = copy.deepcopy(PROPPED)
    *parents, last = path.split(".")
    for parent in parents:
        table = table[parent]
    table[last] = value
    return keys


def test_amounts_may_carry_their_own_units():
    keys = changed("members.AB", {"E": "200 GPa", "I": "3e8 mm^4"})
    keys["nodes"]["B"][0], keys["supports"]["B"]["settlement"], keys["loads"][0]["udl"] = "600cm", "5 mm", "12 N/mm"
    assert verify(Structure.from_dict(keys))["M_AB"] == pytest.approx(-12 * 36 / 8 - 3 * 60000 * 0.005 / 36)


def test_us_units():
    keys = changed("members.AB", {"E": "29000 ksi", "I": "144 in^4"}) | {"units": "kip-ft"}
    keys["supports"]["B"]["settlement"], keys["loads"][0]["udl"] = "0.6 in", "1500 lb/ft"
    assert verify(Structure.from_dict(keys))["M_AB"] == pytest.approx(-1.5 * 36 / 8 - 3 * 29000 * 0.05 / 36)


def test_parameters_stand_wherever_a_number_goes():
    keys = changed("loads", [{"member": "AB", "point": "2P", "at": "span/2"}])
    keys["supports"]["B"]["settlement"] = "d mm"
    found = verify(Structure.from_dict(keys, {"span": 6, "P": 8, "d": 5}))
    assert found["M_AB"] == pytest.approx(-3 * 16 * 6 / 16 - 25)


def test_a_structure_survives_being_written_and_read():
    for seed in range(60):
        structure = Structure.from_dict(awkward(seed))
        forces = {name: value for name, value in verify(structure).items() if abs(value) > 1e-6}
        assert_matches(verify(Structure.from_dict(structure.to_dict())), forces, 1e-10, structure.size)


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        ("kind", "baem", "Did you mean 'beam'"),
        ("nodes.B", [6, 1], "one level line"),
        ("nodes.B", [6], r"nodes.B: a node is written \[x, y\]"),
        ("nodes.B", [float("nan"), 0], "out of range"),
        ("nodes.B", [True, 0], "write a number"),
        ("nodes.B", ["6,5", 0], "decimal point"),
        ("nodes.C", [9, 0], "no member ends at C"),
        ("members.AB", {}, "needs EI"),
        ("members.AB", {"EI": 0}, "EI must be positive"),
        ("members.AB", {"I": 3}, "without E"),
        ("members.AB", {"EI": 1, "E": 1, "I": 1}, "not both"),
        ("members.AB", {"EI": "__import__('os')"}, "EI = "),
        ("members.AB", {"EI": "9**9**9**9"}, "EI = "),
        ("members.AB", {"EI": 1, "hinges": ["C"]}, "not one of its ends"),
        ("members.BA", {"EI": 1}, "both be named"),
        ("members.AX", {"EI": 1}, "which two nodes"),
        ("supports.C", "pin", "no node 'C'"),
        ("supports.B", "rolller", "Did you mean 'roller'"),
        ("supports.B", "spring", "holds nothing"),
        ("supports.B", {"type": "roller", "normal": [1, 1]}, "make it a frame"),
        ("supports.B", {"type": "roller", "rotation": 0.01}, "cannot be turned"),
        ("supports.B", {"type": "spring", "ky": -1}, "must be positive"),
        ("supports.B.settlement", "5 kN", "not a unit of length"),
        ("supports.B.settlement", "5 mn", "not a unit of length"),
        ("supports.B.settlement", "five", "no unit"),
        ("loads", [{"member": "AB", "udl": 1, "direction": "left"}], "make it a frame"),
        ("loads", [{"node": "B", "fx": 1}], "make it a frame"),
        ("loads", [{"node": "B", "udl": 1}], "not udl"),
        ("loads", [{"node": "B"}], "takes fx"),
        ("loads", [{"udl": 1}], "node or member"),
        ("loads", [{"member": "BA", "udl": 1}], "no member 'BA'"),
        ("loads", [{"member": "AB", "point": 1}], r"loads\[1\]: point needs at"),
        ("loads", [{"member": "AB", "udl": 1, "at": 2}], "does not take at"),
        ("loads", [{"member": "AB", "udl": 1, "point": 2, "at": 2}], "exactly one"),
        ("loads", [{"member": "AB", "udl": 1, "from": 4, "to": 2}], "from must be less"),
        ("loads", [{"member": "AB", "udl": 1, "form": 4}], "Did you mean 'from'"),
    ],
)
def test_bad_input_is_refused_with_its_cause(path, value, message):
    with pytest.raises(InputError, match=message):
        Structure.from_dict(changed(path, value))


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("WL²/64EI", 3 * 16 / (64 * 10)),
        ("3EI(1/a^3+1/L^3)", 30 * (8 + 1 / 64)),
        ("−L**2/2 + √L", -6),
        ("1/2L", 1 / 8),
        ("1/2*L", 2),
        ("8.594×10^1", 85.94),
        ("2^-1", 0.5),
    ],
)
def test_expressions_read_as_people_write_them(text, value):
    assert evaluate(parse(text), {"W": 3, "L": 4, "E": 2, "I": 5, "a": 0.5}) == pytest.approx(value)


@pytest.mark.parametrize(
    "text", ["", "2 3", "(1", "1)", "1/0", "(" * 50 + "1" + ")" * 50, "((9^9)^9)^9", "1e999", "a.b"]
)
def test_bad_expressions_are_refused(text):
    with pytest.raises(InputError):
        evaluate(parse(text), {})


def _warmed(**load):
    keys = {"kind": "truss", "nodes": {"A": [0, 0], "B": [4, 0]}, "members": {"AB": {"EA": 1e5}}}
    return Structure.from_dict(keys | {"supports": {"A": "pin", "B": "pin"}, "loads": [{"member": "AB", **load}]})


@pytest.mark.parametrize("alpha", ["1.2e-5/K", "1.2e-5 1/K", "1.2e-5 K^-1", "1.2e-5 /°C"])
def test_k_is_a_kelvin_in_a_temperature(alpha):
    assert verify(_warmed(temperature="20 K", alpha=alpha))["N_AB"] == pytest.approx(-24)


@pytest.mark.parametrize("misfit", ["pi", "2*pi/1000", "π/4", "0.5pi mm"])
def test_pi_does_not_pass_for_symbols(misfit):
    with pytest.raises(InputError, match=r"Write 3\.14"):
        _warmed(misfit=misfit)
