"""From the keys of a structure file to a checked `Structure`."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise
from os import PathLike
from typing import Any, TypeVar

from .amounts import Amounts, NewSymbolsError
from .arithmetic import Number, Vector, negligible
from .errors import InputError, listed, located, suggestion
from .files import checked, read_toml
from .model import ORIGIN, Kind, Member, Structure, Support, SupportType, span
from .reading_loads import NO_AXIAL_ACTION, read_load
from .schema import MemberKeys, StructureKeys, SupportKeys
from .units import (
    AREA,
    FORCE,
    FORCE_PER_LENGTH,
    LENGTH,
    MOMENT,
    PURE,
    RIGIDITY,
    SECOND_MOMENT,
    STRESS,
    SYSTEMS,
    Dimension,
)

T = TypeVar("T")
LONGEST_NAME = 30
MOST_EXACT_NODES = 40
MOST_SYMBOLS = 12
_SAMPLE_POINTS = 40
_IN_A_TRUSS: dict[SupportType, SupportType] = {"fixed": "pin", "guided": "roller"}  # no joint has a rotation to hold


def read(path: str | PathLike[str]) -> Structure:
    data = read_toml(path)
    with located(path):
        return build(data)


def build(data: Mapping[str, Any], parameters: Mapping[str, float] | None = None) -> Structure:
    keys = checked(StructureKeys, data)
    try:
        structure = _structure(keys, Amounts(SYSTEMS[keys.units], parameters or {}, closed=parameters is not None))
    except NewSymbolsError as found:
        return _exact_structure(keys, found.symbols)
    if not parameters:
        object.__setattr__(structure, "source", keys)
    return structure


def exactly(structure: Structure) -> Structure:
    """The same structure in exact numbers, each as it was written: 0.7 is 7/10."""
    if structure.is_exact:
        return structure
    return _exact_structure(structure.source or checked(StructureKeys, structure.to_dict()), set())


def _exact_structure(keys: StructureKeys, symbols: set[str], attempt: int = 0) -> Structure:
    """Symbols are positive, and are taken to be in whatever order of size keeps each load on its member."""
    from .exact import Field

    if len(keys.nodes) > MOST_EXACT_NODES or len(symbols) > MOST_SYMBOLS:
        raise InputError(
            f"an exact solution takes at most {MOST_EXACT_NODES} nodes and {MOST_SYMBOLS} symbols. "
            "Solve this one in numbers."
        )
    # EI and EA each stay one symbol, unless one of their letters also stands alone.
    whole = symbols & {"EI", "EA"} if symbols & {"E", "I", "A"} else set()
    field = Field(sorted(symbols - whole | set("".join(whole))), attempt)
    values = field.symbols | {name: field.symbols["E"] * field.symbols[name[1]] for name in whole}
    number: Callable[[Fraction], Any] = field.number
    try:
        return _structure(keys, Amounts(SYSTEMS[keys.units], values, number))
    except NewSymbolsError as found:
        return _exact_structure(keys, symbols | found.symbols, attempt)
    except InputError:
        if not symbols or attempt == _SAMPLE_POINTS:
            raise
        return _exact_structure(keys, symbols, attempt + 1)


def _structure(keys: StructureKeys, amount: Amounts) -> Structure:
    kind = keys.kind
    nodes = _each("nodes", keys.nodes, lambda _, given: _position(kind, given, amount))
    _check_nodes(kind, nodes)
    members = _each("members", keys.members, lambda name, given: _member(kind, nodes, name, given, amount))
    supports = _each("supports", keys.supports, lambda name, given: _support(kind, nodes, name, given, amount))
    bare = Structure(kind, amount.units, keys.convention, nodes, members, supports, ())
    _check_members(bare)
    loads = []
    for number, given in enumerate(keys.loads, 1):
        try:
            loads.append(read_load(bare, given, amount))
        except InputError as error:
            raise InputError(f"loads[{number}]: {error}") from None
    turned = {name: replace(s, rotation=bare.sense * s.rotation) for name, s in supports.items() if s.rotation}
    return bare.with_actions(loads, supports | turned)


def _each(table: str, entries: Mapping[str, Any], make: Callable[[str, Any], T]) -> dict[str, T]:
    made = {}
    for name, given in entries.items():
        try:
            if not name.strip() or len(name) > LONGEST_NAME or not name.isprintable():
                raise InputError(f"a name needs 1 to {LONGEST_NAME} printable characters.")
            made[name] = make(name, given)
        except InputError as error:
            raise InputError(f"{table}.{name[: LONGEST_NAME + 1]}: {error}") from None
    return made


def _position(kind: Kind, given: tuple[Any, ...], amount: Amounts) -> Vector:
    if kind == "space-truss" and len(given) != 3:
        raise InputError("a node of a space truss is written [x, y, z].")
    if len(given) not in (2, 3):
        raise InputError("a node is written [x, y].")
    position = Vector(*(amount(axis, value, LENGTH) for axis, value in zip("xyz", given, strict=False)))
    if position.z and kind != "space-truss":
        raise InputError(f'a {kind} lies in a plane, so write [x, y], or set kind = "space-truss".')
    return position


def _check_nodes(kind: Kind, nodes: Mapping[str, Vector]) -> None:
    points = {name: (float(x), float(y), float(z)) for name, (x, y, z) in nodes.items()}
    extent = max(max(along) - min(along) for along in zip(*points.values(), strict=True)) or 1
    seen: dict[tuple[int, int, int], str] = {}
    first = next(iter(nodes))
    for name, (x, y, z) in points.items():
        other = seen.setdefault((round(1e9 * x / extent), round(1e9 * y / extent), round(1e9 * z / extent)), name)
        if other != name:
            raise InputError(f"nodes: {other} and {name} are at the same point. Move one, or use one name for both.")
        if kind == "beam" and not negligible(nodes[name].y - nodes[first].y, extent):
            raise InputError(f'nodes.{name}: a beam\'s nodes lie on one level line. Set kind = "frame", or correct y.')


def _ends(nodes: Mapping[str, Vector], name: str, keys: MemberKeys) -> tuple[str, str]:
    if keys.ends is None:
        splits = [(name[:i], name[i:]) for i in range(1, len(name))]
        splits += [(start, end[1:]) for start, end in splits if end.startswith("_")]
        found = [(start, end) for start, end in splits if start in nodes and end in nodes]
        if len(found) != 1:
            raise InputError('its name does not say which two nodes it joins. Add ends = ["A", "B"], or correct it.')
    start, end = keys.ends or found[0]
    for node in (start, end):
        if node not in nodes:
            raise InputError(f"there is no node '{node}'. {suggestion(node, nodes)}")
    if start == end:
        raise InputError(f"both ends are at {start}. Join two different nodes.")
    return start, end


def _member(kind: Kind, nodes: Mapping[str, Vector], name: str, keys: MemberKeys, amount: Amounts) -> Member:
    start, end = _ends(nodes, name, keys)
    for node in keys.hinges:
        if node not in (start, end):
            raise InputError(f"hinges: '{node}' is not one of its ends, {start} and {end}.")
    if keys.E is not None and keys.I is None and keys.A is None:
        raise InputError("E is given without I or A. Add one, or give EI or EA.")
    EI = _rigidity(keys, "I", RIGIDITY, SECOND_MOMENT, amount)
    EA = _rigidity(keys, "A", FORCE, AREA, amount)
    if kind == "beam":
        if EI is None:
            raise InputError("a beam needs EI, or E and I.")
        EA = None
    elif kind != "frame":
        if EA is None:
            raise InputError("a truss bar needs EA, or E and A.")
        EI = None
    far = nodes[end]._replace(y=nodes[start].y) if kind == "beam" else nodes[end]
    hinges = frozenset(keys.hinges if EI is not None else ())
    return Member(name, start, end, *span(nodes[start], far), EI, EA, hinges)


def _rigidity(keys: MemberKeys, part: str, whole: Dimension, of_part: Dimension, amount: Amounts) -> Number | None:
    """EI or EA, given whole or as its two factors."""
    product, factor = getattr(keys, "E" + part), getattr(keys, part)
    if factor is None:
        return amount.positive("E" + part, product, whole)
    if product is not None:
        raise InputError(f"give either E{part}, or E and {part}, not both.")
    modulus, section = amount.positive("E", keys.E, STRESS), amount.positive(part, factor, of_part)
    if modulus is None or section is None:
        raise InputError(f"{part} is given without E. Add E, or give E{part}.")
    return modulus * section


def _check_members(structure: Structure) -> None:
    if loose := [node for node, members in structure.members_at.items() if not members]:
        raise InputError(f"nodes: no member ends at {listed(loose)}. Split a member there, or remove the node.")
    owners: dict[str, str] = {}
    for member in structure.members.values():
        ends = [structure.pair(member.start, member.end), structure.pair(member.end, member.start)]
        for name in [member.name] if member.is_bar else {member.name, *ends}:
            if owners.setdefault(name, member.name) != member.name:
                raise InputError(
                    f"members: the results of {owners[name]} and {member.name} would both be named {name}. "
                    "Remove or rename one."
                )
    if structure.kind == "beam":
        xs = {name: sorted(structure.nodes[node].x for node in m.nodes) for name, m in structure.members.items()}
        for (_, right, one), (left, _, other) in pairwise(sorted((a, b, name) for name, (a, b) in xs.items())):
            if left < right:
                raise InputError(f"members: {one} and {other} overlap. Let each join two neighbouring nodes.")


def _support(kind: Kind, nodes: Mapping[str, Vector], node: str, keys: SupportKeys, amount: Amounts) -> Support:
    """Its rotation is still in the user's convention."""
    if node not in nodes:
        raise InputError(f"there is no node '{node}'. {suggestion(node, nodes)}")
    normal = _normal(kind, keys, amount)
    held_as = _IN_A_TRUSS.get(keys.type, keys.type) if "truss" in kind else keys.type
    if len(keys.model_fields_set) == 1 and held_as != "spring":
        return Support(node, held_as, normal)
    springs = Vector(*(amount(key, getattr(keys, key), FORCE_PER_LENGTH) for key in ("kx", "ky", "kz")))
    dx, dy, dz = (amount(key, getattr(keys, key), LENGTH) for key in ("dx", "dy", "dz"))
    movement = Vector(dx, dy - amount("settlement", keys.settlement, LENGTH), dz)
    kr, rotation = amount("kr", keys.kr, MOMENT), amount("rotation", keys.rotation, PURE)
    support = Support(node, held_as, normal, springs, kr, movement, rotation)
    _check_support(kind, support)
    return support


