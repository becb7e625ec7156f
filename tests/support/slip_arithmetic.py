"""Slips inside a method, by arithmetic of their own. Moments are in the structure's convention."""

import math

import numpy as np

from .slip_keys import ends_of, length_of, overhang_tips, solved, some_of, spans_at, support_at

DISPLACEMENT_METHODS = ("stiffness", "direct-stiffness", "slope-deflection", "moment-distribution", "kani")


def _clamped(keys, member, loads):
    """The end moments of one member, built in at both ends, under these loads."""
    near, far = ends_of(keys, member)
    alone = keys | {
        "nodes": {node: keys["nodes"][node] for node in (near, far)},
        "members": {member: {"EI": 1, "ends": [near, far]}},
        "supports": {near: "fixed", far: "fixed"},
        "loads": loads,
    }
    values = solved(alone)
    return values[f"M_{near}{far}"], values[f"M_{far}{near}"]


def _on(keys, member):
    return [load for load in keys["loads"] if load.get("member") == member]


def _loaded_spans(keys):
    if "truss" in keys["kind"]:
        return []
    spans = [
        name for name, member in keys["members"].items() if name not in overhang_tips(keys).values() and "EI" in member
    ]
    return [name for name in spans if _on(keys, name) and "hinges" not in keys["members"][name]]


def _with_fixed_end_errors(keys, errors):
    """An error in a span's fixed-end moments loads its joints with two couples and a pair of shears."""
    clockwise = 1 if keys["convention"] == "clockwise" else -1
    for member, (first, second) in errors.items():
        near, far = ends_of(keys, member)
        (x1, y1), (x2, y2), length = keys["nodes"][near], keys["nodes"][far], length_of(keys, member)
        push = clockwise * (first + second) / length**2
        for node, moment, side in ((near, first, 1), (far, second, -1)):
            shear = {"fy": side * push * (x2 - x1)} | ({"fx": -side * push * (y2 - y1)} if y1 != y2 else {})
            keys["loads"].append({"node": node, "moment": -moment, **shear})
    values = _only(solved(keys), "M_", "R", "theta_", "u")
    for member, (first, second) in errors.items():
        near, far = ends_of(keys, member)
        values[f"M_{near}{far}"] += first
        values[f"M_{far}{near}"] += second
    return values


def _only(values, *prefixes):
    return {name: value for name, value in values.items() if name.startswith(prefixes)}


def _free_moment(keys, method, random):
    """For one span or for all, and for uniform loads, central ones or both. Other loads are taken rightly."""
    if method not in DISPLACEMENT_METHODS:
        return None
    errors, kinds = {}, random.choice([["udl"], ["point"], ["udl", "point"]])
    for member in _loaded_spans(keys):
        if any("varying" in load for load in _on(keys, member)):
            continue  # a trapezium holds a uniform load too, so the slip could be read in two ways
        for load in _on(keys, member):
            whole = "udl" in load and not load.keys() & {"from", "to"}
            central = "point" in load and math.isclose(2 * load["at"], length_of(keys, member))
            if (whole or central) and load.keys() & kinds:
                excess = 12 / 8 - 1 if whole else 8 / 4 - 1
                errors[member] = errors.get(member, 0) + excess * np.array(_clamped(keys, member, [load]))
    chosen = {member: errors[member].tolist() for member in some_of(sorted(errors), random)}
    return _with_fixed_end_errors(keys, chosen) if chosen else None


def _one_sign(keys, method, random):
    if method not in DISPLACEMENT_METHODS or not (spans := _loaded_spans(keys)):
        return None
    member, sign = random.choice(spans), random.choice([1, -1])
    moments = _clamped(keys, member, _on(keys, member))
    if moments[0] * moments[1] >= 0:
        return None
    return _with_fixed_end_errors(keys, {member: [sign * abs(moment) - moment for moment in moments]})


def _is_plain(keys):
    supports = [support_at(keys, node) for node in keys["supports"]]
    return (
        "truss" not in keys["kind"]
        and all(support.keys() == {"type"} and support["type"] != "guided" for support in supports)
        and all(member.keys() <= {"EI", "ends"} for member in keys["members"].values())
        and not any(load.keys() & {"temperature", "misfit"} for load in keys["loads"])
    )


