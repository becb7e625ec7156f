"""The working for overhangs, fixed-end actions, and the forces that hold the joints locked."""

from collections.abc import Iterator, Sequence

from ..arithmetic import Number, dot
from ..loads import Couple
from ..model import Member
from ..naming import TURN
from ..notation import Symbol, number_text, symbol
from ..stiffness.coefficients import axial_stiffness, far_moment, near_moment, sway_moment
from ..stiffness.fixed_end import CENTRAL, COUPLE, FALLING, PATCH, POINT, RISING, TILT, UNIFORM, crosswise, parts
from ..units import FORCE, MOMENT
from ..working import Block, Paragraph, Section, Text
from .coordinates import Mode, Spring
from .formula import Known, Page, Term, bare, scaled, section, term
from .locked import Locked, chord_force
from .overhangs import Overhang

_MEANINGS = {
    CENTRAL: "P is a load at midspan",
    POINT: "P is a point load, at a from the first end and b from the second",
    COUPLE: "M is a couple, at a from the first end and b from the second",
    UNIFORM: "w is a uniform load",
    RISING: "q is the peak of a triangular load",
    FALLING: "q is the peak of a triangular load",
    PATCH: "w is the mean load over a length c, whose middle is at a from the first end and b from the second",
    TILT: "q is what that load grows by",
}


def times(a: Number, b: Number) -> Number:
    return a * b


class LockedLines:
    def __init__(self, page: Page, locked: Locked) -> None:
        self.page, self.locked = page, locked
        self.structure, self.coordinates = locked.structure, locked.coordinates

    def bending(self, number: int, named: bool = False) -> tuple[Known, Known]:
        """EI and L of the member with this end."""
        end = self.coordinates.ends[number]
        name = end.member.name if named else ""
        return self.page.rigidity("EI", end.EI, name), self.page.known(Symbol("L", name), end.member.length)

    def axial(self, name: str, named: bool = False) -> tuple[Known, Known]:
        """EA and L of a member."""
        label, length = name if named else "", self.structure.members[name].length
        return self.page.rigidity("EA", self.coordinates.stretching[name], label), self.page.known(
            Symbol("L", label), length
        )

    def spring(self, spring: Spring) -> Known:
        node, axis, _ = spring.freedom
        return self.page.known(Symbol("k", f"{'xyzr'[axis]},{node}"), spring.stiffness, 1)

    def moments(self, prefix: str) -> list[Known]:
        return [self.page.step(f"{prefix}_{end.name}") for end in self.coordinates.ends]

    def overhangs_section(self) -> Section:
        blocks = [block for overhang in self.coordinates.overhangs for block in self._overhang(overhang)]
        if blocks:
            words = "W is a load, or the resultant of a spread load, and x is its lever arm about the support."
            blocks.insert(0, Paragraph(words))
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
        force = [sum(size * line[axis] for size, line, _ in pushes) for axis in (0, 1)]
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
                blocks += self._resolved_loads(ends[first].member)
                blocks += [self.page.line(f"FEM_{ends[number].name}", terms, MOMENT) for number, terms in lines]
            else:
                unloaded.append(ends[first].member.name)
        if blocks:
            blocks.insert(0, Paragraph(self._legend()))
        if unloaded:
            blocks.append(Paragraph(f"The fixed-end moments of {', '.join(unloaded)} are zero."))
        purpose = (
            f"With every joint locked, each member is fixed at both ends; {self.structure.convention} is positive."
        )
        return section("Fixed-end moments", purpose, blocks, [f"FEM_{end.name}" for end in ends])

    def _legend(self) -> str:
        meanings = []
        for name, loads in self.structure.loading.on_members.items():
            if member := self.coordinates.members.get(name):
                acting = [load for load in loads if crosswise(member, load)]
                meanings += [_MEANINGS[part.case] for load in acting for part in parts(load, member.length)]
        if self.locked.movement.sways:
            meanings.append(f"δ is a known movement of one end past the other, {self.structure.convention} positive")
        if any(freedom.axis == TURN for freedom in self.locked.imposed):
            meanings.append("θ is a known rotation of a support")
        return f"Here {'; '.join(dict.fromkeys(meanings))}."

    def _resolved_loads(self, member: Member) -> list[Block]:
        loads = self.structure.loading.on_members.get(member.name, ())
        shares = {number_text(abs(crosswise(member, load))): None for load in loads}
        if not (slanted := [share for share in shares if share not in ("0", "1")]):
            return []
        factors = " or ".join(slanted)
        return [Paragraph(f"Only the part of a load that acts across {member.name} bends it: multiply by {factors}.")]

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
            known = page.known("delta", sway, -1)
            terms.append(term(lambda EI, L, d: sway_moment(EI * d, L), *self.bending(number), known))
        for turned, formula in ((number, near_moment), (number ^ 1, far_moment)):
            if turn := locked.imposed_turn(turned):
                known = page.known(Symbol("θ", self.coordinates.ends[turned].node), turn, -1)
                terms.append(term(lambda EI, L, t, f=formula: f(EI * t, L), *self.bending(number), known))
        return terms

    def fixed_forces_section(self) -> Section:
        page, locked, blocks = self.page, self.locked, []
        for name in locked.tensions:
            imposed = page.known("e_0", locked.movement.stretches.get(name, 0), -1)
            free = page.known("e_f", self.structure.loading.free_stretch.get(name, 0), -1)
            formula = term(lambda EA, L, a, b: axial_stiffness(EA, L) * (a - b), *self.axial(name), imposed, free)
            blocks.append(page.line(f"FEN_{name}", [formula], FORCE))
        words: Text = (
            *(symbol("e_0"), " is the stretch that known movements impose, and "),
            *(symbol("e_f"), " is the free lengthening from temperature (αTL) and misfit."),
        )
        purpose = "With every joint locked, a member that cannot take its own length is in tension or compression."
        return section("Fixed-end axial forces", purpose, [Paragraph(words), *blocks] if blocks else [])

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
        meanings = {
            "δ is how far one end of a member moves past the other": any(mode.sways for mode in modes),
            "e is how far a member stretches": any(mode.stretches for mode in modes),
            "W is a load on a member, or its resultant": any(not isinstance(load, Couple) for load in loads),
            "d is how far a force moves along its line": any(dot(f, f) for f in locked.hanging.forces.values())
            or loads,
            "ψ is how far a couple C turns": any(isinstance(load, Couple) for load in loads),
        }
        used = "; ".join(meaning for meaning, is_used in meanings.items() if is_used)
        words = (
            f"For a translation, give it a value of one with the members kept straight, and add up the work: {used}."
        )
        notes: list[Block] = [Paragraph(words + " Factors of one are not written.")] if modes and used else []
        if any(locked.pulls):
            notes.append(Paragraph((symbol("s_0"), " is how far the node of a spring k has moved past its base.")))
        return notes

    def joint_load_lines(self) -> Iterator[Block]:
        for index, load in enumerate(self.locked.joint_loads):
            if load and (mode := self.coordinates.modes.get(index)):
                yield self.page.line(symbol(f"P_{index + 1}"), self.joint_load_terms(mode), FORCE)
            elif load:
                subject, note = symbol(f"P_{index + 1}"), f"the moment on {self.coordinates.freedoms[index].node}"
                yield self.page.line(subject, [Term(*2 * [self.page.shown(load)], load)], MOMENT, note=note)
        if len(self.coordinates) and not any(self.locked.joint_loads):
            yield Paragraph("No load acts directly along a coordinate, so P is zero.")
        elif not all(self.locked.joint_loads):
            yield Paragraph("The other joint loads are zero.")
