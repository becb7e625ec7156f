"""Slips that leave an instructor's structure solvable, but not the one that they meant."""

import math

from ..solvers.errors import InputError
from ..solvers.model import Structure
from ..solvers.stiffness.kinematics import kinematics
from ..solvers.units import LENGTH

_LARGEST_MOVEMENT = 0.1  # of the structure's size


def check_symbols(single: Structure, double: Structure) -> None:
    """A rigidity can stay a symbol only if the forces are the same whatever its value."""
    if single.to_dict() == double.to_dict():
        return
    if single.nodes != double.nodes or single.loads != double.loads:
        raise InputError("E, I, A, EI and EA are not parameters, so no node or load can use them. Correct the name.")
    is_twice_as_stiff = _is_twice(_stiffnesses(double), _stiffnesses(single))
    moves_half_as_far = _is_twice(_movements(single), _movements(double))
    if not (single.rigidity_symbol and is_twice_as_stiff and moves_half_as_far):
        raise InputError(
            "members: EI or EA is left as a symbol, but a spring, movement, temperature, misfit or another member "
            "needs its value. Give it one under [parameters], such as EI = 40000."
        )


def _is_twice(greater: list[float], lesser: list[float]) -> bool:
    return all(math.isclose(a, 2 * b) for a, b in zip(greater, lesser, strict=True))


def _stiffnesses(structure: Structure) -> list[float]:
    rigidities = [rigidity or 0 for member in structure.members.values() for rigidity in (member.EI, member.EA)]
    return rigidities + [k for support in structure.supports.values() for k in (*support.springs, support.kr)]


def _movements(structure: Structure) -> list[float]:
    return [part for support in structure.supports.values() for part in (*support.movement, support.rotation)]


def check_movements(structure: Structure) -> None:
    """A settlement of 10 m was meant in millimetres."""
    for node, support in structure.supports.items():
        movement, units = max(map(abs, support.movement)), structure.units
        if movement > _LARGEST_MOVEMENT * structure.size and not structure.rigidity_symbol:
            raise InputError(
                f"supports.{node}: it moves by {movement:g} {units.label(LENGTH)}, which no structure could follow. "
                f'Give the unit, as in settlement = "10 {units.small_length}" or "d {units.small_length}".'
            )


def check_still_in_line(exact: Structure, rounded: Structure) -> None:
    before, after = kinematics(exact), kinematics(rounded)
    if (before.Ds, before.Dk) != (after.Ds, after.Dk):
        raise InputError("nodes: rounded for printing, they no longer lie in line. Use rounder values.")
