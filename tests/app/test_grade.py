"""`sidesway grade`: what it writes, and that a failure leaves the earlier output whole."""

import errno
import os
import pickle
import shutil
from random import Random

import openpyxl
import pytest

from sidesway.generator import parallel
from sidesway.grader import grade, grading
from support.classes import STUDENTS, all_right, grades, hand_in, right_answers, small_set
from support.command import sidesway
from support.pages import assert_inside_margins, page_texts
from support.sets import Killed, contents, failing, rows
from support.slips import planted


def fill(folder):
    """007 leaves out the settlement, s4 has an unreadable answer, s5 an unreadable file, and s6 is missing."""
    problem_set = small_set()
    all_right(folder, problem_set, absent=["s5", "s6"])
    slipped = planted(problem_set.variants("007")[0], "settlement-ignored", Random(0))
    hand_in(folder, "007", right_answers(problem_set, "007") | {1: slipped})
    answers = right_answers(problem_set, "s4")
    answers[2][next(iter(answers[2]))] = "=<b>no idea</b>"
    hand_in(folder, "s4", answers)
    hand_in(folder, "stranger", answers)
    (folder / "s5-answers.csv").write_bytes(Random(0).randbytes(500))
    return folder


def run(folder, *options):
    return sidesway("grade", small_set().path, folder / "in", "--out", folder / "out", "--jobs", 1, *options)


@pytest.fixture(scope="module")
def graded(tmp_path_factory):
    folder = tmp_path_factory.mktemp("graded")
    fill(folder / "in")
    outcome = run(folder)
    assert (outcome.status, outcome.err) == (0, "")
    assert "Marked 4 of 6 students" in outcome.out
    return folder


@pytest.fixture
def again(graded, tmp_path):
    """A copy of the graded class, in which s6 has now handed in."""
    shutil.copytree(graded, tmp_path, dirs_exist_ok=True)
    hand_in(tmp_path / "in", "s6", right_answers(small_set(), "s6"))
    return tmp_path


def feedback(folder, student_id):
    return (folder / "out/feedback" / f"{small_set().stem(student_id)}-feedback.pdf").read_bytes()


def test_grades(graded):
    table = grades(graded / "out")
    assert list(table["007"]) == [
        *("student_id", "name", "score", "max_score", "percent", "status", "problem_1", "problem_2")
    ]
    assert list(table) == [student.student_id for student in STUDENTS]
    assert [row["status"] for row in table.values()] == ["graded"] * 3 + ["attention"] * 2 + ["missing"]
    assert list(table["s3"].values())[2:] == ["15", "15", "100", "graded", "10", "5"]
    assert list(table["s6"].values())[2:] == ["0", "15", "0", "missing", "0", "0"]
    assert table["21/CE/045"]["name"].startswith("'=cmd")


def test_marks_add_up_and_numbers_stay_numbers(graded):
    marks = rows(graded / "out/marks.csv")
    assert list(marks[0]) == [
        *("student_id", "problem", "quantity", "given", "expected", "unit"),
        *("verdict", "marks", "max_marks", "mistake", "feedback"),
    ]
    for student_id, row in grades(graded / "out").items():
        total = sum(float(mark["marks"]) for mark in marks if mark["student_id"] == student_id)
        assert total == pytest.approx(float(row["score"]), abs=1e-4)
    assert any(float(mark["given"]) < 0 and float(mark["expected"]) < 0 for mark in marks if mark["student_id"] == "s3")
    assert {mark["mistake"] for mark in marks} == {"", "settlement-ignored"}
    assert [mark["given"] for mark in marks if mark["verdict"] == "unreadable"] == ["'=<b>no idea</b>"]


def test_attention(graded):
    found = {(row["student_id"], row["issue"]) for row in rows(graded / "out/attention.csv")}
    assert found == {("s4", "unreadable-answer"), ("s5", "unreadable-file"), ("stranger", "unknown-student")}


def test_the_workbook_keeps_text_as_text(graded):
    book = openpyxl.load_workbook(graded / "out/gradebook.xlsx")
    cells = [(cell.value, cell.data_type) for cell in (book["Grades"][place] for place in ("A2", "B3", "C4"))]
    assert cells == [("007", "s"), (STUDENTS[1].name, "s"), (15, "n")]
    assert book["Attention"].max_row == 4


def test_the_report_is_self_contained_and_keeps_text_as_text(graded):
    page = (graded / "out/report.html").read_text("utf-8")
    for words in ("Settlement left out", "Mai Nguyễn", "unknown-student", "Discrimination", "&lt;b&gt;Łukasz"):
        assert words in page
    for words in ("<b>", "<i>", "<script", "<link", "http", "src=", "url("):
        assert words not in page


