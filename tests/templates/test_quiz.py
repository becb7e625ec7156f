"""The Moodle bank is parsed back, and answered as Moodle would mark it."""

import base64
import html
import re
from dataclasses import replace
from functools import cache
from xml.etree import ElementTree

from sidesway.generator.assignment import Assignment
from sidesway.generator.record import Answer, Variant
from sidesway.generator.variants import draw_variant
from sidesway.templates.quiz import moodle_quiz
from support.cases import case

BLANK = re.compile(r"\{(\d+):(NUMERICAL|MULTICHOICE):([^}]*)\}")
NUMBER = r"-?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
FAMILIES = ["beam", "frame", "sway-frame", "truss", "space-truss", "short"]


def assignment_of(*families, **keys):
    return Assignment.from_dict({"problems": [{"family": family} for family in families], **keys})


def questions(assignment, variants):
    return list(ElementTree.fromstring(moodle_quiz(assignment, variants)))


def shown(text):
    """Moodle decodes entities and then its own escapes; the browser decodes entities again."""
    return html.unescape(html.unescape(text).replace("\\#", "#"))


def blanks(question):
    """Each blank's weight, kind and alternatives, which are a share of the marks, an answer and feedback."""
    found = []
    for weight, kind, body in BLANK.findall(question.findtext("questiontext/text")):
        parts = [re.fullmatch(r"(=|%\d+%)?(.+?)(?:(?<!\\)#(.*))?", text).groups("") for text in body.split("~")]
        shares = [1 if mark == "=" else int(mark.strip("%") or 0) / 100 for mark, _, _ in parts]
        alternatives = [(share, *map(shown, part[1:])) for share, part in zip(shares, parts, strict=True)]
        found.append((int(weight), kind, alternatives))
    return found


def marked(blank, typed):
    for share, answer, feedback in blank[2]:
        value, margin = map(float, re.fullmatch(f"({NUMBER}):({NUMBER})", answer).groups())
        if abs(typed - value) <= margin:
            return share, feedback
    return 0, ""


def propped_cantilever(**changes):
    """12 kN/m on 6 m: wL²/8 = 54 kN·m at the wall, and 3wL/8 = 27 kN on the prop."""
    keys = {
        "kind": "beam",
        "nodes": {"A": [0, 0], "B": [6, 0]},
        "members": {"AB": {"EI": 1}},
        "supports": {"A": "fixed", "B": "roller"},
        "loads": [{"member": "AB", "udl": 12}],
    }
    answers = {
        "Ds": Answer("Ds", "Degree of static indeterminacy", "count", "", 1, 0, 1),
        "M_AB": Answer("M_AB", "Moment at A", "moment", "kN·m", -54.0, 54, 2.5),
        "Ry_B": Answer("Ry_B", "Reaction at B", "force", "kN", 27.0, 45, 1.5),
    }
    return replace(Variant("s1", 1, "beam", "stiffness", "easy", "Analyse the beam.", keys, answers), **changes)


@cache
def bank():
    assignment = assignment_of(*FAMILIES, title="Term 1/2")
    variants = [draw_variant(assignment, n, "quiz", student) for student in ("ZQ71", "ZQ72") for n in range(1, 7)]
    return variants, moodle_quiz(assignment, variants + variants[:3])


def test_each_problem_has_a_category_with_each_variant_once():
    root = ElementTree.fromstring(bank()[1])
    assert [question.get("type") for question in root] == ["category", "cloze", "cloze"] * 6
    assert root[3].findtext("category/text") == "$course$/top/Term 1//2/Problem 2"
    assert b"ZQ7" not in bank()[1]


def test_the_key_earns_full_marks_and_a_value_outside_the_tolerance_does_not():
    clozes = [question for question in ElementTree.fromstring(bank()[1]) if question.get("type") == "cloze"]
    for question, variant in zip(clozes, sorted(bank()[0], key=lambda variant: variant.problem), strict=True):
        for blank, answer in zip(blanks(question), variant.answers.values(), strict=True):
            if not isinstance(answer.value, str):
                assert marked(blank, float(f"{answer.value:.4g}"))[0] == 1
                assert marked(blank, answer.value + 1.02 * max(abs(answer.value) / 100, answer.scale / 500))[0] < 1


def test_every_picture_is_attached_to_the_text_that_shows_it():
    for field in ElementTree.fromstring(bank()[1]).iterfind("question/*[@format='html']"):
        shown = re.findall(r'src="@@PLUGINFILE@@/([^"]+)" alt="[^"]+"', field.findtext("text"))
        assert shown == [file.get("name") for file in field.iter("file")]
        assert shown or field.tag == "generalfeedback"
        for file in field.iter("file"):
            assert ElementTree.fromstring(base64.b64decode(file.text)).tag.endswith("svg")


def test_marks_tolerance_and_named_mistakes():
    assignment = assignment_of("beam", tolerance={"relative": 0.02}, marking={"mistake": 0.4})
    _, question = questions(assignment, [propped_cantilever()])
    count, moment, reaction = blanks(question)
    assert [count[0], moment[0], reaction[0]] == [2, 5, 3]
    assert [marked(count, typed)[0] for typed in (1, 1.001, -1)] == [1, 0, 0]
    assert [marked(moment, typed)[0] for typed in (-55.07, -55.09, 54, 0, 1000)] == [1, 0, 0.4, 0, 0]
    assert "sign" in marked(moment, 54)[1]
    for blank, typed in ((moment, -36), (reaction, 36)):  # wL²/12 and wL/2: the prop taken as a wall
        share, feedback = marked(blank, typed)
        assert share == 0.4
        assert "fixed" in feedback
    assert "54" not in re.sub(BLANK, "", question.findtext("questiontext/text"))
    assert "<mfrac>" in question.findtext("generalfeedback/text")


def test_an_instructors_words_stay_words():
    words = "{1:SA:=x} <b> ]]> & \x07~#"
    category, question = questions(assignment_of("beam", title=words), [propped_cantilever(task=words)])
    text = question.findtext("questiontext/text")
    assert words.replace("\x07", "") in category.findtext("category/text")
    assert words.replace("\x07", "") in html.unescape(text)
    assert "<b>" not in text
    assert text.count("{") == 3


def test_a_choice_is_a_list_to_pick_from():
    choices = ("force", "=a~b#c}")
    answer = Answer("method", "Which method", "choice", "", "force", 0, 1, choices)
    variant = propped_cantilever()
    _, question = questions(assignment_of("beam"), [replace(variant, answers={**variant.answers, "method": answer})])
    assert blanks(question)[-1][1:] == ("MULTICHOICE", [(1, "force", ""), (0, "=a~b#c}", "")])


def test_an_answer_in_symbols_is_asked_as_its_value():
    answers = {"M_AB": Answer("M_AB", "Moment at A", "moment", "", "W*L/32", 0, 1)}
    variant = propped_cantilever(structure=case("symbolic-l-frame").to_dict(), answers=answers)
    _, question = questions(assignment_of("frame"), [variant])
    words = re.sub("<[^>]+>", "", question.findtext("questiontext/text"))
    L, W = map(float, re.search(r"for L = ([\d.]+), W = ([\d.]+)\.", words).groups())
    assert marked(blanks(question)[0], W * L / 32)[0] == 1
    assert marked(blanks(question)[0], W * L / 16)[0] == 0
