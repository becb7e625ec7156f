"""The forces on a beam, frame or truss, as the `[[loads]]` tables of a structure file."""

from collections.abc import Iterator
from typing import Any, TypeAlias

from ..draws import Draws
from ..problem import Problem
from ..rejection import Reason, RejectedError
from ..rounding import tidy
from .ranges import Sizes
from .skeleton import Element, Skeleton

LoadKeys: TypeAlias = dict[str, Any]

# How often each kind of load on a member is drawn.
_WEIGHTS = {
    "easy": {"point": 5, "udl": 5, "partial": 2, "triangular": 2, "couple": 2},
    "medium": {"point": 4, "udl": 4, "partial": 2, "triangular": 2, "trapezoidal": 1, "couple": 1},
    "hard": {"point": 3, "udl": 3, "partial": 2, "triangular": 2, "trapezoidal": 2, "couple": 1},
}
_SPREAD = ("udl", "partial", "triangular", "trapezoidal")
_FULL_LENGTH = ("udl", "triangular", "trapezoidal")
_OPPOSITE = {"left": "right", "right": "left"}
_TRUSS_LOADS = {"easy": (1, 2), "medium": (1, 2, 2), "hard": (2, 3)}  # how many joints are loaded


def draw_loads(skeleton: Skeleton, problem: Problem, sizes: Sizes, draws: Draws) -> list[LoadKeys]:
    if skeleton.layout.is_truss:
        loads = list(_on_truss(skeleton, problem, sizes, draws))
    else:
        loading = _Loading(skeleton, problem, sizes, draws)
        loads = loading.symmetric() if skeleton.layout.symmetric else loading.unsymmetric()
    if not loads:
        raise RejectedError(Reason.UNLOADED)
    return loads


def _on_truss(skeleton: Skeleton, problem: Problem, sizes: Sizes, draws: Draws) -> Iterator[LoadKeys]:
    """The outermost joint is always loaded, or the bars that lead to it might carry nothing."""
    kinds, nodes = problem.loads or ("point", "side"), skeleton.nodes
    free = draws.shuffled(skeleton.free_nodes)
    held = [point for node, point in nodes.items() if node not in free]
    free.sort(key=lambda node: -_distance_beyond(nodes[node], held))
    loaded = free[: draws.choice(_TRUSS_LOADS[problem.level])]
    pushed = draws.choice(loaded)
    for node in sorted(loaded):
        load: LoadKeys = {"node": node}
        if "side" in kinds and ("point" not in kinds or (node == pushed and draws.chance(0.9))):
            for key in ("fx", "fz")[: len(nodes[node]) - 1]:
                load[key] = draws.choice((1, -1)) * sizes.draw("side", draws)
        if "point" in kinds and (len(load) == 1 or len(loaded) == 1 or draws.chance(0.6)):
            load["fy"] = -sizes.draw("point", draws)
        yield load


def _distance_beyond(point: tuple[float, ...], held: list[tuple[float, ...]]) -> float:
    """How far a joint lies outside the box round the supports."""
    bounds = zip(point, zip(*held, strict=True), strict=True)
    return sum(max(min(lines) - part, part - max(lines), 0) for part, lines in bounds)


