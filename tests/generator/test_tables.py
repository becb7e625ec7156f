import csv
import datetime
import io
import tracemalloc

import openpyxl
import pytest
import xlwt

from sidesway.generator.filenames import file_stems
from sidesway.generator.tables.grid import NEVER_CALCULATED, Stored
from sidesway.generator.tables.limits import LimitError
from sidesway.generator.tables.reading import read_records, read_tables
from sidesway.generator.tables.writing import CsvWriter, csv_bytes, safe_cell
from sidesway.solvers.errors import InputError, InputWarning
from support.tables import FORMS, ods, saved, text, with_part, xlsx, zipped

SHEET = "xl/worksheets/sheet1.xml"


def body(content):
    return [row for table in read_tables(content, lambda row: "a" in row) for _, row in table.rows]


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_records(tmp_path, form):
    rows = [[" Student ID", "NOTE"], ["007", 'Łucja, "θ"; 2'], ["NA", "-1,5"]]
    (tmp_path / "misnamed.pdf").write_bytes(FORMS[form](rows))
    assert [record for _, record in read_records(tmp_path / "misnamed.pdf", ["student_id"], ["note", "marks"])] == [
        {"student_id": "007", "note": 'Łucja, "θ"; 2', "marks": ""},
        {"student_id": "NA", "note": "-1,5", "marks": ""},
    ]


def test_a_stray_quote_spoils_only_its_own_cell():
    assert body(b'a,b\n1,"2\n3,"x, y"\n4,"two\nlines"\n5,6"\n') == [
        ["1", '"2'],
        ["3", "x, y"],
        ["4", "two\nlines"],
        ["5", '6"'],
    ]


def test_cells_with_line_breaks_survive_in_a_long_file():
    rows = [[str(number), "x\n" * 20] for number in range(15_000)]
    assert body(text([["a", "b"], *rows])) == rows


@pytest.mark.parametrize("filler", ["9", '"', "1,", "x\n"])
def test_an_enormous_cell_leaves_the_last_row_alone(filler):
    first, *_, last = body(text([["a", "b"], ["1", filler * 70_000], ["2", "3"]]))
    assert last == ["2", "3"]
    assert len(first[1]) > 300 or first[1].startswith('"')


def test_xlsx_faults_are_not_blanks():
    book = openpyxl.Workbook()
    for row in (["a"], ["=B2*C2"], ["#DIV/0!"], [datetime.date(2026, 3, 4)], [7], [0.1 + 0.2], [True], [1e-7]):
        book.active.append(row)
    book.active["A5"].number_format = "000"
    book.active["A8"].number_format = '0.00E+00" mm"'
    cells = [row[0] for row in body(saved(book))]
    assert cells == [f"=B2*C2 {NEVER_CALCULATED}", "#DIV/0!", "2026-03-04 00:00:00", "007", "0.3", "TRUE", "1e-07"]
    assert isinstance(cells[4], Stored)


def test_a_calculated_formula_gives_its_result():
    content = with_part(xlsx([["a"], ["=6*7"]]), SHEET, lambda xml: xml.replace(b"</f>", b"</f><v>42</v>"))
    assert body(content) == [["42"]]


def test_xls_faults_are_not_blanks():
    book = xlwt.Workbook()
    sheet = book.add_sheet("one")
    sheet.write(0, 0, "a")
    sheet.write(1, 0, xlwt.Formula("B2*C2"))
    sheet.row(2).set_cell_error(0, 0x07)
    sheet.write(3, 0, datetime.date(2026, 3, 4), xlwt.easyxf(num_format_str="d-mmm"))
    assert body(saved(book)) == [[f"= {NEVER_CALCULATED}"], ["#DIV/0!"], ["2026-03-04 00:00:00"]]


def test_ods_repeats_and_faults():
    rows = [
        ["a"],
        [{"numbercolumnsrepeated": 2}, {"valuetype": "float", "value": "1.5", "numbercolumnsrepeated": 2}],
        [
            {"formula": "of:=[.B2]*2"},
            {"valuetype": "date", "datevalue": "2026-03-04"},
            {"numbercolumnsrepeated": 10**9},
        ],
    ]
    assert body(ods(rows)) == [["", "", "1.5", "1.5"], [f"=[.B2]*2 {NEVER_CALCULATED}", "2026-03-04"]]


def test_every_shown_tab_is_read():
    book = openpyxl.Workbook()
    for name, state in (("one", "visible"), ("old", "hidden"), ("two", "visible")):
        sheet = book.create_sheet(name)
        sheet.sheet_state, sheet["A1"], sheet["A2"] = state, "a", name
    assert body(saved(book)) == [["one"], ["two"]]


def peak_memory(action):
    tracemalloc.start()
    try:
        action()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def test_a_cell_in_the_far_corner_costs_nothing():
    book = openpyxl.Workbook()
    book.active["A1"], book.active["A2"], book.active["XFD1048576"] = "a", "b", "stray"
    content = saved(book)
    assert body(content) == [["b"]]
    assert peak_memory(lambda: body(content)) < 2**21


