"""The working that shows how a structure can move, and how it does."""

from collections.abc import Collection, Iterator, Sequence

from ..model import UNIT_VECTORS, Structure
from ..naming import TURN, Freedom, freedoms
from ..notation import number, prose, symbol
from ..quantities import results
from ..stiffness.kinematics import kinematics
from ..units import LENGTH
from ..working import Block, Equation, Marker, Paragraph, Section, Sketch, Table, Text
from .coordinates import Coordinates
from .formula import bare
from .locked import Locked
from .page import Page, section
from .terms import weighted

FEM_MEANING = "$FEM$ is always the moment with both ends fixed, and includes any support movement."


def described(structure: Structure, freedom: Freedom) -> str:
    node, axis, far = freedom
    if axis != TURN:
        ways = ("along x", "along y", "along z") if structure.kind == "space-truss" else ("to the right", "upwards")
        return f"Movement of {node} {ways[axis]}"
    place = f"the hinged end {node} of {structure.pair(node, far)}" if far else node
    return f"Rotation of {place}, {structure.convention}"


def _marker(structure: Structure, label: str, freedom: Freedom) -> Marker:
    node, axis, far = freedom
    if axis != TURN:
        return Marker(label, node, UNIT_VECTORS[axis])
    member = next((m.name for m in structure.members_at[node] if m.far(node) == far and not m.is_bar), "")
    return Marker(label, node, turn=structure.sense, member=member)


def coordinate_blocks(coordinates: Coordinates, numbered: bool = True) -> tuple[Block, ...]:
    """A sketch of the coordinates and a table of what they are, by number or else by name alone."""
    structure = coordinates.structure
    if not len(coordinates):
        return ()
    labels = [str(index) for index in range(1, len(coordinates) + 1)] if numbered else coordinates.names
    markers = tuple(_marker(structure, *pair) for pair in zip(labels, coordinates.freedoms, strict=True))
    headers: tuple[Text, ...] = ("Unknown", "Positive sense")
    pairs = zip(coordinates.names, coordinates.freedoms, strict=True)
    rows: list[tuple[Text, ...]] = [((symbol(name),), described(structure, freedom)) for name, freedom in pairs]
    if numbered:
        headers = ("Coordinate", *headers)
        rows = [(label, *cells) for label, cells in zip(labels, rows, strict=True)]
    return (
        Sketch(structure, "Coordinates" if numbered else "Unknowns", markers, loads=False, dimensions=False),
        Table(headers, tuple(rows), label_columns=len(headers)),
    )


def matrix_briefing(coordinates: Coordinates, advice: Sequence[str]) -> tuple[Block, ...]:
    """For a question on either stiffness method. `advice` is that method's own, as prose."""
    notes = [
        "The equations are $K*Delta = P - P_L$, where $P$ holds the loads on the joints, and $PL$ the forces that hold "
        "the members with every joint locked.",
        FEM_MEANING if coordinates.ends else "",
        *advice,
    ]
    return *coordinate_blocks(coordinates), *(Paragraph(prose(note)) for note in notes if note)


def _counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


def indeterminacy(coordinates: Coordinates) -> Iterator[Block]:
    free = kinematics(coordinates.structure).coordinates
    count, turns = len(free), sum(freedom.axis == TURN for freedom in free)
    parts = [_counted(n, noun) for n, noun in ((turns, "rotation"), (count - turns, "translation")) if n]
    yield Equation(symbol("D_k"), result=number(count), note=" and ".join(parts), step="Dk")
    if count != len(coordinates):
        yield Paragraph(
            f"Of these, {count - len(coordinates)} belong to the free ends of overhangs, which statics alone solves."
        )
    elif not count:
        yield Paragraph("Nothing can move, so there is no equation to solve.")


def coordinates_section(coordinates: Coordinates, numbered: bool = True) -> Section:
    purpose = "The unknowns are the independent ways in which the joints can move, and $D_k$ counts them."
    blocks = (*indeterminacy(coordinates), *coordinate_blocks(coordinates, numbered))
    return section("Coordinates" if numbered else "Unknowns", purpose, blocks)


def displacements_section(page: Page, locked: Locked, found: Collection[str]) -> Section:
    """Whatever moves, but was neither solved for nor given."""
    structure, coordinates, quantities = page.structure, locked.coordinates, results(page.structure)
    blocks: list[Block] = []
    tips: list[Block] = []
    for freedom in freedoms(structure):
        name, support = freedom.name(structure), structure.supports.get(freedom.node)
        if name in found or not page.values[name]:
            continue
        if freedom.node in coordinates.tips:
            tips.append(page.result(quantities[name], page.values))
        elif row := coordinates.rows[freedom]:
            terms = weighted((share, page.step(coordinates.names[index], -1)) for index, share in row.items())
            if freedom in locked.imposed:
                terms.append(bare(page.known("u_0", locked.imposed[freedom], -1)))
            blocks.append(page.line(name, terms, LENGTH, -1))
        elif not (support and support.moves):
            blocks.append(page.result(quantities[name], page.values))
    if blocks and locked.imposed:
        words = " is the movement that supports, temperature or misfit impose while the joints are locked."
        blocks.insert(0, Paragraph((symbol("u_0"), words)))
    if tips:
        blocks += [Paragraph("An overhang moves with its support, and bends as a cantilever:"), *tips]
    return section("Other displacements", "The rest of the structure follows the joints that were solved for.", blocks)
