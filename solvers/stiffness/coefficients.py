"""What it takes to move one end of a member by one, with everything else held."""

from ..arithmetic import Number


def axial_stiffness(EA: Number, L: Number) -> Number:
    return EA / L


def near_moment(EI: Number, L: Number) -> Number:
    """At the end that turns."""
    return 4 * EI / L


def far_moment(EI: Number, L: Number) -> Number:
    """At the other end."""
    return 2 * EI / L


def pinned_moment(EI: Number, L: Number) -> Number:
    """At the end that turns, if the other end is free to turn too."""
    return 3 * EI / L


def sway_moment(EI: Number, L: Number) -> Number:
    """At both ends, when one moves across the member in the sense of positive rotations."""
    return -6 * EI / L**2


def sway_force(EI: Number, L: Number) -> Number:
    return 12 * EI / L**3


def bending_stiffness(EI: Number, L: Number) -> tuple[Number, Number]:
    return near_moment(EI, L), far_moment(EI, L)


def slope_deflection(EI: Number, L: Number, near: Number, far: Number, sway: Number | None = None) -> Number:
    """The moment that an end takes from the rotations of both ends and from the sway of one past the other."""
    turns = 2 * near + far
    return far_moment(EI, L) * (turns if sway is None else turns - 3 * sway / L)


def end_rotation(EI: Number, L: Number, near: Number, far: Number) -> Number:
    """The inverse: how far an end turns from the chord, given what each end's moment exceeds its fixed-end one by."""
    return L * (2 * near - far) / (6 * EI)
