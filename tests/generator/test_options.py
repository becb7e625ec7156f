"""The options of a `[[problems]]` table, and what an instructor is told when they cannot be met."""

import re

import pytest

from sidesway.generator.assignment import Assignment
from sidesway.generator.setters import setter_for
from sidesway.generator.variants import MOST_DRAWS
from sidesway.solvers import InputError, verify
from support.variants import assignment_of, drawn


def test_spans_supports_and_overhangs():
    for variant in drawn("beam", 6, spans=[3, 4], supports="fixed", overhangs=False, springs=False, hinges=False):
        held = list(variant.structure["supports"].values())
        assert len(variant.model.members) in (3, 4) and "fixed" in str(held[0]) and "fixed" in str(held[-1])


def test_hinges_and_springs():
    assert all(v.model.hinged_ends for v in drawn("beam", 3, hinges=True, method="flexibility"))
    assert all("ky" in str(v.structure) for v in drawn("beam", 3, springs=True))


def test_options_that_rule_out_the_level_give_everyone_the_nearest_number_of_unknowns():
    variants = drawn("beam", 4, level="easy", spans=5)
    assert {sum(name.startswith("theta") for name in variant.answers) for variant in variants} == {4}


def test_unknowns_can_be_given():
    assert {verify(v.model)["Ds"] for v in drawn("beam", 4, method="flexibility", unknowns=3)} == {3}


def test_panels():
    for variant in drawn("truss", 3, method="flexibility", shapes="Warren", panels=5):
        assert len(variant.model.nodes) == 11


def test_kinds_of_load():
    for variant in drawn("frame", 6, loads=["udl"]):
        assert all(load.keys() == {"member", "udl"} for load in variant.structure["loads"])
    for family in ("truss", "frame"):
        for variant in drawn(family, 3, loads=["point", "temperature"], settlement=False):
            assert sum("temperature" in load for load in variant.structure["loads"]) == 1


def test_ranges_take_units_and_steps():
    ranges = {"span": [10, 12], "point": [200, 300, 50], "settlement": ["12 mm", "20 mm", "4 mm"]}
    options = {"loads": "point", "settlement": True, "overhangs": False, "springs": False, "rigidities": 1}
    for variant in drawn("beam", 8, ranges=ranges, **options):
        members, supports = variant.model.members.values(), variant.model.supports.values()
        assert {member.length for member in members} <= {10, 11, 12} and len({m.EI for m in members}) == 1
        assert {load.force for load in variant.model.loads} <= {200, 250, 300}
        assert {-support.movement.y for support in supports} <= {0, 0.012, 0.016, 0.02}


@pytest.mark.parametrize(
    ("ranges", "inches"),
    [
        ({}, {0.125, 0.25, 0.375, 0.5, 0.625, 0.75, 0.875, 1}),
        ({"settlement": ["0.25 in", "0.6 in"]}, {0.25, 0.3, 0.35, 0.4, 0.45, 0.5, 0.55, 0.6}),
        ({"settlement": ["0.25 in", "0.5 in", "0.25 in"]}, {0.25, 0.5}),
    ],
)
def test_a_settlement_in_feet_is_round_in_inches(ranges, inches):
    variants = drawn("beam", 10, {"units": "kip-ft"}, settlement=True, ranges=ranges)
    found = {round(-12 * s.movement.y, 13) for v in variants for s in v.model.supports.values() if s.moves}
    assert len(found) > 1 and found <= inches


def test_a_short_question_is_round_in_inches_too():
    for variant in drawn("short", 8, {"units": "kip-ft"}, topics="reciprocal-theorem", symbolic=False):
        assert re.search(r"move (down|up) by 0\.\d5? in\.", variant.task)


