"""The working for fixed-end moments and fixed-end axial forces."""

from collections.abc import Iterator

from ..errors import listed
from ..loads import Couple, Misfit, Temperature
from ..model import Member
from ..naming import TURN
from ..notation import Symbol, Word, number_text, prose
from ..stiffness.coefficients import axial_stiffness, far_moment, near_moment, sway_moment
from ..stiffness.fixed_end import CENTRAL, COUPLE, FALLING, PATCH, POINT, RISING, TILT, UNIFORM, crosswise, parts
from ..units import FORCE, LENGTH, MOMENT
from ..working import Block, Paragraph, Section
from .coordinates import End, far_end, first_end
from .formula import Term, bare, term
from .locked_working import LockedLines
from .page import section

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


class FixedEndLines:
    def __init__(self, lines: LockedLines) -> None:
        self.lines, self.page, self.locked = lines, lines.page, lines.locked
        self.structure, self.coordinates = lines.structure, lines.coordinates

    def moments_section(self) -> Section:
        ends, blocks, unloaded = self.coordinates.ends, [], []
        for first in self.coordinates.sways:
            lines = [(n, [*self._load_terms(ends[n]), *self._movement_terms(n)]) for n in (first, first + 1)]
            if any(terms for _, terms in lines):
                member = ends[first].member
                blocks += self._resolved_loads(member)
                if first in self.locked.movement.sways:
                    blocks.append(self.lines.sway(member, self.locked.movement, -1))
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

    def _imposed(self) -> list[Block]:
        words = "With the joints locked, the known movements are "
        return [Paragraph((words, *self.lines.movements(self.locked.movement, -1)))]

    def _resolved_loads(self, member: Member) -> list[Block]:
        loads = self.structure.loading.on_members.get(member.name, ())
        shares = {number_text(abs(crosswise(member, load))): None for load in loads}
        if not (slanted := [share for share in shares if share not in ("0", "1")]):
            return []
        words = f"Only the part of a load that acts across {member.name} bends it, so the size used below is "
        return [Paragraph(f"{words}{' or '.join(slanted)} times that given.")]

    def _load_terms(self, end: End) -> Iterator[Term]:
        """From the table, whose moments are clockwise and whose loads act towards the right hand."""
        clockwise = -self.structure.sense
        for load in self.structure.loading.on_members.get(end.member.name, ()):
            share = crosswise(end.member, load)
            for case, size, lengths in parts(load, end.member.length) if share else ():
                sign = 1 if share > 0 else -1
                values = (sign * share * size, *lengths)
                if isinstance(load, Couple):  # the couple is given in the user's convention
                    values, sign = (clockwise * size, *lengths), clockwise
                knowns = [self.page.known(*pair) for pair in zip(case.symbols.split(), values, strict=True)]
                formula = case.at_start if end.node == end.member.start else case.at_end
                yield term(formula, *knowns, sign=clockwise * sign)

    def _movement_terms(self, number: int) -> Iterator[Term]:
        page, locked, ends = self.page, self.locked, self.coordinates.ends
        if sway := locked.movement.sways.get(first_end(number)):
            known = page.known(Symbol("δ", ends[number].member.name), sway, -1)
            yield term(lambda EI, L, d: sway_moment(EI * d, L), *self.lines.bending(number), known)
        for turned, formula in ((number, near_moment), (far_end(number), far_moment)):
            if turn := locked.imposed_turn(turned):
                known = page.known(Symbol("θ", ends[turned].node), turn, -1)
                yield term(lambda EI, L, t, f=formula: f(EI * t, L), *self.lines.bending(number), known)

    def forces_section(self) -> Section:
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
            yield self.lines.relative(imposed.symbol, member, member.direction, self.locked.movement, -1)
        growth = []
        for load in self.structure.loads:
            if isinstance(load, Temperature) and load.member == name:
                knowns = page.known("alpha", load.alpha), page.known("t", load.rise), page.known("L", member.length)
                growth.append(term(lambda alpha, t, L: alpha * t * L, *knowns))
            elif isinstance(load, Misfit) and load.member == name:
                growth.append(bare(page.known(Word("misfit"), load.excess)))
        if growth:
            yield page.line(free.symbol, growth, LENGTH, -1)
        force = term(lambda EA, L, a, b: axial_stiffness(EA, L) * (a - b), *self.lines.axial(name), imposed, free)
        yield page.line(f"FEN_{name}", [force], FORCE)
