"""The answers of simulated students who make one slip.

Nothing here uses the code that detects slips. Each is planted by editing the structure's keys or by separate
arithmetic, which gives only some of the answers: the others are left blank.
"""

import copy
import math

import numpy as np

from sidesway.solvers import InputError, Structure, solve, verify

DISPLACEMENT_METHODS = ("stiffness", "direct-stiffness", "slope-deflection", "moment-distribution", "kani")
MOVEMENTS = ("settlement", "dx", "dy", "dz", "rotation")


def key_of(variant):
    return {name: answer.value for name, answer in variant.answers.items()}


def planted(variant, mistake, random):
    """The answers, in the units asked, after that slip at a random place; None if it cannot be made here."""
    if mistake in ONE_VALUE:
        return ONE_VALUE[mistake](variant, random)
    if variant.family == "short":
        return None
    keys = copy.deepcopy(dict(variant.structure))
    try:
        if mistake in EDITS:
            values = _by_method(keys, variant.method) if EDITS[mistake](keys, random) else None
        else:
            values = ARITHMETIC[mistake](keys, variant.method, random)
    except InputError:
        return None
    return values and as_asked(variant, values)


def as_asked(variant, values):
    small = {"kN-m": ("mm", 1000), "kip-ft": ("in", 12)}.get(variant.structure["units"], ("", 1))
    found = {}
    for name, answer in variant.answers.items():
        if answer.kind == "count":
            found[name] = answer.value
        elif name in values:
            found[name] = values[name] * (small[1] if answer.unit == small[0] else 1)
    return found


def _solved(keys):
    return dict(verify(Structure.from_dict(keys)))


def _by_method(keys, method):
    values = {f"Rm_{node}": 0.0 for node in keys["supports"]}
    try:
        return values | dict(solve(Structure.from_dict(keys), method=method))
    except InputError:
        return values | _solved(keys)


# The structure as the student misread it. Each edit says whether it could be made.


def _ends(keys, member):
    return keys["members"][member].get("ends") or list(member)


def _length(keys, member):
    return math.dist(*(keys["nodes"][node] for node in _ends(keys, member)))


def _support(keys, node):
    if isinstance(keys["supports"][node], str):
        keys["supports"][node] = {"type": keys["supports"][node]}
    return keys["supports"][node]


def _tips(keys):
    """Each overhang's member, by the node at its tip."""
    meeting = {node: [m for m in keys["members"] if node in _ends(keys, m)] for node in keys["nodes"]}
    return {node: found[0] for node, found in meeting.items() if len(found) == 1 and node not in keys["supports"]}


def _spans_at(keys, node):
    return [m for m in keys["members"] if node in _ends(keys, m) and m not in _tips(keys).values()]


def _overhung(keys, load):
    return load.get("node") in _tips(keys) or load.get("member") in _tips(keys).values()


def _some(choices, random):
    """One place, or now and then all of them."""
    return choices if not choices or random.random() < 0.25 else [random.choice(choices)]


def _scale_movement(factor):
    def edit(keys, random):
        nodes = _some([n for n in keys["supports"] if _support(keys, n).keys() & set(MOVEMENTS)], random)
        for support in (keys["supports"][node] for node in nodes):
            support |= {key: factor * support[key] for key in MOVEMENTS if key in support}
        return nodes

    return edit


def _omit_load(keys, random):
    loads = [load for load in keys["loads"] if not _overhung(keys, load)]
    if loads and len(keys["loads"]) > 1:  # with no load at all the answers are zeros, which show nothing
        keys["loads"].remove(random.choice(loads))
        return True
    return False


def _mirror_load(keys, random):
    loads = _some([load for load in keys["loads"] if "point" in load or "varying" in load], random)
    for load in loads[:1]:
        if "point" in load:
            load["at"] = _length(keys, load["member"]) - load["at"]
        else:
            load["varying"].reverse()
    return loads


def _spread_load(keys, random):
    loads = _some([load for load in keys["loads"] if "from" in load or "to" in load], random)
    for load in loads:
        load.pop("from", None)
        load.pop("to", None)
    return loads


def _one_rigidity(keys, random):
    key = "EA" if "truss" in keys["kind"] else "EI"
    members = [member for member in keys["members"].values() if key in member]
    rigidity = random.choice(members)[key]
    for member in members:
        member[key] = rigidity
    return True


def _retype(old, new):
    def edit(keys, random):
        nodes = [n for n in keys["supports"] if _support(keys, n)["type"] in old and len(_spans_at(keys, n)) == 1]
        if not nodes or "truss" in keys["kind"]:
            return False
        support = _support(keys, random.choice(nodes))
        support["type"] = new
        support.pop("normal", None)
        support.pop("rotation", None)
        return True

    return edit


