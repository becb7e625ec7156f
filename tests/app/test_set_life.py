"""A set from `init` to resits, through the commands."""

import json
import re
import shutil

import pypdfium2
import pytest
from PIL import Image

from sidesway.generator import ProblemSet
from support.command import sidesway
from support.sets import contents, records, rewrite, rows

ASSIGNMENT = """
title = "Sheet 2"
course = "Structures II"
instructions = "Sketch the deflected shape."
due = 2030-03-05
logo = "crest.png"

[[problems]]
family = "beam"
level = "easy"
marks = 6
"""
ROSTER = "student_id,name\n007,Ann Lee\n21/CE/045,Łukasz Nowak\n=1+1,Cy Dow\n"


def generate(folder, *options):
    return sidesway("generate", folder / "a.toml", "--roster", folder / "r.csv", "--out", folder / "set", *options)


def pages(path):
    document = pypdfium2.PdfDocument(path.read_bytes())
    return [page.get_textpage().get_text_range() for page in document]


def changed(before, after):
    return {name for name in before.keys() | after.keys() if before.get(name) != after.get(name)}


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    folder = tmp_path_factory.mktemp("original")
    (folder / "a.toml").write_text(ASSIGNMENT)
    (folder / "r.csv").write_text(ROSTER, encoding="utf-8")
    Image.new("RGB", (60, 30), "navy").save(folder / "crest.png")
    outcome = generate(folder)
    assert outcome.status == 0, outcome.err
    return folder, outcome


@pytest.fixture
def folder(original, tmp_path):
    """A copy, somewhere else, of the folder in which the set was made."""
    return shutil.copytree(original[0], tmp_path / "moved")


@pytest.fixture
def before(folder):
    return contents(folder / "set")


def test_the_layout_of_a_set(before, original):
    stems = ("007", "21_CE_045", "_1+1")
    kinds = ("handouts/{}-questions.pdf", "handouts/{}-answers.csv", "solutions/{}-solutions.pdf")
    private = {f"private/{name}" for name in ("set.json", "variants.jsonl", "key.csv", "logo.png")}
    assert before.keys() == private | {kind.format(stem) for kind in kinds for stem in stems}
    stored = json.loads(before["private/set.json"])
    assert stored["format"] == 1 and stored["checked"]
    assert [student["student_id"] for student in stored["roster"]] == ["007", "21/CE/045", "=1+1"]
    seed = stored["assignment"]["seed"]
    assert len(seed) >= 20 and seed not in original[1].out
    assert [name for name, content in before.items() if seed.encode() in content] == ["private/set.json"]
    assert not any(str(original[0]).encode() in content for content in before.values())
    assert "3 students" in original[1].out and "both stiffness and flexibility" in original[1].out


def test_the_sheet_and_the_key_list_the_same_answers(folder, before):
    assert before["handouts/007-answers.csv"].startswith(
        "\ufeffsheet,student_id,problem,quantity,description,unit,value\r\n".encode()
    )
    sheet, key = rows(folder / "set/handouts/007-answers.csv"), rows(folder / "set/private/key.csv")
    answers = records(folder / "set")[0]["answers"]
    assert [(row["quantity"], row["unit"], row["value"]) for row in sheet] == [
        (name, answer["unit"], "") for name, answer in answers.items()
    ]
    assert {row["quantity"]: float(row["value"]) for row in key if row["student_id"] == "007"} == {
        name: answer["value"] for name, answer in answers.items()
    }
    assert re.fullmatch("[A-Z]{6}-[A-Z]{6}", sheet[0]["sheet"])
    assert key[-1]["student_id"] == rows(folder / "set/handouts/_1+1-answers.csv")[0]["student_id"] == "'=1+1"


def test_the_paper_has_the_courses_particulars(folder):
    paper = folder / "set/handouts/21_CE_045-questions.pdf"
    for text in ("Structures II", "Sketch the deflected shape.", "5 March 2030", "Łukasz Nowak", "21/CE/045"):
        assert text in pages(paper)[0]
    assert b"/Subtype /Image" in paper.read_bytes()


def test_a_second_run_changes_nothing(folder, before):
    assert generate(folder).status == 0
    assert contents(folder / "set") == before


def test_newcomers_are_added_without_a_seed_and_nobody_is_dropped(folder, before):
    (folder / "r.csv").write_text("student_id,name\n900,New Comer\n007,Ann Lee\n")
    outcome = generate(folder)
    after = contents(folder / "set")
    assert "21/CE/045" in outcome.err and "withdraw" in outcome.err
    assert {name for name in changed(before, after) if "900" not in name} == {
        "private/set.json",
        "private/variants.jsonl",
        "private/key.csv",
    }
    assert all(after[name].startswith(before[name]) for name in ("private/variants.jsonl", "private/key.csv"))
    assert len(after) == len(before) + 3


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("marks = 6", "marks = 7.5", "problems[1].marks: was 6, is now 7.5"),
        ('"easy"', '"hard"', "problems[1].level: was 'easy', is now 'hard'"),
        ("marks = 6", 'marks = 6\n[[problems]]\nfamily = "truss"', "problems: there were 1, and now there are 2"),
        ("marks = 6", "marks = 6\n[tolerance]\nrelative = 0.02", "tolerance.relative: was 0.01, is now 0.02"),
        ("title", 'seed = "other"\ntitle', "seed: it is not the set's"),
        ('logo = "crest.png"', "", "logo: it is not the set's"),
    ],
)
def test_a_changed_assignment_is_refused(folder, before, old, new, message):
    (folder / "a.toml").write_text(ASSIGNMENT.replace(old, new))
    outcome = generate(folder)
    assert outcome.status == 2 and message in outcome.err
    assert contents(folder / "set") == before


