import csv
import random
from decimal import Decimal
from pathlib import Path

import pytest

from sidesway.generator.record import Answer, Variant
from sidesway.generator.rules import Tolerance
from sidesway.grader.reading import boxes
from sidesway.grader.reading.answers import Answers
from sidesway.grader.reading.cells import read_cell
from sidesway.grader.reading.entries import Box
from sidesway.grader.reading.sheet_check import check_sheet
from sidesway.grader.reading.sheets import read_sheets
from sidesway.grader.reading.spellings import Spellings
from sidesway.solvers.errors import InputError
from sidesway.solvers.expressions import evaluate
from support.tables import FORMS, text, xlsx

with (Path(__file__).parents[1] / "data/typed-answers.csv").open(encoding="utf-8") as file:
    TYPED = list(csv.DictReader(file))

HEADER = ["student_id", "problem", "quantity", "unit", "value"]
MOMENT, FORCE, DROP = Box("M_AB", "kN·m"), Box("N_AB", "kN"), Box("uy_B", "mm")
TURN, STIFFNESS, FACTOR = Box("theta_B", "kN·m²/EI"), Box("K_1_1", "EI/m"), Box("DF_BA", "", "factor")


def variant(units, structure=None):
    answers = {name: Answer(name, "", "moment", unit, 0.0, 1.0, 1.0) for name, unit in units.items()}
    return Variant("1", 1, "file", "stiffness", "easy", "", structure or {}, answers)


def entries(content, units):
    (sheet,) = read_sheets(content)
    return {quantity: entry for (_, quantity), entry in Answers(sheet, [variant(units)]).entries.items()}


@pytest.mark.parametrize("form", [text, xlsx])
@pytest.mark.parametrize("row", TYPED, ids=lambda row: row["typed"])
def test_what_students_type(row, form):
    name, unit = row["quantity"], row["unit"]
    content = form([HEADER, [1, 1, name, unit, row["typed"]], [1, 1, "X_1", "", row["other_cell"]]])
    entry = entries(content, {name: unit, "X_1": ""}).get(name)
    verdict = entry.state if entry else "blank"
    if verdict == "read":
        answer = Answer(name, "", "moment", unit, float(row["right_value"]), float(row["scale"]), 1)
        verdict = "correct" if Tolerance().accepts(answer, answer.value, entry.value) else "wrong"
    assert verdict == row["verdict"]


@pytest.mark.parametrize(
    ("box", "value", "spellings"),
    [
        (
            MOMENT,
            -12.5,
            "–12.5|—12.5|‑12.5|－１２．５|-١٢٫٥|'-12.5|\u200e-12.5\xa0|=-25/2|M_AB = -12.5|≈ -12.5|-12 1/2|-12½",
        ),
        (MOMENT, -12.5, "-1.25 x 10^1|-1.25*10**1|-1,25E+01|-125×10⁻¹|-1.25 e1|-12.5 (kN·m)|-12.5 kN m|-12.5 kNÂ·m"),
        (MOMENT, -12.5, "-1.25e7 Nmm|-12 500 N-m|-12'500 Nm|-1,25,00,000 N.mm|-12.5 kilonewton metres|-0.0125 MNm"),
        (MOMENT, -12.5, "12.5 ccw|12.5 kNm (A.C.W.)|12.5↺|↺12.5|-12.5 counter-clockwise|12.5kNm, anticlockwise"),
        (MOMENT, -12.5, "-25/2 = -12.5|M_AB: -12.5|M_AB = -12.51 ≈ -12.5|“-12.5”|-12.5.|-12.5,|12.5 (ccw) kNm"),
        (FORCE, -20, "20, C|20 - C"),
        (TURN, -11.88, "EIθB = -11.88|EI·theta_B = -11.88"),
        (Box("uy_C", "kN·m/EA"), 2.5, "2.5/EA m|2.5/AE m"),
        (MOMENT, 1.3558179483314, "1 kip-ft|1 k-ft|12 kip·in|1000 ft-lb"),
        (Box("M_AB", "kN·m", convention="anticlockwise"), -3, "3 clockwise|3 CW"),
        (Box("V_AB", "kN", convention="anticlockwise"), 3, "3 clockwise"),
        (FORCE, -20, "20C|20 kN (c)|20 comp.|-20 C|20 kN compression|(C) 20|20000 N [C]|-10√4"),
        (FORCE, 20, "20T|+20 (T)|20 kN tensile|20.|2e1"),
        (DROP, -25.4, '1 in down|-1"|2.54 cm ↓|25.4mm downwards'),
        (Box("Rx_A", "kN"), -4, "4 ←|4 kN to the left"),
        (Box("theta_B", "rad"), 0.01745329252, "1°|1 deg|17.45329252 mrad"),
        (TURN, -11.88, "-11.88|-11.88 / ei|-11.88 kNm2/EI|-11880 N·m²/(EI)|11.88/EI acw|-11.88/EI rad|-11.88 kNm^2"),
        (TURN, 4 / 3, "4/3EI|4/(3EI)|(4/3)/EI|4/3/EI|4/(3 E I)"),
        (STIFFNESS, 7 / 3, "7/3|7EI/3|7/3 EI|(7/3)EI|7/3 EI/m|7/3*EI|EI+4EI/3|7/3000 EI/mm"),
        (Box("F_1_1", "1/(kN·m)"), 0.002, "0.002|2e-3 1/(kN·m)|0.002 /kNm|0.002 rad/kNm|2e-6 1/(N·m)"),
        (Box("F_1_1", "m/EA"), 2.5, "2.5/AE|2500 mm/EA"),
        (Box("K_1_1", "kN·m/rad"), 5, "5 kNm|5000 Nm/rad"),
        (FACTOR, 0.75, "3/4|¾|75%|.75|,75|0,750"),
        (MOMENT, 0, "0|-0|zero|0 kNm cw"),
    ],
)
def test_spellings_of_one_value(box, value, spellings):
    for typed in spellings.split("|"):
        assert read_cell(typed, box).value == pytest.approx(value, rel=1e-9), (typed, read_cell(typed, box))


