"""A solved structure: named values in the user's units and sign convention."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any, TypeAlias

from .arithmetic import Number
from .diagrams import extremes
from .errors import suggestion
from .model import Structure
from .quantities import EXTREMES

Part: TypeAlias = Mapping[str, Number] | Callable[[], Mapping[str, Number]]


class Solution(Mapping[str, Number]):
    """`solution["M_AB"]`. A part given as a function, like the extremes of moment, waits until it is asked for."""

    def __init__(self, structure: Structure, *parts: Part) -> None:
        self.structure = structure
        self._values: dict[str, Number] = {}
        self._waiting: list[Callable[[], Mapping[str, Number]]] = []
        self._has_extremes = False
        for part in parts:
            if callable(part):
                self._waiting.append(part)
            else:
                self._values.update(part)

    @staticmethod
    def complete(structure: Structure, values: Mapping[str, Number]) -> "Solution":
        """From values that already include the extremes."""
        solution = Solution(structure, values)
        solution._has_extremes = True
        return solution

    @property
    def at_hand(self) -> Mapping[str, Number]:
        """The values worked out so far."""
        return self._values

    def _find(self, name: str | None) -> None:
        """Work out waiting parts until `name` is among the values; all of them, for None."""
        if not self._has_extremes and (name is None or name.startswith(EXTREMES)):
            self._has_extremes = True
            self._values.update(extremes(self.structure, self))
        while self._waiting and name not in self._values:
            self._values.update(self._waiting.pop(0)())

    def __contains__(self, name: object) -> bool:
        if isinstance(name, str) and name not in self._values:
            self._find(name)
        return name in self._values

    def __getitem__(self, name: str) -> Number:
        if name not in self._values and name not in self:
            raise KeyError(f"no quantity '{name}'. {suggestion(str(name), self)}")
        return self._values[name]

    def get(self, name: str, default: Any = None) -> Any:
        """Without the search for a likely spelling that a missing key would cost."""
        return self._values[name] if name in self else default

    def __iter__(self) -> Iterator[str]:
        self._find(None)
        return iter(self._values)

    def __len__(self) -> int:
        self._find(None)
        return len(self._values)

    def __repr__(self) -> str:
        return f"Solution({dict(self)})"
