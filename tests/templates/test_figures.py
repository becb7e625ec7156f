"""Figures are read back from their SVG, as a student would read them."""

import io
import math
import re
from dataclasses import replace
from functools import cache

import pypdfium2
import pytest
from reportlab.pdfgen.canvas import Canvas

from sidesway.solvers import Structure
from sidesway.solvers.arithmetic import Vector
from sidesway.solvers.solving import verified
from sidesway.solvers.working import Diagram, Marker, Sketch
from sidesway.templates import fonts, subsets
from sidesway.templates.figures.canvas import scene_operators
from sidesway.templates.figures.draw import figure
from sidesway.templates.figures.scene import BLUE, PALE_BLUE, RED, Label, Path, Style
from sidesway.templates.figures.svg import svg
from support.awkward import awkward
from support.cases import NUMERIC, SYMBOLIC, case, expected
from support.ink import PAGE, PHONE, SVG, Ink, diagrams_of

UP, DOWN, LEFT, RIGHT = -1j, 1j, -1, 1  # in SVG


@cache
def solved(name):
    return verified(case(name))


def cantilever(*loads, tip=(4, 0), **support):
    return Structure.from_dict(
        {
            "kind": "frame",
            "nodes": {"A": [0, 0], "B": list(tip)},
            "members": {"AB": {"EI": 20000}},
            "supports": {"A": {"type": "fixed", **support}},
            "loads": list(loads),
        }
    )


def heads(ink, colour):
    """The tip of each arrowhead, and the way that it points."""
    triangles = [points for points, _, element in ink.lines if element.get("fill") == colour and len(points) == 4]
    ways = [(tip, tip - (left + right) / 2) for tip, left, right, _ in triangles]
    return [(tip, way / abs(way)) for tip, way in ways]


def sizes(ink):
    numbers = (re.match(r"−?[\d.]+", label.text) for label in ink.labels if label.colour == BLUE)
    return [abs(float(number[0].replace("−", "-"))) for number in numbers]


@pytest.mark.parametrize("name", NUMERIC + SYMBOLIC)
def test_every_case_is_clean_at_full_size_on_a_page_and_on_a_phone(name):
    for block in (Sketch(case(name)), *diagrams_of(solved(name))):
        for width in (PAGE, PHONE):
            scene = figure(block, width)
            assert Ink(scene).faults() == []
            assert scene.width <= width
            assert scene.zoom > 0.95
            assert scene.height < 330


@pytest.mark.parametrize("seed", range(24))
def test_no_label_touches_anything_on_an_awkward_structure(seed):
    structure = Structure.from_dict(awkward(seed))
    for block in (Sketch(structure), *diagrams_of(verified(structure))):
        scene = figure(block, PHONE if seed % 3 else PAGE)
        assert Ink(scene).faults() == []
        assert scene.description


def test_the_check_notices_a_touch():
    scene = figure(Sketch(case("beam-two-spans")), PAGE)
    label = next(shape for shape in scene.shapes if isinstance(shape, Label))
    through = Path([(label.centre - 40 - 1j, label.centre + 40 + 1j)], Style())
    assert f"{label.text!r} touches 'a line'" in Ink(replace(scene, shapes=(*scene.shapes, through))).faults()
    twin = label._replace(centre=label.centre + 2 + 2j)
    assert f"{label.text!r} touches {label.text!r}" in Ink(replace(scene, shapes=(*scene.shapes, twin))).faults()
    assert "ink lies outside the picture" in Ink(replace(scene, width=scene.width - 5)).faults()


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("kind", [{"point": 10, "at": 2}, {"udl": 10}, {"udl": 10, "projected": True}])
@pytest.mark.parametrize(
    ("direction", "way"), [("down", DOWN), ("up", UP), ("left", LEFT), ("right", RIGHT), ("normal", 0.6 + 0.8j)]
)
def test_arrows_point_the_way_their_load_acts(direction, way, kind, sign):
    load = {key: value * sign if key in ("point", "udl") else value for key, value in kind.items()}
    ink = Ink(figure(Sketch(cantilever({"member": "AB", "direction": direction, **load}, tip=(4, 3))), PAGE))
    assert heads(ink, RED)
    assert all(abs(found - way * sign) < 0.05 for _, found in heads(ink, RED))
    assert ("10 kN" if "point" in kind else "10 kN/m") in ink.texts