def test_feedback_shows_the_diagnosis_and_withholds_right_values_when_told_to(graded, again):
    key = [f"{abs(value):.5g}" for value in right_answers(small_set(), "007")[1].values()]
    text = " ".join(page_texts(feedback(graded, "007")))
    assert all(words in text for words in ("Ida Brook", "Your answers fit", "Follows through", "Expected", *key))
    assert_inside_margins(feedback(graded, "007"))
    assert "=<b>no idea</b>" in " ".join(page_texts(feedback(graded, "s4")))
    assert "Expected" not in " ".join(page_texts(feedback(graded, "s6")))

    run(again, "--withhold")
    withheld = " ".join(page_texts(feedback(again, "007")))
    assert "Your answers fit" in withheld
    assert not any(words in withheld for words in ("Expected", "6EI", *(value for value in key if len(value) > 4)))


def test_a_rerun_says_who_changed_and_leaves_no_stale_feedback(again):
    (again / "out/feedback/mine.pdf").write_text("the instructor's own")
    outcome = run(again, "--no-pdf")
    assert "1 score changed since the last run:\n  s6 Mai Nguyễn: 0 -> 15\n" in outcome.out
    assert [path.name for path in (again / "out/feedback").iterdir()] == ["mine.pdf"]
    assert "No score changed" in run(again, "--no-pdf").out


def test_the_python_call_writes_the_same_tables_and_no_stale_report(graded, tmp_path):
    shutil.copytree(graded / "out", tmp_path / "out")
    gradebook = grade(str(small_set().path), [graded / "in"], tmp_path / "out")
    tables = {name: data for name, data in contents(graded / "out").items() if name.endswith((".csv", ".xlsx"))}
    assert contents(tmp_path / "out") == tables
    assert (gradebook["s3"].percent, len(gradebook)) == (100, 6)


def test_two_jobs_give_the_same_bytes(graded, tmp_path, monkeypatch):
    def as_if_spawned(function, items, jobs):
        return parallel.mapped(pickle.loads(pickle.dumps(function)), items, jobs)

    monkeypatch.setattr(parallel, "SHORT_JOB", 0)
    monkeypatch.setattr(parallel, "_LARGEST_CHUNK", 1)
    monkeypatch.setattr(grading, "mapped", as_if_spawned)
    assert sidesway("grade", small_set().path, graded / "in", "--out", tmp_path, "--jobs", 2).status == 0
    assert contents(tmp_path) == contents(graded / "out")


@pytest.mark.parametrize("out", ["in", "in/results"])
def test_our_own_files_among_the_submissions_are_not_read(tmp_path, out):
    all_right(tmp_path / "in", small_set(), absent=["s6"])
    shutil.copytree(small_set().path, tmp_path / "in/set")
    for _ in range(2):
        assert sidesway("grade", tmp_path / "in/set", tmp_path / "in", "--out", tmp_path / out, "--no-pdf").status == 0
        assert rows(tmp_path / out / "attention.csv") == []
        assert grades(tmp_path / out)["s6"]["status"] == "missing"


def test_nobody_has_handed_in(tmp_path):
    (tmp_path / "in").mkdir()
    assert run(tmp_path, "--no-pdf").status == 0
    assert "No sheet has been marked yet" in (tmp_path / "out/report.html").read_text("utf-8")


def test_a_full_disk_leaves_the_earlier_output(again, monkeypatch):
    before = contents(again / "out")
    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", failing(os.fsync, 2, OSError(errno.ENOSPC, "No space left on device")))
        outcome = run(again, "--no-pdf")
    assert (outcome.status, "No space left" in outcome.err) == (2, True)
    assert contents(again / "out") == before


def test_a_locked_gradebook_leaves_the_earlier_output(again, monkeypatch):
    def replace(source, target, original=os.replace):
        if target == again / "out/grades.csv":
            raise PermissionError(errno.EACCES, "Permission denied")
        original(source, target)

    before = contents(again / "out")
    monkeypatch.setattr(os, "replace", replace)
    outcome = run(again, "--no-pdf")
    assert (outcome.status, "grades.csv" in outcome.err) == (2, True)
    assert contents(again / "out") == before


@pytest.mark.parametrize("call", [0, 3, 9])
def test_a_rerun_finishes_a_run_that_was_killed(again, monkeypatch, call):
    with monkeypatch.context() as patch, pytest.raises(Killed):
        patch.setattr(os, "replace", failing(os.replace, call, Killed()))
        run(again, "--no-pdf")
    assert len(grades(again / "out")) == 6
    assert run(again, "--no-pdf").status == 0
    assert grades(again / "out")["s6"]["score"] == "15"
    assert len(contents(again / "out")) == 5


def test_bad_input_has_status_2(graded, tmp_path):
    for arguments, words in (
        ((tmp_path, graded / "in", "--out", tmp_path / "out"), "no set here"),
        ((small_set().path, tmp_path / "absent", "--out", tmp_path / "out"), "absent"),
        ((small_set().path, graded / "in", "--out", graded / "out/grades.csv"), "Give a folder"),
    ):
        outcome = sidesway("grade", *arguments, "--no-pdf")
        assert (outcome.status, words in outcome.err) == (2, True)
