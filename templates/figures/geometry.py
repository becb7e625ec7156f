"""Places and directions on the page, as complex numbers: times 1j is a quarter turn anticlockwise."""

import cmath
import math
from typing import TypeAlias

Point: TypeAlias = complex

RIGHT, UP, LEFT, DOWN = COMPASS = 1 + 0j, 1j, -1 + 0j, -1j
UP_RIGHT, UP_LEFT, DOWN_LEFT, DOWN_RIGHT = DIAGONALS = tuple(way * cmath.rect(1, math.pi / 4) for way in COMPASS)


def unit(way: Point) -> Point:
    return way / abs(way) if way else RIGHT


def cosine(first: Point, second: Point) -> float:
    """Of the angle between two unit directions. If one is longer, its component along the other."""
    return first.real * second.real + first.imag * second.imag


def distance_to_line(point: Point, start: Point, end: Point) -> float:
    along = min(max(((point - start) / (end - start)).real, 0), 1) if end != start else 0
    return abs(start + along * (end - start) - point)


def reading_way(way: Point) -> Point:
    """The sense of a line in which text along it is read: to the right, or else upwards."""
    return way if way.real > 1e-6 or (way.real > -1e-6 and way.imag > 0) else -way


def is_upright(way: Point) -> bool:
    """Within about six degrees of the vertical."""
    return abs(way.real) <= 0.1
