"""One `[[problems]]` table of an assignment."""

import re
from collections.abc import Iterable
from typing import Annotated, Any, Literal, Self, TypeAlias, get_args

from pydantic import BeforeValidator, Field, model_validator

from ..solvers.errors import listed, suggestion
from ..solvers.files import Keys
from ..solvers.hand.calculation import METHODS

Family: TypeAlias = Literal["beam", "frame", "sway-frame", "truss", "space-truss", "short"]
Level: TypeAlias = Literal["easy", "medium", "hard"]
LoadKind: TypeAlias = Literal[
    "point", "udl", "partial", "triangular", "trapezoidal", "couple", "side", "temperature", "misfit"
]

GENERAL_METHODS = ("stiffness", "flexibility", "direct-stiffness")
_FRAME_METHODS = tuple(method for method in METHODS if method != "three-moment")
SUITED_METHODS = {
    "beam": METHODS,
    "frame": _FRAME_METHODS,
    "sway-frame": _FRAME_METHODS,
    "truss": GENERAL_METHODS,
    "space-truss": GENERAL_METHODS,
    "short": METHODS,
}
SHAPES = {
    "frame": ("L", "T", "portal", "unequal-column", "inclined-leg", "multi-bay", "multi-storey"),
    "sway-frame": ("L", "T", "portal", "unequal-column", "inclined-leg", "gable", "multi-bay", "multi-storey"),
    "truss": ("one-joint", "two-joint", "three-joint", "braced-panel", "Warren", "Pratt"),
    "space-truss": ("one-joint", "bracket", "two-joint"),
}
GROUPS = (
    "indeterminacy",
    "steps",
    "unknowns",
    "displacements",
    "end-moments",
    "bar-forces",
    "shears",
    "reactions",
    "span-moments",
)
STRAINS = ("temperature", "misfit")

_BENDING_GROUPS = ("end-moments", "shears", "span-moments")
_GROUPS_LACKING: dict[str, tuple[str, ...]] = {
    **dict.fromkeys(("beam", "frame", "sway-frame"), ("bar-forces",)),
    **dict.fromkeys(("truss", "space-truss"), _BENDING_GROUPS),
}
_QUANTITY = re.compile(r"D[sk]|[A-Za-z]+_\S+")
_ALL_LOADS: tuple[str, ...] = get_args(LoadKind)
_TRUSS_LOADS = ("point", "side", *STRAINS)
_BEAM_LOADS = tuple(kind for kind in _ALL_LOADS if kind not in ("side", *STRAINS))
_LOADS = {"beam": _BEAM_LOADS, "truss": _TRUSS_LOADS, "space-truss": _TRUSS_LOADS}

_EVERY_FAMILY = ("unknowns", "loads", "rigidities")
_BENDING_RANGES = ("span", "point", "udl", "couple", "settlement")
_TRUSS_RANGES = ("panel", "depth", "point", "side", "settlement", *STRAINS)
_FRAME = ("shapes", "storeys", "bays", "supports", "overhangs", "hinges", "height", "side", *STRAINS, *_BENDING_RANGES)
# The options and ranges that mean something to each family.
_TAKES = {
    "beam": (*_EVERY_FAMILY, "spans", "supports", "overhangs", "hinges", "springs", *_BENDING_RANGES),
    "frame": (*_EVERY_FAMILY, *_FRAME, "symmetric"),
    "sway-frame": (*_EVERY_FAMILY, *_FRAME),
    "truss": (*_EVERY_FAMILY, "shapes", "panels", "supports", *_TRUSS_RANGES),
    "space-truss": (*_EVERY_FAMILY, "shapes", *_TRUSS_RANGES),
    "short": ("topics", "symbolic"),
}
_OPTIONS = {option for options in _TAKES.values() for option in options}


def _as_list(given: object) -> object:
    if given in ([], ()):
        raise ValueError("the list is empty. Put something in it, or remove the key.")
    return [given] if isinstance(given, (str, int, float)) else given


def _bounds(given: object) -> object:
    """A lone value is a range of one."""
    if isinstance(given, (str, int, float)):
        return [given, given]
    if not isinstance(given, (list, tuple)) or len(given) not in (2, 3):
        raise ValueError("write [least, greatest] or [least, greatest, step].")
    return given


_OneOrMore = BeforeValidator(_as_list)
Counts: TypeAlias = Annotated[tuple[Annotated[int, Field(ge=1, le=6, strict=True)], ...], _OneOrMore]
Bounds: TypeAlias = Annotated[tuple[Any, ...], BeforeValidator(_bounds)]


