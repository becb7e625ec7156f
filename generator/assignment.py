"""The assignment file: which problems a class gets, and how they are marked."""

from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Any, Literal

from pydantic import Field

from ..solvers.errors import located
from ..solvers.files import Keys, checked, read_toml
from .problem import Problem
from .rules import Marking, Tolerance


class Assignment(Keys):
    title: str = "Assignment"
    seed: str | None = None
    units: Literal["kN-m", "N-mm", "kip-ft", "kip-in"] = "kN-m"
    convention: Literal["clockwise", "anticlockwise"] = "clockwise"
    course: str = ""
    instructions: str = ""
    due: str = ""
    logo: str = ""  # a picture's path
    paper: Literal["A4", "Letter"] = "A4"
    tolerance: Tolerance = Tolerance()
    marking: Marking = Marking()
    problems: tuple[Problem, ...] = Field(min_length=1)

    @staticmethod
    def from_dict(data: Mapping[str, Any], folder: str | PathLike[str] = ".") -> "Assignment":
        """From the keys of an assignment file. Files that it names are looked for in `folder`."""
        return checked(Assignment, data)

    @staticmethod
    def read(path: str | PathLike[str]) -> "Assignment":
        data = read_toml(path)
        with located(path):
            return Assignment.from_dict(data, Path(path).parent)
