"""Letting an object of a higher floor stand in for an argument, like `__array_function__`.

The solver's unknown flows and rings are the only stand-ins. Nothing else needs to know them.
"""

from __future__ import annotations

import functools
from collections.abc import Callable
from typing import Any, TypeVar, cast

F = TypeVar("F", bound=Callable[..., Any])


class StandIn:
    """It may claim another class as its `__class__`, so test for it with `is_stand_in`."""

    __slots__ = ()

    def answer_for(self, function: Callable[..., Any], *arguments: Any) -> Any:
        """What to return from a function that was called with this stand-in."""
        raise NotImplementedError


def is_stand_in(value: object) -> bool:
    return issubclass(type(value), StandIn)


def takes_stand_ins(function: F) -> F:
    """Hand the call to the first argument that is a stand-in, if one is."""

    @functools.wraps(function)
    def dispatching(*arguments: Any) -> Any:
        for argument in arguments:
            if is_stand_in(argument):
                return argument.answer_for(dispatching, *arguments)
        return function(*arguments)

    return cast(F, dispatching)
