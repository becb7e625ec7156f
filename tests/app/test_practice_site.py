import html
import io
import re

import pypdfium2
import pytest

from sidesway.app.practice import exercise as exercises
from sidesway.app.practice.exercise import Exercise, repetition_warnings
from sidesway.app.practice.hints import hints
from sidesway.app.practice.site import create_app
from sidesway.app.practice.topics import Topics, topic_code
from sidesway.generator.assignment import Assignment
from sidesway.generator.problem import SUITED_METHODS
from sidesway.generator.variants import draw_variant
from sidesway.solvers import Structure, verify
from sidesway.solvers.notation import number_text
from sidesway.templates.terminal import blocks_text
from support.cases import CASES

PAIRS = [(family, method) for family, methods in SUITED_METHODS.items() for method in methods if family != "short"]


@pytest.fixture(scope="module")
def client():
    return create_app().test_client()


def drawn(family="beam", method="stiffness", level="medium", seed="abcdef"):
    return Exercise.drawn(Topics()[topic_code(family=family, method=method, level=level)], seed)


def typed(variant):
    return {
        f"answer.{n}": a.value if isinstance(a.value, str) else f"{a.value:.4g}" for n, a in variant.answers.items()
    }


def words(response):
    return " ".join(html.unescape(re.sub("<[^>]*>", " ", response.text)).split())


@pytest.mark.parametrize(("family", "method"), [*PAIRS, ("short", "stiffness")])
def test_every_kind_of_problem_can_be_solved_and_shown(client, family, method):
    exercise = drawn(family, method)
    page = f"/p/{exercise.link}"
    assert "Every answer is right" in client.post(page, data=typed(exercise.variant) | {"check": ""}).text
    assert "<math" in client.get(f"{page}/solution").text
    if family != "short":
        variant, stages = exercise.guided
        assert "Every answer is right" in client.post(f"{page}/guided", data=typed(variant) | {"check": ""}).text
        assert set(variant.answers) > set(exercise.variant.answers)
        assert "The remaining answers" not in [stage.title for stage in stages]


@pytest.mark.parametrize(("family", "method"), PAIRS)
def test_hints_lead_up_to_the_value(family, method):
    exercise = drawn(family, method)
    for answer in exercise.guided[0].answers.values():
        *before, last = hints(exercise.working, answer)
        assert number_text(answer.value) in blocks_text(last.blocks)
        assert len(before) >= 2, answer.quantity
        assert all(block.result is None for hint in before for block in hint.blocks if getattr(block, "step", ""))


def test_a_hint_gives_the_unit_load_table_without_its_sums():
    exercise = drawn("truss", "flexibility")
    (table,) = hints(exercise.working, exercise.guided[0].answers["F_1_1"])[2].blocks
    assert [row[0] for row in table.rows] == list(exercise.variant.structure["members"])


def test_no_right_value_is_in_the_page_until_it_is_asked_for(client):
    exercise = drawn()
    wrong = dict.fromkeys(typed(exercise.variant), "987")
    shown = words(client.get(f"/p/{exercise.link}")) + words(
        client.post(f"/p/{exercise.link}", data=wrong | {"check": ""})
    )
    values = [
        number_text(abs(answer.value), figures) for answer in exercise.variant.answers.values() for figures in (4, 5)
    ]
    assert [value for value in values if len(value) > 4 and value in shown] == []
    name, answer = next(iter(exercise.variant.answers.items()))
    assert number_text(answer.value) in words(
        client.post(f"/p/{exercise.link}", data={"hint": name, f"hints.{name}": 3})
    )


def test_a_left_out_load_is_named(client):
    exercise = drawn()
    keys = exercise.variant.structure
    slipped = verify(Structure.from_dict(keys | {"loads": keys["loads"][1:]}))
    form = {f"answer.{name}": f"{slipped[name]:.4g}" for name in exercise.variant.answers}
    assert 'data-mistake="load-omitted"' in client.post(f"/p/{exercise.link}", data=form | {"check": ""}).text


def test_only_the_answer_that_is_checked_is_told(client):
    exercise = drawn()
    form = typed(exercise.variant) | {"check": next(iter(exercise.variant.answers))}
    assert client.post(f"/p/{exercise.link}", data=form).text.count('data-verdict="correct"') == 1


def test_typed_text_stays_text(client):
    exercise = drawn()
    name = next(iter(exercise.variant.answers))
    response = client.post(f"/p/{exercise.link}", data={f"answer.{name}": '"><b>{{7*7}}', "check": name})
    assert "<b>" not in response.text
    assert "{{7*7}}" in response.text
    assert "costs nothing" in response.text


