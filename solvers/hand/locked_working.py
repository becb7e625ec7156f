"""The working for overhangs, fixed-end actions, and the forces that hold the joints locked."""

from collections.abc import Iterable, Iterator, Sequence

from ..arithmetic import Number
from ..errors import listed
from ..loads import Couple, Misfit, Temperature
from ..model import ORIGIN, Member
from ..naming import TURN
from ..notation import EQUALS, Maths, Symbol, Word, number_text, prose, row, symbol
from ..stiffness.coefficients import axial_stiffness, far_moment, near_moment, sway_moment
from ..stiffness.fixed_end import CENTRAL, COUPLE, FALLING, PATCH, POINT, RISING, TILT, UNIFORM, crosswise, parts
from ..units import FORCE, LENGTH, MOMENT, PURE
from ..working import Block, Paragraph, Section
from .coordinates import Mode, Spring, far_end, first_end
from .formula import Known, Page, Term, bare, cleaned, scaled, section, term, times
from .legend import explained
from .locked import Locked, chord_force
from .overhangs import Overhang
from .terms import factor, weighted

_TRIANGLE = "$q$ is the peak of a triangular load."
_MEANINGS = {
    CENTRAL: "$P$ is a point load.",
    POINT: "$P$ is a point load.",
    COUPLE: "$C$ is a couple.",
    UNIFORM: "$w$ is a uniform load.",
    RISING: _TRIANGLE,
    FALLING: _TRIANGLE,
    PATCH: "A load over part of a span has the length $c$ and the mean intensity $w$.",
    TILT: "It grows by $g$ from one side to the other.",
}
_VIRTUAL_WORK = (
    "For the force along a translation, move it by one with the members kept straight, and add up the work done."
)
_WORK_LETTERS = {
    "delta": "how far one end of a member moves past the other",
    "e": "how far a member stretches",
    "W": "a load on a member, or its resultant",
    "d": "how far a force moves along its line",
    "R": "the share of an action that bears on the coordinate",
    "psi": "how far a couple $C$ turns",
    "s_0": "how far the node of a spring $k$ has moved past its base",
}


def with_work_note(lines: Iterable[Block], along_translations: bool = False) -> list[Block]:
    """Lines that find the forces along coordinates, after what their letters mean."""
    return explained(_WORK_LETTERS, lines, _VIRTUAL_WORK if along_translations else "")


