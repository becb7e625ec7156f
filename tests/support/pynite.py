"""The same structure in PyNite, built from the file's keys: an oracle that shares nothing with our solvers."""

import itertools
import math

from Pynite import FEModel3D

LINES = {"down": (0, -1), "up": (0, 1), "left": (-1, 0), "right": (1, 0)}


def passes_through_a_node(keys):
    """PyNite joins a member to any node that it passes."""
    nodes = keys["nodes"]
    for member, node in itertools.product(keys["members"].values(), nodes):
        a, b = (nodes[end] for end in member["ends"])
        if node not in member["ends"] and math.isclose(
            math.dist(a, nodes[node]) + math.dist(nodes[node], b), math.dist(a, b)
        ):
            return True
    return False


def pynite_results(keys):
    """Displacements and reactions. Every frame member needs EA; inclined rollers are turned into stiff links."""
    kind, sense = keys["kind"], 1 if keys.get("convention") == "anticlockwise" else -1
    nodes = {name: (*at, 0)[:3] for name, at in keys["nodes"].items()}
    model = FEModel3D()
    model.add_material("unit", 1, 1, 0.3, 0)
    for name, at in nodes.items():
        model.add_node(name, *at)
    turning = {
        end for m in keys["members"].values() if "EI" in m for end in m["ends"] if end not in m.get("hinges", ())
    }
    for name, member in keys["members"].items():
        _add_member(model, name, member, nodes)
    grounds = {name: _add_support(model, keys, name, nodes[name], name in turning, sense) for name in nodes}
    for load in keys["loads"]:
        _add_load(model, keys, nodes, load, sense)
    model.analyze_linear(check_stability=False, sparse=False)

    axes = {"beam": "y", "space-truss": "xyz"}.get(kind, "xy")
    values = {}
    for name in nodes:
        node = model.nodes[name]
        values |= {f"u{axis}_{name}": getattr(node, f"D{axis.upper()}")["Combo 1"] for axis in axes}
        if name in turning:
            values[f"theta_{name}"] = sense * node.RZ["Combo 1"]
        if grounds[name] is None and name in keys["supports"]:
            values |= {f"R{axis}_{name}": getattr(node, f"RxnF{axis.upper()}")["Combo 1"] for axis in axes}
            values[f"Rm_{name}"] = sense * node.RxnMZ["Combo 1"]
    return values


def _add_member(model, name, member, nodes):
    bending = member.get("EI", 1)
    model.add_section(name, member.get("EA", 1), bending, bending, 1)
    model.add_member(name, *member["ends"], "unit", name)
    first, second = (end in member.get("hinges", ()) or "EI" not in member for end in member["ends"])
    model.def_releases(name, Ryi=first, Rzi=first, Ryj=second, Rzj=second)


def _add_support(model, keys, name, at, turns, sense):
    """Returns None where PyNite's reactions at the node are the support's."""
    support = keys["supports"].get(name, {"type": "spring"})
    kind = support["type"]
    held = dict.fromkeys("xyz", kind in ("fixed", "pin"))
    if kind in ("roller", "guided"):
        held["y" if kind == "roller" else "x"] = True
    moves = {axis: support.get(f"d{axis}", 0) - (axis == "y") * support.get("settlement", 0) for axis in "xyz"}
    clamped = kind in ("fixed", "guided")
    flat = keys["kind"] != "space-truss"
    model.def_support(
        name, held["x"] or keys["kind"] == "beam", held["y"], held["z"] or flat, True, True, clamped or not turns
    )
    for axis, freedom, stiffness, move, rigid in (
        *((axis, f"D{axis.upper()}", support.get(f"k{axis}"), moves[axis], held[axis]) for axis in "xyz"),
        ("m", "RZ", support.get("kr") if turns else None, sense * support.get("rotation", 0) * turns, clamped),
    ):
        if rigid and move:
            model.def_node_disp(name, freedom, move)
        elif stiffness and not rigid:  # a spring whose base moves is a spring and a load
            model.def_support_spring(name, freedom, stiffness)
            model.add_node_load(name, "MZ" if axis == "m" else f"F{axis.upper()}", stiffness * move)
    return "sprung" if any(key.startswith("k") for key in support) else None


def _add_load(model, keys, nodes, load, sense):
    if "node" in load:
        for axis in "xyz":
            model.add_node_load(load["node"], f"F{axis.upper()}", load.get(f"f{axis}", 0))
        model.add_node_load(load["node"], "MZ", sense * load.get("moment", 0))
        return
    name, member = load["member"], keys["members"][load["member"]]
    start, end = (nodes[node] for node in member["ends"])
    length = math.dist(start, end)
    unit = [(b - a) / length for a, b in zip(start, end, strict=True)]
    if "temperature" in load or "misfit" in load:
        stretch = load.get("misfit", 0) + load.get("temperature", 0) * load.get("alpha", 0) * length
        for node, side in zip(member["ends"], (-1, 1), strict=True):
            for axis, part in zip("XYZ", unit, strict=True):
                model.add_node_load(node, f"F{axis}", side * part * member["EA"] * stretch / length)
        return
    if "couple" in load:
        if load["at"]:
            model.add_member_pt_load(name, "MZ", sense * load["couple"], load["at"])
        else:
            model.add_node_load(member["ends"][0], "MZ", sense * load["couple"])
        return
    line = LINES.get(load.get("direction", "down"), (unit[1], -unit[0]))
    projection = abs(line[0] * unit[1] - line[1] * unit[0]) if load.get("projected") else 1
    for axis, part in zip("XY", line, strict=True):
        if "point" in load:
            model.add_member_pt_load(name, f"F{axis}", part * load["point"], load["at"])
        else:
            w1, w2 = (w * part * projection for w in load.get("varying") or [load["udl"]] * 2)
            model.add_member_dist_load(name, f"F{axis}", w1, w2, load.get("from", 0), load.get("to", length))
