"""The printed working of the displacement methods."""

import re

import pytest

from sidesway.solvers import Structure
from sidesway.solvers.errors import UnsuitedError
from sidesway.solvers.hand.calculation import calculate
from sidesway.solvers.reading import exactly
from sidesway.solvers.worked import worked_solution
from sidesway.solvers.working import Sketch, Table
from sidesway.templates.pdf.papers import working_pdf
from sidesway.templates.terminal import working_text
from sidesway.templates.web.blocks import working_html
from support.calculator import check_lines, check_no_noise, page_text
from support.cases import NUMERIC, SYMBOLIC, case
from support.displacement import DIRECT, ITERATIVE, MATRIX, METHODS, checkable_sections, drawn, own_sections

COUNTS = {"rectangular": 6, "irregular": 4, "awkward": 24, "rigid": 10}
SYMBOLS = {"a": 2.0, "b": 5.0, "k": 0.7, "L": 4.0, "P": 11.0, "W": 13.0}


def suited(structure, methods=METHODS):
    for method in methods:
        try:
            yield calculate(structure, method)
        except UnsuitedError:
            assert method not in MATRIX


def check_working(calculation, symbols=None):
    """Its lines add up, and it finds every step that can be asked for."""
    sections = checkable_sections(calculation)
    assert check_lines(sections, symbols) or not calculation.size
    assert {*calculation.steps(), *calculation.unknowns} <= {name for section in sections for name in section.steps}
    assert all(section.purpose for section in sections)


def text_of(calculation):
    return page_text(block for section in own_sections(calculation) for block in section.blocks)


def tables(calculation, title):
    blocks = (block for section in calculation.sections() for block in section.blocks)
    found = [block for block in blocks if isinstance(block, Table) and page_text([block]).startswith(title)]
    return [[line.split(" | ") for line in page_text([table]).replace("−", "-").splitlines()] for table in found]


@pytest.mark.parametrize("name", NUMERIC)
def test_a_calculator_gives_each_printed_result_of_the_cases(name):
    for calculation in suited(case(name)):
        check_working(calculation)
        check_no_noise(own_sections(calculation))


@pytest.mark.parametrize(
    ("family", "seed"),
    [(family, seed) for family, count in COUNTS.items() for seed in range(count)],
)
def test_a_calculator_gives_each_printed_result_of_random_structures(family, seed):
    for calculation in suited(drawn(family, seed)[0]):
        check_working(calculation)


def test_the_mirror_image_of_a_zero_has_no_sign():
    for calculation in suited(drawn("irregular", 63)[0], ITERATIVE):
        check_no_noise(own_sections(calculation))


@pytest.mark.parametrize("name", [*SYMBOLIC, "beam-mixed-loads", "frame-gable", "truss-braced-panel"])
def test_exact_working_adds_up_and_has_no_decimals(name):
    for calculation in suited(exactly(case(name)), DIRECT):
        check_working(calculation, SYMBOLS)
        assert not re.search(r"\d\.\d{4}", text_of(calculation))


@pytest.mark.parametrize(
    "name", ["beam-overhang", "frame-portal-unequal-columns", "frame-gable", "space-truss-tripod", "symbolic-l-frame"]
)
def test_the_working_prints_on_paper_in_the_terminal_and_on_the_web(name):
    for calculation in suited(case(name)):
        working = worked_solution(calculation)
        terminal, html = working_text(working, 80), working_html(working)
        assert all(section.title in terminal and section.title in html for section in working.sections)
        assert "$" not in terminal
        assert working_pdf([(name, case(name), working)]).startswith(b"%PDF")


@pytest.mark.parametrize("method", MATRIX)
def test_the_stiffness_methods_draw_numbered_coordinates(method):
    calculation = calculate(case("frame-portal-side-load"), method)
    for blocks in (calculation.sections()[0].blocks, calculation.briefing()):
        (sketch,) = (block for block in blocks if isinstance(block, Sketch))
        assert [(marker.label, marker.node) for marker in sketch.markers] == [("1", "B"), ("2", "C"), ("3", "B")]


