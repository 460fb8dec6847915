"""Telling whether a user's function is the one that was used before.

A fingerprint covers the function's code and all that the code can reach by name. What belongs to a
library that only computes is covered by its name and the library's version. Anything else, such as
a file, the clock or a random number, makes the fingerprint unsure.
"""

from __future__ import annotations

import builtins
import copyreg
import dis
import functools
import hashlib
import sys
import sysconfig
import types
from collections.abc import Iterator
from typing import Any

UNSURE = "unsure: "

_ONLY_COMPUTE = {
    *("builtins", "abc", "bisect", "cmath", "collections", "copy", "copyreg", "dataclasses"),
    *("decimal", "enum", "fractions", "functools", "heapq", "itertools", "math", "numbers"),
    *("operator", "re", "statistics", "string", "types", "typing"),
    *("ncca_lattice", "networkx", "numpy", "sympy"),
}
# By these names, even those libraries reach beyond their arguments.
_REACH_OUT = {
    *("open", "input", "eval", "exec", "globals", "vars", "getattr", "attrgetter", "methodcaller"),
    *("__import__", "__globals__", "__dict__", "__subclasses__", "id"),
    *("load", "loadtxt", "genfromtxt", "fromfile", "memmap", "random", "read_rules"),
}
_LIBRARY_FOLDERS = tuple(sysconfig.get_path(name) for name in ("stdlib", "purelib", "platlib"))
_PLAIN = (type(None), type(...), bool, float, complex, str, bytes)


class _Unsure(Exception):
    """Its message completes "the test …"."""


def fingerprint(function: Any) -> str:
    """A digest that changes whenever the function's answers could, or UNSURE and the reason."""
    try:
        text = _Describer(function).text
    except _Unsure as reason:
        return f"{UNSURE}{reason}"
    except RecursionError:
        return f"{UNSURE}uses values that are nested too deeply to compare"
    return hashlib.sha256(f"{sys.version_info[:2]} {text}".encode(errors="replace")).hexdigest()


class _Describer:
    def __init__(self, function: Any) -> None:
        self._open: list[Any] = []  # the values that are being described, outermost first
        self._names: set[str] = set()  # all names in the code met so far
        self._modules: dict[str, types.ModuleType] = {}  # the user's own
        self.text = self._describe(function)
        # A module may be passed around, so any name in any of the code may be looked up in it.
        done: set[tuple[str, str]] = set()
        while pending := {(x, name) for x in self._modules for name in self._names} - done:
            for module, name in sorted(pending):
                if hasattr(self._modules[module], name):
                    self.text += (
                        f" {module}.{name}={self._describe(getattr(self._modules[module], name))}"
                    )
            done |= pending

    def _describe(self, value: Any) -> str:
        if type(value) in _PLAIN:
            if isinstance(value, str) and value.startswith("@"):
                raise _Unsure("may read a rule from a file")
            return repr(value)
        if type(value) is int:
            return hex(value)
        for depth, other in enumerate(self._open):
            if other is value:
                return f"<itself {depth}>"
        self._open.append(value)
        parts = [self._describe(part) for part in self._parts(value)]
        self._open.pop()
        return f"{type(value).__name__}({','.join(parts)})"

    def _parts(self, value: Any) -> Iterator[Any]:
        """The values that make up a value."""
        if type(value) in (tuple, list):
            yield from value
        elif type(value) in (dict, types.MappingProxyType):
            yield from value.items()
        elif type(value) in (set, frozenset):
            yield from sorted(map(self._describe, value))
        elif isinstance(value, types.CodeType):
            yield from (value.co_code, value.co_exceptiontable, value.co_names, value.co_consts)
            yield value.co_varnames[: value.co_argcount + value.co_kwonlyargcount], value.co_flags
        elif isinstance(value, types.ModuleType):
            if not _is_library(value.__name__):
                self._modules[value.__name__] = value
            yield _with_version(value.__name__)
        elif isinstance(value, types.MethodType):
            yield from (value.__func__, value.__self__)
        elif isinstance(value, staticmethod | classmethod):
            yield value.__func__
        elif isinstance(value, property):
            yield value.fget
        elif isinstance(value, functools.cached_property):
            yield value.func
        elif name := _name_in_a_library(value):
            yield name
        elif isinstance(value, types.FunctionType):
            yield from self._parts_of_function(value)
        elif isinstance(value, type):
            yield from self._parts_of_class(value)
        elif isinstance(value, functools._lru_cache_wrapper):  # noqa: SLF001
            yield value.__wrapped__
        else:
            yield from _parts_of_object(value)

    def _parts_of_function(self, function: types.FunctionType) -> Iterator[Any]:
        yield from (function.__code__, function.__defaults__, function.__kwdefaults__)
        yield vars(function)
        for cell in function.__closure__ or ():
            try:
                yield cell.cell_contents
            except ValueError:
                yield "unset"
        for code in _codes_within(function.__code__):
            self._names.update(code.co_names)
            if reaching := _REACH_OUT.intersection(code.co_names):
                raise _Unsure(f"uses `{min(reaching)}`")
            for step in dis.get_instructions(code):
                if step.opname in ("LOAD_GLOBAL", "LOAD_NAME"):
                    yield function.__globals__.get(step.argval, vars(builtins).get(step.argval))
                elif step.opname == "IMPORT_NAME":
                    if not _is_library(step.argval):
                        raise _Unsure(f"imports {step.argval} as it runs")
                    yield _with_version(step.argval)

    def _parts_of_class(self, kind: type) -> Iterator[Any]:
        yield kind.__bases__
        slots = types.GetSetDescriptorType | types.MemberDescriptorType
        for name, member in sorted(vars(kind).items()):
            is_special = name.startswith("__") and not isinstance(member, types.FunctionType)
            if not (is_special or isinstance(member, slots) or name == "_abc_impl"):
                yield name, member


