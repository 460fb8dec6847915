"""The stamp of a user's test, by which a survey sees that the test has not changed.

A stamp describes the test's code and all that the code names. What it cannot describe, such as a
library or an open file, counts as changed.
"""

from __future__ import annotations

import builtins
import dis
import functools
import sys
import types
from collections.abc import Iterable, Iterator
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from ..flows.flow import FlowSum
from ..lattice.sublattice import Sublattice, engine_of
from ..rules.rule import Rule
from ..support.errors import excerpt
from ..support.files import digest

_PYTHON, _VERSION = f"code {sys.version_info[0]}.{sys.version_info[1]}", "+version "
_PLAIN = (bool, int, float, str)
_SHOWN_WHOLE = (types.NoneType, complex, bytes, range, slice, Fraction, Decimal)
_TRUSTED = ("ncca_lattice", "math", "fractions", "itertools", "operator", "builtins")  # modules
_REACHING_OUT = (open, input, eval, exec, globals, __import__)


class Change(NamedTuple):
    """What a folder's stamp says of the test. If it `refuses`, the saved answers are useless. With
    a `doubt` they must all be checked, and otherwise a sample, unless the test `is_vouched`."""

    refuses: str = ""
    doubt: str = ""
    is_vouched: bool = False


class Stamp(NamedTuple):
    """Digests of the test's own code and of all that it names, what of that could not be seen, and
    the user's name for its version."""

    code: str
    rest: str
    unseen: tuple[str, ...]
    version: str | None

    def __str__(self) -> str:
        text = f"{self.code}+{self.rest}"
        return text if self.version is None else text + _VERSION + self.version

    def change_since(self, saved: str) -> Change:
        digests, has_version, version = saved.partition(_VERSION)
        code, _, rest = digests.partition("+")
        if has_version and self.version is not None:
            if version == self.version:
                return Change(is_vouched=True)
            return Change(f"its test_version is {excerpt(repr(version))}")
        if code != self.code and code.split()[:2] == _PYTHON.split():
            return Change("the code of the test has changed")
        if self.unseen:
            return Change(doubt=f"The survey cannot see whether {self.unseen[0]} has changed")
        if (code, rest) != (self.code, self.rest):
            return Change(doubt="Something that the test uses may have changed")
        return Change()


def stamp_of(test: Any, version: object = None) -> Stamp:
    code = _PYTHON
    if isinstance(test, types.FunctionType):
        own = [part for x in _codes(test) for part in (x.co_code, x.co_names, _plain(x.co_consts))]
        code += f" {digest(ascii(own))}"
    describer = _Describer(getattr(getattr(test, "func", test), "__module__", None))
    rest = digest(ascii(describer.described(test)))
    return Stamp(code, rest, tuple(describer.unseen), None if version is None else str(version))


def _codes(function: types.FunctionType) -> list[types.CodeType]:
    codes = [function.__code__]
    for code in codes:
        codes += [x for x in code.co_consts if isinstance(x, types.CodeType)]
    return codes


def _plain(values: Iterable[Any]) -> list[Any]:
    return [hex(x) if type(x) is int else x for x in values if type(x) in _PLAIN]


class _Describer:
    """It follows a test into the functions, classes and objects of the test's own module."""

    def __init__(self, module: str | None) -> None:
        self.module, self.unseen = module, list[str]()
        # Each value is kept, so that its id is not used again.
        self._met: dict[int, tuple[int, Any]] = {}

    def described(self, value: Any) -> Any:
        """Data that is the same in each run if the value is."""
        kind = type(value)
        if kind in _PLAIN:
            return _plain([value])
        if kind in _SHOWN_WHOLE or isinstance(value, Rule | FlowSum):
            return repr(value)
        if isinstance(value, Sublattice):
            return repr((value.r2, value.bottom, value.top)), digest(engine_of(value).graph.key)
        if (kind is np.ndarray or isinstance(value, np.generic)) and value.dtype != object:
            return str(value.dtype), value.shape, digest(value.tobytes())
        if kind in (set, frozenset):
            return sorted(ascii(self.described(x)) for x in value)
        if id(value) in self._met:
            return self._met[id(value)][0]
        self._met[id(value)] = len(self._met), value
        name = getattr(value, "__qualname__", getattr(value, "__name__", f"a {kind.__qualname__}"))
        if (parts := self._parts_of(value)) is None:
            self.unseen.append(excerpt(str(name)))
        return str(name), [self.described(x) for x in parts or ()]

    def _parts_of(self, value: Any) -> Iterable[Any] | None:
        """All on which a value's behaviour depends, or None if that cannot be seen."""
        kind = type(value)
        if kind in (tuple, list, dict):
            return list(value.items() if kind is dict else value)
        if kind is functools.partial:
            return value.func, value.args, value.keywords
        if kind is types.MethodType:
            return value.__func__, value.__self__
        if kind is types.CodeType:
            return value.co_code, value.co_names, value.co_consts
        if kind is types.FunctionType and value.__module__ == self.module:
            return self._named_by(value)
        if isinstance(value, type) and value.__module__ == self.module:
            own = vars(value).items()
            return *value.__bases__, *(x for x in own if x[0] not in ("__dict__", "__weakref__"))
        if kind.__module__ == self.module and hasattr(value, "__dict__"):
            return (kind, vars(value)) if kind.__bases__ == (object,) else None
        return () if _is_trusted(value) else None

    def _named_by(self, function: types.FunctionType) -> Iterator[Any]:
        yield from (function.__code__, function.__defaults__, function.__kwdefaults__)
        yield vars(function)
        yield from (x.cell_contents for x in function.__closure__ or () if "empty" not in repr(x))
        for step in (x for code in _codes(function) for x in dis.get_instructions(code)):
            if step.opname == "IMPORT_NAME":
                self.unseen.append(step.argval)
            elif step.opname in ("LOAD_GLOBAL", "LOAD_NAME"):
                yield function.__globals__.get(step.argval, vars(builtins).get(step.argval))


def _is_trusted(value: Any) -> bool:
    """Whether it is a module, a class or a function whose answers depend on its arguments alone."""
    if isinstance(value, types.ModuleType):
        home = value.__name__
    elif isinstance(value, type | types.FunctionType | types.BuiltinFunctionType):
        home = "" if value in _REACHING_OUT else value.__module__ or ""
    else:
        return False
    return home.partition(".")[0].lstrip("_") in _TRUSTED