@pytest.mark.parametrize(
    ("method", "titles"),
    [
        ("stiffness", "Coordinates, Fixed-end moments, Joint loads and restraining forces, Stiffness matrix"),
        ("slope-deflection", "Unknowns, Fixed-end moments, Slope-deflection equations, Equilibrium"),
        ("kani", "Fixed-end moments, Rotation factors, Moments out of balance, Cycles"),
        ("moment-distribution", "Fixed-end moments, Distribution factors, Moments out of balance, Distribution"),
    ],
)
def test_a_plain_beam_has_only_the_sections_that_it_needs(method, titles):
    *first, one, other = (section.title for section in own_sections(calculate(case("beam-kani-fixed-ends"), method)))
    assert (", ".join(first), {one, other}) == (titles, {"Displacements", "End moments"})


def test_slope_deflection_numbers_its_equations():
    text = text_of(calculate(case("beam-two-spans"), "slope-deflection"))
    assert "2.3333EIθ_B + 0.66667EIθ_C = −42.5  equation 1" in text


def test_only_the_letters_in_use_are_explained():
    assert "Here" not in text_of(calculate(case("frame-portal-side-load"), "stiffness"))
    assert "W is a load on a member" in text_of(calculate(case("frame-gable"), "stiffness"))


@pytest.mark.parametrize("seed", range(8))
def test_each_column_of_a_distribution_table_adds_up_to_its_total(seed):
    found = tables(calculate(drawn("rectangular", seed)[0], "moment-distribution"), "Moments")
    assert found or seed % 4 == 0
    for _, _, _, *rows, total in found:
        last_place = 10.0 ** -len(total[1].partition(".")[2])
        for column in range(1, len(total)):
            added = sum(float(row[column] or 0) for row in rows)
            assert added == pytest.approx(float(total[column]), abs=last_place * (len(rows) + 2) / 2)


def test_a_half_is_rounded_up_as_by_hand():
    table, _ = tables(calculate(case("frame-portal-unequal-columns"), "moment-distribution"), "Moments")
    carried = [row[1] for row in table if row[0] == "Carry-over"]
    assert carried == ["40.00", "10.00", "2.50", "0.63", "0.16", "0.04", "0.01"]


def test_kanis_table_runs_until_its_figures_stop_changing():
    ((_, _, first, *_, before, last, final),) = tables(calculate(case("frame-two-columns-overhang"), "kani"), "Contrib")
    assert first == ["1", "7.87", "11.81", "7.87", "-3.95", "-3.95"]
    assert before[1:] == last[1:] == final[1:]


def test_a_long_table_of_cycles_shows_its_start_and_its_end():
    keys = case("frame-two-storeys-sway").to_dict()
    keys["supports"] = dict.fromkeys(keys["supports"], "pin")
    keys["members"]["BE"]["EI"] = 0.5
    ((_, _, *rows),) = tables(calculate(Structure.from_dict(keys), "kani"), "Contributions")
    assert [row[0] for row in rows[7:9]] == ["8", "…"]
    assert len(rows) == 12 and rows[-3][1:] == rows[-2][1:]


@pytest.mark.parametrize("method", ITERATIVE)
def test_tables_in_newtons_and_millimetres_are_in_millions(method):
    keys = {
        "kind": "beam",
        "units": "N-mm",
        "nodes": {"A": [0, 0], "B": [6000, 0], "C": [12000, 0]},
        "members": {"AB": {"EI": 1}, "BC": {"EI": 1}},
        "supports": {"A": "fixed", "B": "roller", "C": "fixed"},
        "loads": [{"member": "AB", "udl": 20}],
    }
    title, last = {"kani": ("Contributions", "-15.00"), "moment-distribution": ("Moments", "-75.00")}[method]
    ((caption, *_, total),) = tables(calculate(Structure.from_dict(keys), method), title)
    assert (caption, total[1]) == ([f"{title} (10⁶ N·mm)"], last)
