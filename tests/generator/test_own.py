import tomllib
from contextlib import suppress
from pathlib import Path

import pytest

from sidesway.generator import Assignment, generate
from sidesway.generator.draws import Draws
from sidesway.generator.own import own_problem
from sidesway.generator.rejection import RejectedError
from sidesway.solvers import InputError
from support.cases import expected

EXAMPLES = Path(__file__).parents[2] / "examples"
CASES = Path(__file__).parents[1] / "data/cases"

PROPPED = """
kind = "beam"
{top}
[parameters]
L = {{ from = 4, to = 9, step = 0.5 }}
w = [10, 15, 20, 25]
{parameters}
[nodes]
A = [0, 0]
B = ["L", 0]
[members]
AB = {{ EI = {EI} }}
[supports]
A = "fixed"
B = {B}
[[loads]]
member = "AB"
{load}
"""


@pytest.fixture
def own(tmp_path):
    def assignment(top="", parameters="", EI='"2*EI"', B='"roller"', load='udl = "w"', problem=None, **keys):
        text = PROPPED.format(top=top, parameters=parameters, EI=EI, B=B, load=load)
        (tmp_path / "mine.toml").write_text(text, encoding="utf-8")
        return Assignment.from_dict(
            {"seed": "s", "problems": [{"file": "mine.toml", **(problem or {})}], **keys}, tmp_path
        )

    return assignment


def drawn(assignment, count=40):
    found = []
    for number in range(count):
        with suppress(RejectedError):
            keys, task = own_problem(assignment.problems[0], assignment).draw(Draws("test", number))
            found.append(keys | {"task": task})
    assert found
    return found


def test_a_propped_cantilever_has_the_textbooks_key(own, tmp_path):
    assignment = own(
        top='task = "Span {L} m, total load {w*L} kN, {{sic}}."\nask = ["M_AB", "Ry_B"]\nweights = { M_AB = 4 }'
    )
    for _, (variant,) in generate(assignment, 5, tmp_path / "set").each_student():
        L, w = variant.structure["nodes"]["B"][0], variant.structure["loads"][0]["udl"]
        assert variant.task == f"Span {L:g} m, total load {w * L:g} kN, {{sic}}."
        assert variant.structure["members"] == {"AB": {"EI": 2}}
        assert {name: (answer.value, answer.marks) for name, answer in variant.answers.items()} == {
            "M_AB": (pytest.approx(-w * L**2 / 8), 8),
            "Ry_B": (pytest.approx(3 * w * L / 8), 2),
        }


def test_every_value_of_a_range_or_list_is_drawn_and_no_other(own):
    assignment = own()
    found = drawn(assignment, 120)
    assert {keys["nodes"]["B"][0] for keys in found} == {4 + half / 2 for half in range(11)}
    assert {keys["loads"][0]["udl"] for keys in found} == {10, 15, 20, 25}
    assert own_problem(assignment.problems[0], assignment).variety == 44


def test_parameters_may_depend_on_each_other_in_any_order(own):
    assignment = own(
        parameters='P = "2*load"\nload = "w + 0.1"\na = { min = 1, max = "L - 1" }', load='point = "P"\nat = "a"'
    )
    for keys in drawn(assignment):
        (load,) = keys["loads"]
        assert load["point"] in (20.2, 30.2, 40.2, 50.2)
        assert load["at"] in range(1, int(keys["nodes"]["B"][0]))


@pytest.mark.parametrize(
    ("condition", "allowed"),
    [
        ("5 < L <= 6", {5.5, 6}),
        ("L ≥ 8 and L != 8.5", {8, 9}),
        ("L = 4 or L/10 + 0.2 == 0.9", {4, 7}),
    ],
)
def test_conditions(own, condition, allowed):
    assert {keys["nodes"]["B"][0] for keys in drawn(own(top=f'conditions = "{condition}"'))} == allowed


def test_a_parameter_may_be_a_word(own):
    assignment = own('task = "It acts {way}."', 'way = ["up", "down"]', load='udl = "w"\ndirection = "{way}"')
    found = {(keys["task"], keys["loads"][0].get("direction", "down")) for keys in drawn(assignment)}
    assert found == {("It acts up.", "up"), ("It acts down.", "down")}


