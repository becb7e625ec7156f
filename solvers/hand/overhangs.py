"""Overhangs: members that statics alone solves, and that hand their loads to the rest of the structure."""

from collections.abc import Iterator
from typing import NamedTuple

from ..arithmetic import Number, Vector, cleaned, dot
from ..loads import Couple
from ..model import ORIGIN, Member, Structure, per_layout
from ..naming import TURN, Freedom, turning
from ..stiffness.coefficients import end_rotation
from ..stiffness.fixed_end import fixed_end_moments, resultants
from .joints import outwards
from .recorder import Recorder


class Overhang(NamedTuple):
    member: Member
    root: str
    tip: str

    @property
    def outwards(self) -> Vector:
        return outwards(self.member, self.root)


@per_layout
def overhangs(structure: Structure) -> tuple[Overhang, ...]:
    """Outermost first: each ends at an unsupported node that carries nothing but further overhangs."""
    left = {node: len(members) for node, members in structure.members_at.items()}
    found: dict[str, Overhang] = {}
    tips = [node for node, count in left.items() if count == 1]
    for tip in tips:
        if tip in structure.supports or left[tip] != 1:
            continue
        member = next(member for member in structure.members_at[tip] if member.name not in found)
        root = member.far(tip)
        if not member.is_bar and root not in member.hinges:
            found[member.name] = Overhang(member, root, tip)
            left[root], left[tip] = left[root] - 1, 0
            tips.append(root)
    return tuple(found.values())


class Hanging:
    """The forces in the overhangs, and the loads on every node once each overhang has handed its own inwards.

    Moments are in the user's convention.
    """

    def __init__(self, structure: Structure, hung: tuple[Overhang, ...], recorder: Recorder) -> None:
        self.structure, self.overhangs = structure, hung
        self.forces: dict[str, Vector] = {}
        self.couples: dict[str, Number] = {}
        self.moments: dict[str, Number] = {}  # by the name of the result
        self.tensions: dict[str, Number] = {}  # averaged along each member
        for node, loads in structure.loading.on_nodes.items():
            for load in loads:
                self._put(node, load.force, structure.sense * load.moment)
        tips = {overhang.tip for overhang in hung}
        for overhang in hung:
            force, moment = self._solve(overhang, recorder)
            ignored = moment and overhang.root not in tips and recorder.slips("overhang-ignored", overhang.root)
            self._put(overhang.root, force, 0 if ignored else -moment)

    def _put(self, node: str, force: Vector, couple: Number) -> None:
        if old := self.forces.get(node):
            force = Vector(cleaned([old.x, force.x]), cleaned([old.y, force.y]), old.z + force.z)
            couple = cleaned([self.couples[node], couple])
        self.forces[node], self.couples[node] = force, couple

    def _solve(self, overhang: Overhang, recorder: Recorder) -> tuple[Vector, Number]:
        """The whole load on an overhang, and the moment on its root end."""
        structure, (member, root, tip) = self.structure, overhang
        outer, inner = f"M_{structure.pair(tip, root)}", f"M_{structure.pair(root, tip)}"
        self.moments[outer] = recorder.step(outer, self.couples.get(tip, 0))
        about_root = [self.moments[outer], *self.span_couples(overhang)]
        xs, ys, tension = [0 * member.length], [0 * member.length], 0 * member.length
        for size, line, reach in self.pushes(overhang):
            about_root.append(size * self.arm(overhang, line, reach))
            xs.append(size * line.x)
            ys.append(size * line.y)
            tension += size * dot(line, overhang.outwards) * reach / member.length
        self.moments[inner] = recorder.step(inner, 0 - cleaned(about_root))
        self.tensions[member.name] = tension
        return Vector(cleaned(xs), cleaned(ys)), self.moments[inner]

    def span_couples(self, overhang: Overhang) -> list[Number]:
        loads = self.structure.loading.on_members.get(overhang.member.name, ())
        return [self.structure.sense * load.moment for load in loads if isinstance(load, Couple)]

    def pushes(self, overhang: Overhang) -> Iterator[tuple[Number, Vector, Number]]:
        """Each force on an overhang or at its tip: its size, its line, and how far along from the root it acts."""
        member = overhang.member
        for load in self.structure.loading.on_members.get(member.name, ()):
            if not isinstance(load, Couple):
                for size, at in resultants(load):
                    yield size, member.line_of(load), at if overhang.root == member.start else member.length - at
        x, y, _ = self.forces.get(overhang.tip, ORIGIN)
        if x:
            yield abs(x), Vector(1 if x > 0 else -1, 0), member.length
        if y:
            yield abs(y), Vector(0, 1 if y > 0 else -1), member.length

    def arm(self, overhang: Overhang, line: Vector, reach: Number) -> Number:
        """The lever arm about the root, positive if the force turns the overhang in the positive sense."""
        cos, sin, _ = overhang.outwards
        return self.structure.sense * reach * cleaned([cos * line.y, -sin * line.x])

    def follow(self, motion: dict[Freedom, Number]) -> None:
        """Fill in the motion of each tip from that of its root, working outwards."""
        structure, sense = self.structure, self.structure.sense
        for overhang in reversed(self.overhangs):
            member, root, tip = overhang
            assert member.EI is not None
            inner, outer = (self._excess(member, node) for node in (root, tip))
            at_root = end_rotation(member.EI, member.length, inner, outer)
            chord = cleaned([motion.get(Freedom(root, TURN), 0), -at_root])
            at_tip = cleaned([chord, end_rotation(member.EI, member.length, outer, inner)])
            motion[turning(member, tip)] = at_tip
            stretch = structure.loading.free_stretch.get(member.name, 0)
            if member.EA is not None:
                stretch += self.tensions[member.name] * member.length / member.EA
            (cos, sin, _), swing = overhang.outwards, sense * chord * member.length
            for axis, moves in enumerate(([stretch * cos, -swing * sin], [stretch * sin, swing * cos])):
                if axis in structure.axes:
                    motion[Freedom(tip, axis)] = cleaned([motion.get(Freedom(root, axis), 0), *moves])

    def _excess(self, member: Member, node: str) -> Number:
        """An end's moment less its fixed-end moment."""
        structure = self.structure
        first, second = fixed_end_moments(member, structure.loading.on_members.get(member.name, ()))
        fixed = first if node == member.start else second
        return self.moments[f"M_{structure.end_name(member, node)}"] + structure.sense * fixed