@pytest.mark.parametrize(
    ("box", "spellings"),
    [
        (MOMENT, "04-Mar|4. Mrz|Jan-75|3/4/2026|2026-03-04|04.03.26|2026-03-04 00:00:00|12:30|####|Err:502|TRUE"),
        (MOMENT, "10-12|±5|5 +/- 1|5 (6)|(85.9)|5, 6|5 6|1.2.3|1,2,3|12,34.5|5;6|M_BA = 5|1/0|1e999|1.5×10-3|5-"),
        (MOMENT, "5 up|5 T|+5 acw|5 cw ccw|5 hogging|5/EI|5 mN|5 apples|five|5%|5°|see photo|<b>5</b>|" + "1" * 301),
        (MOMENT, "-85·94|85·94 kNm|--5|3-1/2|1.5×103|5 = 6|M_AB = 3/4/2026|EI M_AB = 5|about 5"),
        (Box("uy_C", "kN·m/EA"), "2.5/EA mm|2.5 m"),
        (FORCE, "5 k|5 kNm|-5 tension"),
        (TURN, "0.002 rad|5 EI|5/EA|5 mm|5/EI/EI|1+1/EI"),
        (Box("theta_B", "rad"), "11.88/EI"),
        (FACTOR, "5°|0.5 kN"),
    ],
)
def test_what_is_doubtful_is_never_read(box, spellings):
    for typed in spellings.split("|"):
        entry = read_cell(typed, box)
        assert (entry.state, entry.value) == ("unreadable", None), entry
        assert entry.note.endswith(".")


@pytest.mark.parametrize(
    ("unit", "typed", "value"),
    [
        ("N·m", "5000", 5),
        ("N·m", "5 kNm", 5),
        ("kNm acw", "5", -5),
        *((mangled, "5", 5) for mangled in ("", "kN?m", "kNÂ·m", "kN\ufffdm", "kNám", "KN-M")),
        ("kN", "5", None),
        ("furlongs", "5", None),
    ],
)
def test_the_unit_column(unit, typed, value):
    assert read_cell(typed, MOMENT, unit).value == value


