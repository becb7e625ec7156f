"""The stiffness method by the system approach: K is built column by column, from unit displacements."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from itertools import combinations_with_replacement
from math import prod
from typing import NamedTuple

from ..arithmetic import Number, cleaned
from ..model import Structure, per_layout
from ..notation import EQUALS, Maths, Symbol, maths, number, number_text, prose, row, symbol
from ..stiffness.coefficients import axial_stiffness, far_moment, near_moment, sway_force, sway_moment
from ..units import FORCE_PER_LENGTH, LENGTH
from ..working import Block, Paragraph, Section, Table, Text
from .coordinates import Coordinates, Spring, without_overhangs
from .equations_working import moments_section, solve_section, stiffness_matrix, tensions_section
from .fixed_end_working import FixedEndLines
from .formula import Formula, Term, bare, scaled, term
from .joint_equations import Forces, MatrixMethod, Rows
from .locked_working import with_work_note
from .motion_working import coordinates_section, described, matrix_briefing
from .overhang_working import overhangs_section
from .page import section
from .recorder import Recorder


class Share(NamedTuple):
    """What one member or spring adds to an entry of K."""

    owner: int | str | Spring  # the number of a bending member's first end, or the name of a member that stretches
    stiffness: Number
    formula: Formula = near_moment  # of a member that bends
    factors: tuple[tuple[int, Number], ...] = ()  # a translation coordinate, and how far it sways or stretches it

    @property
    def value(self) -> Number:
        return self.stiffness * prod(factor for _, factor in self.factors)


def _shares(coordinates: Coordinates) -> dict[tuple[int, int], list[Share]]:
    """For each entry of K on or above the diagonal."""
    shares: dict[tuple[int, int], list[Share]] = defaultdict(list)

    def add_pairs(row: dict[int, Number], share: Share) -> None:
        for i, j in combinations_with_replacement(sorted(row), 2):
            shares[i, j].append(share._replace(factors=((i, row[i]), (j, row[j]))))

    for first, sways in coordinates.sways.items():
        ends = coordinates.ends[first : first + 2]
        EI, L = ends[0].EI, ends[0].member.length
        turns = sorted(end.turn for end in ends if end.turn is not None)
        for turn in turns:
            shares[turn, turn].append(Share(first, near_moment(EI, L), near_moment))
            for index, sway in sways.items():
                shares[turn, index].append(Share(first, sway_moment(EI, L), sway_moment, ((index, sway),)))
        if len(turns) == 2:
            shares[turns[0], turns[1]].append(Share(first, far_moment(EI, L), far_moment))
        if sways:
            add_pairs(sways, Share(first, sway_force(EI, L), sway_force))
    for name, EA in coordinates.stretching.items():
        stiffness = axial_stiffness(EA, coordinates.members[name].length)
        add_pairs(coordinates.stretches[name], Share(name, stiffness))
    for spring in coordinates.springs:
        add_pairs(spring.row, Share(spring, spring.stiffness))
    return shares


def _upper(coordinates: Coordinates) -> Rows:
    rows: Rows = [{} for _ in coordinates.freedoms]
    for (i, j), shares in _shares(coordinates).items():
        rows[i][j] = cleaned([share.value for share in shares])
    return rows


@per_layout
def _usual_upper(structure: Structure) -> Rows:
    return _upper(without_overhangs(structure))


class SystemStiffness(MatrixMethod):
    title = "Stiffness method (system approach)"

    def __init__(self, structure: Structure, recorder: Recorder) -> None:
        self._run(structure, without_overhangs(structure), recorder)

    def _restraints(self, fixed: Forces) -> list[Number]:
        return self._recorded_restraints(self.locked.restraints(*fixed))

    def _matrix(self) -> Rows:
        is_usual = self.coordinates is without_overhangs(self.structure)
        return self._recorded_matrix(_usual_upper(self.structure) if is_usual else _upper(self.coordinates))

    def briefing(self) -> tuple[Block, ...]:
        advice = []
        if self.coordinates.pinned:
            advice.append("A pinned end has a coordinate of its own, so use $4EI/L$ beside it, not $3EI/L$.")
        if self.coordinates.overhangs:
            advice.append("The force and moment from an overhang are joint loads: put them in $P$, not in $PL$.")
        return matrix_briefing(self.coordinates, advice)

    def _own_sections(self) -> Iterator[Section]:
        yield coordinates_section(self.coordinates)
        yield self.lines.unit_movements_section()
        yield overhangs_section(self.page, self.locked.hanging)
        yield self._bars_section()
        yield FixedEndLines(self.lines).moments_section()
        yield FixedEndLines(self.lines).forces_section()
        yield section(
            "Joint loads and restraining forces",
            "$P$ is the load applied along each coordinate, and $PL$ is what it takes to hold that coordinate locked.",
            self._load_lines(),
            [f"PL_{index + 1}" for index in range(self.size)],
        )
        yield section(
            "Stiffness matrix",
            "Each column of $K$ holds the forces needed to move one coordinate by one while the others stay locked.",
            self._column_lines(),
            [name for name in self.values if name.startswith("K_")],
        )
        yield solve_section(self)
        yield moments_section(self)
        yield tensions_section(self)

    def _bars_section(self) -> Section:
        page, structure, rows = self.page, self.structure, list[tuple[Text, ...]]()
        for name, EA in self.coordinates.stretching.items():
            member = structure.members[name]
            cells = (number(member.length), page.shown(axial_stiffness(EA, member.length), 1))
            cosines = [number(member.direction[axis]) for axis in structure.axes]
            rows.append((name, f"{member.start} to {member.end}", *((cell,) for cell in (*cells, *cosines))))
        headers = (
            "Member",
            "From",
            page.heading("L", LENGTH),
            page.heading(row(symbol("k"), EQUALS, maths("EA/L")), FORCE_PER_LENGTH, 1),
        )
        table = Table(
            (*headers, *((Symbol("c", "xyz"[axis]),) for axis in structure.axes)), tuple(rows), label_columns=2
        )
        purpose = (
            "A unit movement along an axis stretches a member by the direction cosine $c$ if its second end moves, "
            "and by $-c$ if its first does."
        )
        return section("Axial stiffnesses and direction cosines", purpose, [table] if rows else [])

    def _load_lines(self) -> list[Block]:
        moments = self.lines.moments("FEM")
        terms = [self.lines.restraint_terms(index, moments) for index in range(self.size)]
        lines = [*self.lines.joint_load_lines(), *self.lines.restraint_lines(terms)]
        return with_work_note(lines, along_translations=any(terms[self.coordinates.rotations :]))

    @cached_property
    def _columns(self) -> list[dict[int, list[Share]]]:
        """The shares of each entry on or above the diagonal, by column and then by row."""
        columns: list[dict[int, list[Share]]] = [{} for _ in range(self.size)]
        for (i, j), shares in sorted(_shares(self.coordinates).items()):
            columns[j][i] = shares
        return columns

    def _column_lines(self) -> Iterator[Block]:
        coordinates = self.coordinates
        for j, column in enumerate(self._columns):
            movement = described(self.structure, coordinates.freedoms[j])
            yield Paragraph((f"Column {j + 1}. {movement}, equal to one.", *self._deformations(j)))
            for i, shares in column.items():
                dimension = coordinates.stiffness_dimension(i, j)
                yield self.page.line(f"K_{i + 1}_{j + 1}", map(self._term, shares), dimension, 1)
        if self.size > 1:
            yield Paragraph(prose("$K$ is symmetric, and is zero where no member joins two coordinates."))
        yield from stiffness_matrix(self)

    def _deformations(self, index: int) -> Iterator[str | Maths]:
        if not (mode := self.coordinates.modes.get(index)):
            return
        sways = {self.coordinates.ends[first].member.name: sway for first, sway in mode.sways.items()}
        for words, amounts in (
            (" One end moves past the other by $delta", sways),
            (" Members stretch by $e", mode.stretches),
        ):
            if amounts:
                listing = ", ".join(f"{number_text(amount)} for {name}" for name, amount in amounts.items())
                yield from (*prose(f"{words}_{index + 1}$"), f" = {listing}.")

    def _term(self, share: Share) -> Term:
        owner, _, formula, factors = share
        if isinstance(owner, Spring):
            letter, stiffness = "d", bare(self.lines.spring(owner))
        elif isinstance(owner, str):
            letter, stiffness = "e", bare(self.page.known(Symbol("k", owner), share.stiffness, 1))
        else:
            letter, stiffness = "δ", term(formula, *self.lines.bending(owner, named=True))
        return scaled(stiffness, *(self.page.known(Symbol(letter, str(i + 1)), value) for i, value in factors))
