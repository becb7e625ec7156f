"""Coordinates marked on a sketch, and what a unit load at each of them does."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from ...solvers.arithmetic import Number
from ...solvers.flexibility import solver as flexibility
from ...solvers.loads import NodeLoad
from ...solvers.model import ORIGIN, UNIT_VECTORS, Structure
from ...solvers.naming import TURN, Freedom
from ...solvers.stiffness import solver as stiffness
from ...solvers.units import FORCE, MOMENT, Dimension
from ...solvers.working import Marker, Sketch

_AXES = {"x": 0, "y": 1, "turn": TURN}
_SOLVERS = {"stiffness": stiffness.analyse, "flexibility": flexibility.analyse}


class Coordinate(NamedTuple):
    nodes: str  # their letters: it is marked at the first, and the others move with it
    axis: int

    @property
    def freedom(self) -> Freedom:
        return Freedom(self.nodes[0], self.axis)

    @property
    def action(self) -> Dimension:
        return MOMENT if self.axis == TURN else FORCE

    def meaning(self, structure: Structure) -> str:
        if self.axis == TURN:
            return f"the {structure.convention} rotation of {self.nodes}"
        return f"the movement of {' and '.join(self.nodes)} {('to the right', 'upwards')[self.axis]}"

    def load(self, structure: Structure, size: Number = 1) -> NodeLoad:
        if self.axis == TURN:
            return NodeLoad(self.nodes[0], ORIGIN, structure.sense * size)
        return NodeLoad(self.nodes[0], ORIGIN._replace(**{"xy"[self.axis]: size}))


def marked(details: Mapping[str, Any]) -> list[Coordinate]:
    """Each is stored as its nodes and its way, such as `["BC", "x"]`."""
    return [Coordinate(nodes, _AXES[way]) for nodes, way in details["coordinates"]]


def meanings(structure: Structure, coordinates: list[Coordinate]) -> str:
    return " ".join(f"Coordinate {i} is {c.meaning(structure)}." for i, c in enumerate(coordinates, 1))


def sketch(structure: Structure, coordinates: list[Coordinate]) -> Sketch:
    markers = tuple(
        Marker(str(i), nodes[0], turn=structure.sense) if axis == TURN else Marker(str(i), nodes[0], UNIT_VECTORS[axis])
        for i, (nodes, axis) in enumerate(coordinates, 1)
    )
    return Sketch(structure, markers=markers)


def response(structure: Structure, solver: str, load: NodeLoad, coordinates: list[Coordinate]) -> list[float]:
    """How far each coordinate moves under one load, by a general solver."""
    values = _SOLVERS[solver](structure.with_actions([load]))
    return [float(values[coordinate.freedom.name(structure)]) for coordinate in coordinates]


def lowered(*indices: int) -> str:
    return "".join("₀₁₂₃₄₅₆₇₈₉"[index] for index in indices)
