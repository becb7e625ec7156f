"""A limit on the processor time that exact arithmetic may take, since its numbers can grow without bound."""

import time
from collections.abc import Callable
from contextvars import ContextVar
from functools import wraps
from typing import ParamSpec, TypeVar

from .errors import InputError

MOST_SECONDS = 10

P = ParamSpec("P")
T = TypeVar("T")

_deadline: ContextVar[float | None] = ContextVar("deadline", default=None)


def bounded(function: Callable[P, T]) -> Callable[P, T]:
    """Start the clock for this call, unless it is running already."""

    @wraps(function)
    def timed(*arguments: P.args, **keywords: P.kwargs) -> T:
        token = _deadline.set(_deadline.get() or time.thread_time() + MOST_SECONDS)
        try:
            return function(*arguments, **keywords)
        finally:
            _deadline.reset(token)

    return timed


def check_patience() -> None:
    if (deadline := _deadline.get()) and time.thread_time() > deadline:
        raise InputError(
            "the exact answer is too long to work out. Solve it in decimals, or give numbers for some of the symbols."
        )
