"""One fixed-end moment of a single span."""

from dataclasses import replace
from fractions import Fraction
from typing import Any

from ...solvers.flexibility.solver import analyse
from ...solvers.hand.calculation import calculate
from ...solvers.model import Structure
from ...solvers.quantities import results
from ...solvers.working import Equation, Sketch
from .givens import Given, Givens, times
from .topic import Details, Drawn, Finding, Worked

_PLACES = tuple(Fraction(*share) for share in ((1, 4), (1, 3), (2, 3), (3, 4), (2, 5), (3, 5)))


def draw(givens: Givens) -> Drawn:
    easy = [("udl",), ("central",), ("point",), ("point",)]
    medium = [("triangular",), ("couple",), ("settlement",), ("udl", "point"), ("udl", "central")]
    hard = [("partial",), ("trapezoidal",), ("udl", "settlement"), ("point", "couple"), ("triangular", "point")]
    kinds = givens.by_level(easy, medium, hard)
    keys = givens.beam({"A": "fixed", "B": "fixed"}, 1, real="settlement" in kinds)
    if "settlement" in kinds:
        settlement = givens.movement(4, 15)
        keys["supports"][givens.draws.choice("AB")] = {"type": "fixed", "settlement": settlement}
    else:
        keys["members"]["AB"]["EI"] = "EI" if givens.symbolic else 1
    places = givens.draws.shuffled(_places(givens, keys["nodes"]["B"][0]))
    keys["loads"] = [
        {"member": "AB", **_load(givens, kind, keys["nodes"]["B"][0], places.pop())}
        for kind in kinds
        if kind != "settlement"
    ]
    return Drawn(keys, {"end": givens.draws.choice(("AB", "BA"))})


def _places(givens: Givens, length: Given) -> list[Given]:
    """Round distances inside the span."""
    if isinstance(length, str):
        return [times(share, length) for share in _PLACES]
    return [times(count, givens.increments.length) for count in range(1, round(length / givens.increments.length))]


def _load(givens: Givens, kind: str, length: Given, at: Given) -> dict[str, Any]:
    draws, increments = givens.draws, givens.increments
    if kind in ("central", "point"):
        return {
            "point": givens.amount("P", increments.force, 4, 20),
            "at": at if kind == "point" else times(Fraction(1, 2), length),
        }
    if kind == "couple":
        return {"couple": times(draws.choice((1, -1)), givens.amount("M", increments.moment, 2, 12)), "at": at}
    w = givens.amount("w", increments.spread, 3, 15)
    if kind in ("udl", "partial"):
        return {"udl": w} | ({draws.choice(("from", "to")): at} if kind == "partial" else {})
    return {"varying": draws.shuffled([w, 0 if kind == "triangular" else times(draws.integer(2, 3), w)])}


def work(structure: Structure, details: Details) -> Worked:
    end, calculation = details["end"], calculate(structure, "stiffness")
    name = f"FEM_{end}"
    table = next(section for section in calculation.sections() if name in section.steps)
    blocks = tuple(block for block in table.blocks if not isinstance(block, Equation) or block.step == name)
    words = f"Fixed-end moment at {end[0]}, {structure.convention} positive on the end of the beam"
    quantity = replace(results(structure)[f"M_{end}"], name=name, description=words)
    return Worked(
        f"The beam is fixed at both ends. Find the moment on its end {end[0]}, {structure.convention} positive.",
        (Sketch(structure),),
        (Finding(quantity, calculation.solution[name], analyse(structure)[f"M_{end}"]),),
        (
            replace(
                table,
                title="Fixed-end moment",
                purpose="Take each load's term from the table, and add.",
                blocks=blocks,
                steps=(name,),
            ),
        ),
        "The flexibility method",
    )
