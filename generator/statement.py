"""The statement that a set stores: what was checked, and what to widen where a promise could not be kept."""

import math
from collections.abc import Iterator
from typing import Any

from ..solvers.errors import listed
from .assignment import Assignment
from .fairness import TOO_CLOSE, Figures, Register
from .problem import Problem
from .vetting import WELL_OUTSIDE

MEAN_COPIED = 0.03
_LAYOUTS_WANTED, _IN_A_CLASS_OF = 30, 200
_FEWEST_FOR_A_MEAN = 20  # in a smaller class, one pair decides it
_NARROWING = ("shapes", "spans", "storeys", "bays", "panels", "supports", "loads", "rigidities", "topics")


def statement(assignment: Assignment, register: Register) -> dict[str, Any]:
    figures, warnings = list[Figures](), list[str]()
    for number, problem in enumerate(assignment.problems, 1):
        figures.append(register.figures(number))
        warnings += [f"Problem {number}: {text}" for text in _warnings(problem, figures[-1])]
    return {"checks": list(_checks(figures)), "problems": figures, "warnings": warnings}


def _checks(figures: list[Figures]) -> Iterator[str]:
    """Only what holds is claimed."""
    worked = [found for found in figures if found["family"] != "short"]
    if worked:
        yield "Every key was found by both stiffness and flexibility, and by the method asked; all agree."
        but = ", except as warned" if any(found["caveats"] for found in worked) else ""
        yield f"A simulated hand calculation, rounded to four figures at each step, earns full marks{but}."
        yield f"Ignoring a load, settlement or sway puts an answer out by {WELL_OUTSIDE} times the tolerance{but}."
        yield "For each problem, everyone has the same number of unknowns and the same marks."
    if len(worked) < len(figures):
        yield "The key of every short question was found by two routes, which agree."
    if all(found["distinct"] == found["variants"] for found in figures):
        yield "No two students have the same problem."
    means = [found["mean_copied"] for found in worked if found["mean_copied"] is not None]
    if means and not any(found["too_close"] or found["distinct"] < found["variants"] for found in worked):
        yield (
            "A classmate's key earns at most half of a problem's forces, moments and displacements, "
            f"and on average under {_percent(math.floor(1000 * max(means) + 1) / 1000)}."
        )


def _warnings(problem: Problem, found: Figures) -> Iterator[str]:
    students = found["variants"]
    faults = []
    if found["distinct"] < students:
        faults.append(f"there are only {found['distinct']} different ones among {students} students")
    if found["too_close"]:
        faults.append(f"for {found['too_close']} of {students} students {TOO_CLOSE}")
    if students >= _FEWEST_FOR_A_MEAN and (mean := found["mean_copied"] or 0) >= MEAN_COPIED:
        faults.append(f"a classmate's key earns {_percent(mean)} on average")
    if found["family"] not in ("file", "short") and students >= _IN_A_CLASS_OF and found["layouts"] < _LAYOUTS_WANTED:
        faults.append(f"the class has only {found['layouts']} different layouts")
    if faults:
        yield f"too few variants: {listed(faults)}. {what_to_widen(problem)}"
    yield from found["caveats"]


def what_to_widen(problem: Problem) -> str:
    if problem.file:
        has_any = bool((problem.own or {}).get("parameters"))
        return f"{'Widen the ranges under' if has_any else 'Add'} [parameters] in {problem.file}."
    narrowing = [option for option in _NARROWING if getattr(problem, option)]
    narrowing += [f"ranges.{name}" for name, bounds in problem.ranges if bounds]
    if narrowing:
        return f"Widen or remove {listed(narrowing)}."
    return "Widen the ranges of the loads, ask for more quantities, narrow the tolerance, or choose a harder level."


def _percent(share: float) -> str:
    return f"{100 * share:.1f} %"
