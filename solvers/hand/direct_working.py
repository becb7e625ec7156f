"""The working of the direct stiffness method."""

from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

from ..arithmetic import Number
from ..model import Member
from ..notation import PLUS, Digits, Maths, Matrix, Symbol, maths, negated, number, prose, row, symbol
from ..units import FORCE, FORCE_PER_LENGTH, LENGTH, MOMENT, RIGIDITY
from ..working import Block, Equation, Paragraph, Section, Table, Text
from .equations_working import column, matrix, solve_section, stiffness_matrix, units_note
from .formula import Term, bare, cleaned, scaled, section
from .member_matrices import ACROSS, ALONG, TURNING, MemberMatrix, held_codes
from .motion_working import coordinates_section
from .terms import tension_note

if TYPE_CHECKING:
    from .direct_stiffness import DirectStiffness

_ACTIONS = {ALONG: "Fx", ACROSS: "Fy", TURNING: "M"}
_FIXED = {ALONG: "FEX", ACROSS: "FEY", TURNING: "FEM"}


def _pattern(ways: list[tuple[str, str]], sense: int) -> Matrix:
    """The member matrix in symbols."""
    start = ways[0][0]

    def entry(first: tuple[str, str], second: tuple[str, str]) -> Maths:
        kinds, same = {first[1], second[1]}, first[0] == second[0]
        if kinds == {TURNING}:
            text, positive = "4*EI/L" if same else "2*EI/L", True
        elif len(kinds) == 1:
            text, positive = "EA/L" if kinds == {ALONG} else "12*EI/L^3", same
        elif ALONG in kinds:
            return Digits("0")
        else:
            text, positive = "6*EI/L^2", ((start, ACROSS) in (first, second)) == (sense > 0)
        size = maths(text, EI=Symbol("EI"), EA=Symbol("EA"))
        return size if positive else negated(size)

    return Matrix(tuple(tuple(entry(first, second) for second in ways) for first in ways))


def _is_plain(entry: MemberMatrix) -> bool:
    """Whether the member's own displacements are just those of its code numbers."""
    rows = entry.transformation.tolist()
    return all(row == [int(i == j) for j in range(len(rows))] for i, row in enumerate(rows))


