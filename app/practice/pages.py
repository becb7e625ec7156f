"""The pages of the practice site. Each request carries all that is needed to answer it."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any

from flask import Blueprint, Response, abort, current_app, redirect, render_template, request, send_file, url_for
from werkzeug.wrappers import Response as AnyResponse

from ...generator.problem import SUITED_METHODS
from ...generator.record import Variant
from ...grader.reading.sheet_check import check_sheet
from ...solvers.errors import InputError
from ...solvers.mistakes.catalogue import CATALOGUE
from ...templates.answers import key_table
from ...templates.figures.words import describe
from ...templates.question import question_blocks, sign_convention, solution_working, tolerance_text
from ...templates.scripts import text_font_file
from ...templates.web.blocks import blocks_html, text_html, working_html
from .attempts import Attempt, attempt
from .exercise import Exercise, Stage, showing
from .papers import question_pdf as question_paper
from .papers import solution_pdf as solution_paper
from .topics import CONVENTIONS, FAMILIES, LEVELS, METHODS, UNITS, Topics, topic_code

LARGEST_SHEET = 1_000_000
LONGEST_ENTRY = 200
_MOST_HINTS = 4
_REMEMBERED = 400  # problems, only to save drawing them again

pages = Blueprint("pages", __name__)


def _topics() -> Topics:
    topics: Topics = current_app.config["TOPICS"]
    return topics


_linked: Callable[[Topics, str], Exercise] = lru_cache(maxsize=_REMEMBERED)(Exercise.linked)


@lru_cache(maxsize=_REMEMBERED)
def _question(topics: Topics, link: str, guided: bool) -> dict[str, Any]:
    exercise = _linked(topics, link)
    variant, assignment = exercise.guided[0] if guided else exercise.variant, exercise.topic.assignment
    return {
        "exercise": exercise,
        "question": blocks_html(question_blocks(variant)),
        "description": describe(variant.model) if variant.family != "short" else (),
        "signs": text_html(sign_convention(assignment.convention)),
        "tolerance": tolerance_text(assignment),
    }


@pages.get("/")
def home() -> str:
    topics = _topics()
    offered = {"families": FAMILIES, "methods": METHODS, "levels": LEVELS, "units": UNITS, "conventions": CONVENTIONS}
    return render_template(
        "home.html", assignment=topics.assignment, course_topics=topics.of_course, suited=SUITED_METHODS, **offered
    )


@pages.get("/new")
def new() -> AnyResponse:
    topic = _topics()[request.args.get("topic") or topic_code(**request.args.to_dict())]
    mistake = request.args.get("mistake", "")
    if mistake and mistake not in CATALOGUE:
        raise InputError("There is no mistake of that name.")
    exercise = showing(topic, mistake)
    if exercise is None:
        raise InputError(
            "No problem of this kind turned up on which that mistake would show. Try again, or another kind."
        )
    return redirect(url_for(".problem", link=exercise.link), 303)


@pages.route("/p/<link>", methods=["GET", "POST"])
def problem(link: str) -> str:
    return _answering(link, _linked(_topics(), link).variant, ())


@pages.route("/p/<link>/guided", methods=["GET", "POST"])
def guided(link: str) -> str:
    exercise = _linked(_topics(), link)
    if not exercise.methods:
        abort(404, "A short question has no steps to walk through.")
    return _answering(link, *exercise.guided)


def _answering(link: str, variant: Variant, stages: tuple[Stage, ...]) -> str:
    so_far = _attempt(_linked(_topics(), link), variant)
    if request.method == "POST" and "X-Replies-Only" in request.headers:
        return render_template("replies.html", attempt=so_far)
    question = _question(_topics(), link, bool(stages))
    return render_template("problem.html", attempt=so_far, stages=stages, longest_entry=LONGEST_ENTRY, **question)


def _attempt(exercise: Exercise, variant: Variant) -> Attempt:
    """The form holds what was typed, which answers were checked and how many hints were taken."""
    form, names = request.form, list(variant.answers)
    typed = {name: form[f"answer.{name}"] for name in names if f"answer.{name}" in form}
    checked = form.getlist("checked") + (names if form.get("check") == "" else form.getlist("check"))
    counts = {name: form.get(f"hints.{name}", "0") for name in names}
    if not set(names).issuperset(checked + form.getlist("hint")):
        raise InputError("The form names an answer that this problem does not ask for. Open the problem again.")
    if any(len(text) > LONGEST_ENTRY for text in typed.values()):
        raise InputError(f"An answer may be at most {LONGEST_ENTRY} characters long.")
    if not {str(count) for count in range(_MOST_HINTS + 1)}.issuperset(counts.values()):
        raise InputError("The form's count of hints is not one that this site gives. Open the problem again.")
    taken = {name: int(count) + (form.get("hint") == name) for name, count in counts.items()}
    return attempt(exercise, variant, typed, [name for name in names if name in checked], taken)


def _method(exercise: Exercise) -> str | None:
    method = request.args.get("method")
    if method is not None and method not in exercise.methods:
        raise InputError("That method does not suit this problem. Choose one of those that its solution offers.")
    return method


@pages.get("/p/<link>/solution")
def solution(link: str) -> str:
    exercise = _linked(_topics(), link)
    method = _method(exercise)
    working = solution_working(exercise.variant, method) if method else exercise.working
    return render_template(
        "solution.html",
        title=working.title,
        method=method or (exercise.variant.method if exercise.methods else None),
        working=working_html(working),
        key=blocks_html([key_table(exercise.variant)]),
        **_question(_topics(), link, False),
    )


@pages.get("/p/<link>/question.pdf")
def question_pdf(link: str) -> Response:
    return Response(question_paper(_linked(_topics(), link)), mimetype="application/pdf")


@pages.get("/p/<link>/solution.pdf")
def solution_pdf(link: str) -> Response:
    exercise = _linked(_topics(), link)
    return Response(solution_paper(exercise, _method(exercise)), mimetype="application/pdf")


@pages.get("/progress")
def progress() -> str:
    return render_template("progress.html")


@pages.route("/sheet", methods=["GET", "POST"])
def sheet() -> tuple[str, int]:
    if request.method == "GET":
        return render_template("sheet.html"), 200
    request.max_content_length = request.max_form_memory_size = LARGEST_SHEET
    upload = request.files.get("sheet")
    try:
        if upload is None or not upload.filename:
            raise InputError("Choose a file first.")
        return render_template("sheet.html", checked=check_sheet(upload.read(), upload.filename[:100])), 200
    except InputError as error:
        return render_template("sheet.html", refusal=str(error)), 400


@pages.get("/fonts/<any(upright, italic):style>.ttf")
def font(style: str) -> Response:
    return send_file(text_font_file(style == "italic"), mimetype="font/ttf", max_age=30 * 24 * 3600)
