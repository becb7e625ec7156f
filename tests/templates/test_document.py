import re
import subprocess
import sys
import zlib
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pypdfium2
import pytest

from sidesway.solvers.notation import symbol
from sidesway.solvers.working import Equation, Paragraph, Section, Sketch, Table, Working
from sidesway.templates.pdf.boxes import Line, gap
from sidesway.templates.pdf.flow import Document
from sidesway.templates.pdf.pagination import Paginator
from support.cases import case
from support.pages import (
    FIXED_END_MOMENT,
    assert_inside_margins,
    awkward_working,
    big_matrix,
    big_table,
    entry,
    long_sum,
    page_texts,
)


def pdf_of(*blocks, paper="A4"):
    document = Document("Title", paper, "007 · Ann")
    document.add(*blocks)
    return document.finish()


def awkward_pdf(paper="A4"):
    document = Document("Title", paper, "007 · محمد")
    document.working(awkward_working())
    return document.finish()


def entries_in(pdf):
    return sorted(re.findall(r"1\d\d\.1\d\d", " ".join(page_texts(pdf))))


@pytest.mark.parametrize(("paper", "size"), [("A4", (595.3, 841.9)), ("Letter", (612, 792))])
def test_nothing_runs_off_the_page(paper, size):
    pdf = awkward_pdf(paper)
    assert_inside_margins(pdf)
    assert pypdfium2.PdfDocument(pdf)[0].get_size() == pytest.approx(size, abs=0.1)


def test_an_equation_can_be_selected_and_its_fraction_is_stacked():
    page = pypdfium2.PdfDocument(pdf_of(FIXED_END_MOMENT))[0].get_textpage()
    assert "−80 kN·m" in page.get_text_bounded()
    above, below = (page.get_charbox(page.search(text).get_next()[0]) for text in ("w", "12"))
    assert above[1] > below[3]


@pytest.mark.parametrize(("rows", "columns"), [(3, 3), (12, 12), (20, 20), (60, 2), (60, 1)])
def test_a_matrix_of_any_size_keeps_each_entry_once_and_legible(rows, columns):
    pdf = pdf_of(Equation(symbol("K"), result=big_matrix(rows, columns)))
    assert entries_in(pdf) == sorted(entry(i, j) for i in range(rows) for j in range(columns))
    assert_inside_margins(pdf)
    text = pypdfium2.PdfDocument(pdf)[0].get_textpage()
    _, bottom, _, top = text.get_charbox(text.search(entry(0, 0)).get_next()[0])
    assert top - bottom > 4.4  # a digit of 7-point type


def test_a_long_sum_breaks_before_its_signs():
    pdf = pdf_of(Equation(symbol("M"), result=long_sum(40)))
    assert entries_in(pdf) == [entry(0, j) for j in range(40)]
    text = pypdfium2.PdfDocument(pdf)[0].get_textpage()
    left_edge = text.get_text_bounded(left=0, right=100, bottom=60, top=842)
    assert left_edge.count("+") >= 4


def test_a_long_wide_table_repeats_its_headings_and_labels():
    pdf = pdf_of(big_table(70, 16))
    assert entries_in(pdf) == sorted(entry(i, j) for i in range(70) for j in range(16))
    for text in page_texts(pdf):
        for i, j in re.findall(r"(1\d\d)\.(1\d\d)", text):
            assert f"row{int(i) - 100}x" in text and f"col{int(j) - 100}x" in text


def test_a_cell_longer_than_a_page_goes_on_to_the_next():
    pdf = pdf_of(Table(("Name", "Remark"), (("W" * 300, "word " * 2500),)))
    assert " ".join(page_texts(pdf)).count("word") == 2500
    assert_inside_margins(pdf)


def test_a_heading_is_never_left_at_the_foot_of_a_page():
    sections = [
        Section(f"Head{n}x", "Purpose.", (Paragraph(f"Body{n}x"), *[FIXED_END_MOMENT] * (n % 4))) for n in range(70)
    ]
    document = Document("Title")
    document.working(Working("", tuple(sections)))
    texts = page_texts(document.finish())
    assert len(texts) > 5
    for text in texts:
        assert re.findall(r"Head(\d+)x", text) == re.findall(r"Body(\d+)x", text)


@pytest.mark.parametrize("filler", range(0, 30, 2))
def test_a_figure_that_shrinks_to_fit_leaves_room_for_its_data(filler):
    document = Document("Title")
    document.paragraph("line\n" * (25 + filler))
    with document.together():
        document.add(Paragraph("Task."), Sketch(case("frame-portal-side-load")), Paragraph("Data."))
    pdf = document.finish()
    assert all(("Task." in text) == ("Data." in text) for text in page_texts(pdf))
    assert_inside_margins(pdf)


def test_earlier_figures_shrink_a_little_to_save_a_page():
    def pages(figure_give):
        paginator = Paginator(700)
        paginator.add_together([Line(gap(400, 500), give=figure_give)])
        paginator.add_together([Line(gap(400, 240))])
        return [[round(line.box.height) for line in page] for page in paginator.take_pages()]

    assert pages(0.15) == [[460, 240]]
    assert pages(0.05) == [[500], [240]]


def test_every_kind_of_line_break_breaks_and_no_control_character_prints():
    text = pypdfium2.PdfDocument(pdf_of(Paragraph("a\vb\u2028c\rd\x85e\x07\x00\u202ef\uffff")))[0].get_textpage()
    assert text.get_text_bounded().splitlines()[:5] == ["a", "b", "c", "d", "ef"]


def test_the_map_back_to_unicode_holds_only_whole_utf16_units():
    streams = re.findall(rb"stream\r?\n(.*?)endstream", pdf_of(Paragraph("Ł ﬁ")), re.DOTALL)
    maps = [text for text in map(zlib.decompress, streams) if b"beginbfchar" in text]
    assert len(maps) > 2
    assert {len(code) for text in maps for code in re.findall(rb"> <(\w+)>\n", text.split(b"beginbfchar")[1])} == {4}


def test_pages_are_numbered_and_say_whose_they_are():
    texts = page_texts(pdf_of(Paragraph("word " * 3000)))
    assert len(texts) == 3
    assert all(f"Page {number} of 3" in text for number, text in enumerate(texts, 1))
    assert all("Title" in text and "007 · Ann" in text for text in texts[1:])


def test_words_are_literal_and_keep_their_line_breaks():
    text = pypdfium2.PdfDocument(pdf_of(Paragraph("<b>one</b> & {x}\r\n\r\n(two\\")))[0].get_textpage()
    assert text.get_text_bounded().splitlines()[:2] == ["<b>one</b> & {x}", "(two\\"]


def test_every_font_is_embedded():
    pdf = awkward_pdf()
    assert pdf.count(b"/BaseFont") == pdf.count(b"/FontFile2") == 2


def test_the_bytes_depend_on_neither_the_process_nor_what_was_printed_before():
    pdf_of(Paragraph("Ольга عبد الله श्रीनिवास ψ"))
    script = "import sys, test_document; sys.stdout.buffer.write(test_document.awkward_pdf())"
    here = Path(__file__).parent
    fresh = subprocess.run(
        [sys.executable, "-c", f"import sys; sys.path += [{str(here)!r}, {str(here.parent)!r}]; {script}"],
        capture_output=True,
        check=True,
    )
    with ThreadPoolExecutor(3) as threads:
        assert set(threads.map(awkward_pdf, ["A4"] * 3)) == {fresh.stdout}
