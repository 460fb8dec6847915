"""Advice that fits where the user is: flags in the shell, and arguments in Python."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_in_a_command = ContextVar("in_a_command", default=False)


@contextmanager
def in_a_command(is_so: bool = True) -> Iterator[None]:
    """Inside the block, messages speak of flags, and long work shows its progress."""
    token = _in_a_command.set(is_so)
    try:
        yield
    finally:
        _in_a_command.reset(token)


def is_in_a_command() -> bool:
    return _in_a_command.get()


def worded(*, shell: str, python: str) -> str:
    """The one of two wordings that the user can follow."""
    return shell if is_in_a_command() else python


def option(name: str, value: object = None) -> str:
    """An option that is called the same in both places, with a value if one is given.

    >>> option("count_only", True), option("layout", "flow"), option("ell")
    ('count_only=True', "layout='flow'", '`ell`')
    >>> with in_a_command():
    ...     option("count_only", True), option("layout", "flow"), option("ell")
    ('--count-only', '--layout flow', '--ell')
    """
    if not is_in_a_command():
        return f"`{name}`" if value is None else f"{name}={value!r}"
    flag = f"--{name.replace('_', '-')}"
    return flag if value is None or value is True else f"{flag} {value}"
