"""Trial draws of one problem, to show an instructor what it will give before a set is made."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from .assignment import Assignment
from .fairness import Figures, Register, fingerprint
from .record import Variant
from .statement import MEAN_COPIED, what_to_widen
from .variants import draw_variant

SAMPLES = 12
_SEED = "preview"  # not the assignment's, so that the sheet can be shown to a class
_MANY_CLASHES = 0.25  # of the draws; past this, redrawing starts to fail


class Spread(NamedTuple):
    """The answers that share a symbol and a unit, such as all the end moments."""

    symbol: str
    unit: str
    least: float
    greatest: float


@dataclass(frozen=True)
class Survey:
    samples: list[Variant]  # all different
    spreads: list[Spread]
    asked: tuple[int, int]  # the fewest answers that a student is asked for, and the most
    figures: Figures
    alike_pairs: int
    rejections: Counter[str]
    advice: str  # empty unless there are too few variants for a class of this size

    @property
    def estimated_variants(self) -> float:
        """From how often two draws were alike. If none were, there are more than this, 19 times out of 20."""
        draws = self.figures["variants"]
        pairs = draws * (draws - 1) / 2
        return max(pairs / (self.alike_pairs or 3), float(self.figures["distinct"]))


def survey(assignment: Assignment, number: int, students: Iterable[int]) -> Survey:
    """Each student's first draw. None is redrawn for a clash, so that the clashes can be counted."""
    register, rejections, seen = Register(assignment), Counter[str](), Counter[bytes]()
    values: dict[tuple[str, str], list[float]] = defaultdict(list)
    samples, counts = list[Variant](), set[int]()
    for student in students:
        variant = draw_variant(assignment, number, _SEED, str(student), tally=rejections)
        if len(samples) < SAMPLES and fingerprint(variant) not in seen:
            samples.append(variant)
        register.add(variant)
        seen[fingerprint(variant)] += 1
        counts.add(len(variant.answers))
        for name, answer in variant.answers.items():
            if not isinstance(answer.value, str):
                values[name.partition("_")[0], answer.unit].append(answer.value)
    figures = register.figures(number)
    spreads = [Spread(*key, min(found), max(found)) for key, found in values.items()]
    spreads.sort(key=lambda spread: (spread.symbol.lower(), spread.unit))
    advice = what_to_widen(assignment.problems[number - 1]) if _has_too_few(figures) else ""
    alike = sum(count * (count - 1) // 2 for count in seen.values())
    return Survey(samples, spreads, (min(counts), max(counts)), figures, alike, rejections, advice)


def _has_too_few(figures: Figures) -> bool:
    clashes = figures["variants"] - figures["distinct"] + figures["too_close"]
    return clashes > _MANY_CLASHES * figures["variants"] or (figures["mean_copied"] or 0) >= MEAN_COPIED
