"""No answer is published unless two methods agree and statics holds."""

from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

from .arithmetic import Number, Vector
from .errors import DisagreementError
from .loads import Couple, NodeLoad, PointLoad, SpanLoad
from .model import Member, Structure
from .quantities import COUNTS, results
from .solution import Solution

AGREEMENT = 1e-8
_ROUNDOFF = 1e-13
_KINDS = {"M": "moment", "V": "force", "N": "force", "R": "force", "t": "rotation", "u": "displacement", "D": "count"}
_ADVICE = "The structure may be close to a mechanism, or its rigidities may differ too widely."


@lru_cache(maxsize=4096)  # every check asks it of every result
def kind_of(name: str) -> str:
    """The kind of a final result. Its first letter tells, but for a moment reaction."""
    return "moment" if name[:2] == "Rm" else _KINDS[name[0]]


def scales(solution: Solution) -> dict[str, float]:
    """The largest final result of each kind, asked or not."""
    return _largest({name: solution[name] for name in results(solution.structure) if name in solution})


def _largest(values: Mapping[str, Number]) -> dict[str, float]:
    largest = dict.fromkeys(_KINDS.values(), 0.0)
    for name, value in values.items():
        kind, size = kind_of(name), abs(float(value))
        if size > largest[kind]:
            largest[kind] = size
    return largest


def margins(right: Solution, share: float = AGREEMENT, strict: bool = False) -> dict[str, float]:
    """By kind, how far two right values may differ: a share of the largest, and what round-off may leave.

    If `strict`, round-off is allowed for only where it is all that there is.
    """

    def margin(largest: float, roundoff: float) -> float:
        return share * largest + (0 if strict and largest > roundoff else roundoff)

    structure, largest = right.structure, _largest(right.at_hand)
    if structure.is_exact:
        return dict.fromkeys(largest, 0.0)
    size = structure.size
    force = max(largest["force"], largest["moment"] / size, 0.0, *(_size_of(load, size) for load in structure.loads))
    motion = max(largest["displacement"], largest["rotation"] * size)
    stiffnesses = _stiffnesses(structure)
    imposed = [abs(part) for s in structure.supports.values() if s.moves for part in (*s.movement, s.rotation * size)]
    movement = max([0.0, *imposed, *map(abs, structure.loading.free_stretch.values())])
    force, motion = (
        margin(force, _ROUNDOFF * movement * max(stiffnesses, default=0)),
        margin(max(motion, movement), _ROUNDOFF * force / min(stiffnesses, default=1)),
    )
    return {"count": 0, "force": force, "moment": force * size, "displacement": motion, "rotation": motion / size}


def _size_of(load: object, size: float) -> float:
    """Loads that balance each other inside a member still leave round-off."""
    if isinstance(load, PointLoad):
        return abs(load.force)
    return abs(load.moment) / size if isinstance(load, Couple) else 0.0


def _stiffnesses(structure: Structure) -> list[float]:
    members = structure.members.values()
    bending = [m.EI / m.length**3 for m in members if m.EI is not None]
    return bending + [m.EA / m.length for m in members if m.EA is not None]


def compare(found: Mapping[str, Number], right: Solution, allowed: Mapping[str, float] | None = None) -> None:
    """Every final result that `right` has at hand must be in `found` too, within its margin."""
    allowed = allowed or margins(right)
    for name, value in list(right.at_hand.items()):
        if name in found or name not in COUNTS:  # a hand method does not count
            other = found[name]
            if other != value and not abs(other - value) < allowed[kind_of(name)]:
                raise DisagreementError(
                    f"two methods disagree: {name} is {other} by one, {value} by the other. {_ADVICE}"
                )


class Resultant(NamedTuple):
    force: Vector
    moment: Number  # anticlockwise about z, through the point asked


def load_resultant(member: Member, load: SpanLoad) -> Resultant:
    """About the member's first end."""
    if isinstance(load, Couple):
        return Resultant(Vector(), load.moment)
    if isinstance(load, PointLoad):
        total, first_moment = load.force, load.force * load.at
    else:
        extent = load.end - load.start
        total = extent * (load.w1 + load.w2) / 2
        first_moment = total * load.start + extent * extent * (load.w1 + 2 * load.w2) / 6
    x, y, _ = member.line_of(load)
    return Resultant(Vector(total * x, total * y), first_moment * (member.direction.x * y - member.direction.y * x))


def check_statics(solution: Solution, allowed: Mapping[str, float] | None = None) -> None:
    """Every member and every joint is in equilibrium."""
    structure, values, allowed = solution.structure, solution.at_hand, allowed or margins(solution)
    sums: dict[str, list[Number]] = {}
    for node in structure.nodes:
        reaction = [values.get(f"R{part}_{node}", 0) for part in "xyzm"] if node in structure.supports else [0] * 4
        sums[node] = [*reaction[:3], structure.sense * reaction[3]]
    for load in structure.loads:
        if isinstance(load, NodeLoad):
            sums[load.node] = [a + b for a, b in zip(sums[load.node], (*load.force, load.moment), strict=True)]
    unbalanced = {}
    for member in structure.members.values():
        unbalanced[member.name] = _pass_to_joints(structure, member, values, sums)
    for place, (x, y, z, moment) in (*unbalanced.items(), *sums.items()):
        if (x or y or z or moment) and not (
            abs(x) + abs(y) + abs(z) < 3 * allowed["force"] and abs(moment) < allowed["moment"]
        ):
            raise DisagreementError(f"the forces found do not balance at {place}. {_ADVICE}")


def _pass_to_joints(
    structure: Structure, member: Member, values: Mapping[str, Number], sums: dict[str, list[Number]]
) -> list[Number]:
    """Put a member's end forces on its joints, and return what is out of balance on the member itself."""
    start, end = sums[member.start], sums[member.end]
    if member.is_bar:
        tension = values[f"N_{member.name}"]
        for axis in structure.axes:
            pull = tension * member.direction[axis]
            start[axis], end[axis] = start[axis] + pull, end[axis] - pull
        return [0, 0, 0, 0]
    cos, sin, _ = member.direction
    total: list[Number] = [0, 0, 0, 0]
    for near, joint, side in ((member.start, start, 1), (member.end, end, -1)):
        name = structure.end_name(member, near)
        N, V, M = values.get(f"N_{name}", 0), values[f"V_{name}"], structure.sense * values[f"M_{name}"]
        x, y = -side * (N * cos + V * sin), side * (V * cos - N * sin)
        joint[0], joint[1], joint[3] = joint[0] - x, joint[1] - y, joint[3] - M
        total = [total[0] + x, total[1] + y, 0, total[3] + M]
    total[3] -= V * member.length
    for load in structure.loading.on_members.get(member.name, ()):
        (x, y, _), moment = load_resultant(member, load)
        total = [total[0] + x, total[1] + y, 0, total[3] + moment]
    return total
