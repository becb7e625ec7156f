"""Every family, level and method keeps its promises, checked here without the generator's own vetting."""

import copy
import re
from collections import Counter
from itertools import combinations
from pathlib import Path

import pytest

from sidesway.generator.families.levels import candidates_for
from sidesway.generator.problem import SHAPES, SUITED_METHODS, Problem
from sidesway.generator.rejection import Reason
from sidesway.generator.variants import draw_variant
from sidesway.solvers import Structure, verify
from sidesway.solvers.hand.calculation import calculate
from sidesway.solvers.hand.recorder import Rounding
from sidesway.solvers.quantities import results
from support.variants import assignment_of, drawn, margin

FAMILIES = ("beam", "frame", "sway-frame", "truss", "space-truss")
LEVELS = ("easy", "medium", "hard")
UNITS = ("kN-m", "N-mm", "kip-ft", "kip-in")
PAIRS = [(family, method) for family in FAMILIES for method in SUITED_METHODS[family]]


def documented_unknowns(family, method):
    page = (Path(__file__).parents[2] / "docs" / "assignments.md").read_text(encoding="utf-8")
    row = re.search(rf"^\| `{family}` \|[^|]*`{method}`[^|]*\|(.*)$", page, re.MULTILINE)
    return dict(zip(LEVELS, map(int, re.findall(r"(\d+) \(", row[1])), strict=True))


def final_answers(variant):
    """Each with the factor from the solvers' units to the sheet's."""
    known = results(variant.model)
    return [(a, known[name].unit(variant.model)[1]) for name, a in variant.answers.items() if name in known]


def is_far_out(variant, keys):
    wrong = verify(Structure.from_dict(keys))
    return any(abs(wrong[a.quantity] * factor - a.value) > 2 * margin(a) for a, factor in final_answers(variant))


def without_settlement(keys):
    held = {node: kind["type"] if "settlement" in kind else kind for node, kind in keys["supports"].items()}
    return {**keys, "supports": held}


