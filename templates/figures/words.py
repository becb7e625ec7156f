"""A structure in sentences, with all that is needed to solve it."""

from collections.abc import Iterable, Sequence

from ...solvers import errors
from ...solvers.arithmetic import Number, Vector
from ...solvers.loads import Couple, Load, Misfit, NodeLoad, PointLoad, SpreadLoad, Temperature
from ...solvers.model import Member, Structure, Support
from ...solvers.units import EXPANSION, FORCE, FORCE_PER_LENGTH, LENGTH, MOMENT, TEMPERATURE
from ...solvers.working import Marker, Sketch
from .amounts import GIVEN_FIGURES, amount, is_symbolic, magnitude, movement, rotation, stiffness, written
from .rigidities import rigidity

KINDS = {"beam": "beam", "frame": "plane frame", "truss": "plane truss", "space-truss": "space truss"}
_WAYS = (("to the right", "to the left"), ("upwards", "downwards"))
_LOAD_WAYS = {"right": (0, 1), "left": (0, -1), "up": (1, 1), "down": (1, -1)}


def listed(items: Iterable[str]) -> str:
    """In full, however many: a question may leave nothing out."""
    words = list(items)
    return errors.listed(words, most=len(words))


def describe(structure: Structure) -> list[str]:
    return [*_layout(structure, dimensions=True), *_actions(structure)]


def describe_sketch(sketch: Sketch) -> list[str]:
    structure = sketch.structure
    return [
        *_layout(structure, sketch.dimensions),
        *(_actions(structure) if sketch.loads else ()),
        *(f"{member} is cut {f'at {node}' if node else 'between its ends'}." for member, node in sketch.cuts),
        *(_marker(structure, marker) for marker in sketch.markers),
    ]


def _layout(structure: Structure, dimensions: bool) -> list[str]:
    return [
        *_nodes(structure),
        *(_member(structure, member, dimensions) for member in structure.members.values()),
        *(sentence for support in structure.supports.values() for sentence in _support(structure, support)),
    ]


def _actions(structure: Structure) -> list[str]:
    moved = [support_movement(structure, support) for support in structure.supports.values() if support.moves]
    return moved + [sentence for load in structure.loads for sentence in load_sentences(structure, load)]


def _nodes(structure: Structure) -> list[str]:
    kind, nodes = KINDS[structure.kind], structure.nodes
    if structure.kind == "beam":
        places = (f"{node} at {amount(structure, place.x, LENGTH)}" for node, place in nodes.items())
        return [f"A beam runs from left to right, with {listed(places)}."]
    axes = "x to the right, y up and z towards you" if structure.kind == "space-truss" else "x to the right and y up"
    in_symbols = any(is_symbolic(part) for place in nodes.values() for part in place)
    places = (f"{node} at {_coordinates(structure, place)}" for node, place in nodes.items())
    return [
        f"A {kind} has {len(nodes)} nodes, with {axes}.",
        f"{'They are' if in_symbols else f'In {structure.units.length}, they are'} {listed(places)}.",
    ]


def _coordinates(structure: Structure, vector: Vector) -> str:
    return f"({', '.join(written(part) for part in vector[: 3 if structure.kind == 'space-truss' else 2])})"


def _member(structure: Structure, member: Member, dimensions: bool) -> str:
    facts = [f"joins {member.start} to {member.end}"]
    for name, noun, value in (("EI", "flexural", member.EI), ("EA", "axial", member.EA)):
        if value is not None and dimensions:
            facts.append(f"has {noun} rigidity {rigidity(structure, value, name)}")
    if member.EA is None and structure.kind != "beam":
        facts.append("cannot stretch")
    if member.is_bar and not structure.is_truss:
        facts.append("is pinned at both ends")
    elif member.hinges:
        facts.append(f"is hinged at {listed(node for node in member.nodes if node in member.hinges)}")
    return f"{'Bar' if member.is_bar else 'Member'} {member.name} {listed(facts)}."


def way(structure: Structure, axis: int, value: Number) -> str:
    is_negative = float(value) < 0
    if structure.kind == "space-truss":
        return f"along {'−' if is_negative else '+'}{'xyz'[axis]}"
    return _WAYS[axis][is_negative]


def turning(value: Number) -> str:
    return "anticlockwise" if float(value) > 0 else "clockwise"


def _along_axis(structure: Structure, axis: int) -> str:
    return f"along {'xyz'[axis]}" if structure.kind == "space-truss" else ("horizontally", "vertically")[axis]


def _line(structure: Structure, vector: Vector) -> str:
    axes = [axis for axis, part in enumerate(vector) if part]
    if len(axes) == 1:
        return _along_axis(structure, axes[0])
    if structure.kind == "space-truss":
        return f"along the direction {_coordinates(structure, vector)}"
    x, y = (vector.x, vector.y) if float(vector.y) > 0 else (-vector.x, -vector.y)
    return f"along a line that rises {written(y)} for every {written(magnitude(x))} {way(structure, 0, x)}"


def restraint(structure: Structure, support: Support) -> str:
    node, line = support.node, _line(structure, support.normal) if any(support.normal) else ""
    if support.type == "guided" and structure.kind == "beam" and not support.normal.y:
        return f"{node} is a guided support, which stops it from turning but lets it move up and down."
    return {
        "fixed": f"{node} is a fixed support.",
        "pin": f"{node} is a pinned support.",
        "roller": f"{node} is on a roller, which holds it only {line}.",
        "guided": f"{node} is a guided support, which stops it from turning and holds it only {line}.",
    }.get(support.type, "")


