"""How x, y and z lie on the page."""

import cmath
import math
from itertools import combinations
from typing import TypeAlias

from ...solvers.arithmetic import Vector
from ...solvers.model import Structure, per_layout
from .geometry import RIGHT, UP, Point, distance_to_line

Axes: TypeAlias = tuple[Point, ...]

_VIEWPOINTS = [(turn, tilt) for tilt in (20, 30, 12) for turn in (30, 20, 40, 55, 68, -25, -40, -60)]  # degrees
_WELL_APART = 0.14  # of the drawing's size
_FORESHORTENED = 0.55  # of a bar's true length
_MOST_TRIALS = 4000  # of a joint against a bar, over all viewpoints


def projected(vector: Vector, axes: Axes) -> Point:
    return float(vector.x) * axes[0] + float(vector.y) * axes[1] + float(vector.z) * axes[2]


@per_layout
def page_axes(structure: Structure) -> Axes:
    """x, y and z on the page. A space truss is seen from the first viewpoint that keeps joints off other bars."""
    if structure.kind != "space-truss":
        return RIGHT, UP, 0j
    best: tuple[float, Axes] = -1, ()
    for turn, tilt in _VIEWPOINTS[: max(1, _MOST_TRIALS // (len(structure.nodes) * len(structure.members)))]:
        axes = _seen_from(math.radians(turn), math.radians(tilt))
        if (apart := _separation(structure, axes)) > best[0]:
            best = apart, axes
        if apart > _WELL_APART:
            break
    return best[1]


def _seen_from(turn: float, tilt: float) -> Axes:
    """Turned about the vertical, then looked down on."""
    x, rise = cmath.rect(1, -turn), math.sin(tilt)
    return complex(x.real, x.imag * rise), UP * math.cos(tilt), complex(x.imag, -x.real * rise)


def _separation(structure: Structure, axes: Axes) -> float:
    """The least gap from a joint to another bar; or less, if a bar is seen nearly end on."""
    at = {node: projected(place, axes) for node, place in structure.nodes.items()}
    gaps = [
        distance_to_line(point, at[member.start], at[member.end])
        for member in structure.members.values()
        for node, point in at.items()
        if node not in member.nodes
    ]
    size = max(abs(a - b) for a, b in combinations(at.values(), 2)) or 1
    shown = min(abs(at[m.end] - at[m.start]) / float(m.length) for m in structure.members.values())
    return min(min(gaps, default=math.inf) / size, shown * _WELL_APART / _FORESHORTENED)
