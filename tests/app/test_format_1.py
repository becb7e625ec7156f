"""A set that was stored in format 1 goes on working, whatever this version would draw."""

import shutil

import pytest

from sidesway.generator import ProblemSet, Student, generate
from sidesway.grader import grade
from support.cases import DATA
from support.command import sidesway
from support.sets import contents, records, rewrite, rows


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(DATA / "format-1", tmp_path / "copy")


def test_it_opens(folder):
    problem_set = ProblemSet.open(folder / "set")
    assert [student.name for student in problem_set.students] == ["Amara N. Okafor", "Łukasz Nowak"]
    families = ["beam", "frame", "sway-frame", "truss", "space-truss", "short", "short", "file"]
    variants = problem_set.variants("007")
    assert [variant.family for variant in variants[:8]] == families
    assert len({variant.method for variant in variants if variant.briefed}) == 7
    assert len({variant.short["topic"] for variant in variants if variant.short}) == 7
    assert len(problem_set.earlier_codes("21/CE/045")) == 1


def test_the_same_answers_are_correct(folder):
    grade(folder / "set", folder / "submissions", folder / "marks")
    key = rows(folder / "set/private/key.csv")
    firsts = {row["problem"]: row["quantity"] for row in reversed(key) if row["student_id"] == "21/CE/045"}
    marks = rows(folder / "marks/marks.csv")
    assert len(marks) == len(key)
    assert [(row["student_id"], row["problem"], row["quantity"]) for row in marks if row["verdict"] != "correct"] == [
        ("21/CE/045", problem, firsts[problem]) for problem in "12345"
    ]
    assert float(rows(folder / "marks/grades.csv")[0]["score"]) == 114


def test_its_keys_are_found_again_and_its_papers_print(folder):
    assert sidesway("check", folder / "set", "--jobs", 1).status == 0
    assert "2 PDFs" in sidesway("reprint", folder / "set", "007").out


def test_a_step_that_has_changed_its_meaning_is_never_mended(folder):
    lines = records(folder / "set")
    redundant = next(line["answers"]["X_1"] for line in lines if "X_1" in line["answers"])
    redundant.update(description="Another redundant", value=2 * redundant["value"])
    rewrite(folder / "set", lines)
    outcome = sidesway("check", folder / "set", "--mend", "--jobs", 1)
    assert outcome.status == 1 and "means something else by X_1" in outcome.out
    assert records(folder / "set") == lines


@pytest.mark.parametrize(("factor", "status"), [("2/2", 0), ("1.01", 1)])
def test_a_key_in_symbols_is_checked_by_its_value_and_not_its_spelling(folder, factor, status):
    lines = records(folder / "set")
    answer = lines[5]["answers"].popitem()
    lines[5]["answers"][answer[0]] = answer[1] | {"value": f"({answer[1]['value']})*{factor}"}
    rewrite(folder / "set", lines)
    assert sidesway("check", folder / "set", "--jobs", 1).out.count("but solving gives") == status


def test_it_takes_a_newcomer(folder):
    before = contents(folder / "set")
    generate(folder / "assignment.toml", [Student("900")], folder / "set")
    after = contents(folder / "set")
    assert after["private/variants.jsonl"].startswith(before["private/variants.jsonl"])
    assert len(ProblemSet.open(folder / "set").variants("900")) == 17


def test_a_sheet_from_before_a_resit_is_not_marked_against_the_new_key(folder):
    assert sidesway("resit", folder / "set", "21/CE/045", "--undo").status == 0
    grade(folder / "set", folder / "submissions", folder / "marks")
    assert [row["status"] for row in rows(folder / "marks/grades.csv")] == ["graded", "attention"]
    assert not any(row["given"] for row in rows(folder / "marks/marks.csv") if row["student_id"] == "21/CE/045")
