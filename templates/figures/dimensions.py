"""Chains of dimensions: beside a member for its loads, and outside the whole figure for the nodes."""

from collections.abc import Iterator, Sequence
from itertools import chain, count, pairwise, product

from ...solvers.arithmetic import Number
from ...solvers.model import Member
from ...solvers.units import LENGTH
from .amounts import amount
from .board import Spot
from .geometry import DOWN, LEFT, RIGHT, UP, UP_RIGHT, Point, cosine, is_upright, reading_way, unit
from .givens import is_round, load_stops, node_stops
from .scene import GREY, Run, Style, lettering
from .view import View

_LINE, _TICK, _WITNESS = Style(GREY, 0.45), Style(GREY, 0.9), Style("#8c8c8c", 0.3)
_SIZE = 8
_BELOW, _BESIDE = 13, 14  # from all other ink to an outer chain
_OVERRUN, _TICK_ROOM = 3, 6
_OFFSETS_OUTSIDE = (32, 40, 48, 56, 62)
_OFFSETS = (25, 32, 40, 48, 56, 62, 19)  # from a member to its chain, best first: its rigidity goes between them


def _draw_chain(view: View, points: Sequence[Point], stops: Sequence[Number], side: Point) -> None:
    """A line through `points` with a tick at each, and the distances between `stops` written on `side` of it."""
    board, way = view.board, unit(points[-1] - points[0])
    axis = reading_way(way)
    slant = axis * UP_RIGHT * 2.4
    board.draw(_LINE, (points[0], points[-1]))
    board.paint(_TICK, *((point - slant, point + slant) for point in points))
    board.paint(_LINE, *((point - side * _OVERRUN, point + side * _OVERRUN) for point in points))
    for point in points:
        board.reserve(point - side * 1.2, point + side * 1.2, 2.1)
    for (start, end), (before, after) in zip(pairwise(points), pairwise(stops), strict=True):
        length = amount(view.structure, after - before, LENGTH)
        fits = lettering(length.phrase, _SIZE).width + _TICK_ROOM < abs(end - start)
        is_bare = not fits and length.unit == "mm"  # as on any drawing in millimetres
        board.label((Run(length.number),) if is_bare else length.phrase, _spots(start, end, side, axis), size=_SIZE)


def _spots(start: Point, end: Point, side: Point, axis: Point) -> Iterator[Spot]:
    """Between the ticks; or, where they are too close for that, past their ends."""
    middle = (start + end) / 2
    for away, gap in ((side, 1.3), (-side, 1.3), (-side, 4.4), (side, 4.4)):
        yield Spot(middle, away, gap, axis)
    for share in (0.3, 0.7):
        yield from (Spot(start + (end - start) * share, away, 1.3, axis) for away in (side, -side))
    yield from (Spot(middle, away, 4.4, axis * 1j if axis == RIGHT else RIGHT) for away in (-side, side))


def _loaded(view: View) -> Iterator[tuple[Member, list[Number]]]:
    for name in view.structure.loading.on_members:
        member = view.structure.members[name]
        if len(stops := load_stops(view.structure, member)) > 2:
            yield member, stops


def dimension_frame_loads(view: View) -> None:
    """Each chain runs beside its member, as near as the other ink allows. Columns have less choice, so go first."""
    for member, stops in sorted(_loaded(view), key=lambda loaded: abs(float(loaded[0].direction.x))):
        if not is_round(stops[-1] - stops[-2]):
            stops.pop()  # what is left of a sloping member is no round number, and is not needed
        points = [view.along(member, stop) for stop in stops]
        side, offset = _free_side(view, points[0], points[-1])
        for point in points:
            _draw_witness(view, point + side * offset, -side, offset)
        _draw_chain(view, [point + side * offset for point in points], stops, side)


def _draw_witness(view: View, foot: Point, inwards: Point, offset: int) -> None:
    """From a chain towards its member, for as far as the paper is bare."""
    for run in range(offset - 4, 4, -3):
        if view.board.is_clear(foot + inwards * run / 2, run, 0, inwards):
            view.board.underlay(_WITNESS, (foot, foot + inwards * run))
            return


def _free_side(view: View, start: Point, end: Point) -> tuple[Point, int]:
    """Bare paper outside the frame, or else inside it; failing that, the nearest place where it crosses only lines."""
    board, axis, middle = view.board, reading_way(unit(end - start)), (start + end) / 2
    first = view.outwards(middle, LEFT) if is_upright(axis) else axis * -1j
    sides = first, -first
    outer = [side for side in sides if _is_outside(view, start, end, side)]

    def misses_labels(offset: int, side: Point) -> bool:
        return board.misses_labels(start + side * offset, end + side * offset, _OVERRUN + 0.6)

    def is_bare(offset: int, side: Point) -> bool:
        """Short of its ends, where it may meet other members; and with room for its lettering."""
        return board.is_clear(middle + side * (offset + 4), max(abs(end - start) - 8, 1), 14, axis)

    places = chain(product(_OFFSETS_OUTSIDE, outer), product(_OFFSETS, sides))
    bare = (place for place in places if misses_labels(*place) and is_bare(*place))
    crossed = ((offset, side) for offset in count(min(_OFFSETS), 4) for side in sides if misses_labels(offset, side))
    offset, side = next(chain(bare, crossed))
    return side, offset


def _is_outside(view: View, start: Point, end: Point, side: Point) -> bool:
    """Whether no node stands opposite a line on that side."""
    way, length = unit(end - start), abs(end - start)
    reaches = (point - start for point in view.at.values())
    return not any(cosine(reach, side) > 1 and -1 < cosine(reach, way) < length + 1 for reach in reaches)


def _outer_chain(view: View, points: Sequence[Point], stops: Sequence[Number], inwards: Point) -> None:
    """Witness lines run in from the chain until they near something drawn."""
    starts = [point + inwards * (_OVERRUN + 1.5) for point in points]
    runs = [view.board.free_run(start, inwards) - 2 for start in starts]
    lines = [(point, start + inwards * run) for point, start, run in zip(points, starts, runs, strict=True) if run > 0]
    view.board.underlay(_WITNESS, *lines)
    _draw_chain(view, points, stops, inwards)


def dimension_beam_loads(view: View) -> None:
    level = view.board.bounds()[0].imag - _BELOW
    for member, stops in _loaded(view):
        _outer_chain(view, [complex(view.along(member, stop).real, level) for stop in stops], stops, UP)
    view.board.place_labels()


def dimension_nodes(view: View) -> None:
    (low, high), (across, up) = view.board.bounds(), node_stops(view.structure)
    for stops, origin, way, inwards in (
        (across, DOWN * (_BELOW - low.imag), RIGHT, UP),
        (up, RIGHT * (high.real + _BESIDE), UP, LEFT),
    ):
        if len(stops) > 1:
            _outer_chain(view, [origin + way * float(stop - stops[0]) * view.scale for stop in stops], stops, inwards)
    view.board.place_labels()
