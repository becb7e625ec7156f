"""The textbook table for a simply supported span: the share of each load that an end carries, and how far it turns."""

from collections.abc import Iterator
from typing import NamedTuple

from ..arithmetic import Number
from ..loads import Couple, PointLoad, SpreadLoad
from ..model import Member, Structure
from .formula import Formula, Term, term
from .joints import present
from .page import Page

ALONG, ACROSS = 0, 1


class Entry(NamedTuple):
    """A formula of the table, with one load's numbers."""

    formula: Formula
    names: str  # of its arguments
    values: tuple[Number, ...]
    sign: int

    @property
    def value(self) -> Number:
        return self.sign * self.formula(*self.values)

    def term(self, page: Page, sign: int = 1) -> Term:
        knowns = [
            page.rigidity(name, value) if name == "EI" else page.known(name, value)
            for name, value in zip(self.names.split(), self.values, strict=True)
        ]
        return term(self.formula, *knowns, sign=sign * self.sign)


class _Seen(NamedTuple):
    """A load as seen from one end of its member."""

    shape: str
    sizes: tuple[Number, ...]
    sign: int


# b is the distance from the far end to a point load or couple, or to the middle of a partial uniform load of length c.
# A partial varying load has the intensity w1 at the distance r from the far end, and w2 at the smaller distance s.
_NAMES = {
    "couple": "C b L",
    "point": "P b L",
    "uniform": "w L",
    "part uniform": "w c b L",
    "falling": "q L",
    "rising": "q L",
    "varying": "w1 w2 L",
    "part varying": "w1 w2 c r s L",
}
_SHARES: dict[str, Formula] = {
    "couple": lambda C, b, L: C / L,
    "point": lambda P, b, L: P * b / L,
    "uniform": lambda w, L: w * L / 2,
    "part uniform": lambda w, c, b, L: w * c * b / L,
    "falling": lambda q, L: q * L / 3,
    "rising": lambda q, L: q * L / 6,
    "varying": lambda w1, w2, L: (2 * w1 + w2) * L / 6,
    "part varying": lambda w1, w2, c, r, s, L: c * (w1 * (2 * r + s) + w2 * (r + 2 * s)) / (6 * L),
}
# 6·A·x̄/L is the function over the number, and over L too where that is marked. A is the area of the free moment
# diagram, and x̄ the distance of its centroid from the far end.
_AREAS: dict[str, tuple[Formula, int, bool]] = {
    "couple": (lambda C, b, L: C * (L**2 - 3 * b**2), 1, True),
    "point": (lambda P, b, L: P * b * (L**2 - b**2), 1, True),
    "uniform": (lambda w, L: w * L**3, 4, False),
    "part uniform": (lambda w, c, b, L: w * c * b * (4 * L**2 - 4 * b**2 - c**2), 4, True),
    "falling": (lambda q, L: 8 * q * L**3, 60, False),
    "rising": (lambda q, L: 7 * q * L**3, 60, False),
    "varying": (lambda w1, w2, L: (8 * w1 + 7 * w2) * L**3, 60, False),
    "part varying": (lambda w1, w2, c, r, s, L: c * (w1 * _weight(r, s, L) + w2 * _weight(s, r, L)), 60, True),
}
_LEGENDS = {
    "couple": "a couple $C$ acts at $b$ from the other end",
    "point": "a point load $P$ acts at $b$ from the other end",
    "part uniform": "a partial load $w$ of length $c$ has its middle at $b$ from the other end",
    "falling": "$q$ is the peak of a triangular load",
    "varying": "a varying load is $w1$ at this end and $w2$ at the other",
    "part varying": "a partial load of length $c$ runs from $w1$, at $r$ from the other end, to $w2$ at $s$",
}


def _weight(r: Number, s: Number, L: Number) -> Number:
    return 10 * L**2 * (2 * r + s) - 3 * (4 * r**3 + 3 * r**2 * s + 2 * r * s**2 + s**3)


def shares(structure: Structure, member: Member, node: str, way: int = ACROSS) -> list[Entry]:
    """What the loads add to the shear just inside an end or, `ALONG` the member, to its mean tension."""
    if member.name not in structure.loading.on_members:
        return []
    side = 1 if node == member.start else -1
    return [
        Entry(_SHARES[shape], _NAMES[shape], sizes, side * sign)
        for shape, sizes, sign in _seen(structure, member, node, way)
    ]


