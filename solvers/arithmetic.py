"""What mechanics needs of a number, so that one piece of code serves floats, fractions, surds and symbols."""

import math
from typing import Any, NamedTuple, TypeAlias, cast

# A float, or an `exact.Exact`, which has the same operators and mixes with ints and short decimals.
Number: TypeAlias = float

ROUNDOFF = 1e-10
STRICT = 1e-3  # a factor on the scale of `negligible`, where even a very small value may be real


class Vector(NamedTuple):
    """x to the right, y up, z towards the reader."""

    x: Number = 0
    y: Number = 0
    z: Number = 0

    def with_part(self, axis: int, value: Number) -> "Vector":
        parts = list(self)
        parts[axis] = value
        return Vector(*parts)


def is_exact(number: object) -> bool:
    return not isinstance(number, (float, int))


def negligible(number: Number, scale: Number = 1) -> bool:
    """Zero, but for the round-off that a calculation among numbers of size `scale` leaves."""
    if isinstance(number, float):
        return abs(number) <= ROUNDOFF * float(scale)
    return not number


def sqrt(number: Number) -> Number:
    return cast(Number, cast(Any, number).sqrt()) if is_exact(number) else math.sqrt(number)


def dot(a: Vector, b: Vector) -> Number:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


def certain_sign(number: Number) -> int | None:
    """1, 0 or −1; None if it depends on the values of symbols."""
    if is_exact(number):
        return cast(int | None, cast(Any, number).certain_sign())
    return int(number > 0) - int(number < 0)


def cleaned(values: list[Number]) -> Number:
    """The sum, or zero where the terms cancel but for round-off."""
    result = sum(values)
    return 0.0 if isinstance(result, float) and negligible(result, max(map(abs, values))) else result
