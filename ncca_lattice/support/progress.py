"""Long work reports how far it is. Nobody listens unless a reporter is installed."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from contextvars import ContextVar
from typing import TypeVar

T = TypeVar("T")
Advance = Callable[[int], None]
Reporter = Callable[[str, int], AbstractContextManager[Advance]]

_reporter: ContextVar[Reporter | None] = ContextVar("reporter", default=None)


@contextmanager
def reporting(reporter: Reporter) -> Iterator[None]:
    """Hand the tasks that start inside the block to `reporter`."""
    token = _reporter.set(reporter)
    try:
        yield
    finally:
        _reporter.reset(token)


def task(title: str, total: int) -> AbstractContextManager[Advance]:
    """A piece of work of `total` units. Call the value with the units just done."""
    reporter = _reporter.get()
    return reporter(title, total) if reporter else nullcontext(lambda done: None)


def tracked(items: Iterable[T], title: str, total: int) -> Iterator[T]:
    """The items, each reported as one unit of work."""
    with task(title, total) as advance:
        for item in items:
            yield item
            advance(1)


def tell(message: str) -> None:
    """Say something to the user that is no result."""
    print(message, file=sys.stderr, flush=True)
