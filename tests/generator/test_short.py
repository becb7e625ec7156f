"""Two-mark questions: keys against textbook formulas, and each topic from the draw to its marks."""

import csv
import math
import re

import pytest
import sympy

from sidesway.generator.record import Variant
from sidesway.generator.short import TOPICS, short_answers
from sidesway.solvers.errors import DisagreementError
from sidesway.solvers.expressions import names, parse
from sidesway.templates.question import question_blocks, solution_working
from support.calculator import check_lines, check_no_noise, page_text
from support.command import sidesway
from support.sets import rows
from support.variants import drawn

LEVELS = ("easy", "medium", "hard")
UNITS = ("kN-m", "N-mm", "kip-ft", "kip-in")
SYMBOLS = {name: sympy.Symbol(name, positive=True) for name in (*"abcdkrwGJLMPQ", "EI", "EA")}
VALUES = {name: 1.3 + 0.37 * index for index, name in enumerate(SYMBOLS)} | {"π": math.pi}


def key(structure, topic, **details):
    answers = short_answers(
        Variant("1", 1, "short", "stiffness", "easy", "", structure, {}, short={"topic": topic, **details})
    )
    return {name: answer.value for name, answer in answers.items()}


def assert_key(formula, structure, topic, **details):
    (found,) = key(structure, topic, **details).values()
    assert sympy.simplify(sympy.sympify(f"{found} - ({formula})", locals=SYMBOLS)) == 0


def beam(supports, *places, hinge=False, loads=()):
    letters = "ABCD"[: len(places) + 1]
    members = {letters[i : i + 2]: {"EI": "EI"} for i in range(len(places))}
    members["AB"] |= {"hinges": ["B"]} if hinge else {}
    nodes = {letter: [x, 0] for letter, x in zip(letters, (0, *places), strict=True)}
    return {"kind": "beam", "nodes": nodes, "members": members, "supports": supports, "loads": list(loads)}


def portal(base, EI=1):
    return {
        "kind": "frame",
        "nodes": {"A": [0, 0], "B": [0, "a"], "C": ["b", "a"], "D": ["b", 0]},
        "members": {name: {"EI": EI} for name in ("AB", "BC", "CD")},
        "supports": {"A": "fixed", "D": base},
    }


@pytest.mark.parametrize(
    ("structure", "right"),
    [
        (portal("fixed"), (3, 3)),
        (portal("pin"), (2, 4)),
        (beam({"A": "fixed", "B": "roller", "C": "fixed"}, 4, 8), (3, 1)),
        (beam({"A": "fixed", "C": "fixed"}, 4, 8, hinge=True), (1, 3)),
    ],
)
def test_degrees_of_indeterminacy(structure, right):
    found = key(structure, "indeterminacy")
    assert (found["Ds"], found["Dk"]) == right
    assert right[0] == right[1] or found["method"] == ("force" if right[0] < right[1] else "displacement")


@pytest.mark.parametrize("level", LEVELS)
def test_the_shorter_method_cannot_be_guessed(level):
    keys = [variant.answers["method"].value for variant in drawn("short", 30, topics=["indeterminacy"], level=level)]
    assert 9 <= keys.count("force") <= 21


FIXED = {"A": "fixed", "C": "fixed"}
SWAY = [["B", "turn"], ["C", "turn"], ["BC", "x"]]


