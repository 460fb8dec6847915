"""Calling a user's function that answers yes or no, and that may state a premise."""

from __future__ import annotations

import numbers
import sys
from collections.abc import Callable, Iterable
from contextvars import ContextVar
from typing import Any

import numpy as np

from .errors import InputError

Outcome = bool | None  # None if the case fails a premise

_is_being_checked = ContextVar("is_being_checked", default=False)


class _PremiseFails(BaseException):
    """It is no Exception, so that a user's code lets it pass."""


def assume(premise: object) -> None:
    """State a premise. A case in which it is false is left out, and is not counted.

    It works in `check_conjecture` under every method, and in a test that Hypothesis runs. In the
    test of `solve` or `survey`, a rule that fails the premise does not match.

    Parameters
    ----------
    premise : bool
        Whether the case is one that the statement speaks of.

    Raises
    ------
    InputError
        If the premise is false, and you called the statement yourself.

    Examples
    --------
    >>> from ncca_lattice import FlowSum
    >>> from ncca_lattice.theorems import check_conjecture
    >>> def rank_rises(f: FlowSum, g: FlowSum) -> bool:
    ...     assume(f < g)
    ...     return f.rank < g.rank
    >>> print(check_conjecture(rank_rises, lattices=[(2, 1)]))
    rank_rises: holds (exhaustive, 10 cases) on F(2,1).
    """
    if not _is_truth_value(premise):
        raise InputError(
            f"`assume` takes True or False, not {_described(premise)}.{_hint(premise)}"
        )
    if premise:
        return
    if _is_being_checked.get():
        raise _PremiseFails
    hypothesis = sys.modules.get("hypothesis")
    if hypothesis is not None and hypothesis.currently_in_test_context():
        hypothesis.reject()
    raise InputError(
        "This case fails the premise of `assume`, so the statement says nothing about it. To go "
        "through many cases, give the statement to `check_conjecture`."
    )


def outcome_of(
    function: Callable[..., Any],
    values: Iterable[Any],
    case: Callable[[], str],
    *,
    lenient: bool = False,
) -> Outcome:
    """Its answer. An exception keeps its type, and gains a note that names the `case`.

    If `lenient`, the answer may be any value but a collection, as in an `if`.
    """
    token = _is_being_checked.set(True)
    try:
        answer = function(*values)
    except _PremiseFails:
        return None
    except Exception as error:
        error.add_note(f"This came from your function `{name_of(function)}`, on {case()}.")
        raise
    finally:
        _is_being_checked.reset(token)
    if _is_truth_value(answer) or (lenient and not isinstance(answer, Iterable)):
        return bool(answer)
    raise InputError(
        f"Your function `{name_of(function)}` returned {_described(answer)} on {case()}. It must "
        f"return True or False.{_hint(answer)}"
    )


def name_of(function: object) -> str:
    return getattr(function, "__name__", type(function).__name__)


def _described(answer: Any) -> str:
    return "None" if answer is None else f"a {type(answer).__name__}"


def _hint(answer: Any) -> str:
    return " Wrap it in all(…) or any(…)." if isinstance(answer, Iterable) else ""


def _is_truth_value(answer: Any) -> bool:
    if answer is True or answer is False:
        return True
    if isinstance(answer, np.bool_ | numbers.Integral):
        return True
    if isinstance(answer, np.ndarray):
        return answer.size == 1 and answer.dtype == bool
    # Such as sympy's true, or a Result. Without a __bool__ of its own, an object is just true.
    has_own = hasattr(type(answer), "__bool__")
    return has_own and answer is not None and not isinstance(answer, Iterable | numbers.Number)
