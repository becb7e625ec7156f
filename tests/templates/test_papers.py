import re
from dataclasses import replace

import pypdfium2
import pytest
from PIL import Image

from sidesway.generator.assignment import Assignment
from sidesway.generator.record import Answer, Student, Variant
from sidesway.solvers import InputError, Structure
from sidesway.solvers.hand.calculation import METHODS, calculate
from sidesway.solvers.solving import verified
from sidesway.solvers.worked import worked_solution
from sidesway.solvers.working import Diagram
from sidesway.templates.figures.draw import figure
from sidesway.templates.pdf.exam import exam_pdf, markers_key_pdf
from sidesway.templates.pdf.papers import questions_pdf, solutions_pdf, working_pdf
from sidesway.templates.pdf.preview import preview_pdf
from support.cases import case
from support.ink import PAGE, Ink
from support.pages import assert_inside_margins, page_texts

ANN = Student("21/CE/045", "Ann Łęcka")
ASSIGNMENT = Assignment.from_dict(
    {
        "title": "Assignment 3",
        "seed": "a-secret-seed",
        "course": "CE 302",
        "due": "Friday at noon",
        "instructions": "Show your working.",
        "problems": [{"family": "beam"}],
    }
)
ANSWERS = (
    Answer("Ds", "Degree of static indeterminacy", "count", "", 2, 2, 1),
    Answer("M_AB", "Moment at end A of AB", "moment", "kN·m", -85.9375, 85.9375, 4.5),
    Answer("M_CB", "Moment at end C of BC", "moment", "kN·m", 0.5, 85.9375, 4.5),
)
BEAM = Variant(
    ANN.student_id,
    1,
    "beam",
    "stiffness",
    "easy",
    "Analyse the beam.",
    case("beam-two-spans").to_dict(),
    {answer.quantity: answer for answer in ANSWERS},
)


def text_of(pdf):
    return " ".join(page_texts(pdf))


def test_the_question_paper_holds_all_that_a_student_needs():
    text = text_of(questions_pdf(ASSIGNMENT, ANN, [BEAM], "S-KXQ7"))
    wanted = ["CE 302", "Assignment 3", "Ann Łęcka", "21/CE/045", "S-KXQ7", "Friday at noon", "Show your working."]
    wanted += ["positive clockwise", "within 1 %", "within 0.2 %", "answer sheet", "Problem 1", "10 marks"]
    wanted += ["Analyse the beam.", "60 kN/m", "Moment at end A of AB kN·m 4.5"]
    assert [words for words in wanted if words not in text] == []


@pytest.mark.parametrize(
    "paper",
    [lambda a, v: questions_pdf(a, ANN, [v], "S-KXQ7"), lambda a, v: exam_pdf(a, [(ANN, [v])])],
    ids=["questions", "exam"],
)
def test_a_paper_is_the_same_bytes_whatever_the_key_and_the_seed(paper):
    other = {name: replace(answer, value=123.0, scale=456.0) for name, answer in BEAM.answers.items()}
    reseeded = ASSIGNMENT.model_copy(update={"seed": "another"})
    assert paper(ASSIGNMENT, BEAM) == paper(reseeded, replace(BEAM, answers=other))


def test_the_briefing_is_shown_only_where_steps_are_asked():
    plain, briefed = (
        text_of(questions_pdf(ASSIGNMENT, ANN, [replace(BEAM, method="flexibility", briefed=briefed)], "S"))
        for briefed in (False, True)
    )
    assert "redundant" in briefed.lower() and "redundant" not in plain.lower()


def test_the_solutions_hold_the_figure_the_working_and_the_key():
    text = text_of(solutions_pdf(ASSIGNMENT, ANN, [BEAM]))
    places = [text.index(words) for words in ("21/CE/045", "60 kN/m", "−80", "agree", "Answers to problem 1")]
    assert places == sorted(places)
    assert "−85.938" in text[places[-1] :]


def test_each_problem_has_a_bookmark():
    solutions = solutions_pdf(ASSIGNMENT, ANN, [BEAM, replace(BEAM, problem=2)])
    marks = [(mark.get_title(), mark.get_dest().get_index()) for mark in pypdfium2.PdfDocument(solutions).get_toc()]
    assert [title for title, _ in marks] == ["Problem 1", "Problem 2"]
    assert all(title in page_texts(solutions)[page] for title, page in marks)


def test_a_step_named_in_a_description_is_typeset():
    asked = {"F_1_1": Answer("F_1_1", "Rotation at X_1 of N1_N2", "moment", "", 1, 1, 1)}
    text = text_of(questions_pdf(ASSIGNMENT, ANN, [replace(BEAM, answers=asked)], "S"))
    assert "X_1" not in text and "of N1_N2" in text


