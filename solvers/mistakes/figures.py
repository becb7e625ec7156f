"""The problem's own numbers that show what a slip left out. They may give away right values."""

from collections.abc import Callable

from ..errors import listed
from ..hand.recorder import Slip
from ..loads import Couple, PointLoad, SpreadLoad
from ..model import Structure, Support
from ..notation import number_text
from ..stiffness.fixed_end import fixed_end_actions
from ..stiffness.kinematics import kinematics
from ..stiffness.solver import analyse
from ..units import FORCE, LENGTH, MOMENT, RIGIDITY
from .actions import load_at, moved_to, overhang_loads, overhanging
from .layouts import rigidities
from .words import amount, moving_supports, noun, only_settles, small_length


def figures_for(structure: Structure, slip: Slip) -> str:
    return _FIGURES[slip.mistake](structure, slip.place) if slip.mistake in _FIGURES else ""


def _overhanging_members(structure: Structure) -> set[str]:
    return {member.name for member, _ in overhanging(structure).values()}


def _movement_figures(structure: Structure, place: str) -> str:
    """What the movement adds to the fixed-end moments of the first member that it turns."""
    supports = moving_supports(structure, place)
    lone = len(supports) == 1 and only_settles(supports[0])
    subject = f"The {small_length(structure, -supports[0].movement.y)}" if lone else "The movement"
    still = {n: Support(n, s.type, s.normal, s.springs, s.kr) for n, s in structure.supports.items()}
    moved = structure.with_actions((), still | {support.node: support for support in supports})
    motion = kinematics(structure)
    imposed = motion.imposed(moved)
    hanging = _overhanging_members(structure)
    for member in structure.members.values():
        if member.EI is None or member.name in hanging:
            continue
        turn = sum(share * imposed[index] for index, share in motion.chord_rotation(member).items())
        if abs(turn) > 1e-12:
            moment = -structure.sense * 6 * member.EI * float(turn) / member.length
            added = f"{'−' if moment < 0 else ''}6EIδ/L² = {amount(structure, moment, MOMENT)}"
            return f"{subject} adds {added} to both fixed-end moments of {member.name}."
    return f"{subject} strains the {noun(structure)} even with no load on it." if lone else ""


def _placing_figures(structure: Structure, place: str) -> str:
    load = load_at(structure, place) if place else None
    if not isinstance(load, (PointLoad, Couple, SpreadLoad)):
        return ""
    member = structure.members[load.member]
    if not isinstance(load, SpreadLoad):
        a, b = (amount(structure, length, LENGTH) for length in (load.at, member.length - load.at))
        return f"It acts {a} from {member.start} and {b} from {member.end}."
    start, end, length = (amount(structure, x, LENGTH) for x in (load.start, load.end, member.length))
    heavy = member.start if abs(load.w1) > abs(load.w2) else member.end
    is_whole = not load.start and load.end == member.length
    extent = "" if is_whole else f"Measured from {member.start}, it runs from {start} to {end} of the {length} span. "
    return (extent + ("" if load.w1 == load.w2 else f"It is heaviest towards {heavy}.")).strip()


def _fixed_end_figures(structure: Structure, place: str) -> str:
    on_members = structure.loading.on_members
    hanging = _overhanging_members(structure)
    first_place = place.partition(", ")[0]  # such as `uniform AB`
    names = [first_place.partition(" ")[2], place, *on_members]
    name = next((name for name in names if name in on_members and name not in hanging), "")
    if not name:
        return ""
    member = structure.members[name]
    actions = fixed_end_actions(member, on_members[name])
    first, second = (amount(structure, structure.sense * m, MOMENT) for m in (actions[2], actions[5]))
    return f"The loads on {name} give fixed-end moments of {first} at {member.start} and {second} at {member.end}."


def _overhang_figures(structure: Structure, place: str) -> str:
    parts = []
    for root, indices in overhang_loads(structure).items():
        if place in ("", root):
            moment = sum(moved_to(structure, structure.loads[index], root)[1] for index in indices)
            turning = "anticlockwise" if moment > 0 else "clockwise"
            parts.append(f"{amount(structure, abs(moment), MOMENT)} {turning} on joint {root}")
    return f"It puts {listed(parts)}." if place else f"They put {listed(parts)}."


def _rigidity_figures(structure: Structure, _: str) -> str:
    key, dimension = ("EA", FORCE) if structure.is_truss else ("EI", RIGIDITY)
    owners = rigidities(structure, key)
    if len(owners) < 2:
        return ""
    symbol = structure.rigidity_symbol
    sizes = {
        value: f"{number_text(value, 4) * (value != 1)}{symbol}" if symbol else amount(structure, value, dimension)
        for value in sorted(owners)
    }
    return f"Here {listed([f'{owners[value]} has {size}' for value, size in sizes.items()])}."


def _sway_figures(structure: Structure, place: str) -> str:
    moved, hanging = analyse(structure), overhanging(structure)
    nodes = [place] if place else [node for node in structure.nodes if node not in hanging]
    node = max(nodes, key=lambda node: float(f"{abs(moved['ux_' + node]):.6g}"))  # the first of those that move alike
    if not (sway := moved[f"ux_{node}"]):
        return ""
    return f"In fact {node} moves {small_length(structure, abs(sway))} to the {'right' if sway > 0 else 'left'}."


_FIGURES: dict[str, Callable[[Structure, str], str]] = {
    "settlement-ignored": _movement_figures,
    "settlement-reversed": _movement_figures,
    "load-mirrored": _placing_figures,
    "partial-load-as-full": _placing_figures,
    "stiffness-ratio-ignored": _rigidity_figures,
    "sway-ignored": _sway_figures,
    "overhang-ignored": _overhang_figures,
    "fem-free-moment": _fixed_end_figures,
    "fem-sign": _fixed_end_figures,
}
