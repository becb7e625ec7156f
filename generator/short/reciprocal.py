"""Maxwell's reciprocal theorem: one displacement from others that were measured under another load."""

from dataclasses import replace
from typing import Any

from ...solvers.arithmetic import Number
from ...solvers.hand.formula import term
from ...solvers.hand.page import Page, section
from ...solvers.model import Structure
from ...solvers.naming import TURN
from ...solvers.notation import number_text, prose
from ...solvers.quantities import Quantity, Stage
from ...solvers.units import LENGTH, PURE
from ...solvers.working import Paragraph, Sketch
from ..rejection import Reason, RejectedError
from .coordinates import Coordinate, marked, response
from .givens import Givens, in_words, read
from .topic import Details, Drawn, Finding, Worked

# Supports, and the number of members. Loads go on nodes that are free.
_BEAMS: tuple[tuple[dict[str, Any], int], ...] = (
    ({"A": "fixed"}, 2),
    ({"A": "pin", "D": "roller"}, 3),
    ({"A": "fixed", "D": "roller"}, 3),
    ({"A": "fixed", "D": "fixed"}, 3),
    ({"A": "pin", "C": "roller"}, 3),
    ({"A": "pin", "C": "roller", "E": "roller"}, 4),
    ({"A": "fixed", "C": "roller"}, 3),
)


def draw(givens: Givens) -> Drawn:
    """The first load, its measured effect, and the second load are all sizes; their senses follow from the beam."""
    draws, increments = givens.draws, givens.increments
    supports, count = givens.by_level(_BEAMS[:4], _BEAMS[2:], _BEAMS)
    keys = givens.in_numbers().beam(supports, count)
    keys["members"] = {name: {"EI": 1} for name in keys["members"]}
    free = [node for node in keys["nodes"] if node not in supports]
    coordinates = [[node, "y"] for node in draws.shuffled(free)]
    if givens.level == 2:
        coordinates[1] = [draws.choice([node for node in keys["nodes"] if supports.get(node) != "fixed"]), "turn"]
        coordinates = draws.shuffled(coordinates)
    first, second = (
        givens.amount("M", increments.moment, 2, 12)
        if way == "turn"
        else givens.amount(letter, increments.force, 2, 16)
        for letter, (_, way) in zip("PQ", coordinates, strict=True)
    )
    if first == second:
        raise RejectedError(Reason.NOTHING_ASKED)
    turns = coordinates[1][1] == "turn"
    measured = givens.amount("r", 0.0005, 2, 12) if turns else givens.movement(2, 15)
    return Drawn(keys, {"coordinates": coordinates, "loads": [first, second], "measured": measured})


def work(structure: Structure, details: Details) -> Worked:
    """Forces and deflections are downwards positive here, as the loads are drawn."""
    here, there = marked(details)
    P, Q, size = read(structure, *details["loads"], details["measured"])
    forwards, backwards = _flexibilities(structure, here, there)
    measured = size if forwards > 0 else -size
    symbolic = getattr(size, "is_symbolic", False)
    # The beam's real rigidity is whatever makes the measurement true.
    check = float(Q) * backwards * float(measured) / (float(P) * forwards)
    name, seen_name = (f"{'theta' if at.axis == TURN else 'delta'}_{at.nodes}" for at in (here, there))
    page = Page(structure)
    seen = page.known(seen_name, measured)
    found = term(lambda Q, d, P: Q * d / P, page.known("W_2", Q), seen, page.known("W_1", P))
    dimension = PURE if here.axis == TURN else LENGTH
    unit, factor = _unit(structure, here)
    factor = 1 if symbolic else factor
    note = f"or {number_text(found.value * factor)} {unit}" if factor != 1 else ""
    line = page.line(name, [found], dimension, note=note)
    line = replace(line, unit="" if symbolic else line.unit or unit)
    effect, sense = ("rotation", structure.convention) if here.axis == TURN else ("deflection", "downwards")
    words = f"{effect.capitalize()} of {here.nodes} under the second load alone, {sense} positive"
    quantity = Quantity(name, words, "rotation" if here.axis == TURN else "displacement", dimension, Stage.UNKNOWN)
    task = (
        f"A{_load(structure, here, P)[1:]} makes {_effect(structure, there, measured)}. "
        f"It is taken off, and {_load(structure, there, Q)} is put on. "
        f"Find the {effect} of {here.nodes}, {sense} positive."
    )
    rule = Paragraph(
        prose(
            f"Call the loads $W_1$ and $W_2$. Then $W_1*{name} = W_2*{seen_name}$, where ${name}$ is caused by the "
            f"second load and ${seen_name}$ by the first. Deflections are positive downwards, and rotations "
            f"{structure.convention}."
        )
    )
    purpose = "The first load does as much work through the second's displacements as the second through the first's."
    return Worked(
        task,
        tuple(
            Sketch(structure.with_actions([at.load(structure, _way(at) * load)]), caption, dimensions=False)
            for at, load, caption in ((here, P, "The first load"), (there, Q, "The second load"))
        ),
        (Finding(quantity, found.value * factor, check * factor, unit),),
        (section("Reciprocal work", purpose, (rule, line)),),
        "Solving the beam under each load, with the rigidity that fits the measurement,",
    )


def _flexibilities(structure: Structure, here: Coordinate, there: Coordinate) -> tuple[float, float]:
    """The effect there of a unit load here, and the reverse by the other solver, so that the theorem is not assumed."""
    (forwards,) = response(structure, "stiffness", here.load(structure, _way(here)), [there])
    (backwards,) = response(structure, "flexibility", there.load(structure, _way(there)), [here])
    (direct,) = response(structure, "stiffness", here.load(structure), [here])
    if abs(forwards) < 1e-6 * direct / structure.size:
        raise RejectedError(Reason.NEAR_ZERO)
    return forwards * _way(there), backwards * _way(here)


def _way(coordinate: Coordinate) -> int:
    return 1 if coordinate.axis == TURN else -1


def _unit(structure: Structure, coordinate: Coordinate) -> tuple[str, int]:
    return ("rad", 1) if coordinate.axis == TURN else (structure.units.small_length, structure.units.small_per_length)


def _load(structure: Structure, at: Coordinate, size: Number) -> str:
    kind = "a downward load"
    if at.axis == TURN:
        kind = "a clockwise moment" if structure.convention == "clockwise" else "an anticlockwise moment"
    return f"{kind} of {in_words(structure, size, at.action)} at {at.nodes}"


def _effect(structure: Structure, at: Coordinate, value: Number) -> str:
    unit, factor = _unit(structure, at)
    size = (
        number_text(abs(value))
        if getattr(value, "is_symbolic", False)
        else f"{number_text(abs(value) * factor)} {unit}"
    )
    if at.axis == TURN:
        return f"{at.nodes} turn {'anticlockwise' if value * structure.sense > 0 else 'clockwise'} by {size}"
    return f"{at.nodes} move {'down' if value > 0 else 'up'} by {size}"
