"""The working of Kani's method."""

from collections.abc import Iterator
from dataclasses import replace

from ..notation import Symbol, number, number_text, prose, symbol
from ..units import LENGTH, MOMENT, PURE
from ..working import Block, Paragraph, Section, Table, Text
from .coordinates import far_end
from .formula import Known, Term, bare, defined, term, times
from .iteration_working import IterationLines, per_lean, subscripted
from .kani import (
    Cycle,
    Kani,
    displacement_factor,
    from_other_sway,
    joint_rotation,
    ratios,
    storey_moment,
    sway_stiffnesses,
)
from .page import section
from .storeys import Column, Storey
from .table_figures import Figures

_TURN, _SWAY = Symbol("M′"), Symbol("M″")
_MOST_ROWS = 16  # a longer table of cycles shows its start and its end
_GAP = "…"  # labels the row that stands for those left out
_PINNED_COLUMN = "A column with a pinned end counts as 1.5 times its height, with $k = 3EI/L$ and $m = 0.75$."
_OTHER_SWAY = (
    "In a sway that is no storey, each member that it bends counts as a column, with its length for its height, and "
    "$C$ is multiplied by how far one end moves past the other, so it may be negative."
)


class KaniLines(IterationLines):
    def __init__(self, method: Kani) -> None:
        super().__init__(method)
        self.method = method
        self.final = Cycle(method.turns, method.sways)
        self.columns = method.columns

    def briefing(self) -> Iterator[Block]:
        turns = " + 2", _TURN, " (near end) + ", _TURN, " (far end)"
        sway = (" + ", _SWAY) if self.columns else ()
        yield Paragraph((*prose("Each end moment is $FEM$"), *turns, *sway, "."))
        yield from self.conventions()
        if self.columns:
            factor = defined("SF", displacement_factor, "C", "k", "ΣmC²k")
            moment = defined("SM", storey_moment, "Q", "h_r", sign=-self.structure.sense)
            rest = ", with $C = h_r/h$ and $m = 1$." + (f" {_PINNED_COLUMN}" if self._has_pinned_column else "")
            yield Paragraph(("For sway, use ", factor, " and ", moment, *prose(rest)))
            words = "$H$ is the force to the right that a prop at a node would receive with the joints locked"
            yield Paragraph(prose(f"{words}{', once the pinned ends are released' if self.method.known else ''}."))
            if self.other_sways:
                yield from (*self.other_sways_note(), Paragraph(prose(_OTHER_SWAY)))
            yield self.storey_table(heights=True)

    @property
    def _has_pinned_column(self) -> bool:
        return any(column.has_pinned_end for column in self.columns)

    def sections(self) -> Iterator[Section]:
        method = self.method
        yield from self.opening()
        yield section(
            "Displacement factors",
            "The columns of a storey share its sway by stiffness $k$ and by $C$, the reference height over their own.",
            self._displacement_factors(),
        )
        yield section(
            "Storey moments",
            "The storey moment stands for the sideways force that the columns of a storey must carry.",
            self.with_storey_note(self._storey_moments()),
        )
        yield section(
            "Cycles",
            "From zero, find each contribution in turn from the latest values of the others, until none changes.",
            self._cycles() if method.size else (),
        )
        yield section(
            "End moments",
            "Add to each fixed-end moment twice the near end's contribution, once the far end's, and any from sway.",
            self.final_moments({end: self._end_moment(end) for end in self.unpinned}),
        )
        turns = method.stiffest_ends
        rotations = [term(joint_rotation, self._turn(end, self.final), self.stiffness(end)) for end in turns]
        drifts = {storey.number: self._drift(storey.columns[0]) for storey in method.storeys}
        yield self.displacements(rotations, drifts)

    def _turn(self, end: int, cycle: Cycle) -> Known:
        return self.at_end("M′", end, self.method.tidy(cycle.turns[end]))

    def _sway(self, column: Column, cycle: Cycle) -> Known:
        return self.page.known(subscripted("M″", column.name), self.method.tidy(cycle.sways[column.name]))

    def _displacement_factors(self) -> Iterator[Block]:
        page = self.page
        if self._has_pinned_column:
            yield Paragraph(prose(_PINNED_COLUMN))
        if self.other_sways:
            yield Paragraph(prose(_OTHER_SWAY))
        for storey in self.method.storeys:
            yield self._shares_table(storey)
            total = page.known(Symbol("ΣmC²k"), sum(sway_stiffnesses(storey)), 1)
            for column, C in zip(storey.columns, ratios(storey), strict=True):
                knowns = page.known("C", C), page.known("k", column.stiffness, 1), total
                yield page.line(f"SF_{column.name}", [term(displacement_factor, *knowns)], PURE)

    def _shares_table(self, storey: Storey) -> Table:
        page, shares = self.page, sway_stiffnesses(storey)
        rows: list[tuple[Text, ...]] = []
        for column, C, share in zip(storey.columns, ratios(storey), shares, strict=True):
            cells = (
                *map(number, (column.height, C, column.weight)),
                page.shown(column.stiffness, 1),
                page.shown(share, 1),
            )
            rows.append((self.ends[column.first].member.name, *((cell,) for cell in cells)))
        rows.append(("Sum", "", "", "", "", (page.shown(sum(shares), 1),)))
        stiffnesses = page.heading("k", MOMENT, 1), page.heading(Symbol("mC²k"), MOMENT, 1)
        headers = (
            "Member" if storey.translation else "Column",
            page.heading("h", LENGTH),
            (Symbol("C"),),
            (Symbol("m"),),
            *stiffnesses,
        )
        height = f"{number_text(storey.reference)} {page.unit(LENGTH)}"
        caption = (f"{storey.title.capitalize()}, with the reference height ", symbol("h_r"), f" = {height}")
        return Table(headers, tuple(rows), caption, (len(rows) - 1,))

    def _storey_moments(self) -> Iterator[Block]:
        page, moments = self.page, [self.start(end) for end in range(len(self.ends))]
        for storey in self.method.storeys:
            yield self.storey_force(storey, moments)
            knowns = page.step(f"Q_{storey.number}"), page.known("h_r", storey.reference)
            terms = [term(storey_moment, *knowns, sign=-self.structure.sense)] if knowns[0].value else []
            yield page.line(f"SM_{storey.number}", terms, MOMENT)

    def _cycles(self) -> Iterator[Block]:
        method = self.method
        turn = _TURN, *prose(" is the contribution of an end's rotation: its factor times the sum $S$ at its joint. ")
        sway = _SWAY, *prose(" is that of a column's sway: its factor times the sum $S$ for its storey. ")
        shared = "A member in several sways has a contribution from each, which enters the sums of the others. "
        note = shared if any(map(method.shared, method.storeys)) else ""
        yield Paragraph((*turn, *(sway if self.columns else ()), f"{note}In the first cycle:"))
        yield from self._cycle(method.cycles[0], is_first=True)
        yield (table := self._table())
        if self.other_sways and any(label == _GAP for label, *_ in table.rows):
            yield Paragraph("The cycles settle slowly when joints move like this. Slope-deflection is quicker by hand.")
        yield Paragraph("One more cycle, from the final values, gives them back:")
        yield from self._cycle(self.final, is_first=False)

    def _cycle(self, cycle: Cycle, is_first: bool) -> Iterator[Block]:
        method, page = self.method, self.page
        latest = Cycle([0.0] * len(cycle.turns), dict.fromkeys(cycle.sways, 0.0)) if is_first else cycle
        for node, _, ends in method.joints:
            parts = [
                page.step(f"UM_{node}"),
                *(self._turn(far_end(end), latest) for end in ends if far_end(end) in self.turning),
            ]
            parts += [self._sway(column, latest) for end in ends for column in method.columns_at(end)]
            found = {f"RC_{self.ends[end].name}": (self._turn(end, cycle), self.factor(end)) for end in ends}
            yield from self._contributions(node, list(map(bare, parts)), found, is_first)
            for end in ends:
                latest.turns[end] = cycle.turns[end]
        for storey in method.storeys:
            terms = [bare(page.step(f"SM_{storey.number}"))]
            for column, C in zip(storey.columns, ratios(storey), strict=True):
                turns = [self._turn(end, latest) for end in column.rigid_ends if end in self.turning]
                terms += [bare(turn) if C == 1 else term(times, page.known("C", C), turn) for turn in turns]
            for C, other in method.shared(storey):
                knowns = page.known("m", other.weight), page.known("C", C), self._sway(other, latest)
                terms.append(term(from_other_sway, *knowns))
            found = {f"DC_{c.name}": (self._sway(c, cycle), page.step(f"SF_{c.name}")) for c in storey.columns}
            yield from self._contributions(str(storey.number), terms, found, is_first)
            latest.sways.update({column.name: cycle.sways[column.name] for column in storey.columns})

    def _contributions(
        self, place: str, terms: list[Term], found: dict[str, tuple[Known, Known]], is_first: bool
    ) -> Iterator[Block]:
        """The sum at a joint or storey, and what it gives. `found` has each contribution and its factor, by step."""
        total = self.page.known(Symbol("S", place), self.method.tidy(sum(part.value for part in terms)))
        yield self.page.line(total.symbol, terms, MOMENT, value=total.value)
        for step, (contribution, factor) in found.items():
            line = self.page.line(contribution.symbol, [term(times, factor, total)], MOMENT, value=contribution.value)
            yield line if is_first else replace(line, step=step)

    def _table(self) -> Table:
        method = self.method

        def knowns(cycle: Cycle) -> list[Known]:
            turns = [self._turn(end, cycle) for joint in method.joints for end in joint.ends]
            return turns + [self._sway(column, cycle) for column in self.columns]

        final = knowns(self.final)
        figures, rows = Figures(max(method.scale, *(abs(known.value) for known in final))), list[tuple[Text, ...]]()
        for count, cycle in enumerate(method.cycles, 1):
            rows.append((str(count), *(figures.cell(known.value) for known in knowns(cycle))))
            if count > 1 and rows[-1][1:] == rows[-2][1:]:
                break
        if len(rows) > _MOST_ROWS:
            last = rows[-2:] if rows[-1][1:] == rows[-2][1:] else []
            rows[_MOST_ROWS // 2 :] = [(_GAP, *[""] * len(final)), *last]
        rows.append(("Final", *(figures.cell(known.value) for known in final)))
        headers: tuple[Text, ...] = ("Cycle", *((known.symbol,) for known in final))
        return Table(headers, tuple(rows), figures.caption("Contributions", self.page.unit(MOMENT)), (len(rows) - 1,))

    def _end_moment(self, end: int) -> list[Term]:
        terms = [bare(self.start(end)), term(lambda M: 2 * M, self._turn(end, self.final))]
        if not (self.half and end in self.half.cut):
            terms.append(bare(self._turn(far_end(end), self.final)))
        return terms + [bare(self._sway(column, self.final)) for column in self.method.columns_at(end)]

    def _drift(self, column: Column) -> Term:
        knowns = (
            self._sway(column, self.final),
            self.page.known("h", column.height),
            self.stiffness(column.rigid_ends[0]),
        )
        sign = self.structure.sense * (1 if column.lean > 0 else -1)
        return per_lean(term(lambda M, h, k: 2 * M * h / (3 * k), *knowns, sign=sign), abs(column.lean))