def test_comments_and_spelt_out_defaults_are_no_change(folder, before):
    (folder / "a.toml").write_text(f'# mine\nunits = "kN-m"\n{ASSIGNMENT}method = "stiffness"\n')
    assert generate(folder).status == 0 and contents(folder / "set") == before


def test_ids_that_a_spreadsheet_shortened_are_not_newcomers(folder, before):
    (folder / "r.csv").write_text(ROSTER.replace("007", "7"), encoding="utf-8")
    outcome = generate(folder)
    assert outcome.status == 2 and "'7' where the set has '007'" in outcome.err
    assert contents(folder / "set") == before


@pytest.mark.parametrize("by_roster", [True, False])
def test_a_name_is_corrected_without_a_redraw(folder, before, by_roster):
    if by_roster:
        (folder / "r.csv").write_text(ROSTER.replace("Ann Lee", "Anne Li"), encoding="utf-8")
    else:
        assert sidesway("rename", folder / "set", "007", "Anne Li").status == 0
    assert generate(folder).status == 0
    papers = {"handouts/007-questions.pdf", "solutions/007-solutions.pdf"}
    assert changed(before, contents(folder / "set")) == {"private/set.json", *papers}
    assert all("Anne Li" in pages(folder / "set" / name)[0] for name in papers)


def test_a_student_withdraws_and_comes_back_to_the_same_paper(folder, before):
    assert sidesway("withdraw", folder / "set", "007").status == generate(folder).status == 0
    assert not list(folder.glob("set/*/007-*"))
    assert [student.student_id for student, _ in ProblemSet.open(folder / "set").each_student()] == [
        "21/CE/045",
        "=1+1",
    ]
    assert sidesway("resit", folder / "set", "007").status == sidesway("reprint", folder / "set", "007").status == 2
    assert sidesway("withdraw", folder / "set", "007", "--undo").status == 0
    assert contents(folder / "set") == before


def test_lost_files_are_printed_from_the_record_alone(folder, before):
    for name in ("a.toml", "r.csv", "crest.png", "set/handouts/007-answers.csv"):
        (folder / name).unlink()
    shutil.rmtree(folder / "set/solutions")
    (folder / "set/handouts/007-questions.pdf").write_bytes(before["handouts/007-questions.pdf"][:500])
    assert "4 PDFs and 1 answer sheet." in sidesway("reprint", folder / "set").out
    assert contents(folder / "set") == before


def test_check_lists_a_wrong_key_and_mends_it(folder):
    assert sidesway("check", folder / "set").status == 0
    right, lines = records(folder / "set"), records(folder / "set")
    lines[1]["answers"]["M_BA"]["value"] *= 1.001
    rewrite(folder / "set", lines)
    outcome = sidesway("check", folder / "set")
    assert outcome.status == 1 and re.findall(r".*: the key has", outcome.out) == [
        "21/CE/045, problem 1, M_BA: the key has"
    ]
    assert records(folder / "set") == lines
    assert sidesway("check", folder / "set", "--mend").status == sidesway("check", folder / "set").status == 0
    assert records(folder / "set") == right
    assert (folder / "set/solutions/21_CE_045-solutions.pdf").exists()


def test_check_mends_the_key_file(folder, before):
    (folder / "set/private/key.csv").write_bytes(before["private/key.csv"].replace(b"M_BA", b"M_XY", 1))
    outcome = sidesway("check", folder / "set")
    assert outcome.status == 1 and "key.csv: 007, problem 1, M_BA: the row is missing" in outcome.out
    assert sidesway("check", folder / "set", "--mend").status == 0
    assert contents(folder / "set") == before


def test_check_names_a_wrong_value_in_the_key_file_however_it_was_saved(folder):
    key = rows(folder / "set/private/key.csv")
    key[2]["value"] = "1.5"
    lines = [",".join(key[0]), *(",".join(row.values()) for row in reversed(key))]
    (folder / "set/private/key.csv").write_text("\n".join(lines), encoding="utf-8")
    found = re.findall(r"key\.csv: (.*), but", sidesway("check", folder / "set").out)
    assert found == [f"007, problem 1, {key[2]['quantity']}: it has 1.5"]


