"""The working for overhangs, fixed-end actions, and the forces that hold the joints locked."""

from collections.abc import Iterator, Sequence

from ..arithmetic import Number
from ..errors import listed
from ..loads import Couple, Misfit, Temperature
from ..model import ORIGIN, Member
from ..naming import TURN
from ..notation import Maths, Symbol, Word, number_text, prose, symbol
from ..stiffness.coefficients import axial_stiffness, far_moment, near_moment, sway_moment
from ..stiffness.fixed_end import CENTRAL, COUPLE, FALLING, PATCH, POINT, RISING, TILT, UNIFORM, crosswise, parts
from ..units import FORCE, LENGTH, MOMENT
from ..working import Block, Paragraph, Section
from .coordinates import Mode, Spring
from .formula import Known, Page, Term, bare, cleaned, scaled, section, term, times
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
                    cos, sin, _ = (self.structure.sense * part for part in member.direction)
                    blocks.append(self._known_movement(Symbol("δ", member.name), member, (-sin, cos)))
                blocks += [self.page.line(f"FEM_{ends[number].name}", terms, MOMENT) for number, terms in lines]
            else:
                unloaded.append(ends[first].member.name)
        if blocks:
            blocks.insert(0, Paragraph(prose(self._legend())))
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

    def _known_movement(self, subject: Maths, member: Member, line: tuple[Number, ...]) -> Block:
        """How far a member's second end has moved past its first, along a line, with the joints locked."""
        pairs = [
            (side * line[axis], self.page.known(f"u{'xyz'[axis]}_{node}", moved[axis], -1))
            for node, side in ((member.end, 1), (member.start, -1))
            for moved in [self.locked.movement.nodes.get(node, ORIGIN)]
            for axis in self.structure.axes
        ]
        return self.page.line(subject, weighted(pairs), LENGTH, -1)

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
                terms.append(term(case.at_end if number & 1 else case.at_start, *knowns, sign=clockwise * sign))
        if sway := locked.movement.sways.get(number & ~1):
            known = page.known(Symbol("δ", end.member.name), sway, -1)
            terms.append(term(lambda EI, L, d: sway_moment(EI * d, L), *self.bending(number), known))
        for turned, formula in ((number, near_moment), (number ^ 1, far_moment)):
            if turn := locked.imposed_turn(turned):
                known = page.known(Symbol("θ", self.coordinates.ends[turned].node), turn, -1)
                terms.append(term(lambda EI, L, t, f=formula: f(EI * t, L), *self.bending(number), known))
        return terms

    def fixed_forces_section(self) -> Section:
        blocks = [block for name in self.locked.tensions for block in self._fixed_force(self.coordinates.members[name])]
        if blocks:
            words = "$e_0$ is the stretch that known movements impose, and $e_f$ the growth from temperature or misfit."
            blocks.insert(0, Paragraph(prose(words)))
        purpose = "With every joint locked, a member that cannot take its own length is in tension or compression."
        return section("Fixed-end axial forces", purpose, blocks)

    def _fixed_force(self, member: Member) -> Iterator[Block]:
        page, name = self.page, member.name
        imposed = page.known(Symbol("e", f"0,{name}"), self.locked.movement.stretches.get(name, 0), -1)
        free = page.known(Symbol("e", f"f,{name}"), self.structure.loading.free_stretch.get(name, 0), -1)
        if imposed.value:
            yield self._known_movement(imposed.symbol, member, member.direction)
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
                    known = self.page.known(Symbol("F", f"{'xyz'[axis]},{node}"), force)
                    terms.append(scaled(bare(known), self.page.known("d", moved[axis])))
        return terms

    def span_load_terms(self, mode: Mode, sign: int) -> list[Term]:
        terms = []
        for load, size, travel in self.locked.travels(mode):
            if travel:
                name, way = ("C", "psi") if isinstance(load, Couple) else ("W", "d")
                known = self.page.known(Symbol(name, load.member), size)
                terms.append(scaled(bare(known, sign), self.page.known(way, travel)))
        return terms

    def chord_terms(self, mode: Mode, moments: Sequence[Known], sign: int = 1) -> list[Term]:
        terms = []
        for first, sway in mode.sways.items():
            if moments[first].value or moments[first + 1].value:
                force = term(chord_force, moments[first], moments[first + 1], self.bending(first, True)[1], sign=sign)
                terms.append(scaled(force, self.page.known("delta", sway)))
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
                    terms.append(scaled(bare(page.step(f"FEN_{name}")), page.known("e", stretch)))
        return terms + self.spring_terms(index)

    def spring_terms(self, index: int) -> list[Term]:
        terms = []
        for spring in self.coordinates.springs:
            if index in spring.row and (extension := self.locked.extension(spring)):
                force = term(times, self.spring(spring), self.page.known("s_0", extension, -1))
                terms.append(scaled(force, self.page.known("d", spring.row[index])))
        return terms

    def virtual_work_note(self) -> list[Block]:
        """What the symbols mean in the line for a translation."""
        modes, locked = self.coordinates.modes.values(), self.locked
        loads = [load for mode in modes for load, _, travel in locked.travels(mode) if travel]
        pushed = loads or any(map(self.joint_load_terms, modes))
        meanings = {
            "$delta$ is how far one end of a member moves past the other": any(mode.sways for mode in modes),
            "$e$ is how far a member stretches": any(mode.stretches for mode in modes),
            "$W$ is a load on a member, or its resultant": any(not isinstance(load, Couple) for load in loads),
            "$d$ is how far a force moves along its line": pushed,
            "$psi$ is how far a couple $C$ turns": any(isinstance(load, Couple) for load in loads),
        }
        notes = []
        if used := "; ".join(meaning for meaning, is_used in meanings.items() if is_used):
            notes.append(
                "For the force along a translation, move it by one with the members kept straight, and add up the "
                f"work done. Here {used}. Factors of one are not written."
            )
        if any(locked.pulls):
            notes.append("$s_0$ is how far the node of a spring $k$ has moved past its base.")
        return [Paragraph(prose(" ".join(notes)))] if notes else []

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
