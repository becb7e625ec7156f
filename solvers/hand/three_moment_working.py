"""The worked solution by the three-moment equation."""

from collections.abc import Iterator
from dataclasses import replace

from ..arithmetic import Number, certain_sign, cleaned, negligible
from ..errors import listed
from ..notation import Brackets, Maths, Symbol, maths, negated, product, prose, symbol, total
from ..units import FORCE, LENGTH, MOMENT, PURE, RIGIDITY
from ..working import Block, Equation, Paragraph, Section
from .continuous_beam import End, Unknown
from .counting import static_count
from .formula import Known, Term, bare, term, times
from .free_span import legend, load_terms, shares
from .matrices import solved_together
from .page import Page, section
from .redundants import released
from .terms import tidied, weighted
from .three_moment import (
    ThreeMoment,
    coefficients,
    from_bending,
    from_load,
    from_moment,
    from_rotation,
    from_settlement,
    rigidity,
)
from .unit_load import UnitLoads
from .unit_load_working import displacements
from .virtual_work import free_spans

_MOST_WRITTEN = 12  # equations that are also set out as a matrix


def briefing(method: ThreeMoment) -> tuple[Block, ...]:
    words = (
        "$MS$ is the bending moment at a support, sagging positive. The load term $LT$ of a span is 6Ax̄/L, where A is "
        "the area of its free moment diagram and x̄ the distance of that area's centroid from the far support. "
        "$RHS$ is the right-hand side of this equation for a support B between A and C, with known moments moved to it."
    )
    return (Paragraph(prose(words)), *_general(method)) if method.size else ()


def _general(method: ThreeMoment) -> Iterator[Block]:
    names = {"a": Symbol("M", "A"), "b": Symbol("M", "B"), "c": Symbol("M", "C")}
    names |= {"EI1": Symbol("EI", "1"), "EI2": Symbol("EI", "2"), "p": Symbol("LT", "BA"), "q": Symbol("LT", "BC")}
    right = "-p/EI1-q/EI2"
    if settles := method.beam.sinking or any(map(method.settlement, method.structure.supports)):
        right += "+6*(delta_B-delta_A)/L1+6*(delta_B-delta_C)/L2"
    yield Equation(maths("a*(L1/EI1)+2*b*(L1/EI1+L2/EI2)+c*(L2/EI2)", **names), maths(right, **names))
    notes = ["Span 1 is AB and span 2 is BC."]
    if settles:
        notes.append("δ is a support's settlement, downwards positive.")
    if any(len(unknown.ends) == 1 for unknown in method.beam.unknowns):
        notes.append("Beyond a fixed end, imagine a span of no length, whose terms are zero.")
    if any(support.rotation for support in method.structure.supports.values()):
        notes.append(
            "A fixed end that turns by θ, clockwise, adds 6θ on the right if its span lies to its right, or else −6θ."
        )
    if sinking := list(method.beam.sinking):
        notes.append(
            f"Nothing holds up {listed(sinking)}. Such a joint is taken as a support with an unknown settlement, "
            "which stays on the left-hand side."
        )
    yield Paragraph(" ".join(notes))


def sections(method: ThreeMoment) -> tuple[Section, ...]:
    structure, lines = method.structure, _Lines(method)
    made = [section("Redundants", "The bending moments over the supports are the unknowns.", static_count(structure))]
    if known := list(lines.known_moments()):
        purpose = "Statics gives the bending moments at a pinned end and along any overhang, sagging positive."
        made.append(section("Known moments", purpose, known))
    if method.size:
        made += [
            section(
                "Load terms",
                "Each span is taken as simply supported, and gives 6Ax̄/L with x̄ measured from its far end.",
                lines.load_terms(),
            ),
            section(
                "Equations",
                "The beam has one slope over each support, which ties the moment there to its two neighbours.",
                lines.equations(),
            ),
            section("Support moments", "Solve the equations for these bending moments, $MS$.", lines.solved()),
        ]
    purpose = f"Change from sagging positive to end moments, {structure.convention} positive on the member's end."
    made.append(section("End moments", purpose, lines.end_moments()))
    unit_loads = UnitLoads(structure, released(structure), free_spans(structure))
    return (
        *made,
        *method.statics.sections(),
        *displacements(unit_loads, released(structure).tidied(method.bending_moments()), method.solution),
    )