class DirectLines:
    def __init__(self, method: "DirectStiffness") -> None:
        self.method, self.page, self.lines = method, method.page, method.lines
        self.structure, self.coordinates = method.structure, method.coordinates
        self.members = list(zip(method.assembly.members, method.fixed, strict=True))

    def sections(self) -> Iterator[Section]:
        first = coordinates_section(self.coordinates)
        yield replace(first, blocks=(*first.blocks, *self._codes()))
        yield section(
            "Member matrices",
            "Each matrix gives the actions on a member's ends from their displacements; its labels are code numbers.",
            self._matrices(),
        )
        yield section(
            "Stiffness matrix",
            "Entries with the same pair of code numbers are added, and those of held freedoms are left out.",
            self._assembly(),
            [name for name in self.method.values if name.startswith("K_")],
        )
        yield self.lines.fixed_end_section()
        yield self.lines.fixed_forces_section()
        yield section(
            "Joint loads",
            "$P$ is the load applied along each coordinate, and $PL$ sums the fixed-end actions with its number.",
            self._loads(),
            [f"PL_{index + 1}" for index in range(self.method.size)],
        )
        yield solve_section(self.method)
        yield section(
            "Member actions",
            "The actions on a member's ends are its fixed-end actions plus its matrix times its end displacements.",
            (block for entry, fixed in self.members for block in self._actions(entry, fixed)),
        )

    def _codes(self) -> Iterator[Block]:
        used = {code for entry, _ in self.members for code in entry.codes}
        held = [(code, freedom) for freedom, code in held_codes(self.coordinates).items() if code in used]
        if held:
            named = [part for code, f in held for part in (symbol(f.name(self.structure)), f" is {code + 1}", ", ")]
            yield Paragraph(("The freedoms that are held take the next code numbers: ", *named[:-1], "."))

    def _matrices(self) -> Iterator[Block]:
        entries = [entry for entry, _ in self.members]
        yield Paragraph(prose("A member's own $x$ runs from its first end to its second, and its $y$ is to the left."))
        for ways in {len(entry.ways): entry.ways for entry in entries}.values():
            labels = tuple(f"{way}{1 if node == ways[0][0] else 2}" for node, way in ways)
            pattern = replace(_pattern(ways, self.structure.sense), row_labels=labels, column_labels=labels)
            yield Equation(symbol("k"), result=pattern)
        if not all(map(_is_plain, entries)):
            yield Paragraph(
                prose("$R$ gives a member's own displacements from those of its code numbers, and R′ is its transpose.")
            )
        yield from units_note(self.page)
        for entry in entries:
            yield from self._matrix(entry)

    def _matrix(self, entry: MemberMatrix) -> Iterator[Block]:
        page, member, codes = self.page, entry.member, [str(code + 1) for code in entry.codes]
        data = [("length", page.shown(member.length), page.unit(LENGTH))]
        for name, value, dimension in (
            ("flexural rigidity", member.EI, RIGIDITY),
            ("axial rigidity", member.EA, FORCE),
        ):
            if value is not None:
                data.append((name, page.shown(value, 1), page.unit(dimension, 1)))
        words = [part for name, shown, unit in data for part in (f", {name} ", shown, f" {unit}".rstrip())]
        yield Paragraph((f"{member.name}, from {member.start} to {member.end}", *words, "."))
        k, R = Symbol("k", member.name), Symbol("R", member.name)
        if _is_plain(entry):
            yield Equation(k, result=matrix(page, entry.local.tolist(), 1, codes, codes))
            return
        ways = [f"{way} {node}" for node, way in entry.ways]
        yield Equation(k, result=matrix(page, entry.local.tolist(), 1, ways, ways))
        yield Equation(R, result=matrix(page, entry.transformation.tolist(), 0, ways, codes))
        turned = row(Symbol("R′"), Symbol("k"), Symbol("R"))
        yield Equation(Symbol("K", member.name), turned, result=matrix(page, entry.on_codes.tolist(), 1, codes, codes))

    def _assembly(self) -> Iterator[Block]:
        rotations = self.coordinates.rotations
        for (i, j), added in sorted(self.method.assembly.parts.items()):
            terms = [bare(self.page.known(Symbol("K", name), value, 1)) for name, value in added]
            dimension = (MOMENT, FORCE, FORCE_PER_LENGTH)[(i >= rotations) + (j >= rotations)]
            yield self.page.line(f"K_{i + 1}_{j + 1}", terms, dimension, 1)
        yield from stiffness_matrix(self.method)

    def _name(self, prefixes: dict[str, str], member: Member, node: str, way: str) -> str:
        return f"{prefixes[way]}_{self.structure.pair(node, member.far(node))}"

    def _loads(self) -> Iterator[Block]:
        method, page = self.method, self.page
        yield from self._fixed_table()
        yield from self.lines.joint_load_lines()
        terms: list[list[Term]] = [[] for _ in range(method.size)]
        for index, place, action, share in method.carried():
            terms[index].append(scaled(bare(page.known(self._name(_FIXED, *place), action)), page.known("R", share)))
        for index, parts in enumerate(terms):
            if parts := parts + self.lines.spring_terms(index):
                yield page.line(f"PL_{index + 1}", parts, MOMENT if index < self.coordinates.rotations else FORCE)
        if not all(method.restraints):
            yield Paragraph(prose("The rest of $PL$ is zero." if any(method.restraints) else "$PL$ is zero."))

    def _fixed_table(self) -> Iterator[Block]:
        ways = [way for way in _FIXED if any(way == other for _, fixed in self.members for _, other in fixed)]
        rows: tuple[tuple[Text, ...], ...] = tuple(
            (self.structure.pair(node, entry.member.far(node)), *((number(fixed.get((node, w), 0)),) for w in ways))
            for entry, fixed in self.members
            for node in (entry.member.nodes if fixed else ())
        )
        if rows:
            yield Paragraph(
                "The fixed-end forces, along each member's own x and y, follow from its equilibrium: share each load "
                "between the ends by the lever rule, and add the shears that balance the fixed-end moments."
            )
            headers = (self.page.heading(_FIXED[way], MOMENT if way == TURNING else FORCE) for way in ways)
            yield Table(("End", *headers), rows, "Fixed-end actions")

    def _actions(self, entry: MemberMatrix, fixed: dict[tuple[str, str], Number]) -> Iterator[Block]:
        page, member, solved = self.page, entry.member, self.method.solved
        before = [fixed.get(way, 0) for way in entry.ways]
        moved = [cleaned([share * solved[i] for i, share in shares.items()]) for shares in entry.free]
        after = [
            cleaned([action, *(share * solved[i] for i, share in shares.items())])
            for action, shares in zip(before, entry.actions, strict=True)
        ]
        names = [self._name(_ACTIONS, member, *way) for way in entry.ways]
        after = [page.values[name] if name[0] == "M" else value for name, value in zip(names, after, strict=True)]
        formula = row(
            Symbol("k", member.name), *([] if _is_plain(entry) else [Symbol("R", member.name)]), symbol("Delta")
        )
        substitution = row(matrix(page, entry.local.tolist(), 1), column(page, moved, -1))
        if any(before):
            formula, substitution = row(Symbol("FEA"), PLUS, formula), row(column(page, before), PLUS, substitution)
        yield Equation(Matrix(tuple((symbol(name),) for name in names)), formula, substitution, column(page, after))
        if member.is_bar:
            line = page.line(f"N_{member.name}", [], FORCE, note=tension_note(page.values[f"N_{member.name}"]))
            yield replace(line, formula=symbol(names[1]))
        elif member.EA is not None:
            tension = self.method.tensions[member.name]
            yield Equation(Symbol("T", member.name), result=number(tension), unit=page.unit(FORCE), note="mean tension")
        for name in names:
            if name[0] == "M":
                yield page.line(name, [], MOMENT)