@pytest.mark.parametrize(
    ("formula", "structure", "coordinates", "asked"),
    [
        ("3*EI*(1/a**3 + 1/b**3)", beam(FIXED, "a", "a+b", hinge=True), [["B", "y"]], (1, 1)),
        ("12*EI*(1/a**3 + 1/b**3)", beam(FIXED, "a", "a+b"), [["B", "turn"], ["B", "y"]], (2, 2)),
        ("6*EI*(1/a**2 - 1/b**2)", beam(FIXED, "a", "a+b"), [["B", "turn"], ["B", "y"]], (1, 2)),
        ("4*EI/a + 3*EI/b", beam({"A": "fixed", "B": "roller", "C": "pin"}, "a", "a+b"), [["B", "turn"]], (1, 1)),
        ("4*EI/a + EI/b", beam({"A": "fixed", "B": "roller", "C": "guided"}, "a", "a+b"), [["B", "turn"]], (1, 1)),
        ("3*EI/L**3 + k", beam({"A": "fixed", "B": {"type": "spring", "ky": "k"}}, "L"), [["B", "y"]], (1, 1)),
        ("15*EI/a**3", portal("pin", "EI"), SWAY, (3, 3)),
        ("-6*EI/a**2", portal("pin", "EI"), SWAY, (1, 3)),
    ],
)
def test_stiffness_coefficients(formula, structure, coordinates, asked):
    assert_key(formula, structure, "stiffness-coefficient", coordinates=coordinates, asked=asked)


@pytest.mark.parametrize(
    ("formula", "structure", "coordinates", "asked"),
    [
        ("L**3/(3*EI)", beam({"A": "fixed"}, "L"), [["B", "y"], ["B", "turn"]], (1, 1)),
        ("-L**2/(2*EI)", beam({"A": "fixed"}, "L"), [["B", "y"], ["B", "turn"]], (1, 2)),
        ("5*L**3/(6*EI)", beam({"A": "fixed"}, "L", "2*L"), [["B", "y"], ["C", "y"]], (2, 1)),
        ("-L/(6*EI)", beam({"A": "pin", "B": "roller"}, "L"), [["A", "turn"], ["B", "turn"]], (1, 2)),
        ("L**3/(3*EI) + L**2/k", beam({"A": {"type": "pin", "kr": "k"}}, "L"), [["B", "y"], ["B", "turn"]], (1, 1)),
    ],
)
def test_flexibility_coefficients(formula, structure, coordinates, asked):
    assert_key(formula, structure, "flexibility-coefficient", coordinates=coordinates, asked=asked)


@pytest.mark.parametrize(("formula", "asked"), [("EA/(2*sqrt(2)*L) + EA/L", (2, 2)), ("-EA/(2*sqrt(2)*L)", (1, 2))])
def test_a_truss_joint(formula, asked):
    truss = {
        "kind": "truss",
        "nodes": {"O": [0, 0], "A": ["-L", "L"], "B": [0, "L"]},
        "members": {"OA": {"EA": "EA"}, "OB": {"EA": "EA"}},
        "supports": {"A": "pin", "B": "pin"},
    }
    assert_key(formula, truss, "truss-joint", coordinates=[["O", "x"], ["O", "y"]], asked=asked)


@pytest.mark.parametrize(("formula", "index"), [("EA/L", 1), ("12*EI/L**3", 2), ("4*EI/L", 3)])
def test_the_stiffnesses_of_a_member(formula, index):
    member = beam({"A": "fixed"}, "L") | {"kind": "frame", "members": {"AB": {"EI": "EI", "EA": "EA"}}}
    coordinates = [["B", "x"], ["B", "y"], ["B", "turn"]]
    assert_key(formula, member, "member-stiffness", coordinates=coordinates, asked=(index, index))


def test_torsional_stiffness():
    assert_key("G*J/L", beam({"A": "fixed"}, "L"), "member-stiffness", kind="torsional", length="L", G="G", J="J")
    tube = {"kind": "torsional", "length": 2, "G": 8e7, "diameter": 0.1, "bore": 0.08}
    found = key(beam({"A": "fixed"}, 2) | {"members": {"AB": {"EI": 1}}}, "member-stiffness", **tube)
    assert found["K_T"] == pytest.approx(231.85, rel=1e-4)


