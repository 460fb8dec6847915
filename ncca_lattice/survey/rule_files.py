"""`read_rules`: the rules in a file, as `Rule`s."""

from __future__ import annotations

import gc
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from ..flows.words import check_given
from ..formats.lists.columns import Shape
from ..formats.lists.reading import read_list
from ..formats.lists.sheet import Request
from ..rules.rule import Rule
from ..support import files
from ..support.advice import option
from ..support.errors import InputError
from ..support.progress import tell


def read_rules(
    path: files.PathLike,
    *,
    ell: int | None = None,
    C: int | None = None,
    on_skip: Callable[[str], object] | None = None,
    layout: str | None = None,
    columns: str | Sequence[str] | None = None,
    on_note: Callable[[str], object] = tell,
) -> list[Rule]:
    """The rules in a file, or for "-" on standard input. docs/notation.md describes the formats.

    `ell` and `C` serve the rules that do not say their own. A file that can be read in two ways
    is refused, unless `layout` ("rule", "table", "flow", "list") or `columns` (as in "_,code")
    settles it. `on_note` is told what was taken for what, and by default prints that on stderr.
    `on_skip`, if given, is told of each skipped title instead.
    """
    ell, C = check_given(ell, C)
    if layout is not None and columns is not None:
        raise InputError(f"Give either {option('layout')} or {option('columns')}.")
    if path == "-":
        name, folder, data = "Standard input", Path(), files.read_input()
    else:
        name, folder, data = str(path), Path(path).parent, files.read_bytes(path)
    names = columns.split(",") if isinstance(columns, str) else columns
    request = Request(name, folder, Shape(ell, C), layout, names, on_note, on_skip or on_note)
    with _without_collecting_garbage():
        return [Rule(flow) for flow in read_list(data, request)]


@contextmanager
def _without_collecting_garbage() -> Iterator[None]:
    """The collector would look through millions of new objects again and again."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()
