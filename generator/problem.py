"""One `[[problems]]` table of an assignment."""

from typing import Any, Literal

from pydantic import Field

from ..solvers.files import Keys


class Problem(Keys):
    family: Literal["beam", "frame", "sway-frame", "truss", "space-truss", "short"] | None = None
    file: str | None = None
    own: dict[str, Any] | None = None  # the keys of `file`, kept so that a set needs no other file
    method: str = "stiffness"
    level: Literal["easy", "medium", "hard"] = "medium"
    settlement: bool | None = None
    marks: float = Field(10, gt=0)
    ask: tuple[str, ...] | None = None
    weights: dict[str, float] = Field(default_factory=dict)
