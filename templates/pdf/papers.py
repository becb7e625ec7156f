"""A student's question paper and solutions, and the working of any structure."""

from collections.abc import Sequence
from dataclasses import replace

from ...generator.assignment import Assignment
from ...generator.record import Student, Variant
from ...solvers.model import Structure
from ...solvers.working import Sketch, Working
from ..answers import asked_table, key_table, marks_text
from ..figures.tables import data_blocks
from ..question import question_blocks, rigidity_text, sign_convention, solution_working, tolerance_text
from .flow import SMALL, Document
from .front import Entry, identity, masthead, owner, particulars

_ANSWERING = (
    "Open your answer sheet in a spreadsheet program. Type each answer, with its sign and in the unit shown, into the"
    " column “value”. Leave the other columns as they are, save the file and hand it in."
)


def total_marks(variants: Sequence[Variant]) -> Entry:
    count = len(variants)
    return "Total", f"{marks_text(sum(v.marks for v in variants))}, in {count} problem{'' if count == 1 else 's'}"


def rules(document: Document, assignment: Assignment, variants: Sequence[Variant], answering: str) -> None:
    entries: list[Entry] = [
        ("Instructions", assignment.instructions.strip()),
        ("Signs", sign_convention(assignment.convention)),
        ("Tolerance", tolerance_text(assignment)),
        ("Answers", f"{answering} {rigidity_text(variants)}"),
    ]
    particulars(document, [entry for entry in entries if entry[1]], SMALL)


def state_problem(document: Document, variant: Variant) -> None:
    document.heading(f"Problem {variant.problem}", aside=marks_text(variant.marks))
    document.add(*question_blocks(variant))


def questions_pdf(assignment: Assignment, student: Student, variants: Sequence[Variant], sheet_code: str) -> bytes:
    document = Document(assignment.title, assignment.paper, owner(student))
    masthead(document, assignment)
    due = [("Due", assignment.due)] if assignment.due else []
    whose = identity(student, blanks=student.version)
    particulars(document, [*whose, ("Sheet code", sheet_code), *due, total_marks(variants)])
    rules(document, assignment, variants, _ANSWERING)
    for variant in variants:
        with document.together():
            state_problem(document, variant)
            document.add(asked_table(variant))
    return document.finish()


def solutions_pdf(assignment: Assignment, student: Student, variants: Sequence[Variant]) -> bytes:
    document = Document(f"{assignment.title}: solutions", assignment.paper, owner(student))
    masthead(document, assignment, "solutions")
    particulars(document, identity(student))
    particulars(document, [("Signs", sign_convention(assignment.convention))], SMALL)
    for variant in variants:
        with document.together():
            state_problem(document, replace(variant, briefed=False))  # the working shows what the briefing did
        document.working(solution_working(variant))
        document.heading(f"Answers to problem {variant.problem}", level=2)
        document.add(key_table(variant))
    return document.finish()


def working_pdf(titled: Sequence[tuple[str, Structure, Working]], paper: str = "A4") -> bytes:
    """Each structure, under its title, with its working."""
    document = Document(titled[0][0] if len(titled) == 1 else "Worked solutions", paper)
    for title, structure, working in titled:
        document.new_page()
        document.heading(title, level=0)
        document.paragraph(sign_convention(structure.convention), SMALL)
        document.add(Sketch(structure), *data_blocks(structure))
        document.heading(working.title)
        document.working(working)
    return document.finish()
