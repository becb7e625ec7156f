"""The lines of working from end moments to shears, axial forces and reactions."""

from collections.abc import Iterator
from dataclasses import replace

from ..arithmetic import Vector, dot
from ..checks import kind_of
from ..linear import DEPENDENT
from ..model import UNIT_VECTORS, Member
from ..notation import EQUALS, Symbol, number, prose, row, symbol, total
from ..units import FORCE, MOMENT
from ..working import Block, Equation, Paragraph, Section
from .formula import Known, Term, bare, term, unknown
from .free_span import ALONG, legend, shares
from .joints import Resolution, axial_name, outwards, plan
from .page import Page, section
from .statics import (
    Balance,
    Statics,
    axial_balances,
    bending_members,
    chord_shear,
    moment_balances,
    reaction_balances,
    resolved,
)
from .terms import tension_note, tidied, tidy, weighted

_ITERATED = 100  # moments found by iteration carry more than round-off


def sections(statics: Statics) -> tuple[Section, ...]:
    lines = _Lines(statics)
    made = (
        section(
            "Shears",
            "Moments about the other end of a member give each shear, positive when it turns the member clockwise.",
            lines.shears(),
        ),
        section(
            "Axial forces",
            "The forces on each joint must balance, which gives the remaining axial forces, tension positive.",
            lines.axial_forces(),
            [name for name in statics.values if name.startswith("N_")],
        ),
        section("Reactions", "Each support balances the forces that meet at its joint.", lines.reactions()),
    )
    return tuple(part for part in made if part.steps)


def joint_equations(statics: Statics) -> Iterator[Equation]:
    """Of a truss, with its bar forces unknown: one for each axis along which no support acts on a joint."""
    structure = statics.structure
    for node in structure.nodes:
        for axis in structure.axes:
            if node not in structure.supports or not structure.supports[node].resists(axis):
                parts = resolved(structure, node, UNIT_VECTORS[axis])
                terms = weighted((part, unknown(name)) for name, part in parts.items())
                load = statics.load(node, UNIT_VECTORS[axis])
                forces = total([*(part.formula for part in terms), *([number(load)] if load else [])])
                yield Equation(forces, result=number(0), note=f"at {node}, along {'xyz'[axis]}")