def _restraint_sign(keys, method, random):
    """The joints move as if the span loads were reversed, but the true fixed-end moments are added."""
    if method not in ("stiffness", "direct-stiffness") or not _is_plain(keys) or overhang_tips(keys):
        return None
    fixed = {member: _clamped(keys, member, _on(keys, member)) for member in _loaded_spans(keys)}
    for load in keys["loads"]:
        load |= {key: -load[key] for key in ("point", "udl", "couple") if key in load}
        load |= {"varying": [-w for w in load["varying"]]} if "varying" in load else {}
    values = _only(solved(keys), "M_", "theta_", "u")
    for member, (first, second) in fixed.items():
        near, far = ends_of(keys, member)
        values[f"M_{near}{far}"] += 2 * first
        values[f"M_{far}{near}"] += 2 * second
    return values if fixed else None


def _storey_moment(keys, method, random):
    """With no load on a column, a storey moment three times too large is that of side loads three times too large."""
    columns = [m for m in keys["members"] if len({keys["nodes"][node][0] for node in ends_of(keys, m)}) == 1]
    sideways = [load for load in keys["loads"] if "fx" in load]
    if method != "kani" or not sideways or any(_on(keys, column) for column in columns) or not _is_plain(keys):
        return None
    if any(support_at(keys, node)["type"] != "fixed" for node in keys["supports"]):
        return None
    for load in sideways:
        load["fx"] *= 3
    return _only(solved(keys), "M_")


class _Joints:
    """A structure that does not sway, as the tables of moment distribution and of Kani set it out."""

    def __init__(self, keys, shorten=True, modify=True):
        self.keys, self.right = keys, (right := solved(keys))
        self.sways = any(abs(right[f"u{axis}_{node}"]) > 1e-9 for axis, node in self._translations(keys, right))
        self.moments, self.stiffness = {}, {}
        hung = set(overhang_tips(keys).values())
        for member, given in keys["members"].items():
            near, far = ends_of(keys, member)
            ends = (near + far, far + near)
            known = [right[f"M_{end}"] for end in ends] if member in hung else _clamped(keys, member, _on(keys, member))
            self.moments |= dict(zip(ends, known, strict=True))
            self.stiffness |= dict.fromkeys(ends, 0 if member in hung else 4 * given["EI"] / length_of(keys, member))
        self.applied = {n: sum(e.get("moment", 0) for e in keys["loads"] if e.get("node") == n) for n in keys["nodes"]}
        free = [
            n
            for n in keys["nodes"]
            if n not in overhang_tips(keys) and keys["supports"].get(n, {}).get("type") != "fixed"
        ]
        self.pinned = [node for node in free if len(spans_at(keys, node)) == 1]
        self.joints = [node for node in free if node not in self.pinned]
        for node in self.pinned:
            end = next(end for end in self.at(node) if self.stiffness[end])
            release = right[f"M_{end}"] - self.moments[end]
            self.moments[end] += release
            self.moments[end[::-1]] += release / 2 * modify
            self.stiffness[end[::-1]] *= 0.75 if shorten else 1

    @staticmethod
    def _translations(keys, right):
        return [(a, n) for n in keys["nodes"] for a in "xy" if n not in overhang_tips(keys) and f"u{a}_{n}" in right]

    def at(self, node):
        return [end for end in self.moments if end[0] == node]

    def shares(self, node):
        return {end: self.stiffness[end] / sum(map(self.stiffness.get, self.at(node))) for end in self.at(node)}

    def distribute(self, balances, carries):
        """Balance every joint at once, then carry over, so many times each."""
        moments = dict(self.moments)
        for cycle in range(balances):
            out = {node: sum(moments[end] for end in self.at(node)) - self.applied[node] for node in self.joints}
            for node in self.joints:
                for end, share in self.shares(node).items():
                    moments[end] -= share * out[node]
                    if end[1] not in self.pinned and cycle < carries:
                        moments[end[::-1]] -= share * out[node] / 2
        return self._with_reactions(moments)

    def _with_reactions(self, moments):
        """A beam's reactions change by the shears that the errors in its end moments cause."""
        keys, right = self.keys, self.right
        values = {f"M_{end}": moment for end, moment in moments.items()}
        for node in keys["supports"]:
            values[f"Rm_{node}"] = sum(moments[end] for end in self.at(node)) - self.applied[node]
            if keys["kind"] == "beam":
                values[f"Ry_{node}"] = right[f"Ry_{node}"]
                for end in self.at(node):
                    error = sum(moments[each] - right[f"M_{each}"] for each in (end, end[::-1]))
                    reach = keys["nodes"][end[1]][0] - keys["nodes"][node][0]
                    values[f"Ry_{node}"] -= error / reach * (1 if keys["convention"] == "clockwise" else -1)
        return values

    def kani(self, cycles, near=2):
        turn = dict.fromkeys(self.moments, 0.0)
        for _ in range(cycles):
            for node in self.joints:
                total = sum(self.moments[end] + turn[end[::-1]] for end in self.at(node)) - self.applied[node]
                turn |= {end: -share * total / 2 for end, share in self.shares(node).items()}
        added = {end: 0 if end[0] in self.pinned else near * turn[end] + turn[end[::-1]] for end in turn}
        return self._with_reactions({end: moment + added[end] for end, moment in self.moments.items()})


