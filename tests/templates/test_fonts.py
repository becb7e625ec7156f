import ast
import io
import re
import sys
import tomllib
from pathlib import Path

import pypdfium2
import pytest
from reportlab.pdfgen.canvas import Canvas

from sidesway.templates import fonts, scripts, subsets

ROOT = Path(__file__).parents[2]
NAMES = ["محمد عبد الله", "שרה כהן", "श्रीनिवास", "অমর্ত্য সেন", "ஸ்ரீநிவாசன்", "สมศักดิ์", "王小明", "김민수", "Ɗanjuma Ọlọ́run"]


def printed(*texts):
    file = io.BytesIO()
    canvas = Canvas(file, invariant=1)
    for line, text in enumerate(texts):
        subsets.write(canvas, fonts.placed(fonts.operators(text, 12), 20, 800 - 24 * line))
    canvas.save()
    return pypdfium2.PdfDocument(file.getvalue())[0]


def text_of(page):
    return page.get_textpage().get_text_bounded()


def inked_width(page):
    left, _, right, _ = page.render(scale=2).to_pil().convert("L").point(lambda grey: 255 - grey).getbbox()
    return (right - left) / 2


@pytest.fixture
def no_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "uharfbuzz", None)
    caches = (scripts._fonts, fonts._prepared)
    for cache in caches:
        cache.cache_clear()
    yield
    for cache in caches:
        cache.cache_clear()


@pytest.mark.parametrize(
    "text", ["Łukasz Żółć", "Nguyễn Thị Ánh", "Ольга", "Σ Δ δ θ ψ m² − × · ≈ √ ∫ M′", r"(a\b) <b> {x} %"]
)
def test_text_reads_back_and_is_as_wide_as_measured(text, no_extra):
    page = printed(text)
    assert text_of(page) == text
    assert inked_width(page) == pytest.approx(fonts.width(text, 12), abs=2)
    assert fonts.missing_fonts([text]) == []


def test_accents_typed_apart_from_their_letters_are_joined(no_extra):
    assert text_of(printed("Jose\u0301\tGarci\u0301a\x00")) == "José García"


def test_the_bar_of_a_centroid_stands_over_its_letter(no_extra):
    assert inked_width(printed("x\u0304")) == inked_width(printed("x"))
    assert text_of(printed("A\u0304")) == "Ā"


def test_more_letters_than_one_embedded_subset_holds():
    letters = "".join(map(chr, [*range(0xC0, 0x130), *range(0x410, 0x450), *range(0x1EA0, 0x1EFA)]))
    lines = [letters[start : start + 40] for start in range(0, len(letters), 40)]
    assert text_of(printed(*lines)).split() == lines


def test_every_character_in_our_own_wording_prints_without_the_extra(no_extra):
    folders = (
        "solvers/hand",
        "generator/short",
        "generator/families",
        "solvers/mistakes",
        "templates/pdf",
        "templates/figures",
    )
    files = [path for folder in folders for path in (ROOT / folder).rglob("*.py")]
    files += [
        ROOT / name
        for name in ("solvers/notation.py", "solvers/quantities.py", "solvers/worked.py", "templates/question.py")
    ]
    nodes = (node for path in files for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))))
    characters = {
        c for node in nodes if isinstance(node, ast.Constant) and isinstance(node.value, str) for c in node.value
    }
    assert {"⁻", "−", "×"} <= characters
    assert fonts.missing_fonts(filter(str.isprintable, sorted(characters))) == []


def test_without_the_extra_a_warning_names_it_and_no_box_is_printed(no_extra):
    [warning] = fonts.missing_fonts(["Ann", *NAMES])
    assert NAMES[0] in warning and "6 more" in warning and "Ann" not in warning
    extra = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["optional-dependencies"]["fonts"]
    assert re.search("-m pip install (.*)`", warning)[1].split() == [re.match(r"[\w-]+", name)[0] for name in extra]
    assert text_of(printed("Wang 王小明")) == "Wang ???"


@pytest.mark.parametrize("name", NAMES)
def test_with_the_extra_a_name_in_any_script_is_drawn_and_can_be_copied(name):
    assert fonts.missing_fonts([name]) == []
    page = printed(name)
    assert inked_width(page) == pytest.approx(fonts.width(name, 12), abs=3)
    assert sorted(text_of(page)) == sorted(name)  # readers differ on the order of right-to-left text


def test_letters_are_shaped():
    # Lam and alef make one ligature, and ka, virama and ssa one conjunct.
    assert scripts.shape("لا", False).width < scripts.shape("ل", False).width + scripts.shape("ا", False).width
    assert scripts.shape("क्ष", False).outlines.count(" f ") == 1


@pytest.mark.parametrize(
    ("text", "left_to_right"),
    [
        ("אב גד", ["גד", "אב"]),
        ("Ann אב גד Lee", ["Ann", "גד", "אב", "Lee"]),
        ("אב 12.5 גד", ["גד", "12.5", "אב"]),
        ("אב Ann Lee", ["Ann Lee", "אב"]),
        ("007 · אב", ["007 ·", "אב"]),
    ],
)
def test_words_stand_in_reading_order(text, left_to_right):
    assert [run.text.strip() for run in scripts._runs(text, False) if run.text.strip()] == left_to_right


def test_a_script_that_no_font_has_gets_a_warning_with_another_cure():
    [warning] = fonts.missing_fonts(["ᏣᎳᎩ"])
    assert "SIDESWAY_FONTS" in warning
