"""In what order the joints of a frame give the axial forces of members that cannot stretch. Geometry alone."""

from collections.abc import Iterator
from typing import NamedTuple

from ..arithmetic import Number, Vector, dot
from ..linear import DEPENDENT, Echelon, dense, identity, solve, zeros
from ..model import UNIT_VECTORS, Member, Structure, per_layout

_STEEP = 0.3  # a member that lies nearly across the line of an equation would magnify rounding


class Resolution(NamedTuple):
    """Forces resolved at a node along a line that no support holds."""

    node: str
    line: Vector


class Plan(NamedTuple):
    one_by_one: tuple[tuple[Member, Resolution], ...]  # each equation has this member as its only unknown
    together: tuple[Member, ...]  # the rest
    equations: tuple[Resolution, ...]
    shares: list[list[Number]]  # the mean tension in each of `together`, for a unit force left over in each equation
    # For each of `together`, tensions in them all that balance one another with no load.
    self_stresses: list[list[Number]]


def outwards(member: Member, node: str) -> Vector:
    """The unit vector from a node along a member: the way in which its tension pulls that node."""
    x, y, z = member.direction
    return member.direction if node == member.start else Vector(-x, -y, -z)


def axial_name(structure: Structure, member: Member, node: str) -> str:
    return f"N_{member.name if member.is_bar else structure.end_name(member, node)}"


def present(share: Number) -> bool:
    """Whether a direction cosine is more than the error in coordinates typed to nine places."""
    return abs(share) > DEPENDENT if isinstance(share, float) else bool(share)


def across(line: Vector) -> Vector:
    """A quarter turn anticlockwise."""
    return Vector(-line.y, line.x)


def free_lines(structure: Structure, node: str) -> list[Vector]:
    support = structure.supports.get(node)
    held = support.held(structure.axes) if support else []
    if len(held) == 1:
        x, y, _ = line = across(held[0])
        return [line if x and y else UNIT_VECTORS[0 if x else 1]]
    return [] if held else list(UNIT_VECTORS[:2])


@per_layout
def pulls_on(structure: Structure) -> dict[str, dict[str, Vector]]:
    """For each node, the force that a unit of each shear and axial force beside it exerts on it."""
    pulls: dict[str, dict[str, Vector]] = {node: {} for node in structure.nodes}
    for node, meeting in structure.members_at.items():
        for member in meeting:
            x, y, _ = line = outwards(member, node)
            if not member.is_bar:
                pulls[node][f"V_{structure.end_name(member, node)}"] = Vector(y, -x)
            if structure.kind != "beam":
                pulls[node][axial_name(structure, member, node)] = line
    return pulls


@per_layout
def plan(structure: Structure) -> Plan:
    frame = structure.kind == "frame"
    unknown = {name: member for name, member in structure.members.items() if frame and member.EA is None}
    one_by_one = []
    while found := list(_sweep(structure, unknown, _STEEP)) or list(_sweep(structure, unknown, 0)):
        one_by_one += found
    return Plan(tuple(one_by_one), *_simultaneous(structure, tuple(unknown.values())))


def _sweep(structure: Structure, unknown: dict[str, Member], least: float) -> Iterator[tuple[Member, Resolution]]:
    """Visit each joint in turn, and take from `unknown` every member that one equation finds."""
    for node, meeting in structure.members_at.items():
        pulls = {member.name: outwards(member, node) for member in meeting if member.name in unknown}
        if not pulls:
            continue
        lines = free_lines(structure, node)
        if len(lines) == 2:
            lines += map(across, pulls.values())
        for line in lines:
            acting = [name for name, pull in pulls.items() if name in unknown and present(dot(pull, line))]
            if len(acting) == 1 and abs(float(dot(pulls[acting[0]], line))) > least:
                yield unknown.pop(acting[0]), Resolution(node, line)


def _simultaneous(
    structure: Structure, members: tuple[Member, ...]
) -> tuple[tuple[Member, ...], tuple[Resolution, ...], list[list[Number]], list[list[Number]]]:
    """Of all tensions that balance the joints, those of least Σ N²·L, as when the members share one EA."""
    if not members:
        return (), (), [], []
    index, echelon, rows = {member.name: index for index, member in enumerate(members)}, Echelon(), {}
    for node, meeting in structure.members_at.items():
        for line in free_lines(structure, node):
            row = {index[m.name]: dot(outwards(m, node), line) for m in meeting if m.name in index}
            row = {column: share for column, share in row.items() if present(share)}
            if echelon.add(row) is not None:
                rows[Resolution(node, line)] = row
    exact = structure.is_exact
    pulls = dense(exact, rows.values(), len(members))
    shares, self_stresses = zeros(exact, len(members), len(rows)), zeros(exact, len(members), len(members))
    if rows:
        weighted = pulls / [member.length for member in members]
        shares = -solve(weighted @ pulls.T, weighted).T
        self_stresses = (shares @ pulls).T
    self_stresses = self_stresses + identity(exact, len(members))
    return members, tuple(rows), shares.tolist(), self_stresses.tolist()
