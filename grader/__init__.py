"""From a set and the students' files to marks."""

from .grading import grade

__all__ = ["grade"]
