import re

import pytest

from sidesway.solvers.notation import Digits, Matrix, symbol
from sidesway.solvers.working import Equation, Paragraph, Sketch, Table
from sidesway.templates.terminal import blocks_text, working_text
from support.cases import case
from support.pages import FIXED_END_MOMENT, awkward_working, big_matrix, big_table, entry


def test_an_equation_takes_one_line_if_it_can_and_else_breaks_at_its_equals_signs():
    assert blocks_text([FIXED_END_MOMENT], 80) == "  FEM_AB = −wL²/12 = −60 × 4²/12 = −80 kN·m"
    assert blocks_text([FIXED_END_MOMENT], 40).splitlines() == [
        "  FEM_AB = −wL²/12 = −60 × 4²/12",
        "         = −80 kN·m",
    ]


def test_a_matrix_is_aligned_under_its_labels():
    rows = ((Digits("12"), Digits("−6")), (Digits("−6"), Digits("4")))
    text = blocks_text([Equation(symbol("k"), result=Matrix(rows, ("1", "2"), ("1", "2")))])
    assert text.splitlines() == ["         1   2", "  k = [ 12  −6 ] 1", "      [ −6   4 ] 2"]


def test_a_table_lines_up_its_decimal_points_and_wide_letters():
    table = Table(("End", "M"), (("AB", "−1.25"), ("王", "120"), ("Sum", "118.75")), rules=(2,))
    expected = ["End       M", "-----------", "AB    −1.25", "王   120", "-----------", "Sum  118.75"]
    assert blocks_text([table]).splitlines() == expected


@pytest.mark.parametrize("width", [40, 60, 80, 120])
def test_no_line_is_wider_than_asked(width):
    assert max(map(len, working_text(awkward_working(), width).splitlines())) <= width


@pytest.mark.parametrize("block", [big_table(5, 16), Equation(symbol("K"), result=big_matrix(5, 16))])
def test_splitting_loses_nothing(block):
    found = re.findall(r"1\d\d\.1\d\d", blocks_text([block], 60))
    assert sorted(found) == sorted(entry(i, j) for i in range(5) for j in range(16))


def test_a_figure_becomes_words():
    text = " ".join(blocks_text([Sketch(case("beam-two-spans"), "The beam")]).split())
    assert text.startswith("Figure: The beam.") and "fixed" in text and "kN/m" in text


def test_control_characters_never_reach_the_terminal():
    assert "\x1b" not in blocks_text([Paragraph("a\x1b[2Jb"), Table(("x",), (("\x1b[2J",),))])
