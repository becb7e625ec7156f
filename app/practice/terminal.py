"""The practice loop in a terminal."""

import shutil
from collections.abc import Iterable
from pathlib import Path

from ...generator.record import Variant
from ...generator.storage import write_bytes
from ...solvers.working import Block, Paragraph
from ...templates.answers import key_table
from ...templates.question import question_blocks, sign_convention
from ...templates.terminal import blocks_text, working_text
from ..console import say, warn
from .attempts import AnswerBox, Attempt, attempt
from .exercise import Exercise
from .papers import question_pdf

_HELP = "Type each answer and press Enter. Or type: hint, skip (also Enter alone), solution, quit."


class _SolutionWantedError(Exception):
    """The student has given up on the rest of the answers."""


def choose(what: str, options: dict[str, str]) -> str:
    """By number or by name; Enter takes the first."""
    names = list(options)
    if len(names) == 1:
        return names[0]
    say("\n".join(f"  {number}. {words}" for number, words in enumerate(options.values(), 1)))
    accepted = {"": names[0]} | {str(number): name for number, name in enumerate(names, 1)} | {n: n for n in names}
    while (reply := _ask(f"{what} [1]: ").lower()) not in accepted:
        say(f"Type a number from 1 to {len(names)}.")
    return accepted[reply]


def practise(exercise: Exercise, guided: bool, pdf: Path | None) -> None:
    """One problem after another. Raises EOFError when the student leaves."""
    while True:
        variant = exercise.guided[0] if guided and exercise.methods else exercise.variant
        _state(exercise, variant, pdf)
        try:
            so_far = _answers(exercise, variant)
            say(f"\n{'Solved. ' * so_far.solved}{so_far.right} of {len(so_far.boxes)} right.")
            _show([Paragraph(so_far.diagnosis)])
            show_solution = _confirm("Show the worked solution?")
        except _SolutionWantedError:
            show_solution = True
        if show_solution:
            say(f"\n{working_text(exercise.working, _width())}\n")
            _show([key_table(exercise.variant)])
        if not _confirm("Another problem?"):
            return
        exercise = Exercise.drawn(exercise.topic)


def _state(exercise: Exercise, variant: Variant, pdf: Path | None) -> None:
    say(f"\n{exercise.topic.title} (to come back to it: --link {exercise.link})\n")
    _show([*question_blocks(variant), Paragraph(sign_convention(exercise.topic.assignment.convention))])
    path = pdf or Path(f"practice-{exercise.link}.pdf")
    try:
        write_bytes(path, question_pdf(exercise))
        say(f"\nThe question, with its figure, is in {path}")
    except (OSError, ValueError) as error:
        warn(f"the question could not be written as a PDF: {error}")
    say(_HELP)


def _answers(exercise: Exercise, variant: Variant) -> Attempt:
    typed: dict[str, str] = {}
    for index, (name, answer) in enumerate(variant.answers.items()):
        say(f"\n{answer.description}")
        taken = 0
        while (reply := _ask(f"{name}{f' ({answer.unit})' if answer.unit else ''} = ")).lower() not in ("", "skip"):
            if reply.lower() == "solution":
                raise _SolutionWantedError
            if reply.lower() in ("hint", "?"):
                taken += 1
                hint = attempt(exercise, variant, {}, hints_taken={name: taken}).boxes[index].hints[-1]
                _show([Paragraph(f"{hint.title}:"), *hint.blocks])
                continue
            typed[name] = reply
            if _tell(attempt(exercise, variant, typed, [name]).boxes[index]):
                break
    return attempt(exercise, variant, typed, list(typed))


def _tell(box: AnswerBox) -> bool:
    """Whether it is right."""
    again = "" if box.verdict == "correct" else " Try again, or press Enter to go on."
    _show([Paragraph(f"{box.sign} {box.headline} {box.message}".strip() + again)])
    return box.verdict == "correct"


def _ask(prompt: str) -> str:
    reply = input(prompt).strip()
    if reply.lower() in ("quit", "exit"):
        raise EOFError
    return reply


def _confirm(question: str) -> bool:
    return _ask(f"{question} [y/N] ").lower() in ("y", "yes")


def _show(blocks: Iterable[Block]) -> None:
    if text := blocks_text(blocks, _width()):
        say(text)


def _width() -> int:
    return min(shutil.get_terminal_size().columns, 100)
