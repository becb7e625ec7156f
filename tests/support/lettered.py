"""Random small structures in symbols, of the kinds that textbooks set, and values to try their answers at."""

import random

from sidesway.solvers import Structure, verify
from support.stable import first_stable

VALUES = {"L": 4.3, "a": 2.9, "b": 3.7, "h": 3.1, "P": 17.0, "w": 6.5, "M": 23.0, "k": 410.0, "d": 0.013, "t": 0.002}
VALUES |= {"EI": 5200.0, "EA": 61000.0}
KINDS = ("beam", "frame", "truss")


def lettered(seed, kind=None):
    """The keys of a stable structure."""
    kind = kind or KINDS[seed % 3]
    return first_stable(lambda attempt: _keys(random.Random(f"{seed} {kind} {attempt}"), kind), VALUES)


def in_numbers(keys):
    """The solution in floats, with `VALUES` put in before solving."""
    return verify(Structure.from_dict(keys, VALUES))


def evaluated(solution):
    """A solution in symbols, with `VALUES` put in after solving."""
    return {
        name: float(value.xreplace({symbol: VALUES[symbol.name] for symbol in value.free_symbols}))
        if hasattr(value, "free_symbols")
        else value
        for name, value in solution.items()
    }


def _keys(chance, kind):
    sizes = chance.choice([("L", "L", "L"), ("L", "2*L", "L/2"), ("a", "b", "h"), ("L", "h", "L"), (3, 4, "L")])
    nodes, lengths, held = {"beam": _beam, "frame": _frame, "truss": _truss}[kind](chance, *sizes)
    rigidity = "EA" if kind == "truss" else "EI"
    members = {name: {rigidity: chance.choice(["", "", "2*"]) + rigidity} for name in lengths}
    if kind != "truss" and chance.random() < 0.2:
        name = chance.choice(list(members))
        members[name]["hinges"] = [chance.choice(name)]
    return {
        "kind": kind,
        "convention": chance.choice(["clockwise", "anticlockwise"]),
        "nodes": nodes,
        "members": members,
        "supports": {node: _support(chance, kind) for node in held},
        "loads": [_load(chance, kind, nodes, lengths) for _ in range(chance.randint(1, 2))],
    }


def _beam(chance, *spans):
    spans = spans[: chance.randint(1, 3)]
    nodes = {"ABCD"[i]: ["+".join(map(str, [0, *spans[:i]])), 0] for i in range(len(spans) + 1)}
    lengths = {"ABCD"[i : i + 2][:: chance.choice([1, 1, -1])]: span for i, span in enumerate(spans)}
    return nodes, lengths, [node for node in nodes if chance.random() < 0.85] or ["A"]


def _frame(chance, a, b, h):
    lean = chance.choice([0, 0, 0, h, a])
    nodes = {"A": [f"-{lean}", 0], "B": [0, h], "C": [b, h]}
    lengths = {"AB": f"sqrt(({lean})^2 + ({h})^2)", "BC": b}
    if chance.random() < 0.5:
        return nodes, lengths, "AC"
    return nodes | {"D": [b, 0]}, lengths | {"CD": h}, "AD"


def _truss(chance, a, b, h):
    if chance.random() < 0.5:
        nodes = {"A": [f"-{a}", h], "B": [0, h], "C": [chance.choice([a, b]), h], "D": [0, 0]}
        return nodes, dict.fromkeys(("AD", "BD", "CD")), "ABC"
    nodes = {"A": [0, 0], "B": [0, h], "C": [b, h], "D": [b, 0]}
    return nodes, dict.fromkeys(("AB", "BC", "CD", "AD", "AC", "BD")), "AD"


def _support(chance, kind):
    keys = {"type": chance.choice(["pin", "pin", "roller", *(["pin"] if kind == "truss" else ["fixed"] * 3)])}
    if chance.random() < 0.12:
        keys = {"type": "spring", "ky": chance.choice(["k", "3*EA/L" if kind == "truss" else "3*EI/L^3"])}
    if chance.random() < 0.15:
        keys["settlement"] = "d"
    if keys["type"] == "fixed" and chance.random() < 0.1:
        keys["rotation"] = "t"
    return keys


def _load(chance, kind, nodes, lengths):
    name, length = chance.choice(list(lengths.items()))
    on_node = {"node": chance.choice(list(nodes)), "fy": "-P"} | ({} if kind == "beam" else {"fx": "P/2"})
    if kind == "truss":
        return chance.choice([on_node, on_node, {"member": name, "misfit": "d"}])
    on_member = [
        {"udl": "w"},
        {"udl": "w", "to": f"({length})/2"},
        {"varying": [0, "w"]},
        {"point": "P", "at": f"({length})/3"},
        {"couple": "M", "at": f"({length})/2"},
    ]
    return chance.choice([on_node, *({"member": name, **load} for load in on_member)])