class _Loading:
    """A load on every span and overhang, wind where it belongs, and perhaps more. No two crowd each other."""

    def __init__(self, skeleton: Skeleton, problem: Problem, sizes: Sizes, draws: Draws) -> None:
        self.skeleton, self.sizes, self.draws = skeleton, sizes, draws
        self.weights = _WEIGHTS[problem.level]
        if problem.loads:
            self.weights = {kind: 1 for kind in _WEIGHTS["hard"] if kind in problem.loads}
        self.has_wind = skeleton.layout.kind == "frame" and "side" in (problem.loads or ("side",))
        self.wind = draws.weighted({"right": 3, "left": 1})
        self.kinds: dict[Element, str] = {}  # of the first load on each member

    def unsymmetric(self) -> list[LoadKeys]:
        beams = self.skeleton.with_role("span", "overhang", "rafter")
        loads = [load for member in beams for load in self._gravity(member)]
        sways = self.skeleton.layout.kind == "frame" and self.skeleton.layout.translations
        if self.has_wind and sways:
            loads += self._storey_loads()
        elif self.has_wind and (len(loads) < 2 or self.draws.chance(0.5)):
            loads += [load for column in self.draws.sample(self._windward(), 1) for load in self._on_column(column)]
        if len(loads) < 2 or self.draws.chance(0.6 if len(loads) < 3 else 0.3):
            loads += self._second_on_a_span()
        if len(loads) < 2 or self.draws.chance(0.25 if len(loads) < 4 else 0.05):
            loads += self._on_a_joint()
        return loads

    def symmetric(self) -> list[LoadKeys]:
        """Loads on the left half, and their mirror images."""
        skeleton, loads = self.skeleton, []
        for member in skeleton.with_role("span", "overhang"):
            twin = skeleton.twin(member)
            if twin == member:
                loads += self._centred(member)
            elif skeleton.nodes[member.start] < skeleton.nodes[twin.start]:
                loads += self._with_images(member, self._gravity(member))
        if self.has_wind and self.draws.chance(0.5):
            self.wind = "right"
            column = self.draws.choice(self._windward())
            loads += self._with_images(column, self._on_column(column))
        return loads

    def _kind(self, *allowed: str) -> str | None:
        weights = {kind: weight for kind, weight in self.weights.items() if not allowed or kind in allowed}
        return self.draws.weighted(weights) if weights else None

    def _gravity(self, member: Element) -> list[LoadKeys]:
        if member.role == "rafter":
            is_loaded = "udl" in self.weights
            return [self._on_member(member, "udl") | {"projected": True}] if is_loaded else []
        if member.role == "overhang":
            return self._on_overhang(member)
        # A couple is a rarity, so one span at most has nothing else, if there is anything else to give.
        others = [kind for kind in self.weights if kind != "couple"] if "couple" in self.kinds.values() else []
        if kind := self._kind(*others):
            self.kinds[member] = kind
            return [self._on_member(member, kind)]
        return []

    def _on_overhang(self, member: Element) -> list[LoadKeys]:
        kind = self._kind("point", "udl") or self._kind(*_FULL_LENGTH, "couple")
        tip = next(node for node in member.name if sum(node in m.name for m in self.skeleton.members) == 1)
        if kind == "point":
            return [{"node": tip, "fy": -self._light("point")}]
        if kind == "couple":
            return [{"node": tip, "moment": self._couple()}]
        return [self._on_member(member, kind)] if kind else []

    def _on_member(self, member: Element, kind: str, light: bool = False) -> LoadKeys:
        draws, length = self.draws, member.length
        load: LoadKeys = {"member": member.name}
        if kind in ("point", "couple"):
            size = self._couple() if kind == "couple" else self.sizes.draw("side" if light else "point", draws)
            return load | {kind: size, "at": draws.choice(self.sizes.marks(length, 0.22, 0.78))}
        w = self._light("udl") if light else self.sizes.draw("udl", draws)
        if kind == "partial":
            return load | {"udl": w, draws.choice(("from", "to")): draws.choice(self.sizes.marks(length, 0.33, 0.67))}
        if kind == "udl":
            return load | {"udl": w}
        return load | {"varying": draws.shuffled(self._trapezium() if kind == "trapezoidal" else (0, w))}

    def _trapezium(self) -> tuple[float, float]:
        """Intensities that differ enough to be seen."""
        values = self.sizes.ranges["udl"].values()
        greater = self.draws.choice(values[len(values) // 2 :])
        lesser = [w for w in values if 0.2 * greater <= w <= 0.7 * greater] or [tidy(greater / 2)]
        return self.draws.choice(lesser), greater

    def _light(self, name: str) -> float:
        """From the lower part of a range: wind, and loads on overhangs, have long lever arms."""
        low, high, step = self.sizes.ranges[name]
        return self.draws.steps(low, tidy(low + 0.35 * (high - low)), step)

    def _couple(self) -> float:
        return self.draws.choice((1, -1)) * self.sizes.draw("couple", self.draws)

    def _windward(self) -> list[Element]:
        """The column of each storey that the wind meets first, from the ground up."""
        nodes, first = self.skeleton.nodes, {}
        columns = sorted(self.skeleton.with_role("column"), key=lambda column: nodes[column.start][0])
        for column in columns[::-1] if self.wind == "right" else columns:
            first[max(nodes[column.start][1], nodes[column.end][1])] = column
        return [first[height] for height in sorted(first)]

    def _on_column(self, column: Element) -> list[LoadKeys]:
        kind = self._kind("point", "udl", "triangular") or "point"
        load = self._on_member(column, kind, light=True)
        if kind == "triangular":  # earth and water press hardest at the bottom
            load["varying"].sort(reverse=self.skeleton.nodes[column.start] < self.skeleton.nodes[column.end])
        return [load | {"direction": self.wind}]

    def _storey_loads(self) -> list[LoadKeys]:
        """On each floor's windward joint, or on the column below it."""
        skeleton, loads = self.skeleton, []
        nodes = skeleton.nodes
        joints = {node for member in skeleton.with_role("column", "leg") for node in member.name}
        floors: dict[float, str] = {}
        for node in sorted(joints & set(skeleton.free_nodes), key=nodes.__getitem__, reverse=self.wind == "right"):
            floors[nodes[node][1]] = node
        for height, node in sorted(floors.items()):
            below = [c for c in self._windward() if node in c.name and min(nodes[n][1] for n in c.name) < height]
            outside = [m for m in skeleton.members if (m.end if self.wind == "right" else m.start) == node]
            is_sheltered = any(member.role in ("span", "overhang") for member in outside)
            if below and (is_sheltered or self.draws.chance(0.4 / len(floors))):
                loads += self._on_column(below[0])
            else:
                force = self.sizes.draw("side", self.draws)
                loads.append({"node": node, "fx": force if self.wind == "right" else -force})
        return loads

    def _on_a_joint(self) -> list[LoadKeys]:
        layout = self.skeleton.layout
        joints = [letter for spot, letter in self.skeleton.letters.items() if layout.degrees[spot] > 1]
        if "couple" not in self.weights or layout.hinge or not joints:
            return []
        return [{"node": self.draws.choice(joints), "moment": self._couple()}]

    def _second_on_a_span(self) -> list[LoadKeys]:
        """A concentrated load on top of a spread one, or the other way round."""
        for member in self.draws.shuffled(m for m, kind in self.kinds.items() if kind != "partial"):
            second = self._kind(*(("point", "couple") if self.kinds[member] in _SPREAD else ("udl", "triangular")))
            if second:
                return [self._on_member(member, second)]
        return []

    def _centred(self, member: Element) -> list[LoadKeys]:
        """Loads that are their own mirror image."""
        kind, length = self._kind("point", "udl", "partial"), member.length
        if kind is None:
            return []
        inset = self.draws.choice(self.sizes.marks(length, 0.2, 0.35))
        if kind == "partial":
            return [self._on_member(member, "udl") | {"from": inset, "to": tidy(length - inset)}]
        loads = [self._on_member(member, "udl")] if kind == "udl" else []
        if kind == "point" or ("point" in self.weights and self.draws.chance(0.4)):
            places = self.draws.choice(([length / 2], [inset, length - inset]))
            point = self._on_member(member, "point")
            loads += [point | {"at": tidy(at)} for at in places]
        return loads

    def _with_images(self, member: Element, loads: list[LoadKeys]) -> list[LoadKeys]:
        return loads + [self._image(member, load) for load in loads]

    def _image(self, member: Element, load: LoadKeys) -> LoadKeys:
        twin = self.skeleton.twin(member)
        is_reversed = self.skeleton.opposite(member.start) != twin.start
        image: LoadKeys = {}
        for key, value in load.items():
            if key in ("member", "node"):
                image[key] = twin.name if key == "member" else self.skeleton.opposite(value)
            elif key in ("couple", "moment", "direction"):
                image[key] = _OPPOSITE[value] if key == "direction" else -value
            elif key in ("at", "from", "to") and is_reversed:
                image[{"from": "to", "to": "from"}.get(key, key)] = tidy(member.length - value)
            else:
                image[key] = value[::-1] if key == "varying" and is_reversed else value
        return image
