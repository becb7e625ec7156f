"""The working of moment distribution."""

from collections.abc import Callable, Iterator, Sequence

from ..arithmetic import Number
from ..notation import Digits, Symbol, number, row, symbol, total
from ..stiffness.coefficients import sway_moment
from ..units import FORCE, LENGTH, MOMENT, PURE
from ..working import Block, Equation, Paragraph, Section, Table, Text
from .formula import Known, Term, bare, grouped, section, term, times
from .iteration_working import Figures, IterationLines
from .moment_distribution import TRIAL_MOMENT, Distribution, MomentDistribution, trial_drift
from .storeys import Storey


class DistributionLines(IterationLines):
    def __init__(self, method: MomentDistribution) -> None:
        super().__init__(method)
        self.method = method

    def briefing(self) -> tuple[Block, ...]:
        sentences = ["DF = k/Σk.", *self.conventions()]
        if self.method.storeys:
            sentences.append("MN is an end moment with every floor propped. Number the storeys from the ground.")
        return (Paragraph(" ".join(sentences)),)

    def sections(self) -> Iterator[Section]:
        method = self.method
        yield from self.opening()
        yield section(
            "Distribution with sway prevented" if method.storeys else "Distribution",
            "Balance every joint by its factors, carry half of each balance to the far end, and repeat.",
            self._propped(),
        )
        yield section(
            "Forces on the props",
            "If the props that prevent sway carry any force, the frame sways and the moments need correcting.",
            self._prop_forces(),
        )
        for position, (storey, trial) in enumerate(zip(method.storeys, method.trials, strict=False), 1):
            yield section(
                f"Trial sway of storey {position}",
                "Sway the storey to the right with the joints locked, distribute, and find the forces on the props.",
                self._trial(position, storey, trial),
            )
        yield section(
            "Correction for sway",
            "Take the share $c$ of each trial sway that leaves no force on the props.",
            self._shares(),
        )
        if method.trials:
            purpose = "Add the corrections to the moments found with sway prevented."
        else:
            purpose = "Add up each column: the starting moment, the balances $B$ and the carry-overs $CO$."
        yield section("End moments", purpose, self.final_moments({end: self._end_moment(end) for end in self.unpinned}))
        rotations = [self._rotation(joint.ends[0]) for joint in method.joints]
        yield self.displacements(rotations, [self._drift(position) for position in range(len(method.trials))])

    def _named(self, base: str, end: int, value: Number) -> Known:
        return self.page.known(Symbol(base, symbol(f"M_{self.ends[end].name}").subscript), value)

    def _propped(self) -> Iterator[Block]:
        method = self.method
        if method.joints:
            yield self._table(method.propped, is_loaded=True)
        for end in self.unpinned if method.storeys else ():
            yield self.page.line(f"MN_{self.ends[end].name}", self._column_sum(end), MOMENT)

    def _column_sum(self, end: int) -> list[Term]:
        propped, tidy = self.method.propped, self.method.tidy
        sums = (("ΣB", tidy(propped.balanced(end))), ("ΣCO", tidy(sum(cells[end] for cells in propped.carried))))
        return [bare(self.start(end)), *(bare(self._named(base, end, value)) for base, value in sums if value)]

    def _table(self, distribution: Distribution, is_loaded: bool) -> Table:
        """A column for each end, joint by joint; an overhang's moment stands in a column of its own."""
        method, worked = self.method, self.method.worked
        columns: list[int | str] = []
        for node in self.structure.nodes:
            here = [end for end in worked if self.ends[end].node == node]
            columns += [*here, *(self.overhang_moments(node) if here and is_loaded else ())]
        figures = Figures(max(map(abs, (*distribution.start, *distribution.moments))))
        turning = {end for joint in method.joints for end in joint.ends}

        def line(
            label: str, cell: Callable[[int], Text], fixed: Callable[[str], Text] = lambda _: ""
        ) -> tuple[Text, ...]:
            return label, *(fixed(column) if isinstance(column, str) else cell(column) for column in columns)

        def moments(label: str, values: Sequence[Number]) -> tuple[Text, ...]:
            return line(label, lambda end: figures.cell(values[end]), lambda name: figures.cell(method.values[name]))

        def changes(label: str, values: Sequence[Number]) -> tuple[Text, ...]:
            return line(label, lambda end: figures.cell(values[end]) if figures.shows(values[end]) else "")

        rows = [line("DF", lambda end: (number(method.factors[end]),) if end in turning else "")]
        rows.append(moments("MFEM or FEM" if method.known and is_loaded else "FEM", distribution.start))
        for count, (balance, carry) in enumerate(zip(distribution.balances, distribution.carried, strict=True), 1):
            cycle = (changes(f"Balance {count}", balance), changes("Carry-over", carry))
            rows += [cells for cells in cycle if any(cells[1:])]
        rows.append(
            moments("Total, MS" if not is_loaded else "Total, MN" if method.storeys else "Total", distribution.moments)
        )
        headers = line("End", lambda end: self.ends[end].name, lambda name: name.removeprefix("M_"))
        return Table(headers, tuple(rows), f"Moments ({self.page.unit(MOMENT)})", (1, len(rows) - 1))

    def _prop_forces(self) -> Iterator[Block]:
        if storeys := self.method.storeys:
            yield self.storey_note()
            moments = self.lines.moments("MN")
            yield from (self.storey_force(position, storey, moments) for position, storey in enumerate(storeys, 1))

    def _trial(self, position: int, storey: Storey, trial: Distribution) -> Iterator[Block]:
        page, method = self.page, self.method
        drift = page.known("delta_0", trial_drift(storey), -1)
        name = self.ends[storey.columns[0].first].member.name
        yield Paragraph(f"Any sway will do. Take the one that gives {name} fixed-end moments of size {TRIAL_MOMENT}.")
        yield page.line(drift.symbol, [Term(drift.shown, drift.shown, drift.value)], LENGTH, -1)
        for column in storey.columns:
            formula = _both_fixed if len(column.rigid_ends) == 2 else _one_pinned
            moment = term(formula, *self.lines.bending(column.first), drift, sign=-self.structure.sense)
            yield page.line(self._named("FEM", column.rigid_ends[0], 0).symbol, [moment], MOMENT)
        if method.joints:
            yield self._table(trial, is_loaded=False)
        moments = [page.step(f"MS_{end.name}_{position}") for end in self.ends]
        for other, swayed in enumerate(method.storeys, 1):
            yield page.line(f"QS_{other}_{position}", self.lines.chord_terms(swayed.mode, moments, -1), FORCE)

    def _shares(self) -> Iterator[Block]:
        page, count = self.page, len(self.method.trials)
        if count == 1:
            yield page.line("c_1", [term(lambda Q, S: -Q / S, page.step("Q_1"), page.step("QS_1_1"))], PURE)
            return
        for i in range(1, count + 1):
            terms = [row(number(page.values[f"QS_{i}_{j}"]), symbol(f"c_{j}")) for j in range(1, count + 1)]
            yield Equation(total([number(page.values[f"Q_{i}"]), *terms]), result=Digits("0"))
        yield from (page.line(f"c_{i}", [], PURE) for i in range(1, count + 1))

    def _end_moment(self, end: int) -> list[Term]:
        page, name = self.page, self.ends[end].name
        if not self.method.trials:
            return self._column_sum(end)
        positions = range(1, len(self.method.trials) + 1)
        corrections = [term(times, page.step(f"c_{n}"), page.step(f"MS_{name}_{n}")) for n in positions]
        return [bare(page.step(f"MN_{name}")), *corrections]

    def _rotation(self, end: int) -> Term:
        method, page = self.method, self.page
        terms = [bare(self._named("ΣB", end, method.tidy(method.propped.balanced(end))))]
        for n, trial in enumerate(method.trials, 1):
            balanced = trial.balanced(end)
            known = page.known(Symbol("ΣB", f"{self.ends[end].name},{n}"), balanced if abs(balanced) > 1e-9 else 0)
            terms.append(term(times, page.step(f"c_{n}"), known))
        return term(lambda moment, k: moment / k, grouped(terms), self.stiffness(end))

    def _drift(self, position: int) -> Term:
        trial = self.page.known("delta_0", trial_drift(self.method.storeys[position]), -1)
        return term(times, self.page.step(f"c_{position + 1}"), trial)


def _both_fixed(EI: Number, L: Number, drift: Number) -> Number:
    return sway_moment(EI * drift, L)


def _one_pinned(EI: Number, L: Number, drift: Number) -> Number:
    return -3 * EI * drift / L**2
