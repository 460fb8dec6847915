"""Long work reports how far it is: in a command, in a notebook and at the Python prompt."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager, nullcontext
from typing import TypeVar

from .advice import is_in_a_command
from .progress_display import Advance, displayed

T = TypeVar("T")

_wanted: bool | None = None


def show_progress(wanted: bool | None = True) -> None:
    """Turn the progress of long work on or off.

    Parameters
    ----------
    wanted : bool or None, default True
        With None, as at first, it shows in a notebook and at a prompt, and not in a script.

    Examples
    --------
    >>> show_progress(False)
    >>> show_progress(None)
    """
    global _wanted
    _wanted = None if wanted is None else bool(wanted)


def is_shown() -> bool:
    if _wanted is not None:
        return _wanted
    return is_in_a_command() or hasattr(sys, "ps1")  # IPython, Jupyter and Sage set ps1 too.


def task(title: str, total: int) -> AbstractContextManager[Advance]:
    """A piece of work of `total` units. Call the value with the units just done."""
    return displayed(title, total) if is_shown() else nullcontext(lambda done: None)


def tracked(items: Iterable[T], title: str, total: int) -> Iterator[T]:
    """The items, each reported as one unit of work."""
    with task(title, total) as advance:
        for item in items:
            yield item
            advance(1)


def tell(message: str) -> None:
    """Say something to the user that is no result."""
    print(message, file=sys.stderr, flush=True)
