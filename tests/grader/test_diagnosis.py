"""Named mistakes, planted by code that shares nothing with the grader."""

import re
from pathlib import Path
from random import Random

import pytest

from sidesway.grader.predictions import predictions
from sidesway.solvers.mistakes import catalogue
from sidesway.solvers.mistakes.catalogue import CATALOGUE
from support.awkward import awkward
from support.cases import NUMERIC
from support.marked import marked, problem, verdicts
from support.slips import MISTAKES, as_asked, key_of, planted

FINAL = ["end-moments", "bar-forces", "reactions"]
PLANTED = [
    ("opposite-convention", "frame-portal-side-load", "stiffness"),
    ("opposite-convention", "beam-mixed-loads", "flexibility"),
    ("settlement-ignored", "beam-two-settlements", "three-moment"),
    ("settlement-ignored", "truss-settling-support", "flexibility"),
    ("settlement-reversed", "beam-mixed-loads", "kani"),
    ("load-omitted", "beam-mixed-loads", "direct-stiffness"),
    ("load-mirrored", "beam-overhang", "slope-deflection"),
    ("partial-load-as-full", "beam-mixed-loads", "stiffness"),
    ("stiffness-ratio-ignored", "beam-kani-fixed-ends", "moment-distribution"),
    ("stiffness-ratio-ignored", "truss-four-bars", "stiffness"),
    ("pin-as-fixed", "beam-three-equal-spans", "flexibility"),
    ("fixed-as-pin", "frame-portal-side-load", "kani"),
    ("sway-ignored", "frame-portal-unequal-columns", "stiffness"),
    ("sway-ignored", "frame-two-storeys-sway", "flexibility"),
    ("overhang-ignored", "beam-overhang", "moment-distribution"),
    ("fem-free-moment", "beam-two-spans", "stiffness"),
    ("fem-free-moment", "frame-portal-side-load", "kani"),
    ("fem-sign", "beam-kani-fixed-ends", "slope-deflection"),
    ("restraint-sign", "beam-kani-fixed-ends", "stiffness"),
    ("modified-stiffness-only", "beam-two-spans", "moment-distribution"),
    ("modified-stiffness-only", "beam-three-equal-spans", "stiffness"),
    ("modified-stiffness-only", "beam-overhang", "direct-stiffness"),
    ("carry-over-omitted", "beam-kani-fixed-ends", "moment-distribution"),
    ("kani-near-end-once", "beam-kani-fixed-ends", "kani"),
    ("kani-storey-moment", "frame-portal-side-load", "kani"),
    ("stopped-early", "beam-kani-fixed-ends", "moment-distribution"),
    ("stopped-early", "beam-three-equal-spans", "kani"),
    ("stopped-early", "frame-two-storeys-symmetric", "kani"),
    ("carry-over-omitted", "frame-two-storeys-symmetric", "moment-distribution"),
    ("sine-cosine-swapped", "truss-four-bars", "stiffness"),
    ("sign", "beam-overhang", "stiffness"),
    ("unit-scale", "truss-four-bars", "stiffness"),
]


def test_every_planted_mistake_is_tried_and_every_slip_in_a_method_is_in_the_catalogue():
    assert {mistake for mistake, _, _ in PLANTED} == set(MISTAKES) <= CATALOGUE.keys()
    methods = (Path(catalogue.__file__).parents[1] / "hand").glob("*.py")
    made = {found for path in methods for found in re.findall(r'slips\(\s*"([a-z-]+)"', path.read_text("utf-8"))}
    assert "fem-sign" in made
    assert made <= CATALOGUE.keys()


@pytest.mark.parametrize(("mistake", "name", "method"), PLANTED)
@pytest.mark.parametrize("ask", [None, FINAL])
def test_a_planted_slip_is_named(mistake, name, method, ask):
    variant, named = problem(name, method, ask), 0
    for seed in range(3):
        result = marked(variant, planted(variant, mistake, Random(seed)) or {})
        if not set(verdicts(result).values()) <= {"correct", "blank"}:
            assert result.mistakes == (mistake,)
            named += 1
    assert named


def without_settlement():
    """M_AB and M_BA for beam-unloaded-span-settlement if B stays put: wL²/8 = 156.25, shared 1 : 0.6."""
    return {"M_AB": -48.828, "M_BA": -97.656, "M_BC": 97.656}


def test_the_message_has_the_problem_s_own_numbers_and_the_hint_has_none():
    result = marked(problem("beam-unloaded-span-settlement", ask=["end-moments"]), without_settlement())
    assert set(verdicts(result).values()) == {"mistake"}
    assert result.score == 0.75
    for text in (result.diagnosis, result.marks["M_AB"].feedback):
        assert "a beam whose support B does not settle" in text
        assert "The 5 mm adds 6EIδ/L² = 258.2 kN·m to both fixed-end moments of AB" in text  # 6 × 137700 × 0.005/4²
    assert "support B does not settle" in result.hint
    assert "258" not in result.hint + result.marks["M_AB"].hint


