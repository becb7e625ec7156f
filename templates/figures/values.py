"""The values that a diagram shows: reactions, bar forces, and curves of shear and moment with their peaks."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Literal, NamedTuple, TypeAlias

from ...solvers.arithmetic import Number
from ...solvers.diagrams import Piece, pieces, turning_points
from ...solvers.model import Member, Support
from ...solvers.solution import Solution
from ...solvers.units import FORCE, MOMENT
from .amounts import RESULT_FIGURES, Amount, amount, magnitude

Action: TypeAlias = Literal["shear", "moment"]

_CURVE_STEPS = 14
_UNSEEN = 5e-5  # a share of a value that its four figures cannot show


class Reaction(NamedTuple):
    support: Support
    axis: int | None  # None for the moment, which is anticlockwise
    value: Number
    size: Amount


class Ordinate(NamedTuple):
    """A value worth writing down."""

    x: Number
    value: Number
    lean: int  # it holds just after x (1), just before it (-1), or on both sides (0)


class Curve(NamedTuple):
    member: Member
    points: list[tuple[float, float]]
    ordinates: list[Ordinate]


def _noise(solution: Solution) -> float:
    """The force below which a result is only round-off."""
    structure = solution.structure
    largest = [
        abs(float(solution.get(f"R{'xyz'[axis]}_{node}", 0))) for node in structure.supports for axis in structure.axes
    ]
    for member in structure.members.values():
        if member.is_bar:
            largest.append(abs(float(solution.get(f"N_{member.name}", 0))))
        else:
            largest.append(abs(float(solution.get(f"M_{structure.pair(*member.nodes)}", 0))) / structure.size)
    return max(1e-7 * max(largest), 1e-10)


def curves(solution: Solution, action: Action) -> list[Curve]:
    structure, found = solution.structure, []
    least = _noise(solution) * (structure.size if action == "moment" else 1)
    for member in structure.members.values():
        if not member.is_bar:
            along = pieces(structure, member, solution)
            points = [(x, value if abs(value) > least else 0) for piece in along for x, value in _trace(piece, action)]
            found.append(Curve(member, points, _ordinates(along, action, least)))
    return found


def _trace(piece: Piece, action: Action) -> list[tuple[float, float]]:
    piece = Piece(*map(float, piece))
    value, is_curved = (piece.moment, piece.w or piece.slope) if action == "moment" else (piece.shear, piece.slope)
    steps = _CURVE_STEPS if is_curved else 1
    places = [piece.start + (piece.end - piece.start) * step / steps for step in range(steps + 1)]
    return [(x, value(x)) for x in places]


def _peaks(piece: Piece, action: Action) -> list[tuple[Number, Number]]:
    """A piece's two ends, and its turning points between them."""
    if action == "moment":
        return turning_points([piece])
    places = [piece.start, piece.end]
    if piece.slope and 0.01 < float(-piece.w / piece.slope) / float(piece.end - piece.start) < 0.99:
        places.insert(1, piece.start - piece.w / piece.slope)
    return [(x, piece.shear(x)) for x in places]


def _runs_on(before: Piece, after: Piece, least: float) -> bool:
    """Whether the moment has no jump, kink or peak between them. Shear times a length is weighed as a moment."""
    jumps = after.M - before.moment(before.end), (after.V - before.shear(before.end)) * after.end
    return all(abs(float(jump)) <= least for jump in jumps) and abs(float(after.V * after.end)) > least


def _ordinates(along: list[Piece], action: Action, least: float) -> list[Ordinate]:
    found: list[Ordinate] = []
    for piece in along:
        peaks = _peaks(piece, action)
        for index, (x, value) in enumerate(peaks):
            found.append(Ordinate(x, value, 1 if index == 0 else -1 if index == len(peaks) - 1 else 0))
    if action == "moment":  # where a spread load starts or stops, the curve runs on with nothing to show
        smooth = {after.start for before, after in pairwise(along) if _runs_on(before, after, least)}
        found = [ordinate for ordinate in found if ordinate.x not in smooth]
    return [ordinate for ordinate in _merged(found, least) if abs(float(ordinate.value)) > least]


def _merged(found: list[Ordinate], least: float) -> list[Ordinate]:
    merged = found[:1]
    for ordinate in found[1:]:
        last = merged[-1]
        if abs(float(ordinate.value) - float(last.value)) > max(least, _UNSEEN * abs(float(last.value))):
            merged.append(ordinate)
        else:  # one label serves both sides of a point, or the whole of a level stretch
            merged[-1] = Ordinate((last.x + ordinate.x) / 2, last.value, 0)
    return merged


def reactions(solution: Solution) -> Iterator[Reaction]:
    structure, least = solution.structure, _noise(solution)
    for node, support in structure.supports.items():
        for axis in filter(support.resists, structure.axes):
            if abs(float(value := solution[f"R{'xyz'[axis]}_{node}"])) > least:
                yield Reaction(support, axis, value, amount(structure, magnitude(value), FORCE, RESULT_FIGURES))
        if support.holds_rotation or support.kr:
            value = structure.sense * solution.get(f"Rm_{node}", 0)
            if abs(float(value)) > least * structure.size:
                yield Reaction(support, None, value, amount(structure, magnitude(value), MOMENT, RESULT_FIGURES))


def bar_forces(solution: Solution) -> Iterator[tuple[Member, Amount, str]]:
    """Each bar, the size of its force, and T or C; or nothing for a bar with no force."""
    structure, least = solution.structure, _noise(solution)
    for member in structure.members.values():
        if member.is_bar:
            force = solution.get(f"N_{member.name}", 0)
            if abs(float(force)) > least:
                yield member, amount(structure, magnitude(force), FORCE, RESULT_FIGURES), "TC"[float(force) < 0]
            else:
                yield member, Amount("0"), ""
