"""Advice that fits where the user is: flags in the shell, and arguments in Python."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

Place = frozenset[str] | None  # the options of the running command, or None in Python

_place: ContextVar[Place] = ContextVar("place", default=None)


@contextmanager
def in_a_command(options: Collection[str] | None = ()) -> Iterator[None]:
    """Inside the block, messages speak of flags, and long work shows its progress."""
    token = _place.set(None if options is None else frozenset(options))
    try:
        yield
    finally:
        _place.reset(token)


def place() -> Place:
    """Where the user is, for `in_a_command` in another process."""
    return _place.get()


def is_in_a_command() -> bool:
    return place() is not None


def has_option(name: str) -> bool:
    """Whether the user can give it. Several commands share code, but not all options."""
    options = place()
    return options is None or name in options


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


def typed_rule(text: str, **numbers: int) -> str:
    """What to type for a rule.

    >>> print(typed_rule("flux:0,0,1,0", C=1, r2=1))
    Rule.parse("flux:0,0,1,0", C=1, r2=1)
    """
    options = [option(name, x) for name, x in numbers.items()]
    in_python = ", ".join([f'"{text}"', *options])
    return worded(shell=" ".join([text, *options]), python=f"Rule.parse({in_python})")


def a_part() -> str:
    """How to get a smaller piece of a lattice."""
    return worded(
        shell="a part of it, with --between or --window",
        python="an `interval` of it, or `restrict` it",
    )


def smaller() -> str:
    """The advice for a lattice that is too large."""
    return f"Choose a lattice with a smaller ell or C, or {a_part()}."


def resumable() -> str:
    """The start of a sentence on how a long job can resume."""
    return worded(shell="With -o", python="With a `folder`")


def widening() -> str:
    """How to compare rules that have different windows."""
    if not has_option("widen"):
        return "To put them on one window, use `compare --widen`."
    way = worded(shell="add --widen", python="take `common_window(rules)` first")
    return f"To compare the automata themselves, {way}."
