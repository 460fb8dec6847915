"""`read_rules`."""

from __future__ import annotations

from collections.abc import Callable

from ..automata.rule import Rule
from ..formats.lists import read_list
from ..support.files import PathLike


def read_rules(
    path: PathLike,
    *,
    ell: int | None = None,
    C: int | None = None,
    on_skip: Callable[[str], object] | None = None,
) -> list[Rule]:
    """The rules in a file; docs/notation.md describes the layouts."""
    return [Rule(flow) for flow in read_list(path, ell=ell, C=C, on_skip=on_skip)]