@pytest.mark.parametrize(
    ("typed", "others", "delimiter", "value"),
    [
        ("1.234", [], ",", 1.234),
        ("1.234", ["2,5"], ",", None),
        ("1.234", ["2,5", "3.5"], ",", 1.234),
        ("1,234", ["2,5", "3.5"], ",", None),
        ("1,234", ["5.678"], ",", None),
        ("1,234", ["1,000,000"], ",", 1234),
        ("1,234", ["0,125"], ",", 1.234),
        ("1,234", ["5"], ";", None),
        ("1,234", ["5,678"], ";", 1.234),
        ("1,234", ["2.5"], ";", 1234),
    ],
)
def test_the_rest_of_the_sheet_settles_a_mark(typed, others, delimiter, value):
    rows = [[1, 1, f"X_{index}", "", cell] for index, cell in enumerate([typed, *others])]
    assert entries(text([HEADER, *rows], delimiter), {row[2]: "" for row in rows})["X_0"].value == value


def test_a_workbooks_own_number_is_never_in_doubt():
    found = entries(xlsx([HEADER, [1, 1, "X_1", "", 1.234], [1, 1, "X_2", "", "2,5"]]), {"X_1": "", "X_2": ""})
    assert [entry.value for entry in found.values()] == [1.234, 2.5]


@pytest.mark.parametrize(
    ("header", "row", "value"),
    [
        ("unit,value", "kN·m,-85,94", -85.94),
        ("unit,value", "kN·m,-85,94 kNm", -85.94),
        ("unit,value", "kN·m,1,234.5", 1234.5),
        ("unit,value", "kN·m,1.234,5", 1234.5),
        ("value,unit", "-85,94,kN·m", -85.94),
        ("description,unit,value", "Moment at A, clockwise positive,kN·m,-85,94", -85.94),
        ("unit,value", "kN·m,85.94,acw", -85.94),
        ("unit,value", "kN·m,-85.94,checked", -85.94),
        ("unit,value,working", "kN·m,-85,94", None),
        ("unit,value,working", "kN·m,-85,94\n1,1,X_1,,0.5,", -85),
        ("unit,value,,", "kN·m,-85.94,,12", -85.94),
        ("unit,value;", "kN·m,;-85,94", -85.94),
        ("unit,value,", "kN·m,-85,94", None),
        ("unit,value", "kN·m,1,234", None),
        ("unit,value", "kN·m,-85.94,85.94", None),
        ("unit,value", "kN·m,,-85.94", None),
        ("unit,value", "-85.94,", None),
        ("unit,value", "kN·m,5\n1,1,mab,kN·m,6", None),
        ("unit,value", "kN·m,5\n1,1,mab,N·m,5000\n1,1,M_AB,,", 5),
        ("unit,value,answer", "kN·m,,5", 5),
    ],
)
def test_a_row_out_of_shape_is_read_rightly_or_reported(header, row, value):
    entry = entries(f"student_id,problem,quantity,{header}\n1,1,M_AB,{row}\n".encode(), {"M_AB": "kN·m"})["M_AB"]
    assert (entry.state, entry.value) == ("unreadable" if value is None else "read", value)


def spelt(rng, number, mark):
    """One of the ways to write a moment in kN·m, on a sheet whose decimal mark is `mark`."""
    unit, factor = rng.choice([("", 1), (" kNm", 1), ("KN-m", 1), (" N·m", 1000), (" N.mm", 10**6)])
    size = abs(number) * factor
    group = rng.choice([" ", "\u202f", "'", "," if mark == "." else "."])
    grouped = f"{size:,.8f}".translate({ord(","): group, ord("."): mark})
    mantissa, power = f"{size:.8e}".split("e")
    forms = [f"{size:f}", f"{size:.8E}", f"{mantissa}×10^{int(power)}", "{}/{}".format(*size.as_integer_ratio())]
    figures = rng.choice([grouped, *(form.replace(".", mark) for form in forms)])
    if rng.random() < 0.3:
        return f"{figures}{unit} {'anticlockwise' if number < 0 else 'cw'}"
    return f"{rng.choice(['-', '−', '–', '- ']) if number < 0 else rng.choice(['', '+', ' '])}{figures}{unit}"


