"""A solved structure's results, as tables."""

from collections.abc import Iterable

from ..solvers.checks import kind_of, margins
from ..solvers.notation import number
from ..solvers.quantities import results
from ..solvers.solution import Solution
from ..solvers.working import Block, Paragraph, Table, Text
from .figures.amounts import is_symbolic

_FIGURES = 6


def result_blocks(solution: Solution) -> tuple[Block, ...]:
    structure = solution.structure
    bending = [member for member in structure.members.values() if not member.is_bar]
    ends = [structure.pair(node, member.far(node)) for member in bending for node in member.nodes]
    bars = [member.name for member in structure.members.values() if member.is_bar]
    hinged = [structure.pair(*end) for end in structure.hinged_ends]
    turning = "" if structure.is_truss else f" Moments and rotations are {structure.convention} positive."
    tables = (
        _table(solution, "Reactions", "Support", structure.supports, ("Rx", "Ry", "Rz", "Rm")),
        _table(solution, "Forces at the members' ends", "End", ends, ("M", "V", "N")),
        _table(solution, "Bar forces, tension positive", "Bar", bars, ("N",)),
        _table(
            solution,
            "Extremes of bending moment, positive for tension on the right walking from the first end",
            "Member",
            [structure.pair(*member.nodes) for member in bending],
            ("Mmax", "Mmin"),
        ),
        _table(solution, "Displacements", "Node", [*structure.nodes, *hinged], ("ux", "uy", "uz", "theta")),
    )
    summary = Paragraph(f"Ds = {solution['Ds']}, Dk = {solution['Dk']}. x is to the right and y is up.{turning}")
    return (summary, *(table for table in tables if table.rows))


def _table(solution: Solution, caption: str, heading: str, places: Iterable[str], prefixes: Iterable[str]) -> Table:
    structure, quantities, noise = solution.structure, results(solution.structure), margins(solution, 1e-12)
    in_symbols = any(map(is_symbolic, solution.values()))
    headers: dict[str, str] = {}
    cells: dict[str, dict[str, Text]] = {place: {} for place in places}
    for prefix in prefixes:
        for place, row in cells.items():
            if (name := f"{prefix}_{place}") in solution:
                unit, factor = ("", 1) if in_symbols else quantities[name].unit(structure)
                headers[prefix] = f"{prefix} ({unit})" if unit else prefix
                value = solution[name] if abs(float(solution[name])) > noise[kind_of(name)] else 0
                row[prefix] = (number(value if factor == 1 else value * factor, _FIGURES),)
    rows = tuple((place, *(row.get(prefix, "") for prefix in headers)) for place, row in cells.items() if row)
    return Table((heading, *headers.values()), rows, caption)
