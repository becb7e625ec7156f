"""A complete worked solution: a method's own steps, then the checks and the diagrams that every method ends with."""

from collections.abc import Iterator, Mapping

from .arithmetic import Number, Vector
from .checks import compare, kind_of, load_resultant, margins
from .diagrams import pieces, turning_points
from .hand.calculation import Calculation
from .hand.page import Page
from .loads import Misfit, NodeLoad, Temperature
from .model import Member, Structure
from .notation import Digits, Maths, Symbol, negated, number, product, total
from .patience import bounded
from .quantities import EXTREMES, results
from .solution import Solution
from .solving import verified
from .units import FORCE, LENGTH, MOMENT, Dimension
from .working import Block, Diagram, Equation, Paragraph, Section, Table, Text, Working

_ITERATED = 1e-6  # the agreement asked of a hand method, which may iterate


@bounded
def worked_solution(calculation: Calculation, right: Solution | None = None) -> Working:
    """Fails unless the method agrees with both general solvers. `right` is their answer, if it is at hand."""
    structure = calculation.solution.structure
    right = verified(structure) if right is None or structure.is_exact else right
    compare(calculation.solution, right, margins(right, _ITERATED))
    return Working(calculation.title, (*calculation.sections(), _checks(right), _diagrams(right)))


def _checks(solution: Solution) -> Section:
    structure, actions = solution.structure, list(_external_actions(solution))
    page = Page(structure)
    blocks: list[Block] = []
    for axis in structure.axes:
        terms = [number(force[axis]) for _, force, _ in actions if force[axis]]
        blocks += _balance(Symbol("ΣF", "xyz"[axis]), terms, page.unit(FORCE))
    if structure.kind != "space-truss":
        pivot = next(iter(structure.supports))
        terms = [term for action in actions for term in _moments(structure.nodes[pivot], structure.sense, *action)]
        blocks += _balance(Symbol("ΣM", pivot), terms, page.unit(MOMENT), f"{structure.convention} positive")
    blocks.append(Paragraph("Two independent solutions, by stiffness and by flexibility, agree with these results."))
    return Section("Checks", "The reactions must balance the loads on the whole structure.", tuple(blocks))


def _balance(subject: Maths, terms: list[Maths], unit: str, note: str = "") -> list[Equation]:
    return [Equation(subject, None, total(terms), Digits("0"), unit, note)] if terms else []


def _external_actions(solution: Solution) -> Iterator[tuple[Vector, Vector, Number]]:
    """Each reaction and load, as the point where it acts, its force and its anticlockwise moment."""
    structure, noise = solution.structure, margins(solution)
    for node in structure.supports:
        x, y, z, moment = (_beyond(noise, f"R{part}_{node}", solution) for part in "xyzm")
        yield structure.nodes[node], Vector(x, y, z), structure.sense * moment
    for load in structure.loads:
        if isinstance(load, NodeLoad):
            yield structure.nodes[load.node], load.force, load.moment
        elif not isinstance(load, (Temperature, Misfit)):
            member = structure.members[load.member]
            force, moment = load_resultant(member, load)
            across = member.components(force)[1]
            centroid = moment / across if across else 0
            (x, y, _), (cos, sin, _) = structure.nodes[member.start], member.direction
            yield Vector(x + centroid * cos, y + centroid * sin), force, 0 if across else moment


def _beyond(noise: Mapping[str, float], name: str, solution: Solution) -> Number:
    value = solution.at_hand.get(name, 0)
    return value if abs(float(value)) > noise[kind_of(name)] else 0


def _moments(pivot: Vector, sense: int, at: Vector, force: Vector, moment: Number) -> Iterator[Maths]:
    """Each component's size times its lever arm, signed by the way it turns."""
    for size, arm in ((force.y, at.x - pivot.x), (force.x, pivot.y - at.y)):
        if size and arm:
            term = product(number(abs(size)), number(abs(arm)))
            yield term if sense * size * arm > 0 else negated(term)
    if moment:
        yield number(sense * moment)


def _diagrams(solution: Solution) -> Section:
    structure = solution.structure
    if structure.is_truss:
        purpose = "T marks a bar in tension and C one in compression."
        forces = Diagram("bar-forces", solution, _with_unit(structure, "Bar forces", FORCE))
        return Section("Results", purpose, (forces, Diagram("reactions", solution, "Reactions")))
    blocks: tuple[Block, ...] = (
        Diagram("reactions", solution, "Reactions"),
        Diagram("shear", solution, _with_unit(structure, "Shear force", FORCE)),
        Diagram("moment", solution, _with_unit(structure, "Bending moment", MOMENT) + ", drawn on the tension side"),
        *_extremes_table(solution),
        Diagram("deflection", solution, "Deflected shape, exaggerated"),
    )
    purpose = "Between loads, the bending moment peaks where the shear passes through zero."
    steps = tuple(name for name in results(structure) if name.startswith(EXTREMES))
    return Section("Diagrams", purpose, blocks, steps)


def _with_unit(structure: Structure, words: str, dimension: Dimension) -> str:
    unit = Page(structure).unit(dimension)
    return f"{words} ({unit})" if unit else words


def _extremes_table(solution: Solution) -> list[Table]:
    structure = solution.structure
    members = [m for m in structure.members.values() if {f"Mmax_{m.name}", f"Mmin_{m.name}"} <= solution.keys()]
    rows: tuple[tuple[Text, ...], ...] = tuple((member.name, *_extremes(solution, member)) for member in members)
    columns = (("Greatest", MOMENT), ("at", LENGTH), ("Least", MOMENT), ("at", LENGTH))
    headers = ("Member", *(_with_unit(structure, *column) for column in columns))
    caption = "Extremes of bending moment, positive for tension on the right walking from the member's first end"
    return [Table(headers, rows, caption)] if rows else []


def _extremes(solution: Solution, member: Member) -> Iterator[Text]:
    points = turning_points(pieces(solution.structure, member, solution))
    noise = margins(solution)["moment"]
    for choose in (max, min):
        x, moment = choose(points, key=lambda point: float(point[1]))
        yield from ((number(moment if abs(float(moment)) > noise else 0),), (number(x),))