def _hold_sway(keys, random):
    """Prop one swaying joint after another until none sways."""
    held = False
    while keys["kind"] == "frame" and not any("EA" in member for member in keys["members"].values()):
        values = _solved(keys | {"supports": {n: _still(s) for n, s in keys["supports"].items()}})
        least = 1e-7 * max(abs(value) for name, value in values.items() if name.startswith(("ux_", "theta_")))
        free = [node for node in keys["nodes"] if node not in keys["supports"] and node not in _tips(keys)]
        if not (swaying := [node for node in free if abs(values[f"ux_{node}"]) > least]):
            break
        keys["supports"][swaying[0]], held = {"type": "roller", "normal": [1, 0]}, True
    return held


def _still(support):
    return support if isinstance(support, str) else {k: v for k, v in support.items() if k not in MOVEMENTS}


def _drop_overhang(keys, random):
    if not _tips(keys) or "truss" in keys["kind"]:
        return False
    tip, member = random.choice(sorted(_tips(keys).items()))
    keys["loads"] = [load for load in keys["loads"] if load.get("node") != tip and load.get("member") != member]
    return bool(keys["loads"])


def _other_convention(keys, random):
    keys["convention"] = "anticlockwise" if keys["convention"] == "clockwise" else "clockwise"
    for table in (*keys["loads"], *(_support(keys, node) for node in keys["supports"])):
        table |= {key: -table[key] for key in ("moment", "couple", "rotation") if key in table}
    return "truss" not in keys["kind"]


EDITS = {
    "opposite-convention": _other_convention,
    "settlement-ignored": _scale_movement(0),
    "settlement-reversed": _scale_movement(-1),
    "load-omitted": _omit_load,
    "load-mirrored": _mirror_load,
    "partial-load-as-full": _spread_load,
    "stiffness-ratio-ignored": _one_rigidity,
    "pin-as-fixed": _retype(("pin", "roller"), "fixed"),
    "fixed-as-pin": _retype(("fixed",), "pin"),
    "sway-ignored": _hold_sway,
    "overhang-ignored": _drop_overhang,
}


def misread(variant, random):
    """The answers after a slip that has no name: one load is taken at another size."""
    keys = copy.deepcopy(dict(variant.structure))
    sizes = [(load, key) for load in keys.get("loads", ()) for key in ("point", "udl", "fx", "fy") if key in load]
    if variant.family == "short" or not sizes:
        return key_of(variant)
    load, key = random.choice(sizes)
    load[key] *= random.uniform(1.15, 1.9) ** random.choice([1, -1])
    return as_asked(variant, _by_method(keys, variant.method))


def _one_value(change):
    def slip(variant, random):
        values = key_of(variant)
        names = [n for n, a in variant.answers.items() if a.kind != "count" and not isinstance(a.value, str)]
        if not names:
            return None
        name = random.choice(names)
        return values | {name: change(values[name], random)}

    return slip


ONE_VALUE = {
    "sign": _one_value(lambda value, random: -value),
    "unit-scale": _one_value(lambda value, random: value * random.choice([1e-3, 0.1, 10, 1e3])),
}


# Slips inside a method, by arithmetic of their own. Moments are in the structure's convention.


def _clamped(keys, member, loads):
    """The end moments of one member, built in at both ends, under these loads."""
    near, far = _ends(keys, member)
    alone = keys | {
        "nodes": {node: keys["nodes"][node] for node in (near, far)},
        "members": {member: {"EI": 1, "ends": [near, far]}},
        "supports": {near: "fixed", far: "fixed"},
        "loads": loads,
    }
    values = _solved(alone)
    return values[f"M_{near}{far}"], values[f"M_{far}{near}"]


def _on(keys, member):
    return [load for load in keys["loads"] if load.get("member") == member]


def _loaded_spans(keys):
    if "truss" in keys["kind"]:
        return []
    spans = [name for name, member in keys["members"].items() if name not in _tips(keys).values() and "EI" in member]
    return [name for name in spans if _on(keys, name) and "hinges" not in keys["members"][name]]


def _with_fixed_end_errors(keys, errors):
    """An error in a span's fixed-end moments loads its joints with two couples and a pair of shears."""
    clockwise = 1 if keys["convention"] == "clockwise" else -1
    for member, (first, second) in errors.items():
        near, far = _ends(keys, member)
        (x1, y1), (x2, y2), length = keys["nodes"][near], keys["nodes"][far], _length(keys, member)
        push = clockwise * (first + second) / length**2
        for node, moment, side in ((near, first, 1), (far, second, -1)):
            shear = {"fy": side * push * (x2 - x1)} | ({"fx": -side * push * (y2 - y1)} if y1 != y2 else {})
            keys["loads"].append({"node": node, "moment": -moment, **shear})
    values = _only(_solved(keys), "M_", "R", "theta_", "u")
    for member, (first, second) in errors.items():
        near, far = _ends(keys, member)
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
            central = "point" in load and math.isclose(2 * load["at"], _length(keys, member))
            if (whole or central) and load.keys() & kinds:
                excess = 12 / 8 - 1 if whole else 8 / 4 - 1
                errors[member] = errors.get(member, 0) + excess * np.array(_clamped(keys, member, [load]))
    chosen = {member: errors[member].tolist() for member in _some(sorted(errors), random)}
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
    supports = [_support(keys, node) for node in keys["supports"]]
    return (
        "truss" not in keys["kind"]
        and all(support.keys() == {"type"} and support["type"] != "guided" for support in supports)
        and all(member.keys() <= {"EI", "ends"} for member in keys["members"].values())
        and not any(load.keys() & {"temperature", "misfit"} for load in keys["loads"])
    )