@pytest.mark.parametrize(
    ("load", "way"),
    [
        ({"node": "B", "fx": 5}, RIGHT),
        ({"node": "B", "fx": -5}, LEFT),
        ({"node": "A", "fx": 5}, RIGHT),
        ({"node": "B", "fy": 5}, UP),
        ({"member": "AB", "udl": 5, "direction": "left"}, LEFT),
        ({"member": "AB", "point": -5, "at": 1, "direction": "left"}, RIGHT),
    ],
)
def test_forces_on_nodes_and_along_members(load, way):
    found = heads(Ink(figure(Sketch(cantilever(load)), PAGE)), RED)
    assert found
    assert all(abs(pointing - way) < 0.05 for _, pointing in found)


def test_a_load_that_changes_sign_is_drawn_on_both_sides():
    found = heads(Ink(figure(Sketch(cantilever({"member": "AB", "varying": [8, -8]})), PAGE)), RED)
    assert found[0][1] == pytest.approx(DOWN)
    assert found[-1][1] == pytest.approx(UP)


@pytest.mark.parametrize("member", ["AB", "BA"])
@pytest.mark.parametrize("tip", [(4, 0), (-4, 0), (3, 4), (0, 4)])
def test_each_end_of_a_varying_load_has_its_own_label(member, tip):
    loads = [{"member": member, "varying": [7, 19], "direction": "normal"}]
    keys = cantilever(tip=tip).to_dict() | {"members": {member: {"EI": 1}}, "loads": loads}
    at = {label.text: label.origin for label in Ink(figure(Sketch(Structure.from_dict(keys)), PAGE)).labels}
    for text, (near, far) in (("7 kN/m", member), ("19 kN/m", member[::-1])):
        assert abs(at[text] - at[near]) < abs(at[text] - at[far]) / 2


def test_dimensions_stand_under_what_they_measure():
    ink = Ink(figure(Sketch(case("beam-eccentric-load")), PAGE))  # 50 kN at 3 m, on spans of 10 m and 6 m
    x = {label.text: label.origin.real for label in ink.labels}
    metre = x["50 kN"] / 3
    assert [x[text] / metre for text in ("3 m", "7 m", "10 m", "6 m")] == pytest.approx([1.5, 6.5, 5, 13], abs=0.02)


def turns_clockwise(ink, colour):
    [arc] = [points for points, _, element in ink.lines if element.get("stroke") == colour and len(points) > 10]
    return ((arc[7] - arc[4]) / (arc[4] - arc[0])).imag > 0


@pytest.mark.parametrize("convention", ["clockwise", "anticlockwise"])
@pytest.mark.parametrize("sign", [1, -1])
def test_moments_turn_the_way_the_convention_says(convention, sign):
    for keys in (
        {"loads": [{"node": "B", "moment": 9 * sign}]},
        {"loads": [{"member": "AB", "couple": 9 * sign, "at": 2}]},
        {"supports": {"A": {"type": "fixed", "rotation": 0.002 * sign}}},
    ):
        structure = Structure.from_dict({**cantilever().to_dict(), **keys, "convention": convention})
        ink = Ink(figure(Sketch(structure), PAGE))
        assert turns_clockwise(ink, RED) == ((convention == "clockwise") == (sign > 0))


def test_the_reactions_of_a_cantilever():
    ink = Ink(figure(Diagram("reactions", verified(cantilever({"node": "B", "fx": 3, "fy": -10}))), PAGE))
    assert {label.text for label in ink.labels if label.colour == BLUE} == {"3 kN", "10 kN", "40 kN·m"}
    assert [way for _, way in heads(ink, BLUE)[:2]] == pytest.approx([LEFT, UP])
    assert not turns_clockwise(ink, BLUE)


