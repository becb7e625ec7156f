"""The task, as a lecturer would word it."""

from collections.abc import Iterator, Mapping

from ..solvers.errors import listed
from ..solvers.loads import Misfit, Temperature
from ..solvers.model import Structure
from ..solvers.notation import number_text
from .problem import GROUPS

_METHODS = {
    "stiffness": "the stiffness method (system approach)",
    "flexibility": "the flexibility method",
    "direct-stiffness": "the direct stiffness method",
    "slope-deflection": "the slope-deflection method",
    "moment-distribution": "moment distribution",
    "kani": "Kani's method",
    "three-moment": "the three-moment equation",
}
_SUBJECTS = {"beam": "beam", "frame": "frame", "truss": "pin-jointed truss", "space-truss": "space truss"}
_GROUPS = {
    "indeterminacy": "the degrees of static and kinematic indeterminacy",
    "steps": "the intermediate values listed",
    "end-moments": "the end moments",
    "bar-forces": "the bar forces",
    "shears": "the end shears",
    "reactions": "the support reactions",
    "span-moments": "the peak bending moment in each loaded span",
}
_UNKNOWNS = {"flexibility": "the redundants", "three-moment": "the support moments", "kani": "the contributions"}


def task(structure: Structure, method: str, asked: Mapping[str, list[str]], symmetric: bool = False) -> str:
    is_continuous = structure.kind == "beam" and len(structure.supports) > 2 and not structure.hinged_ends
    subject = "continuous beam" if is_continuous else _SUBJECTS[structure.kind]
    wanted = [_wanted(word, names, method) for word, names in asked.items() if names and word in GROUPS]
    named = [word for word, names in asked.items() if names and word not in GROUPS]
    wanted += [f"the value{'s' * (len(named) > 1)} listed"] if named else []
    sentences = [
        f"Analyse the {'symmetric ' * symmetric}{subject} shown by {_METHODS[method]}.",
        *_movements(structure),
        *_strains(structure),
        *(["Neglect axial deformation."] if _neglects_stretching(structure) else []),
        f"Find {listed(list(dict.fromkeys(wanted)), most=len(GROUPS) + 1)}.",
    ]
    return " ".join(sentences)


def _wanted(group: str, names: list[str], method: str) -> str:
    if group in _GROUPS:
        return _GROUPS[group]
    rotations = sum(name.startswith("theta_") for name in names)
    translations = sum(name.startswith(("ux_", "uy_", "uz_")) for name in names)
    if rotations + translations < len(names):
        phrase = _UNKNOWNS.get(method, "the unknowns")
        return phrase.removesuffix("s") if len(names) == 1 else phrase
    noun = "joint displacement" if translations else "joint rotation"
    return f"the {noun}{'s' * (len(names) > 1)}"


def _small(structure: Structure, length: float) -> str:
    return f"{number_text(abs(length) * structure.units.small_per_length)} {structure.units.small_length}"


def _movements(structure: Structure) -> Iterator[str]:
    """Settlements in real units. The figure shows every other movement."""
    sinking = [(node, s.movement.y) for node, s in structure.supports.items() if s.movement.y < 0]
    if sinking and not structure.rigidity_symbol:
        (first, amount), *others = sinking
        rest = [f"{node} by {_small(structure, depth)}" for node, depth in others]
        yield f"Support {listed([f'{first} settles by {_small(structure, amount)}', *rest])}."


def _strains(structure: Structure) -> Iterator[str]:
    noun = "Bar" if structure.is_truss else "Member"
    for load in structure.loads:
        if isinstance(load, Temperature):
            change = f"{'warmed' if load.rise > 0 else 'cooled'} by {number_text(abs(load.rise))}"
            yield f"{noun} {load.member} is {change} {structure.units.degree}."
        elif isinstance(load, Misfit):
            error = f"{_small(structure, load.excess)} too {'long' if load.excess > 0 else 'short'}"
            yield f"{noun} {load.member} was made {error} and forced into place."


def _neglects_stretching(structure: Structure) -> bool:
    return structure.kind == "frame" and all(member.EA is None for member in structure.members.values())