def _restraint_sign(keys, method, random):
    """The joints move as if the span loads were reversed, but the true fixed-end moments are added."""
    if method not in ("stiffness", "direct-stiffness") or not _is_plain(keys) or _tips(keys):
        return None
    fixed = {member: _clamped(keys, member, _on(keys, member)) for member in _loaded_spans(keys)}
    for load in keys["loads"]:
        load |= {key: -load[key] for key in ("point", "udl", "couple") if key in load}
        load |= {"varying": [-w for w in load["varying"]]} if "varying" in load else {}
    values = _only(_solved(keys), "M_", "theta_", "u")
    for member, (first, second) in fixed.items():
        near, far = _ends(keys, member)
        values[f"M_{near}{far}"] += 2 * first
        values[f"M_{far}{near}"] += 2 * second
    return values if fixed else None


def _storey_moment(keys, method, random):
    """With no load on a column, a storey moment three times too large is that of side loads three times too large."""
    columns = [m for m in keys["members"] if len({keys["nodes"][node][0] for node in _ends(keys, m)}) == 1]
    sideways = [load for load in keys["loads"] if "fx" in load]
    if method != "kani" or not sideways or any(_on(keys, column) for column in columns) or not _is_plain(keys):
        return None
    if any(_support(keys, node)["type"] != "fixed" for node in keys["supports"]):
        return None
    for load in sideways:
        load["fx"] *= 3
    return _only(_solved(keys), "M_")


class _Joints:
    """A structure that does not sway, as the tables of moment distribution and of Kani set it out."""

    def __init__(self, keys, shorten=True, modify=True):
        self.keys, self.right = keys, (right := _solved(keys))
        self.sways = any(abs(right[f"u{axis}_{node}"]) > 1e-9 for axis, node in self._translations(keys, right))
        self.moments, self.stiffness = {}, {}
        hung = set(_tips(keys).values())
        for member, given in keys["members"].items():
            near, far = _ends(keys, member)
            ends = (near + far, far + near)
            known = [right[f"M_{end}"] for end in ends] if member in hung else _clamped(keys, member, _on(keys, member))
            self.moments |= dict(zip(ends, known, strict=True))
            self.stiffness |= dict.fromkeys(ends, 0 if member in hung else 4 * given["EI"] / _length(keys, member))
        self.applied = {n: sum(e.get("moment", 0) for e in keys["loads"] if e.get("node") == n) for n in keys["nodes"]}
        free = [n for n in keys["nodes"] if n not in _tips(keys) and keys["supports"].get(n, {}).get("type") != "fixed"]
        self.pinned = [node for node in free if len(_spans_at(keys, node)) == 1]
        self.joints = [node for node in free if node not in self.pinned]
        for node in self.pinned:
            end = next(end for end in self.at(node) if self.stiffness[end])
            release = right[f"M_{end}"] - self.moments[end]
            self.moments[end] += release
            self.moments[end[::-1]] += release / 2 * modify
            self.stiffness[end[::-1]] *= 0.75 if shorten else 1

    @staticmethod
    def _translations(keys, right):
        return [(a, n) for n in keys["nodes"] for a in "xy" if n not in _tips(keys) and f"u{a}_{n}" in right]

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
    supports = [_support(keys, node) for node in keys["supports"]]
    if keys["kind"] != "truss" or method == "flexibility" or any(s != {"type": "pin"} for s in supports):
        return None
    if any("node" not in load for load in keys["loads"]):
        return None
    freedoms = [(node, axis) for node in keys["nodes"] if node not in keys["supports"] for axis in (0, 1)]
    lines = {}
    for bar in keys["members"]:
        near, far = (np.array(keys["nodes"][node], float) for node in _ends(keys, bar))
        lines[bar] = (far - near) / _length(keys, bar)
    if not (sloping := [bar for bar, line in lines.items() if line.all() and abs(line[0]) != abs(line[1])]):
        return None
    keeps_signs = random.random() < 0.5
    for bar in _some(sloping, random):
        lines[bar] = np.sign(lines[bar]) * abs(lines[bar][::-1]) if keeps_signs else lines[bar][::-1]
    sides = {bar: dict(zip(_ends(keys, bar), (-1, 1), strict=True)) for bar in lines}
    B = np.array([[sides[bar].get(node, 0) * line[axis] for node, axis in freedoms] for bar, line in lines.items()])
    k = np.diag([keys["members"][bar]["EA"] / _length(keys, bar) for bar in lines])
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
MISTAKES = (*ONE_VALUE, *EDITS, *ARITHMETIC)
