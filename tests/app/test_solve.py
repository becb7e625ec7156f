import json

import pypdfium2
import pytest

from support.cases import CASES, NUMERIC, assert_matches, expected
from support.command import sidesway

TWO_SPANS = CASES / "beam-two-spans.toml"
CAUSES = {
    "coincident-nodes": "B and C are at the same point",
    "load-off-the-member": "AB is 4 m long",
    "mechanism-all-rollers": "mechanism: A, B, C and D can move sideways",
    "mechanism-collinear-bars": "mechanism: B can move",
    "mechanism-hinged-span": "mechanism: B can move",
    "mechanism-panel": "mechanism: B and C can move sideways",
    "misspelt-key": "supports.B: unknown key 'setlement'. Did you mean 'settlement'?",
    "negative-stiffness": "members.AB: EI must be positive",
    "rigid-member-stretched": "AB cannot stretch",
}
each_general_method = pytest.mark.parametrize("method", [[], ["--method", "stiffness"], ["--method", "flexibility"]])


@each_general_method
def test_json_has_a_line_for_each_file(method):
    outcome = sidesway("solve", *(CASES / f"{name}.toml" for name in NUMERIC), "--json", *method)
    assert (outcome.status, outcome.err) == (0, "")
    for name, line in zip(NUMERIC, map(json.loads, outcome.out.splitlines()), strict=True):
        right = expected(name)
        assert (line["Ds"], line["Dk"], "exact" in line) == (right["Ds"], right["Dk"], False)
        assert_matches(line["values"], right["values"], 1e-9)


@each_general_method
@pytest.mark.parametrize("name", CAUSES)
def test_a_refused_file_gets_status_2_and_its_cause(name, method):
    outcome = sidesway("solve", CASES / "refused" / f"{name}.toml", *method)
    assert (outcome.status, outcome.out) == (2, "")
    assert f"{name}.toml: " in outcome.err
    assert CAUSES[name] in outcome.err


@each_general_method
def test_exact_values(method):
    line = json.loads(sidesway("solve", TWO_SPANS, "--json", "--exact", *method).out)
    assert (line["exact"]["M_AB"], line["values"]["M_AB"]) == ("-1375/16", -85.9375)


@each_general_method
def test_a_quantity_with_symbols_is_in_exact_only(method):
    line = json.loads(sidesway("solve", CASES / "symbolic-l-frame.toml", "--json", *method).out)
    assert line["exact"]["theta_B"] == "L**2*W/(64*EI)"
    assert "theta_B" not in line["values"]
    assert line["values"]["theta_A"] == 0


def test_tables_in_the_terminal():
    out = sidesway("solve", TWO_SPANS).out
    assert all(text in out for text in ("Ds = 2, Dk = 2", "−85.9375", "kN·m²/EI", "Reactions"))


def test_a_bad_file_does_not_stop_the_rest(tmp_path):
    outcome = sidesway("solve", tmp_path / "absent.toml", TWO_SPANS, "--json")
    assert outcome.status == 2
    assert "absent.toml: cannot be opened" in outcome.err
    assert json.loads(outcome.out)["Ds"] == 2


def test_a_misspelt_method():
    outcome = sidesway("solve", TWO_SPANS, "--method", "kanni")
    assert (outcome.status, "Did you mean 'kani'?" in outcome.err) == (2, True)


def test_pdf(tmp_path):
    assert sidesway("solve", TWO_SPANS, "--method", "kani", "--pdf", tmp_path / "out.pdf").status == 0
    text = "".join(page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(tmp_path / "out.pdf"))
    assert "Kani" in text
    assert "85.93" in text