@pytest.mark.parametrize("paper", ["A4", "Letter"])
def test_long_words_from_people_stay_on_the_page(paper, tmp_path):
    Image.new("RGBA", (900, 100), "navy").save(tmp_path / "logo.png")
    long = {"title": "Title " * 60, "course": "C" * 400, "due": "soon " * 80, "instructions": "Read this.\n" * 90}
    assignment = ASSIGNMENT.model_copy(update={**long, "paper": paper, "logo": str(tmp_path / "logo.png")})
    student = Student("9" * 120, "Wolfeschlegelsteinhausen " * 12 + "王" * 80)
    variants = [replace(BEAM, task="Analyse. " * 700)]
    questions = questions_pdf(assignment, student, variants, "S")
    assert text_of(questions).count("Read this.") == 90 and text_of(questions).count("Analyse.") == 700
    assert_inside_margins(questions)
    assert_inside_margins(exam_pdf(assignment, [(student, variants)]))
    assert_inside_margins(markers_key_pdf(assignment, [(student, variants)]))


def test_the_logo_is_printed_in_proportion(tmp_path):
    Image.new("RGB", (300, 200), "navy").save(tmp_path / "logo.jpg")
    assignment = ASSIGNMENT.model_copy(update={"logo": str(tmp_path / "logo.jpg")})
    page = pypdfium2.PdfDocument(questions_pdf(assignment, ANN, [BEAM], "S"))[0]
    [(left, bottom, right, top)] = [o.get_bounds() for o in page.get_objects() if isinstance(o, pypdfium2.PdfImage)]
    assert (right - left) / (top - bottom) == pytest.approx(1.5, rel=0.01)


def test_a_logo_that_is_no_picture_is_refused(tmp_path):
    (tmp_path / "logo.png").write_text("<svg/>")
    with pytest.raises(InputError, match=r"logo\.png.*PNG or JPEG"):
        questions_pdf(ASSIGNMENT.model_copy(update={"logo": str(tmp_path / "logo.png")}), ANN, [BEAM], "S")


def test_each_exam_paper_starts_on_the_front_of_a_sheet():
    papers = [(Student(f"id{count}x", "Ann"), [BEAM] * count) for count in (1, 2, 4, 5)]
    texts = page_texts(exam_pdf(ASSIGNMENT, iter(papers)))
    owners = [set(re.findall(r"id\dx", text)) for text in texts]
    assert all(len(owner) == 1 for owner in owners) and owners[::2] == owners[1::2]
    assert sum("Page 1 of" in text for text in texts[::2]) == 4


def test_a_lettered_version_has_lines_for_the_name_and_id():
    text = text_of(exam_pdf(ASSIGNMENT, [(Student("B", version=True), [BEAM])]))
    assert "Name Student id Version B" in text


def test_the_markers_key_gives_ranges_rounded_inwards():
    text = text_of(markers_key_pdf(ASSIGNMENT, [(ANN, [BEAM])]))
    assert "−85.938 −86.796 −85.079" in text  # 1 % of 85.9375 is 0.859375
    assert "0.5 0.32813 0.67187" in text  # 0.2 % of it is 0.171875
    assert "2 exactly" in text


def test_the_preview_shows_every_sample():
    frame = replace(BEAM, problem=2, family="frame", structure=case("frame-two-storeys-sway").to_dict())
    pdf = preview_pdf(ASSIGNMENT, [[BEAM] * 12, [frame] * 3])
    assert text_of(pdf).count("60 kN/m") >= 12 and "Sample 12" in text_of(pdf) and "Problem 2" in text_of(pdf)
    assert_inside_margins(pdf)


def tall_frame(bays, storeys):
    nodes = {f"N{i}x{j}": [5 * i, 3 * j] for j in range(storeys + 1) for i in range(bays + 1)}
    columns = [(f"N{i}x{j}", f"N{i}x{j + 1}") for j in range(storeys) for i in range(bays + 1)]
    beams = [(f"N{i}x{j + 1}", f"N{i + 1}x{j + 1}") for j in range(storeys) for i in range(bays)]
    members = {f"{a}_{b}": {"ends": [a, b], "EI": 2} for a, b in columns + beams}
    loads = [{"member": f"{a}_{b}", "udl": 20} for a, b in beams] + [{"node": "N0x1", "fx": 15}]
    supports = {f"N{i}x0": "fixed" for i in range(bays + 1)}
    return Structure.from_dict(
        {"kind": "frame", "nodes": nodes, "members": members, "supports": supports, "loads": loads}
    )


def test_a_frame_too_dense_for_all_its_labels_keeps_the_largest_and_leads_none_far_away():
    solution = verified(tall_frame(6, 12))
    ink = Ink(figure(Diagram("moment", solution), PAGE))
    largest = max(abs(value) for name, value in solution.items() if name.startswith("M_"))
    assert f"{largest:.4g}" in ink.texts
    assert ink.faults() == [] and ink.leaders == []


@pytest.mark.parametrize("method", [method for method in METHODS if method != "three-moment"])
def test_the_working_of_a_big_frame_stays_on_the_page(method):
    frame = tall_frame(2, 3)
    assert_inside_margins(working_pdf([("Frame", frame, worked_solution(calculate(frame, method)))], "Letter"))
