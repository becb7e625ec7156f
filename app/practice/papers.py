"""A practice problem on paper."""

from ...templates.answers import asked_table, key_table
from ...templates.pdf.flow import SMALL, Document
from ...templates.question import question_blocks, sign_convention, solution_working
from .exercise import Exercise


def question_pdf(exercise: Exercise) -> bytes:
    document = _stated(exercise)
    document.add(asked_table(exercise.variant))
    return document.finish()


def solution_pdf(exercise: Exercise, method: str | None = None) -> bytes:
    document, working = _stated(exercise), solution_working(exercise.variant, method)
    document.heading(working.title)
    document.working(working)
    document.heading("Answers", level=2)
    document.add(key_table(exercise.variant))
    return document.finish()


def _stated(exercise: Exercise) -> Document:
    assignment = exercise.topic.assignment
    document = Document(f"Practice {exercise.link}", assignment.paper)
    document.heading(exercise.topic.title, level=0)
    document.paragraph(sign_convention(assignment.convention), SMALL)
    document.add(*question_blocks(exercise.variant))
    return document
