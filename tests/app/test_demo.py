"""`sidesway demo`."""

from pathlib import Path

from support.classes import grades
from support.command import sidesway
from support.sets import contents, rows


def test_the_demo_shows_everything_and_keeps_the_user_s_changes(tmp_path):
    (tmp_path / "notes.txt").write_text("mine")
    status, out, err = sidesway("demo", tmp_path, "--jobs", 1)
    assert (status, err) == (0, "")
    assert "simulated" in out
    assert all(Path(line[22:]).is_file() for line in out.split("Open these next:\n")[1].splitlines()[:-1])

    results = tmp_path / "results"
    marks = rows(results / "marks.csv")
    assert {row["verdict"] for row in marks} == {"correct", "follow-through", "mistake", "wrong", "blank", "unreadable"}
    assert len({row["mistake"] for row in marks}) > 10
    assert {row["status"] for row in grades(results).values()} == {"graded", "missing", "attention"}
    issues = {(row["student_id"], row["issue"]) for row in rows(results / "attention.csv")}
    assert issues >= {("S05", "copying"), ("S10", "unreadable-file"), ("S08", "unreadable-answer")}
    assert len(list((results / "feedback").iterdir())) == 16

    (tmp_path / "rules.toml").write_text("void = [5]")
    sheets = contents(tmp_path / "submissions")
    status, out, _ = sidesway("demo", tmp_path, "--jobs", 1)
    assert (status, "scores changed" in out) == (0, True)
    assert grades(results)["S01"]["score"] == "40"
    assert (contents(tmp_path / "submissions"), (tmp_path / "notes.txt").read_text()) == (sheets, "mine")


def test_a_folder_with_the_user_s_own_assignment_is_left_alone(tmp_path):
    (tmp_path / "roster.csv").write_text("mine")
    status, _, err = sidesway("demo", tmp_path)
    assert (status, "roster.csv" in err) == (2, True)
    assert contents(tmp_path) == {"roster.csv": b"mine"}
