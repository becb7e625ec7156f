"""The practice site as a WSGI application, with its limits and its error pages."""

import threading
from os import PathLike
from pathlib import Path
from typing import Any

from flask import Flask, Response, render_template
from werkzeug.exceptions import HTTPException

from ...generator.assignment import Assignment
from ...solvers.errors import InputError
from ...templates import web
from ...templates.answers import quantity_text
from ...templates.web.blocks import blocks_html, text_html
from ...templates.web.readings import reading_text
from .exercise import StaleLinkError
from .pages import LARGEST_SHEET, pages
from .topics import Topics, UnknownTopicError, method_words

LARGEST_FORM = 64_000
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; font-src 'self'; "
        "connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
}
_EXPLANATIONS = {
    404: "There is no page at this address. Check that the whole link was copied.",
    413: f"That is too much to send: an answer sheet may be up to {LARGEST_SHEET // 10**6} MB, and an answer is short.",
    500: "Something went wrong on the server. Try another problem.",
}


class _Site(Flask):
    """Requests take turns: problems and fonts are worked out lazily and shared, and Python has one core anyway."""

    _turn = threading.Lock()

    def full_dispatch_request(self, *context: Any) -> Response:
        with self._turn:
            return super().full_dispatch_request(*context)


def create_app(assignment: str | PathLike[str] | None = None) -> Flask:
    """The site, which also offers the kinds of problem in an assignment file if one is named."""
    folder = Path(web.__file__).parent
    site = _Site(__name__, template_folder=folder / "practice", static_folder=folder / "static")
    site.config.update(
        TOPICS=Topics(Assignment.read(assignment) if assignment else None),
        MAX_CONTENT_LENGTH=LARGEST_FORM,
        MAX_FORM_PARTS=20,
    )
    site.jinja_env.trim_blocks = site.jinja_env.lstrip_blocks = True
    site.jinja_env.filters.update(
        blocks=blocks_html,
        text=text_html,
        quantity=lambda answer: text_html(quantity_text(answer)),
        reading=lambda entry: text_html(reading_text(entry)),
        method=method_words,
    )
    site.register_blueprint(pages)
    site.register_error_handler(InputError, _refusal)
    site.register_error_handler(HTTPException, _http_error)
    site.after_request(_with_headers)
    return site


def _with_headers(response: Response) -> Response:
    response.headers.update(_HEADERS)
    return response


def _refusal(error: InputError) -> tuple[str, int]:
    if isinstance(error, StaleLinkError):
        return render_template("error.html", title="This link has expired", message=error, topic=error.topic), 410
    if isinstance(error, UnknownTopicError):
        return render_template("error.html", title="No such problem", message=error), 404
    return render_template("error.html", title="That cannot be done", message=error), 400


def _http_error(error: HTTPException) -> tuple[str, int, list[tuple[str, str]]]:
    code = error.code or 500
    is_stock = error.description == type(error).description
    message = _EXPLANATIONS.get(code, error.description) if is_stock or code == 413 else error.description
    return render_template("error.html", title=error.name.capitalize(), message=message), code, error.get_headers()
