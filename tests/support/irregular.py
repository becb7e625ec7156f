"""Random rectangular frames with set-backs, side spans and branching overhangs, in every system of units.

Every other one is its own mirror image, loads and all.
"""

import itertools
import random

from support.awkward import SYSTEMS
from support.stable import first_stable

_OPPOSITE = {"left": "right", "right": "left"}


def irregular(seed):
    return first_stable(lambda attempt: _Drawing(random.Random(f"irregular {seed} {attempt}"), seed % 2).keys())


class _Drawing:
    """Points are (x, y) in metres until the end. A symmetric frame is drawn for x ≤ 0, and reflected."""

    def __init__(self, chance, symmetric):
        self.chance, self.symmetric = chance, symmetric
        self.units = chance.choice(list(SYSTEMS))
        self.L, self.F = SYSTEMS[self.units]
        self.members, self.supports, self.loads = {}, {}, []

    def maybe(self, share):
        return self.chance.random() < share

    def keys(self):
        chance = self.chance
        nearest = chance.choice([0, -2, -3]) if self.symmetric else 0
        xs = list(itertools.accumulate([nearest, *(-chance.randint(3, 7) for _ in range(chance.randint(1, 2)))]))
        ys = [0, *itertools.accumulate(chance.randint(3, 5) for _ in range(chance.randint(1, 2)))]
        floors = [len(ys) - 1, *sorted((chance.randint(1, len(ys) - 1) for _ in xs[1:]), reverse=True)]
        for line, (x, top) in enumerate(zip(xs, floors, strict=True)):
            points = [(x, -chance.choice([0, 0, 1, 2])), *((x, y) for y in ys[1 : top + 1])]
            self.support(points[0], chance.choice(["fixed", "fixed", "pin"]))
            for below, above in itertools.pairwise(points):
                self.member(below, above)
                if line or x:
                    self.member(above, (xs[line - 1] if line else -x, above[1]))
                self.node_load(above)
        self.side((xs[-1], ys[1]))
        return self.named()

    def side(self, root):
        end = (root[0] - 2, root[1])
        kind = self.chance.choice(["none", "overhang", "branches", "roller", "pin", "fixed"])
        if kind != "none":
            self.member(root, end)
        if kind == "branches":
            for tip in ((end[0] - 1, end[1]), (end[0], end[1] + 1)):
                self.member(end, tip)
                self.node_load(tip)
        elif kind not in ("none", "overhang"):
            self.support(end, kind)

    def support(self, point, kind):
        keys = {"type": kind} | ({"settlement": self.L / 200} if self.maybe(0.2) else {})
        self.supports |= dict.fromkeys([point, *[_image(point)] * self.symmetric], keys)

    def node_load(self, point):
        if self.maybe(0.3):
            fx, fy, moment = (self.chance.randint(-30, 30) * self.F for _ in range(3))
            self.loads.append({"node": point, "fx": fx, "fy": fy, "moment": moment * self.L})
            if self.symmetric:
                self.loads.append({"node": _image(point), "fx": -fx, "fy": fy, "moment": -moment * self.L})

    def member(self, *ends):
        ends = tuple(self.chance.sample(ends, 2))
        image, EI = tuple(map(_image, ends)), self.chance.randint(1, 6) * 1e4 * self.F * self.L**2
        self.members[ends] = EI
        is_own_image = set(image) == set(ends)
        if self.symmetric and not is_own_image:
            self.members[image] = EI
        if self.maybe(0.6):
            size = self.chance.randint(2, 30) * self.F
            load = self.chance.choice([{"udl": size / self.L}, {"point": size, "at": 0.7 * self.L}])
            way = self.chance.choice(["down", *(_OPPOSITE if ends[0][0] == ends[1][0] else ())])
            if self.symmetric and is_own_image:
                load, way = {"udl": size / self.L}, "down"
            self.loads.append({"member": ends, "direction": way, **load})
            if self.symmetric and not is_own_image:
                self.loads.append({"member": image, "direction": _OPPOSITE.get(way, way), **load})

    def named(self):
        points = sorted({point for ends in self.members for point in ends})
        self.chance.shuffle(points)
        names = {point: f"N{number}" for number, point in enumerate(points, 1)}
        labels = {ends: f"m{number}" for number, ends in enumerate(self.members, 1)}
        return {
            "kind": "frame",
            "units": self.units,
            "convention": self.chance.choice(["clockwise", "anticlockwise"]),
            "nodes": {name: [x * self.L, y * self.L] for (x, y), name in names.items()},
            "members": {labels[ends]: {"ends": [*map(names.get, ends)], "EI": EI} for ends, EI in self.members.items()},
            "supports": {names[point]: keys for point, keys in self.supports.items()},
            "loads": [
                load | ({"node": names[load["node"]]} if "node" in load else {"member": labels[load["member"]]})
                for load in self.loads
            ],
        }


def _image(point):
    return -point[0], point[1]
