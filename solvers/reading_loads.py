"""From one `[[loads]]` table to a load."""

from typing import Any

from .amounts import Amounts
from .arithmetic import Number, Vector, negligible
from .errors import InputError, listed, suggestion
from .loads import Couple, Load, Misfit, NodeLoad, PointLoad, SpreadLoad, Temperature
from .model import ORIGIN, Member, Structure
from .notation import number_text
from .schema import LoadKeys
from .units import EXPANSION, FORCE, FORCE_PER_LENGTH, LENGTH, MOMENT, TEMPERATURE

NO_AXIAL_ACTION = 'A beam has no axial action: make it a frame, with kind = "frame".'

_ON_NODE = {"node", "fx", "fy", "fz", "moment"}
_SPREAD = {"from", "to", "direction", "projected"}
# For each load on a member: the keys that it needs, and those that it may have.
_ON_MEMBER: dict[str, tuple[set[str], set[str]]] = {
    "point": ({"at"}, {"direction"}),
    "couple": ({"at"}, set()),
    "udl": (set(), _SPREAD),
    "varying": (set(), _SPREAD),
    "temperature": ({"alpha"}, set()),
    "misfit": (set(), set()),
}


def read_load(structure: Structure, keys: LoadKeys, amount: Amounts) -> Load:
    given = {"from" if key == "start" else key for key in keys.model_fields_set if getattr(keys, key) is not None}
    if keys.member is not None and keys.node is None:
        load = _on_member(structure, keys, given, amount)
    elif keys.node is not None and keys.member is None:
        load = _on_node(structure, keys.node, keys, given, amount)
    else:
        raise InputError("say what the load acts on, with either node or member.")
    if isinstance(load, NodeLoad):
        _check_node_load(structure, load)
    return load


def _on_node(structure: Structure, node: str, keys: LoadKeys, given: set[str], amount: Amounts) -> NodeLoad:
    if node not in structure.nodes:
        raise InputError(f"there is no node '{node}'. {suggestion(node, structure.nodes)}")
    if (stray := sorted(given - _ON_NODE)) or given == {"node"}:
        refused = f", not {listed(stray, 'or')}" if stray else ""
        raise InputError(f"a load on a node takes fx, fy, fz or moment{refused}.")
    force = Vector(amount("fx", keys.fx, FORCE), amount("fy", keys.fy, FORCE), amount("fz", keys.fz, FORCE))
    return NodeLoad(node, force, structure.sense * amount("moment", keys.moment, MOMENT))


def _check_node_load(structure: Structure, load: NodeLoad) -> None:
    if load.force.x and structure.kind == "beam":
        raise InputError(f"this load acts along the beam. {NO_AXIAL_ACTION}")
    if load.force.z and structure.kind != "space-truss":
        raise InputError(f"a {structure.kind} lies in a plane. Remove fz.")
    support = structure.supports.get(load.node)
    held = support and support.resists_rotation
    if load.moment and load.node not in structure.turning_nodes and not held:
        raise InputError(f"every end at {load.node} is hinged, so nothing can resist a moment there. Move the moment.")


def _on_member(structure: Structure, keys: LoadKeys, given: set[str], amount: Amounts) -> Load:
    member = structure.members.get(str(keys.member))
    if member is None:
        raise InputError(f"there is no member '{keys.member}'. {suggestion(str(keys.member), structure.members)}")
    kind = _kind(given)
    if structure.kind == "beam" and (kind in ("temperature", "misfit") or keys.direction in ("left", "right")):
        raise InputError(f"this load acts along {member.name}. {NO_AXIAL_ACTION}")
    if kind == "misfit":
        return Misfit(member.name, amount("misfit", keys.misfit, LENGTH))
    if kind == "temperature":
        rise = amount("temperature", keys.temperature, TEMPERATURE)
        return Temperature(member.name, rise, amount("alpha", keys.alpha, EXPANSION))
    if keys.direction == "normal" and structure.kind == "space-truss":
        raise InputError("a bar in space has no one normal. Load its node with fx, fy and fz.")
    spread = kind in ("udl", "varying")
    load = _spread(member, keys, amount) if spread else _concentrated(structure, member, keys, amount)
    if member.is_bar and not isinstance(load, NodeLoad):
        raise InputError(
            f"{member.name} is a pin-ended bar, which takes loads only at its ends. Load its nodes, "
            "or make it a frame member with EI and a hinge at each end."
        )
    return load


def _kind(given: set[str]) -> str:
    kinds = [kind for kind in _ON_MEMBER if kind in given]
    if len(kinds) != 1:
        raise InputError(f"a load on a member takes exactly one of {listed(list(_ON_MEMBER), 'or')}.")
    needed, optional = _ON_MEMBER[kinds[0]]
    if missing := needed - given:
        raise InputError(f"{kinds[0]} needs {missing.pop()}. Add it.")
    if stray := given - needed - optional - {"member", *kinds}:
        raise InputError(f"{kinds[0]} does not take {listed(sorted(stray), 'or')}. Remove it.")
    return kinds[0]


def _concentrated(structure: Structure, member: Member, keys: LoadKeys, amount: Amounts) -> Load:
    at = _distance(member, "at", keys.at, amount)
    node = member.start if not at else member.end if at == member.length else None
    if keys.couple is not None:
        moment = structure.sense * amount("couple", keys.couple, MOMENT)
        return NodeLoad(node, ORIGIN, moment) if node else Couple(member.name, moment, at)
    load = PointLoad(member.name, amount("point", keys.point, FORCE), at, keys.direction)
    return NodeLoad(node, Vector(*(load.force * part for part in member.line_of(load)))) if node else load


def _spread(member: Member, keys: LoadKeys, amount: Amounts) -> SpreadLoad:
    key, given = ("varying", keys.varying) if keys.varying else ("udl", (keys.udl, keys.udl))
    w1, w2 = amount(key, given[0], FORCE_PER_LENGTH), amount(key, given[1], FORCE_PER_LENGTH)
    start = _distance(member, "from", keys.start, amount)
    end = member.length if keys.to is None else _distance(member, "to", keys.to, amount)
    if start >= end:
        raise InputError(f"from must be less than to. Both run from {member.start}, the first end of {member.name}.")
    return SpreadLoad(member.name, w1, w2, start, end, keys.direction, keys.projected)


def _distance(member: Member, key: str, given: Any, amount: Amounts) -> Number:
    distance = amount(key, given, LENGTH)
    for end in (0, member.length):
        if negligible(distance - end, 10 * member.length):
            return end
    if not 0 < distance < member.length:
        length = f"{number_text(member.length, 10)} {amount.units.length}"
        raise InputError(
            f"{key} = {given} is off the member: {member.name} is {length} long. Measure from {member.start}."
        )
    return distance
