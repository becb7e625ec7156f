"""Fairness across a class: no two problems alike, and keys that are useless to copy."""

import hashlib
import json
from typing import NamedTuple, TypedDict

from .assignment import Assignment
from .key_index import Key, KeyIndex
from .record import Variant
from .setters import setter_for

SAME, TOO_CLOSE = "a classmate has the same problem", "a classmate's key would earn more than half"

_LOAD_KINDS = ("point", "udl", "varying", "couple", "temperature", "misfit", "fx", "fy", "fz", "moment")


class Figures(TypedDict):
    """How one problem varies across the class, as set.json stores it."""

    problem: int
    family: str
    method: str
    marks: float
    unknowns: int | None
    variants: int
    distinct: int
    layouts: int
    too_close: int
    mean_copied: float | None
    caveats: list[str]


class _HandedOut:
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
        self._problems = [_HandedOut(KeyIndex(assignment.tolerance)) for _ in assignment.problems]
        self._last: _Offer | None = None

    def clash(self, variant: Variant) -> str:
        """Why this variant should not join the class; empty if it may."""
        return self._offered(variant).clash

    def _offered(self, variant: Variant) -> _Offer:
        if self._last is None or self._last.variant is not variant:
            self._last = self._compared(variant)
        return self._last

    def _compared(self, variant: Variant) -> _Offer:
        group, question = self._problems[variant.problem - 1], fingerprint(variant)
        if question in group.questions:
            return _Offer(variant, question, None, SAME)
        # A short question has one or two answers, which are often coefficients that many structures share.
        key = None if variant.family == "short" else group.index.key(variant.answers.values())
        return _Offer(variant, question, key, TOO_CLOSE if key and group.index.is_too_close(key) else "")

    def add(self, variant: Variant) -> None:
        group, (_, question, key, clash) = self._problems[variant.problem - 1], self._offered(variant)
        group.students += 1
        group.too_close += clash == TOO_CLOSE
        self._last = None
        if clash != SAME:
            group.questions[question] = group.index.add(key) if key else None
            group.layouts.add(_digest(variant.short.get("topic") if variant.family == "short" else layout(variant)))
        elif (owner := group.questions[question]) is not None:
            group.index.repeat(owner)

    def figures(self, number: int) -> Figures:
        group, problem = self._problems[number - 1], self._assignment.problems[number - 1]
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
