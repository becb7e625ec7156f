"""From an assignment and a roster to a stored set of vetted problems."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .assignment import Assignment
    from .generating import generate
    from .record import Student
    from .sets import ProblemSet

__all__ = ["Assignment", "ProblemSet", "Student", "generate"]

_HOMES = {"Assignment": "assignment", "ProblemSet": "sets", "Student": "record", "generate": "generating"}


def __getattr__(name: str) -> Any:
    """Loaded when first used, so that a command which only reads a set or writes a file starts quickly."""
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f".{_HOMES[name]}", __name__), name)
