"""Random continuous beams: awkward ones, without the hinges and springs that the three-moment equation refuses."""

from support.awkward import awkward
from support.stable import first_stable


def continuous(seed):
    return first_stable(lambda attempt: _made_continuous(awkward(f"{seed} {attempt}", "beam")))


def _made_continuous(keys):
    for member in keys["members"].values():
        member.pop("hinges", None)
    keys["supports"] = {node: _rigid(support) for node, support in keys["supports"].items()}
    return keys


def _rigid(support):
    kept = ("settlement", "dy", *(["rotation"] if support["type"] in ("fixed", "guided") else []))
    return {"type": support["type"].replace("spring", "roller")} | {k: v for k, v in support.items() if k in kept}
