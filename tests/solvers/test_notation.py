import pytest

from sidesway.solvers.notation import (
    EQUALS,
    Digits,
    Row,
    Symbol,
    maths,
    number,
    number_text,
    plain,
    prose,
    symbol,
    terms,
    total,
)


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (-85.9375, "−85.938"),
        (2.0, "2"),
        (-0.0, "0"),
        (1200.0, "1200"),
        (99999.9, "100000"),
        (0.00012345678, "0.00012346"),
        (2e8, "2 × 10⁸"),
        (-9.999999e-7, "−1 × 10⁻⁶"),
    ],
)
def test_numbers_have_five_figures_and_a_true_minus(value, text):
    assert number_text(value) == text


@pytest.mark.parametrize(
    ("formula", "values", "text"),
    [
        ("a-b", (2, -3), "2 − (−3)"),
        ("a+b", (2, -3), "2 + (−3)"),
        ("a*b", (2, 3), "2 × 3"),
        ("a*b", (2, -3), "2(−3)"),
        ("a^2", (-2, 0), "(−2)²"),
        ("-a", (-2, 0), "−(−2)"),
        ("a/(2*b)", (2, 3), "2/(2 × 3)"),
        ("a-(b+1)", (2, 3), "2 − (3 + 1)"),
        ("(a/b)^2", (2, 3), "(2/3)²"),
        ("a/b", (1, 2e8), "1/(2 × 10⁸)"),
        ("a^2", (2e8, 0), "(2 × 10⁸)²"),
    ],
)
def test_a_substitution_has_just_the_brackets_that_it_needs(formula, values, text):
    a, b = (number(float(value)) for value in values)
    assert plain(maths(formula, a=a, b=b)) == text


def test_a_total_subtracts_its_negative_terms():
    assert plain(total([Digits("−1"), Digits("−2"), Digits("3")])) == "−1 − 2 + 3"


def test_symbols_in_a_sentence_are_set_as_mathematics():
    equation = Row((Symbol("θ", "B"), EQUALS, Digits("2"), Symbol("a")))
    assert prose("$PL$ acts at $a$, so $theta_B = 2*a$.") == (
        Symbol("PL"),
        " acts at ",
        Symbol("a"),
        ", so ",
        equation,
        ".",
    )


def test_names_become_symbols():
    assert [plain(symbol(name)) for name in ("theta_B", "K_1_2", "L1")] == ["θ_B", "K_1,2", "L_1"]


def test_a_line_may_break_only_between_whole_terms():
    assert [plain(term) for term in terms(maths("-a+2*(b-c)-d"))] == ["−a", "+2(b − c)", "−d"]


def test_the_restraining_force_in_a_sentence_is_one_symbol():
    [equation] = prose("$K*Delta = P - PL$")
    assert equation.items[-1] == symbol("PL")
