"""The kinds of problem on offer, each with the short code that stands for it in a link."""

import re
from dataclasses import dataclass
from functools import lru_cache
from pathlib import PurePath

from ...generator.assignment import Assignment
from ...generator.problem import SUITED_METHODS
from ...solvers.errors import InputError, listed, suggestion

FAMILIES = {
    "beam": "Continuous beam",
    "frame": "Frame without sway",
    "sway-frame": "Frame with sway",
    "truss": "Plane truss",
    "space-truss": "Space truss",
    "short": "Short question",
}
METHODS = {
    "stiffness": "Stiffness",
    "flexibility": "Flexibility",
    "slope-deflection": "Slope-deflection",
    "moment-distribution": "Moment distribution",
    "kani": "Kani's method",
    "three-moment": "Three-moment equation",
    "direct-stiffness": "Direct stiffness",
}
LEVELS = ("easy", "medium", "hard")
UNITS = ("kN-m", "N-mm", "kip-ft", "kip-in")
CONVENTIONS = ("clockwise", "anticlockwise")

# One character for each choice. Links hold them, so add to the ends only.
_CODES: dict[str, dict[str, str]] = {
    "family": dict(zip(FAMILIES, "bfstxq", strict=True)),
    "method": dict(zip(METHODS, "sflmktd", strict=True)),
    "level": dict(zip(LEVELS, "123", strict=True)),
    "units": dict(zip(UNITS, "mnfi", strict=True)),
    "convention": dict(zip(CONVENTIONS, "ca", strict=True)),
}


class UnknownTopicError(InputError):
    def __init__(self) -> None:
        super().__init__("There is no such kind of problem here. Check that the whole link was copied.")


@dataclass(frozen=True)
class Topic:
    code: str
    title: str
    assignment: Assignment  # never with a seed
    number: int = 1


def topic_code(**choices: str) -> str:
    """From a family, and optionally a method, level, units and convention."""
    code = ""
    for key, codes in _CODES.items():
        choice = choices.get(key) or next(iter(codes))
        if choice not in codes:
            raise InputError(f"Unknown {key} '{choice[:40]}'. {suggestion(choice, codes)}")
        code += codes[choice]
    return code


def method_words(method: str) -> str:
    """As it is written after "by"."""
    return METHODS[method] if method == "kani" else METHODS[method].lower()


class Topics:
    """The built-in kinds, and those of an instructor's assignment if there is one."""

    def __init__(self, assignment: Assignment | None = None) -> None:
        self.assignment = assignment and assignment.model_copy(update={"seed": None})
        self.of_course = _course_topics(self.assignment) if self.assignment else []

    def __getitem__(self, code: str) -> Topic:
        own = next((topic for topic in self.of_course if topic.code == code), None)
        if own is None and not re.fullmatch("".join(f"[{''.join(c.values())}]" for c in _CODES.values()), code):
            raise UnknownTopicError
        return own or _built_in(code)


def _course_topics(assignment: Assignment) -> list[Topic]:
    topics = []
    for number, problem in enumerate(assignment.problems, 1):
        if problem.family:
            title = _title(problem.family, problem.method, problem.level)
        else:
            title = f"{PurePath(problem.file or '').stem.replace('-', ' ')} by {method_words(problem.method)}"
        topics.append(Topic(f"a{number}", f"Problem {number}: {title}", assignment, number))
    return topics


@lru_cache(maxsize=256)
def _built_in(code: str) -> Topic:
    family, method, level, units, convention = (
        next(choice for choice, letter in codes.items() if letter == given)
        for codes, given in zip(_CODES.values(), code, strict=True)
    )
    if method not in SUITED_METHODS[family]:
        suited = listed([method_words(other) for other in SUITED_METHODS[family]], "or")
        raise InputError(f"A {FAMILIES[family].lower()} cannot be solved by {method_words(method)}. Choose {suited}.")
    problem = {"family": family, "method": method, "level": level}
    keys = {"title": "Practice", "units": units, "convention": convention, "problems": [problem]}
    return Topic(code, _title(family, method, level), Assignment.from_dict(keys))


def _title(family: str, method: str, level: str) -> str:
    by = "" if family == "short" else f" by {method_words(method)}"
    return f"{FAMILIES[family]}{by}, {level}"
