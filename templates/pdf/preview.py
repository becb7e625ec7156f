"""Sample figures of each problem, for the instructor to look over before a set is made."""

from collections.abc import Sequence
from dataclasses import replace

from ...generator.assignment import Assignment
from ...generator.record import Variant
from ...solvers.working import Sketch
from ..answers import marks_text
from ..question import question_blocks
from .exhibits import contact_sheet
from .flow import SMALL, Document
from .front import masthead


def preview_pdf(assignment: Assignment, samples: Sequence[Sequence[Variant]]) -> bytes:
    """`samples` holds the variants drawn for each problem."""
    document = Document(f"{assignment.title}: preview", assignment.paper)
    masthead(document, assignment, "preview")
    for variants in filter(None, samples):
        first = variants[0]
        document.heading(_title(first), aside=marks_text(first.marks))
        sketches = [_sketch(variant, number) for number, variant in enumerate(variants, 1)]
        if first.family != "short":
            document.paragraph(f"Sample 1 reads: {first.task}", SMALL, keep=True)
        document.place(contact_sheet(sketches, SMALL, document.width))
    return document.finish()


def _title(variant: Variant) -> str:
    kind = "" if variant.family == "file" else f": {variant.family}, {variant.level}"
    method = "" if variant.family == "short" else f" ({variant.method})"
    return f"Problem {variant.problem}{kind}{method}"


def _sketch(variant: Variant, number: int) -> Sketch:
    if variant.family != "short":
        return Sketch(variant.model, f"Sample {number}")
    drawn = (block for block in question_blocks(variant) if isinstance(block, Sketch))
    return replace(next(drawn, Sketch(variant.model)), caption=f"Sample {number}. {variant.task}")
