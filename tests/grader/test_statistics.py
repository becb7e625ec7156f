"""The figures in the class report."""

import statistics

import pytest

from sidesway.grader.gradebook import Grade, Gradebook, ProblemGrade
from sidesway.grader.rules import read_rules
from sidesway.grader.statistics import class_statistics
from support.classes import small_set

FIRST, SECOND = (10, 8, 4, 2, 0), (5, 5, 0, 1, 3)


def figures(first, second):
    grades = [Grade("absent", "", 0, 15, "missing", (ProblemGrade(0, 10, ()), ProblemGrade(0, 5, ())), False)]
    for number, (one, two) in enumerate(zip(first, second, strict=True)):
        problems = (
            ProblemGrade(one, 10, ("sign", "fem-sign")[: (10 - one) // 4]),
            ProblemGrade(two, 5, ("sign",) * (two < 3)),
        )
        grades.append(Grade(str(number), "", one + two, 15, "graded", problems, True))
    return class_statistics(Gradebook(small_set().assignment, read_rules(None, small_set()), tuple(grades), (), {}))


def test_figures_leave_out_those_who_are_missing():
    found = figures(FIRST, SECOND)
    assert (found.count, found.mean, found.median) == pytest.approx((5, 100 * 38 / 75, 100 * 4 / 15))
    assert found.histogram == (0, 0, 3, 0, 0, 0, 0, 0, 1, 1)
    assert found.problems[0] == pytest.approx((1, 10, 0.48, 0.2, statistics.correlation(FIRST, SECOND)))
    assert [(m.mistake.id, m.students, m.problems) for m in found.mistakes] == [
        ("sign", 3, (1, 2)),
        ("fem-sign", 2, (1,)),
    ]


def test_no_discrimination_where_all_did_alike_or_there_are_too_few():
    for found in (figures(FIRST, [5] * 5), figures(FIRST[:3], SECOND[:3]), figures((), ())):
        assert [problem.discrimination for problem in found.problems] == [None, None]