def test_long_numbers_are_rounded_to_what_the_paper_prints(own):
    for keys in drawn(own(load='point = "w/3"\nat = "L/3"')):
        (load,) = keys["loads"]
        assert load["point"] in (3.333, 5, 6.667, 8.333)
        assert load["at"] == round(keys["nodes"]["B"][0] / 3, 3)


def test_a_settlement_stays_round_in_its_own_unit(own):
    (keys,) = drawn(own(EI="50000", B='{ type = "roller", settlement = "0.5 in" }', units="kip-ft"), 1)
    assert keys["units"] == "kip-ft"
    assert keys["supports"]["B"]["settlement"] == pytest.approx(0.5 / 12, rel=1e-12)


def test_the_paper_has_one_convention_and_a_couple_keeps_its_sense(own):
    file = {"top": 'convention = "anticlockwise"', "load": "couple = 30\nat = 2"}
    (told,), (untold,) = drawn(own(**file, convention="clockwise"), 1), drawn(own(**file), 1)
    assert (told["convention"], told["loads"][0]["couple"]) == ("clockwise", -30)
    assert (untold["convention"], untold["loads"][0]["couple"]) == ("anticlockwise", 30)


def test_values_that_make_no_structure_are_drawn_again(own):
    found = drawn(own(load='point = "w"\nat = 6'))
    assert found and all(keys["nodes"]["B"][0] >= 6 for keys in found)


def test_the_assignment_wins_over_the_file(own):
    (problem,) = own(top='method = "kani"\nmarks = 4', problem={"method": "flexibility"}).problems
    assert (problem.method, problem.marks) == ("flexibility", 4)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"load": 'udl = "w2"'}, r"loads\[1\]: udl = 'w2': 'w2' is not a parameter"),
        ({"load": 'udl = "A"'}, "no node or load can use them"),
        ({"load": 'point = 5\nat = "L + 1"'}, r"loads\[1\].*This was with L = "),
        ({"load": 'udl = "w"\nask = ["M_AB"]'}, "loads: ask cannot stand here. Move it above"),
        ({"top": 'tasks = "x"'}, "unknown key 'tasks'. Did you mean 'task'"),
        ({"top": 'task = "{span}"'}, "task: {span}: 'span' is not a parameter"),
        ({"top": 'conditions = ["L"]'}, r"conditions\[1\]: a condition compares"),
        ({"top": 'conditions = ["L > 1", "L > 20"]'}, '"L > 20" seldom or never holds'),
        ({"top": 'conditions = ["__import__(1) > 0"]'}, r"conditions\[1\]: '_' has no meaning"),
        ({"parameters": "a = { from = 5, to = 1 }"}, "parameters.a: 'from' is 5"),
        ({"parameters": "a = { from = 0.5, to = 1 }"}, "parameters.a: .*needs a step"),
        ({"parameters": "a = { from = 1, to = 2, stpe = 1 }"}, "unknown key 'stpe'. A range is written"),
        *(({"parameters": f'a = "{text}"'}, "a: a range is written") for text in ("4-8", "4 to 8", "4..8")),
        ({"parameters": "a = [4, 8, 0.5]"}, "For a range write { from = 4, to = 8, step = 0.5 }"),
        ({"parameters": 'a = ["4 m"]'}, "Put its unit where it is used"),
        ({"top": 'conditions = ["abs(L - 5) > 1"]'}, "there is no function 'abs'"),
        ({"top": 'conditions = ["(L > 5 or w > 10) and L < 8"]'}, "comparisons cannot stand in brackets"),
        ({"EI": "30000", "B": '{ type = "roller", settlement = 10 }'}, "supports.B: it moves by 10 m"),
        ({"parameters": "a = { from = 1, to = 2, step = 0 }"}, "step must be positive"),
        ({"parameters": "a = { from = 1, to = 1e20 }"}, "Use a larger step"),
        ({"parameters": "a = []"}, "parameters.a: the list is empty"),
        ({"parameters": "a = [true]"}, "parameters.a: True is not a number"),
        ({"parameters": "a = nan"}, "parameters.a: nan is not a number"),
        ({"parameters": 'a = "b"\nb = "2*a"'}, "a and b goes in a circle"),
        ({"parameters": 'a = ["5 mm"]'}, "Put its unit where it is used"),
        ({"parameters": 'a = ["fixed", "rollr"]'}, "Did you mean 'roller'"),
        ({"parameters": 'end = ["fixed", "roller"]', "B": '"end"'}, "parameters.end: .*same number"),
        ({"B": '{ type = "roller", settlement = "5 mm" }'}, "EI or EA is left as a symbol"),
        ({"parameters": 'end = ["spring", "roller"]', "B": '"end"'}, "parameters.end: with 'spring': supports.B"),
        ({"B": '{ type = "spring", ky = 40 }'}, "EI or EA is left as a symbol"),
    ],
)
def test_a_fault_is_named_as_the_assignment_is_read(own, change, message):
    with pytest.raises(InputError, match=rf"problems\[1\]: mine\.toml: .*{message}"):
        own(**change)


