"""What the planting of slips needs to know of a structure, read from its plain keys."""

import math

from sidesway.solvers import Structure, verify


def solved(keys):
    return dict(verify(Structure.from_dict(keys)))


def ends_of(keys, member):
    return keys["members"][member].get("ends") or list(member)


def length_of(keys, member):
    return math.dist(*(keys["nodes"][node] for node in ends_of(keys, member)))


def support_at(keys, node):
    if isinstance(keys["supports"][node], str):
        keys["supports"][node] = {"type": keys["supports"][node]}
    return keys["supports"][node]


def overhang_tips(keys):
    """Each overhang's member, by the node at its tip."""
    meeting = {node: [m for m in keys["members"] if node in ends_of(keys, m)] for node in keys["nodes"]}
    return {node: found[0] for node, found in meeting.items() if len(found) == 1 and node not in keys["supports"]}


def spans_at(keys, node):
    return [m for m in keys["members"] if node in ends_of(keys, m) and m not in overhang_tips(keys).values()]


def is_overhung(keys, load):
    return load.get("node") in overhang_tips(keys) or load.get("member") in overhang_tips(keys).values()


def some_of(choices, random):
    """One place, or now and then all of them."""
    return choices if not choices or random.random() < 0.25 else [random.choice(choices)]
