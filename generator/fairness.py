"""Fairness across a class: no two problems alike, keys that are useless to copy, and a statement of both."""

import hashlib
import json
import math
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from ..solvers.errors import listed
from .assignment import Assignment
from .key_index import Key, KeyIndex
from .problem import Problem
from .record import Variant
from .setters import setter_for
from .vetting import WELL_OUTSIDE

MEAN_COPIED = 0.03
LAYOUTS_WANTED, IN_A_CLASS_OF = 30, 200
_FEWEST_FOR_A_MEAN = 20  # in a smaller class, one pair decides it
SAME, TOO_CLOSE = "a classmate has the same problem", "a classmate's key would earn more than half"

_LOAD_KINDS = ("point", "udl", "varying", "couple", "temperature", "misfit", "fx", "fy", "fz", "moment")
_NARROWING = ("shapes", "spans", "storeys", "bays", "panels", "supports", "loads", "rigidities", "topics")


class _Class:
    """What has been handed out for one problem."""

    def __init__(self, index: KeyIndex) -> None:
        self.index = index
        self.questions: dict[bytes, int | None] = {}  # each with its key's number in the index
        self.layouts: set[bytes] = set()
        self.students = self.too_close = 0


class _Offer(NamedTuple):
    variant: Variant
    question: bytes
    key: Key | None
    clash: str


class Register:
    """Variants are offered with `clash` and kept with `add`."""

    def __init__(self, assignment: Assignment) -> None:
        self._assignment = assignment
        self._classes = [_Class(KeyIndex(assignment.tolerance)) for _ in assignment.problems]
        self._last: _Offer | None = None

    def clash(self, variant: Variant) -> str:
        """Why this variant should not join the class; empty if it may."""
        return self._offered(variant).clash

    def _offered(self, variant: Variant) -> _Offer:
        if self._last is None or self._last.variant is not variant:
            self._last = self._compared(variant)
        return self._last

    def _compared(self, variant: Variant) -> _Offer:
        group, question = self._classes[variant.problem - 1], fingerprint(variant)
        if question in group.questions:
            return _Offer(variant, question, None, SAME)
        # A short question has one or two answers, which are often coefficients that many structures share.
        key = None if variant.family == "short" else group.index.key(variant.answers.values())
        return _Offer(variant, question, key, TOO_CLOSE if key and group.index.is_too_close(key) else "")

    def add(self, variant: Variant) -> None:
        group, (_, question, key, clash) = self._classes[variant.problem - 1], self._offered(variant)
        group.students += 1
        group.too_close += clash == TOO_CLOSE
        self._last = None
        if clash != SAME:
            group.questions[question] = group.index.add(key) if key else None
            group.layouts.add(_digest(variant.short.get("topic") if variant.family == "short" else layout(variant)))
        elif (owner := group.questions[question]) is not None:
            group.index.repeat(owner)

    def statement(self) -> dict[str, Any]:
        """What was checked, the figures for each problem, and warnings where a promise could not be kept."""
        numbers = range(1, len(self._classes) + 1)
        figures = [self.figures(number) for number in numbers]
        warnings = [f"Problem {n}: {text}" for n in numbers for text in self._warnings(n, figures[n - 1])]
        return {"checks": list(self._checks(figures)), "problems": figures, "warnings": warnings}

    def figures(self, number: int) -> dict[str, Any]:
        group, problem = self._classes[number - 1], self._assignment.problems[number - 1]
        mean, setter = group.index.mean_share(), setter_for(self._assignment, number)
        return {
            "problem": number,
            "family": problem.family or "file",
            "method": problem.method,
            "marks": problem.marks,
            "unknowns": setter.unknowns,
            "variants": group.students,
            "distinct": len(group.questions),
            "layouts": len(group.layouts),
            "too_close": group.too_close,
            "mean_copied": None if mean is None else round(mean, 6),
            "caveats": setter.caveats,
        }

    def _checks(self, figures: list[dict[str, Any]]) -> Iterator[str]:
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

    def _warnings(self, number: int, found: Mapping[str, Any]) -> Iterator[str]:
        problem, students = self._assignment.problems[number - 1], found["variants"]
        faults = []
        if found["distinct"] < students:
            faults.append(f"there are only {found['distinct']} different ones among {students} students")
        if found["too_close"]:
            faults.append(f"for {found['too_close']} of {students} students {TOO_CLOSE}")
        if students >= _FEWEST_FOR_A_MEAN and (found["mean_copied"] or 0) >= MEAN_COPIED:
            faults.append(f"a classmate's key earns {_percent(found['mean_copied'])} on average")
        if found["family"] not in ("file", "short") and students >= IN_A_CLASS_OF and found["layouts"] < LAYOUTS_WANTED:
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


def fingerprint(variant: Variant) -> bytes:
    """The same for two variants only if they are the same question."""
    return _digest([variant.structure, variant.short])


def layout(variant: Variant) -> list[object]:
    """How members are joined and which way they lean, the kinds of support, and what carries which kind of load."""
    keys = variant.structure
    nodes, found = keys["nodes"], list[object]()
    for name, member in keys["members"].items():
        start, end = member.get("ends") or name
        lean = [(b > a) - (b < a) for a, b in zip(nodes[start], nodes[end], strict=True)]
        found.append((start, end, lean, member.get("hinges")))
    found += [(node, held if isinstance(held, str) else held["type"]) for node, held in keys["supports"].items()]
    loads = {
        (load.get("member") or load["node"], kind) for load in keys["loads"] for kind in _LOAD_KINDS if kind in load
    }
    return [*found, *sorted(loads)]


def _digest(item: object) -> bytes:
    return hashlib.sha256(json.dumps(item).encode()).digest()[:12]


def _percent(share: float) -> str:
    return f"{100 * share:.1f} %"
