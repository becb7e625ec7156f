"""Frames that are their own mirror image, so that half is enough to work."""

from typing import NamedTuple

from ..model import Structure, per_layout
from .coordinates import far_end, without_overhangs

_PLACES = 9  # positions, over the frame's size, that agree to so many places are the same


class Mirror(NamedTuple):
    images: list[int]  # of each end
    left: frozenset[int]  # the ends to the left of the axis, and those on it of members that lie to the left
    cut: frozenset[int]  # the left ends of the beams that cross the axis
    nodes: frozenset[str]  # strictly to the left


@per_layout
def mirror(structure: Structure) -> Mirror | None:
    """About a vertical axis: members, rigidities, pinned ends and fixed ends alike. Loads play no part."""
    coordinates = without_overhangs(structure)
    ends = coordinates.ends
    if structure.kind != "frame" or not ends:
        return None
    xs = [structure.nodes[end.node].x for end in ends]
    axis, size = (min(xs) + max(xs)) / 2, structure.size
    across = [round((x - axis) / size, _PLACES) for x in xs]
    up = [round(structure.nodes[end.node].y / size, _PLACES) for end in ends]

    def likeness(number: int, side: int) -> tuple[object, ...]:
        end, far = ends[number], far_end(number)
        fixity = end.turn is None, number in coordinates.pinned
        return side * across[number], up[number], side * across[far], up[far], f"{end.EI:.12g}", fixity

    numbers = {likeness(number, 1): number for number in range(len(ends))}
    reflected = [likeness(number, -1) for number in range(len(ends))]
    if len(numbers) < len(ends) or numbers.keys() != set(reflected):
        return None
    images = [numbers[image] for image in reflected]
    cut = frozenset(number for number in range(len(ends)) if across[number] < 0 < across[far_end(number)])
    if any(images[number] != far_end(number) for number in cut):
        return None
    left = frozenset(number for number, x in enumerate(across) if x < 0 or (not x and across[far_end(number)] < 0))
    return Mirror(images, left, cut, frozenset(end.node for end, x in zip(ends, across, strict=True) if x < 0))
