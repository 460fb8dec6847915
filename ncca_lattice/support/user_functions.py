"""Calling a user's function that answers yes or no."""

from __future__ import annotations

import numbers
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from .errors import InputError
from .stand_ins import is_stand_in


def verdict_of(
    function: Callable[..., Any],
    values: Iterable[Any],
    case: Callable[[], str],
    *,
    lenient: bool = False,
) -> bool:
    """Its answer. An exception keeps its type, and gains a note that names the `case`.

    If `lenient`, the answer may be any value but a collection, as in an `if`.
    """
    try:
        answer = function(*values)
    except Exception as error:
        error.add_note(f"This came from your function `{name_of(function)}`, on {case()}.")
        raise
    if answer is True or answer is False:
        return answer
    if is_stand_in(answer):
        return bool(answer)
    if _is_truth_value(answer) or (lenient and not isinstance(answer, Iterable)):
        return bool(answer)
    kind = "None" if answer is None else f"a {type(answer).__name__}"
    hint = " Wrap it in all(…) or any(…)." if isinstance(answer, Iterable) else ""
    raise InputError(
        f"Your function `{name_of(function)}` returned {kind} on {case()}. It must return True or "
        f"False.{hint}"
    )


def name_of(function: object) -> str:
    return getattr(function, "__name__", type(function).__name__)


def _is_truth_value(answer: Any) -> bool:
    if isinstance(answer, bool | np.bool_ | numbers.Integral):
        return True
    if isinstance(answer, np.ndarray):
        return answer.size == 1 and answer.dtype == bool
    # Such as sympy's true, or a Result. Without a __bool__ of its own, an object is just true.
    has_own = hasattr(type(answer), "__bool__")
    return has_own and answer is not None and not isinstance(answer, Iterable | numbers.Number)
