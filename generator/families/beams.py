"""Continuous beams."""

from collections.abc import Iterator
from itertools import pairwise, product

from ...solvers.model import SupportType
from .layout import Gap, Layout, Spot

MOST_SPANS = 6
_ENDS = ("fixed", "simple", "overhang")


def beams() -> Iterator[Layout]:
    for spans, left, right in product(range(1, MOST_SPANS + 1), _ENDS, _ENDS):
        yield _beam(spans, left, right)
        for span in range(spans):
            yield _beam(spans, left, right, hinged_span=span)
        for support in range(left != "simple", spans + (right == "simple")):
            yield _beam(spans, left, right, spring=support)


def _beam(spans: int, left: str, right: str, hinged_span: int | None = None, spring: int | None = None) -> Layout:
    held: list[SupportType] = ["roller"] * (spans + 1)
    if spring is not None:
        held[spring] = "spring"
    if left == "fixed":
        held[0] = "fixed"
    if right == "fixed":
        held[-1] = "fixed"
    if "fixed" not in held:
        held[held.index("roller")] = "pin"

    gaps = [Gap("overhang", 0)] if left == "overhang" else []
    supports: dict[Spot, SupportType] = {(len(gaps), 0): held[0]}
    hinge = None
    for span in range(spans):
        if span == hinged_span:
            hinge = ((len(gaps), 0), (len(gaps) + 1, 0))
            parts = [Gap("span", span, "lesser"), Gap("span", span, "greater")]
            gaps += parts if 2 * span < spans else parts[::-1]
        else:
            gaps.append(Gap("span", span))
        supports[len(gaps), 0] = held[span + 1]
    if right == "overhang":
        gaps.append(Gap("overhang", 1))

    members = tuple(pairwise((line, 0) for line in range(len(gaps) + 1)))
    shape = "hinged" if hinge else "continuous" if spring is None else "sprung"
    translations = int(shape != "continuous")
    return Layout("beam", shape, (tuple(gaps), ()), members, supports, {"spans": spans}, hinge, translations)
