"""The cells with which a run starts, as people type or paste them."""

from __future__ import annotations

import re
from typing import Any

from ..flows.words import as_word
from ..support.errors import InputError, excerpt
from ..support.progress import tell
from .tables import read_entries, refuse_empty_cells


def read_cells(text: str, C: int) -> Any:
    """A digit for each cell, or numbers with dots, commas or, from C = 10, spaces between them.

    >>> read_cells("1101 00", C=1), read_cells("[10, 3]", C=12)
    ((1, 1, 0, 1, 0, 0), [10, 3])
    """
    line = text.strip().removesuffix(";")
    if line.endswith(","):
        tell("note: took the comma after the last cell for no further cell.")
    inside = line.rstrip(",").strip("[](){}").strip().rstrip(",;")
    if inside.startswith((",", ";")):
        raise InputError(f"'{excerpt(text)}' has an empty cell. Give a number for each.")
    refuse_empty_cells(inside)
    if not re.search(r"[,;]|\.0+\s|e\+", inside) and (C <= 9 or len(inside.split()) < 2):
        is_one = C > 9 and inside != text.strip() and "." not in inside
        return as_word("".join(inside.split()), C, 1 if is_one else None)
    try:
        return read_entries(inside)
    except InputError:
        raise InputError(
            f"'{excerpt(text)}' is no row of cells, such as 1100 or [1, 1, 0, 0]."
        ) from None
