"""Several flags that reach a command as one record."""

import functools
from collections.abc import Callable
from typing import Any

Command = Callable[..., Any]
Option = Callable[[Command], Command]


def bundle(argument: str, record: Any, *flags: Option) -> Option:
    """A decorator that adds the flags, in this order. Their values, and those of inner bundles,
    become the fields of a NamedTuple, which the command gets as `argument`."""

    def decorator(command: Command) -> Command:
        @functools.wraps(command)
        def collecting(**given: Any) -> Any:
            fields = {name: given.pop(name) for name in record._fields if name in given}
            return command(**{argument: record(**fields)}, **given)

        result: Command = collecting
        for flag in reversed(flags):
            result = flag(result)
        return result

    return decorator