class LockedLines:
    def __init__(self, page: Page, locked: Locked) -> None:
        self.page, self.locked = page, locked
        self.structure, self.coordinates = locked.structure, locked.coordinates

    def bending(self, number: int, named: bool = False) -> tuple[Known, Known]:
        """EI and L of the member with this end."""
        end = self.coordinates.ends[number]
        name = end.member.name if named else ""
        return self.page.rigidity("EI", end.EI, name), self.page.known(Symbol("L", name), end.member.length)

    def axial(self, name: str) -> tuple[Known, Known]:
        """EA and L of a member."""
        EA, L = self.coordinates.stretching[name], self.structure.members[name].length
        return self.page.rigidity("EA", EA), self.page.known("L", L)

    def spring(self, spring: Spring) -> Known:
        node, axis, _ = spring.freedom
        return self.page.known(Symbol("k", f"{'xyzr'[axis]},{node}"), spring.stiffness, 1)

    def moments(self, prefix: str) -> list[Known]:
        return [self.page.step(f"{prefix}_{end.name}") for end in self.coordinates.ends]

    def overhangs_section(self) -> Section:
        blocks = [block for overhang in self.coordinates.overhangs for block in self._overhang(overhang)]
        if blocks:
            words = "$W$ is a load, or the resultant of a spread load, and $x$ is its lever arm about the support."
            blocks.insert(0, Paragraph(prose(words)))
        purpose = "An overhang is determinate, so it becomes a force and a moment on the joint that carries it."
        tips = [f"M_{self.structure.pair(tip, root)}" for _, root, tip in self.coordinates.overhangs]
        return section("Overhangs", purpose, blocks, tips)

    def _overhang(self, overhang: Overhang) -> Iterator[Block]:
        page, hanging, (member, root, tip) = self.page, self.locked.hanging, overhang
        outer, inner = (f"M_{self.structure.pair(*ends)}" for ends in ((tip, root), (root, tip)))
        terms = [bare(page.known("C", couple), -1) for couple in hanging.span_couples(overhang)]
        if page.values[outer]:
            yield page.line(outer, [], MOMENT, note=f"balances the moments on {tip}")
            terms.append(bare(page.step(outer), -1))
        pushes = list(hanging.pushes(overhang))
        for size, line, reach in pushes:
            if arm := hanging.arm(overhang, line, reach):
                terms.append(term(times, page.known("W", size), page.known("x", abs(arm)), sign=-1 if arm > 0 else 1))
        yield page.line(inner, terms, MOMENT)
        force = [cleaned([size * line[axis] for size, line, _ in pushes]) for axis in (0, 1)]
        ways = (("to the right", "to the left"), ("upwards", "downwards"))
        handed = [self._amount(part, way, True) for part, way in zip(force, ways, strict=True) if part]
        if moment := self.structure.sense * page.values[inner]:
            handed.append(self._amount(moment, ("clockwise", "anticlockwise"), False))
        if handed:
            yield Paragraph(f"So {member.name} puts on {root}: {'; '.join(handed)}.")

    def _amount(self, value: Number, ways: tuple[str, str], is_force: bool) -> str:
        unit = self.page.unit(FORCE if is_force else MOMENT)
        return " ".join(filter(None, (number_text(abs(value)), unit, ways[value < 0])))

    def fixed_end_section(self) -> Section:
        ends, blocks, unloaded = self.coordinates.ends, [], []
        for first in self.coordinates.sways:
            lines = [(number, self._fixed_end_terms(number)) for number in (first, first + 1)]
            if any(terms for _, terms in lines):
                member = ends[first].member
                blocks += self._resolved_loads(member)
                if first in self.locked.movement.sways:
                    blocks.append(self._sway(member, self.locked.movement, -1))
                blocks += [self.page.line(f"FEM_{ends[number].name}", terms, MOMENT) for number, terms in lines]
            else:
                unloaded.append(ends[first].member.name)
        if blocks:
            blocks[:0] = [Paragraph(prose(self._legend())), *(self._imposed() if self.locked.movement.sways else ())]
        if unloaded:
            blocks.append(Paragraph(f"The fixed-end moments of {listed(unloaded, most=len(unloaded))} are zero."))
        purpose = (
            f"With every joint locked, each member is fixed at both ends; {self.structure.convention} is positive."
        )
        return section("Fixed-end moments", purpose, blocks, [f"FEM_{end.name}" for end in ends])

    def _legend(self) -> str:
        cases = [
            part.case
            for name, member in self.coordinates.members.items()
            for load in self.structure.loading.on_members.get(name, ())
            if crosswise(member, load)
            for part in parts(load, member.length)
        ]
        meanings = [meaning for case, meaning in _MEANINGS.items() if case in cases]
        if any("a" in case.symbols for case in cases):
            meanings.append("The middle of a load is at $a$ from the member's first end, and $b$ from its second.")
        if self.locked.movement.sways:
            meanings.append(
                f"$delta$ is a known movement of one end past the other, {self.structure.convention} positive."
            )
        if any(freedom.axis == TURN for freedom in self.locked.imposed):
            meanings.append("$theta$ is a known rotation of a support.")
        return " ".join(dict.fromkeys(meanings))

    def _movements(self, mode: Mode, power: int) -> Iterator[str | Maths]:
        """`ux_B = 1, uy_C = −0.75.`"""
        along = ((node, axis, value) for node, by in mode.nodes.items() for axis, value in zip("xyz", by, strict=True))
        moved = [(f"u{axis}_{node}", value) for node, axis, value in along if value]
        unit = f" {self.page.unit(LENGTH, power)}".rstrip() if power else ""
        for position, (name, value) in enumerate(moved, 1):
            yield row(symbol(name), EQUALS, self.page.shown(value, power))
            yield unit + (", " if position < len(moved) else ".")

    def _imposed(self) -> list[Block]:
        words = "With the joints locked, the known movements are "
        return [Paragraph((words, *self._movements(self.locked.movement, -1)))]

    def _relative(self, subject: Maths, member: Member, line: tuple[Number, ...], mode: Mode, power: int) -> Block:
        """How far a mode moves a member's second end past its first, along a line."""
        pairs = [
            (side * line[axis], self.page.known(f"u{'xyz'[axis]}_{node}", mode.nodes.get(node, ORIGIN)[axis], power))
            for node, side in ((member.end, 1), (member.start, -1))
            for axis in self.structure.axes
        ]
        return self.page.line(subject, weighted(pairs), LENGTH if power else PURE, power)

    def _sway(self, member: Member, mode: Mode, power: int) -> Block:
        cos, sin, _ = (self.structure.sense * part for part in member.direction)
        return self._relative(Symbol("δ", member.name), member, (-sin, cos), mode, power)

    def unit_movements_section(self) -> Section:
        """Only where inclined members, or an inclined roller, make them less than obvious."""
        coordinates, blocks = self.coordinates, list[Block]()
        for index, mode in coordinates.modes.items():
            slides = any(sum(map(bool, moved)) > 1 for moved in mode.nodes.values())
            if slides or any(number_text(abs(sway)) != "1" for sway in mode.sways.values()):
                words = " by one, with the other unknowns locked. Then "
                blocks.append(Paragraph(("Move ", symbol(coordinates.names[index]), words, *self._movements(mode, 0))))
                blocks += [self._sway(coordinates.ends[first].member, mode, 0) for first in mode.sways]
        purpose = "Inclined rollers, and members that cannot stretch, make one translation bring others with it."
        return section("Unit movements", purpose, explained({"delta": _WORK_LETTERS["delta"]}, blocks))

    def _resolved_loads(self, member: Member) -> list[Block]:
        loads = self.structure.loading.on_members.get(member.name, ())
        shares = {number_text(abs(crosswise(member, load))): None for load in loads}
        if not (slanted := [share for share in shares if share not in ("0", "1")]):
            return []
        words = f"Only the part of a load that acts across {member.name} bends it, so the size used below is "
        return [Paragraph(f"{words}{' or '.join(slanted)} times that given.")]

    def _fixed_end_terms(self, number: int) -> list[Term]:
        page, locked, end = self.page, self.locked, self.coordinates.ends[number]
        clockwise, terms = -self.structure.sense, []
        for load in self.structure.loading.on_members.get(end.member.name, ()):
            share = crosswise(end.member, load)
            for case, size, lengths in parts(load, end.member.length) if share else ():
                sign = 1 if share > 0 else -1
                values = (sign * share * size, *lengths)
                if isinstance(load, Couple):  # the couple is given in the user's convention
                    values, sign = (clockwise * size, *lengths), clockwise
                knowns = [page.known(*pair) for pair in zip(case.symbols.split(), values, strict=True)]
                terms.append(
                    term(case.at_start if end.node == end.member.start else case.at_end, *knowns, sign=clockwise * sign)
                )
        if sway := locked.movement.sways.get(first_end(number)):
            known = page.known(Symbol("δ", end.member.name), sway, -1)
            terms.append(term(lambda EI, L, d: sway_moment(EI * d, L), *self.bending(number), known))
        for turned, formula in ((number, near_moment), (far_end(number), far_moment)):
            if turn := locked.imposed_turn(turned):
                known = page.known(Symbol("θ", self.coordinates.ends[turned].node), turn, -1)
                terms.append(term(lambda EI, L, t, f=formula: f(EI * t, L), *self.bending(number), known))
        return terms

    def fixed_forces_section(self) -> Section:
        blocks = [block for name in self.locked.tensions for block in self._fixed_force(self.coordinates.members[name])]
        if blocks:
            words = "$e_0$ is the stretch that known movements impose, and $e_f$ the growth from temperature or misfit."
            is_moved = self.locked.movement.stretches and not self.locked.movement.sways
            blocks[:0] = [Paragraph(prose(words)), *(self._imposed() if is_moved else ())]
        purpose = "With every joint locked, a member that cannot take its own length is in tension or compression."
        return section("Fixed-end axial forces", purpose, blocks)

    def _fixed_force(self, member: Member) -> Iterator[Block]:
        page, name = self.page, member.name
        imposed = page.known(Symbol("e", f"0,{name}"), self.locked.movement.stretches.get(name, 0), -1)
        free = page.known(Symbol("e", f"f,{name}"), self.structure.loading.free_stretch.get(name, 0), -1)
        if imposed.value:
            yield self._relative(imposed.symbol, member, member.direction, self.locked.movement, -1)
        growth = []
        for load in self.structure.loads:
            if isinstance(load, Temperature) and load.member == name:
                knowns = page.known("alpha", load.alpha), page.known("t", load.rise), page.known("L", member.length)
                growth.append(term(lambda alpha, t, L: alpha * t * L, *knowns))
            elif isinstance(load, Misfit) and load.member == name:
                growth.append(bare(page.known(Word("misfit"), load.excess)))
        if growth:
            yield page.line(free.symbol, growth, LENGTH, -1)
        force = term(lambda EA, L, a, b: axial_stiffness(EA, L) * (a - b), *self.axial(name), imposed, free)
        yield page.line(f"FEN_{name}", [force], FORCE)

    def joint_load_terms(self, mode: Mode) -> list[Term]:
        """Each component of a load on a node, times how far the mode moves it."""
        terms = []
        for node, moved in mode.nodes.items():
            for axis, force in enumerate(self.locked.hanging.forces.get(node, ())):
                if force and moved[axis]:
                    place = f"{'xyz'[axis]},{node}"
                    load = bare(self.page.known(Symbol("F", place), force))
                    terms.append(scaled(load, self.page.known(Symbol("d", place), moved[axis])))
        return terms

    def span_load_terms(self, mode: Mode, sign: int) -> list[Term]:
        terms = []
        for load, size, travel in self.locked.travels(mode):
            if travel:
                name, way = ("C", "ψ") if isinstance(load, Couple) else ("W", "d")
                known = self.page.known(Symbol(name, load.member), size)
                terms.append(scaled(bare(known, sign), self.page.known(Symbol(way, load.member), travel)))
        return terms

    def chord_terms(self, mode: Mode, moments: Sequence[Known], sign: int = 1) -> list[Term]:
        terms = []
        for first, sway in mode.sways.items():
            if moments[first].value or moments[first + 1].value:
                force = term(chord_force, moments[first], moments[first + 1], self.bending(first, True)[1], sign=sign)
                name = self.coordinates.ends[first].member.name
                terms.append(scaled(force, self.page.known(Symbol("δ", name), sway)))
        return terms

    def restraint_terms(self, index: int, moments: Sequence[Known]) -> list[Term]:
        """The force at a coordinate that holds the members with these end moments."""
        page, coordinates = self.page, self.coordinates
        if index < coordinates.rotations:
            terms = [bare(moments[number]) for number in coordinates.ends_at[index]]
        else:
            mode = coordinates.modes[index]
            terms = [*self.chord_terms(mode, moments), *self.span_load_terms(mode, -1)]
            for name, stretch in mode.stretches.items():
                if name in self.locked.tensions:
                    terms.append(scaled(bare(page.step(f"FEN_{name}")), page.known(Symbol("e", name), stretch)))
        return terms + self.spring_terms(index)

    def spring_terms(self, index: int) -> list[Term]:
        terms = []
        for spring in self.coordinates.springs:
            if index in spring.row and (extension := self.locked.extension(spring)):
                force = term(times, self.spring(spring), self.page.known("s_0", extension, -1))
                terms.append(scaled(force, self.page.known("d", spring.row[index])))
        return terms

    def restraint_lines(self, terms: Sequence[list[Term]]) -> Iterator[Block]:
        """P_L, from the terms at each coordinate."""
        for index, held in enumerate(terms):
            if held:
                yield self.page.line(f"PL_{index + 1}", held, MOMENT if index < self.coordinates.rotations else FORCE)
        if not all(terms):
            yield Paragraph(prose(f"{'The rest of' if any(terms) else 'Nothing needs holding, so'} $PL$ is zero."))

    def joint_load_lines(self) -> Iterator[Block]:
        for index, load in enumerate(self.locked.joint_loads):
            if load and (mode := self.coordinates.modes.get(index)):
                yield self.page.line(symbol(f"P_{index + 1}"), self.joint_load_terms(mode), FORCE)
            elif load:
                subject, note = symbol(f"P_{index + 1}"), f"the moment on {self.coordinates.freedoms[index].node}"
                yield self.page.line(subject, [bare(factor(load))], MOMENT, note=note)
        if len(self.coordinates) and not any(self.locked.joint_loads):
            yield Paragraph(prose("No load acts directly along a coordinate, so $P$ is zero."))
        elif not all(self.locked.joint_loads):
            yield Paragraph("The other joint loads are zero.")
