"""Members with their hinges and cuts, and the names of the nodes."""

from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import product

from ...solvers.model import Member
from .board import Spot
from .geometry import (
    COMPASS,
    DIAGONALS,
    DOWN,
    DOWN_LEFT,
    DOWN_RIGHT,
    LEFT,
    RIGHT,
    UP,
    UP_LEFT,
    UP_RIGHT,
    Point,
    cosine,
    unit,
)
from .scene import BLACK, WHITE, Run, Style
from .view import View

_BEAM, _BAR = Style(weight=2), Style(weight=1.2)
_PIN, _PIN_RADIUS = Style(BLACK, 0.8, WHITE), 2.4
CUT_FROM_END, _CUT_GAP = 15, 5
_NAME_SIZE = 9.5
_NEAR, _FURTHER = (5.5, 8, 12), (16, 20)  # gaps from a node to its name
_UNDER_A_SUPPORT, _BESIDE_A_SUPPORT = 18.8, (6, 18.4)  # beside its apex, or past its ground


def draw_members(view: View, cuts: Iterable[tuple[str, str]] = (), style: Style | None = None) -> None:
    cut_at = dict(cuts)
    for member in view.structure.members.values():
        own = style or (_BAR if member.is_bar else _BEAM)
        start, end = view.ends(member)
        if member.name not in cut_at:
            view.board.draw(own, (start, end))
            continue
        way, cut = unit(end - start), cut_point(view, member, cut_at[member.name])
        faces = cut - way * _CUT_GAP / 2, cut + way * _CUT_GAP / 2
        view.board.draw(own, (start, faces[0]), (faces[1], end))
        view.board.draw(Style(weight=0.8), *((face - way * 3.5j, face + way * 3.5j) for face in faces))


def cut_point(view: View, member: Member, node: str) -> Point:
    """Near the end `node`; or about the middle, but off the place where the diagonals of a panel cross."""
    if node:
        return view.at[node] + view.leaving(node, member) * CUT_FROM_END
    cos, sin, _ = member.direction
    return view.along(member, float(member.length) * (0.3 if member.is_bar and cos and sin else 0.5))


def draw_pins(view: View) -> None:
    """A circle on a node that passes no moment at all; else one on each member that is pinned to it."""
    structure = view.structure
    for node, members in structure.members_at.items():
        pinned = [member for member in members if member.is_bar or node in member.hinges]
        if not pinned:
            continue
        support = structure.supports.get(node)
        is_held = support is not None and (support.holds_rotation or bool(support.kr)) and not structure.is_truss
        is_turned = any(load.moment for load in structure.loading.on_nodes.get(node, ()))
        is_simple = len(pinned) == len(members) or (len(members) == 2 and not pinned[0].is_bar and not is_turned)
        if is_simple and not is_held:
            view.board.circle(_PIN, view.at[node], _PIN_RADIUS)
        else:
            for member in pinned:
                offset = _PIN_RADIUS + (4.5 if member.is_bar else 1.6)
                view.board.circle(_PIN, view.at[node] + view.leaving(node, member) * offset, _PIN_RADIUS)


def mark_plain_nodes(view: View) -> None:
    """A tick where two members join in one line and nothing else shows the place. A dot would pass for a hinge."""
    for node, members in view.structure.members_at.items():
        if len(members) != 2 or node in view.structure.supports or any(m.is_bar or node in m.hinges for m in members):
            continue
        one, other = (view.leaving(node, member) for member in members)
        if cosine(one, other) < -0.99:
            view.board.draw(Style(weight=0.9), (view.at[node] - one * 3j, view.at[node] + one * 3j))


def name_nodes(view: View, optional: bool = False, size: float = _NAME_SIZE, gaps: Sequence[float] = ()) -> None:
    """`gaps` are the distances from a node to try, best first."""
    optional = optional or view.is_dense
    gaps = gaps or (_NEAR if optional else _NEAR + _FURTHER)
    for node in view.at:
        spots, belongs = _name_spots(view, node, gaps), partial(view.is_nearest_node, node)
        view.board.label((Run(node),), spots, size=size, optional=optional, belongs=belongs)


def _name_spots(view: View, node: str, gaps: Sequence[float]) -> Iterator[Spot]:
    """A beam's names go under it if they can; others go in the widest angle, and on the outside."""
    point, is_beam = view.at[node], view.structure.kind == "beam"
    is_underneath = node in view.grounded and view.crowding(node, DOWN) > 0.9
    below = [DOWN_RIGHT, DOWN_LEFT] if point.real < 1 else [DOWN_LEFT, DOWN_RIGHT]
    if is_beam:
        if is_underneath:
            yield Spot(point, DOWN, _UNDER_A_SUPPORT)
            if view.structure.supports[node].moves:  # its arrow is there
                yield Spot(point + DOWN * _UNDER_A_SUPPORT + LEFT * 4, DOWN_LEFT, 0)
        ways = [DOWN, *below, UP, UP_LEFT, UP_RIGHT, RIGHT, LEFT]
    else:
        outwards = unit(point - view.size / 2)
        ways = sorted((*DIAGONALS, *COMPASS), key=lambda way: view.crowding(node, way) - 0.2 * cosine(way, outwards))
    for gap in gaps:
        if gap == gaps[0 if is_beam else 2] and is_underneath:  # level with a support, beside it
            for shift, way in product(_BESIDE_A_SUPPORT, below):
                yield Spot(point + DOWN * 2.4 + way.real * shift, way, 0)
        yield from (Spot(point, way, gap) for way in ways)
