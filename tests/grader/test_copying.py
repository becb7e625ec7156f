"""Wrong answers that are a classmate's key."""

from random import Random

import pytest

from sidesway.generator import generate
from sidesway.generator.assignment import Assignment
from sidesway.grader import grade
from support.classes import all_right, hand_in, right_answers
from support.slips import planted


@pytest.fixture(scope="module")
def beams(tmp_path_factory):
    assignment = Assignment.from_dict(
        {"seed": "copying", "problems": [{"family": "beam", "settlement": True, "level": "hard"}]}
    )
    return generate(assignment, 40, tmp_path_factory.mktemp("copying") / "set")


def copied(beams, copier, source, figures):
    own, theirs = (right_answers(beams, student_id)[1] for student_id in (copier, source))
    return {1: {name: f"{theirs[name]:.{figures}g}" for name in own if name in theirs}}


@pytest.mark.parametrize("figures", [3, 4])
def test_a_copy_is_reported_with_its_source_and_changes_no_mark(beams, tmp_path, figures):
    hand_in(all_right(tmp_path, beams, absent=["S031"]), "S002", copied(beams, "S002", "S031", figures))
    gradebook = grade(beams, tmp_path, tmp_path / "out")
    ((file, student_id, issue, detail),) = gradebook.attention
    assert (student_id, issue) == ("S002", "copying")
    assert file.endswith("S002.csv")
    assert "key of S031" in detail
    assert " against " in detail
    assert (gradebook["S002"].status, gradebook["S031"].status) == ("attention", "missing")
    assert "S031" not in (tmp_path / "out/marks.csv").read_text("utf-8")


def test_a_part_copied_among_right_answers(beams, tmp_path):
    def different(student_id):
        return list(
            {value.lstrip("-"): name for name, value in copied(beams, "S002", student_id, 4)[1].items()}.values()
        )

    source = max((student.student_id for student in beams.active[2:]), key=lambda other: len(different(other)))
    own, theirs = right_answers(beams, "S002")[1], copied(beams, "S002", source, 4)[1]
    hand_in(tmp_path, "S002", {1: own | {name: theirs[name] for name in different(source)[:4]}})
    assert [f"key of {source}" in row.detail for row in grade(beams, tmp_path).attention] == [True]


def test_two_matching_numbers_are_no_evidence(beams, tmp_path):
    two = dict(list(copied(beams, "S002", "S031", 4)[1].items())[:2])
    hand_in(tmp_path, "S002", {1: right_answers(beams, "S002")[1] | two})
    assert grade(beams, tmp_path).attention == ()


@pytest.mark.parametrize("habit", ["settlement-ignored", "load-omitted", "scaled", "zeros"])
def test_honest_wrong_answers_accuse_nobody(beams, tmp_path, habit):
    random = Random(1)
    for student, (variant,) in beams.each_student():
        factor = random.uniform(0.3, 3) if habit == "scaled" else 0
        values = {name: factor * answer.value for name, answer in variant.answers.items()}
        hand_in(tmp_path, student.student_id, {1: ("-" in habit and planted(variant, habit, random)) or values})
    assert grade(beams, tmp_path).attention == ()
