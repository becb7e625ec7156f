"""How long work shows its progress, without knowing where."""

from collections.abc import Callable, Iterable
from typing import Any, TypeAlias

Progress: TypeAlias = Callable[[Iterable[Any], int, str], Iterable[Any]]  # takes the items, their count and a label


def quietly(items: Iterable[Any], total: int, label: str) -> Iterable[Any]:
    return items
