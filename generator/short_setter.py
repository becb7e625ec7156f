"""Setting a two-mark question."""

from collections import Counter

from ..solvers.errors import listed
from .draws import Draws
from .posing import Setter
from .record import Posed
from .rejection import Reason


class ShortSetter(Setter):
    def pose(self, draws: Draws, rejections: Counter[Reason]) -> Posed:
        from .short import draw_short  # slow to load, and most assignments have none

        return draw_short(self.problem, self.assignment, draws)

    @property
    def caveats(self) -> list[str]:
        found = []
        if self.problem.ask:
            found.append("a short question has its own answers, so 'ask' does nothing. Choose them with 'topics'.")
        if idle := [name for name in self.problem.weights if name not in ("Ds", "Dk", "method")]:
            found.append(f"a weight for {listed(idle, 'or')} does nothing. Only Ds, Dk and method share their marks.")
        return found
