"""Reading PDFs back, and a working that is awkward in every way that a page can be."""

import pypdfium2

from sidesway.solvers.notation import (
    EQUALS,
    Brackets,
    Digits,
    Matrix,
    Quotient,
    Root,
    maths,
    number,
    product,
    row,
    symbol,
    total,
)
from sidesway.solvers.working import Equation, Paragraph, Section, Table, Working

MARGIN = 54  # points at each side that nothing may enter; a little less above and below, for the header and footer


def page_texts(pdf):
    return [" ".join(page.get_textpage().get_text_bounded().split()) for page in pypdfium2.PdfDocument(pdf)]


def assert_inside_margins(pdf):
    for index, page in enumerate(pypdfium2.PdfDocument(pdf)):
        width, height = page.get_size()
        for drawn in page.get_objects():
            left, bottom, right, top = drawn.get_bounds()
            assert left >= MARGIN and right <= width - MARGIN, f"page {index + 1}: from {left} to {right} across"
            assert bottom >= 28 and top <= height - 32, f"page {index + 1}: from {bottom} to {top} up"


def entry(i, j):
    """A number that says where it belongs, so that a lost one shows."""
    return f"{i + 100}.{j + 100}"


def big_matrix(rows, columns):
    return Matrix(tuple(tuple(Digits(entry(i, j)) for j in range(columns)) for i in range(rows)))


def big_table(rows, columns):
    headers = ("Cycle", *(f"col{j}x" for j in range(columns)))
    lines = tuple((f"row{i}x", *(entry(i, j) for j in range(columns))) for i in range(rows))
    return Table(headers, lines, "Cycles", rules=(2,))


def long_sum(count):
    return total([product(Digits(entry(0, j)), symbol(f"X_{j}")) for j in range(count)])


FIXED_END_MOMENT = Equation(
    symbol("FEM_AB"), maths("-w*L^2/12"), maths("-w*L^2/12", w=number(60.0), L=number(4.0)), number(-80.0), "kN·m"
)


def awkward_working():
    stiffness = Matrix(
        ((maths("12*EI/L^3"), maths("-6*EI/L^2")), (maths("-6*EI/L^2"), maths("4*EI/L"))), ("1", "u_B"), ("1", "u_B")
    )
    unknowns = Matrix(((symbol("Delta_1"),), (symbol("theta_B"),)))
    small = (
        FIXED_END_MOMENT,
        Equation(symbol("M_AB"), maths("FEM_AB+2*EI/L*(2*theta_A+theta_B-3*delta/L)"), note="hogging"),
        Equation(symbol("L"), maths("sqrt(a_1^2+(b/2)^2)"), maths("3*sqrt(2)/2"), number(2.5e-7), "m"),
        Equation(row(stiffness, unknowns), result=big_matrix(2, 1)),
        Paragraph(("So ", symbol("theta_B"), ", which is ", maths("W*L^2/(64*EI)"), ", is small. " * 14)),
        Table(("End", (symbol("k"),), "Remark"), (("AB", "−1.5", "A sentence. " * 25), ("BA", "120.25", "None"))),
    )
    large = (
        Equation(symbol("M_BA"), long_sum(6), long_sum(30), number(1.0), "kN·m"),
        Equation(symbol("R"), product(Digits("2"), Brackets(long_sum(30))), Quotient(long_sum(30), long_sum(3))),
        Equation(row(long_sum(14), EQUALS, Root(long_sum(14)))),
        Equation(symbol("K"), result=big_matrix(9, 9)),
        Equation(row(big_matrix(14, 14), big_matrix(14, 1)), result=big_matrix(14, 1)),
        big_table(70, 16),
    )
    return Working(
        "Awkward", (Section("Small things", "They fit.", small), Section("Large things", "They break.", large))
    )
