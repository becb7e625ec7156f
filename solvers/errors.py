"""Errors whose message is meant for the person who wrote the input."""

import difflib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager


class InputError(ValueError):
    """Bad input. The message names the place and the cure."""


class MechanismError(InputError):
    """The structure can move without deforming."""


class UnsuitedError(InputError):
    """The method cannot take this structure. The message names one that can."""


class DisagreementError(InputError):
    """Two methods differ, or statics fails, so no answer is given."""


class InputWarning(UserWarning):
    """The input was read, but a person should check how."""


@contextmanager
def located(place: object) -> Iterator[None]:
    """Put a file or key in front of any input error raised inside."""
    try:
        yield
    except InputError as error:
        raise type(error)(f"{place}: {error}") from None


def suggestion(word: str, choices: Iterable[str]) -> str:
    """The sentence to put after an unknown word: its likely spelling, or else the choices."""
    by_lower = {choice.lower(): choice for choice in choices}
    close = difflib.get_close_matches(word.lower()[:80], by_lower, n=1)
    if close:
        return f"Did you mean '{by_lower[close[0]]}'?"
    return f"Choose from: {listed(list(by_lower.values()), 'or', most=16)}."


def listed(words: list[str], last: str = "and", most: int = 8) -> str:
    """'A, B and C'."""
    if len(words) > most:
        words = [*words[: most - 1], f"{len(words) - most + 1} more"]
    return f" {last} ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))
