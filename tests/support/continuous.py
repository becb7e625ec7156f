"""Random continuous beams: awkward ones, without the hinges and springs that the three-moment equation refuses."""

from sidesway.solvers import InputError, Structure, verify
from support.awkward import awkward


def continuous(seed):
    for attempt in range(200):
        keys = awkward(f"{seed} {attempt}", "beam")
        for member in keys["members"].values():
            member.pop("hinges", None)
        keys["supports"] = {node: _rigid(support) for node, support in keys["supports"].items()}
        try:
            verify(Structure.from_dict(keys))
        except InputError:
            continue
        return keys
    raise AssertionError("no stable structure was drawn")


def _rigid(support):
    kept = ("settlement", "dy", *(["rotation"] if support["type"] in ("fixed", "guided") else []))
    return {"type": support["type"].replace("spring", "roller")} | {k: v for k, v in support.items() if k in kept}
