"""The frozen structure. Inside it x is right, y is up, and moments and rotations are anticlockwise."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property, wraps
from os import PathLike
from typing import Any, Literal, NamedTuple, TypeAlias, TypeVar, cast

from .arithmetic import Number, Vector, is_exact, sqrt
from .loads import Load, Misfit, NodeLoad, PointLoad, SpanLoad, SpreadLoad, Temperature
from .units import UnitSystem

Kind: TypeAlias = Literal["beam", "frame", "truss", "space-truss"]
Convention: TypeAlias = Literal["clockwise", "anticlockwise"]
SupportType: TypeAlias = Literal["fixed", "pin", "roller", "guided", "spring"]
T = TypeVar("T")

ORIGIN = Vector()
UNIT_VECTORS = (Vector(1, 0, 0), Vector(0, 1, 0), Vector(0, 0, 1))
AXES: dict[Kind, tuple[int, ...]] = {"beam": (1,), "frame": (0, 1), "truss": (0, 1), "space-truss": (0, 1, 2)}
_DIRECTIONS = {"down": Vector(0, -1), "up": Vector(0, 1), "left": Vector(-1, 0), "right": Vector(1, 0)}
_LARGEST_RATIO = 20


@dataclass(frozen=True, slots=True)
class Member:
    """Without `EA` it cannot stretch; without `EI` it is a pin-ended bar."""

    name: str
    start: str
    end: str
    length: Number
    direction: Vector  # unit vector from start to end
    EI: Number | None = None
    EA: Number | None = None
    hinges: frozenset[str] = frozenset()

    @property
    def is_bar(self) -> bool:
        return self.EI is None

    @property
    def nodes(self) -> tuple[str, str]:
        return self.start, self.end

    def far(self, node: str) -> str:
        return self.end if node == self.start else self.start

    def line_of(self, load: PointLoad | SpreadLoad) -> Vector:
        """The force that a load of one exerts; for a spread load, per length of the member."""
        cos, sin, _ = self.direction
        if load.direction == "normal":
            return Vector(sin, -cos)
        line = _DIRECTIONS[load.direction]
        if isinstance(load, SpreadLoad) and load.projected:
            projection = abs(cos if line.y else sin)
            return Vector(line.x * projection, line.y * projection)
        return line

    def components(self, vector: Vector) -> tuple[Number, Number]:
        """A vector's parts along the member and across it, to the left hand walking from the first end."""
        cos, sin, _ = self.direction
        return vector.x * cos + vector.y * sin, vector.y * cos - vector.x * sin


def span(start: Vector, end: Vector) -> tuple[Number, Vector]:
    """The length and unit vector from one point to another."""
    x, y, z = end.x - start.x, end.y - start.y, end.z - start.z
    length = sqrt(x * x + y * y + z * z)
    return length, Vector(x / length, y / length, z / length)


@dataclass(frozen=True, slots=True)
class Support:
    node: str
    type: SupportType
    normal: Vector = ORIGIN  # what a roller or guide holds, of any length
    springs: Vector = ORIGIN
    kr: Number = 0
    movement: Vector = ORIGIN  # a settlement is negative y
    rotation: Number = 0

    @property
    def holds_rotation(self) -> bool:
        return self.type in ("fixed", "guided")

    @property
    def resists_rotation(self) -> bool:
        """Rigidly, or by a spring."""
        return self.holds_rotation or bool(self.kr)

    @property
    def moves(self) -> bool:
        return any(self.movement) or bool(self.rotation)

    def held(self, axes: Iterable[int]) -> list[Vector]:
        """The lines along which the node is held rigidly."""
        if self.type in ("fixed", "pin"):
            return [UNIT_VECTORS[axis] for axis in axes]
        return [self.normal] if any(self.normal[axis] for axis in axes) else []

    def resists(self, axis: int) -> bool:
        return self.type in ("fixed", "pin") or bool(self.normal[axis]) or bool(self.springs[axis])


class Loading(NamedTuple):
    """A structure's loads, sorted by what they act on."""

    on_nodes: dict[str, list[NodeLoad]]
    on_members: dict[str, list[SpanLoad]]
    free_stretch: dict[str, Number]  # from temperature and misfit


