"""The working that Kani's method and moment distribution share."""

from collections.abc import Iterable, Iterator, Sequence

from ..arithmetic import Number, negligible
from ..errors import listed
from ..notation import Maths, Symbol, number, number_text, plain, prose, symbol
from ..stiffness.coefficients import end_rotation, far_moment, near_moment, pinned_moment
from ..units import FORCE, LENGTH, MOMENT, PURE, RIGIDITY
from ..working import Block, Equation, Paragraph, Section, Table, Text
from .coordinates import far_end, first_end
from .fixed_end_working import FixedEndLines
from .formula import Known, Term, bare, defined, grouped, summed, term
from .iteration import Iteration
from .legend import explained
from .locked import modified_moment
from .motion_working import FEM_MEANING
from .overhang_working import overhangs_section
from .page import section
from .storeys import Storey
from .terms import factor, weighted

_STOREY_LETTERS = {
    "F": "a load on a joint",
    "W": "a load on a member, or its resultant",
    "d": "the share of it that goes to the props",
    "C": "a couple on a member",
    "psi": "how far that member turns in a unit sway",
}


def subscripted(letter: str, name: str) -> Symbol:
    """With the subscript that the moment at the end of this name has."""
    return Symbol(letter, symbol(f"M_{name}").subscript)


def per_lean(sway: Term, lean: Number) -> Term:
    """A sway, from how far it moves one end of a member past the other. `lean` is positive."""
    return sway if negligible(lean - 1) else term(lambda moved, lean: moved / lean, grouped([sway]), factor(lean))


