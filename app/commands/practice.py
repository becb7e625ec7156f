"""`sidesway practice`."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ..console import say

if TYPE_CHECKING:
    from ..practice.topics import Topics


def practice(
    assignment: Annotated[
        Path | None, typer.Argument(metavar="ASSIGNMENT", help="Practise this assignment's kinds of problem.")
    ] = None,
    family: Annotated[str, typer.Option(help="beam, frame, sway-frame, truss, space-truss or short.")] = "",
    method: Annotated[str, typer.Option(help="Such as stiffness, flexibility or kani.")] = "",
    level: Annotated[str, typer.Option(help="easy, medium or hard.")] = "",
    units: Annotated[str, typer.Option(help="kN-m, N-mm, kip-ft or kip-in.")] = "kN-m",
    convention: Annotated[str, typer.Option(help="clockwise or anticlockwise.")] = "clockwise",
    link: Annotated[str, typer.Option(help="Bring back a problem by its code or its address.")] = "",
    guided: Annotated[bool, typer.Option("--guided", help="Check each step of the method too.")] = False,
    pdf: Annotated[Path | None, typer.Option(metavar="OUT", help="Where to write each question.")] = None,
) -> None:
    """Practise in the terminal, with instant feedback, hints and the solution."""
    from ...generator.assignment import Assignment
    from ..practice.exercise import Exercise
    from ..practice.terminal import practise
    from ..practice.topics import Topics, topic_code

    topics = Topics(Assignment.read(assignment) if assignment else None)
    choices = {"family": family, "method": method, "level": level, "units": units, "convention": convention}
    try:
        if link:
            exercise = Exercise.linked(topics, link.split("/p/")[-1].split("/")[0])
        else:
            topic_code(**choices)  # a misspelt option is refused before any question is asked
            exercise = Exercise.drawn(topics[_chosen(topics, choices)])
        practise(exercise, guided, pdf)
    except (EOFError, KeyboardInterrupt):
        say()
    say("Goodbye.")


def _chosen(topics: "Topics", choices: dict[str, str]) -> str:
    """The topic's code. What the options leave open is asked, if there is someone to ask."""
    from ...generator.problem import SUITED_METHODS
    from ..practice.terminal import choose
    from ..practice.topics import FAMILIES, LEVELS, METHODS, topic_code

    if topics.of_course and not choices["family"]:
        offered = {topic.code: topic.title for topic in topics.of_course}
        return choose("Problem", offered) if sys.stdin.isatty() else topics.of_course[0].code
    if not sys.stdin.isatty():
        return topic_code(**choices)
    family = choices["family"] or choose("Structure", FAMILIES)
    suited = {name: words for name, words in METHODS.items() if name in SUITED_METHODS[family]}
    method = choices["method"] or ("" if family == "short" else choose("Method", suited))
    level = choices["level"] or choose("Level", {level: level.capitalize() for level in LEVELS})
    return topic_code(**choices | {"family": family, "method": method, "level": level})
