"""The instructor's report: one page that needs no other file and no network."""

from collections.abc import Iterable
from functools import partial
from importlib.resources import files
from pathlib import PurePath
from typing import NamedTuple

from jinja2 import Environment, StrictUndefined
from markupsafe import Markup

from ...generator.problem import Problem
from ...grader.gradebook import Gradebook
from ...grader.marked_sheet import tidy
from ...grader.reading.entries import Attention
from ...grader.statistics import BINS, class_statistics
from ...solvers.errors import listed
from ...solvers.mistakes.catalogue import CATALOGUE
from ..characters import printable

_VERDICTS = {
    "correct": "Correct",
    "follow-through": "Follows through",
    "mistake": "Named mistake",
    "wrong": "Wrong",
    "unreadable": "Unreadable",
    "blank": "Blank",
}
_METHODS = {
    "kani": "Kani’s method",
    "direct-stiffness": "direct stiffness",
    "moment-distribution": "moment distribution",
    "three-moment": "three moments",
}


class Segment(NamedTuple):
    """Part of a bar, in per cent of its length."""

    verdict: str
    start: float
    length: float


def report_html(gradebook: Gradebook) -> bytes:
    environment = Environment(autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True)
    environment.filters |= {"tidy": tidy, "percent": _percent, "listed": lambda items: listed(list(map(str, items)))}
    here = files(__package__)
    page = environment.from_string((here / "report.html").read_text("utf-8")).render(
        style=Markup((here / "report.css").read_text("utf-8")),
        book=gradebook,
        figures=class_statistics(gradebook),
        step=100 // BINS,
        verdicts=_VERDICTS,
        segments=partial(_segments, gradebook),
        describe=_described,
        catalogue=CATALOGUE,
        missing=[grade for grade in gradebook if grade.status == "missing"],
        unmarked=[grade for grade in gradebook if grade.status != "missing" and not grade.handed_in],
        doubts=_by_file(row for row in gradebook.attention if not row.is_note),
        notes=_by_file(row for row in gradebook.attention if row.is_note),
        names={grade.student_id: grade.name for grade in gradebook},
    )
    return printable(page).encode()


def _by_file(rows: Iterable[Attention]) -> dict[tuple[str, str], list[Attention]]:
    groups: dict[tuple[str, str], list[Attention]] = {}
    for row in rows:
        groups.setdefault((row.student_id, row.file), []).append(row)
    return groups


def _percent(value: float | None) -> str:
    return "–" if value is None else f"{value:.0f}\u00a0%"


def _described(problem: Problem) -> str:
    if problem.family == "short":
        return "Short question"
    subject = problem.family.replace("-", " ").capitalize() if problem.family else PurePath(problem.file or "").stem
    return f"{subject}, by {_METHODS.get(problem.method, problem.method)}"


def _segments(gradebook: Gradebook, problem: int) -> list[Segment]:
    counts = {verdict: gradebook.verdicts.get((problem, verdict), 0) for verdict in _VERDICTS}
    segments, start = [], 0.0
    for verdict, count in counts.items():
        if count:
            segments.append(Segment(verdict, start, 100 * count / sum(counts.values())))
            start += segments[-1].length
    return segments