def test_the_mistake_is_named_on_answers_that_follow_through_too():
    beam = problem("beam-unloaded-span-settlement", ask=FINAL)
    result = marked(beam, without_settlement() | {"Ry_A": -36.62, "Ry_C": 105.47, "Rm_A": -48.83})
    assert [result.marks[name].verdict for name in ("M_AB", "Ry_A", "Rm_A")] == ["mistake", "follow-through", "mistake"]
    assert {mark.mistake for mark in result.marks.values() if mark.verdict != "blank"} == {"settlement-ignored"}


def test_one_number_is_not_enough():
    beam = problem("beam-unloaded-span-settlement", ask=FINAL)
    for given in ({"M_AB": -48.83}, {"M_BA": -97.66, "M_BC": 97.66}):
        assert marked(beam, given).mistakes == marked(beam, key_of(beam) | given).mistakes == ()


def test_a_slip_is_still_named_beside_one_right_or_bungled_value():
    beam = problem("beam-two-settlements", ask=FINAL)
    values = planted(beam, "settlement-reversed", Random(1))
    for last, verdict in ((key_of(beam)["Ry_A"], "correct"), (1234.5, "wrong")):
        result = marked(beam, values | {"Ry_A": last})
        assert result.mistakes == ("settlement-reversed",)
        assert (result.marks["Ry_A"].verdict, result.marks["Ry_A"].mistake) == (verdict, "")


def test_a_load_misplaced_only_in_the_fixed_end_moments():
    """The moments are those of 90 kN at 4 m from A, but the statics has it at 2 m, where it is."""
    beam = problem("beam-overhang", ask=FINAL)
    values = {name: v for name, v in planted(beam, "load-mirrored", Random(0)).items() if name.startswith("M_")}
    result = marked(beam, values | {"Ry_A": 60 - (values["M_AB"] + values["M_BA"]) / 6})
    assert result.mistakes == ("load-mirrored",)
    assert result.marks["Ry_A"].verdict == "follow-through"


def test_the_free_moment_of_a_uniform_load_beside_a_point_load_taken_rightly():
    """AB of the two-span beam has 32 kN at 1 m too: FEMs −120 − 18 and 120 + 6, so θB = −34.875 and θC = −10.6875."""
    keys = dict(problem("beam-two-spans").structure)
    beam = problem(keys | {"loads": [*keys["loads"], {"member": "AB", "point": 32, "at": 1}]})
    result = marked(beam, {"theta_B": -34.875, "theta_C": -10.6875, "M_AB": -155.44, "M_BA": 91.125})
    assert result.mistakes == ("fem-free-moment",)
    assert "of the uniform load on AB." in result.diagnosis


@pytest.mark.parametrize("method", ["stiffness", "flexibility"])
def test_reactions_after_a_slip_that_leaves_a_moment_at_the_pinned_end(method):
    """θ = +11.875 and +22.1875 give M_CB = 75, and this student takes it into the statics."""
    moments = {"M_AB": -74.06, "M_BA": 91.875, "M_BC": -6.875}
    result = marked(problem("beam-two-spans", method, FINAL), moments | {"Ry_A": 115.5, "Ry_B": 151.7, "Ry_C": 72.71})
    assert {mark.mistake for mark in result.marks.values() if mark.verdict != "blank"} == {"restraint-sign"}


def test_one_arrow_of_a_load_on_a_joint_left_out():
    keys = dict(problem("truss-four-bars").structure)
    truss = problem(keys | {"loads": [{"node": "O", "fx": 300, "fy": -700}]})
    result = marked(truss, key_of(problem(keys | {"loads": [{"node": "O", "fy": -700}]})))
    assert "without the load of 300 kN at O" in result.diagnosis


@pytest.mark.parametrize("name", ["frame-gable", "frame-axial-deformation"])
def test_a_frame_propped_at_any_one_joint(name):
    frame = problem(name, ask=FINAL)
    for node in frame.structure["nodes"].keys() - frame.structure["supports"].keys():
        supports = frame.structure["supports"] | {node: {"type": "roller", "normal": [1, 0]}}
        result = marked(frame, as_asked(frame, key_of(problem(frame.structure | {"supports": supports}, ask=FINAL))))
        assert f"held against sway at {node}" in result.diagnosis


@pytest.mark.parametrize("method", ["stiffness", "direct-stiffness", "flexibility"])
@pytest.mark.parametrize("moved", [{"A": [-4, 3]}, {"A": [4, -3]}, {"A": [-4, 3], "C": [12, 5]}])
def test_swapped_cosines_amount_to_another_truss_reactions_and_all(method, moved):
    keys = {
        "kind": "truss",
        "nodes": {"O": [0, 0], "A": [-3, 4], "B": [0, 4], "C": [5, 12]},
        "members": {"OA": {"EA": 1}, "OB": {"EA": 2}, "OC": {"EA": 3}},
        "supports": dict.fromkeys("ABC", "pin"),
        "loads": [{"node": "O", "fx": 30, "fy": -80}],
    }
    ask = ["displacements", "bar-forces", "reactions"]
    truss = problem(keys, method, ask)
    result = marked(truss, as_asked(truss, key_of(problem(keys | {"nodes": keys["nodes"] | moved}, method, ask))))
    assert {mark.mistake for mark in result.marks.values() if mark.verdict != "correct"} == {"sine-cosine-swapped"}


