"""Slips inside a hand method. The method makes them itself, wherever it asks `recorder.slips`."""

from collections.abc import Iterable, Iterator

from ..errors import InputError
from ..hand.calculation import calculate
from ..hand.recorder import Recorder, Slip
from ..model import Structure

DISPLACEMENT_METHODS = ("stiffness", "direct-stiffness", "slope-deflection", "moment-distribution", "kani")

_WAYS = ("stopped-early", "modified-stiffness-only")  # their places are ways to slip, which exclude each other

# Students mix the displacement methods, and final answers do not show which one was used.
_BORROWED = {
    "stiffness": ("restraint-sign", "sine-cosine-swapped"),
    "moment-distribution": ("modified-stiffness-only", "carry-over-omitted"),
}


def method_slips(structure: Structure, method: str, chances: Iterable[Slip] | None) -> Iterator[tuple[Slip, str]]:
    """Each slip with the method that makes it. `chances` are those of the method that was asked, if known."""
    own = _everywhere_too(_chances(structure, method) if chances is None else chances)
    for slip in own:
        yield slip, method
    covered = {slip.mistake for slip in own}
    for sister, mistakes in _BORROWED.items():
        wanted = {m for m in mistakes if method in DISPLACEMENT_METHODS or m == "sine-cosine-swapped"} - covered
        if not structure.is_truss:
            wanted.discard("sine-cosine-swapped")
        if wanted and sister != method:
            for slip in _everywhere_too(_chances(structure, sister)):
                if slip.mistake in wanted:
                    yield slip, sister


def _chances(structure: Structure, method: str) -> list[Slip]:
    recorder = Recorder()
    try:
        calculate(structure, method, recorder)
    except InputError:
        return []
    return list(recorder.chances)


def _everywhere_too(chances: Iterable[Slip]) -> list[Slip]:
    """A habit is likelier than a single lapse, so slips made at every place come first."""
    chances = list(chances)
    mistakes = [slip.mistake for slip in chances]
    habits = [Slip(m) for m in mistakes if mistakes.count(m) > 1 and m not in _WAYS]
    return list(dict.fromkeys([*habits, *chances]))