@pytest.mark.parametrize(
    ("formula", "end", "load"),
    [
        ("-w*L**2/12", "AB", {"udl": "w"}),
        ("2*P*L/27", "BA", {"point": "P", "at": "L/3"}),
        ("w*L**2/20", "BA", {"varying": [0, "w"]}),
        ("-11*w*L**2/192", "AB", {"udl": "w", "to": "L/2"}),
        ("M/4", "AB", {"couple": "M", "at": "L/2"}),
    ],
)
def test_fixed_end_moments(formula, end, load):
    span = beam({"A": "fixed", "B": "fixed"}, "L", loads=[{"member": "AB", **load}])
    assert_key(formula, span, "fixed-end-moment", end=end)


def test_the_reciprocal_theorem():
    """20 kN on the tip of an overhang lifts the span by 4 mm, so 50 kN on the span lifts the tip by 10 mm."""
    keys = beam({"A": "pin", "C": "roller"}, 3, 6, 8) | {"members": {name: {"EI": 1} for name in ("AB", "BC", "CD")}}
    details = {"coordinates": [["D", "y"], ["B", "y"]], "loads": [20, 50], "measured": 0.004}
    assert key(keys, "reciprocal-theorem", **details) == {"delta_D": pytest.approx(-10)}


def test_a_key_that_the_second_route_does_not_confirm_is_refused():
    """The table of end stiffnesses does not cover a far end that is held by another span."""
    continuous = beam({"A": "fixed", "B": "roller", "C": "roller", "D": "fixed"}, 4, 8, 12)
    with pytest.raises(DisagreementError):
        key(continuous, "stiffness-coefficient", coordinates=[["B", "turn"]], asked=(1, 1))


@pytest.mark.parametrize("symbolic", [False, True])
@pytest.mark.parametrize("topic", TOPICS)
def test_drawn_questions_give_their_data_and_a_working_that_a_calculator_confirms(topic, symbolic):
    for index, units in enumerate(UNITS):
        top = {"units": units, "convention": ("clockwise", "anticlockwise")[index % 2]}
        for variant in drawn(
            "short", 1 if symbolic else 3, top, topics=[topic], level=LEVELS[index % 3], symbolic=symbolic
        ):
            sections, question = solution_working(variant).sections, page_text(question_blocks(variant))
            assert variant.marks == 2
            assert {step for section in sections for step in section.steps} >= variant.answers.keys()
            check_lines(sections, VALUES)
            if units != "N-mm":
                check_no_noise(sections)
            if TOPICS[topic].has_symbols:
                (answer,) = variant.answers.values()
                assert isinstance(answer.value, str) == symbolic
                assert _gives_rigidity(variant.model, question) if not symbolic else _names_symbols(answer, question)


def _gives_rigidity(structure, question):
    return structure.rigidity_symbol or re.search(r"E[IA] = \d", question)


def _names_symbols(answer, question):
    return names(parse(answer.value)) <= set(question.partition("may use")[2])


def test_a_set_of_every_topic_is_printed_and_marked(tmp_path):
    problems = [
        f'[[problems]]\nfamily = "short"\ntopics = ["{t}"]\nsymbolic = {s}\n' for t in TOPICS for s in ("false", "true")
    ]
    (tmp_path / "quiz.toml").write_text('seed = "short"\n' + "".join(problems))
    assert sidesway("generate", tmp_path / "quiz.toml", "--count", 2, "--out", tmp_path / "set").status == 0
    assert len(list(tmp_path.glob("set/*/*.pdf"))) == 4
    with (tmp_path / "answers.csv").open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, ["student_id", "problem", "quantity", "value"], extrasaction="ignore")
        writer.writeheader()
        for row in rows(tmp_path / "set/private/key.csv"):
            typed = row["value"].lstrip("'").replace("**", "^").replace("*", "").replace("L", "l")
            writer.writerow(row | {"value": typed if row["student_id"] == "S001" else "77777"})
    assert sidesway("grade", tmp_path / "set", tmp_path / "answers.csv", "--out", tmp_path / "marks").status == 0
    assert [float(row["percent"]) for row in rows(tmp_path / "marks/grades.csv")] == [100, 0]