def _normal(kind: Kind, keys: SupportKeys, amount: Amounts) -> Vector:
    if keys.type not in ("roller", "guided"):
        if keys.normal is not None:
            raise InputError(f"only a roller or a guided support has a normal. Remove it from this {keys.type}.")
        return ORIGIN
    if keys.normal is None:
        return Vector(0, 1) if keys.type == "roller" else Vector(1, 0)
    if len(keys.normal) not in (2, 3):
        raise InputError("normal is written [x, y], or [x, y, z] in a space truss.")
    parts = [amount("normal", part, PURE) for part in keys.normal]
    largest = max(map(abs, parts))
    normal = Vector(*(0 if negligible(part, largest) else part for part in parts))
    if not largest or (normal.z and kind != "space-truss"):
        raise InputError("normal must point somewhere in the structure's plane, such as [0, 1].")
    if kind == "beam" and normal.x and (normal.y or keys.type == "roller"):
        raise InputError(f"this support would push along the beam. {NO_AXIAL_ACTION}")
    return normal


def _check_support(kind: Kind, support: Support) -> None:
    stiffnesses = (*support.springs, support.kr)
    if any(stiffness < 0 for stiffness in stiffnesses):
        raise InputError("a spring's stiffness must be positive.")
    if support.type == "spring" and not any(stiffnesses):
        raise InputError("a spring support holds nothing by itself. Give it kx, ky, kz or kr.")
    if kind != "space-truss" and (support.springs.z or support.movement.z):
        raise InputError(f"a {kind} lies in a plane. Remove kz and dz.")
    if kind == "beam" and (support.springs.x or support.movement.x):
        raise InputError(f"kx and dx act along the beam. {NO_AXIAL_ACTION}")
    if "truss" in kind and (support.kr or support.rotation):
        raise InputError('the joints of a truss are pinned. Remove kr and rotation, or set kind = "frame".')
    if support.rotation and not support.resists_rotation:
        raise InputError(f"a {support.type} does not hold rotation, so it cannot be turned. Make it fixed, or add kr.")