def test_a_plain_rigidity_that_no_member_has():
    keys = dict(problem("beam-two-spans").structure)
    beam = problem(keys | {"members": {"AB": {"EI": 2}, "BC": {"EI": 3}}})
    result = marked(beam, key_of(problem(keys)))
    assert {mark.mistake for mark in result.marks.values() if mark.verdict != "correct"} == {"stiffness-ratio-ignored"}
    assert "a plain EI" in result.diagnosis


@pytest.mark.parametrize(("size", "mistakes"), [(1.001, ("load-omitted",)), (1.008, ())])
def test_a_slip_that_rests_on_one_number_and_what_follows_must_meet_it_closely(size, mistakes):
    """A propped cantilever of 4 m with 60 kN/m has wL²/8 = 120 kN·m, once the couple at its prop is left out."""
    beam = problem(
        {
            "kind": "beam",
            "nodes": {"A": [0, 0], "B": [4, 0]},
            "members": {"AB": {"EI": 1}},
            "supports": {"A": "fixed", "B": "roller"},
            "loads": [{"member": "AB", "udl": 60}, {"node": "B", "moment": 100}],
        },
        ask=FINAL,
    )
    moment = 120 * size
    assert (
        marked(beam, {"M_AB": -moment, "M_BA": 0, "Ry_A": 120 + moment / 4, "Ry_B": 120 - moment / 4}).mistakes
        == mistakes
    )


@pytest.mark.parametrize("mistake", ["load-omitted", "pin-as-fixed", "load-mirrored"])
@pytest.mark.parametrize("name", ["theta_B", "theta_C", "M_AB", "Ry_A"])
def test_one_miscopied_number_does_not_hide_a_slip(mistake, name):
    beam = problem("beam-mixed-loads")
    values = planted(beam, mistake, Random(1))
    assert marked(beam, values | {name: 1.7 * values[name]}).mistakes == (mistake,)


def test_the_closer_of_two_slips_that_both_fit_is_named():
    keys = dict(problem("beam-two-spans").structure)
    small = [{"member": "BC", "point": 50, "at": 1.5}, {"member": "BC", "point": 50.4, "at": 1.5}]
    beam = problem(keys | {"loads": [keys["loads"][0], *small]})
    for kept, omitted in ((0, "50.4 kN"), (1, "50 kN")):
        result = marked(beam, key_of(problem(keys | {"loads": [keys["loads"][0], small[kept]]})))
        assert f"without the {omitted} load on BC" in result.diagnosis


@pytest.mark.parametrize(
    ("mistake", "change"),
    [
        ("hinge-ignored", lambda keys: keys["members"]["AB"].pop("hinges")),
        ("spring-as-rigid", lambda keys: keys["supports"].update(C="roller")),
    ],
)
def test_hinges_and_springs_overlooked(mistake, change):
    beam = problem("beam-hinge-and-spring", ask=FINAL)
    keys = beam.model.to_dict()
    change(keys)
    assert marked(beam, as_asked(beam, key_of(problem(keys, ask=FINAL)))).mistakes == (mistake,)


def test_a_settlement_in_millimetres_taken_for_metres():
    beam = problem("beam-unloaded-span-settlement", ask=FINAL)
    keys = beam.model.to_dict()
    keys["supports"]["B"]["settlement"] = 5
    assert marked(beam, key_of(problem(keys, ask=FINAL))).mistakes == ("unit-scale",)


@pytest.mark.parametrize("method", ["stiffness", "flexibility", "kani"])
@pytest.mark.parametrize("mistake", ["settlement-ignored", "opposite-convention", "stiffness-ratio-ignored"])
def test_steps_are_explained_too(method, mistake):
    beam = problem("beam-mixed-loads", method, ["steps", "end-moments"])
    result = marked(beam, planted(beam, mistake, Random(0)))
    assert {mark.mistake for mark in result.marks.values() if mark.verdict != "correct"} == {mistake}


def test_random_numbers_get_no_name_and_next_to_no_marks():
    random, variants = Random(2), [problem(name) for name in NUMERIC[::2]]
    results = [
        marked(variant, {name: random.uniform(-a.scale, a.scale) for name, a in variant.answers.items()})
        for variant in variants * 5
    ]
    assert sum(bool(result.mistakes) for result in results) <= 1
    assert sum(result.score for result in results) < 0.02 * sum(len(result.marks) for result in results)


@pytest.mark.parametrize("seed", range(12))
def test_every_prediction_for_an_awkward_structure_has_its_values_and_its_words(seed):
    variant = problem(awkward(seed), ("stiffness", "flexibility")[seed % 2])
    found = list(predictions(variant))
    assert found
    for prediction in found:
        assert prediction.values.keys() <= variant.answers.keys()
        assert re.fullmatch(r"Your answers fit [^{}]+\.", prediction.explanation.message())
