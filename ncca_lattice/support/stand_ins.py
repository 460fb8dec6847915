"""Letting an unknown of the solver stand in for an argument, like `__array_function__`.

A function that is marked here hands its call to the unknown. So no code below the solver needs to
know what an unknown is.
"""

from __future__ import annotations

import functools
from collections.abc import Callable, Iterable, Mapping
from typing import Any, TypeVar, cast

F = TypeVar("F", bound=Callable[..., Any])
T = TypeVar("T", bound=type)

_classes: set[type] = set()  # of all stand-ins


class StandIn:
    """It may claim another class as its `__class__`, so test for it with `is_stand_in`."""

    __slots__ = ()

    def __init_subclass__(cls) -> None:
        _classes.add(cls)

    def answer_for(
        self, function: Callable[..., Any], arguments: tuple[Any, ...], options: Mapping[str, Any]
    ) -> Any:
        """What to return from a function that was called with this stand-in."""
        raise NotImplementedError


def is_stand_in(value: object) -> bool:
    return issubclass(type(value), StandIn)


def _first_stand_in(values: Iterable[Any]) -> StandIn | None:
    """A stand-in among the values, or among the letters of one that is a word."""
    for value in values:
        if type(value) in _classes:
            return cast(StandIn, value)
        if type(value) is tuple and not _classes.isdisjoint(map(type, value)):
            return _first_stand_in(value)
    return None


def _among(arguments: tuple[Any, ...], options: Mapping[str, Any]) -> StandIn | None:
    """Every minimal flow passes through here, so a program that loads no solver does not look."""
    return _first_stand_in((*arguments, *options.values())) if _classes else None


def takes_stand_ins(function: F) -> F:
    """Hand the call to the first argument that is a stand-in, if one is."""

    @functools.wraps(function)
    def dispatching(*arguments: Any, **options: Any) -> Any:
        stand_in = _among(arguments, options)
        if stand_in is None:
            return function(*arguments, **options)
        return type(stand_in).answer_for(stand_in, dispatching, arguments, options)

    return cast(F, dispatching)


def made_from_stand_ins(kind: T) -> T:
    """`takes_stand_ins` for the call of a class."""

    @functools.wraps(kind.__init__, assigned=())  # type: ignore[misc]
    def dispatching(cls: type, *arguments: Any, **options: Any) -> Any:
        stand_in = _among(arguments, options)
        if stand_in is None:
            return object.__new__(cls)
        return type(stand_in).answer_for(stand_in, cls, arguments, options)

    kind.__new__ = staticmethod(dispatching)  # type: ignore[method-assign, assignment]
    return kind


def left_to_the_other(function: Callable[..., Any], own: Any, other: Any) -> Any:
    """What an operator returns for an operand that it does not know."""
    if is_stand_in(other):
        return type(other).answer_for(other, function, (own, other), {})
    return NotImplemented
