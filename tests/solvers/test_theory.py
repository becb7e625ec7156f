"""The page of theory names functions and steps that exist, and its table of fixed-end moments is the code's."""

import pkgutil
import re
from pathlib import Path

import pytest

from sidesway.solvers.errors import UnsuitedError
from sidesway.solvers.hand.calculation import METHODS, calculate
from sidesway.solvers.notation import maths
from support.calculator import keyed
from support.cases import case

PAGE = (Path(__file__).parents[2] / "docs" / "theory.md").read_text(encoding="utf-8")
CASES = ("beam-overhang", "frame-two-storeys-sway", "truss-settling-support")


def named(function):
    return pkgutil.resolve_name(f"sidesway.solvers.{function}")


def kinds(names):
    return {name.split("_")[0] for name in names}


@pytest.mark.parametrize("function", sorted(set(re.findall(r"`(?!sidesway)([a-z_]+(?:\.\w+)+)`", PAGE))))
def test_each_function_named_exists(function):
    assert named(function)


def test_the_steps_listed_are_found_and_those_in_bold_are_the_ones_asked():
    found, asked = set(), set()
    for name in CASES:
        for method in METHODS:
            try:
                calculation = calculate(case(name), method)
            except UnsuitedError:
                continue
            found |= kinds(calculation.solution)
            asked |= kinds(calculation.steps())
    assert kinds(re.findall(r"^\| \**`(\w+_\w+)`", PAGE, re.M)) <= found
    assert kinds(re.findall(r"^\| \*\*`(\w+)`", PAGE, re.M)) == asked


def test_the_table_of_fixed_end_moments():
    values = {"P": 7.0, "C": 5.0, "w": 3.0, "q": 2.0, "g": 1.5, "a": 2.5, "b": 6.5, "c": 1.2, "L": 9.0}
    rows = re.findall(r"\| ([^|]+) \| ([^|]+) \| `(stiffness\.fixed_end\.[A-Z]+)`", PAGE)
    assert len(rows) == 8
    for first, second, name in rows:
        entry = named(name)
        arguments = [values[letter] for letter in entry.symbols.split()]
        printed = [keyed(maths(text), values)[0] for text in (first, second)]
        assert printed == pytest.approx([entry.at_start(*arguments), entry.at_end(*arguments)]), name
