"""Ds and Dk of a sketched structure, and so the method with the fewer unknowns."""

from itertools import pairwise, product
from string import ascii_uppercase
from typing import Any

from ...solvers.errors import MechanismError
from ...solvers.hand.counting import count, static_count
from ...solvers.hand.page import section
from ...solvers.model import Structure
from ...solvers.notation import maths, number, symbol
from ...solvers.quantities import Quantity, Stage, results
from ...solvers.stiffness.kinematics import kinematics
from ...solvers.units import PURE
from ...solvers.working import Equation, Paragraph, Sketch
from .givens import Givens, times
from .topic import Details, Drawn, Finding, Worked

_APPROACHES = ("force", "displacement")
_ASSUMED = {
    "beam": "Leave out forces and movements along the beam.",
    "frame": "Its members cannot stretch.",
    "truss": "Bars that cross are not joined there.",
}


def draw(givens: Givens) -> Drawn:
    """A stable structure for which counting is enough. Either method is as likely to win, so guessing does not pay."""
    wanted = givens.draws.choice(_APPROACHES)
    while True:
        keys = givens.draws.choice((_beam, _frame, _frame, _truss))(givens)
        structure = Structure.from_dict(keys)
        try:
            motion = kinematics(structure)
        except MechanismError:
            continue
        has_a_winner = motion.Ds > 0 and motion.Dk > 0 and motion.Ds != motion.Dk
        if has_a_winner and not motion.dependencies and _shorter(motion.Ds, motion.Dk) == wanted:
            return Drawn(keys, {})


def _shorter(Ds: int, Dk: int) -> str:
    return "displacement" if Ds > Dk else "force"


def _beam(givens: Givens) -> dict[str, Any]:
    draws, letters = givens.draws, ascii_uppercase[: givens.level + givens.draws.integer(3, 4)]
    nodes = {letter: [times(8 * index, givens.increments.length), 0] for index, letter in enumerate(letters)}
    members: dict[str, Any] = {a + b: {"EI": 1} for a, b in pairwise(letters)}
    supports = dict.fromkeys(letters, "roller")
    supports[letters[0]] = draws.choice(("fixed", "fixed", "pin"))
    supports[letters[-1]] = draws.choice(("fixed", "fixed", "roller", "free", *["guided"] * (givens.level > 0)))
    for name in list(members)[:-1]:
        if draws.chance(0.1 + 0.15 * givens.level):
            members[name]["hinges"], supports[name[1]] = [name[1]], "free"
    return givens.keys("beam", nodes, members, {node: kind for node, kind in supports.items() if kind != "free"})


def _grid(givens: Givens, heights: list[int]) -> tuple[dict[tuple[int, int], str], dict[str, Any]]:
    """The letter at each point of columns so many storeys high, and the nodes."""
    points = [(x, y) for y, x in product(range(max(heights) + 1), range(len(heights))) if y <= heights[x]]
    letters = dict(zip(points, ascii_uppercase, strict=False))
    step = givens.increments.length
    return letters, {letter: [times(8 * x, step), times(6 * y, step)] for (x, y), letter in letters.items()}


def _frame(givens: Givens) -> dict[str, Any]:
    draws = givens.draws
    heights = givens.by_level(
        ([1, 1], [1, 1, 1], [1, 1, 1, 1]),
        ([2, 2], [1, 1, 1], [2, 2, 1], [1, 2, 2]),
        ([2, 2, 2], [3, 3], [3, 3, 1], [1, 2, 2, 1], [2, 3, 3]),
    )
    at, nodes = _grid(givens, heights)
    members: dict[str, Any] = {at[x, y - 1] + at[x, y]: {"EI": 1} for x, y in at if y}
    beams = [at[x - 1, y] + at[x, y] for x, y in at if y and (x - 1, y) in at]
    members |= {name: {"EI": 1} for name in beams}
    for name in draws.sample(beams, givens.by_level((0, 0, 1), (0, 1, 1), (1, 2, 2))):
        members[name]["hinges"] = [draws.choice(name)]
    bases = draws.choice((("fixed", "fixed", "fixed", "pin"), ("fixed", "pin", "pin", "roller")))
    supports = {at[x, 0]: draws.choice(bases) for x in range(len(heights))}
    return givens.keys("frame", nodes, members, supports)


def _truss(givens: Givens) -> dict[str, Any]:
    draws, panels = givens.draws, givens.level + givens.draws.integer(1, 2)
    at, nodes = _grid(givens, [1] * (panels + 1))
    bars = [at[x, 0] + at[x, 1] for x in range(panels + 1)]
    for x in range(panels):
        bars += [at[x, y] + at[x + 1, y] for y in (0, 1)]
        bars += draws.sample([at[x, 0] + at[x + 1, 1], at[x + 1, 0] + at[x, 1]], draws.integer(1, 2))
    supports = {at[0, 0]: "pin"} | {at[x, 0]: "roller" for x in range(1, panels) if draws.chance(0.3)}
    supports[at[panels, 0]] = draws.choice(("pin", "roller"))
    return givens.keys("truss", nodes, {bar: {"EA": 1} for bar in bars}, supports)


def work(structure: Structure, details: Details) -> Worked:
    Ds, motion = count(structure).Ds, kinematics(structure)
    Dk, counting = _kinematic_count(structure)
    words = "Method with fewer unknowns: force or displacement"
    fewer = Quantity("method", words, "choice", PURE, Stage.COUNT)
    findings = (
        Finding(results(structure)["Ds"], Ds, motion.Ds),
        Finding(results(structure)["Dk"], Dk, motion.Dk),
        Finding(fewer, _shorter(Ds, Dk), _shorter(motion.Ds, motion.Dk), choices=_APPROACHES),
    )
    task = (
        f"Find the degrees of static and kinematic indeterminacy of this {structure.kind}. {_ASSUMED[structure.kind]} "
        + ("" if structure.is_truss else "Count the rotation of every pinned, hinged or free end. ")
        + "Which method has fewer unknowns, force or displacement?"
    )
    verdict = Paragraph(
        f"{min(Ds, Dk)} is less than {max(Ds, Dk)}, so the {_shorter(Ds, Dk)} method has fewer unknowns."
    )
    sections = (
        section(
            "Static indeterminacy",
            "Take the equations of equilibrium from the unknown forces.",
            static_count(structure),
        ),
        section("Kinematic indeterminacy", "Count the ways in which the joints can move independently.", counting),
        section(
            "The shorter method",
            "The force method solves Ds equations, and the displacement method Dk.",
            [verdict],
            ["method"],
        ),
    )
    figure = Sketch(structure, loads=False, dimensions=False)
    return Worked(task, (figure,), findings, sections, "The rank of the equations of compatibility")


def _kinematic_count(structure: Structure) -> tuple[int, tuple[Paragraph, Equation]]:
    m, r, j, _, _ = count(structure)
    h = len(structure.turning_nodes) + len(structure.hinged_ends) - j
    words = "Each joint can move in two ways, and each reaction stops one of these."
    formula, Dk = "2*j-r", 2 * j - r
    if structure.kind == "frame":
        words = (
            "Each joint can move in three ways. Each reaction stops one, and so does each member that cannot stretch."
        )
        formula, Dk = "3*j-r-m", 3 * j - r - m
    if h > 0:
        words += f" Hinges add h = {h} more, since a hinged end turns by itself."
        formula, Dk = formula + "+h", Dk + h
    numbers = maths(formula, m=number(m), r=number(r), j=number(j), h=number(h))
    return Dk, (Paragraph(words), Equation(symbol("D_k"), maths(formula), numbers, number(Dk), step="Dk"))