def test_a_structure_without_loads_is_refused(tmp_path):
    (tmp_path / "bare.toml").write_text((CASES / "frame-l-shaped.toml").read_text().split("[[loads]]")[0])
    with pytest.raises(InputError, match=r"bare\.toml: nothing acts"):
        Assignment.from_dict({"problems": [{"file": "bare.toml"}]}, tmp_path)


def test_a_spring_may_be_a_multiple_of_the_symbol(own):
    (keys,) = drawn(own(B='{ type = "spring", ky = "EI/4" }'), 1)
    assert keys["supports"]["B"]["ky"] == 0.25


def test_an_unknown_quantity_is_refused(own, tmp_path):
    with pytest.raises(InputError, match="M_AC"):
        generate(own(top='ask = ["M_AC"]'), 1, tmp_path / "set")


def test_a_parameter_left_unused_and_a_certain_zero_are_warned_of(own, tmp_path):
    keys = {
        "parameters": 'P = [1, 2]\nk = [1, 2]\nq = "k*w"\nc = 3',
        "load": 'udl = "q"',
        "top": 'ask = ["M_AB", "M_BA"]',
    }
    unused, zero = generate(own(**keys), 1, tmp_path / "set").manifest.checked["warnings"]
    assert "does not use P from" in unused and "can answer zero for M_BA." in zero


@pytest.mark.parametrize("name", ["beam-eccentric-load", "frame-two-storeys-symmetric", "truss-four-bars"])
def test_a_plain_structure_file_is_a_problem_too(name, tmp_path):
    assignment = Assignment.from_dict({"problems": [{"file": f"{name}.toml"}]}, CASES)
    problem_set = generate(assignment, 1, tmp_path / "set")
    assert problem_set.manifest.checked["warnings"] == []
    forces = {q: a.value for q, a in problem_set.variants("S001")[0].answers.items() if q[0] in "MNR"}
    assert forces and forces == pytest.approx({quantity: expected(name)["values"][quantity] for quantity in forces})


@pytest.mark.parametrize("path", sorted((EXAMPLES / "problems").glob("*.toml")), ids=lambda path: path.stem)
def test_each_example_gives_a_class_different_problems(path, tmp_path):
    text = path.read_text(encoding="utf-8")
    assert len(text.splitlines()) < 40
    problem_set = generate(Assignment.from_dict({"seed": "s", "problems": [{"file": str(path)}]}), 6, tmp_path / "set")
    variants = [variant for _, (variant,) in problem_set.each_student()]
    assert len({str(variant.structure) for variant in variants}) == 6
    assert {variant.method for variant in variants} == {tomllib.loads(text)["method"]}
    assert len({tuple(variant.answers) for variant in variants}) == 1


@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("*.toml")), ids=lambda path: path.stem)
def test_each_sample_assignment_generates(path, tmp_path):
    problem_set = generate(path, EXAMPLES / "roster.csv", tmp_path / "set")
    assert len(problem_set.variants("21/CE/045")) == path.read_text(encoding="utf-8").count("[[problems]]")
