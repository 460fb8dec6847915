"""What a user's function gets in place of a flow, a number, a row, a word or a lattice.

An unknown has no behaviour and no names of its own. Its class is made from that of the real value,
and hands each method, attribute and operator of that class to a session. The session offers the
operation, or refuses it in a way that no `except` can hide.
"""

from __future__ import annotations

import functools
import operator
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ..flows.flow import FlowSum, MinFlow
from ..lattice.sublattice import Sublattice
from ..support.stand_ins import StandIn

if TYPE_CHECKING:
    from .session import Session

Operation = Callable[..., Any] | str  # a function, or the name of a method or an attribute

# The kinds of unknown, as an error names them.
FLOW = "flow or rule"
NUMBER = "number"
ROW = "row"
WORD = "word"
LATTICE = "lattice"
_KINDS = {FlowSum: FLOW, np.ndarray: ROW, tuple: WORD, Sublattice: LATTICE}

_ARITHMETIC = {
    operator.add: "+",
    operator.sub: "-",
    operator.mul: "*",
    operator.matmul: "@",
    operator.truediv: "/",
    operator.floordiv: "//",
    operator.mod: "%",
    operator.pow: "**",
    operator.lshift: "<<",
    operator.rshift: ">>",
    operator.and_: "&",
    operator.or_: "|",
    operator.xor: "^",
}
_COMPARISONS = {
    operator.eq: "==",
    operator.ne: "!=",
    operator.lt: "<",
    operator.le: "<=",
    operator.gt: ">",
    operator.ge: ">=",
}
_OTHERS: dict[Callable[..., Any], str] = {
    operator.neg: "-",
    operator.pos: "+",
    operator.invert: "~",
    operator.call: "call",
    operator.contains: "in",
    operator.getitem: "indexing",
    abs: "abs",
    bool: "bool",
    len: "len",
}
_SIGNS: dict[Any, str] = {**_ARITHMETIC, **_COMPARISONS, **_OTHERS, list: "iteration"}
_REFUSED_AS = {
    "__buffer__": "np.array",  # NumPy tries this first, from Python 3.12 on.
    "__index__": "use as an integer",
    "__setitem__": "assignment",
    "__setattr__": "assignment",
    "__reduce_ex__": "copy or pickle",
    "__copy__": "copy",
    "__deepcopy__": "copy",
}
# Python needs these to make a class or an object. No user's code calls them on a value.
_MACHINERY = {
    "__class__",
    "__class_getitem__",
    "__del__",
    "__getattribute__",
    "__init__",
    "__init_subclass__",
    "__new__",
    "__subclasshook__",
}


class Inside(NamedTuple):
    """`term` is what the session knows of the value, and `like` is the class of the real values.
    `real` is the value in the case at hand, if the session has one."""

    session: Session
    run: int
    kind: str
    like: type
    term: Any
    real: Any


class Unknown(StandIn):
    __slots__ = ("_inside",)

    def __getattribute__(self, name: str) -> Any:
        inside = inside_of(self)
        if name == "__class__":  # So `isinstance` answers as it would for the real value.
            return inside.like
        if name.startswith("__array") and inside.kind not in (FLOW, LATTICE):
            inside.session.refuse("np.array", inside.kind)
        if name not in _names_of(inside.like):
            raise AttributeError(f"'{inside.like.__name__}' object has no attribute '{name}'")
        if name in _SPECIAL_METHODS:
            return functools.partial(_SPECIAL_METHODS[name], self)
        inside.session.require_offered(inside.kind, name)
        if not hasattr(inside.like, name):
            inside.session.refuse(name, inside.kind)
        if callable(getattr(inside.like, name)):
            return functools.partial(_apply, self, name, self)
        return _apply(self, name, self)

    def answer_for(
        self, function: Callable[..., Any], arguments: tuple[Any, ...], options: Mapping[str, Any]
    ) -> Any:
        return _apply(self, function, *arguments, **options)

    def __array_ufunc__(self, ufunc: Any, method: str, *inputs: Any, **options: Any) -> Any:
        if method != "__call__":
            inside = inside_of(self)
            inside.session.refuse(f"np.{ufunc.__name__}.{method}", inside.kind)
        return _apply(self, ufunc, *inputs, **options)

    def __array_function__(self, function: Any, types: Any, given: Any, options: Any) -> Any:
        return _apply(self, function, *given, **options)