@pytest.mark.parametrize("level", LEVELS)
@pytest.mark.parametrize(("family", "method"), PAIRS)
def test_a_variant_keeps_every_promise(family, method, level):
    turn = PAIRS.index((family, method)) + LEVELS.index(level)
    top = {"units": UNITS[turn % 4], "convention": ("clockwise", "anticlockwise")[turn // 4 % 2]}
    assignment, tally = assignment_of(family, top, method=method, level=level, marks=12), Counter()
    for student in "ab":
        variant = draw_variant(assignment, 1, "promises", student, tally=tally)
        keys, right = variant.structure, verify(variant.model)
        by_hand = calculate(variant.model, method, Rounding())
        assert (keys["units"], keys["convention"]) == tuple(top.values())
        assert by_hand.size == documented_unknowns(family, method)[level]
        assert right["Ds"] > 0 or (level == "easy" and "truss" in family)
        assert variant.marks == 12
        assert all(abs(answer.value) > margin(answer) for answer in variant.answers.values())
        for answer, factor in final_answers(variant):
            assert answer.value == pytest.approx(right[answer.quantity] * factor, rel=1e-9)
            assert abs(by_hand.solution[answer.quantity] * factor - answer.value) <= margin(answer)
        for index in range(len(keys["loads"])):
            assert is_far_out(variant, {**keys, "loads": keys["loads"][:index] + keys["loads"][index + 1 :]})
    assert not {Reason.SIZE.text, Reason.UNSUITED.text, Reason.UNSOLVABLE.text, Reason.DISAGREEMENT.text} & set(tally)


@pytest.mark.parametrize("level", LEVELS)
@pytest.mark.parametrize("family", FAMILIES)
def test_a_settlement_matters_and_does_not_swamp_the_loads(family, level):
    prefix = "N_" if "truss" in family else "M_"
    for variant in drawn(family, 3, {"units": UNITS[len(family + level) % 4]}, level=level, settlement=True):
        keys = variant.structure
        assert "movement of support" in variant.task and not variant.model.rigidity_symbol
        assert is_far_out(variant, without_settlement(keys))
        settled, loaded = (
            verify(Structure.from_dict(part)) for part in ({**keys, "loads": []}, without_settlement(keys))
        )
        greatest = [max(abs(part[name]) for name in part if name.startswith(prefix)) for part in (settled, loaded)]
        assert 0.05 < greatest[0] / greatest[1] <= 1


@pytest.mark.parametrize("family", FAMILIES)
def test_rigidity_stays_a_symbol_unless_its_value_is_needed(family):
    for variant in drawn(family, 15, settlement=False):
        text = str(variant.structure)
        assert "settlement" not in text
        assert bool(variant.model.rigidity_symbol) != any(word in text for word in ("spring", "misfit", "temperature"))


@pytest.mark.parametrize("method", ["stiffness", "flexibility", "kani"])
def test_only_sway_frames_sway(method):
    for variant in drawn("frame", 6, method=method, settlement=False):
        solution = verify(variant.model)
        assert all(solution[f"ux_{node}"] == 0 for node in variant.model.nodes)
    for variant in drawn(
        "sway-frame", 6, method=method, storeys=1, shapes=["portal", "unequal-column"], supports="fixed"
    ):
        held = copy.deepcopy(variant.structure)
        joint = next(node for node in held["nodes"] if node not in held["supports"])
        held["supports"][joint] = {"type": "roller", "normal": [1, 0]}
        assert is_far_out(variant, held)


def test_kani_gets_symmetric_frames_and_tall_ones():
    for variant in drawn("frame", 12, method="kani", symmetric=True):
        solution, nodes = verify(variant.model), variant.model.nodes
        width = max(point.x for point in nodes.values())
        at = {(point.x, point.y): node for node, point in nodes.items()}
        for node, point in nodes.items():
            assert solution[f"theta_{node}"] == pytest.approx(-solution[f"theta_{at[width - point.x, point.y]}"])
        assert "symmetric" in variant.task and all(answer.value for answer in variant.answers.values())
    (tall,) = drawn("sway-frame", method="kani", level="hard", storeys=3)
    assert len({point.y for node, point in tall.model.nodes.items() if node not in tall.model.supports}) == 3


def cycles_by_hand(variant):
    return len(calculate(variant.model, "kani", Rounding()).cycles)


@pytest.mark.parametrize(("level", "most"), [("easy", 8), ("medium", 10), ("hard", 12)])
def test_kani_settles_within_the_cycles_of_its_level(level, most):
    assert max(map(cycles_by_hand, drawn("sway-frame", 12, method="kani", level=level))) <= most


def test_options_that_leave_only_slow_frames_still_give_a_problem():
    (tower,) = drawn("sway-frame", method="kani", level="easy", storeys=4, supports="pin", rigidities=1)
    assert 8 < cycles_by_hand(tower) < 20


@pytest.mark.parametrize("family", SHAPES)
def test_every_shape_comes_up_without_being_asked_for(family):
    problems = [Problem(family=family, method=m, level=level) for m in SUITED_METHODS[family] for level in LEVELS]
    assert {group[0].shape for problem in problems for group in candidates_for(problem).groups} == set(SHAPES[family])


def test_every_kind_of_load_comes_up():
    text = str([variant.structure for family in ("beam", "truss") for variant in drawn(family, 40, level="hard")])
    words = ("point", "udl", "from", "to", "varying", "couple", "settlement", "hinges", "ky", "temperature", "misfit")
    assert [word for word in words if f"'{word}'" not in text] == []


def printed_numbers(item, inches_per_unit):
    if isinstance(item, dict):
        item = [round(v * inches_per_unit, 13) if key in ("settlement", "misfit") else v for key, v in item.items()]
    if isinstance(item, list):
        return [number for part in item for number in printed_numbers(part, inches_per_unit)]
    return [] if isinstance(item, str) else [item]


@pytest.mark.parametrize("units", UNITS)
@pytest.mark.parametrize("family", FAMILIES)
def test_numbers_are_round_and_figures_can_be_drawn(family, units):
    for variant in drawn(family, 4, {"units": units}, level="hard"):
        structure = variant.model
        numbers = printed_numbers(variant.structure, 12 if units == "kip-ft" else 1)
        assert all(float(f"{number:.4g}") == number for number in numbers)
        assert min(member.length for member in structure.members.values()) >= structure.size / 9
        assert "".join(structure.nodes) == "ABCDEFGHJKLMN"[: len(structure.nodes)]
        for node, members in structure.members_at.items():
            outwards = [[part if m.start == node else -part for part in m.direction] for m in members]
            assert all(sum(map(float.__mul__, a, b)) < 0.96 for a, b in combinations(outwards, 2))


@pytest.mark.parametrize("family", ["frame", "sway-frame"])
def test_frames_are_neither_towers_nor_sheds_unless_the_ranges_say_so(family):
    for variant in drawn(family, 4, method="kani", level="hard"):
        width, height = map(max, zip(*variant.structure["nodes"].values(), strict=True))
        assert 1 / 5 < height / width < 2.5
    (narrow,) = drawn(family, shapes="portal", ranges={"span": 2, "height": 6})
    assert {6} <= {member.length for member in narrow.model.members.values()} >= {2}


def test_a_variant_depends_on_seed_student_and_attempt_alone():
    assignment = assignment_of("sway-frame")
    first = draw_variant(assignment, 1, "seed", "007")
    others = [draw_variant(assignment, 1, *key) for key in (("other", "007"), ("seed", "7"), ("seed", "007", 1))]
    assert all(other.structure != first.structure for other in others)
    assert draw_variant(assignment, 1, "seed", "007") == first
