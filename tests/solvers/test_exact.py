import pytest
import sympy

from sidesway.solvers import InputError, Structure, verify
from support.awkward import awkward
from support.cases import NUMERIC, SYMBOLIC, assert_matches, case, expected

SYMBOLS = {
    name: sympy.Symbol(name, positive=True) for name in ("a", "b", "h", "k", "w", "E", "I", "L", "P", "W", "EI", "EA")
}


def same(found, right):
    return sympy.simplify(found - sympy.sympify(right, locals=SYMBOLS)) == 0


def span(loads, supports=("fixed", "fixed"), length="L", **member):
    return Structure.from_dict(
        {
            "kind": "beam",
            "nodes": {"A": [0, 0], "B": [length, 0]},
            "members": {"AB": member or {"EI": "EI"}},
            "supports": dict(zip("AB", supports, strict=False)),
            "loads": [{"member": "AB", **load} for load in loads],
        }
    )


@pytest.mark.parametrize("name", SYMBOLIC)
def test_symbolic_cases(name):
    found = verify(case(name))
    for quantity, right in expected(name)["exact"].items():
        assert same(found[quantity], right)


@pytest.mark.parametrize("name", NUMERIC)
def test_exact_values_are_the_reference_values(name):
    found = verify(case(name), exact=True)
    assert_matches(found, expected(name)["values"], 1e-10)
    assert not any(sympy.sympify(value).has(sympy.Float) for value in found.values())


def test_exact_and_float_arithmetic_agree_on_awkward_structures():
    for seed in range(12):
        structure = Structure.from_dict(awkward(seed, ("beam", "frame", "truss")[seed % 3]))
        forces = {name: value for name, value in verify(structure).items() if name[0] in "MVNR" and abs(value) > 1e-6}
        assert_matches(verify(structure, exact=True), forces, 1e-8, structure.size)


def test_a_decimal_is_the_fraction_that_was_written():
    found = verify(span([{"udl": "1/3"}], length="700 mm", EI=1), exact=True)
    assert found["M_BA"] == sympy.Rational(1, 3) * sympy.Rational(7, 10) ** 2 / 12


def test_a_peak_under_a_varying_load_is_a_surd():
    assert same(verify(span([{"varying": [0, "w"]}], ("pin", "roller")))["Mmax_AB"], "w*L**2/(9*sqrt(3))")


def test_a_load_at_a_symbolic_distance_lies_on_its_member():
    found = verify(span([{"point": "P", "at": "L"}], length="L + a"))
    assert same(found["M_AB"], "-P*L*a**2/(L + a)**2")
    assert same(verify(span([{"point": "P", "at": "L"}], length="a"))["M_AB"], "-P*L*(a - L)**2/a**2")


def test_extremes_that_cannot_be_ordered_are_left_out():
    found = verify(span([{"point": "P", "at": "a"}], length="a + b"))
    assert "Mmin_AB" not in found
    assert same(found["Mmax_AB"], "2*P*a**2*b**2/(a + b)**3")


def test_ei_is_e_times_i():
    keys = span([{"udl": "w"}], ("fixed", "roller")).to_dict()
    keys["nodes"]["C"], keys["members"]["BC"], keys["supports"]["C"] = ["2L", 0], {"E": "E", "I": "I"}, "fixed"
    assert same(verify(Structure.from_dict(keys))["theta_B"], "-w*L**3/(96*E*I)")


def test_a_symbolic_length_under_a_root():
    keys = {
        "kind": "truss",
        "nodes": {"A": ["-a", "h"], "B": ["a", "h"], "C": [0, 0]},
        "members": {"AC": {"EA": "AE"}, "BC": {"EA": "EA"}},
        "supports": {"A": "pin", "B": "pin"},
        "loads": [{"node": "C", "fy": "-P"}],
    }
    found = verify(Structure.from_dict(keys))
    assert same(found["N_AC"], "P*sqrt(a**2 + h**2)/(2*h)")
    assert same(found["uy_C"], "-P*(a**2 + h**2)**(3/2)/(2*EA*h**2)")
    assert found["ux_C"] == 0.0


def test_a_symbolic_mechanism_is_refused():
    with pytest.raises(InputError, match="mechanism"):
        verify(span([{"udl": "w"}], ("pin",)))
