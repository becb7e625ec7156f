"""What a figure cannot hold, as sentences and tables to go under it."""

from collections.abc import Iterator

from ...solvers.arithmetic import Number
from ...solvers.loads import Couple, Load, Misfit, NodeLoad, PointLoad, SpreadLoad, Temperature
from ...solvers.model import Structure, Support
from ...solvers.notation import Maths, Symbol, number
from ...solvers.units import FORCE, LENGTH, MOMENT, Dimension
from ...solvers.working import Block, Paragraph, Table, Text
from . import words
from .amounts import GIVEN_FIGURES, Amount, amount, is_symbolic, magnitude, written
from .givens import is_named_by_ends, lists_members, tabulates_loads, tabulates_nodes
from .rigidities import DIMENSIONS, Rigidities, rigidities, rigidity


def data_blocks(structure: Structure) -> tuple[Block, ...]:
    """With the figure of `Sketch(structure)`, these give everything needed to solve it."""
    shown = rigidities(structure)
    sentences = [*_rigidity_notes(structure, shown), *((sentence,) for sentence in _notes(structure))]
    blocks: list[Block] = []
    if sentences:
        blocks.append(Paragraph(tuple(part for sentence in sentences for part in (" ", *sentence))[1:]))
    if tabulates_nodes(structure):
        blocks.append(_node_table(structure))
    if shown.tabulated or lists_members(structure):
        blocks.append(_member_table(structure))
    if tabulates_loads(structure):
        rows = tuple(row for load in structure.loads for row in _load_rows(structure, load))
        if rows:  # temperature and misfit have sentences instead
            blocks.append(Table(("On", "Load", "Position"), rows, "Loads", label_columns=3))
    return tuple(blocks)


def _rigidity_notes(structure: Structure, shown: Rigidities) -> Iterator[tuple[str | Maths, ...]]:
    noun = "bar" if structure.is_truss else "member"
    for name, value in shown.bases.items():
        yield Symbol(name), f" = {value}."
    for name, value in shown.shared.items():
        if value == Amount(name):
            yield f"Every {noun} has the same ", Symbol(name), "."
        elif value.unit:
            yield Symbol(name), f" = {value} for every {noun}."
        else:
            yield (f"Every {noun} has {'flexural' if name == 'EI' else 'axial'} rigidity {value}.",)


def _notes(structure: Structure) -> Iterator[str]:
    rigid = [member.name for member in structure.members.values() if member.EA is None]
    if rigid and structure.kind != "beam":
        is_all = len(rigid) == len(structure.members)
        yield "Neglect axial deformation." if is_all else f"Neglect the axial deformation of {words.listed(rigid)}."
    if structure.kind == "space-truss" and all(support.type == "pin" for support in structure.supports.values()):
        yield "Every support is pinned."
    for support in structure.supports.values():
        if _is_unclear(structure, support):
            yield words.restraint(structure, support)
        yield from words.springs(structure, support)
        if support.moves:
            yield words.support_movement(structure, support)
    for load in structure.loads:
        if isinstance(load, (Temperature, Misfit)) or (isinstance(load, SpreadLoad) and _is_in_doubt(structure, load)):
            yield from words.load_sentences(structure, load)


def _is_unclear(structure: Structure, support: Support) -> bool:
    """Whether the symbol alone fails to say what a support holds."""
    if support.type == "spring":
        return False
    if structure.kind == "space-truss":
        return any(other.type != "pin" for other in structure.supports.values())
    return support.type == "guided" or (support.type == "roller" and bool(support.normal.x and support.normal.y))


def _is_in_doubt(structure: Structure, load: SpreadLoad) -> bool:
    """On a slope, what it is measured along; if it varies, whose a label is where two loads meet."""
    return bool(load.w1 != load.w2 or words.measured(structure, load)) and not tabulates_loads(structure)


def _heading(structure: Structure, name: str, dimension: Dimension, values: list[Number]) -> Text:
    has_unit = name != structure.rigidity_symbol and not all(is_symbolic(value) or not value for value in values)
    return (Symbol(name), f" ({structure.units.label(dimension)})") if has_unit else (Symbol(name),)


def _cell(value: Number) -> Text:
    return (number(value, GIVEN_FIGURES),) if is_symbolic(value) else written(value)


def _node_table(structure: Structure) -> Table:
    axes, places = (0,) if structure.kind == "beam" else structure.axes, structure.nodes.values()
    headers = [_heading(structure, "xyz"[axis], LENGTH, [place[axis] for place in places]) for axis in axes]
    rows = tuple((node, *(_cell(place[axis]) for axis in axes)) for node, place in structure.nodes.items())
    return Table(("Node", *headers), rows, "Coordinates")


def _member_table(structure: Structure) -> Table:
    members = structure.members.values()
    columns: list[tuple[Text, list[Text]]] = [("Bar" if structure.is_truss else "Member", [m.name for m in members])]
    if not all(is_named_by_ends(structure, member) for member in members):
        columns.append(("Joins", [f"{member.start} to {member.end}" for member in members]))
    if any(member.hinges for member in members):
        columns.append(("Hinged at", [", ".join(sorted(member.hinges)) or "–" for member in members]))
    label_columns = len(columns)
    for name, dimension in DIMENSIONS.items():
        values = [getattr(member, name) for member in members]
        if given := [value for value in values if value is not None]:
            cells: list[Text] = ["–" if v is None else rigidity(structure, v, name).number for v in values]
            heading = "Rigidity" if name == structure.rigidity_symbol else _heading(structure, name, dimension, given)
            columns.append((heading, cells))
    headers, cells_by_column = zip(*columns, strict=True)
    caption = "Bars" if structure.is_truss else "Members"
    return Table(headers, tuple(zip(*cells_by_column, strict=True)), caption, label_columns=label_columns)


def _load_rows(structure: Structure, load: Load) -> Iterator[tuple[Text, ...]]:
    def sized(value: Number, dimension: Dimension, way: str) -> str:
        return f"{amount(structure, magnitude(value), dimension)} {way}"

    if isinstance(load, NodeLoad):
        parts = [sized(size, FORCE, words.way(structure, axis, size)) for axis, size in enumerate(load.force) if size]
        if load.moment:
            parts.append(sized(load.moment, MOMENT, words.turning(load.moment)))
        yield from ((load.node, part, "at the node") for part in parts)
        return
    member = structure.members[load.member]
    if isinstance(load, PointLoad):
        size = sized(load.force, FORCE, words.load_way(structure, load, load.force))
        yield member.name, size, words.place(structure, member, load.at)
    elif isinstance(load, Couple):
        size = sized(load.moment, MOMENT, words.turning(load.moment))
        yield member.name, size, words.place(structure, member, load.at)
    elif isinstance(load, SpreadLoad):
        size = " to ".join(words.intensity(structure, load))
        reach = f"{words.place(structure, member, load.start)} to {words.place(structure, member, load.end)}"
        yield member.name, ", ".join(filter(None, (size, words.measured(structure, load)))), reach
