"""The one point through which every step of a hand method passes.

The same calculation gives the worked solution, a simulated hand calculation, follow-through values or the
answers that a mistake leads to, according to its recorder.
"""

from collections.abc import Mapping
from typing import NamedTuple

from ..arithmetic import Number


class Slip(NamedTuple):
    """A known mistake, and where it is made. Inside the displacement methods a place is:

    - `sine-cosine-swapped`: a member's name.
    - `fem-free-moment`: the kind of load (`uniform`, `central` or `point`) and the member, as in `uniform AB`.
    - `fem-sign`: a member's name, both of whose moments are made positive; or `negative AB`; or `negative`.
    - `overhang-ignored`: the node from which the overhang springs.
    - `modified-stiffness-only`: the half of the shortcut that is taken, `stiffness` or `moments`, at every pinned end.
    - `stopped-early`: the number of cycles worked; or `balance 2`, for a table that ends on its second balance.
    - `restraint-sign`, `sway-ignored`, `carry-over-omitted`, `kani-near-end-once`, `kani-storey-moment`: empty.

    An empty place takes the first of these ways: positive, `stiffness`, one cycle. Commas join several places.
    """

    mistake: str  # its id, such as `fem-sign`
    place: str = ""  # a member, node, load or count of cycles; empty for everywhere at once


class Recorder:
    """Keeps each value as it is."""

    precision = 1e-14  # an iteration stops when a cycle changes nothing by more than this share of the largest moment
    ways: frozenset[str] = frozenset()  # the other right ways that this student takes; see `prefers`

    def __init__(self) -> None:
        self.values: dict[str, Number] = {}
        self.chances: dict[Slip, None] = {}  # in order: where the calculation could have gone wrong
        self.choices: dict[str, None] = {}  # in order: where it could have gone another right way

    def step(self, name: str, value: Number) -> Number:
        """Record a named value, in the user's convention. The calculation goes on with what is returned."""
        self.values[name] = value
        return value

    def written(self, value: Number) -> Number:
        """A value that a student writes down but that has no name, such as an entry in a table of cycles."""
        return value

    def slips(self, mistake: str, place: str = "") -> bool:
        """Asked wherever a known mistake could be made: is it made here?"""
        self.chances[Slip(mistake, place)] = None
        return False

    def prefers(self, way: str) -> bool:
        """Asked where a student may go another way than the worked solution does."""
        self.choices[way] = None
        return way in self.ways


class Rounding(Recorder):
    """Works as a student does: to a few figures, and stopping an iteration once it changes little."""

    precision = 1e-3

    def __init__(self, figures: int = 4) -> None:
        super().__init__()
        self._format = f".{figures}g"

    def step(self, name: str, value: Number) -> Number:
        return super().step(name, self.written(value))

    def written(self, value: Number) -> Number:
        return float(format(value, self._format))


class Substituting(Recorder):
    """Goes on from a student's own values. `values` holds what each step should have been, given the earlier ones."""

    precision = 1e-6

    def __init__(self, given: Mapping[str, float]) -> None:
        super().__init__()
        self._given = given

    def step(self, name: str, value: Number) -> Number:
        return self._given.get(name, super().step(name, value))


class Slipping(Recorder):
    """Makes one known mistake."""

    precision = 1e-6

    def __init__(self, slip: Slip) -> None:
        super().__init__()
        self._slip = slip

    def slips(self, mistake: str, place: str = "") -> bool:
        return mistake == self._slip.mistake and (not self._slip.place or place in self._slip.place.split(", "))
