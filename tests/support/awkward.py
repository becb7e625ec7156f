"""Random awkward structures: members named backwards, hinges, springs, inclined rollers, every load and unit."""

import itertools
import math
import random

from support.stable import first_stable

KINDS = ("beam", "frame", "truss", "space-truss")
# A typical length and force in each system.
SYSTEMS = {"kN-m": (1, 1), "N-mm": (1000, 1000), "kip-ft": (3, 0.25), "kip-in": (40, 0.25)}


def awkward(seed, kind=None, rigid=None):
    """The keys of a stable structure. `rigid` says whether a frame's members all, or never, lack EA."""
    kind = kind or KINDS[(0, 1, 1, 2, 0, 1, 1, 3)[seed % 8]]
    return first_stable(lambda attempt: Drawing(random.Random(f"{seed} {kind} {attempt}"), kind, rigid).keys())


class Drawing:
    def __init__(self, chance, kind, rigid):
        self.chance, self.kind = chance, kind
        self.units = chance.choice(list(SYSTEMS))
        self.L, self.F = SYSTEMS[self.units]
        self.rigid_share = chance.choice([0, 0.5, 1, 1]) if rigid is None else int(rigid)
        self.axes = {"beam": "y", "space-truss": "xyz"}.get(kind, "xy")

    def maybe(self, share):
        return self.chance.random() < share

    def amount(self, low, high, unit=1):
        return round(self.chance.uniform(low, high), 2) * unit

    def keys(self):
        points = self.points()
        names = [f"N{i + 1}" for i in range(len(points))] if self.maybe(0.2) else list("ABCDEFGH")[: len(points)]
        self.chance.shuffle(names)
        nodes = dict(zip(names, points, strict=True))
        members = dict(self.member(index, *pair) for index, pair in enumerate(self.pairs(names)))
        count = {"space-truss": 3, "beam": max(1, len(names) - self.chance.randint(0, 2))}.get(self.kind)
        held = self.chance.sample(names, count or self.chance.randint(2, 3))
        loads = [self.load(nodes, members) for _ in range(self.chance.randint(1, 5))]
        return {
            "kind": self.kind,
            "units": self.units,
            "convention": self.chance.choice(["clockwise", "anticlockwise"]),
            "nodes": dict(sorted(nodes.items())),
            "members": members,
            "supports": {node: self.support() for node in held},
            "loads": loads,
        }

    def points(self):
        if self.kind == "beam":
            spans = [self.chance.randint(3, 16) / 2 for _ in range(self.chance.randint(2, 6))]
            return [[x * self.L, 0] for x in itertools.accumulate(spans)]
        grid = list(itertools.product((0, 3, 7), (0, 4, 6), *([(0, 2, 5)] if self.kind == "space-truss" else [])))
        return [[part * self.L for part in point] for point in self.chance.sample(grid, self.chance.randint(4, 6))]

    def pairs(self, names):
        if self.kind == "beam":
            return list(itertools.pairwise(names))
        links = {"frame": 1, "truss": 2, "space-truss": 3}[self.kind]
        pairs = [
            (other, name) for i, name in enumerate(names) for other in self.chance.sample(names[:i], min(i, links))
        ]
        spare = [pair for pair in itertools.combinations(names, 2) if pair not in pairs]
        return pairs + self.chance.sample(spare, min(len(spare), self.chance.randint(0, 2)))

    def member(self, index, *ends):
        ends = self.chance.sample(ends, 2)
        keys = {"ends": ends}
        is_bar = "truss" in self.kind or (self.kind == "frame" and self.maybe(0.12))
        if not is_bar:
            keys["EI"] = self.amount(1, 6, 1e4 * self.F * self.L**2)
            if hinges := [end for end in ends if self.maybe(0.12)]:
                keys["hinges"] = hinges
        if "truss" in self.kind or (self.kind == "frame" and not self.maybe(self.rigid_share)):
            keys["EA"] = self.amount(1, 9, 1e5 * self.F)
        return f"m{index}" if self.maybe(0.15) else "".join(ends), keys

    def support(self):
        bends = "truss" not in self.kind
        kinds = ["pin", "pin", "roller", "spring", *(["fixed", "fixed", "guided"] if bends else ["pin"])]
        keys = {"type": self.chance.choice(kinds)}
        if keys["type"] in ("roller", "guided") and self.kind != "beam" and self.maybe(0.6):
            keys["normal"] = [self.chance.choice([-3, -1, 1, 2, 4]) for _ in self.axes]
        if keys["type"] == "spring" or self.maybe(0.15):
            for axis in self.chance.sample(self.axes, self.chance.randint(1, len(self.axes))):
                keys[f"k{axis}"] = self.amount(1, 9, 1e3 * self.F / self.L)
        if bends and self.maybe(0.15):
            keys["kr"] = self.amount(1, 9, 1e4 * self.F * self.L)
        if self.maybe(0.3):
            keys[self.chance.choice(["settlement", *(f"d{a}" for a in self.axes)])] = self.amount(-1, 2, self.L / 100)
        if (keys["type"] in ("fixed", "guided") or "kr" in keys) and self.maybe(0.25):
            keys["rotation"] = self.amount(-3, 3, 0.001)
        return keys

    def load(self, nodes, members):
        name = self.chance.choice(list(members))
        kinds = ["node", "node", *(["point", "couple", "udl", "varying"] * 2 if "EI" in members[name] else [])]
        kind = self.chance.choice(kinds + ([] if self.kind == "beam" else ["temperature", "misfit"]))
        if kind == "node":
            keys = {f"f{axis}": self.amount(-60, 60, self.F) for axis in self.axes}
            if "truss" not in self.kind and self.maybe(0.4):
                keys["moment"] = self.amount(-40, 40, self.F * self.L)
            return {"node": self.chance.choice(list(nodes)), **keys}
        if kind == "temperature":
            return {"member": name, "temperature": self.amount(-30, 40), "alpha": 1.2e-5}
        if kind == "misfit":
            return {"member": name, "misfit": self.amount(-4, 4, self.L / 1000)}
        return {"member": name, **self.span_load(kind, math.dist(*(nodes[end] for end in members[name]["ends"])))}

    def span_load(self, kind, length):
        near, far = (round(length / self.L * self.chance.uniform(a, a + 0.35), 1) * self.L for a in (0.1, 0.55))
        at = 0 if self.maybe(0.05) else self.chance.choice([near, far])
        if kind == "couple":
            return {"couple": self.amount(-40, 40, self.F * self.L), "at": at}
        sideways = ["left", "right"] if self.kind == "frame" else []
        keys = {"direction": self.chance.choice(["down", "down", "up", "normal", *sideways])}
        if kind == "point":
            return {"point": self.amount(-20, 80, self.F), "at": at, **keys}
        w1, w2 = (self.amount(-5, 25, self.F / self.L) for _ in range(2))
        keys |= {"udl": w1} if kind == "udl" else {"varying": [w1, 0 if self.maybe(0.3) else w2]}
        keys |= {key: value for key, value in (("from", near), ("to", far), ("projected", True)) if self.maybe(0.35)}
        return keys
