"""What the tests of the five displacement methods share."""

from functools import cache

from sidesway.solvers import Structure, verify
from sidesway.solvers.notation import number, symbol
from support.awkward import awkward
from support.calculator import with_unknowns_put_in
from support.irregular import irregular
from support.rectangular import rectangular

MATRIX = ("stiffness", "direct-stiffness")
ITERATIVE = ("kani", "moment-distribution")
DIRECT = (*MATRIX, "slope-deflection")
METHODS = (*DIRECT, *ITERATIVE)
FAMILIES = {
    "rectangular": rectangular,
    "irregular": irregular,
    "awkward": awkward,
    "rigid": lambda seed: awkward(seed, "frame", rigid=True),
}


@cache
def drawn(family, seed):
    """A random structure, and the general solvers' results for it. `rigid` is an awkward frame that cannot stretch."""
    structure = Structure.from_dict(FAMILIES[family](seed))
    return structure, {name: value for name, value in verify(structure).items() if name not in ("Ds", "Dk")}


def own_sections(calculation):
    """The working before statics takes over."""
    sections = calculation.sections()
    return sections[: len(sections) - len(calculation.statics.sections())]


def checkable_sections(calculation):
    """The same, with the values found put into the lines that are in unknowns."""
    page, values = calculation.page, calculation.solution
    found = {symbol(name): page.shown(values[name], -1) for name in calculation.unknowns}
    found |= {symbol(name): number(values[name]) for name in values.at_hand if name.startswith("c_")}
    return with_unknowns_put_in(own_sections(calculation), found)
