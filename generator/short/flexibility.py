"""A flexibility coefficient at marked coordinates of a determinate structure, by unit loads."""

from typing import Any

from ...solvers.hand.formula import summed
from ...solvers.hand.integrals import MEMBER_RULE, coefficient_terms
from ...solvers.hand.page import section
from ...solvers.hand.redundants import released
from ...solvers.hand.unit_load import UnitLoads
from ...solvers.model import Structure
from ...solvers.naming import TURN
from ...solvers.quantities import Quantity, Stage
from ...solvers.units import MOMENT
from ...solvers.working import Block
from .coordinates import lowered, marked, meanings, response, sketch
from .givens import Givens, times
from .topic import Details, Drawn, Finding, Worked

Markable = tuple[dict[str, Any], list[list[str]]]  # a structure's keys, and the coordinates that may be marked on it


def draw(givens: Givens) -> Drawn:
    layouts = (
        (_cantilever, _simple_span),
        (_stepped, _overhang, _bent, _simple_span),
        (_bent, _hinged, _sprung, _overhang),
    )
    keys, possible = givens.by_level(*layouts)(givens)
    coordinates = sorted(givens.draws.sample(possible, 2), key=possible.index)
    asked = givens.draws.choice(((1, 1), (2, 2), (1, 2), (2, 1)) if givens.level < 2 else ((1, 2), (2, 1), (2, 2)))
    return Drawn(keys, {"coordinates": coordinates, "asked": list(asked)})


def _cantilever(givens: Givens) -> Markable:
    fixed, free = givens.draws.shuffled("AB")
    return givens.beam({fixed: "fixed"}, 1), [[free, "y"], [free, "turn"]]


def _simple_span(givens: Givens) -> Markable:
    if givens.level == 0:
        return givens.beam({"A": "pin", "B": "roller"}, 1), [["A", "turn"], ["B", "turn"]]
    return givens.beam({"A": "pin", "C": "roller"}, 2), [["A", "turn"], ["B", "y"], ["C", "turn"]]


def _stepped(givens: Givens) -> Markable:
    return givens.beam({"A": "fixed"}, 2), [["B", "y"], ["B", "turn"], ["C", "y"], ["C", "turn"]]


def _overhang(givens: Givens) -> Markable:
    return givens.beam({"A": "pin", "B": "roller"}, 2), [["A", "turn"], ["B", "turn"], ["C", "y"], ["C", "turn"]]


def _bent(givens: Givens) -> Markable:
    height, reach = givens.lengths(2)
    nodes = {"A": [0, 0], "B": [0, height], "C": [times(givens.draws.choice((1, -1)), reach), height]}
    members = {name: {"EI": EI} for name, EI in zip(("AB", "BC"), givens.rigidities(2), strict=True)}
    return givens.keys("frame", nodes, members, {"A": "fixed"}), [["C", "x"], ["C", "y"], ["C", "turn"]]


def _hinged(givens: Givens) -> Markable:
    keys = givens.beam({"A": "fixed", "C": "roller"}, 2)
    keys["members"]["BC"]["hinges"] = ["B"]
    return keys, [["B", "y"], ["C", "turn"]]


def _sprung(givens: Givens) -> Markable:
    if givens.draws.chance(0.5):
        keys = givens.beam({"A": {"type": "pin", "kr": givens.spring(turning=True)}}, 1, real=True)
        return keys, [["B", "y"], ["B", "turn"]]
    keys = givens.beam({"A": "pin", "B": {"type": "spring", "ky": givens.spring()}}, 2, real=True)
    return keys, [["A", "turn"], ["C", "y"], ["C", "turn"]]


def work(structure: Structure, details: Details) -> Worked:
    coordinates, (i, j) = marked(details), details["asked"]
    at, loaded, name = coordinates[i - 1], coordinates[j - 1], f"F_{i}_{j}"
    loads = UnitLoads(structure, released(structure), {})
    states = {k: loads.unit_state(coordinates[k - 1].freedom) for k in sorted({i, j})}
    columns = [(f"Unit load at {k}", state) for k, state in states.items()]
    terms, members = coefficient_terms(loads, states[i], states[j], i, j)
    dimension = MOMENT.times(at.action, -1).times(loaded.action, -1)
    blocks: tuple[Block, ...] = (
        *(loads.diagram(structure, state, caption) for caption, state in columns),
        loads.table(columns),
        MEMBER_RULE,
        loads.page.line(name, terms, dimension, -1, members),
    )
    effect, cause = "Rotation" if at.axis == TURN else "Displacement", "moment" if loaded.axis == TURN else "force"
    words = f"at coordinate {i} caused by a unit {cause} at coordinate {j}"
    quantity = Quantity(name, f"{effect} {words}", "F", dimension, Stage.DATA, -1)
    (check,) = response(structure, "stiffness", loaded.load(structure), [at])
    task = meanings(structure, coordinates)
    task += f" Find the flexibility coefficient F{lowered(i, j)}: the {effect.lower()} {words}."
    purpose = "Draw the bending moments from a unit load at each coordinate, and integrate their product over EI."
    return Worked(
        task,
        (sketch(structure, coordinates),),
        (Finding(quantity, summed(terms).value if terms else 0, check),),
        (section("Flexibility", purpose, blocks),),
        "The stiffness method, under the same unit load,",
    )
