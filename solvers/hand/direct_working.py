"""The working of the direct stiffness method."""

from collections.abc import Iterator
from dataclasses import replace

from ..arithmetic import Number, cleaned, negligible
from ..linear import SparseRow
from ..loads import Couple
from ..model import Member
from ..notation import PLUS, Digits, Maths, Matrix, Symbol, maths, negated, number, number_text, prose, row, symbol
from ..stiffness.fixed_end import resultants
from ..units import FORCE, LENGTH, MOMENT, RIGIDITY
from ..working import Block, Equation, Paragraph, Section
from .direct_stiffness import DirectStiffness
from .equations_working import solve_section, stiffness_matrix, units_note
from .fixed_end_working import FixedEndLines
from .formula import Term, bare, grouped, scaled, term
from .legend import explained
from .locked_working import with_work_note
from .matrices import column, matrix, named_column
from .member_matrices import ACROSS, ALONG, TURNING, MemberMatrix, held_codes
from .motion_working import coordinates_section
from .page import section
from .terms import tension_note

_ACTIONS = {ALONG: "Fx", ACROSS: "Fy", TURNING: "M"}
_FIXED = {ALONG: "FEX", ACROSS: "FEY", TURNING: "FEM"}
_LETTERS = {
    "FEX": "the force on an end along the member's own $x$",
    "FEY": "the force on an end along the member's own $y$",
    "W": "the part of a load, or of its resultant, along that axis",
    "s": "its distance from the other end",
    "C": "a couple",
}


def _pattern(ways: list[tuple[str, str]], sense: int) -> Matrix:
    """The member matrix in symbols."""
    start, _ = ways[0]

    def entry(first: tuple[str, str], second: tuple[str, str]) -> Maths:
        (node, way), (other_node, other_way) = first, second
        kinds, same = {way, other_way}, node == other_node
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


def _way_labels(ways: list[tuple[str, str]]) -> tuple[str, ...]:
    start, _ = ways[0]
    return tuple(f"{way}{1 if node == start else 2}" for node, way in ways)


def _is_plain(entry: MemberMatrix) -> bool:
    """Whether the member's own displacements are just those of its code numbers."""
    rows = entry.transformation.tolist()
    return all(row == [int(i == j) for j in range(len(rows))] for i, row in enumerate(rows))


