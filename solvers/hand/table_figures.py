"""How many figures the moments in a table of cycles are given to."""

import math

from ..arithmetic import Number
from ..notation import SUPERSCRIPTS, Digits
from ..working import Text


class Figures:
    """A table's moments, all to the same number of decimals: two, when the largest is between 10 and 1000.

    Large ones, as in N·mm, are given in thousands or millions.
    """

    def __init__(self, largest: Number) -> None:
        order = math.floor(math.log10(largest or 10))
        self.power = 3 * (order // 3) if order >= 5 else 0
        order -= self.power
        self.decimals = (4 if order >= 2 else 3) - order

    def caption(self, title: str, unit: str) -> str:
        multiple = f"10{str(self.power).translate(SUPERSCRIPTS)} " if self.power else ""
        return f"{title} ({multiple}{unit})"

    def cell(self, value: Number) -> Text:
        rounded = self._rounded(value)
        return (Digits(f"{rounded:.{self.decimals}f}".replace("-", "−")),)

    def shows(self, value: Number) -> bool:
        return bool(value and self._rounded(value))

    def _rounded(self, value: Number) -> Number:
        """A half goes away from zero, as by hand: halving makes many, and `round` would take 0.625 to 0.62."""
        return round(value * (1 + 1e-12) / 10.0**self.power, self.decimals) + 0.0