def load_terms(structure: Structure, member: Member, node: str) -> list[Entry]:
    """6·A·x̄/L for an end, positive for tension on the right hand."""
    return [
        Entry(_LOAD_TERMS[shape], _NAMES[shape], sizes, sign)
        for shape, sizes, sign in _seen(structure, member, node, ACROSS)
    ]


def end_rotations(structure: Structure, member: Member, node: str) -> list[Entry]:
    """How far an end turns from the chord, A·x̄/(L·EI), positive for tension on the right hand."""
    assert member.EI is not None
    return [
        Entry(_ROTATIONS[shape], _NAMES[shape] + " EI", (*sizes, member.EI), sign)
        for shape, sizes, sign in _seen(structure, member, node, ACROSS)
    ]


def added(entries: list[Entry]) -> Number:
    return sum([entry.value for entry in entries])


def legend(structure: Structure) -> str:
    """What the letters stand for, in the formulas that this structure's loads need. It is `prose`."""
    members = [structure.members[name] for name in structure.loading.on_members]
    shapes = {seen.shape for m in members for node in m.nodes for seen in _seen(structure, m, node, ACROSS)}
    meanings = [meaning for shape, meaning in _LEGENDS.items() if shape in shapes]
    sentences = [f"In each line, {'; '.join(meanings)}."] if meanings else []
    if any(member.direction.x and member.direction.y for member in members):
        sentences.append("Loads on a sloping member are first resolved along it and across it, per unit of its length.")
    return " ".join(sentences)


def _load_term(above: Formula, below: int, over_length: bool) -> Formula:
    """A formula of the table whose last argument is L."""
    if not over_length:
        return lambda *sizes: above(*sizes) / below
    return lambda *sizes: above(*sizes) / (sizes[-1] if below == 1 else below * sizes[-1])


def _rotation(above: Formula, below: int, over_length: bool) -> Formula:
    """The load term over 6EI. It takes EI after the table's own arguments."""

    def rotation(*arguments: Number) -> Number:
        *sizes, L, EI = arguments
        return above(*sizes, L) / ((6 * below * L if over_length else 6 * below) * EI)

    return rotation


_LOAD_TERMS = {shape: _load_term(*parts) for shape, parts in _AREAS.items()}
_ROTATIONS = {shape: _rotation(*parts) for shape, parts in _AREAS.items()}


def _seen(structure: Structure, member: Member, node: str, way: int) -> Iterator[_Seen]:
    """Loads are positive towards the member's second end, and towards the right hand."""
    for load in structure.loading.on_members.get(member.name, ()):
        if isinstance(load, Couple):
            if way == ACROSS:
                sign = 1 if (load.moment > 0) == (node == member.start) else -1
                yield _Seen("couple", (abs(load.moment), _from_far(member, node, load.at), member.length), sign)
        elif present(part := member.components(member.line_of(load))[way]):
            sign = 1 if (part > 0) == (way == ALONG) else -1
            if isinstance(load, PointLoad):
                yield _Seen("point", (abs(part) * load.force, _from_far(member, node, load.at), member.length), sign)
            else:
                yield _Seen(*_spread(member, node, load, abs(part)), sign)


def _from_far(member: Member, node: str, at: Number) -> Number:
    return member.length - at if node == member.start else at


def _spread(member: Member, node: str, load: SpreadLoad, part: Number) -> tuple[str, tuple[Number, ...]]:
    L = member.length
    if node == member.start:
        w1, w2, r, s = part * load.w1, part * load.w2, L - load.start, L - load.end
    else:
        w1, w2, r, s = part * load.w2, part * load.w1, load.end, load.start
    if s or r != L:
        return ("part uniform", (w1, r - s, (r + s) / 2, L)) if w1 == w2 else ("part varying", (w1, w2, r - s, r, s, L))
    if w1 == w2:
        return "uniform", (w1, L)
    if w1 and w2:
        return "varying", (w1, w2, L)
    return ("falling", (w1, L)) if w1 else ("rising", (w2, L))
