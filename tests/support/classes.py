"""A small class with a stored set, and its answer sheets."""

import csv
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

from sidesway.generator import generate
from sidesway.generator.assignment import Assignment
from sidesway.generator.record import Student

from .sets import rows
from .slips import key_of

STUDENTS = (
    Student("007", "Ida Brook"),
    Student("21/CE/045", "=cmd|' /C calc'!A0"),
    Student("s3", "<b>Łukasz</b> {x} & Co"),
    Student("s4", "Noor Rahman"),
    Student("s5", "Jun Takeda"),
    Student("s6", "Mai Nguyễn"),
)
_PROBLEMS = [{"family": "beam", "settlement": True}, {"family": "truss", "level": "easy", "marks": 5}]
_folder = TemporaryDirectory()


@cache
def small_set():
    """Shared between tests, so it must not be changed."""
    assignment = Assignment.from_dict({"title": "Beams <i>& bars</i>", "seed": "marking", "problems": _PROBLEMS})
    return generate(assignment, STUDENTS, Path(_folder.name) / "set")


def right_answers(problem_set, student_id):
    return {variant.problem: key_of(variant) for variant in problem_set.variants(student_id)}


def hand_in(folder, student_id, answers, name=None):
    """`answers` is by problem, then by quantity. Numbers are rounded to four figures."""
    folder.mkdir(parents=True, exist_ok=True)
    with (folder / (name or f"{student_id.replace('/', '-')}.csv")).open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file)
        writer.writerow(["student_id", "problem", "quantity", "value"])
        for problem, values in answers.items():
            typed = {name: value if isinstance(value, str) else f"{value:.4g}" for name, value in values.items()}
            writer.writerows((student_id, problem, *answer) for answer in typed.items())
    return folder


def all_right(folder, problem_set, absent=()):
    for student in problem_set.active:
        if student.student_id not in absent:
            hand_in(folder, student.student_id, right_answers(problem_set, student.student_id))
    return folder


def grades(out):
    return {row["student_id"]: row for row in rows(out / "grades.csv")}
