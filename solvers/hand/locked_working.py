"""The working for the structure with its joints locked: how each mode moves it, and the forces that hold it."""

from collections.abc import Iterable, Iterator, Sequence

from ..arithmetic import Number
from ..loads import Couple
from ..model import ORIGIN, Member
from ..notation import EQUALS, Maths, Symbol, number_text, prose, row, symbol
from ..units import FORCE, LENGTH, MOMENT, PURE
from ..working import Block, Paragraph, Section
from .coordinates import Mode, Spring
from .formula import Known, Term, bare, scaled, term, times
from .legend import explained
from .locked import Locked, chord_force
from .page import Page, section
from .terms import factor, weighted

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
        return self.page.known(Symbol("k", spring.subscript), spring.stiffness, 1)

    def moments(self, prefix: str) -> list[Known]:
        return [self.page.step(f"{prefix}_{end.name}") for end in self.coordinates.ends]

    def movements(self, mode: Mode, power: int) -> Iterator[str | Maths]:
        """`ux_B = 1, uy_C = −0.75.`"""
        along = ((node, axis, value) for node, by in mode.nodes.items() for axis, value in zip("xyz", by, strict=True))
        moved = [(f"u{axis}_{node}", value) for node, axis, value in along if value]
        unit = f" {self.page.unit(LENGTH, power)}".rstrip() if power else ""
        for position, (name, value) in enumerate(moved, 1):
            yield row(symbol(name), EQUALS, self.page.shown(value, power))
            yield unit + (", " if position < len(moved) else ".")

    def relative(self, subject: Maths, member: Member, line: tuple[Number, ...], mode: Mode, power: int) -> Block:
        """How far a mode moves a member's second end past its first, along a line."""
        pairs = [
            (side * line[axis], self.page.known(f"u{'xyz'[axis]}_{node}", mode.nodes.get(node, ORIGIN)[axis], power))
            for node, side in ((member.end, 1), (member.start, -1))
            for axis in self.structure.axes
        ]
        return self.page.line(subject, weighted(pairs), LENGTH if power else PURE, power)

    def sway(self, member: Member, mode: Mode, power: int) -> Block:
        """How far a mode moves a member's second end past its first, across it."""
        cos, sin, _ = (self.structure.sense * part for part in member.direction)
        return self.relative(Symbol("δ", member.name), member, (-sin, cos), mode, power)

    def unit_movements_section(self) -> Section:
        """Only where inclined members, or an inclined roller, make them less than obvious."""
        coordinates, blocks = self.coordinates, list[Block]()
        for index, mode in coordinates.modes.items():
            slides = any(sum(map(bool, moved)) > 1 for moved in mode.nodes.values())
            if slides or any(number_text(abs(sway)) != "1" for sway in mode.sways.values()):
                words = " by one, with the other unknowns locked. Then "
                blocks.append(Paragraph(("Move ", symbol(coordinates.names[index]), words, *self.movements(mode, 0))))
                blocks += [self.sway(coordinates.ends[first].member, mode, 0) for first in mode.sways]
        purpose = "Inclined rollers, and members that cannot stretch, make one translation bring others with it."
        return section("Unit movements", purpose, explained({"delta": _WORK_LETTERS["delta"]}, blocks))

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
