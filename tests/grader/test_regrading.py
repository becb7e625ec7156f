"""`--rules` and `--overrides`."""

from datetime import datetime

import pytest

from sidesway.grader import grade
from sidesway.grader.reading.entries import Submission
from sidesway.grader.rules import read_rules
from sidesway.solvers import InputError
from support.classes import all_right, grades, hand_in, right_answers, small_set
from support.sets import rows

HEADER = "student_id,problem,quantity,marks,note,max_marks\n"


@pytest.fixture
def sheets(tmp_path):
    """All right, but for 007, whose first answer is 3 % out, and s6, who is missing."""
    answers = right_answers(small_set(), "007")
    answers[1][first().quantity] *= 1.03
    return hand_in(all_right(tmp_path / "in", small_set(), absent=["s6"]), "007", answers)


def first():
    return next(iter(small_set().variants("007")[0].answers.values()))


def regraded(sheets, rules="", overrides=""):
    folder = sheets.parent
    (folder / "rules.toml").write_text(rules, encoding="utf-8")
    (folder / "overrides.csv").write_text(HEADER + overrides, encoding="utf-8")
    return grade(small_set(), sheets, folder / "out", rules=folder / "rules.toml", overrides=folder / "overrides.csv")


def marks_of(sheets, student_id):
    return [row for row in rows(sheets.parent / "out/marks.csv") if row["student_id"] == student_id]


def test_a_wider_tolerance_changes_one_score_and_the_rerun_says_so(sheets):
    assert regraded(sheets).changes is None
    ((student_id, _, before, after),) = regraded(sheets, "[tolerance]\nrelative = 0.05").changes
    assert (student_id, before, after) == ("007", pytest.approx(15 - first().marks, abs=1e-4), 15)
    assert regraded(sheets, "[tolerance]\nrelative = 0.05").changes == ()


def test_the_shares_can_change(sheets):
    answers = right_answers(small_set(), "007")
    answers[1][first().quantity] *= -1
    hand_in(sheets, "007", answers)
    assert regraded(sheets, "[marking]\nmistake = 0.9")["007"].score == pytest.approx(15 - 0.1 * first().marks)


def test_a_void_problem_counts_for_nobody(sheets):
    gradebook = regraded(sheets, "void = [1]")
    assert [(grade.score, grade.max_score) for grade in gradebook] == [(5, 5)] * 5 + [(0, 5)]
    assert {row["max_marks"] for row in marks_of(sheets, "007") if row["problem"] == "1"} == {"0"}
    assert regraded(sheets, "void = [1, 2]")["007"].percent == 0


@pytest.mark.parametrize(
    ("rules", "words"),
    [
        ("void = [3]", "no problem 3"),
        ("[tolerance]\nvoid = [1]", "top of the file"),
        ("[tolerence]\nrelative = 0.1", "Did you mean 'tolerance'"),
        ("[marking]\nmistake = 25", "marking.mistake"),
        ("[late]\ndue = 'Friday'", "late.due"),
        ("[late.extensions]\ns33 = 2026-03-05", "no student 's33'"),
    ],
)
def test_bad_rules_are_refused(sheets, rules, words):
    with pytest.raises(InputError, match=f"rules.toml.*{words}"):
        regraded(sheets, rules)


@pytest.mark.parametrize(
    ("student_id", "submitted", "flagged", "words", "share"),
    [
        ("007", datetime(2026, 3, 2, 17), False, "", 0),
        ("007", datetime(2026, 3, 2, 17, 0, 1), False, "1 day late", 0.1),
        ("007", datetime(2026, 3, 4, 9), False, "2 days late", 0.2),
        ("007", datetime(2026, 4, 4), False, "33 days late", 0.5),
        ("007", None, True, "late", 0.1),
        ("007", None, False, "", 0),
        ("s3", datetime(2026, 3, 5, 23, 59), False, "", 0),
        ("s3", datetime(2026, 3, 6, 0, 1), False, "1 day late", 0.1),
        ("s3", None, True, "late, with an extension", 0),
    ],
)
def test_lateness(tmp_path, student_id, submitted, flagged, words, share):
    path = tmp_path / "rules.toml"
    path.write_text("[late]\ndue = 2026-03-02 17:00:00\nper_day = 0.1\nmost = 0.5\nextensions = { s3 = 2026-03-05 }")
    lateness = read_rules(path, small_set()).late.judge(Submission(student_id, "", {}, submitted, flagged))
    assert lateness[:2] == (words, share)


