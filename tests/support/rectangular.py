"""Random beams and rectangular frames of the kind that the iterative methods take."""

import itertools
import random
import string

from support.stable import first_stable


def rectangular(seed):
    """The keys of a stable beam or frame: overhangs, pins, hinges, settlement, unequal and loaded columns, symmetry."""
    return first_stable(lambda attempt: _keys(random.Random(f"{seed} {attempt}"), seed))


def _keys(chance, seed):
    keys = _beam(chance) if seed % 4 == 0 else _frame(chance, symmetric=seed % 4 == 1)
    keys["convention"] = chance.choice(["clockwise", "anticlockwise"])
    keys["nodes"] = dict(chance.sample(list(keys["nodes"].items()), len(keys["nodes"])))
    return keys


def _span_load(chance, length):
    near, far = round(0.3 * length, 1), round(0.8 * length, 1)
    w1, w2 = chance.randint(2, 20), chance.randint(0, 20)
    return chance.choice(
        [
            {"udl": w1},
            {"point": 4 * w1, "at": near},
            {"point": 4 * w1, "at": length / 2},
            {"couple": w1 - 10.5, "at": far},
            {"varying": [w1, w2]},
            {"udl": w1, "to": far},
            {"varying": [w2, w1], "from": near, "to": far},
        ]
    )


def _support(chance, kinds):
    keys = {"type": chance.choice(kinds)}
    if chance.random() < 0.2:
        keys["settlement"] = chance.randint(1, 9) / 1000
    if keys["type"] == "fixed" and chance.random() < 0.15:
        keys["rotation"] = 0.001
    return keys


def _beam(chance):
    xs = list(itertools.accumulate(chance.randint(2, 8) for _ in range(chance.randint(2, 6))))
    nodes = {name: [x, 0] for name, x in zip(string.ascii_uppercase, xs, strict=False)}
    names, members, loads = list(nodes), {}, []
    for a, b in itertools.pairwise(names):
        name = chance.choice([a + b, a + b, b + a])
        members[name] = {"EI": 1e4 * chance.randint(1, 4)}
        loads += [
            {"member": name, **_span_load(chance, nodes[b][0] - nodes[a][0])} for _ in range(chance.randint(0, 2))
        ]
    loads.append({"node": chance.choice(names), "moment": chance.randint(-30, 30), "fy": -10})
    supports = {name: _support(chance, ["roller"] * 5 + ["fixed"]) for name in names[1:-1]}
    supports |= {name: _support(chance, ["pin", "fixed"]) for name in (names[0], names[-1]) if chance.random() < 0.7}
    return {"kind": "beam", "nodes": nodes, "members": members, "supports": supports, "loads": loads}


def _frame(chance, symmetric):
    bays, storeys = chance.randint(1, 3), chance.randint(1, 3)

    def pick(*place):
        """Mirror images draw alike. A place is a kind, a level, and twice the distance from the left in bays."""
        kind, level, across = place
        return random.Random(f"{salt} {kind} {level} {min(across, 2 * bays - across) if symmetric else across}")

    salt, long_names = chance.random(), chance.random() < 0.3
    xs = [0, *itertools.accumulate(pick("bay", 0, 2 * i + 1).randint(3, 8) for i in range(bays))]
    ys = [0, *itertools.accumulate(chance.randint(3, 5) for _ in range(storeys))]
    grid = list(itertools.product(range(storeys + 1), range(bays + 1)))
    name = {(j, i): f"N{j}{i}" if long_names else string.ascii_uppercase[n] for n, (j, i) in enumerate(grid)}
    nodes = {name[j, i]: [xs[i], ys[j] - (0 if j else pick("foot", 0, 2 * i).choice([0, 0, 1, 2]))] for j, i in grid}
    members, loads = {}, []

    def join(a, b, draw):
        ends = [a, b] if symmetric or chance.random() < 0.7 else [b, a]
        members["".join(ends)] = {"ends": ends, "EI": 1e4 * draw.randint(1, 4)}
        if not symmetric and chance.random() < 0.08:
            members["".join(ends)]["hinges"] = [chance.choice(ends)]
        return "".join(ends)

    for j, i in grid[bays + 1 :]:
        column = join(name[j - 1, i], name[j, i], pick("column", j, 2 * i))
        if not symmetric and chance.random() < 0.3:
            load = _span_load(chance, ys[j] - ys[j - 1])
            loads.append({"member": column, **load, **({} if "couple" in load else {"direction": "right"})})
        if i:
            draw = pick("beam", j, 2 * i - 1)
            beam = join(name[j, i - 1], name[j, i], draw)
            load = {"udl": draw.randint(5, 30)} if symmetric else _span_load(chance, xs[i] - xs[i - 1])
            loads.append({"member": beam, **load})
    kinds = ["fixed", "fixed", "pin"]
    supports = {name[0, i]: _support(pick("support", 0, 2 * i), kinds) for i in range(bays + 1)}
    if not symmetric:
        top = name[storeys, 0]
        loads.append(
            {"node": chance.choice(list(nodes)), "fx": chance.randint(-20, 40), "moment": chance.randint(0, 9)}
        )
        if chance.random() < 0.4:
            nodes["Z"] = [-2, ys[-1]]
            loads += [{"member": join("Z", top, chance), "udl": 6}, {"node": "Z", "fx": 3, "fy": -8}]
        if chance.random() < 0.15:
            supports[name[1, bays]] = {"type": "roller", "normal": [1, 0]}
        elif chance.random() < 0.15:
            supports[name[0, bays]] = "roller"
    return {"kind": "frame", "nodes": nodes, "members": members, "supports": supports, "loads": loads}
