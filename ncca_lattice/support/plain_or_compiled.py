"""The one rule that chooses between a plain path and its compiled twin.

Loading the compiler takes a while, and calling a kernel a moment. So a tiny job is always plain.
Other jobs are plain until together they have taken as long as the loading would, and compiled from
then on. Whatever jobs follow, that wastes at most one loading time.
A job whose cost shows only as it runs is tried the plain way, within a budget.
"""

from collections.abc import Callable
from typing import TypeVar

T = TypeVar("T")

_PLAIN_STATES = 50_000

_LOADING = 0.4  # seconds
_CALLING = 0.0005  # seconds
_spent = 0.0


def use_compiled(plain_seconds: float) -> bool:
    """Whether to take the compiled path for a job that the plain one does in about this time."""
    global _spent
    if plain_seconds < _CALLING:
        return False
    _spent += plain_seconds
    return _spent >= _LOADING


class TooManyStates(Exception):
    """A plain path has used up its budget."""


def if_plain_suffices(plain: Callable[[int], T]) -> T | None:
    """The answer of a plain path that is given a budget of states, or None if it needs more."""
    try:
        return plain(_PLAIN_STATES)
    except TooManyStates:
        return None


def note_loaded() -> None:
    """The compiler is there, or is wanted now, so there is nothing more to save."""
    global _spent
    _spent += _LOADING
