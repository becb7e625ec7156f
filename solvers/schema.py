"""The keys of a structure file."""

from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from .files import Keys
from .loads import Direction
from .model import Convention, Kind, SupportType
from .units import SystemName

MOST_NODES = 600
MOST_MEMBERS = 2000
MOST_LOADS = 5000

Amount = Any  # a number, or text with a unit or symbols: `amounts` reads it, knowing its dimension
Label = Annotated[str, BeforeValidator(lambda name: str(name) if type(name) is int else name)]


class MemberKeys(Keys):
    ends: tuple[Label, Label] | None = None
    EI: Amount = None
    EA: Amount = None
    E: Amount = None
    I: Amount = None  # noqa: E741
    A: Amount = None
    hinges: Annotated[tuple[Label, ...], BeforeValidator(lambda ends: [ends] if isinstance(ends, str) else ends)] = ()


class SupportKeys(Keys):
    type: SupportType
    normal: tuple[Amount, ...] | None = None
    kx: Amount = None
    ky: Amount = None
    kz: Amount = None
    kr: Amount = None
    settlement: Amount = None
    dx: Amount = None
    dy: Amount = None
    dz: Amount = None
    rotation: Amount = None


class LoadKeys(Keys):
    node: Label | None = None
    fx: Amount = None
    fy: Amount = None
    fz: Amount = None
    moment: Amount = None
    member: Label | None = None
    point: Amount = None
    couple: Amount = None
    at: Amount = None
    udl: Amount = None
    varying: tuple[Amount, Amount] | None = None
    start: Amount = Field(None, alias="from")
    to: Amount = None
    direction: Direction = "down"
    projected: bool = False
    temperature: Amount = None
    alpha: Amount = None
    misfit: Amount = None


class StructureKeys(Keys):
    kind: Kind
    units: SystemName = "kN-m"
    convention: Convention = "clockwise"
    nodes: dict[Label, tuple[Amount, ...]] = Field(min_length=2, max_length=MOST_NODES)
    members: dict[Label, MemberKeys] = Field(min_length=1, max_length=MOST_MEMBERS)
    supports: dict[
        Label, Annotated[SupportKeys, BeforeValidator(lambda keys: {"type": keys} if isinstance(keys, str) else keys)]
    ] = Field(default_factory=dict)
    loads: list[LoadKeys] = Field(default_factory=list, max_length=MOST_LOADS)