def test_keys_that_do_nothing_for_a_short_question_are_warned_of():
    assignment = assignment_of("short", ask="steps", weights={"Ds": 2, "M_AB": 3})
    ask, weight = setter_for(assignment, 1).caveats
    assert "'ask' does nothing" in ask and "a weight for M_AB does nothing" in weight
    assert setter_for(assignment_of("short", weights={"Ds": 2}), 1).caveats == []


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"title": "Empty"}, r"sets no problem.*\[\[problems"),
        ({"problems": []}, "sets no problem"),
        ({"problem": [{"family": "beam"}]}, "Did you mean 'problems'"),
        ({"problems": [{"family": "beam"}] * 51}, "more than 50. Split"),
        ({"problems": [{"family": "beam"}], "tolerance": {"relative": "2%"}}, "tolerance.relative.*0.02 for 2 %"),
        ({"problems": [{"family": "beam"}], "marking": {"mistake": 25}}, "marking.mistake: 25 is not a share"),
    ],
)
def test_a_bad_assignment_is_told_the_cure(keys, message):
    with pytest.raises(InputError, match=message):
        Assignment.from_dict(keys)


def test_a_short_question_is_worth_two_marks():
    assert assignment_of("short").problems[0].marks == 2


@pytest.mark.parametrize(
    ("family", "options", "message"),
    [
        ("truss", {"method": "kani"}, "does not suit.*Use stiffness, flexibility or direct-stiffness"),
        ("frame", {"method": "three-moment"}, "does not suit.*kani"),
        ("beam", {"method": "kanni"}, "Did you mean 'kani'"),
        (None, {}, "either a family"),
        ("beam", {"storeys": 2}, "option of frame and sway-frame"),
        ("beam", {"ranges": {"depth": [2, 3]}}, "'ranges.depth' is an option of truss"),
        ("beam", {"ranges": {"span": [1, 2, 3, 4]}}, r"ranges.span: write \[least"),
        ("beam", {"ranges": {"spans": [3, 4]}}, "Did you mean 'span'"),
        ("beam", {"spans": 0}, "spans"),
        ("truss", {"shapes": "waren"}, "Did you mean 'Warren'"),
        ("truss", {"loads": "udl"}, "takes no 'udl'"),
        ("truss", {"loads": "misfit"}, "add a kind of force"),
        ("truss", {"ask": "end-moments"}, "has no end-moments"),
        ("beam", {"ask": ["end_moments"]}, "Did you mean 'end-moments'"),
        ("beam", {"ask": []}, "ask: the list is empty"),
        ("beam", {"weights": {"reactions": 0}}, "weights.reactions"),
    ],
)
def test_refused_when_read(family, options, message):
    with pytest.raises(InputError, match=rf"problems\[1\].*{message}"):
        assignment_of(family, **options)


@pytest.mark.parametrize(
    ("family", "options", "message"),
    [
        ("beam", {"method": "kani", "hinges": True}, "Change or remove hinges"),
        ("frame", {"method": "kani", "symmetric": True, "settlement": True}, "symmetric and settlement"),
        ("beam", {"unknowns": 40}, "Choose from: 1, 2"),
        ("beam", {"ranges": {"span": [8, 3]}}, "least first"),
        ("beam", {"ranges": {"span": ["3 kN", 8]}}, "not a unit of length"),
        ("beam", {"ranges": {"span": ["L", 8]}}, "write numbers"),
        ("beam", {"ranges": {"udl": [0, 8]}}, "must be positive"),
        ("beam", {"ranges": {"udl": [1, 8, 1e-9]}}, "Use a larger one"),
        ("beam", {"settlement": True, "ranges": {"settlement": [5, 10]}}, f"none of {MOST_DRAWS} draws.*swamping"),
    ],
)
def test_refused_when_drawn(family, options, message):
    with pytest.raises(InputError, match=rf"(?s)problems\[1\].*{message}"):
        drawn(family, **options)


def test_a_tolerance_that_no_hand_can_meet_is_refused():
    with pytest.raises(InputError, match=r"four figures lost marks\. Widen the tolerance"):
        drawn("truss", top={"tolerance": {"relative": 1e-7, "floor": 0}}, shapes="two-joint")


def test_tight_and_wide_tolerances_still_give_problems():
    assert drawn("beam", top={"tolerance": {"relative": 0.001, "floor": 0}})[0].marks == 10
    (wide,) = drawn("frame", top={"tolerance": {"relative": 0.05, "floor": 0.1}})
    assert all(abs(answer.value) > 0.1 * answer.scale for answer in wide.answers.values())
