"""Over 500 generated questions: each is complete on the page, and no label touches anything."""

from itertools import product

import pytest

from sidesway.generator.assignment import Assignment
from sidesway.generator.variants import draw_variant
from sidesway.solvers.working import Diagram, Sketch
from sidesway.templates.figures.draw import figure
from sidesway.templates.figures.tables import data_blocks
from sidesway.templates.question import question_blocks, solution_working
from support.data_shown import block_texts, missing_data
from support.ink import PAGE, PHONE, Ink

LEVELS = ("easy", "medium", "hard")
UNITS = ("kN-m", "kip-ft", "kN-m", "N-mm", "kip-in")
FAMILIES = ("beam", "frame", "sway-frame", "truss", "space-truss")
KINDS = [*product(FAMILIES, ("stiffness", "flexibility")), ("frame", "kani"), ("sway-frame", "kani")]
EACH = 14  # × 12 kinds × 3 levels = 504
WORKED = 2  # of each 14 also have the figures of their solutions checked


def drawn(index, **problem):
    assignment = Assignment.from_dict({"units": UNITS[index % len(UNITS)], "problems": [problem]})
    return draw_variant(assignment, 1, f"figures {problem}", str(index))


def figures_among(blocks):
    return [block for block in blocks if isinstance(block, (Sketch, Diagram))]


@pytest.mark.parametrize("level", LEVELS)
@pytest.mark.parametrize(("family", "method"), KINDS)
def test_generated_questions_and_solutions(family, method, level):
    for index in range(EACH):
        variant, width = drawn(index, family=family, method=method, level=level), PHONE if index % 3 == 1 else PAGE
        scene = figure(Sketch(variant.model), width)
        ink = Ink(scene)
        assert ink.faults() == [], index
        assert missing_data(variant.structure, [*ink.texts, *block_texts(data_blocks(variant.model))]) == [], index
        assert scene.zoom > 0.85, index
        if index < WORKED:
            for block in figures_among(b for section in solution_working(variant).sections for b in section.blocks):
                assert Ink(figure(block, width)).faults() == [], index


def test_short_questions():
    shown = [block for index in range(30) for block in figures_among(question_blocks(drawn(index, family="short")))]
    assert len(shown) > 15
    for block in shown:
        assert Ink(figure(block, PHONE)).faults() == []
