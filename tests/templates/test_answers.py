from dataclasses import replace

import pytest

from sidesway.generator.record import Answer
from sidesway.solvers.notation import plain, symbol
from sidesway.templates.answers import asked_table, key_table
from sidesway.templates.layout import plain_text
from support.marked import problem
from support.variants import drawn


def rows_of(table):
    return [list(map(plain_text, row)) for row in table.rows]


def asking(*answers):
    return replace(problem("beam-two-spans"), answers={answer.quantity: answer for answer in answers})


def force(name, description, marks=1):
    return Answer(name, description, "force", "kN", 1.0, 1.0, marks)


BARS = [force(f"N_{bar}", f"Force in {bar}", 10 / 9) for bar in ("AB", "BC", "CD", "DE", "EF", "AC", "BD", "CE", "DF")]


def test_equal_shares_are_said_and_not_rounded():
    for table in (asked_table(asking(*BARS)), key_table(asking(*BARS))):
        assert table.caption == "The 9 answers have equal shares of the 10 marks."
        assert "1.11" not in str(rows_of(table))


def test_unequal_marks_are_listed_and_rounding_is_owned_up_to():
    table = asked_table(asking(*BARS, force("N_AF", "Force in AF", 2)))
    assert [(row[0].count("N_"), row[-1]) for row in rows_of(table)] == [(9, "1.11"), (1, "2")]
    assert "rounded" in table.caption
    assert asked_table(asking(force("N_AB", "Force", 1.5), force("N_BC", "Force", 2))).caption == ""


def test_only_answers_that_differ_in_nothing_but_their_place_share_a_row():
    redundants = force("X_1", "Redundant 1: the reaction at B"), force("X_2", "Redundant 2: the reaction at C")
    meanings = [row[1] for row in rows_of(asked_table(asking(*redundants, *BARS)))]
    assert meanings == ["Redundant 1: the reaction at B", "Redundant 2: the reaction at C", "Force in AB"]


def test_an_exam_has_a_row_for_each_answer():
    assert len(asked_table(asking(*BARS), singly=True).rows) == 9


@pytest.mark.parametrize("method", ["kani", "moment-distribution", "stiffness", "flexibility"])
def test_a_long_list_of_steps_names_each_once_in_a_few_rows(method):
    [variant] = drawn("sway-frame", method=method, ask=["steps", "end-moments", "reactions"])
    rows = rows_of(asked_table(variant))
    named = [name for row in rows for name in row[0].split(", ")]
    assert sorted(named) == sorted(plain(symbol(name)) for name in variant.answers)
    assert len(rows) <= 20 and len(rows) < len(named)