@pytest.mark.parametrize(
    "make",
    [
        lambda: with_part(xlsx([["a"]]), SHEET, lambda xml: xml + b" " * 2**25),
        lambda: with_part(
            ods([["a"], ["b"]]),
            "content.xml",
            lambda xml: xml.replace(b"<table:table-row>", b'<table:table-row table:number-rows-repeated="999999999">'),
        ),
    ],
)
def test_a_workbook_bomb_is_refused_in_little_memory(make):
    content = make()

    def refuse():
        with pytest.raises(LimitError):
            body(content)

    assert peak_memory(refuse) < 2**21


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "empty"),
        (b"\xef\xbb\xbf \r\n", "empty"),
        (bytes(range(256)) * 8, "neither text nor a workbook"),
        (b"%PDF-1.7", "a PDF"),
        (b"\x89PNG\r\n", "a picture"),
        (b"<html><table>", "a web page"),
        (b"Rar!\x1a\x07", "not a zip"),
        (b"\xd0\xcf\x11\xe0 and no more", "damaged"),
        (xlsx([["a"]])[:900], "damaged"),
        (zipped({"[Content_Types].xml": "", "word/document.xml": ""}), "Word"),
        (with_part(xlsx([["a"]]), SHEET, lambda _: b'<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>'), "damaged"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_no_table_is_named(content, words):
    with pytest.raises(InputError, match=words):
        body(content)


def test_errors_name_the_file_and_the_row(tmp_path):
    (path := tmp_path / "overrides.csv").write_text("student_id,marks\n\n007,1,5\n")
    with pytest.raises(InputError, match=r"overrides.csv: row 3 has more cells"):
        read_records(path, ["student_id", "marks"])
    with pytest.raises(InputError, match=r"overrides.csv: .* student_id and problem"):
        read_records(path, ["student_id", "problem"])


def test_text_stays_text_and_numbers_stay_numbers(tmp_path):
    texts = ["=cmd|' /C calc'!A0", "+A1", "-2+3", "@SUM(1)", "\t=1", " =1"]
    assert [safe_cell(each) for each in texts] == [f"'{each}" for each in texts]
    assert [safe_cell(each) for each in (-1.5, "-85.94", "-1e-3", "007", None)] == [
        "-1.5",
        "-85.94",
        "-1e-3",
        "007",
        "",
    ]
    (tmp_path / "t.csv").write_bytes(csv_bytes([["name"], ["=Ida"]]))
    assert read_records(tmp_path / "t.csv", ["name"]) == [(2, {"name": "=Ida"})]


def test_rows_are_written_as_they_come():
    file = io.BytesIO()
    CsvWriter(file, ["n", "θ"]).write([number, "a,b"] for number in range(2500))
    written = list(csv.reader(io.StringIO(file.getvalue().decode("utf-8-sig"))))
    assert written == [["n", "θ"], *([str(number), "a,b"] for number in range(2500))]


def test_file_names_are_safe_distinct_and_lasting():
    ids = [
        "007",
        "21/CE/045",
        "21_CE_045",
        "21\\CE\\045",
        "ab",
        "AB",
        "../..",
        "CON",
        "-rf",
        "é" * 200,
        "é" * 201,
        "x.",
    ]
    stems = file_stems(ids)
    assert [stems[each] for each in ("007", "21/CE/045", "ab", "CON")] == ["007", "21_CE_045", "ab", "_CON"]
    assert len({stem.lower() for stem in stems.values()}) == len(ids)
    for stem in stems.values():
        assert not set(stem) & set('/\\:*?"<>|') and stem[0] not in ".-" and stem[-1] != "." and len(stem.encode()) < 70
    assert file_stems(ids[:5]).items() <= stems.items()


def test_a_placeholder_for_a_formulas_result_is_no_zero():
    """Some libraries write 0 for every formula, and ask the spreadsheet to calculate on opening."""
    content = with_part(xlsx([["a"], ["=6*7"]]), SHEET, lambda xml: xml.replace(b"</f>", b"</f><v>0</v>"))
    assert body(content) == [[f"=6*7 {NEVER_CALCULATED}"]]
    assert body(with_part(content, "xl/workbook.xml", lambda xml: xml.replace(b'fullCalcOnLoad="1"', b""))) == [["0"]]


def test_empty_rows_below_a_table_are_not_counted():
    assert body(b"a,b\n1,\n" + b",\n" * 3_000_000) == [["1", ""]]
    with pytest.raises(LimitError):
        body(b"a,b\n" + b"\n" * 3_000_000 + b"1,2")


def test_a_note_in_a_code_page_is_guessed_aloud(tmp_path):
    (tmp_path / "t.csv").write_bytes("note\nОчень хорошо".encode("cp1251"))
    with pytest.warns(InputWarning, match="read as cp1251"):
        assert read_records(tmp_path / "t.csv", ["note"]) == [(2, {"note": "Очень хорошо"})]


@pytest.mark.parametrize(
    ("rest", "words"),
    [("<tr><td>" * 100_000, "a web page"), ("<tr>" + "<td colspan=99 rowspan=99>" * 2, "merged cells")],
    ids=["tags", "merged"],
)
def test_a_web_page_past_a_limit_is_refused(rest, words):
    with pytest.raises(InputError, match=words):
        list(read_tables(f"<table><tr><td>value{rest}".encode(), lambda row: "value" in row))


def test_a_web_page_is_read_as_a_browser_shows_it():
    page = """\ufeff<meta charset=utf-8><style>td { x: "<tr><td>" }</style><table><tr><td>Menu</table>
    <TABLE><tr><td colspan="3">Statics<TR><TH>id<TH>n<TH>value
    <tr><td rowspan=2><b>0</b>07</td><td>1</td> stray <td>&minus;8.5&times;10<sup>3</sup>&nbsp;</td></tr>
    <!-- <tr><td>hidden -->
    <tr><td>2<td>5<br>6 &lt;b&gt;<tr><td colspan=2><td>7</TABLE>"""
    tables = read_tables(page.encode(), lambda row: "value" in row)
    assert [[row for _, row in table.rows] for table in tables] == [
        [["007", "1", "−8.5×10^3"], ["", "2", "5 6 <b>"], ["", "", "7"]]
    ]