@pytest.mark.parametrize("member", ["AB", "BA"])
@pytest.mark.parametrize(
    ("tip", "load", "stretched", "words"),
    [
        ((4, 0), {"fy": -10}, UP, "on top"),
        ((0, 4), {"fx": 10}, LEFT, "on the left"),
        ((-4, 0), {"fy": 10}, DOWN, "underneath"),
    ],
)
def test_moment_is_drawn_on_the_tension_side(member, tip, load, stretched, words):
    keys = cantilever({"node": "B", **load}, tip=tip).to_dict() | {"members": {member: {"EI": 1}}}
    scene = figure(Diagram("moment", verified(Structure.from_dict(keys))), PAGE)
    [area] = [points for points, _, element in Ink(scene).lines if element.get("fill") == PALE_BLUE]
    offsets = [((point - area[0]) / stretched).real for point in area]
    assert min(offsets) == pytest.approx(0, abs=0.1)
    assert max(offsets) > 15
    assert f"40 kN·m with tension {words} at A" in scene.description


@pytest.mark.parametrize("name", NUMERIC)
def test_diagrams_give_the_reference_values(name):
    values = expected(name)["values"]
    wanted = {"moment": ("M_", "Mmax_", "Mmin_"), "shear": ("V_",), "reactions": ("R",), "bar-forces": ("N_",)}
    for diagram in diagrams_of(solved(name)):
        written = sizes(Ink(figure(diagram, PAGE)))
        for quantity, value in values.items():
            if quantity.startswith(wanted.get(diagram.kind, ())) and abs(value) > 1e-6:
                assert any(math.isclose(size, abs(value), rel_tol=5.1e-4) for size in written), quantity


def test_moments_in_newton_millimetres_are_labelled_in_millions():
    keys = cantilever({"node": "B", "fy": -12500}, tip=(4000, 0)).to_dict() | {"units": "N-mm"}
    ink = Ink(figure(Diagram("moment", verified(Structure.from_dict(keys))), PAGE))
    assert sorted(ink.texts) == ["50", "A", "B", "Multiply by 10⁶"]
    assert ink.faults() == []


def test_the_force_in_a_cut_bar_acts_on_both_faces():
    marker = Marker("X_1", "A", Vector(0.8, 0.6), member="AC")
    ink = Ink(figure(Sketch(case("truss-braced-panel"), markers=(marker,), loads=False, cuts=(("AC", ""),)), PAGE))
    assert [way for _, way in heads(ink, BLUE)] == pytest.approx([0.8 - 0.6j, -0.8 + 0.6j], abs=0.03)


def test_bars_are_marked_as_ties_and_struts():
    texts = Ink(figure(Diagram("bar-forces", solved("truss-two-bars")), PAGE)).texts
    assert {"133.3 T", "166.7 C"} <= set(texts)  # a 3-4-5 bracket under 100 kN


