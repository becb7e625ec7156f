"""The awkward structures that PyNite can model too."""

from sidesway.solvers import Structure, verify
from sidesway.solvers.errors import MechanismError
from support.awkward import awkward
from support.pynite import passes_through_a_node


def comparable(count):
    """The keys of each among the first `count`, and our own solution."""
    for seed in range(count):
        keys = awkward(seed, rigid=False)
        for support in keys["supports"].values():
            support.pop("normal", None)  # which PyNite cannot model
        try:
            found = verify(Structure.from_dict(keys))
        except MechanismError:
            continue
        if not passes_through_a_node(keys):
            yield keys, found