class IterationLines:
    def __init__(self, method: Iteration) -> None:
        self.iteration, self.page, self.lines = method, method.page, method.lines
        self.structure, self.ends, self.half = method.structure, method.ends, method.half
        self.other_sways = [storey for storey in method.storeys if storey.translation]
        self.turning = {end for joint in method.joints for end in joint.ends}

    def at_end(self, letter: str, end: int, value: Number) -> Known:
        return self.page.known(subscripted(letter, self.ends[end].name), value)

    def start(self, end: int) -> Known:
        """The moment with which an end starts the cycles."""
        known = self.iteration.known
        prefix = "M" if end in known else "MFEM" if far_end(end) in known else "FEM"
        return self.page.known(f"{prefix}_{self.ends[end].name}", self.iteration.start[end])

    def stiffness(self, end: int) -> Known:
        return self.page.known(f"k_{self.ends[end].name}", self.iteration.stiffnesses[end], 1)

    def conventions(self) -> Iterator[Block]:
        """For a question: what makes each step have one right answer."""
        method, hung = self.iteration, self.iteration.coordinates.overhangs
        words = ", with $k = 4EI/L$, and $k = 0$ for an overhang." if hung else ", with $k = 4EI/L$."
        if self.half:
            words += f" Give ${method.prefix}$ for the whole frame, even if you work on half of it."
        yield Paragraph(("Use ", defined(method.prefix, method.factor, "k", "Σk"), *prose(words)))
        yield Paragraph(prose(FEM_MEANING))
        if ends := [f"{self.ends[end].node} of {self.ends[end].member.name}" for end in method.known]:
            advice = " At the member's other end use $k = 3EI/L$ and the modified fixed-end moment $MFEM$."
            named = f"{'ends' if len(ends) > 1 else 'end'} {listed(ends, most=len(ends))}"
            yield Paragraph((f"Release the {named} once, as pinned, and do not iterate there.", *prose(advice)))
        words = "$UM$ is the sum of the moments on the ends at a locked joint"
        words += ", after that release" if ends else ""
        words += ", any overhang's included" if hung else ""
        yield Paragraph(prose(f"{words}, less any couple applied to the joint."))

    def storey_table(self, heights: bool) -> Table:
        """Which columns and props belong to each storey."""
        rows: list[tuple[Text, ...]] = []
        for storey in self.iteration.storeys:
            names = ", ".join(self.ends[column.first].member.name for column in storey.columns)
            height = [(number(storey.reference),)] if heights else []
            rows.append((str(storey.number), names, (self._props(storey),), *height))
        labels = ("Sway", "Members") if self.other_sways else ("Storey", "Columns")
        headers = (*labels, (symbol("Q"),), *([self.page.heading("h_r", LENGTH)] if heights else []))
        return Table(headers, tuple(rows), label_columns=3)

    def _props(self, storey: Storey) -> Maths:
        """Q, in terms of the force on each prop: H to the right, or V upwards."""
        freedoms = self.iteration.coordinates.freedoms
        props = ((share, Symbol("HV"[freedoms[i].axis], freedoms[i].node)) for i, share in storey.amounts.items())
        forces = ((share, self.page.known(prop, 1)) for share, prop in props)
        return summed(weighted(forces)).formula

    def other_sways_note(self) -> Iterator[Block]:
        """What each sway that is no true storey is."""
        for storey in self.other_sways:
            assert storey.translation
            node, axis, _ = storey.translation
            leans = [
                f"{self.ends[column.first].member.name} by {number_text(column.lean)}" for column in storey.columns
            ]
            yield Paragraph(
                (
                    f"In {storey.title}, {node} moves {storey.way} by one while the other props hold. This moves one "
                    f"end past the other, clockwise, in {listed(leans, most=len(leans))}. Its ",
                    *prose(f"$Q$ is the force ${'HV'[axis]}$ {storey.way} on the prop at "),
                    f"{node}.",
                )
            )

    def opening(self) -> Iterator[Section]:
        method = self.iteration
        yield overhangs_section(self.page, method.locked.hanging)
        yield FixedEndLines(self.lines).moments_section()
        yield section(
            "Pinned ends",
            "A pinned end is released once, to its known moment, and half of the change carries over to the other end.",
            self._pinned_ends(),
        )
        yield section(
            f"{method.factor_words}s",
            "The ends at a joint share its moment by stiffness $k$: $4EI/L$, or $3EI/L$ if the far end is pinned.",
            self._factors(),
        )
        yield section(
            "Half of the frame",
            "The frame and its loading are symmetric, so it does not sway and only the left half is worked.",
            self._half_factors(),
        )
        yield section(
            "Moments out of balance",
            "At each locked joint, add up the moments on the ends and take away any couple applied to the joint.",
            self._unbalanced(),
        )
        yield section(
            "Joints that can move",
            "Each way in which joints can move is held by a prop, and is then treated as the sway of a storey is.",
            self.other_sways_note(),
        )

    def _pinned_ends(self) -> Iterator[Block]:
        page, known = self.page, self.iteration.known
        for pinned, moment in known.items():
            far, near = self.ends[pinned], self.ends[far_end(pinned)]
            note = f"balances the other moments on {far.node}" if moment else "pinned"
            yield page.line(f"M_{far.name}", self._known_on_joint(far.node, -1) if moment else [], MOMENT, note=note)
            if far_end(pinned) not in known:
                fixed = page.step(f"FEM_{near.name}"), page.step(f"FEM_{far.name}")
                is_loaded = moment or any(FEM.value for FEM in fixed)
                terms = [term(modified_moment, *fixed, self.start(pinned))] if is_loaded else []
                yield page.line(f"MFEM_{near.name}", terms, MOMENT)

    def _factors(self) -> Iterator[Block]:
        method, page = self.iteration, self.page
        if method.joints:
            yield self._stiffness_table()
        for node, _, ends in method.joints:
            stiffnesses = [page.known(f"k_{self.ends[n].name}", method.framework.stiffnesses[n], 1) for n in ends]
            total = self._total(node, stiffnesses)
            for end, k in zip(ends, stiffnesses, strict=True):
                yield page.line(f"{method.prefix}_{self.ends[end].name}", [term(method.factor, k, total)], PURE)
            for _, root, tip in method.coordinates.overhangs:
                if root == node:
                    yield page.line(f"{method.prefix}_{self.structure.pair(root, tip)}", [], PURE, note="overhang")

    def _stiffness_table(self) -> Table:
        method, page, rows, rules = self.iteration, self.page, list[tuple[Text, ...]](), []
        for node, _, ends in method.joints:
            rules.append(len(rows))
            total = page.shown(sum(method.framework.stiffnesses[end] for end in ends), 1)
            for end in ends:
                (name, _, member, EI, _), is_first = self.ends[end], end == ends[0]
                k = term(pinned_moment if far_end(end) in method.known else near_moment, *self.lines.bending(end))
                cells = ((page.shown(EI, 1),), (number(member.length),), (page.shown(k.value, 1),))
                rows.append((node if is_first else "", name, plain(k.formula), *cells, (total,) if is_first else ""))
        data = page.heading(Symbol("EI"), RIGIDITY, 1), page.heading("L", LENGTH)
        found = page.heading("k", MOMENT, 1), page.heading(Symbol("Σk"), MOMENT, 1)
        return Table(("Joint", "End", "Formula", *data, *found), tuple(rows), rules=tuple(rules[1:]), label_columns=3)

    def _total(self, node: str, stiffnesses: list[Known]) -> Known:
        return self.page.known(Symbol("Σk", node), sum(k.value for k in stiffnesses), 1)

    def factor(self, end: int) -> Known:
        """As used in the cycles. A star marks one that belongs to the half frame."""
        method = self.iteration
        name = f"{method.prefix}_{self.ends[end].name}"
        star = "" if method.values.get(name) == method.factors[end] else "*"
        return self.page.known(Symbol(method.prefix + star, symbol(name).subscript), method.factors[end])

    def _half_factors(self) -> Iterator[Block]:
        method, page = self.iteration, self.page
        if not self.half:
            return
        yield Paragraph("Each moment on the right is minus that at its mirror image.")
        if central := [j.node for j in method.framework.joints if self.half.images[j.ends[0]] in j.ends]:
            yield Paragraph(
                f"On the axis, {listed(central)} cannot turn: take {'them' if len(central) > 1 else 'it'} as fixed."
            )
        if self.half.cut:
            yield Paragraph(
                "The ends of a beam across the axis turn equally and oppositely, so it is half as stiff and nothing "
                "passes along it. A star marks the factors that this changes."
            )
        for node, _, ends in method.joints:
            if cut := [end for end in ends if end in self.half.cut]:
                yield page.line(
                    self.stiffness(cut[0]).symbol, [term(far_moment, *self.lines.bending(cut[0]))], MOMENT, 1
                )
                stiffnesses = [self.stiffness(end) for end in ends]
                total = self._total(node, stiffnesses)
                yield page.line(total.symbol, map(bare, stiffnesses), MOMENT, 1)
                for end in ends:
                    yield page.line(self.factor(end).symbol, [term(method.factor, self.stiffness(end), total)], PURE)

    def _unbalanced(self) -> Iterator[Block]:
        for node, _, ends in self.iteration.joints:
            terms = [bare(self.start(end)) for end in ends]
            yield self.page.line(f"UM_{node}", terms + self._known_on_joint(node), MOMENT)

    def _known_on_joint(self, node: str, sign: int = 1) -> list[Term]:
        """The moments of its overhangs, less any couple applied to it."""
        page, structure = self.page, self.structure
        terms = [bare(page.step(name), sign) for name in self.overhang_moments(node)]
        if couple := structure.couple_on(node):
            terms.append(bare(page.known(Symbol("C", node), couple), -sign))
        return terms

    def overhang_moments(self, node: str) -> list[str]:
        hung = self.iteration.coordinates.overhangs
        return [f"M_{self.structure.pair(root, tip)}" for _, root, tip in hung if root == node]

    def with_storey_note(self, lines: Iterable[Block]) -> list[Block]:
        """Lines that find Q, after what it means."""
        words = "$Q$ is the force to the right that props at and above the top of a storey receive."
        if self.other_sways:
            is_all = len(self.other_sways) == len(self.iteration.storeys)
            words = "$Q$ is the force that a sway's prop receives." if is_all else f"{words} A sway has one prop."
        if any(share < 0 for storey in self.iteration.storeys for share in storey.amounts.values()):
            words += " A foot that can slide is propped too, and its column counts as a storey of its own."
        return explained(_STOREY_LETTERS, lines, words)

    def storey_force(self, storey: Storey, moments: Sequence[Known]) -> Equation:
        lines, mode = self.lines, storey.mode
        terms = [*lines.joint_load_terms(mode), *lines.span_load_terms(mode, 1), *lines.chord_terms(mode, moments, -1)]
        return self.page.line(f"Q_{storey.number}", terms, FORCE)

    def final_moments(self, terms: dict[int, list[Term]]) -> Iterator[Block]:
        """`terms` has the sum for each end that was worked and is not pinned."""
        page = self.page
        for end, parts in terms.items():
            yield page.line(f"M_{self.ends[end].name}", parts, MOMENT)
        for end, image in enumerate(self.half.images if self.half else ()):
            if end in terms and image != end:
                yield page.line(
                    f"M_{self.ends[image].name}", weighted([(-1, page.step(f"M_{self.ends[end].name}"))]), MOMENT
                )

    @property
    def unpinned(self) -> list[int]:
        return [end for end in self.iteration.worked if end not in self.iteration.known]

    def displacements(self, rotations: list[Term], drifts: dict[int, Term]) -> Section:
        """From the formula for each joint worked, and for the sway of each storey by its number."""
        purpose = "The end moments did not need the displacements, but these follow from the same figures."
        return section("Displacements", purpose, self._displacements(rotations, drifts))

    def _displacements(self, rotations: list[Term], drifts: dict[int, Term]) -> Iterator[Block]:
        method, page, coordinates = self.iteration, self.page, self.iteration.coordinates
        for (node, _, (end, *_)), rotation in zip(method.joints, rotations, strict=True):
            yield page.line(f"theta_{node}", [rotation], PURE, -1)
            if self.half:
                image = self.ends[self.half.images[end]].node
                yield page.line(f"theta_{image}", weighted([(-1, page.step(f"theta_{node}", -1))]), PURE, -1)
        sways = {n: page.known(Symbol("δ", str(n)), drift.value, -1) for n, drift in drifts.items()}
        for storey in method.storeys if drifts else ():
            note = storey.title if storey.translation else f"the sway of {storey.title}"
            yield page.line(sways[storey.number].symbol, [drifts[storey.number]], LENGTH, -1, note=note)
        for index in coordinates.modes if drifts else ():
            terms = weighted((storey.amounts.get(index, 0), sways[storey.number]) for storey in method.storeys)
            yield page.line(coordinates.names[index], terms, LENGTH, -1)
        for end, index in coordinates.pinned.items():
            yield page.line(coordinates.names[index], self._pinned_rotation(end), PURE, -1)

    def _pinned_rotation(self, end: int) -> list[Term]:
        page, coordinates = self.page, self.iteration.coordinates
        names = (self.ends[end].name, self.ends[far_end(end)].name)
        excess = [grouped([bare(page.step(f"M_{name}")), bare(page.step(f"FEM_{name}"), -1)]) for name in names]
        rigidity, length = self.lines.bending(end)
        terms = [term(end_rotation, rigidity, length, *excess)]
        sways = coordinates.sways[first_end(end)].items()
        if moved := weighted((share, page.step(coordinates.names[index], -1)) for index, share in sways):
            terms.append(term(lambda sway, L: sway / L, grouped(moved), length))
        return terms