def test_a_link_brings_back_the_same_problem_on_another_server(client):
    place = client.get("/new?family=truss&method=flexibility&units=kip-ft").headers["Location"]
    assert len(place) < 25
    assert client.get(place).text == create_app().test_client().get(place).text


def test_a_link_from_a_version_that_draws_differently_says_so(monkeypatch):
    link = drawn().link
    monkeypatch.setattr(exercises, "draw_variant", lambda *arguments: draw_variant(*arguments, attempt=1))
    response = create_app().test_client().get(f"/p/{link}")
    assert (response.status_code, "<svg" in response.text) == (410, False)
    assert "draws its problems differently" in response.text


@pytest.mark.parametrize(
    ("address", "status", "reason"),
    [
        ("/p/nonsense", 404, "whole link"),
        ("/p/zz9zz-abcdef-000000", 404, "whole link"),
        ("/p/a1-abcdef-000000", 404, "whole link"),
        ("/elsewhere", 404, "no page"),
        ("/new?family=truss&method=kani", 400, "Choose stiffness, flexibility or direct stiffness"),
        ("/new?family=<i>", 400, "Unknown family '<i>'"),
        ("/new?family=beam&mistake=none", 400, "no mistake of that name"),
    ],
)
def test_a_bad_address_gets_a_clear_page(client, address, status, reason):
    response = client.get(address)
    assert response.status_code == status
    assert reason in words(response)
    assert response.headers["Content-Security-Policy"].startswith("default-src 'none'")


@pytest.mark.parametrize(
    ("form", "status"),
    [
        ({"check": "M_ZZ"}, 400),
        ({"hints.NAME": "²"}, 400),
        ({"answer.NAME": "1" * 201}, 400),
        ({"x": "1" * 70_000}, 413),
    ],
)
def test_a_bad_form_gets_a_clear_page(client, form, status):
    exercise = drawn()
    form = {key.replace("NAME", next(iter(exercise.variant.answers))): value for key, value in form.items()}
    response = client.post(f"/p/{exercise.link}", data=form)
    assert (response.status_code, "<h1>" in response.text) == (status, True)


def test_the_solution_by_another_method_and_as_pdf(client):
    page = f"/p/{drawn('frame', 'kani').link}"
    assert "By moment distribution" in client.get(f"{page}/solution").text
    assert "Redundant" in client.get(f"{page}/solution?method=flexibility").text
    assert client.get(f"{page}/solution?method=three-moment").status_code == 400
    question, solution = (
        pypdfium2.PdfDocument(client.get(f"{page}/{name}.pdf").data) for name in ("question", "solution")
    )
    assert 1 <= len(question) < len(solution)


def test_a_new_problem_on_which_a_mistake_would_show(client):
    for _ in range(3):
        link = client.get("/new?topic=bs2mc&mistake=settlement-ignored").headers["Location"].removeprefix("/p/")
        assert "settlement" in str(Exercise.linked(Topics(), link).variant.structure["supports"])


def test_a_sheet_is_read_back_cell_by_cell(client):
    sheet = "student_id;problem;quantity;unit;value\n007;1;M_AB;kN·m;−85,94\n007;1;Ry_A;kN;<b>12 or 13\n"
    response = client.post("/sheet", data={"sheet": (io.BytesIO(sheet.encode()), "mine.csv")})
    assert "−85.94 kN·m" in words(response)
    assert "1 read, 1 unreadable" in response.text
    assert "<b>" not in response.text


@pytest.mark.parametrize(
    ("content", "status"),
    [(b"", 400), (bytes(range(256)) * 400, 400), (b"1" * 2_000_000, 413)],
    ids=["empty", "noise", "large"],
)
def test_a_file_that_is_no_sheet(client, content, status):
    assert client.post("/sheet", data={"sheet": (io.BytesIO(content), "mine.csv")}).status_code == status


def test_an_assignment_is_offered_without_its_seed(tmp_path):
    sites = []
    for seed in ("one secret", "another secret"):
        (tmp_path / "a.toml").write_text(f'title = "<Week 3>"\nseed = "{seed}"\n[[problems]]\nfamily = "truss"\n')
        sites.append(create_app(tmp_path / "a.toml").test_client())
    assert "&lt;Week 3&gt;: practice" in sites[0].get("/").text
    place = sites[0].get("/new?topic=a1").headers["Location"]
    assert sites[1].get(place).text == sites[0].get(place).text


def test_a_problem_with_few_variants_gets_a_warning():
    problems = [{"family": "beam"}, {"file": str(CASES / "beam-two-spans.toml")}]
    (warning,) = repetition_warnings(Topics(Assignment.from_dict({"problems": problems})))
    assert warning.startswith("problem 2 gave only 1 ")
