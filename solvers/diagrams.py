"""Shear, moment and deflection along a member, exactly, from its end forces and its loads."""

from collections.abc import Mapping
from itertools import pairwise
from typing import Any, NamedTuple, cast

from .arithmetic import Number, Vector, certain_sign, is_exact, sqrt
from .loads import Couple, PointLoad, SpreadLoad
from .model import Member, Structure


class Piece(NamedTuple):
    """A length of member with no concentrated load inside it. The values are those just past `start`.

    Moment is positive for tension on the right hand, and `x` runs from the member's first end.
    """

    start: Number
    end: Number
    M: Number
    V: Number
    w: Number  # load per length, towards the left hand
    slope: Number  # of the load

    def moment(self, x: Number) -> Number:
        s = x - self.start
        return self.M + s * (self.V + s * (self.w / 2 + s * self.slope / 6))

    def shear(self, x: Number) -> Number:
        s = x - self.start
        return self.V + s * (self.w + s * self.slope / 2)


def pieces(structure: Structure, member: Member, solution: Mapping[str, Number]) -> list[Piece]:
    near = structure.pair(member.start, member.end)
    M, V = -structure.sense * solution[f"M_{near}"], solution[f"V_{near}"]
    loads = structure.loading.on_members.get(member.name, [])
    zero = 0 * member.length
    stations = {zero, member.length}
    for load in loads:
        stations.update((zero + load.start, load.end) if isinstance(load, SpreadLoad) else (load.at,))
    found = []
    for start, end in pairwise(sorted(stations)):
        w = slope = zero
        for load in loads:
            if isinstance(load, Couple):
                M -= load.moment if load.at == start else 0
            elif isinstance(load, PointLoad):
                V += load.force * member.components(member.line_of(load))[1] if load.at == start else 0
            elif load.start <= start < load.end:
                across = member.components(member.line_of(load))[1]
                rate = (load.w2 - load.w1) / (load.end - load.start)
                w, slope = w + across * (load.w1 + rate * (start - load.start)), slope + across * rate
        piece = Piece(start, end, M, V, w, slope)
        found.append(piece)
        M, V = piece.moment(end), piece.shear(end)
    return found


def turning_points(along: list[Piece]) -> list[tuple[Number, Number]]:
    """Each place and moment at which an extreme can lie: both ends of each piece, and where the shear is zero."""
    points = []
    for piece in along:
        inside = [(x, M) for x, M in _zero_shear(piece) if float(piece.start) < float(x) < float(piece.end)]
        points += [(piece.start, piece.M), *sorted(inside, key=lambda point: float(point[0]))]
        points.append((piece.end, piece.moment(piece.end)))
    return points


def _zero_shear(piece: Piece) -> list[tuple[Number, Number]]:
    """The roots of V + w·s + slope·s²/2, inside the piece or not, and the moment at each."""
    start, _, M, V, w, slope = piece
    discriminant = w * w - 2 * slope * V
    if not slope:
        roots = [-V / w] if w else []
    elif discriminant <= 0:
        roots = []
    elif is_exact(slope):
        centre, root = start - w / slope, cast(Any, discriminant).times_root
        middle, swing = piece.moment(centre), discriminant / (3 * slope * slope)
        return [(root(side / slope, centre), root(-side * swing, middle)) for side in (1, -1)]
    else:
        far = -(w + sqrt(discriminant) * (1 if w >= 0 else -1))  # the form that does not cancel
        roots = [far / slope, 2 * V / far]
    return [(start + s, M + s * (V + s * (w / 2 + s * slope / 6))) for s in roots]


def extremes(structure: Structure, solution: Mapping[str, Number]) -> dict[str, Number]:
    """`Mmax` and `Mmin` of each member that bends, but for symbolic ones whose order depends on the symbols."""
    values = {}
    for member in structure.members.values():
        if member.is_bar:
            continue
        along = pieces(structure, member, solution)
        moments = [moment for _, moment in turning_points(along)]
        for prefix, side, choose in (("Mmax", 1, max), ("Mmin", -1, min)):
            extreme = choose(moments, key=float)
            if not structure.is_exact or _always_extreme(extreme, side, moments, along):
                values[f"{prefix}_{structure.pair(*member.nodes)}"] = values[f"{prefix}_{member.name}"] = extreme
    return values


def _always_extreme(extreme: Number, side: int, moments: list[Number], along: list[Piece]) -> bool:
    for piece in along:
        ends = (piece.end - piece.start, piece.V, piece.shear(piece.end))
        bends = (piece.w, piece.w + piece.slope * (piece.end - piece.start))
        if (piece.w or piece.slope) and None in map(certain_sign, (*ends, *bends)):
            return False
        if certain_sign(ends[0]) is None:
            return False
    return all(certain_sign(extreme - moment) in (0, side) for moment in moments)


def deflected(
    structure: Structure, member: Member, solution: Mapping[str, Number], count: int = 16
) -> list[tuple[float, Vector]]:
    """The displacement at `count` + 1 evenly spaced distances: the chord's, plus the double integral of M/EI."""
    first, last = ([float(solution.get(f"u{axis}_{node}", 0)) for axis in "xyz"] for node in member.nodes)
    length, cos, sin = float(member.length), float(member.direction.x), float(member.direction.y)
    stations = [length * index / count for index in range(count + 1)]
    bent = [0.0] * len(stations)
    if member.EI is not None:
        along = [Piece(*map(float, piece)) for piece in pieces(structure, member, solution)]
        bent = [sum(_moment_area(piece, x) for piece in along if piece.start < x) / float(member.EI) for x in stations]
    shape = []
    for x, offset in zip(stations, bent, strict=True):
        share = x / length
        across = offset - bent[-1] * share
        u, v, w = (a + (b - a) * share for a, b in zip(first, last, strict=True))
        shape.append((x, Vector(u - across * sin, v + across * cos, w)))
    return shape


def _moment_area(piece: Piece, x: float) -> float:
    """The first moment about `x` of the piece's moment diagram up to `x`."""
    start, end, M, V, w, slope = piece
    s = min(x, end) - start
    area = s * (M + s * (V / 2 + s * (w / 6 + s * slope / 24)))
    return s * s * (M / 2 + s * (V / 6 + s * (w / 24 + s * slope / 120))) + area * (x - start - s)
