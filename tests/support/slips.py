"""The answers of simulated students who make one slip.

Nothing here uses the code that detects slips. Each is planted by editing the structure's keys or by separate
arithmetic, which gives only some of the answers: the others are left blank.
"""

import copy

from sidesway.solvers import InputError, Structure, solve

from .slip_arithmetic import ARITHMETIC
from .slip_edits import EDITS
from .slip_keys import solved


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


def _by_method(keys, method):
    values = {f"Rm_{node}": 0.0 for node in keys["supports"]}
    try:
        return values | dict(solve(Structure.from_dict(keys), method=method))
    except InputError:
        return values | solved(keys)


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


MISTAKES = (*ONE_VALUE, *EDITS, *ARITHMETIC)
