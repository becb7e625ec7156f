"""One small class for each kind of load. Moments are anticlockwise; distances run from a member's first end."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

from .arithmetic import Number, Vector

Direction: TypeAlias = Literal["down", "up", "left", "right", "normal"]


@dataclass(frozen=True, slots=True)
class NodeLoad:
    node: str
    force: Vector
    moment: Number = 0


@dataclass(frozen=True, slots=True)
class PointLoad:
    """Strictly inside its member: one at the very end is read as a `NodeLoad`."""

    member: str
    force: Number
    at: Number
    direction: Direction = "down"


@dataclass(frozen=True, slots=True)
class Couple:
    member: str
    moment: Number
    at: Number


@dataclass(frozen=True, slots=True)
class SpreadLoad:
    """Varies linearly from `w1` at `start` to `w2` at `end`."""

    member: str
    w1: Number
    w2: Number
    start: Number
    end: Number
    direction: Direction = "down"
    projected: bool = False


@dataclass(frozen=True, slots=True)
class Temperature:
    member: str
    rise: Number
    alpha: Number


@dataclass(frozen=True, slots=True)
class Misfit:
    member: str
    excess: Number


SpanLoad: TypeAlias = PointLoad | Couple | SpreadLoad
Strain: TypeAlias = Temperature | Misfit
Load: TypeAlias = NodeLoad | SpanLoad | Strain
