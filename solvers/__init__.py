"""A structure and its response."""

from .errors import InputError
from .model import Structure
from .solution import Solution
from .solving import solve, verify

__all__ = ["InputError", "Solution", "Structure", "solve", "verify"]
