"""The structure as a student misread it. Each edit changes the keys, and says whether it could be made."""

from .slip_keys import is_overhung, length_of, overhang_tips, solved, some_of, spans_at, support_at

MOVEMENTS = ("settlement", "dx", "dy", "dz", "rotation")


def _scale_movement(factor):
    def edit(keys, random):
        nodes = some_of([n for n in keys["supports"] if support_at(keys, n).keys() & set(MOVEMENTS)], random)
        for support in (keys["supports"][node] for node in nodes):
            support |= {key: factor * support[key] for key in MOVEMENTS if key in support}
        return nodes

    return edit


def _omit_load(keys, random):
    loads = [load for load in keys["loads"] if not is_overhung(keys, load)]
    if loads and len(keys["loads"]) > 1:  # with no load at all the answers are zeros, which show nothing
        keys["loads"].remove(random.choice(loads))
        return True
    return False


def _mirror_load(keys, random):
    loads = some_of([load for load in keys["loads"] if "point" in load or "varying" in load], random)
    for load in loads[:1]:
        if "point" in load:
            load["at"] = length_of(keys, load["member"]) - load["at"]
        else:
            load["varying"].reverse()
    return loads


def _spread_load(keys, random):
    loads = some_of([load for load in keys["loads"] if "from" in load or "to" in load], random)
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
        nodes = [n for n in keys["supports"] if support_at(keys, n)["type"] in old and len(spans_at(keys, n)) == 1]
        if not nodes or "truss" in keys["kind"]:
            return False
        support = support_at(keys, random.choice(nodes))
        support["type"] = new
        support.pop("normal", None)
        support.pop("rotation", None)
        return True

    return edit


def _hold_sway(keys, random):
    """Prop one swaying joint after another until none sways."""
    held = False
    while keys["kind"] == "frame" and not any("EA" in member for member in keys["members"].values()):
        values = solved(keys | {"supports": {n: _still(s) for n, s in keys["supports"].items()}})
        least = 1e-7 * max(abs(value) for name, value in values.items() if name.startswith(("ux_", "theta_")))
        free = [node for node in keys["nodes"] if node not in keys["supports"] and node not in overhang_tips(keys)]
        if not (swaying := [node for node in free if abs(values[f"ux_{node}"]) > least]):
            break
        keys["supports"][swaying[0]], held = {"type": "roller", "normal": [1, 0]}, True
    return held


def _still(support):
    return support if isinstance(support, str) else {k: v for k, v in support.items() if k not in MOVEMENTS}


def _drop_overhang(keys, random):
    if not overhang_tips(keys) or "truss" in keys["kind"]:
        return False
    tip, member = random.choice(sorted(overhang_tips(keys).items()))
    keys["loads"] = [load for load in keys["loads"] if load.get("node") != tip and load.get("member") != member]
    return bool(keys["loads"])


def _other_convention(keys, random):
    keys["convention"] = "anticlockwise" if keys["convention"] == "clockwise" else "clockwise"
    for table in (*keys["loads"], *(support_at(keys, node) for node in keys["supports"])):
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
