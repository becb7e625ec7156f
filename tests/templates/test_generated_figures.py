"""Over 500 generated questions: each is complete on the page, no label touches anything, and none has strayed."""

from dataclasses import replace
from itertools import product

import pytest

from sidesway.generator.assignment import Assignment
from sidesway.generator.variants import draw_variant
from sidesway.solvers import Structure
from sidesway.solvers.working import Diagram, Sketch
from sidesway.templates.figures.draw import figure
from sidesway.templates.figures.tables import data_blocks
from sidesway.templates.question import question_blocks, solution_working
from support.cases import case
from support.data_shown import block_texts, missing_data
from support.ink import PAGE, PHONE, Ink

LEVELS = ("easy", "medium", "hard")
UNITS = ("kN-m", "kip-ft", "kN-m", "N-mm", "kip-in")
FAMILIES = ("beam", "frame", "sway-frame", "truss", "space-truss")
KINDS = [
    *product(FAMILIES, ("stiffness", "flexibility")),
    *product(("frame", "sway-frame"), ("kani",)),
    ("beam", "moment-distribution"),
    ("sway-frame", "slope-deflection"),
]
EACH = 12  # × 14 kinds × 3 levels = 504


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
        assert ink.strays(variant.model) == [], index
        assert missing_data(variant.structure, [*ink.texts, *block_texts(data_blocks(variant.model))]) == [], index
        assert scene.zoom > 0.85, index
        if not index:
            for block in figures_among(b for section in solution_working(variant).sections for b in section.blocks):
                assert Ink(figure(block, width)).faults() == [], index


def test_the_rigidity_of_a_stub_column_is_not_taken_for_the_beam_above():
    frame = Structure.from_dict(
        {
            "kind": "frame",
            "nodes": {"A": [0, 1.5], "B": [6, 1.5], "C": [6, 0], "D": [11, 1.5], "E": [6, 13.5]},
            "members": {"AB": {"EI": 2}, "BC": {"EI": 3}, "BD": {"EI": 2}, "BE": {"EI": 1}},
            "supports": {"A": "pin", "C": "fixed", "D": "pin"},
            "loads": [{"member": "AB", "point": 30, "at": 2}, {"member": "BD", "udl": 10, "to": 3}],
        }
    )
    for width in (PAGE, PHONE):
        assert Ink(figure(Sketch(frame), width)).strays(frame) == []


def test_the_check_notices_a_label_that_has_strayed():
    frame = case("frame-portal-side-load")
    scene = figure(Sketch(frame), PAGE)
    shapes = [
        shape._replace(centre=shape.centre + 60j) if getattr(shape, "text", "") in ("B", "2EI") else shape
        for shape in scene.shapes
    ]
    assert Ink(scene).strays(frame) == []
    assert Ink(replace(scene, shapes=shapes)).strays(frame) == ["B", "rigidity of BC"]


def test_short_questions():
    shown = [block for index in range(30) for block in figures_among(question_blocks(drawn(index, family="short")))]
    assert len(shown) > 15
    for block in shown:
        assert Ink(figure(block, PHONE)).faults() == []