class _Lines:
    def __init__(self, statics: Statics) -> None:
        self.statics, self.structure, self.page = statics, statics.structure, Page(statics.structure)
        forces = {name: value for name, value in statics.known.items() if kind_of(name) == "force"}
        moments = {name: value for name, value in statics.known.items() if kind_of(name) == "moment"}
        sizes = [abs(float(force)) for force in forces.values()]
        sizes += [abs(float(moment)) / self.structure.size for moment in moments.values()]
        self.scale = _ITERATED * max(sizes, default=0)
        self.values = tidied(forces, self.scale) | tidied(moments, self.scale * self.structure.size)

    def known(self, name: str) -> Known:
        return self.page.known(name, self.values.get(name, 0))

    def line(self, name: str, terms: list[Term], note: str = "") -> Equation:
        line = self.page.line(name, terms, MOMENT if kind_of(name) == "moment" else FORCE, note=note)
        return line if self.values[name] else replace(line, result=self.page.shown(0), unit="")

    def shears(self) -> Iterator[Block]:
        structure, page = self.structure, self.page
        if words := legend(structure):
            yield Paragraph(prose(words))
        for member, *ends in bending_members(structure):
            moments = [self.known(f"M_{end}") for end in ends]
            chord = term(chord_shear, *moments, page.known("L", member.length), sign=structure.sense)
            for node, end in zip(member.nodes, ends, strict=True):
                yield self.line(f"V_{end}", [*(entry.term(page) for entry in shares(structure, member, node)), chord])

    def axial_forces(self) -> Iterator[Block]:
        if self.structure.kind != "frame":
            return
        joints = plan(self.structure)
        if any(load.force.x or load.force.y for loads in self.structure.loading.on_nodes.values() for load in loads):
            yield Paragraph(prose("$F$ is a load applied to the joint itself, along the axes."))
        for name in self.statics.tensions:
            if self.structure.members[name].EA is not None:
                yield from self._from_mean(self.structure.members[name])
        for member, balance in axial_balances(self.structure):
            terms = self._balance(balance) + self._applied("S", self.statics.springs.get(balance.node), balance)
            note = ", ".join(filter(None, [f"from joint {balance.node}", tension_note(self.values[balance.name])]))
            yield from self._both_ends(member, balance.node, self.line(balance.name, terms, note))
        if joints.together:
            yield from self._together()

    def _along(self, member: Member, node: str, sign: int = 1) -> list[Term]:
        return [entry.term(self.page, sign) for entry in shares(self.structure, member, node, ALONG)]

    def _both_ends(self, member: Member, node: str, near: Equation) -> Iterator[Equation]:
        """One line serves for both, unless a load acts along the member."""
        name = axial_name(self.structure, member, member.far(node))
        if loads := self._along(member, node, -1) + self._along(member, member.far(node)):
            yield near
            yield self.line(name, [bare(self.known(near.step)), *loads], "with the loads along it")
        else:
            yield near if member.is_bar else replace(near, subject=row(near.subject, EQUALS, symbol(name)))

    def _mean(self, member: Member) -> Known:
        value = tidy(self.statics.tensions[member.name], self.scale)
        return self.page.known(Symbol("T", member.name), value)

    def _from_mean(self, member: Member) -> Iterator[Equation]:
        for node in member.nodes[: 1 if member.is_bar else 2]:
            if (name := axial_name(self.structure, member, node)) in self.statics.values:
                loads, mean = self._along(member, node), self._mean(member)
                note = "T is the mean tension" if loads else tension_note(self.values[name])
                yield self.line(name, [bare(mean if loads else mean._replace(symbol=mean.shown)), *loads], note)

    def _together(self) -> Iterator[Block]:
        joints, page = plan(self.structure), self.page
        indeterminate = any(abs(float(value)) > DEPENDENT for stresses in joints.self_stresses for value in stresses)
        yield Paragraph(
            "Statics cannot share the remaining forces among members that cannot stretch. They are shared as they "
            "would be if those members had one very large EA."
            if indeterminate
            else "The remaining forces come from the equations of several joints, solved together."
        )
        left_over = []
        for index, equation in enumerate(joints.equations, 1):
            value = tidy(self.statics.left_over[index - 1], self.scale)
            left_over.append(page.known(Symbol("H", str(index)), value))
            note = f"left to balance at joint {equation.node}"
            yield page.line(left_over[-1].symbol, self._left_over(equation) if value else [], FORCE, note=note)
        for member, weights in zip(joints.together, joints.shares, strict=True):
            shared = [tidy(weight, 1) for weight in weights]
            if terms := weighted(zip(shared, left_over, strict=True)):
                yield page.line(self._mean(member).symbol, terms, FORCE, note="mean tension")
            yield from self._from_mean(member)

    def _left_over(self, equation: Resolution) -> list[Term]:
        structure, (node, line) = self.structure, equation
        waiting = [member for member in plan(structure).together if node in member.nodes]
        unknown = {axial_name(structure, member, node) for member in waiting}
        parts = resolved(structure, node, line)
        balance = Balance("", node, tuple((name, part) for name, part in parts.items() if name not in unknown), line)
        terms = self._balance(balance) + self._applied("S", self.statics.springs.get(node), balance)
        for member in waiting:
            terms += weighted((dot(outwards(member, node), line), Known(*load)) for load in self._along(member, node))
        return terms

    def _balance(self, balance: Balance) -> list[Term]:
        terms = weighted((weight, self.known(name)) for name, weight in balance.weights)
        for load in self.structure.loading.on_nodes.get(balance.node, ()):
            terms += self._applied("F", load.force, balance)
        return terms

    def _applied(self, letter: str, force: Vector | None, balance: Balance) -> list[Term]:
        """The components of a joint's load, F, or of its springs' force, S."""
        parts = [tidy(part, self.scale) for part in force or Vector()]
        return weighted(
            (weight, self.page.known(Symbol(letter, axis), part))
            for weight, axis, part in zip(balance.line, "xyz", parts, strict=True)
            if part
        )

    def reactions(self) -> Iterator[Block]:
        if self.structure.loading.on_nodes.keys() & self.structure.supports.keys():
            yield Paragraph(prose("$F$ is a load on the joint itself, along the axes, and $C$ a moment on it."))
        for node in self.structure.supports:
            for balance in reaction_balances(self.structure):
                if balance.node == node:
                    yield self.line(balance.name, self._balance(balance))
            if node in moment_balances(self.structure):
                terms = [bare(self.known(name)) for name in moment_balances(self.structure)[node]]
                if couple := self.structure.couple_on(node):
                    terms.append(bare(self.page.known("C", couple), -1))
                yield self.line(f"Rm_{node}", terms)