def test_check_never_fits_a_key_to_an_altered_question(folder):
    lines = records(folder / "set")
    lines[0]["structure"]["loads"].append({"member": "AB", "udl": 50})
    rewrite(folder / "set", lines)
    outcome = sidesway("check", folder / "set", "--mend")
    assert outcome.status == 1 and "007, problem 1: the question has been altered" in outcome.out
    assert records(folder / "set") == lines


def test_a_resit_is_a_new_paper_and_the_old_one_is_kept(folder, before):
    structures, codes = [], []
    for _ in range(2):
        structures.append(records(folder / "set")[0]["structure"])
        codes.append(rows(folder / "set/handouts/007-answers.csv")[0]["sheet"])
        assert sidesway("resit", folder / "set", "007").status == 0
    assert generate(folder).status == sidesway("check", folder / "set").status == 0
    code = rows(folder / "set/handouts/007-answers.csv")[0]["sheet"]
    assert len({code, *codes}) == 3 and code in pages(folder / "set/handouts/007-questions.pdf")[0]
    assert records(folder / "set")[0]["structure"] not in structures
    earlier = records(folder / "set", "earlier.jsonl")
    assert [(line["sheet"], line["structure"]) for line in earlier] == list(zip(codes, structures, strict=True))
    after = contents(folder / "set")
    assert all("private" in name or "007" in name for name in changed(before, after))
    assert after["private/variants.jsonl"].splitlines()[1:] == before["private/variants.jsonl"].splitlines()[1:]


def test_a_resit_can_be_undone_and_redone(folder, before):
    assert "no resit" in sidesway("resit", folder / "set", "007", "--undo").err
    assert sidesway("resit", folder / "set", "007").status == 0
    resitting = contents(folder / "set")
    assert sidesway("resit", folder / "set", "007", "--undo").status == 0
    assert changed(before, contents(folder / "set")) == {"private/set.json", "private/earlier.jsonl"}
    assert sidesway("resit", folder / "set", "007", "--undo").status == 0
    assert contents(folder / "set") == resitting


def test_an_exam_starts_each_paper_on_a_fresh_sheet_and_never_goes_stale(folder):
    assert sidesway("exam", folder / "set").status == 0
    starts = [number for number, text in enumerate(pages(folder / "set/exam/papers.pdf")) if "Student id" in text]
    assert len(starts) == 3 and not any(number % 2 for number in starts)
    assert "Cy Dow" in "".join(pages(folder / "set/exam/markers-key.pdf"))
    assert "sidesway exam" in sidesway("resit", folder / "set", "007").out
    assert not list(folder.glob("set/exam/*"))


def test_lettered_versions(folder):
    assert sidesway("generate", folder / "a.toml", "--versions", 2, "--out", folder / "exam").status == 0
    for name in ("papers.pdf", "markers-key.pdf"):
        assert set(re.findall(r"Version (\w)", "".join(pages(folder / "exam/exam" / name)))) == {"A", "B"}
    assert sidesway("generate", folder / "a.toml", "--count", 2, "--out", folder / "exam").status == 2


def test_a_name_that_no_font_has_is_warned_of(folder):
    assert "show '?'" in sidesway("rename", folder / "set", "007", "Ann \U000f0001").err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["generate", "a.toml", "--out", "new"], "exactly one of"),
        (["generate", "a.toml", "--out", "new", "--count", 2, "--roster", "r.csv"], "exactly one of"),
        (["generate", "a.toml", "--out", "new", "--count", 0], "from 1 to 50,000 students"),
        (["generate", "a.toml", "--out", "new", "--count", 10**12], "from 1 to 50,000 students"),
        (["generate", "a.toml", "--out", "new", "--versions", 27], "from 1 to 26"),
        (["generate", "a.toml", "--out", "r.csv", "--count", 1], "this is a file"),
        (["generate", "b.toml", "--out", "new", "--count", 1], "b.toml: cannot be opened"),
        (["check", "new"], "there is no set here"),
        (["resit", "set", "07"], "Did you mean '007'"),
        (["rename", "set", "007", " "], "give a name of 1 to 200"),
    ],
)
def test_bad_input_changes_nothing(folder, monkeypatch, arguments, message):
    monkeypatch.chdir(folder)
    before = contents(folder)
    outcome = sidesway(*arguments)
    assert outcome.status == 2 and message in outcome.err
    assert contents(folder) == before and not (folder / "new").exists()


def test_init_writes_files_that_generate_and_never_overwrites(tmp_path):
    assert sidesway("init", tmp_path).status == 0
    assignment, roster = tmp_path / "assignment.toml", tmp_path / "roster.csv"
    assert sidesway("generate", assignment, "--roster", roster, "--out", tmp_path / "set", "--no-pdf").status == 0
    assert len(records(tmp_path / "set")) == 9 and not list(tmp_path.rglob("*.pdf"))
    roster.unlink()
    assignment.write_text("mine")
    assert sidesway("init", tmp_path).status == 2
    assert assignment.read_text() == "mine" and not roster.exists()
