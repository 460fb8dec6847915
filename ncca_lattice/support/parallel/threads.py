"""Work on all cores. Compiled kernels release the interpreter lock, so threads suffice."""

from __future__ import annotations

import contextvars
import os
from collections.abc import Callable, Collection, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from typing import TypeVar

T = TypeVar("T")
R = TypeVar("R")

_BETWEEN_LOOKS = 0.1  # seconds


def cores() -> int:
    """The number of cores this process may use."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def finished_among(futures: Collection[Future[R]]) -> set[Future[R]]:
    """Wait for at least one. On Windows, Ctrl-C cannot end a wait that has no timeout."""
    while not (done := wait(futures, _BETWEEN_LOOKS, FIRST_COMPLETED).done):
        pass
    return done


def in_threads(
    work: Callable[[T], R], items: Iterable[T], workers: int = 0, *, in_order: bool = True
) -> Iterator[R]:
    """Like `map`, under the caller's limits, and never far ahead of the consumer.

    If the results need not be `in_order`, one long item does not keep the other threads waiting.
    Either way, an error is that of the first item that fails.

    >>> list(in_threads(abs, [-1, 2, -3]))
    [1, 2, 3]
    """
    workers = workers or cores()
    pool = ThreadPoolExecutor(workers)
    waiting: list[Future[R]] = []

    def next_result() -> R:
        chosen = waiting[0]
        if not in_order:
            done = finished_among(waiting)
            if not any(future.exception() for future in done):
                chosen = min(done, key=waiting.index)
        waiting.remove(chosen)
        finished_among([chosen])
        return chosen.result()

    try:
        for item in items:
            waiting.append(pool.submit(contextvars.copy_context().run, work, item))
            if len(waiting) > 2 * workers:
                yield next_result()
        while waiting:
            yield next_result()
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
