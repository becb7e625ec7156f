"""A worked solution in every form in which it is shown."""

from sidesway.solvers.hand.calculation import calculate
from sidesway.solvers.worked import worked_solution
from sidesway.templates.pdf.papers import working_pdf
from sidesway.templates.terminal import working_text
from sidesway.templates.web.blocks import blocks_html
from support.calculator import check_lines


def check_shown(structure, method, symbols=None):
    """Each line passes the calculator, and the whole can be set for the terminal, the web and a PDF."""
    working = worked_solution(calculate(structure, method))
    assert check_lines(working.sections, symbols)
    text = working_text(working, 100)
    for section in working.sections:
        assert section.title in text
        assert blocks_html(section.blocks)
    assert working_pdf([("structure", structure, working)], "A4").startswith(b"%PDF")
