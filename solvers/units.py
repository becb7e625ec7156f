"""Units as engineers write them, and the four systems that a structure may use."""

import math
import re
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from typing import Literal, NamedTuple, TypeAlias


class Dimension(NamedTuple):
    """Powers of the base quantities. An angle is a pure number."""

    force: int = 0
    length: int = 0
    temperature: int = 0

    def times(self, other: "Dimension", power: int = 1) -> "Dimension":
        return Dimension(*(mine + power * theirs for mine, theirs in zip(self, other, strict=True)))


PURE = Dimension()
FORCE = Dimension(1)
LENGTH = Dimension(0, 1)
AREA = Dimension(0, 2)
SECOND_MOMENT = Dimension(0, 4)
MOMENT = Dimension(1, 1)
FORCE_PER_LENGTH = Dimension(1, -1)
STRESS = Dimension(1, -2)
RIGIDITY = Dimension(1, 2)
TEMPERATURE = Dimension(temperature=1)
EXPANSION = Dimension(temperature=-1)

DIMENSION_NAMES = {
    PURE: "an angle or a pure number",
    FORCE: "a force",
    LENGTH: "a length",
    AREA: "an area",
    SECOND_MOMENT: "a second moment of area",
    MOMENT: "a moment",
    FORCE_PER_LENGTH: "a force per length",
    STRESS: "a stress",
    RIGIDITY: "a flexural rigidity",
    TEMPERATURE: "a change of temperature",
    EXPANSION: "a coefficient of expansion",
}


class Unit(NamedTuple):
    size: Fraction  # in newtons, metres, radians and kelvins
    dimension: Dimension


_INCH = Fraction("0.0254")
_POUND = Fraction("4.4482216152605")
_TABLE: list[tuple[str, Fraction | int, Dimension]] = [
    ("n newton newtons", 1, FORCE),
    ("kn kilonewton kilonewtons", 1000, FORCE),
    ("MN meganewton meganewtons", 10**6, FORCE),
    ("dan", 10, FORCE),
    ("kgf", Fraction("9.80665"), FORCE),
    ("tf tonnef", Fraction("9806.65"), FORCE),
    ("lb lbs lbf pound pounds", _POUND, FORCE),
    ("k kip kips", 1000 * _POUND, FORCE),
    ("m metre metres meter meters", 1, LENGTH),
    ("cm centimetre centimetres centimeter centimeters", Fraction(1, 100), LENGTH),
    ("mm millimetre millimetres millimeter millimeters", Fraction(1, 1000), LENGTH),
    ("µm μm um micron microns", Fraction(1, 10**6), LENGTH),
    ("in inch inches ″", _INCH, LENGTH),
    ("ft foot feet ′", 12 * _INCH, LENGTH),
    ("pa", 1, STRESS),
    ("kpa", 1000, STRESS),
    ("mpa", 10**6, STRESS),
    ("gpa", 10**9, STRESS),
    ("psi", _POUND / _INCH**2, STRESS),
    ("ksi", 1000 * _POUND / _INCH**2, STRESS),
    ("psf", _POUND / (12 * _INCH) ** 2, STRESS),
    ("ksf", 1000 * _POUND / (12 * _INCH) ** 2, STRESS),
    ("plf", _POUND / (12 * _INCH), FORCE_PER_LENGTH),
    ("klf", 1000 * _POUND / (12 * _INCH), FORCE_PER_LENGTH),
    ("rad rads radian radians", 1, PURE),
    ("mrad milliradian milliradians", Fraction(1, 1000), PURE),
    ("µrad μrad urad", Fraction(1, 10**6), PURE),
    ("° deg degree degrees", Fraction(math.pi) / 180, PURE),
    ("°c ℃ degc kelvin", 1, TEMPERATURE),
    ("°f ℉ degf", Fraction(5, 9), TEMPERATURE),
]
_UNITS = {word: Unit(Fraction(size), dimension) for words, size, dimension in _TABLE for word in words.split()}
# Letter case is free, as on a blackboard, except in MN. Longest first, so that kNmm is kN·mm.
_WORDS = "|".join(f"(?-i:{word})" if word == "MN" else word for word in sorted(_UNITS, key=len, reverse=True))
_FACTOR = re.compile(rf"({_WORDS})(?:(?:\^|\*\*)\(?(-?\d)\)?|(-?\d))?[\s.·⋅∙•*×x-]*", re.IGNORECASE)
_PLAIN = str.maketrans("⁻¹²³⁴⁵⁶−–—‑‐º\"'", "-123456-----°″′")
_LONGEST_UNIT = 40


@lru_cache(maxsize=1024)
def parse_unit(text: str) -> Unit | None:
    """The unit that `kN·m`, `KN-m`, `kNm2`, `N/mm^2` or `/°C` stands for; None if it is no unit."""
    if len(text) > _LONGEST_UNIT or "mN" in text:  # millinewton, or metre-newton?
        return None
    size, dimension, found = Fraction(1), PURE, False
    for index, part in enumerate(re.split(r"/|\bper\b", text.translate(_PLAIN))):
        part, position = part.strip(), 0
        if part.startswith("(") and part.endswith(")"):
            part = part[1:-1]
        if index == 0 and part == "1":
            continue
        if index and not part:
            return None
        while position < len(part):
            match = _FACTOR.match(part, position)
            unit = match and (_UNITS.get(match[1]) or _UNITS.get(match[1].lower()))
            if not match or not unit:
                return None
            power = int(match[2] or match[3] or 1) * (-1 if index else 1)
            size, dimension = size * unit.size**power, dimension.times(unit.dimension, power)
            position, found = match.end(), True
    return Unit(size, dimension) if found else None


@dataclass(frozen=True)
class UnitSystem:
    """A consistent system: every number inside a structure is in these units."""

    name: str
    force: str
    length: str
    small_length: str  # for settlements and deflections
    degree: str

    def size(self, dimension: Dimension) -> Fraction:
        degree = _UNITS[self.degree.lower()].size
        force, length = _UNITS[self.force.lower()].size, _UNITS[self.length].size
        return force**dimension.force * length**dimension.length * degree**dimension.temperature

    @property
    def small_per_length(self) -> int:
        """1000 for metres and millimetres."""
        return int(_UNITS[self.length].size / _UNITS[self.small_length].size)

    def label(self, dimension: Dimension) -> str:
        """`kN·m`, `kN/m`, `1/(kN·m)`; empty for a pure number."""
        powers = list(zip((self.force, self.length, self.degree), dimension, strict=True))
        above = "·".join(_raised(word, power) for word, power in powers if power > 0)
        below = "·".join(_raised(word, -power) for word, power in powers if power < 0)
        if not below:
            return above
        return f"{above or 1}/({below})" if "·" in below else f"{above or 1}/{below}"


def _raised(word: str, power: int) -> str:
    return word + ("" if power == 1 else "⁰¹²³⁴⁵⁶"[power])


SystemName: TypeAlias = Literal["kN-m", "N-mm", "kip-ft", "kip-in"]
SYSTEMS = {
    system.name: system
    for system in (
        UnitSystem("kN-m", "kN", "m", "mm", "°C"),
        UnitSystem("N-mm", "N", "mm", "mm", "°C"),
        UnitSystem("kip-ft", "kip", "ft", "in", "°F"),
        UnitSystem("kip-in", "kip", "in", "in", "°F"),
    )
}