def inside_of(unknown: Unknown) -> Inside:
    inside: Inside = object.__getattribute__(unknown, "_inside")
    return inside


def new_unknown(session: Session, like: type, term: Any, real: Any = None) -> Any:
    """An unknown for the run in progress."""
    unknown = object.__new__(_class_like(like))
    inside = Inside(session, session.run, _kind_of(like), like, term, real)
    object.__setattr__(unknown, "_inside", inside)
    return unknown


def name_of_operation(operation: Operation) -> str:
    """As a user would write it."""
    if isinstance(operation, str):
        return _REFUSED_AS.get(operation, operation.strip("_"))
    if operation in _SIGNS:
        return _SIGNS[operation]
    is_numpys = isinstance(operation, np.ufunc) or operation.__module__.startswith("numpy")
    return f"np.{operation.__name__}" if is_numpys else operation.__name__


def _apply(unknown: Unknown, operation: Operation, /, *arguments: Any, **options: Any) -> Any:
    inside = inside_of(unknown)
    return inside.session.apply(inside.kind, operation, arguments, options)


@functools.cache
def _kind_of(like: type) -> str:
    return next((kind for base, kind in _KINDS.items() if issubclass(like, base)), NUMBER)


@functools.cache
def _names_of(like: type) -> frozenset[str]:
    """A meet may or may not be a MinFlow, so no flow may deny that it has those names."""
    return frozenset(dir(MinFlow if like is FlowSum else like))


def _binary(function: Callable[..., Any], *, is_reflected: bool = False) -> Callable[..., Any]:
    def method(self: Unknown, other: Any) -> Any:
        if inside_of(self).kind == FLOW and not isinstance(other, FlowSum):
            return NotImplemented  # as a real flow does
        if is_reflected:
            return _apply(self, function, other, self)
        return _apply(self, function, self, other)

    return method


def _forwarding(operation: Operation) -> Callable[..., Any]:
    def method(self: Unknown, /, *arguments: Any, **options: Any) -> Any:
        return _apply(self, operation, self, *arguments, **options)

    return method


def _special_methods() -> dict[str, Callable[..., Any]]:
    methods: dict[str, Callable[..., Any]] = {}
    for function in (*_ARITHMETIC, *_COMPARISONS):
        methods[f"__{function.__name__.rstrip('_')}__"] = _binary(function)
    for function in _ARITHMETIC:
        methods[f"__r{function.__name__.rstrip('_')}__"] = _binary(function, is_reflected=True)
    for other in _OTHERS:
        methods[f"__{other.__name__}__"] = _forwarding(other)
    methods["__iter__"] = lambda self: iter(_apply(self, list, self))
    return methods


_SPECIAL_METHODS = _special_methods()


@functools.cache
def _class_like(like: type) -> type[Unknown]:
    """Python looks special methods up in the class, so it needs each that the real class has."""
    members: dict[str, Any] = {"__slots__": ()}
    names = {name for name in dir(like) if name.startswith("__")} - _MACHINERY
    # A real value on the left would know a real one on the right, but leaves an unknown its turn.
    names |= {f"__r{name[2:]}" for name in names} & _SPECIAL_METHODS.keys()
    for name in names:
        if name.startswith("__array"):
            continue
        if name in _SPECIAL_METHODS:
            members[name] = _SPECIAL_METHODS[name]
        elif callable(getattr(like, name, None)):
            members[name] = _forwarding(name)
    return type(f"Unknown{like.__name__.capitalize()}", (Unknown,), members)
