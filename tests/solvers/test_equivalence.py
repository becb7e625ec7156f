"""Symbolic answers, as students type them."""

import contextlib

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sidesway.solvers import InputError
from sidesway.solvers.equivalence import equivalent
from sidesway.solvers.expressions import parse, spelt_out

HINGE, FEM, TURN = "3*EI*(a**3 + b**3)/(a**3*b**3)", "w*L**2/12", "W*L**2/(64*EI)"


def passes(text, key):
    return equivalent(parse(text), key, 0.01)


@pytest.mark.parametrize(
    ("key", "texts"),
    [
        (HINGE, ["3EI(1/a^3+1/b^3)", "3EI/a³ + 3EI/b³", "3IE[a^-3 + b^-3]", "3·E·I·(a+b)(a²−ab+b²)/(ab)³"]),
        (FEM, ["wL^2/12", "wl²/12", "WL**2/12", "ωℓ²/12", "(1/12)wLL", "0.0833wL^2", "wL2/12", "w×L^2÷12"]),
        (TURN, ["WL²/64EI", "wl^2/(64ei)", "W*L^2/64/E/I", "0.015625WL^2/EI"]),
        ("sqrt(2)*EA/(4*L)", ["AE/2√2L", "EA/(2sqrt(2)L)", "0.354EA/L", "2^0.5 EA/4L"]),
        ("3*EI*delta/L**2", ["3EIδ/L²", "3EIΔ/l^2"]),
        ("L1*L2", ["L₁L₂", "L_1 L_2", "l2*l1"]),
    ],
)
def test_equivalent_forms_pass(key, texts):
    assert [text for text in texts if not passes(text, key)] == []


@pytest.mark.parametrize(
    ("key", "texts"),
    [
        (HINGE, ["3EI/(a^3+b^3)", "12EI(1/a^3+1/b^3)", "6EI/a^3", "3EI/a^3", "3(1/a^3+1/b^3)"]),
        (FEM, ["wL^2/8", "wL/12", "-wL^2/12", "PL^2/12", "0.08wL^2", "wL3/12", "1/12", "wL^2/(L-L)"]),
        (TURN, ["WL²/64*EI", "WL²/64"]),
        ("3*EI/L**3 + k", ["3EI/L^3", "k", "3EI/L^3 - k"]),
        ("W + w*L", ["w + WL"]),
        ("6*EI*(a**2 - b**2)/(a**2*b**2)", ["6EI(1/a^2 - 1/b^2)", "6EI(1/a^2 + 1/b^2)", "0"]),
    ],
)
def test_other_forms_fail(key, texts):
    assert [text for text in texts if passes(text, key)] == []


def test_rounded_coefficients_pass_even_where_the_terms_cancel():
    for n in range(1, 60):
        assert passes(f"0.0833wL^2 - {n / 7:.3g}PL", f"L*(7*w*L - {12 * n}*P)/84")


@pytest.mark.parametrize("text", ["9^9^9^9", "((L^12)^12)^12", "1e999", "(" * 200 + "L", "-" * 299 + "L", "L+" * 200])
def test_an_answer_that_would_take_long_is_refused_or_wrong(text):
    with contextlib.suppress(InputError):
        assert not passes(text, FEM)


@settings(max_examples=300, derandomize=True, deadline=None)
@given(st.text("wL0129.e+-*/^()²√ ", max_size=14))
def test_whatever_can_be_read_can_be_spelt_out_and_gets_the_same_verdict(text):
    with contextlib.suppress(InputError):
        expression = parse(text)
        assert passes(spelt_out(expression), FEM) == equivalent(expression, FEM, 0.01)


@pytest.mark.parametrize(
    ("text", "python"),
    [("WL²/64EI", "W*L**2/(64*E*I)"), ("-(a-b)/√2", "-(a - b)/sqrt(2)"), ("a-(b-c)^-2", "a - (b - c)**(-2)")],
)
def test_spelling_out(text, python):
    assert spelt_out(parse(text)) == python
