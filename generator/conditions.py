"""What the parameters of an instructor's problem must satisfy."""

import operator
import re
from collections.abc import Callable
from itertools import pairwise
from typing import Any

from ..solvers.errors import InputError
from .parameters import Term, Values, Vocabulary

_COMPARISONS: dict[str, Callable[[Any, Any], bool]] = {
    **dict.fromkeys(("<=", "≤"), operator.le),
    **dict.fromkeys((">=", "≥"), operator.ge),
    **dict.fromkeys(("!=", "<>", "≠"), operator.ne),
    **dict.fromkeys(("==", "="), operator.eq),
    "<": operator.lt,
    ">": operator.gt,
}


class Condition:
    """Comparisons, such as `2 < a <= L - 1`, joined by `and` and `or`."""

    def __init__(self, text: str, vocabulary: Vocabulary) -> None:
        self.text = text
        if re.search(r"\([^()]*[<>=]", text):
            raise InputError(
                "comparisons cannot stand in brackets. Write each part that must hold as its own condition."
            )
        self._ways = [
            [link for chain in re.split(r"\band\b|&&", way) for link in _links(chain, vocabulary)]
            for way in re.split(r"\bor\b|\|\|", text)
        ]

    def holds(self, values: Values) -> bool:
        return any(all(_compared(*link, values) for link in way) for way in self._ways)


def _links(chain: str, vocabulary: Vocabulary) -> list[tuple[Term, str, Term]]:
    parts = re.split(f"({'|'.join(_COMPARISONS)})", chain)
    if len(parts) == 1:
        raise InputError('a condition compares values, as in "a < L - 1". Use <, <=, >, >=, == or !=.')
    sides = pairwise(vocabulary.term(part) for part in parts[::2])
    return [(left, sign, right) for (left, right), sign in zip(sides, parts[1::2], strict=True)]


def _compared(left: Term, sign: str, right: Term, values: Values) -> bool:
    compare = _COMPARISONS[sign]
    if compare in (operator.eq, operator.ne):
        return compare(left(values), right(values))
    return compare(left.number(values), right.number(values))