def _added(terms: list[Term]) -> Number:
    return cleaned([part.value for part in terms])


class _Lines:
    def __init__(self, method: ThreeMoment) -> None:
        self.method, self.structure, self.beam = method, method.structure, method.beam
        self.page = Page(method.structure)
        self.moments = tidied({name: value for name, value in method.values.items() if name.startswith("M")})

    def _symbol(self, end: End) -> Maths:
        """Of the bending moment that statics gives at an end, or of the step beside an unknown."""
        if end in self.beam.column:
            return Symbol("ΔM", end.node)
        return Symbol("BM", self.structure.pair(end.node, end.far).replace("_", ","))

    def _known(self, end: End) -> Known:
        return self.page.known(self._symbol(end), _added(self._levers(end)))

    def _unknown(self, unknown: Unknown) -> Known:
        return self.page.known(symbol(f"M_{unknown.label}"), self.moments[unknown.name])

    def _levers(self, end: End) -> list[Term]:
        page, terms = self.page, []
        for size, arm in self.method.levers(end):
            sign = 1 if size > 0 else -1
            if arm is None:
                terms.append(bare(page.known("C", abs(size)), sign))
            else:
                terms.append(term(times, page.known("W", abs(size)), page.known("a", arm), sign=sign))
        return terms

    def known_moments(self) -> Iterator[Block]:
        if any(map(self._levers, self.beam.ends)):
            yield Paragraph(
                prose(
                    "$BM$ is the bending moment at the end of a member. It comes from each load $W$ beyond that end, "
                    "whose resultant acts at the distance $a$, and from each couple $C$."
                )
            )
        for end in self.beam.ends:
            terms = self._levers(end)
            if end in self.beam.column:
                if terms:
                    yield self.page.line(
                        self._symbol(end), terms, MOMENT, note=f"the step from left to right of {end.node}"
                    )
            elif terms or end in self.beam.spans:
                yield self.page.line(self._symbol(end), terms, MOMENT, note="" if terms else "this end is free to turn")

    def load_terms(self) -> Iterator[Block]:
        if words := legend(self.structure):
            yield Paragraph(prose(words))
        for end in self.beam.column:
            terms = [entry.term(self.page, end.sagging) for entry in load_terms(self.structure, end.member, end.node)]
            yield self.page.line(f"LT_{self.structure.pair(end.node, end.far)}", terms, RIGIDITY)

    def equations(self) -> Iterator[Block]:
        yield Paragraph("For any support B between A and C:")
        yield from _general(self.method)
        for index, unknown in enumerate(self.beam.unknowns):
            yield Paragraph(f"For the moment {self.method.place(unknown)}:")
            right = self.page.line(
                f"RHS_{unknown.label}", [t for end in unknown.ends for t in self._right(end)], PURE, -1
            )
            yield replace(right, unit="")
            assert right.result is not None
            yield self._equation(index, right.result)
        for node, index in self.beam.sinking.items():
            yield Paragraph(
                f"The shears from the unknown moments must carry H, the rest of the downward force on {node}:"
            )
            right = self.page.line(Symbol("H", node), self._weight_on(node), FORCE)
            yield right
            yield Equation(self._collected(index), None, None, right.result)

    def _weight_on(self, node: str) -> Iterator[Term]:
        page, structure = self.page, self.structure
        for load in structure.loading.on_nodes.get(node, ()):
            if load.force.y:
                yield bare(page.known("W", -load.force.y))
        for end in self.beam.ends:
            if end.node == node:
                yield from (entry.term(page, end.side) for entry in shares(structure, end.member, node))
                near, far = self._known(end), self._known(end.opposite)
                if near.value or far.value:
                    yield term(from_bending, near, far, self._span(end)[0], sign=-1)

    def _span(self, end: End) -> tuple[Known, Known]:
        return self.page.known("L", end.member.length), self.page.rigidity("EI", rigidity(end))

    def _right(self, end: End) -> Iterator[Term]:
        page, method, (L, EI) = self.page, self.method, self._span(end)
        if value := cleaned([end.sagging * entry.value for entry in load_terms(self.structure, end.member, end.node)]):
            yield term(from_load, page.known(f"LT_{self.structure.pair(end.node, end.far)}", value), EI, sign=-1)
        near, far = (page.known(Symbol("δ", node), method.settlement(node), -1) for node in (end.node, end.far))
        if near.value or far.value:
            yield term(from_settlement, near, far, L)
        if turn := method.turn(end.node):
            yield term(from_rotation, page.known(Symbol("θ", end.node), turn, -1), sign=end.side)
        if (moment := self._known(end)).value:
            yield term(lambda M, L, EI: from_moment(2 * M, L, EI), moment, L, EI, sign=-1)
        if (moment := self._known(end.opposite)).value:
            yield term(from_moment, moment, L, EI, sign=-1)

    def _equation(self, index: int, right: Maths) -> Equation:
        """The left-hand side with the spans put in, then collected."""
        unknowns, ends = self.beam.unknowns, self.beam.unknowns[index].ends
        ratios = {end: term(lambda L, EI: L / EI, *self._span(end)).substitution for end in ends}
        written = {index: product(maths("2"), Brackets(total(list(ratios.values()))))}
        written |= {self.beam.column[end.opposite]: ratios[end] for end in ends if end.opposite in self.beam.column}
        names = {k: self._unknown(unknowns[k]).symbol for k in sorted(written)}
        spans_put_in = total([product(written[k], name) for k, name in names.items()])
        if self.beam.sinking:
            return Equation(self._collected(index), None, None, right)
        return Equation(spans_put_in, self._collected(index), None, right)

    def _collected(self, index: int) -> Maths:
        """The left-hand side of an equation, with one number for each unknown."""
        count, parts = len(self.beam.unknowns), []
        names = [self._unknown(unknown).symbol for unknown in self.beam.unknowns]
        names += [Symbol("δ", node) for node in self.beam.sinking]
        for column, value in enumerate(coefficients(self.structure)[index].tolist()):
            if value:
                part = product(self.page.shown(abs(value), -1 if max(index, column) < count else 0), names[column])
                parts.append(part if value > 0 else negated(part))
        return total(parts)

    def solved(self) -> Iterator[Block]:
        page, unknowns, matrix = self.page, self.beam.unknowns, coefficients(self.structure)
        knowns = [self._unknown(unknown) for unknown in unknowns]
        right, terms = self.method.right_sides.copy(), []
        for index, unknown in enumerate(unknowns):
            right[index] = _added([t for end in unknown.ends for t in self._right(end)])
        if self.beam.sinking:
            for node, column in self.beam.sinking.items():
                drop = self.method.found[column] if self._sinks(node) else 0
                unit = page.unit(LENGTH, -1) if drop else ""
                yield Equation(Symbol("δ", node), result=page.shown(drop, -1), unit=unit, note="downwards positive")
        elif len(unknowns) == 1 and right[0]:
            sides = page.known(f"RHS_{unknowns[0].label}", right[0], -1), page.known("k", matrix[0, 0], -1)
            terms = [term(lambda b, a: b / a, *sides)]
        elif 1 < len(unknowns) <= _MOST_WRITTEN:
            yield from solved_together(page, [k.symbol for k in knowns], matrix, right, [k.value for k in knowns])
        for unknown, known in zip(unknowns, knowns, strict=True):
            line = page.line(
                known.symbol,
                terms or [bare(known)],
                MOMENT,
                note={1: "sagging", -1: "hogging"}.get(certain_sign(known.value) or 0, ""),
            )
            yield replace(line, formula=None, step=unknown.name)

    def _sinks(self, node: str) -> bool:
        """By more than round-off."""
        flexibility = max(end.member.length**2 / rigidity(end) for end in self.beam.spans)
        drop = self.method.found[self.beam.sinking[node]]
        return not negligible(drop, flexibility * max(map(abs, self.moments.values())))

    def end_moments(self) -> Iterator[Block]:
        for end in self.beam.ends:
            parts = [self._unknown(self.beam.unknowns[self.beam.column[end]])] if end in self.beam.column else []
            terms = weighted((self.method.end_sign(end), part) for part in (*parts, self._known(end)))
            yield self.page.line(f"M_{self.structure.pair(end.node, end.far)}", terms, MOMENT)