@pytest.mark.parametrize("mark", ".,")
@pytest.mark.parametrize("form", FORMS)
def test_any_number_in_any_spelling_and_form_reads_back(form, mark):
    rng = random.Random(form + mark)
    numbers = {f"M_{n}": Decimal(rng.randint(-99999, 99999)).scaleb(rng.randint(-6, 2)) for n in range(100)}
    rows = [["1", "1.0", name.lower(), "kN·m", spelt(rng, number, mark)] for name, number in numbers.items()]
    found = entries(FORMS[form]([HEADER, *rows]), dict.fromkeys(numbers, "kN·m"))
    for (name, number), row in zip(numbers.items(), rows, strict=True):
        assert found[name].value == pytest.approx(float(number), rel=1e-12), (row, found[name])


def test_formulas_say_how_they_were_read():
    box = Box("FEM_AB", "", symbolic=True)
    entry = read_cell("WL²/64EI", box)
    assert evaluate(entry.value, {"W": 2, "L": 8, "E": 4, "I": 5}) == pytest.approx(0.1)
    assert entry.note == "Read as W·L^2/(64·E·I)."
    assert read_cell("wL2/12", box).note == "Read as w·L2/12, with L2 for L^2 unless the question has such a symbol."
    assert evaluate(read_cell("0,5 wL^2 anticlockwise", box).value, {"w": 2, "L": 3}) == -9
    assert {read_cell(typed, box).state for typed in ("dunno", "wL or PL", "=B2*C2", "wL^", "(w")} == {"unreadable"}


def test_choices():
    box = Box("method", "", choices=("force", "displacement", "either"))
    typed = ("Force", "the force method.", "stiffness method", "not force", "force or displacement")
    assert [read_cell(each, box).value for each in typed] == ["force", "force", "displacement", None, None]


def test_sagging_depends_on_the_end():
    beam = {
        "kind": "beam",
        "nodes": {"A": [0, 0], "B": [4, 0]},
        "members": {"BA": {"EI": 1}},
        "supports": {"A": "fixed"},
    }
    problem = variant({"M_AB": "kN·m", "M_BA": "kN·m"}, beam)
    asked = {quantity: boxes.box(problem, quantity) for quantity in problem.answers}
    assert [read_cell("5 hogging", box).value for box in asked.values()] == [-5, 5]


def test_a_spelling_never_confuses_two_quantities():
    frame = {
        "kind": "frame",
        "nodes": {"A": [0, 0], "B": [4, 0], "C": [0, 3]},
        "members": {"AB": {"EI": 1}, "CB": {"EA": 1}},
        "supports": {"A": "fixed", "C": "pin"},
    }
    names = ["M_AB", "theta_B", "N_AB", "N_CB", "K_1_12", "K_11_2", "K_1_2", "F_2_11", "Ry_A", "ux_a", "ux_A"]
    spellings = Spellings(variant(dict.fromkeys(names, ""), frame))
    meant = {"mab": "M_AB", "M_{AB}": "M_AB", "θB": "theta_B", "Theta B": "theta_B", "N_BC": "N_CB", "K₁₂": "K_1_2"}
    meant |= {"k 11,2": "K_11_2", "RAy": "Ry_A", "uxa": "ux_a"}
    meant |= dict.fromkeys(["M_BA", "N_BA", "K112", "F_21_1", "UXA", "M_AB'", ""])
    assert {typed: spellings.quantity(typed) for typed in meant} == meant


def test_a_lone_sheet_is_checked_without_a_set():
    rows = [
        ["sheet", "student_id", "problem", "quantity", "description", "unit", "value"],
        ["X-Y", "007", 1, "M_AB", "Moment at A, anticlockwise positive", "kN·m", "5000 Nm cw"],
        ["X-Y", "007", 1, "M_BA", "", "kN·m", "4-Mar"],
        ["X-Y", "007", 1, "Ry_A", "", "kN", ""],
        ["X-Y", "007", 2, "K_1_1", "", "", "3EI/L"],
    ]
    checked = check_sheet(text(rows), "mine.csv")
    assert (checked.student_id, checked.sheet_code, checked.warnings) == ("007", "X-Y", [])
    assert [cell.entry.state for cell in checked.cells] == ["read", "unreadable", "blank", "read"]
    assert checked.cells[0].entry.value == -5
    with pytest.raises(InputError, match=r"mine\.pdf: is a PDF"):
        check_sheet(b"%PDF-1.4", "mine.pdf")


def test_a_unit_of_many_signs_is_no_endless_search():
    assert read_cell("5", Box("M_AB", "·" * 60), "·" * 100 + "x").state == "unreadable"