@dataclass(frozen=True)
class Structure:
    """A beam, frame or truss with its loads. Make one with `read` or `from_dict`, which check it."""

    kind: Kind
    units: UnitSystem
    convention: Convention
    nodes: Mapping[str, Vector]
    members: Mapping[str, Member]
    supports: Mapping[str, Support]
    loads: tuple[Load, ...]
    # Neither survives `dataclasses.replace`, after which they would be stale.
    source: Any = field(default=None, init=False, repr=False, compare=False)  # the keys as they were written
    layout_cache: dict[object, Any] = field(default_factory=dict, init=False, repr=False, compare=False)

    @staticmethod
    def from_dict(data: Mapping[str, Any], parameters: Mapping[str, float] | None = None) -> "Structure":
        """From the keys of a structure file. `parameters` gives values to names in its expressions."""
        from .reading import build

        return build(data, parameters)

    @staticmethod
    def read(path: str | PathLike[str]) -> "Structure":
        from .reading import read

        return read(path)

    def to_dict(self) -> dict[str, Any]:
        """The keys of a structure file, in bare numbers, with unused keys left out."""
        from .writing import structure_keys

        return structure_keys(self)

    def with_actions(
        self, loads: Iterable[Load] | None = None, supports: Mapping[str, Support] | None = None
    ) -> "Structure":
        """A copy with other loads, or with supports that differ only in movement. It shares `per_layout` results."""
        copy = object.__new__(Structure)
        vars(copy).update(vars(self), source=None, supports=supports or self.supports)
        vars(copy)["loads"] = self.loads if loads is None else tuple(loads)
        for stale in ("loading", "rigidity_symbol"):
            vars(copy).pop(stale, None)
        return copy

    @property
    def axes(self) -> tuple[int, ...]:
        """The axes along which nodes move: 0 is x."""
        return AXES[self.kind]

    @property
    def is_truss(self) -> bool:
        return self.kind in ("truss", "space-truss")

    @property
    def sense(self) -> int:
        """What turns an anticlockwise moment or rotation into the user's, and back."""
        return 1 if self.convention == "anticlockwise" else -1

    @cached_property
    def is_exact(self) -> bool:
        return is_exact(next(iter(self.members.values())).length)

    @property
    def assumptions(self) -> list[str]:
        """Lengths in symbols, such as L − a, that were taken to be positive."""
        return cast(Any, next(iter(self.members.values())).length).field.assumptions[:] if self.is_exact else []

    @cached_property
    def joiner(self) -> str:
        return "_" if any(len(name) > 1 for name in self.nodes) else ""

    def pair(self, near: str, far: str) -> str:
        """The name of a member's end, from its two nodes: `AB`, or `N1_N2`."""
        return near + self.joiner + far

    def end_name(self, member: Member, node: str) -> str:
        """The name of a member's end at this node."""
        return node + self.joiner + member.far(node)

    def couple_on(self, node: str) -> Number:
        """The moment applied to a node, in the user's convention."""
        return self.sense * sum([load.moment for load in self.loading.on_nodes.get(node, ())])

    @cached_property
    def members_at(self) -> dict[str, list[Member]]:
        meeting: dict[str, list[Member]] = {node: [] for node in self.nodes}
        for member in self.members.values():
            meeting[member.start].append(member)
            meeting[member.end].append(member)
        return meeting

    @cached_property
    def turning_nodes(self) -> tuple[str, ...]:
        """The nodes that have a rotation: those where some member is joined rigidly."""
        rigid = {node for m in self.members.values() if not m.is_bar for node in m.nodes if node not in m.hinges}
        return tuple(node for node in self.nodes if node in rigid)

    @cached_property
    def hinged_ends(self) -> tuple[tuple[str, str], ...]:
        """The near and far nodes of each hinged end of a member that bends."""
        return tuple((node, m.far(node)) for m in self.members.values() for node in m.nodes if node in m.hinges)

    @property
    def hinged_moments(self) -> list[str]:
        """The names of the moments at those ends, which are zero."""
        return [f"M_{self.pair(near, far)}" for near, far in self.hinged_ends]

    @cached_property
    def size(self) -> float:
        """The longest member's length, which makes tolerances free of units."""
        return max(float(member.length) for member in self.members.values())

    @cached_property
    def loading(self) -> Loading:
        loading = Loading({}, {}, {})
        stretch = loading.free_stretch
        for load in self.loads:
            if isinstance(load, NodeLoad):
                loading.on_nodes.setdefault(load.node, []).append(load)
            elif isinstance(load, Temperature):
                length = self.members[load.member].length
                stretch[load.member] = stretch.get(load.member, 0) + load.alpha * load.rise * length
            elif isinstance(load, Misfit):
                stretch[load.member] = stretch.get(load.member, 0) + load.excess
            else:
                loading.on_members.setdefault(load.member, []).append(load)
        return loading

    @cached_property
    def rigidity_symbol(self) -> str:
        """`EI` or `EA` where rigidities are plainly ratios (1, 2, 1.5) to be shown as its multiples; else empty.

        Springs are then multiples of the symbol, and movements and displacements are over it.
        """
        members = self.members.values()
        given = [rigidity for m in members for rigidity in (m.EI, m.EA) if rigidity is not None]
        if not given or self.loading.free_stretch or (not self.is_truss and any(m.EA for m in members)):
            return ""
        if any(getattr(rigidity, "is_symbolic", False) or rigidity > _LARGEST_RATIO for rigidity in given):
            return ""
        for support in self.supports.values():
            for movement in (*support.movement, float(support.rotation) * self.size):
                if 0 < abs(float(movement)) < self.size / 10:  # a real movement needs a real rigidity
                    return ""
        return "EA" if self.is_truss else "EI"


def per_layout(function: Callable[[Structure], T]) -> Callable[[Structure], T]:
    """Remember a result that depends on neither loads nor support movements."""

    @wraps(function)
    def remembered(structure: Structure) -> T:
        if function not in structure.layout_cache:
            structure.layout_cache[function] = function(structure)
        return cast(T, structure.layout_cache[function])

    return remembered
