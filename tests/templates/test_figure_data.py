"""All that is needed to solve a structure is in its figure or under it, and in its description."""

from itertools import pairwise

import pytest

from sidesway.solvers import Structure
from sidesway.solvers.working import Sketch, Table
from sidesway.templates.figures.draw import figure
from sidesway.templates.figures.tables import data_blocks
from sidesway.templates.figures.words import describe
from support.awkward import awkward
from support.cases import NUMERIC, case
from support.data_shown import block_texts, missing_data
from support.ink import PAGE, PHONE, Ink


def given(structure, width=PAGE):
    return [*Ink(figure(Sketch(structure), width)).texts, *block_texts(data_blocks(structure))]


def assert_complete(structure):
    keys = structure.to_dict()
    assert missing_data(keys, given(structure)) == []
    assert missing_data(keys, given(structure, PHONE)) == []
    assert missing_data(keys, describe(structure)) == []


def tables(structure):
    return {block.caption: block for block in data_blocks(structure) if isinstance(block, Table)}


def beam(spans, loads):
    names = [f"N{index}" for index in range(len(spans) + 1)]
    return {
        "kind": "beam",
        "nodes": {name: [sum(spans[:index]), 0] for index, name in enumerate(names)},
        "members": {f"{a}_{b}": {"ends": [a, b], "EI": 1} for a, b in pairwise(names)},
        "supports": dict.fromkeys(names, "pin"),
        "loads": loads,
    }


@pytest.mark.parametrize("name", NUMERIC)
def test_every_datum_of_a_case_is_given(name):
    assert_complete(case(name))


@pytest.mark.parametrize("seed", range(48))
def test_every_datum_of_an_awkward_structure_is_given(seed):
    assert_complete(Structure.from_dict(awkward(seed)))


@pytest.mark.parametrize(
    ("text", "place"),
    [
        ("25 kN·m", "load 1"),
        ("2EI", "CB.EI"),
        ("2.5 m", "AB: positions"),
        ("6 m", "coordinate 0"),
        ("8 mm", "B.settlement"),
    ],
)
def test_the_check_notices_a_missing_datum(text, place):
    structure = case("beam-mixed-loads")
    assert place in missing_data(structure.to_dict(), [line.replace(text, "") for line in given(structure)])


def test_a_plain_beam_needs_nothing_under_its_figure():
    assert data_blocks(case("beam-overhang")) == ()


def test_a_long_beam_is_given_in_tables():
    loads = [{"member": f"N{index}_N{index + 1}", "point": 10 + index, "at": 1.25} for index in range(40)]
    structure = Structure.from_dict(beam([3 + index % 4 for index in range(40)], loads))
    assert_complete(structure)
    assert tables(structure)["Loads"].rows[7] == ("N7_N8", "17 kN downwards", "1.25 m from N7")
    assert Ink(figure(Sketch(structure), PAGE)).faults() == []


def test_the_labels_of_short_spans_stay_over_their_own_loads():
    loads = [{"member": f"N{index}_N{index + 1}", "udl": 10 + index} for index in range(12)]
    ink = Ink(figure(Sketch(Structure.from_dict(beam([5] * 12, loads))), PAGE))
    x = {label.text: label.origin.real for label in ink.labels}
    middles = [(x[f"N{index}"] + x[f"N{index + 1}"]) / 2 for index in range(12)]
    assert [x[f"{10 + index} kN/m"] for index in range(12)] == pytest.approx(middles, abs=1)


def test_a_varying_load_is_also_given_in_words():
    text = " ".join(block_texts(data_blocks(case("beam-mixed-loads"))))
    assert "A load on CB varies linearly from 0 at C to 30 kN/m downwards at B." in text


def test_loads_too_close_to_dimension_are_listed():
    loads = [{"member": "N0_N1", "point": 10, "at": 5}, {"member": "N0_N1", "point": -20, "at": 5.02}]
    rows = tables(Structure.from_dict(beam([10], loads)))["Loads"].rows
    assert rows == (("N0_N1", "10 kN downwards", "5 m from N0"), ("N0_N1", "20 kN upwards", "5.02 m from N0"))


def test_data_are_printed_with_all_their_figures():
    loads = [{"member": "N0_N1", "udl": 12.345678, "from": 0.1, "to": 0.1 + 0.2}]
    assert {"12.345678 kN/m", "0.1 m", "0.2 m", "0.9 m"} <= set(given(Structure.from_dict(beam([1.2], loads))))


def test_a_space_truss_has_axes_and_coordinates():
    structure = case("space-truss-tripod")
    assert {"x", "y", "z"} <= set(Ink(figure(Sketch(structure), PAGE)).texts)
    assert tables(structure)["Coordinates"].rows[-1] == ("D", "12", "6", "8")
    assert ("D", "80 kN along −z", "at the node") in tables(structure)["Loads"].rows


def test_a_member_with_its_own_name_is_listed_with_its_ends():
    keys = case("truss-two-bars").to_dict()
    keys["members"] = {"tie": {"ends": ["A", "B"], "EA": 1}, "strut": {"ends": ["C", "A"], "EA": 1}}
    assert [row[:2] for row in tables(Structure.from_dict(keys))["Bars"].rows] == [
        ("tie", "A to B"),
        ("strut", "C to A"),
    ]


def test_what_a_symbol_cannot_say_is_said_under_the_figure():
    text = " ".join(block_texts(data_blocks(case("truss-braced-panel"))))
    assert "D is on a roller, which holds it only along a line that rises 4 for every 3 to the left." in text
    assert "AC was made 3 mm too short." in text
    assert "BC is warmed by 25 °C, and its coefficient of expansion is 1.2 × 10⁻⁵ per °C." in text
    text = " ".join(block_texts(data_blocks(case("frame-gable"))))
    assert "covers the whole of BC, per unit of horizontal projection." in text
    assert "Neglect axial deformation." in text


def test_a_beam_in_words():
    assert describe(case("beam-hinge-and-spring")) == [
        "A beam runs from left to right, with A at 0 m, B at 3 m, C at 5 m and D at 10 m.",
        "Member AB joins A to B, has flexural rigidity 20000 kN·m² and is hinged at B.",
        "Member BC joins B to C and has flexural rigidity 20000 kN·m².",
        "Member CD joins C to D and has flexural rigidity 20000 kN·m².",
        "A is a fixed support.",
        "A spring of stiffness 4000 kN/m holds C vertically.",
        "D is on a roller, which holds it only vertically.",
        "Support A turns 0.002 rad clockwise.",
        "A force of 40 kN acts downwards at B.",
        "A uniform load of 12 kN/m downwards covers the whole of CD.",
    ]


def test_words_measure_from_the_first_end_of_a_member():
    words = describe(case("beam-mixed-loads"))
    assert "A load on CB varies linearly from 0 at C to 30 kN/m downwards at B." in words
    assert "A point load of 40 kN acts downwards on CB, 1.5 m from C." in words
    assert "A moment of 15 kN·m acts anticlockwise at C." in words
    assert "A point load of W acts downwards on BC, L/2 from B." in describe(case("symbolic-l-frame"))
