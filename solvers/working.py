"""A worked solution as plain data. Whatever draws it needs no mechanics."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

from .arithmetic import Vector
from .model import Structure
from .notation import Maths
from .solution import Solution

# Words, or words with mathematics among them. A string is always literal: there is no markup.
Text: TypeAlias = str | tuple[str | Maths, ...]


@dataclass(frozen=True)
class Paragraph:
    text: Text


@dataclass(frozen=True)
class Equation:
    """subject = formula = substitution = result unit. Parts that are None are left out."""

    subject: Maths
    formula: Maths | None = None
    substitution: Maths | None = None
    result: Maths | None = None
    unit: str = ""
    note: str = ""  # a few words at the end of the line, such as "tension"
    step: str = ""  # the name of the value that this line finds

    @property
    def sides(self) -> tuple[Maths, ...]:
        return tuple(side for side in (self.subject, self.formula, self.substitution, self.result) if side is not None)


@dataclass(frozen=True)
class Table:
    headers: tuple[Text, ...]
    rows: tuple[tuple[Text, ...], ...]
    caption: Text = ""
    rules: tuple[int, ...] = ()  # rows with a line above them
    label_columns: int = 1  # set to the left, and repeated when a wide table is split; the rest hold numbers


@dataclass(frozen=True)
class Marker:
    """A labelled arrow at a node: a coordinate, a redundant or a unit load."""

    label: str  # a number, or a name such as `X_1`
    node: str
    direction: Vector | None = None  # a straight arrow
    turn: int = 0  # or a curved one: 1 anticlockwise, -1 clockwise
    member: str = ""  # it acts on this member's end at the node, not on the node


@dataclass(frozen=True)
class Sketch:
    """A structure, which need not be stable, with or without its loads and dimensions."""

    structure: Structure
    caption: Text = ""
    markers: tuple[Marker, ...] = ()
    loads: bool = True
    dimensions: bool = True
    cuts: tuple[tuple[str, str], ...] = ()  # member and node: it is cut at that end, or in the middle for ""


DiagramKind: TypeAlias = Literal["reactions", "shear", "moment", "deflection", "bar-forces"]


@dataclass(frozen=True)
class Diagram:
    kind: DiagramKind
    solution: Solution
    caption: Text = ""
    small: bool = False  # such as a unit-load diagram: several may share a line


Block: TypeAlias = Paragraph | Equation | Table | Sketch | Diagram


@dataclass(frozen=True)
class Section:
    title: str
    purpose: Text  # one plain sentence on what the step is for
    blocks: tuple[Block, ...]
    steps: tuple[str, ...] = ()  # the names of the values found here, in order


@dataclass(frozen=True)
class Working:
    title: str
    sections: tuple[Section, ...]