class DirectLines:
    def __init__(self, method: DirectStiffness) -> None:
        self.method, self.page, self.lines = method, method.page, method.lines
        self.structure, self.coordinates = method.structure, method.coordinates
        self.members = list(zip(method.assembly.members, method.fixed, strict=True))
        used = sorted({*range(method.size), *(code for entry, _ in self.members for code in entry.codes)})
        self.labels = {code: str(label) for label, code in enumerate(used, 1)}

    def sections(self) -> Iterator[Section]:
        first = coordinates_section(self.coordinates)
        yield replace(first, blocks=(*first.blocks, *self._codes()))
        yield section(
            "Member matrices",
            "A member's end actions follow from its displacements by $k$ in its own axes, and by $K$ on code numbers.",
            self._matrices(),
        )
        yield section(
            "Stiffness matrix",
            "Entries with the same pair of code numbers are added, and those of held freedoms are left out.",
            self._assembly(),
            [name for name in self.method.values if name.startswith("K_")],
        )
        yield FixedEndLines(self.lines).moments_section()
        yield FixedEndLines(self.lines).forces_section()
        yield section(
            "Fixed-end forces",
            "The locked ends share each load by the lever rule, and their shears balance the fixed-end moments.",
            explained(_LETTERS, self._fixed_forces()),
        )
        yield section(
            "Joint loads and restraining forces",
            "$P$ is the load applied along each coordinate, and $PL$ sums the fixed-end actions with its number.",
            self._loads(),
            [f"PL_{index + 1}" for index in range(self.method.size)],
        )
        yield solve_section(self.method)
        yield section(
            "Member actions",
            "A member's end actions are its fixed-end actions $FEA$ plus its matrix times its end displacements $d$.",
            (block for entry, fixed in self.members for block in self._actions(entry, fixed)),
        )

    def _codes(self) -> Iterator[Block]:
        held = [(f, self.labels[code]) for f, code in held_codes(self.coordinates).items() if code in self.labels]
        if held:
            named = [part for f, label in held for part in (symbol(f.name(self.structure)), f" is {label}", ", ")]
            yield Paragraph(("The freedoms that are held take the next code numbers: ", *named[:-1], "."))

    def _matrices(self) -> Iterator[Block]:
        entries = [entry for entry, _ in self.members]
        yield Paragraph(prose("A member's own $x$ runs from its end 1 to its end 2, and its $y$ is to the left hand."))
        for ways in {len(entry.ways): entry.ways for entry in entries}.values():
            labels = _way_labels(ways)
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
        page, member, codes = self.page, entry.member, [self.labels[code] for code in entry.codes]
        data = [("length", page.shown(member.length), page.unit(LENGTH))]
        for name, value, dimension in (
            ("flexural rigidity", member.EI, RIGIDITY),
            ("axial rigidity", member.EA, FORCE),
        ):
            if value is not None:
                data.append((name, page.shown(value, 1), page.unit(dimension, 1)))
        words = [part for name, shown, unit in data for part in (f", {name} ", shown, f" {unit}".rstrip())]
        yield Paragraph((f"{member.name}, from {member.start} to {member.end}", *words, "."))
        k, R, K = (Symbol(letter, member.name) for letter in "kRK")
        if _is_plain(entry):
            yield Equation(K, k, result=matrix(page, entry.local.tolist(), 1, codes, codes))
            return
        ways = _way_labels(entry.ways)
        yield Equation(k, result=matrix(page, entry.local.tolist(), 1, ways, ways))
        yield Equation(R, result=matrix(page, entry.transformation.tolist(), 0, ways, codes))
        turned = row(Symbol("R′"), Symbol("k"), Symbol("R"))
        yield Equation(K, turned, result=matrix(page, entry.on_codes.tolist(), 1, codes, codes))

    def _assembly(self) -> Iterator[Block]:
        for (i, j), added in sorted(self.method.assembly.parts.items()):
            terms = [bare(self.page.known(Symbol("K", name), value, 1)) for name, value in added]
            yield self.page.line(f"K_{i + 1}_{j + 1}", terms, self.coordinates.stiffness_dimension(i, j), 1)
        yield from stiffness_matrix(self.method)

    def _name(self, prefixes: dict[str, str], member: Member, node: str, way: str) -> str:
        return f"{prefixes[way]}_{self.structure.end_name(member, node)}"

    def _loads(self) -> list[Block]:
        method, page = self.method, self.page
        terms = [self.lines.spring_terms(index) for index in range(method.size)]
        for index, place, action, share in method.carried():
            name = self._name(_FIXED, *place)
            factor = page.known(Symbol("R", symbol(name).subscript), share)
            terms[index].append(scaled(bare(page.known(name, action)), factor))
        return with_work_note([*self.lines.joint_load_lines(), *self.lines.restraint_lines(terms)])

    def _fixed_forces(self) -> Iterator[Block]:
        for entry, fixed in self.members:
            for (node, way), action in fixed.items():
                if way != TURNING:
                    terms = self._shared_loads(entry.member, node, way) + self._held_by_ends(entry.member, node, way)
                    subject = symbol(self._name(_FIXED, entry.member, node, way))
                    yield self.page.line(subject, terms, FORCE, value=action)

    def _shared_loads(self, member: Member, node: str, way: str) -> list[Term]:
        page, terms = self.page, []
        for load in self.structure.loading.on_members.get(member.name, ()):
            if not isinstance(load, Couple):
                along, across = member.components(member.line_of(load))
                share = across if way == ACROSS else along
                for size, at in resultants(load) if not negligible(share) else ():
                    arm = page.known("s", at if node == member.end else member.length - at)
                    knowns = page.known("W", abs(share) * size), arm, page.known("L", member.length)
                    terms.append(term(lambda W, s, L: W * s / L, *knowns, sign=-1 if share > 0 else 1))
        return terms

    def _held_by_ends(self, member: Member, node: str, way: str) -> list[Term]:
        """The part of a fixed-end force that comes from a tension, or that balances moments."""
        page, sense, side = self.page, self.structure.sense, 1 if node == member.end else -1
        if way == ALONG:
            return [bare(page.step(f"FEN_{member.name}"), side)] if member.name in self.method.locked.tensions else []
        loads = self.structure.loading.on_members.get(member.name, ())
        moments = [page.step(self._name(_FIXED, member, end, TURNING)) for end in member.nodes]
        moments += [page.known("C", sense * load.moment) for load in loads if isinstance(load, Couple)]
        turning = grouped(map(bare, moments))
        shear = term(lambda M, L: M / L, turning, page.known("L", member.length), sign=-side * sense)
        return [shear] if turning.value else []

    def _actions(self, entry: MemberMatrix, fixed: dict[tuple[str, str], Number]) -> Iterator[Block]:
        """FEA + k·d, and then the results that it holds."""
        page, member = self.page, entry.member
        names = [self._name(_ACTIONS, member, *way) for way in entry.ways]
        moments = [name for name, (_, way) in zip(names, entry.ways, strict=True) if way == TURNING]
        before = [fixed.get(way, 0) for way in entry.ways]
        after = [
            page.values[name] if name in moments else cleaned([action, *self._caused(shares)])
            for name, action, shares in zip(names, before, entry.actions, strict=True)
        ]
        own, moved = Symbol("d", member.name), [cleaned(self._caused(shares)) for shares in entry.free]
        if any(number_text(abs(share)) != "1" for shares in entry.free for share in shares.values()):
            yield self._own_displacements(own, entry, moved)
        formula = row(Symbol("k", member.name), own)
        substitution = row(matrix(page, entry.local.tolist(), 1), column(page, moved, -1))
        if any(before):
            formula, substitution = row(Symbol("FEA"), PLUS, formula), row(column(page, before), PLUS, substitution)
        yield Equation(named_column(names), formula, substitution, column(page, after))
        yield from self._tension(member)
        yield from (page.line(name, [], MOMENT) for name in moments)

    def _caused(self, shares: SparseRow) -> list[Number]:
        """What the displacement along each coordinate adds."""
        return [share * self.method.solved[index] for index, share in shares.items()]

    def _own_displacements(self, subject: Maths, entry: MemberMatrix, moved: list[Number]) -> Equation:
        """d = R·Δ, in which a freedom that is held counts as zero."""
        page, solved = self.page, self.method.solved
        coded = [solved[code] if code < len(solved) else 0 for code in entry.codes]
        product = row(matrix(page, entry.transformation.tolist()), column(page, coded, -1))
        return Equation(subject, row(Symbol("R", entry.member.name), symbol("Delta")), product, column(page, moved, -1))

    def _tension(self, member: Member) -> Iterator[Equation]:
        page = self.page
        if member.is_bar:
            line = page.line(f"N_{member.name}", [], FORCE, note=tension_note(page.values[f"N_{member.name}"]))
            yield replace(line, formula=symbol(self._name(_ACTIONS, member, member.end, ALONG)))
        elif member.EA is not None:
            tension = self.method.tensions[member.name]
            yield Equation(Symbol("T", member.name), result=number(tension), unit=page.unit(FORCE), note="mean tension")
