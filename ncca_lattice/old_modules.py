"""Stored pickles name classes and functions by their module. This finds modules that have moved."""

from __future__ import annotations

import importlib
import sys
from importlib.machinery import ModuleSpec
from types import ModuleType

_MOVED = {
    "automata.catalogue": "rules.catalogue",
    "automata.rule": "rules.rule",
    "automata.current": "dynamics.current",
    "lattice.fitting": "fitting",
    "survey.reading": "survey.rule_files",
    "theorems.repair": "theorems.embedding",
}
_GONE = ("drawing.nodes", "drawing.layout")  # A diagram's caches, which it now makes afresh.


class _Discarded:
    def __new__(cls, *fields: object) -> _Discarded:
        return super().__new__(cls)


class _OldModules:
    """A finder and a loader."""

    def find_spec(self, name: str, path: object, target: object = None) -> ModuleSpec | None:
        package, _, old = name.partition(".")
        is_old = package == __package__ and (old in _MOVED or old in _GONE)
        return ModuleSpec(name, self) if is_old else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        old = module.__name__.partition(".")[2]
        if old in _MOVED:
            names = vars(importlib.import_module(f"{__package__}.{_MOVED[old]}"))
        else:
            names = dict.fromkeys(("Box", "Drawing", "Layout", "Node", "Scene"), _Discarded)
        vars(module).update({name: x for name, x in names.items() if not name.startswith("_")})


def register() -> None:
    sys.meta_path.append(_OldModules())