def _iteration(methods, work):
    def slip(keys, method, random):
        if method not in methods or not _is_plain(keys):
            return None
        joints = _Joints(keys)
        return None if joints.sways or not joints.joints else work(joints, method, random)

    return slip


def _half_shortcut(keys, method, random):
    if method not in DISPLACEMENT_METHODS or not _is_plain(keys):
        return None
    shorten = random.random() < 0.5
    joints = _Joints(keys, shorten=shorten, modify=not shorten)
    return joints.distribute(60, 60) if joints.pinned and joints.joints and not joints.sways else None


def _stop_early(joints, method, random):
    if method == "kani":
        return joints.kani(random.choice([1, 2]))
    return joints.distribute(*random.choice([(1, 1), (2, 1), (2, 2)]))


def _swap_cosines(keys, method, random):
    """The stiffness method on a pinned plane truss, with the cosines of one sloping bar, or of all, exchanged."""
    supports = [support_at(keys, node) for node in keys["supports"]]
    if keys["kind"] != "truss" or method == "flexibility" or any(s != {"type": "pin"} for s in supports):
        return None
    if any("node" not in load for load in keys["loads"]):
        return None
    freedoms = [(node, axis) for node in keys["nodes"] if node not in keys["supports"] for axis in (0, 1)]
    lines = {}
    for bar in keys["members"]:
        near, far = (np.array(keys["nodes"][node], float) for node in ends_of(keys, bar))
        lines[bar] = (far - near) / length_of(keys, bar)
    if not (sloping := [bar for bar, line in lines.items() if line.all() and abs(line[0]) != abs(line[1])]):
        return None
    keeps_signs = random.random() < 0.5
    for bar in some_of(sloping, random):
        lines[bar] = np.sign(lines[bar]) * abs(lines[bar][::-1]) if keeps_signs else lines[bar][::-1]
    sides = {bar: dict(zip(ends_of(keys, bar), (-1, 1), strict=True)) for bar in lines}
    B = np.array([[sides[bar].get(node, 0) * line[axis] for node, axis in freedoms] for bar, line in lines.items()])
    k = np.diag([keys["members"][bar]["EA"] / length_of(keys, bar) for bar in lines])
    P = [sum(e.get("f" + "xy"[axis], 0) for e in keys["loads"] if e["node"] == node) for node, axis in freedoms]
    if np.linalg.matrix_rank(B, 1e-9) < len(freedoms):
        return None
    u = np.linalg.solve(B.T @ k @ B, P)
    values = {f"u{'xy'[axis]}_{node}": float(value) for (node, axis), value in zip(freedoms, u, strict=True)}
    forces = dict(zip(lines, (k @ B @ u).tolist(), strict=True))
    for node in keys["supports"]:
        pull = sum(sides[bar].get(node, 0) * force * lines[bar] for bar, force in forces.items())
        values |= {f"Rx_{node}": float(pull[0]), f"Ry_{node}": float(pull[1])}
    return values | {f"N_{bar}": force for bar, force in forces.items()}


ARITHMETIC = {
    "fem-free-moment": _free_moment,
    "fem-sign": _one_sign,
    "restraint-sign": _restraint_sign,
    "modified-stiffness-only": _half_shortcut,
    "carry-over-omitted": _iteration(["moment-distribution"], lambda joints, *_: joints.distribute(1, 0)),
    "kani-near-end-once": _iteration(["kani"], lambda joints, *_: joints.kani(60, near=1)),
    "kani-storey-moment": _storey_moment,
    "stopped-early": _iteration(["moment-distribution", "kani"], _stop_early),
    "sine-cosine-swapped": _swap_cosines,
}
