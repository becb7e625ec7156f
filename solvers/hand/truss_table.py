"""The unit-load table of a redundant truss."""

from itertools import combinations_with_replacement
from typing import NamedTuple

from ..arithmetic import Number, cleaned
from ..linear import Array
from ..notation import Maths, Quotient, Symbol, maths, number, prose, row
from ..units import FORCE, LENGTH, Dimension
from ..working import Table, Text
from .formula import Term
from .unit_load import UnitLoads

FREE_STRETCH = Symbol("e", "0")
_FLEXIBILITY = LENGTH.times(FORCE, -1)


class Column(NamedTuple):
    heading: Maths
    dimension: Dimension
    entries: list[Number]  # one for each bar


class TrussTable:
    def __init__(self, loads: UnitLoads, loaded: Array, units: list[Array]) -> None:
        self._loads, structure = loads, loads.structure
        rows = [index for index in loads.rows if loads.forces[index].member]
        self._bars = [structure.members[loads.forces[index].member] for index in rows]
        self._f, self._P = loads.released.flexibilities.diagonal()[rows], loaded[rows]
        self._u = [unit[rows] for unit in units]
        self._names = [Symbol("u", str(i + 1) if len(units) > 1 else "") for i in range(len(units))]
        stretch = structure.loading.free_stretch
        self._stretch = [stretch.get(bar.name, 0) for bar in self._bars] if stretch else []

    def _for_loads(self, i: int) -> list[Column]:
        u, name = self._u[i], self._names[i]
        columns = [Column(maths("P*u*L/EA", u=name, EA=Symbol("EA")), LENGTH, list(self._P * u * self._f))]
        if self._stretch:
            columns.append(Column(row(name, FREE_STRETCH), LENGTH, list(u * self._stretch)))
        return columns

    def _for_units(self, i: int, j: int) -> Column:
        heading = maths("u^2*L/EA" if i == j else "u*v*L/EA", u=self._names[i], v=self._names[j], EA=Symbol("EA"))
        return Column(heading, _FLEXIBILITY, list(self._u[i] * self._u[j] * self._f))

    def load_sums(self, i: int) -> list[Term]:
        return self._sums(self._for_loads(i))

    def unit_sums(self, i: int, j: int) -> list[Term]:
        return self._sums([self._for_units(i, j)])

    def _sums(self, columns: list[Column]) -> list[Term]:
        sums = [(row(Symbol("Σ"), column.heading), cleaned(column.entries)) for column in columns]
        return [Term(heading, self._loads.page.shown(value, -1), value) for heading, value in sums if value]

    def table(self) -> Table:
        heading, indices = self._loads.heading, range(len(self._u))
        given: list[tuple[Text, list[Number]]] = [
            (heading(Symbol("L"), LENGTH), [bar.length for bar in self._bars]),
            (heading(Quotient(Symbol("L"), Symbol("EA")), _FLEXIBILITY, -1), list(self._f)),
            (heading(Symbol("P"), FORCE), list(self._P)),
            *(((name,), list(u)) for name, u in zip(self._names, self._u, strict=True)),
        ]
        caption = "$P$ is the force under the loads, and $u$ that under a unit redundant, tension positive."
        if self._stretch:
            given.append((heading(FREE_STRETCH, LENGTH), self._stretch))
            caption += " $e_0$ is the free stretch, from temperature or lack of fit."
        products = [column for i in indices for column in self._for_loads(i)]
        products += [self._for_units(i, j) for i, j in combinations_with_replacement(indices, 2)]
        columns = given + [(heading(item, dimension, -1), entries) for item, dimension, entries in products]
        rows: list[tuple[Text, ...]] = [
            (bar.name, *((number(entries[k]),) for _, entries in columns)) for k, bar in enumerate(self._bars)
        ]
        rows.append(("Sum", *[""] * len(given), *((number(cleaned(column.entries)),) for column in products)))
        return Table(("Bar", *(text for text, _ in columns)), tuple(rows), prose(caption), rules=(len(self._bars),))
