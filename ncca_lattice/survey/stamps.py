"""Digests of a user's test, by which a survey sees that it has changed."""

from __future__ import annotations

import dis
import functools
import sys
import types
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import numpy as np

from ..flows.flow import FlowSum
from ..rules.rule import Rule
from ..support.files import digest

PYTHON = f"code {sys.version_info[0]}.{sys.version_info[1]}"

_PLAIN = (bool, int, float, str)
_STORE = dis.opmap["STORE_SUBSCR"]
_MUTATIONS = frozenset({"append", "add", "extend", "update", "setdefault", "pop", "insert"})


def code_stamp(test: Any) -> str:
    """Three digests, joined by "+": of the function's own code, of the numbers and texts that it
    names, and of all else that can be seen of it. Folders of releases up to 0.3 lack the last."""
    rest = digest(
        ascii(_described(test, {}, getattr(getattr(test, "func", test), "__module__", None)))
    )
    if not isinstance(test, types.FunctionType):
        return f"{PYTHON}++{rest}"
    own = [part for x in _codes(test) for part in (x.co_code, x.co_names, _plain(x.co_consts))]
    return f"{PYTHON} {digest(ascii(own))}+{digest(ascii(_plain(_named(test))))}+{rest}"


def _codes(function: types.FunctionType) -> list[types.CodeType]:
    codes = [function.__code__]
    for code in codes:
        codes += [x for x in code.co_consts if isinstance(x, types.CodeType)]
    return codes


def _named(function: types.FunctionType) -> Iterator[Any]:
    yield from function.__defaults__ or ()
    yield from (function.__kwdefaults__ or {}).values()
    yield from (x.cell_contents for x in function.__closure__ or () if "empty" not in repr(x))
    for code in _codes(function):
        yield from map(function.__globals__.get, code.co_names)


def _plain(values: Iterable[Any]) -> list[Any]:
    return [hex(x) if type(x) is int else x for x in values if type(x) in _PLAIN]


def _described(value: Any, seen: dict[int, tuple[int, Any]], module: str | None) -> Any:
    """Data that is the same in each run if the value is. It follows the test into the functions
    and objects of its own `module`, and not into libraries."""

    def each(values: Iterable[Any]) -> list[Any]:
        if id(value) in seen:
            return [seen[id(value)][0]]
        seen[id(value)] = len(seen), value  # It is kept, so that its id is not used again.
        return [_described(x, seen, module) for x in values]

    if type(value) in _PLAIN:
        return _plain([value])
    if isinstance(value, np.ndarray | np.generic):
        return each([value.tolist()]) if value.dtype == object else digest(value.tobytes())
    if isinstance(value, set | frozenset):
        return sorted(map(ascii, each(value)))
    if isinstance(value, tuple | list | Mapping):
        return each(value.items() if isinstance(value, Mapping) else value)
    if isinstance(value, Rule | FlowSum | range | bytes):
        return repr(value)
    if isinstance(value, functools.partial):
        return each([value.func, value.args, value.keywords])
    if isinstance(value, types.MethodType):
        return each([value.__func__, value.__self__])
    if isinstance(value, types.FunctionType) and value.__module__ == module:
        return each(_parts_of(value))
    if type(value).__module__ == module:
        return each([getattr(value, "__dict__", None), vars(type(value)).get("__call__")])
    return getattr(value, "__qualname__", type(value).__qualname__)


def _parts_of(function: types.FunctionType) -> list[Any]:
    """A function that changes lists or dicts may keep a log or a cache in them, so those are left
    out. Else each resumption would test everything again."""
    codes = _codes(function)
    mutates = any(_MUTATIONS.intersection(x.co_names) or _STORE in x.co_code[::2] for x in codes)
    named = [x for x in _named(function) if not (mutates and isinstance(x, list | dict | set))]
    return [[(x.co_code, x.co_names, x.co_consts) for x in codes], *named]
