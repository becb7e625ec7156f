"""What every topic of short questions provides."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple, TypeAlias

from ...solvers.arithmetic import Number
from ...solvers.model import Structure
from ...solvers.quantities import Quantity
from ...solvers.working import Block, Section
from .givens import Givens

Details: TypeAlias = Mapping[str, Any]  # what a question holds besides its structure; it is stored with the set


class Drawn(NamedTuple):
    structure: dict[str, Any]  # the keys of a structure file
    details: Details


class Finding(NamedTuple):
    """One answer, found as a student would find it and again by a route that shares no formula with that."""

    quantity: Quantity
    value: Number | str
    check: Number | str
    unit: str | None = None  # if not the quantity's usual one
    choices: tuple[str, ...] = ()


class Worked(NamedTuple):
    task: str
    figures: tuple[Block, ...]
    findings: tuple[Finding, ...]
    sections: tuple[Section, ...]
    second_route: str  # how the answer was checked, as the subject of a sentence


class Topic(NamedTuple):
    title: str
    draw: Callable[[Givens], Drawn]
    work: Callable[[Structure, Details], Worked]
    has_symbols: bool = True
