"""The headings of a web form's export, in which each answer has a column."""

import re
from functools import lru_cache

from ...generator.tables.headings import ABOUT_THE_STUDENT, meaning
from ...generator.tables.reading import clean
from .measures import parse_measure

_NUMBERED = r"(?:problem|question|exercise|task|prob|[pq])?[ .#_]*([0-9]{1,3})"
_QUANTITY = r"([^\W\d_][\w,]{1,30}(?: [A-Z0-9]{1,4}\b)?)"
_NUMBER_FIRST = re.compile(rf"{_NUMBERED}[ .,:()\[/|_–—-]*{_QUANTITY}(.*)", re.IGNORECASE)
_NUMBER_LAST = re.compile(rf"{_QUANTITY} ?[(\[,:–-]? ?(?=[pq]){_NUMBERED}[)\]]?(.*)", re.IGNORECASE)
_NAME = r"(?:(?:[A-Z][A-Za-z]{0,3}|u[xyz]|theta|θ)_[A-Z0-9]\w{0,20}|D[sk]\b)"
_UNNUMBERED = re.compile(rf"({_NAME})(.*)")
# A form that is a quiz adds two columns of its own to each question.
_FORMS_OWN = re.compile(r"^(?:Points|Feedback) - |\[(?:Score|Feedback)\]$")


@lru_cache(maxsize=4096)
def asked_in(heading: str) -> tuple[str, str, str] | None:
    """The problem, quantity and unit of a heading such as `Q1: M_AB (kN·m)`."""
    heading = clean(heading)[:200]
    if meaning(heading)[0] in ABOUT_THE_STUDENT or _FORMS_OWN.search(heading):
        return None
    if found := _NUMBER_FIRST.fullmatch(heading):
        problem, quantity, rest = found.groups()
    elif found := _NUMBER_LAST.fullmatch(heading):
        quantity, problem, rest = found.groups()
    elif found := _UNNUMBERED.fullmatch(heading):
        problem, (quantity, rest) = "", found.groups()
    else:
        return None
    if "_" not in quantity and (later := re.search(rf"\b{_NAME}", rest)):  # `Q1: Moment at A (M_AB)`
        quantity = later[0]
    quantity, _, word = quantity.partition(" ")
    if word and "_" not in quantity and (word.isupper() or word.isdigit()):
        quantity, word = f"{quantity} {word}", ""
    brackets = re.findall(r"[(\[]((?:[^()\[\]]|\([^()]*\))*)[)\]]|\bin (\S+)$", f"{word} {rest.strip()}")
    unit = next((unit for pair in brackets for unit in pair if unit and parse_measure(unit)), "")
    return problem, quantity.rstrip(","), unit