def springs(structure: Structure, support: Support) -> list[str]:
    found = []
    for axis, value in enumerate(support.springs):
        if value:
            line = _along_axis(structure, axis)
            found.append(f"A spring of stiffness {stiffness(structure, value)} holds {support.node} {line}.")
    if support.kr:
        found.append(f"A rotational spring of stiffness {stiffness(structure, support.kr, True)} holds {support.node}.")
    return found


def _support(structure: Structure, support: Support) -> list[str]:
    return [sentence for sentence in (restraint(structure, support), *springs(structure, support)) if sentence]


def support_movement(structure: Structure, support: Support) -> str:
    moves = []
    for axis, value in enumerate(support.movement):
        if value:
            size = movement(structure, value)
            is_settlement = axis == 1 and float(value) < 0 and structure.kind != "space-truss"
            moves.append(f"settles {size}" if is_settlement else f"moves {size} {way(structure, axis, value)}")
    if support.rotation:
        moves.append(f"turns {rotation(structure, support.rotation)} {turning(support.rotation)}")
    subject = f"The base of the spring at {support.node}" if support.type == "spring" else f"Support {support.node}"
    return f"{subject} {listed(moves)}."


def load_way(structure: Structure, load: PointLoad | SpreadLoad, value: Number) -> str:
    """The way in which a load of the sign of `value` acts."""
    if load.direction != "normal":
        axis, sign = _LOAD_WAYS[load.direction]
        return way(structure, axis, sign * float(value))
    line = structure.members[load.member].line_of(load)
    ways = [way(structure, axis, float(line[axis]) * float(value)) for axis in (1, 0) if line[axis]]
    return ways[0] if len(ways) == 1 else f"square to the member, {listed(ways)}"


def measured(structure: Structure, load: SpreadLoad) -> str:
    """The length that a spread load is given per; empty where there can be no doubt."""
    cos, sin, _ = structure.members[load.member].direction
    is_upright = load.direction in ("up", "down")
    if load.direction == "normal" or not (sin if is_upright else cos):
        return ""
    if load.projected:
        return f"per unit of {'horizontal' if is_upright else 'vertical'} projection"
    return "per unit length of the member"


def intensity(structure: Structure, load: SpreadLoad) -> Sequence[str]:
    """A spread load's size and way: one for a uniform load, else one for each end."""
    sizes = (load.w1,) if load.w1 == load.w2 else (load.w1, load.w2)
    return [
        f"{amount(structure, magnitude(w), FORCE_PER_LENGTH)} {load_way(structure, load, w)}" if w else "0"
        for w in sizes
    ]


def place(structure: Structure, member: Member, distance: Number, figures: int = GIVEN_FIGURES) -> str:
    if not distance or abs(float(distance) / float(member.length) - 1) < 1e-12:
        return member.end if distance else member.start
    return f"{amount(structure, distance, LENGTH, figures)} from {member.start}"


def load_sentences(structure: Structure, load: Load) -> list[str]:
    if isinstance(load, NodeLoad):
        found = [
            f"A force of {amount(structure, magnitude(size), FORCE)} acts {way(structure, axis, size)} at {load.node}."
            for axis, size in enumerate(load.force)
            if size
        ]
        if load.moment:
            moment = amount(structure, magnitude(load.moment), MOMENT)
            found.append(f"A moment of {moment} acts {turning(load.moment)} at {load.node}.")
        return found
    member = structure.members[load.member]
    if isinstance(load, (Temperature, Misfit)):
        return [_strain(structure, load)]
    if isinstance(load, SpreadLoad):
        return [_spread(structure, load, member)]
    if isinstance(load, Couple):
        what = f"A couple of {amount(structure, magnitude(load.moment), MOMENT)} acts {turning(load.moment)}"
    else:
        size = amount(structure, magnitude(load.force), FORCE)
        what = f"A point load of {size} acts {load_way(structure, load, load.force)}"
    return [f"{what} on {member.name}, {place(structure, member, load.at)}."]


def _spread(structure: Structure, load: SpreadLoad, member: Member) -> str:
    start, end = place(structure, member, load.start), place(structure, member, load.end)
    sizes, basis = intensity(structure, load), measured(structure, load)
    basis = basis and f", {basis}"
    if len(sizes) == 2:
        return f"A load on {member.name} varies linearly from {sizes[0]} at {start} to {sizes[1]} at {end}{basis}."
    if (start, end) == member.nodes:
        return f"A uniform load of {sizes[0]} covers the whole of {member.name}{basis}."
    return f"A uniform load of {sizes[0]} on {member.name} starts at {start} and ends at {end}{basis}."


def _strain(structure: Structure, load: Temperature | Misfit) -> str:
    if isinstance(load, Misfit):
        fault = "long" if float(load.excess) >= 0 else "short"
        return f"{load.member} was made {movement(structure, load.excess)} too {fault}."
    change, size = "warmed" if float(load.rise) >= 0 else "cooled", amount(structure, magnitude(load.rise), TEMPERATURE)
    alpha = str(amount(structure, load.alpha, EXPANSION)).replace(" 1/", " per ")
    return f"{load.member} is {change} by {size}, and its coefficient of expansion is {alpha}."


def _marker(structure: Structure, marker: Marker) -> str:
    where = f"on the end {marker.node} of {marker.member}" if marker.member else f"at {marker.node}"
    if marker.direction is None:
        return f"Arrow {marker.label} turns {turning(marker.turn)} {where}."
    ways = [way(structure, axis, part) for axis, part in enumerate(marker.direction) if part]
    return f"Arrow {marker.label} points {listed(ways or ['nowhere'])} {where}."
