"""From a `Structure` back to the keys of its file: bare numbers only, and unused keys left out."""

from typing import Any

from .arithmetic import Number
from .loads import Couple, Load, Misfit, NodeLoad, PointLoad, SpreadLoad, Temperature
from .model import Member, Structure, Support


def structure_keys(structure: Structure) -> dict[str, Any]:
    size = 3 if structure.kind == "space-truss" else 2
    return {
        "kind": structure.kind,
        "units": structure.units.name,
        "convention": structure.convention,
        "nodes": {name: [_bare(part) for part in at[:size]] for name, at in structure.nodes.items()},
        "members": {name: _member(structure, member) for name, member in structure.members.items()},
        "supports": {name: _support(support, structure.sense, size) for name, support in structure.supports.items()},
        "loads": [_load(structure, load) for load in structure.loads],
    }


def _bare(number: Number) -> float | str:
    """Fifteen figures drop the round-off of a change of unit. Symbols stay as text."""
    if getattr(number, "is_symbolic", False):
        return str(number)
    value = float(f"{float(number):.15g}")
    return int(value) if value.is_integer() and abs(value) < 1e15 else value


def _used(**numbers: Number | None) -> dict[str, Any]:
    return {key: _bare(number) for key, number in numbers.items() if number}


def _member(structure: Structure, member: Member) -> dict[str, Any]:
    keys = _used(EI=member.EI, EA=member.EA)
    if structure.joiner or member.name != member.start + member.end:
        keys["ends"] = list(member.nodes)
    if member.hinges:
        keys["hinges"] = [node for node in member.nodes if node in member.hinges]
    return keys


def _support(support: Support, sense: int, size: int) -> str | dict[str, Any]:
    (kx, ky, kz), (dx, dy, dz) = support.springs, support.movement
    keys = _used(kx=kx, ky=ky, kz=kz, kr=support.kr, settlement=-dy, dx=dx, dz=dz, rotation=sense * support.rotation)
    if any(support.normal) and support.normal != ((0, 1, 0) if support.type == "roller" else (1, 0, 0)):
        keys["normal"] = [_bare(part) for part in support.normal[:size]]
    return {"type": support.type, **keys} if keys else support.type


def _load(structure: Structure, load: Load) -> dict[str, Any]:
    if isinstance(load, NodeLoad):
        fx, fy, fz = load.force
        return {"node": load.node, **(_used(fx=fx, fy=fy, fz=fz, moment=structure.sense * load.moment) or {"fy": 0})}
    keys: dict[str, Any] = {"member": load.member}
    match load:
        case Temperature():
            return keys | {"temperature": _bare(load.rise), "alpha": _bare(load.alpha)}
        case Misfit():
            return keys | {"misfit": _bare(load.excess)}
        case Couple():
            return keys | {"couple": _bare(structure.sense * load.moment), "at": _bare(load.at)}
        case PointLoad():
            keys |= {"point": _bare(load.force), "at": _bare(load.at)}
        case SpreadLoad():
            keys |= {"udl": _bare(load.w1)} if load.w1 == load.w2 else {"varying": [_bare(load.w1), _bare(load.w2)]}
            stops_short = load.end != structure.members[load.member].length
            keys |= _used(**{"from": load.start, "to": load.end if stops_short else None})
            keys |= {"projected": True} if load.projected else {}
    return keys if load.direction == "down" else keys | {"direction": load.direction}