def _parts_of_object(value: Any) -> Iterator[Any]:
    """What pickle would store of it."""
    try:
        recipe = copyreg.dispatch_table.get(type(value), lambda x: x.__reduce_ex__(4))(value)
    except Exception:
        recipe = None
    if not isinstance(recipe, tuple):
        raise _Unsure(f"uses a {type(value).__name__}, which cannot be compared")
    if isinstance(value, types.BuiltinMethodType | types.MethodWrapperType):
        yield from (value.__name__, value.__self__)
        return
    yield from (type(value), *recipe[1:3])
    for items in recipe[3:5]:
        yield list(items or ())


def _codes_within(code: types.CodeType) -> Iterator[types.CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, types.CodeType):
            yield from _codes_within(constant)


def _name_in_a_library(value: Any) -> str | None:
    """The full name of a library's function or class, if the library holds it by that name."""
    owner = getattr(value, "__objclass__", value)
    module, name = getattr(owner, "__module__", None), getattr(value, "__qualname__", None)
    if not isinstance(module, str) or not isinstance(name, str) or not _is_library(module):
        return None
    found: Any = sys.modules.get(module)
    for part in name.split("."):
        found = getattr(found, part, None)
    if found is not value and not isinstance(value, type):
        return None
    if reaching := _REACH_OUT.intersection([*module.split("."), name]):
        raise _Unsure(f"uses `{min(reaching)}`")
    return f"{_with_version(module)} {name}"


def _is_library(module: str) -> bool:
    """True for a library that only computes, and False for the user's own code."""
    top = module.partition(".")[0]
    if top in _ONLY_COMPUTE or top.removeprefix("_") in _ONLY_COMPUTE:
        return True
    file = getattr(sys.modules.get(top), "__file__", None) or ""
    if top in sys.stdlib_module_names or (top != "__main__" and file.startswith(_LIBRARY_FOLDERS)):
        raise _Unsure(f"uses the module {top}")
    return False


def _with_version(module: str) -> str:
    if reaching := _REACH_OUT.intersection(module.split(".")):
        raise _Unsure(f"uses `{min(reaching)}`")
    return f"{module} {getattr(sys.modules.get(module.partition('.')[0]), '__version__', '')}"
