"""The reference structures and their right answers."""

import json
from pathlib import Path

from sidesway.solvers import Structure

DATA = Path(__file__).parents[1] / "data"
CASES = DATA / "cases"
SYMBOLIC = sorted(path.stem for path in CASES.glob("symbolic-*.toml"))
NUMERIC = sorted(path.stem for path in CASES.glob("*.toml") if path.stem not in SYMBOLIC)


def case(name):
    return Structure.read(CASES / f"{name}.toml")


def expected(name):
    return json.loads((CASES / f"{name}.json").read_text(encoding="utf-8"))


def group(name):
    """Values are compared against the largest in their group."""
    for prefixes, label in ((("M", "Rm_"), "moment"), (("V", "N", "R"), "force"), (("theta",), "rotation")):
        if name.startswith(prefixes):
            return label
    return "displacement"


def assert_matches(found, right, tolerance, length=1.0):
    """Every right value is found, within `tolerance` of the largest of its group.

    A group that is all zeros takes its scale from its twin: moments from forces, and displacements from rotations.
    """
    largest = dict.fromkeys(("moment", "force", "rotation", "displacement"), 0.0)
    for name, value in right.items():
        largest[group(name)] = max(largest[group(name)], abs(value))
    twin = {
        "moment": largest["force"] * length,
        "force": largest["moment"] / length,
        "rotation": largest["displacement"] / length,
        "displacement": largest["rotation"] * length,
    }
    for name, value in right.items():
        scale = max(largest[group(name)], 1e-3 * twin[group(name)])
        assert abs(float(found[name]) - value) <= tolerance * scale + 1e-13, (name, found[name], value)