class Ranges(Keys):
    """Each is [least, greatest] or [least, greatest, step], in the assignment's units unless it names its own."""

    span: Bounds | None = None
    height: Bounds | None = None
    panel: Bounds | None = None
    depth: Bounds | None = None
    point: Bounds | None = None
    udl: Bounds | None = None
    couple: Bounds | None = None
    side: Bounds | None = None
    settlement: Bounds | None = None
    temperature: Bounds | None = None
    misfit: Bounds | None = None


class Problem(Keys):
    family: Family | None = None
    file: str | None = None
    own: dict[str, Any] | None = None  # the keys of `file`, kept so that a set needs no other file
    method: Annotated[str, BeforeValidator(lambda name: "-".join(str(name).lower().split()))] = "stiffness"
    level: Level = "medium"
    settlement: bool | None = None
    marks: float = Field(10, gt=0)
    ask: Annotated[tuple[str, ...], _OneOrMore] | None = None
    weights: dict[str, Annotated[float, Field(gt=0)]] = Field(default_factory=dict)

    # Options of the built-in families. One that is absent is left to chance.
    unknowns: int | None = Field(None, ge=1)
    shapes: Annotated[tuple[str, ...], _OneOrMore] | None = None
    spans: Counts | None = None
    storeys: Counts | None = None
    bays: Counts | None = None
    panels: Counts | None = None
    supports: Annotated[tuple[Literal["fixed", "pin", "roller"], ...], _OneOrMore] | None = None
    overhangs: bool | None = None
    hinges: bool | None = None
    springs: bool | None = None
    symmetric: bool | None = None
    loads: Annotated[tuple[LoadKind, ...], _OneOrMore] | None = None
    rigidities: Annotated[tuple[Annotated[float, Field(ge=1, le=10)], ...], _OneOrMore] | None = None
    ranges: Ranges = Ranges()
    topics: Annotated[tuple[str, ...], _OneOrMore] | None = None
    symbolic: bool | None = None

    @model_validator(mode="before")
    @classmethod
    def _with_usual_marks(cls, keys: Any) -> Any:
        return {"marks": 2, **keys} if isinstance(keys, dict) and keys.get("family") == "short" else keys

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if (self.family is None) == (self.file is None):
            raise ValueError('give either a family, such as family = "beam", or a file, but not both.')
        _check_word("method", self.method, METHODS)
        if self.family and self.method not in SUITED_METHODS[self.family]:
            suited = listed(list(SUITED_METHODS[self.family]), "or")
            raise ValueError(f"the method '{self.method}' does not suit the family '{self.family}'. Use {suited}.")
        self._check_options()
        self._check_asked()
        return self

    def _check_options(self) -> None:
        family = self.family or ""
        given = [key for key, value in self if value is not None and key in _OPTIONS and key != "settlement"]
        given += [f"ranges.{key}" for key, value in self.ranges if value is not None]
        for key in given:
            if key.removeprefix("ranges.") not in _TAKES.get(family, ()):
                owners = listed([name for name, takes in _TAKES.items() if key.removeprefix("ranges.") in takes])
                raise ValueError(f"'{key}' is an option of {owners} problems only. Remove it.")
        for shape in self.shapes or ():
            _check_word("shape", shape, SHAPES[family])
        for topic in self.topics or ():
            from .short import TOPICS

            _check_word("topic", topic, TOPICS)
        if self.settlement and family == "short":
            raise ValueError("settlement cannot be required of a short question. Remove it.")
        for kind in self.loads or ():
            if kind not in (kinds := _LOADS.get(family, _ALL_LOADS)):
                raise ValueError(f"loads: a {family} takes no '{kind}' load. Choose from: {listed(list(kinds), 'or')}.")
        if self.loads and set(self.loads) <= set(STRAINS):
            raise ValueError("loads: add a kind of force too, such as 'point'.")

    def _check_asked(self) -> None:
        if self.family == "short":
            return
        unsuited = _GROUPS_LACKING.get(self.family or "", ())
        suited = [group for group in GROUPS if group not in unsuited]
        for key, words in (("ask", self.ask or ()), ("weights", self.weights)):
            for word in words:
                if word in unsuited:
                    raise ValueError(f"{key}: a {self.family} has no {word}. Choose from: {listed(suited, 'or')}.")
                if word not in GROUPS and (not _QUANTITY.fullmatch(word) or word.replace("_", "-") in GROUPS):
                    raise ValueError(
                        f"{key}: '{word}' is neither a group nor a quantity such as M_AB. {suggestion(word, suited)}"
                    )


def _check_word(what: str, word: str, choices: Iterable[str]) -> None:
    if word not in choices:
        raise ValueError(f"unknown {what} '{word}'. {suggestion(word, choices)}")
