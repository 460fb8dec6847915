"""The exceptions that report bad input. Each is a `ValueError`."""

from __future__ import annotations

import difflib
from collections.abc import Callable, Iterable, Mapping
from typing import Any


class InputError(ValueError):
    """Input that cannot be used. The message names the cause and the way out."""


class NotationError(InputError):
    """Text that is not in the notation. `position` is the offset of the fault."""

    def __init__(self, message: str, position: int = 0) -> None:
        super().__init__(message)
        self.position = position


class NotConservingError(InputError):
    """A rule that changes the number of particles on the cells in `ring`."""

    def __init__(self, message: str, ring: tuple[int, ...] = ()) -> None:
        super().__init__(message)
        self.ring = ring


class NotReversibleError(InputError):
    """A rule that has no inverse, since it takes the two `rings` to one image."""

    def __init__(self, message: str, rings: tuple[tuple[int, ...], ...] = ()) -> None:
        super().__init__(message)
        self.rings = rings


class NoFlowError(InputError):
    """Conditions that no rule meets.

    Its `conditions` contradict each other, and none of them can be left out. Each prints as a
    formula, and has a `kind`, its `words`, a `least` and a `greatest` value, and for an observed
    cell the `place` (picture, row, column).
    """

    def __init__(self, message: str, conditions: tuple[Any, ...] = ()) -> None:
        super().__init__(message)
        self.conditions = conditions


class LimitError(InputError):
    """A request past one of the limits. `limit` is its name, or None if it cannot be raised."""

    def __init__(self, message: str = "", limit: str | None = None) -> None:
        super().__init__(message)
        self.limit = limit
        self.finding = message  # without any advice on raising the limit


class NoMoveError(InputError):
    """A mutation that the flow does not allow."""


def excerpt(text: str, length: int = 60) -> str:
    """Users' text, short and printable enough to quote in a message.

    >>> excerpt("0123456789" * 3, 12)
    '012345678...'
    """
    short = text if len(text) <= length else text[: length - 3] + "..."
    return "".join(c if c.isprintable() else " " for c in short)


def unknown(kind: str, name: str, known: Iterable[str], listing: str = "") -> InputError:
    """The error for a name that is not among `known`, with the nearest one if any is close."""
    names = list(known)
    close = difflib.get_close_matches(name[:100].lower(), names, n=1)
    hint = f" Did you mean '{close[0]}'?" if close else ""
    listing = listing or f"Choose from: {', '.join(names)}."
    return InputError(f"There is no {kind} '{excerpt(name)}'.{hint} {listing}")


def within_limits(
    wanted: Mapping[str, Callable[[], Any]],
) -> tuple[dict[str, Any], dict[str, str]]:
    """Each value by its name, or None if it is past a limit; and for those, the reasons."""
    found = {}
    left_out = {}
    for name, compute in wanted.items():
        try:
            found[name] = compute()
        except LimitError as error:
            found[name] = None
            left_out[name] = str(error)
    return found, left_out
