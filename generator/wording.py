"""The task, as a lecturer would word it. The data go under the figure, whoever wrote the task."""

from ..solvers.errors import listed
from ..solvers.model import Structure
from .asking import Asked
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
_UNKNOWNS = {"flexibility": "the redundants", "three-moment": "the support moments"}


def task(structure: Structure, method: str, asked: Asked, symmetric: bool = False) -> str:
    is_continuous = structure.kind == "beam" and len(structure.supports) > 2 and not structure.hinged_ends
    subject = "continuous beam" if is_continuous else _SUBJECTS[structure.kind]
    wanted = [_wanted(word, names, method) for word, names in asked.items() if names and word in GROUPS]
    named = [word for word, names in asked.items() if names and word not in GROUPS]
    wanted += [f"the value{'s' * (len(named) > 1)} listed"] if named else []
    moving = [node for node, support in structure.supports.items() if support.moves]
    allowing = f", allowing for the movement of support{'s' * (len(moving) > 1)} {listed(moving)}" if moving else ""
    return (
        f"Analyse the {'symmetric ' * symmetric}{subject} shown by {_METHODS[method]}{allowing}. "
        f"Find {listed(list(dict.fromkeys(wanted)), most=len(GROUPS) + 1)}."
    )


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
