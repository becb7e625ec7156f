"""The working of moment distribution."""

from collections.abc import Iterator, Sequence

from ..arithmetic import Number
from ..notation import EQUALS, Digits, Symbol, number, prose, row, symbol
from ..units import FORCE, LENGTH, MOMENT, PURE
from ..working import Block, Equation, Paragraph, Section, Table, Text
from .formula import Known, Term, bare, grouped, summed, term, times, unknown
from .iteration import settled
from .iteration_working import IterationLines, per_lean
from .moment_distribution import TRIAL_MOMENT, Distribution, MomentDistribution, trial_drift
from .page import section
from .storeys import Column, Storey
from .table_figures import Figures
from .terms import weighted


class DistributionLines(IterationLines):
    def __init__(self, method: MomentDistribution) -> None:
        super().__init__(method)
        self.method = method

    def briefing(self) -> Iterator[Block]:
        yield from self.conventions()
        if self.method.trials:
            words = "With sway prevented, $MN$ is an end moment and $H$ the force to the right on a node's prop."
            yield Paragraph(prose(words))
            yield from self.other_sways_note()
            yield self.storey_table(heights=False)

    def sections(self) -> Iterator[Section]:
        method = self.method
        yield from self.opening()
        yield section(
            "Distribution with sway prevented" if method.storeys else "Distribution",
            "Balance each end by minus $DF$ times $UM$, carry half to the far end, balance what arrives, and so on.",
            self._propped(),
        )
        yield section(
            "Forces on the props",
            "If the props that prevent sway carry any force, the joints move and the moments need correcting.",
            self.with_storey_note(self._prop_forces()),
        )
        for storey in method.storeys if method.trials else ():
            moved = storey.translation.node if storey.translation else "the storey"
            yield section(
                f"Trial {storey.title}" if storey.translation else f"Trial sway of {storey.title}",
                f"Move {moved} {storey.way} with the joints locked, distribute, and find the props' forces $QS$.",
                self._trial(storey),
            )
        yield section(
            "Correction for sway",
            "Take the share $c$ of each trial sway that leaves no force on the props.",
            self._shares() if method.trials else (),
        )
        if method.trials:
            purpose = "Add the corrections to the moments found with sway prevented."
        else:
            purpose = "Add up each column: the starting moment, the balances $B$ and the carry-overs $CO$."
        yield section("End moments", purpose, self.final_moments({end: self._end_moment(end) for end in self.unpinned}))
        rotations = [self._rotation(end) for end in method.stiffest_ends]
        yield self.displacements(rotations, {s.number: self._drift(s) for s in method.storeys if method.trials})

    def _propped(self) -> Iterator[Block]:
        method = self.method
        if method.joints:
            yield self._table(method.propped, is_loaded=True)
        if method.storeys:
            yield Paragraph(prose("Each total $MN$ is the starting moment, the balances $B$ and the carry-overs $CO$."))
        for end in self.unpinned if method.storeys else ():
            yield self.page.line(f"MN_{self.ends[end].name}", self._column_sum(end), MOMENT)

    def _column_sum(self, end: int) -> list[Term]:
        propped, tidy = self.method.propped, self.method.tidy
        sums = (("ΣB", tidy(propped.balanced(end))), ("ΣCO", tidy(sum(cells[end] for cells in propped.carried))))
        return [bare(self.start(end)), *(bare(self.at_end(base, end, value)) for base, value in sums if value)]

    def _columns(self, is_loaded: bool) -> list[int | str]:
        """One for each end, joint by joint. An overhang's moment, given by name, stands in a column of its own."""
        columns: list[int | str] = []
        worked = self.method.worked
        for node in self.structure.nodes:
            here = [end for end in worked if self.ends[end].node == node]
            columns += [*here, *(self.overhang_moments(node) if here and is_loaded else ())]
        return columns

    def _table(self, distribution: Distribution, is_loaded: bool) -> Table:
        method, columns = self.method, self._columns(is_loaded)
        figures = Figures(max(map(abs, (*distribution.start, *distribution.moments))))

        def moments(label: str, values: Sequence[Number]) -> tuple[Text, ...]:
            return label, *(figures.cell(method.values[c] if isinstance(c, str) else values[c]) for c in columns)

        factors = ((number(method.factors[c]),) if isinstance(c, int) and c in self.turning else "" for c in columns)
        rows: tuple[tuple[Text, ...], ...] = (
            ("DF", *factors),
            moments("MFEM or FEM" if method.known and is_loaded else "FEM", distribution.start),
            *_cycle_rows(distribution, columns, figures),
            moments("Total, MS" if not is_loaded else "Total, MN" if method.storeys else "Total", distribution.moments),
        )
        headers = ("End", *(c.removeprefix("M_") if isinstance(c, str) else self.ends[c].name for c in columns))
        return Table(headers, rows, figures.caption("Moments", self.page.unit(MOMENT)), (1, len(rows) - 1))

    def _prop_forces(self) -> Iterator[Block]:
        for storey in self.method.storeys:
            yield self.storey_force(storey, self.lines.moments("MN"))

    def _trial_drift(self, storey: Storey) -> Known:
        return self.page.known(Symbol("δ", f"0,{storey.number}"), trial_drift(storey), -1)

    def _trial(self, storey: Storey) -> Iterator[Block]:
        page, method, drift, first = self.page, self.method, self._trial_drift(storey), storey.columns[0]
        name = self.ends[first.first].member.name
        yield Paragraph(f"Any sway will do. Take the one that gives {name} a fixed-end moment of size {TRIAL_MOMENT}.")
        share = _sway_share(first)
        sway = term(lambda EI, L: TRIAL_MOMENT * L**2 / (share * EI), *self.lines.bending(first.first))
        sway = per_lean(sway, abs(first.lean))
        yield page.line(drift.symbol, [sway], LENGTH, -1)
        for column in storey.columns:
            yield self._trial_moments(column, drift)
        if method.joints:
            yield self._table(method.trials[storey.number], is_loaded=False)
        moments = [page.step(f"MS_{end.name}_{storey.number}") for end in self.ends]
        for other in method.storeys:
            shears = self.lines.chord_terms(other.mode, moments, -1)
            yield page.line(f"QS_{other.number}_{storey.number}", shears, FORCE)

    def _trial_moments(self, column: Column, drift: Known) -> Equation:
        share, sign = _sway_share(column), -self.structure.sense * (1 if column.lean > 0 else -1)
        knowns = *self.lines.bending(column.first), grouped(weighted([(abs(column.lean), drift)]))
        moment = term(lambda EI, L, sway: -share * EI * sway / L**2, *knowns, sign=sign)
        names = [part for end in column.rigid_ends for part in (EQUALS, symbol(f"FEM_{self.ends[end].name}"))]
        return self.page.line(row(*names[1:]), [moment], MOMENT)

    def _shares(self) -> Iterator[Block]:
        page, storeys = self.page, list(self.method.trials)
        if len(storeys) == 1:
            knowns = page.step(f"Q_{storeys[0]}"), page.step(f"QS_{storeys[0]}_{storeys[0]}")
            yield page.line(f"c_{storeys[0]}", [term(lambda Q, S: -Q / S, *knowns)], PURE)
            return
        for i in storeys:
            parts = [term(times, page.step(f"QS_{i}_{j}"), unknown(f"c_{j}")) for j in storeys]
            formula, substitution, _ = summed([bare(page.step(f"Q_{i}")), *parts])
            yield Equation(formula, substitution, result=Digits("0"))
        yield Paragraph("Elimination gives:")
        yield from (page.line(f"c_{i}", [], PURE) for i in storeys)

    def _end_moment(self, end: int) -> list[Term]:
        page, name = self.page, self.ends[end].name
        if not self.method.trials:
            return self._column_sum(end)
        corrections = [term(times, page.step(f"c_{n}"), page.step(f"MS_{name}_{n}")) for n in self.method.trials]
        return [bare(page.step(f"MN_{name}")), *corrections]

    def _rotation(self, end: int) -> Term:
        method, page = self.method, self.page
        terms = [bare(self.at_end("ΣB", end, method.tidy(method.propped.balanced(end))))]
        for n, trial in method.trials.items():
            known = page.known(f"ΣB_{self.ends[end].name}_{n}", settled(trial.balanced(end), TRIAL_MOMENT))
            terms.append(term(times, page.step(f"c_{n}"), known))
        return term(lambda moment, k: moment / k, grouped(terms), self.stiffness(end))

    def _drift(self, storey: Storey) -> Term:
        return term(times, self.page.step(f"c_{storey.number}"), self._trial_drift(storey))


def _cycle_rows(distribution: Distribution, columns: list[int | str], figures: Figures) -> Iterator[tuple[Text, ...]]:
    """Up to the last balance that is large enough to show."""

    def cells(values: Sequence[Number]) -> list[Text]:
        return [figures.cell(values[c]) if isinstance(c, int) and figures.shows(values[c]) else "" for c in columns]

    for count, (balance, carry) in enumerate(zip(distribution.balances, distribution.carried, strict=True), 1):
        if not any(balanced := cells(balance)):
            return
        yield f"Balance {count}", *balanced
        if any(carried := cells(carry)):
            yield "Carry-over", *carried


def _sway_share(column: Column) -> int:
    """Of EI·δ/L², in the moment that a sway causes."""
    return 3 if column.has_pinned_end else 6
