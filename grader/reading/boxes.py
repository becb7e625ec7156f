"""What a reader is told of each answer that a variant asks for."""

import re

from ...generator.record import Variant
from .directions import OPPOSITE, direction_named
from .entries import Box


def box(variant: Variant, quantity: str) -> Box:
    answer = variant.answers[quantity]
    convention = variant.structure.get("convention", "clockwise")
    symbolic = isinstance(answer.value, str) and not answer.choices
    positive = stated_positive(answer.description) + _bending_positive(variant, quantity, convention)
    return Box(quantity, answer.unit, answer.kind, convention, symbolic, answer.choices, positive)


def stated_positive(description: str) -> tuple[str, ...]:
    """`upwards positive` in a description gives `up`."""
    stated = (direction_named(words) for words in re.findall(r"(\w+) positive", description[:300]))
    return tuple(filter(None, stated))


def _bending_positive(variant: Variant, quantity: str, convention: str) -> tuple[str, ...]:
    """A clockwise moment on the left end of a beam's span sags it, and on the right end hogs it."""
    prefix, _, pair = quantity.partition("_")
    if variant.structure.get("kind") != "beam" or prefix not in ("M", "FEM", "MFEM"):
        return ()
    nodes, ends = variant.model.nodes, pair.split("_") if "_" in pair else list(pair)
    if len(ends) != 2 or not all(end in nodes for end in ends):
        return ()
    clockwise = "sagging" if nodes[ends[0]][0] < nodes[ends[1]][0] else "hogging"
    return (clockwise if convention == "clockwise" else OPPOSITE[clockwise],)
