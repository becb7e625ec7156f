"""The displacements of a solved structure, each from a unit load on the released structure."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from ..arithmetic import ROUNDOFF, Number, cleaned
from ..checks import margins
from ..inspection import never_asked, zero_by_inspection
from ..linear import Array
from ..notation import number, prose, symbol
from ..quantities import COUNTS, EXTREMES, results
from ..solution import Solution
from ..working import Block, Equation, Paragraph, Section, Table, Text
from .page import Page, section
from .redundants import deformation_dimension
from .unit_load import Deformation, UnitLoads

_MOST_WORKED = 24  # with more displacements than this, the table of unit loads is too wide to be of use
_MOST_IN_FULL = 3  # with more sums or plain stretches than this, one stands as the pattern for the rest


def displacements(loads: UnitLoads, state: Array, values: Mapping[str, Number]) -> tuple[Section, ...]:
    """`state` holds the final forces. A displacement that a support gives, or prevents, is left out."""
    structure, page = loads.structure, loads.page
    units, repeats = _unit_states(loads)
    if not units:
        return ()
    deformed = loads.deformations(state, [row for row in loads.rows if any(unit[row] for unit in units.values())])
    blocks: list[Block] = []
    if deformed:
        words = f"First the deformations under the final forces. {loads.letters(deformed)}"
        blocks += [Paragraph(prose(words)), *_deformation_lines(loads, deformed), _table(loads, units, deformed)]
    pattern = max(units, key=lambda name: sum(bool(units[name][row]) for row in deformed))
    for name, unit in units.items():
        products = [loads.shown(unit, row) * real.known.value for row, real in deformed.items()]
        line = page.result(results(structure)[name], {name: cleaned(products)})
        if name == pattern or len(units) <= _MOST_IN_FULL:
            line = page.line(name, loads.work(unit, deformed), results(structure)[name].dimension, -1, line.note)
        blocks.append(line)
    blocks += [Equation(symbol(name), symbol(twin), step=name) for name, twin in repeats.items()]
    if structure.hinged_ends:
        blocks += _hinged_ends(page, values)
    held = "released structure" if loads.released.release.redundants else "structure"
    purpose = f"Put a unit load on the {held} along each displacement, and sum its forces times the real deformations."
    return (section("Displacements", purpose, blocks),)


def _hinged_ends(page: Page, values: Mapping[str, Number]) -> Iterator[Equation]:
    structure = page.structure
    found = {name: values[name] for name in results(structure) if not name.startswith((*COUNTS, *EXTREMES))}
    noise = margins(Solution(structure, found), ROUNDOFF)["rotation"]
    for end in structure.hinged_ends:
        name = f"theta_{structure.pair(*end)}"
        line = page.result(results(structure)[name], {name: found[name] if abs(float(found[name])) > noise else 0})
        yield replace(line, note="the chord's rotation plus the end's own")


def _unit_states(loads: UnitLoads) -> tuple[dict[str, Array], dict[str, str]]:
    """The forces from each unit load, and the displacements that only repeat an earlier one."""
    structure, units, repeats = loads.structure, dict[str, Array](), dict[str, str]()
    skipped = zero_by_inspection(structure) | never_asked(structure)
    wanted = [freedom for freedom in loads.released.equilibrium.equations if freedom.name(structure) not in skipped]
    for freedom in wanted if len(wanted) <= _MOST_WORKED else ():
        name, unit = freedom.name(structure), loads.unit_state(freedom)
        if twin := next((other for other in units if _same_work(loads, unit, units[other])), ""):
            repeats[name] = twin
        else:
            units[name] = unit
    return units, repeats


def _same_work(loads: UnitLoads, unit: Array, other: Array) -> bool:
    """As for unit loads at the two ends of a beam that cannot stretch."""
    pairs = [(float(unit[row]), float(other[row])) for row in loads.rows]
    return any(a for a, _ in pairs) and all(abs(a - b) <= 1e-9 * abs(a) for a, b in pairs)


def _deformation_lines(loads: UnitLoads, deformed: Mapping[int, Deformation]) -> Iterator[Equation]:
    strained = loads.structure.loading.free_stretch
    plain = [row for row in deformed if loads.forces[row].kind == "axial" and loads.forces[row].member not in strained]
    left_to_table = plain[1:] if len(plain) > _MOST_IN_FULL else []
    return (real.line for row, real in deformed.items() if row not in left_to_table)


def _table(loads: UnitLoads, units: Mapping[str, Array], deformed: Mapping[int, Deformation]) -> Table:
    rows: list[tuple[Text, ...]] = []
    for row, real in deformed.items():
        name = loads.heading(real.known.symbol, deformation_dimension(loads.forces[row]), -1)
        forces = ((number(loads.shown(unit, row)),) for unit in units.values())
        rows.append((name, (number(real.known.value),), (loads.name(row),), *forces))
    headers: tuple[Text, ...] = ("Deformation", "Value", "Force", *((symbol(name),) for name in units))
    caption = ("The real deformations, and the forces from each unit load. ", *loads.signs(deformed))
    return Table(headers, tuple(rows), caption)
