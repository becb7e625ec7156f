"""Words that give a value's sense: `85.94 anticlockwise`, `166.7 (C)`, `7.03 mm down`."""

import re

from ...solvers.errors import InputError
from .entries import Box

_SPELLINGS = {
    "anticlockwise": r"(?:anti|counter)[ -]?clock[ -]?wise|a\.?c\.?w\.?|c\.?c\.?w\.?|[↺⟲↶]",
    "clockwise": r"clock[ -]?wise|c\.?w\.?|[↻⟳↷]",
    "up": r"up(?:wards?)?|[↑⬆]",
    "down": r"down(?:wards?)?|[↓⬇]",
    "right": r"(?:to (?:the )?)?right(?:wards?)?|[→➡]",
    "left": r"(?:to (?:the )?)?left(?:wards?)?|[←⬅]",
    "tension": r"(?:in )?tension|tensile|tens?\.?|tie",
    "compression": r"(?:in )?compression|compressive|compr?\.?|strut",
    "sagging": r"sag(?:ging)?",
    "hogging": r"hog(?:ging)?",
}
_PAIRS = {"anticlockwise": "clockwise", "up": "down", "right": "left", "tension": "compression", "sagging": "hogging"}
OPPOSITE = _PAIRS | {second: first for first, second in _PAIRS.items()}

_LETTERS = _SPELLINGS | {"tension": _SPELLINGS["tension"] + "|t", "compression": _SPELLINGS["compression"] + "|c"}
_POSITIVE_BY_NAME = {"N": "tension", "V": "clockwise", "Rx": "right", "ux": "right", "Ry": "up", "uy": "up"}
_TURNING = ("M", "Rm", "theta", "FEM", "MFEM")


def _pattern(spellings: dict[str, str]) -> re.Pattern[str]:
    words = "|".join(f"(?P<{direction}>{spelling})" for direction, spelling in spellings.items())
    # A word stands apart from other letters; an arrow need not.
    return re.compile(rf"(?:, | - )?[(\[]? ?(?:(?<![a-z°])|(?![a-z]))(?:{words})(?:(?![a-z])|(?<![a-z])) ?[)\]]?", re.I)


_WORD, _WORD_OR_LETTER = _pattern(_SPELLINGS), _pattern(_LETTERS)


def split_direction(text: str, symbolic: bool = False) -> tuple[str, str]:
    """`text` without its direction, and that direction. Among symbols, T and C are symbols."""
    for word in (_WORD if symbolic else _WORD_OR_LETTER).finditer(text):
        is_bracketed = word[0].count("(") + word[0].count("[") == word[0].count(")") + word[0].count("]")
        if is_bracketed and (word.start() == 0 or word.end() == len(text) or word[0].endswith(")")):
            return f"{text[: word.start()].rstrip()} {text[word.end() :].lstrip()}".strip(), str(word.lastgroup)
    return text, ""


def direction_named(words: str) -> str:
    """The direction that `words` end with, or else nothing."""
    return split_direction(words, symbolic=True)[1]


def is_reversed(amount: str, direction: str, box: Box) -> bool:
    """Whether `amount`, followed by `direction`, must change its sign. `-166.7 C` says the same thing twice."""
    prefix = box.quantity.partition("_")[0]
    positive = (*box.positive, box.convention if prefix in _TURNING else _POSITIVE_BY_NAME.get(prefix, ""))
    is_positive = direction in positive
    if not is_positive and OPPOSITE[direction] not in positive:
        raise InputError(f"'{direction}' does not give the sign of {box.quantity}. Use a sign in place of the word")
    if amount.startswith("-" if is_positive else "+"):
        raise InputError(f"the sign and '{direction}' disagree. Give only one of them")
    return not is_positive and not amount.startswith("-")
