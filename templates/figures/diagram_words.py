"""A diagram in sentences, for the terminal and for those who cannot see it."""

from collections.abc import Iterator

from ...solvers.arithmetic import Number
from ...solvers.diagrams import deflected
from ...solvers.model import Member
from ...solvers.solution import Solution
from ...solvers.units import FORCE, MOMENT
from ...solvers.working import Diagram
from . import words
from .amounts import RESULT_FIGURES, amount, magnitude
from .values import Action, bar_forces, curves, reactions

TITLES = {
    "reactions": "Reactions",
    "shear": "Shear force diagram",
    "moment": "Bending moment diagram",
    "deflection": "Deflected shape",
    "bar-forces": "Bar forces",
}


def describe_diagram(diagram: Diagram) -> list[str]:
    solution, structure = diagram.solution, diagram.solution.structure
    if diagram.kind == "reactions":
        found = [
            f"At {support.node}, {size} {words.turning(value) if axis is None else words.way(structure, axis, value)}."
            for support, axis, value, size in reactions(solution)
        ]
        return found or ["Every reaction is zero."]
    if diagram.kind == "bar-forces":
        states = {"T": " in tension", "C": " in compression", "": ""}
        return [f"{bar.name} carries {size}{states[state]}." for bar, size, state in bar_forces(solution)]
    if diagram.kind == "deflection":
        return [_describe_deflection(solution)]
    return list(_describe_ordinates(solution, diagram.kind))


def _describe_deflection(solution: Solution) -> str:
    structure = solution.structure
    members = structure.members.values()
    movements = [(member, moved) for member in members for _, moved in deflected(structure, member, solution)]
    member, moved = max(movements, key=lambda found: sum(part * part for part in found[1]))
    if not any(moved):
        return "The structure does not move."
    axis = max(range(3), key=lambda axis: abs(moved[axis]))
    return f"The deflection is largest in {member.name}, where it is mainly {words.way(structure, axis, moved[axis])}."


def _stretched_side(member: Member, moment: Number) -> str:
    """A positive moment stretches the side that is on the right, walking from the member's start."""
    cos, sin, _ = member.direction
    if cos:
        return "underneath" if float(cos) * float(moment) > 0 else "on top"
    return "on the right" if float(sin) * float(moment) > 0 else "on the left"


def _describe_ordinates(solution: Solution, action: Action) -> Iterator[str]:
    structure = solution.structure
    for member, _, ordinates in curves(solution, action):
        values = []
        for x, value, _ in ordinates:
            if action == "moment":
                size = amount(structure, magnitude(value), MOMENT, RESULT_FIGURES)
                text = f"{size} with tension {_stretched_side(member, value)}"
            else:
                text = str(amount(structure, value, FORCE, RESULT_FIGURES))
            values.append(f"{text} at {words.place(structure, member, x, RESULT_FIGURES)}")
        yield f"In {member.name}, the {action} is {words.listed(values) if values else 'zero'}."
