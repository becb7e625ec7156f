"""How the class did, over the students who handed something in."""

from dataclasses import dataclass
from math import isfinite
from typing import NamedTuple

import pandas as pd

from ..solvers.mistakes.catalogue import CATALOGUE, Mistake
from .gradebook import Gradebook

BINS = 10
_FEWEST_TO_CORRELATE = 5


class ProblemFigures(NamedTuple):
    number: int
    max_score: float
    mean_share: float | None  # the difficulty index: low is hard
    full_share: float | None  # of students who earned every mark
    discrimination: float | None  # the correlation of its marks with those for the other problems


class CommonMistake(NamedTuple):
    mistake: Mistake
    students: int
    problems: tuple[int, ...]


@dataclass(frozen=True)
class Statistics:
    count: int
    mean: float | None  # these four in per cent
    median: float | None
    lowest: float | None
    highest: float | None
    histogram: tuple[int, ...]  # by tenths; the last includes 100 %
    problems: tuple[ProblemFigures, ...]
    mistakes: tuple[CommonMistake, ...]  # the commonest first


def class_statistics(gradebook: Gradebook) -> Statistics:
    grades = [grade for grade in gradebook if grade.handed_in]
    numbers = range(1, len(gradebook.assignment.problems) + 1)
    percents = pd.Series([grade.percent for grade in grades], dtype=float)
    scores = pd.DataFrame([[p.score for p in grade.problems] for grade in grades], columns=numbers, dtype=float)
    most = pd.DataFrame([[p.max_score for p in grade.problems] for grade in gradebook], columns=numbers, dtype=float)
    tenths = (percents.round(2) // (100 / BINS)).clip(0, BINS - 1).astype(int)
    return Statistics(
        len(grades),
        *(_known(percents.mean()), _known(percents.median()), _known(percents.min()), _known(percents.max())),
        histogram=tuple(tenths.value_counts().reindex(range(BINS), fill_value=0).tolist()),
        problems=tuple(_problem(scores, number, _known(most[number].max()) or 0.0) for number in numbers),
        mistakes=_commonest(gradebook),
    )


def _known(value: float) -> float | None:
    return float(value) if isfinite(value) else None


def _problem(scores: pd.DataFrame, number: int, most: float) -> ProblemFigures:
    if not most or scores.empty:
        return ProblemFigures(number, most, None, None, None)
    own, others = scores[number], scores.drop(columns=number).sum(axis=1)
    varies = len(own) >= _FEWEST_TO_CORRELATE and min(own.std(), others.std()) > 1e-6
    full = float((own >= most - 1e-6).mean())
    return ProblemFigures(number, most, float(own.mean()) / most, full, _known(own.corr(others)) if varies else None)


def _commonest(gradebook: Gradebook) -> tuple[CommonMistake, ...]:
    rows = [
        (mistake, grade.student_id, number)
        for grade in gradebook
        for number, problem in enumerate(grade.problems, 1)
        for mistake in problem.mistakes
    ]
    found = [
        CommonMistake(CATALOGUE[str(mistake)], made["student"].nunique(), tuple(sorted(set(made["problem"].tolist()))))
        for mistake, made in pd.DataFrame(rows, columns=["mistake", "student", "problem"]).groupby("mistake")
    ]
    return tuple(sorted(found, key=lambda common: -common.students))
