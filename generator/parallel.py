"""One function over many items on several cores, with the results in order."""

import gc
import os
import signal
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice
from typing import Any, TypeVar

from ..solvers.errors import InputError

T = TypeVar("T")
R = TypeVar("R")

SHORT_JOB = 0.15  # seconds; work that ends sooner is not worth starting processes for
CHUNK_TIME = 0.05  # seconds of work sent to a process at a time
_LARGEST_CHUNK = 100
_CHUNKS_AHEAD = 4  # for each process: enough to keep it busy, and few enough to stream
_MOST_PROCESSES = 60  # Windows cannot wait on more

_function: Callable[[Any], Any]  # in a worker, what it was started for


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def mapped(function: Callable[[T], R], items: Iterable[T], jobs: int | None = 1) -> Iterator[R]:
    """`map`, on `jobs` processes, or on every core for 0 or None.

    The first items are done here, to learn how long one takes. Where processes are spawned, `function` is pickled
    once for each, so it may be a `partial` that holds something large.
    """
    jobs = min(jobs or cores(), _MOST_PROCESSES)
    waiting, spent, done = iter(items), 1e-9, 0
    yield from map(function, islice(waiting, 1))  # not timed, since it pays for the imports
    for item in waiting:
        start = time.perf_counter()
        result = function(item)
        spent, done = spent + time.perf_counter() - start, done + 1
        yield result
        if jobs > 1 and spent >= SHORT_JOB:
            break
    size = int(min(1 + CHUNK_TIME * done / spent, _LARGEST_CHUNK))
    chunks = iter(lambda: list(islice(waiting, size)), [])
    first = list(islice(chunks, max(jobs, 2)))
    if len(first) < 2:
        yield from map(function, chain(*first))
    else:
        yield from _pooled(function, chain(first, chunks), len(first))


def _pooled(function: Callable[[T], R], chunks: Iterator[list[T]], jobs: int) -> Iterator[R]:
    from concurrent.futures.process import BrokenProcessPool, ProcessPoolExecutor

    pool = ProcessPoolExecutor(jobs, initializer=_start, initargs=(function,))
    try:
        running = deque(pool.submit(_work, chunk) for chunk in islice(chunks, _CHUNKS_AHEAD * jobs))
        while running:
            results = running.popleft().result()
            running.extend(pool.submit(_work, chunk) for chunk in islice(chunks, 1))
            yield from results
    except BrokenProcessPool:
        raise InputError(
            "a worker process stopped, perhaps for want of memory. Run again with --jobs 1. "
            'A script that uses several jobs must start its work under `if __name__ == "__main__":`.'
        ) from None
    finally:
        pool.shutdown(cancel_futures=True)


def _start(function: Callable[[Any], Any]) -> None:
    import threading

    global _function
    _function = function
    gc.freeze()  # searching what was imported for cycles would take a sixth of the time
    gc.set_threshold(50_000)
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent to deal with
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    """A killed run must leave no worker behind."""
    import multiprocessing

    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _work(chunk: list[Any]) -> list[Any]:
    return [_function(item) for item in chunk]
