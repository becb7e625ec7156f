"""Which asked quantity `mab`, `θB` or `N_BA` means. A spelling that could mean two means neither."""

import re
import unicodedata
from collections.abc import Callable, Iterator
from functools import cached_property, lru_cache

from ...generator.record import Variant

_PROBLEM = re.compile(
    r"(?:problem|question|exercise|task|prob|no|[pq])?[ .#]*0*([0-9]{1,4})(?:[.,]0*)?[.):]?", re.IGNORECASE
)


@lru_cache(maxsize=256)
def problem_number(typed: str) -> int | None:
    """1 for `1`, `1.0`, `Q1` or `Problem 1`."""
    found = _PROBLEM.fullmatch(unicodedata.normalize("NFKC", typed).strip())
    return int(found[1]) if found else None


def squeezed(name: str) -> str:
    """Without separators, except between figures, where `K_1_12` is not `K_11_2`."""
    name = re.sub("[θΘϑ]", "theta", unicodedata.normalize("NFKC", name))
    name = re.sub(r"(?<=[0-9])[\W_]+(?=[0-9])", "\0", name.replace("\0", ""))
    return re.sub(r"[\s_.,:{}()\[\]$\\-]", "", name).replace("\0", ",")


_LOOSER_AND_LOOSER: tuple[Callable[[str], str], ...] = (
    squeezed,
    lambda name: squeezed(name).casefold(),
    lambda name: squeezed(name).casefold().replace(",", ""),
)


class Spellings:
    def __init__(self, variant: Variant) -> None:
        self._variant = variant

    def quantity(self, typed: str) -> str | None:
        if typed in self._variant.answers:
            return typed
        spelt = squeezed(typed)
        for index, spelling in zip(self._indexes, (spelt, spelt.casefold(), spelt.casefold()), strict=True):
            if fitting := index.get(spelling):
                return next(iter(fitting)) if len(fitting) == 1 else None
        return None

    @cached_property
    def _indexes(self) -> list[dict[str, set[str]]]:
        indexes: list[dict[str, set[str]]] = [{} for _ in _LOOSER_AND_LOOSER]
        for quantity in self._variant.answers:
            for name in self._names(quantity):
                for index, loosened in zip(indexes, _LOOSER_AND_LOOSER, strict=True):
                    index.setdefault(loosened(name), set()).add(quantity)
        return indexes

    def _names(self, quantity: str) -> Iterator[str]:
        yield quantity
        prefix, _, place = quantity.partition("_")
        if prefix in ("Rx", "Ry", "Rz"):
            yield f"R_{place}{prefix[1]}"
        # A bar has one force, but the two ends of a frame's member may differ.
        if prefix == "N" and place in self._variant.structure.get("members", ()):
            member = self._variant.model.members[place]
            if member.is_bar:
                yield from (f"N_{near}_{member.far(near)}" for near in member.nodes)