def test_the_penalty_comes_off_the_score_and_is_shown(sheets):
    hand_in(sheets, "s6", right_answers(small_set(), "s6"), "Beams_s6_attempt_2026-03-03-18-00-00_answers.csv")
    regraded(sheets, "[late]\ndue = 2026-03-02 17:00:00\nper_day = 0.1")
    row = grades(sheets.parent / "out")["s6"]
    assert [row[name] for name in ("score", "problem_1", "late", "late_penalty")] == ["12", "10", "2 days late", "3"]


def test_an_override_wins_under_any_rules_and_keeps_the_verdict(sheets):
    override = f"7,1.0,{first().quantity.lower()},0.5,=Seen your working\n"  # as a spreadsheet might save it
    for rules, verdict in (("", "wrong"), ("[tolerance]\nrelative = 0.05", "correct")):
        assert regraded(sheets, rules, override)["007"].score == pytest.approx(15.5 - first().marks)
        row = marks_of(sheets, "007")[0]
        assert (row["verdict"], row["marks"], row["feedback"]) == (verdict, "0.5", "'=Seen your working")


def test_an_item_with_max_marks_is_added_for_the_whole_class(sheets):
    gradebook = regraded(sheets, overrides="s3,1,Free body,1.5,,\ns4,1,free body,2,Clear,2\n")
    assert [(gradebook[name].score, gradebook[name].max_score) for name in ("s3", "s4", "s5", "s6")] == [
        *((16.5, 17), (17, 17), (15, 17), (0, 17))
    ]


def test_a_diagram_a_whole_problem_and_a_note(sheets):
    gradebook = regraded(sheets, overrides=f"s3,1,diagram,2,\ns6,2,,4,On paper\n007,1,{first().quantity},,See me\n")
    assert (gradebook["s3"].score, gradebook["s3"].max_score) == (17, 15)
    assert (gradebook["s6"].score, gradebook["s6"].status) == (4, "graded")
    assert sum(float(row["marks"]) for row in marks_of(sheets, "s6")) == 4
    assert gradebook["007"].score == pytest.approx(15 - first().marks)
    assert marks_of(sheets, "007")[0]["feedback"] == "See me"


def test_an_override_settles_an_unreadable_answer(sheets):
    answers = right_answers(small_set(), "s3")
    quantity = next(iter(answers[1]))
    hand_in(sheets, "s3", answers | {1: answers[1] | {quantity: "see my working"}})
    assert regraded(sheets)["s3"].status == "attention"
    assert regraded(sheets, overrides=f"s3,1,{quantity},0,\n")["s3"].status == "graded"


def test_marks_above_an_item_s_worth_win_but_are_pointed_out(sheets):
    gradebook = regraded(sheets, overrides="s3,2,,6,\n")
    assert (gradebook["s3"].score, gradebook["s3"].status) == (16, "attention")
    assert [row.issue for row in gradebook.attention if "worth 5" in row.detail] == ["above-full-marks"]


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("s33,1,diagram,1,", "no student 's33'"),
        ("s3,3,diagram,1,", "no problem '3'"),
        ("s3,1,M_ZZ,1,", "does not ask for 'M_ZZ'"),
        ("s3,1,diagram,lots,", "should be a number"),
        ("s3,1,diagram,nan,", "should be a number"),
        ("s3,1,diagram,,", "no marks and no note"),
        ("s3,1,diagram,1_0,", "should be a number"),
        ("s3,1,diagram,1,5", "is that 1.5 marks"),
        ("s4,1,bonus,1,", "earlier row"),
    ],
)
def test_an_override_that_matches_nothing_is_an_error_and_nothing_is_written(sheets, row, words):
    with pytest.raises(InputError, match=f"overrides.csv: row 3: .*{words}"):
        regraded(sheets, overrides=f"s4,1,bonus,1,\n{row}\n")
    assert not (sheets.parent / "out").exists()
