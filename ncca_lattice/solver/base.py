"""What all unknowns share: each operation that they do not offer is refused, and that is noted.

Python would raise a TypeError for a missing operator, which a user's `except` could swallow. So
each special method of the real values is there, and refuses.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable
from types import UnionType
from typing import TYPE_CHECKING, Any, NoReturn

import numpy as np

from ..support.stand_ins import StandIn

if TYPE_CHECKING:
    from .session import Session

_OPERATORS = {
    "add": "+",
    "sub": "-",
    "mul": "*",
    "matmul": "@",
    "truediv": "/",
    "floordiv": "//",
    "mod": "%",
    "divmod": "divmod",
    "pow": "**",
    "lshift": "<<",
    "rshift": ">>",
    "and": "&",
    "or": "|",
    "xor": "^",
}
_COMPARISONS = {"eq": "==", "ne": "!=", "lt": "<", "le": "<=", "gt": ">", "ge": ">="}
_FUNCTIONS = "abs bool complex dir float format hash int iter len repr reversed round str"
_OTHERS = {
    "neg": "-",
    "pos": "+",
    "invert": "~",
    "index": "use as an integer",
    "trunc": "math.trunc",
    "floor": "math.floor",
    "ceil": "math.ceil",
    "call": "call",
    "contains": "in",
    "getitem": "indexing",
    "setitem": "assignment",
    "delitem": "del",
    "array": "np.array",
    "reduce_ex": "copy or pickle",
}


_REFUSED = _OPERATORS | _COMPARISONS | _OTHERS
_REFUSED |= {f"r{name}": sign for name, sign in _OPERATORS.items()}
_REFUSED |= {name: name for name in _FUNCTIONS.split()}


def _refusing(operation: str) -> Callable[..., NoReturn]:
    def method(self: Unknown, *arguments: Any, **options: Any) -> NoReturn:
        self.refuse(operation)

    return method


class Unknown(StandIn):
    """A value that depends on the solver's inputs. `_like` is the class of the real values."""

    __slots__ = ("session",)
    __array_ufunc__ = None  # NumPy then leaves its operators to us.

    _like: type
    _real_names: set[str]
    noun: str

    def __init_subclass__(cls) -> None:
        """Each special method that the real values have, and this class does not define,
        refuses."""
        if "_like" not in vars(cls):
            return
        cls._real_names = {*dir(cls._like), *(dir(np.int64) if cls._like is int else ())}
        for name, operation in _REFUSED.items():
            method = f"__{name}__"
            if method in cls._real_names and vars(cls).get(method) is None:
                setattr(cls, method, _refusing(operation))

    def __init__(self, session: Session) -> None:
        self.session = session

    def key(self) -> Hashable:
        """It is equal only for unknowns that are the same."""
        raise NotImplementedError

    def real(self) -> Any:
        """Its value in the solver's last solution."""
        raise NotImplementedError

    def answer_for(self, function: Callable[..., Any], *arguments: Any) -> Any:
        return self.session.apply(function, *arguments)

    def refuse(self, operation: str) -> NoReturn:
        self.session.refuse(operation, self.noun)

    @property  # type: ignore[misc]
    def __class__(self) -> type:
        """So `isinstance` answers as it would for the real value."""
        return self._like

    def __getattr__(self, name: str) -> Any:
        is_probe = name.startswith("__array")  # NumPy goes on to `__array__`, which refuses.
        if is_probe or name not in self._real_names:
            raise AttributeError(f"'{self._like.__name__}' object has no attribute '{name}'")
        self.refuse(name)

    def __array_function__(self, function: Any, types: Any, given: Any, options: Any) -> Any:
        self.refuse(f"np.{function.__name__}")


def is_a(value: object, kind: type | UnionType) -> bool:
    """`isinstance` by the true class, which an unknown hides."""
    return issubclass(type(value), kind)
