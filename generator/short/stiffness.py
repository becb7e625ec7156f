"""A stiffness coefficient at marked coordinates, as the sum of what each member and spring resists with."""

from collections.abc import Iterator

import numpy as np

from ...solvers.arithmetic import Number
from ...solvers.hand.formula import Formula, Term, bare, summed, term
from ...solvers.hand.joints import outwards
from ...solvers.hand.page import Page, section
from ...solvers.model import Member, Structure
from ...solvers.naming import TURN
from ...solvers.notation import Symbol, prose
from ...solvers.quantities import Quantity, Stage
from ...solvers.stiffness.coefficients import (
    axial_stiffness,
    far_moment,
    near_moment,
    pinned_moment,
    sway_force,
    sway_moment,
)
from ...solvers.units import MOMENT, Dimension
from ...solvers.working import Block, Paragraph
from . import torsion
from .coordinates import Coordinate, lowered, marked, meanings, response, sketch
from .topic import Details, Finding, Worked

_NAMES = {"axial": "axial stiffness", "transverse": "transverse stiffness", "flexural": "flexural stiffness"}


def work(structure: Structure, details: Details) -> Worked:
    if details.get("kind") == "torsional":
        return torsion.work(structure, details)
    coordinates, (i, j), page = marked(details), details["asked"], Page(structure)
    at, moved, name = coordinates[i - 1], coordinates[j - 1], f"K_{i}_{j}"
    dimension = at.action.times(MOMENT, -1).times(moved.action)
    parts = list(_parts(page, coordinates, at, moved))
    blocks = tuple(_lines(page, name, parts, dimension))
    action = "Moment" if at.axis == TURN else "Force"
    others = ", with the other marked coordinates held" if len(coordinates) > 1 else ""
    words = f"{action} at coordinate {i} for a unit displacement at coordinate {j}{others}"
    flexibilities = [response(structure, "flexibility", c.load(structure), coordinates) for c in coordinates]
    value = summed(part for _, part, _ in parts).value if parts else 0
    finding = Finding(
        Quantity(name, words, "K", dimension, Stage.DATA, 1), value, np.linalg.inv(flexibilities)[i - 1, j - 1]
    )
    wanted = _NAMES.get(details.get("kind", ""), "stiffness coefficient")
    task = f"{meanings(structure, coordinates)} Find the {wanted} K{lowered(i, j)}: the {words[0].lower()}{words[1:]}."
    if not structure.is_truss:
        task += " Whatever is not marked is free to move as its supports allow."
    purpose = f"Give coordinate {j} a unit displacement, and add up what resists it at coordinate {i}."
    route = "Inverting the flexibility matrix at the same coordinates"
    return Worked(task, (sketch(structure, coordinates),), (finding,), (section("Stiffness", purpose, blocks),), route)


def _lines(page: Page, name: str, parts: list[tuple[str, Term, str]], dimension: Dimension) -> Iterator[Block]:
    if page.structure.is_truss:
        yield Paragraph(prose("$c$ and $s$ are the cosine and sine of the angle from the x axis to a bar."))
    if len(parts) == 1:
        ((_, part, note),) = parts
        yield page.line(name, [part], dimension, 1, note)
        return
    for label, part, note in parts:
        yield page.line(Symbol("k", label), [part], dimension, 1, note)
    terms = [bare(page.known(Symbol("k", label), part.value, 1)) for label, part, _ in parts]
    yield page.line(name, terms, dimension, 1)


def _parts(
    page: Page, coordinates: list[Coordinate], at: Coordinate, moved: Coordinate
) -> Iterator[tuple[str, Term, str]]:
    """The name, the term and a remark for each member or spring that joins the two coordinates."""
    structure = page.structure
    for member in structure.members.values():
        if member.EA is not None and (part := _stretching(page, member, at, moved)):
            yield member.name, part, ""
        if member.EI is not None and (found := _bending(structure, member, coordinates, at, moved)):
            formula, sign, note = found
            yield (
                member.name,
                term(formula, page.rigidity("EI", member.EI), page.known("L", member.length), sign=sign),
                note,
            )
    support = structure.supports.get(at.nodes[0])
    if at == moved and support and (k := (*support.springs, support.kr)[at.axis]):
        yield "spring", bare(page.known("k", k, 1)), ""


def _shift(member: Member, coordinate: Coordinate, line: tuple[Number, ...]) -> Number:
    """How far a unit of the coordinate moves a member's second end past its first, along a line."""
    moving = (member.end in coordinate.nodes) - (member.start in coordinate.nodes)
    return 0 if coordinate.axis == TURN else moving * line[coordinate.axis]


def _stretching(page: Page, member: Member, at: Coordinate, moved: Coordinate) -> Term | None:
    if not (_shift(member, at, member.direction) and _shift(member, moved, member.direction)):
        return None
    EA, L = page.rigidity("EA", member.EA or 0), page.known("L", member.length)
    if not member.is_bar:
        return term(axial_stiffness, EA, L)
    line = outwards(member, at.nodes[0])
    first, second = (page.known("cs"[axis], line[axis]) for axis in sorted((at.axis, moved.axis)))
    if at == moved:
        return term(lambda EA, L, c: axial_stiffness(EA, L) * c**2, EA, L, first)
    return term(lambda EA, L, c, s: axial_stiffness(EA, L) * c * s, EA, L, first, second)


def _bending(
    structure: Structure, member: Member, coordinates: list[Coordinate], at: Coordinate, moved: Coordinate
) -> tuple[Formula, int, str] | None:
    """The formula from the table of end stiffnesses, its sign and the reason for it."""
    loose = [node for node in member.nodes if _turns_freely(structure, member, node, coordinates)]
    turned = [c.nodes for c in (at, moved) if c.axis == TURN and c.nodes in member.nodes and c.nodes not in loose]
    across = (-member.direction.y, member.direction.x)
    sways = [shift for c in (at, moved) if (shift := _shift(member, c, across))]
    if len(turned) + len(sways) < 2 or len(loose) == 2:
        return None
    note = f"{loose[0]} is free to turn" if loose else "neither end is free to turn"
    if len(sways) == 2:
        return (lambda EI, L: 3 * EI / L**3) if loose else sway_force, 1, note
    if sways:
        sign = structure.sense * (1 if sways[0] > 0 else -1)
        return (lambda EI, L: -3 * EI / L**2) if loose else sway_moment, sign, note
    if at != moved:
        return far_moment, 1, "carried over to the far end"
    far = member.far(turned[0])
    if far in structure.supports and structure.supports[far].type == "guided":
        return lambda EI, L: EI / L, 1, f"{far} slides but cannot turn"
    return (pinned_moment, 1, note) if loose else (near_moment, 1, f"{far} cannot turn")


def _turns_freely(structure: Structure, member: Member, node: str, coordinates: list[Coordinate]) -> bool:
    """In these structures, an end whose rotation is neither marked nor fixed meets nothing else that resists it."""
    held = node in structure.supports and structure.supports[node].holds_rotation
    return node in member.hinges or not (held or Coordinate(node, TURN) in coordinates)