def test_a_cantilever_deflects_along_its_cubic():
    ink = Ink(figure(Diagram("deflection", verified(cantilever({"node": "B", "fy": -10}))), PAGE))
    [curve] = [points for points, _, element in ink.lines if element.get("stroke") == BLUE]
    assert curve[-1].imag > 10
    assert curve[len(curve) // 2].imag / curve[-1].imag == pytest.approx(5 / 16, abs=0.01)


def test_an_unloaded_structure_has_flat_diagrams():
    for diagram in diagrams_of(verified(cantilever())):
        ink = Ink(figure(diagram, PAGE))
        assert sorted(ink.texts) == ["A", "B"]


@pytest.mark.parametrize("name", ["beam-two-spans", "beam-mixed-loads", "beam-eccentric-load"])
def test_a_beams_diagrams_line_up_when_centred(name):
    ends = []
    for diagram in diagrams_of(solved(name))[:3]:
        ink = Ink(figure(diagram, PAGE))
        left, _, width, _ = map(float, ink.root.get("viewBox").split())
        members = [line for line, half, element in ink.lines if element.get("stroke") == "#000000" and half > 0.6]
        xs = [point.real - left - width / 2 for line in members for point in line]
        ends.append((min(xs), max(xs)))
    assert ends[1:] == [pytest.approx(ends[0], abs=0.3)] * 2


def test_a_load_on_a_roof_is_dimensioned_outside_the_frame():
    keys = case("frame-portal-side-load").to_dict() | {"loads": [{"member": "BC", "point": 10, "at": 1.25}]}
    at = {label.text: label.origin for label in Ink(figure(Sketch(Structure.from_dict(keys)), PAGE)).labels}
    assert at["1.25 m"].imag < at["10 kN"].imag < at["B"].imag


def test_symbols_label_a_symbolic_structure():
    assert {"W", "L", "L/2", "EI"} <= set(Ink(figure(Sketch(case("symbolic-l-frame")), PAGE)).texts)
    assert "WL/16" in Ink(figure(Diagram("moment", solved("symbolic-l-frame")), PAGE)).texts


def test_a_node_in_the_middle_of_a_span_is_ticked():
    keys = cantilever().to_dict() | {"nodes": {"A": [0, 0], "B": [1, 0], "C": [4, 0]}}
    stepped = Structure.from_dict(keys | {"members": {"AB": {"EI": 2}, "BC": {"EI": 1}}})
    ink = Ink(figure(Sketch(stepped, dimensions=False), PAGE))
    step = ink.lines[0][0][-1]
    assert any(len(line) == 2 and {line[0] - step, line[1] - step} == {3j, -3j} for line, _, _ in ink.lines)


def test_markers_and_cuts():
    markers = Marker("1", "B", turn=-1), Marker("X_2", "C", Vector(1, 0)), Marker("<3>", "B", Vector(0, 1), member="BC")
    sketch = Sketch(case("frame-portal-side-load"), markers=markers, loads=False, dimensions=False, cuts=(("BC", "B"),))
    scene = figure(sketch, PHONE)
    ink = Ink(scene)
    assert sorted(ink.texts) == ["1", "<3>", "A", "B", "C", "D", "X2"]
    assert ink.faults() == []
    assert turns_clockwise(ink, BLUE)
    assert len([line for line, half, _ in ink.lines if half == 1]) == 4  # three members, one of them in two parts
    assert "BC is cut at B. Arrow 1 turns clockwise at B. Arrow X_2 points to the right at C." in scene.description


def test_svg_suits_a_strict_page():
    ink = Ink(figure(Sketch(case("beam-mixed-loads")), PHONE))
    assert {element.tag.removeprefix(SVG) for element in ink.root.iter()} == {
        *("svg", "title", "desc", "rect", "path", "circle", "g", "text")
    }
    assert not {"style", "id", "href"} & {name for element in ink.root.iter() for name in element.attrib}
    assert ink.root.findtext(SVG + "title") == "Beam"
    assert "Support B settles 8 mm." in ink.root.findtext(SVG + "desc")
    assert svg(figure(Sketch(case("beam-mixed-loads")), PHONE)) == svg(figure(Sketch(case("beam-mixed-loads")), PHONE))


@pytest.mark.parametrize("width", [PAGE, 120])
def test_the_pdf_fills_the_box_that_the_scene_claims(width):
    scene, buffer = figure(Sketch(case("frame-gable")), width), io.BytesIO()
    canvas = Canvas(buffer, (600, 500))
    subsets.write(canvas, fonts.placed(scene_operators(scene), 50, 60))
    canvas.save()
    page = pypdfium2.PdfDocument(buffer.getvalue())[0]
    inked = page.render().to_pil().convert("L").point(lambda grey: grey < 250).getbbox()
    assert inked == pytest.approx((50, 440 - scene.height, 50 + scene.width, 440), abs=6)
    assert "10 kN/m" in page.get_textpage().get_text_range()
