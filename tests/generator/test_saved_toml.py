"""Assignments as people type and save them."""

import shutil
import warnings

import pytest

from sidesway.generator import Assignment
from sidesway.solvers import InputError, Structure
from sidesway.solvers.errors import InputWarning
from support.cases import CASES

TEXT = 'title = "Statik für alle"\npaper = "Letter"\n\n[[problems]]\nfamily = "sway-frame"\nmethod = "kani"\n'


def read(tmp_path, content):
    (tmp_path / "a.toml").write_bytes(content)
    return Assignment.read(tmp_path / "a.toml")


@pytest.mark.parametrize(
    "content",
    [
        TEXT.replace("\n", "\r\n").encode("utf-8-sig"),
        TEXT.encode("utf-16"),
        TEXT.replace(" = ", "\u00a0=\u00a0").encode(),
        TEXT.replace("Letter", "letter").replace("sway-frame", "Sway frame").replace("kani", "Kani").encode(),
    ],
)
def test_these_are_the_same_assignment(tmp_path, content):
    with warnings.catch_warnings(action="error"):
        found = read(tmp_path, content)
    (problem,) = found.problems
    assert (found.title, found.paper, problem.family, problem.method) == (
        "Statik für alle",
        "Letter",
        "sway-frame",
        "kani",
    )


def test_a_guess_at_the_code_page_is_shown(tmp_path):
    with pytest.warns(InputWarning, match="If 'Statik für alle' is misspelt"):
        assert read(tmp_path, TEXT.encode("cp1252")).title == "Statik für alle"
    with pytest.warns(InputWarning, match="read as cp1251"):
        assert read(tmp_path, TEXT.replace("Statik für alle", "Статика").encode("cp1251")).title == "Статика"


def test_a_windows_path_is_followed_or_explained(tmp_path):
    (tmp_path / "mine").mkdir()
    shutil.copy(CASES / "frame-l-shaped.toml", tmp_path / "mine/frame.toml")
    assert read(tmp_path, rb'problems = [{ file = "mine\frame.toml" }]').problems[0].own["kind"] == "frame"
    with pytest.raises(InputError, match=r"Write / for each \\"):
        read(tmp_path, rb'problems = [{ file = "mine\portal.toml" }]')


def test_letter_case_is_free_in_a_structures_words_too(tmp_path):
    text = (CASES / "frame-l-shaped.toml").read_text()
    (tmp_path / "s.toml").write_text(text.replace('"fixed"', '"Fixed"').replace('"left"', '"LEFT"'))
    assert Structure.read(tmp_path / "s.toml").to_dict() == Structure.read(CASES / "frame-l-shaped.toml").to_dict()
