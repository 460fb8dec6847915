"""Advice for a file that gave nothing. A flag is named only after it has been tried."""

from __future__ import annotations

import io
from collections.abc import Callable, Iterable
from contextlib import redirect_stderr
from typing import TypeVar

from ...support.errors import InputError
from .grid import NeedsHints

T = TypeVar("T")


def first_that_works(candidates: Iterable[T], works: Callable[[T], object]) -> T | None:
    """The notes of the trials are not shown, and a refusal counts as not working."""
    with redirect_stderr(io.StringIO()):
        for candidate in dict.fromkeys(candidates):
            try:
                if works(candidate):
                    return candidate
            except InputError:
                continue
    return None


def advised(error: InputError, advice: str) -> InputError:
    """The same error, with advice that was tried in place of any that was not."""
    finding = error.finding if isinstance(error, NeedsHints) else str(error)
    error.args = (f"{finding}\n{advice}",)
    return error
