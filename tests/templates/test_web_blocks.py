from xml.etree import ElementTree

from sidesway.solvers.notation import Digits, Matrix, Symbol, Word
from sidesway.solvers.working import Equation, Paragraph, Section, Sketch, Table, Working
from sidesway.templates.web.blocks import blocks_html, working_html
from support.cases import case
from support.pages import FIXED_END_MOMENT, awkward_working, big_matrix, big_table


def parsed(html):
    return ElementTree.fromstring(f"<div>{html}</div>")


def words(element):
    return "".join(element.itertext())


def test_an_equation_is_mathml():
    page = parsed(blocks_html([FIXED_END_MOMENT]))
    assert [[words(part) for part in fraction] for fraction in page.iter("mfrac")] == [["wL2", "12"], ["60×42", "12"]]
    assert words(page).endswith("=−80kN·m")


def test_elements_have_the_number_of_children_that_mathml_demands():
    page = parsed(working_html(awkward_working()))
    pairs = [element for element in page.iter() if element.tag in ("mfrac", "msub", "msup")]
    assert pairs and all(len(element) == 2 for element in pairs)


def test_sections_are_headed_h3_and_nothing_is_styled_inline():
    page = parsed(working_html(awkward_working()) + blocks_html([Sketch(case("beam-two-spans"))]))
    assert [heading.text for heading in page.iter("h3")] == ["1. Small things", "2. Large things"]
    assert not [e.tag for e in page.iter() if "style" in e.attrib or e.tag.endswith(("style", "script"))]


def test_wide_things_scroll_from_the_keyboard_and_short_equations_are_no_tab_stop():
    table, matrix, short = parsed(blocks_html([big_table(2, 20), Equation(big_matrix(2, 20)), FIXED_END_MOMENT]))
    assert all(wide.get("tabindex") == "0" and wide.get("aria-label") for wide in (table, matrix))
    assert short.get("tabindex") is None


def test_a_table_has_headers_for_its_rows_and_columns():
    page = parsed(blocks_html([big_table(2, 1)]))
    headers = [(cell.get("scope"), cell.text) for cell in page.iter("th")]
    assert headers == [("col", "Cycle"), ("col", "col0x"), ("row", "row0x"), ("row", "row1x")]


def test_text_stays_text_everywhere():
    text = '"><b>&amp;'
    blocks = (
        Paragraph(text),
        Equation(Symbol(text, text), Word(text), Matrix(((Digits(text),),), (text,), (text,)), unit=text, note=text),
        Table((text,), ((text,),), text),
    )
    page = parsed(working_html(Working(text, (Section(text, text, blocks),))))
    assert not list(page.iter("b"))
    assert words(page).count(text) == 14
