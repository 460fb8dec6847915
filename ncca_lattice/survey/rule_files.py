"""`read_rules`: the rules in a file, as `Rule`s."""

from __future__ import annotations

import gc
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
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

_FIRST_LINES = 1500


def read_rules(
    path: files.PathLike,
    *,
    ell: int | None = None,
    C: int | None = None,
    on_skip: Callable[[str], object] | None = None,
    layout: str | None = None,
    columns: str | Sequence[str] | None = None,
    on_note: Callable[[str], object] = tell,
    conserving: bool = False,
) -> list[Rule]:
    """The rules in a file. docs/notation.md describes the formats.

    Parameters
    ----------
    path : str or path
        The file, or "-" for standard input.
    ell, C : int, optional
        They serve the rules that do not say their own.
    on_skip : callable, optional
        It is told of each skipped title, in place of `on_note`.
    layout : str, optional
        What a line is: a "rule", a "table", a "flow" or a "list" of rules.
    columns : str or sequence of str, optional
        The names of the columns, as in "_,code".
    on_note : callable, optional
        It is told what was taken for what. The default prints that on stderr.
    conserving : bool, default False
        Leave out the codes and tables that do not conserve particles, and do not refuse the file.

    Returns
    -------
    list of Rule
        In the order of the file.

    Raises
    ------
    InputError
        If a rule cannot be read, or if the file can be read in two ways and neither `layout` nor
        `columns` settles it.

    Examples
    --------
    >>> _ = Path("codes.txt").write_text("184, 226")
    >>> print(*read_rules("codes.txt", ell=2, C=1, on_note=lambda note: None))
    m(1,0;1) m(1,1;0)
    """
    ell, C = check_given(ell, C)
    if layout is not None and columns is not None:
        raise InputError(f"Give either {option('layout')} or {option('columns')}.")
    names = columns.split(",") if isinstance(columns, str) else columns
    name, folder, data = _opened(path)
    request = Request(name, folder, Shape(ell, C), layout, names, on_note, on_skip or on_note)
    return _rules_in(data, request._replace(conserving=conserving))


def read_few_rules(
    path: str,
    ell: int | None,
    C: int | None,
    columns: str | None,
    conserving: bool,
    check: Callable[[int], None],
) -> list[Rule]:
    """Like `read_rules`. In a long file, `check` first gets the number of different flows in the
    first lines, and may refuse it before the rest is read."""
    name, folder, data = _opened(path)
    names = None if columns is None else columns.split(",")
    request = Request(
        name, folder, Shape(*check_given(ell, C)), None, names, tell, tell, conserving
    )
    *head, _ = data.split(b"\n", _FIRST_LINES)
    first = []
    quiet = request._replace(on_note=lambda note: None, on_title=lambda note: None)
    if len(head) == _FIRST_LINES:
        with suppress(InputError):  # A part of a file need not read.
            first = read_list(b"\n".join(head), quiet)
    check(len(set(first)))
    return _rules_in(data, request)


def _opened(path: files.PathLike) -> tuple[str, Path, bytes]:
    if path == "-":
        return "Standard input", Path(), files.read_input()
    return str(path), Path(path).parent, files.read_bytes(path)


def _rules_in(data: bytes, request: Request) -> list[Rule]:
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
