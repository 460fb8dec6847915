"""The cells with which a run starts, as people have them: typed, pasted or saved by a run."""

from __future__ import annotations

import io
import re
from pathlib import Path
from typing import Any

import numpy as np

from ..flows.words import as_word
from ..support import files
from ..support.errors import InputError, excerpt
from ..support.integers import Array
from ..support.progress import tell
from .numbers import read_number
from .tables import read_entries, refuse_empty_cells


def read_cells(text: str, C: int) -> Any:
    """A digit for each cell, or numbers with dots, commas or, from C = 10, spaces between them.

    >>> read_cells("1101 00", C=1), read_cells("[10, 3]", C=12)
    ((1, 1, 0, 1, 0, 0), [10, 3])
    """
    inside = text.strip().strip("[](){},;").strip()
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


def named_bytes(path: str) -> tuple[str, bytes]:
    """What to call a file in a message, and its content. "-" is standard input."""
    if path == "-":
        return "Standard input", files.read_input()
    return path, files.read_bytes(Path(path).expanduser())


def numpy_array(data: bytes, name: str) -> Array | None:
    """The array in a .npy file, or None if this is no such file."""
    if not data.startswith(np.lib.format.MAGIC_PREFIX):
        return None
    try:
        return np.asarray(np.load(io.BytesIO(data), allow_pickle=False))
    except Exception as error:  # NumPy reports a damaged header in many ways.
        raise InputError(f"Cannot read {name} as a NumPy array of numbers: {error}.") from None


def read_start(text: str, C: int) -> Any:
    """What `--init` names: cells, or the last state in `@FILE` or on standard input."""
    if text != "-" and not text.startswith("@"):
        return text
    name, data = named_bytes(text.removeprefix("@"))
    if (rows := numpy_array(data, name)) is not None:
        return _start_in(rows, name) if rows.ndim == 2 and rows.size else rows
    content = files.as_text(data, name).strip()
    if re.match(r'\{\s*"', content):
        match files.parse_json(content, name):
            case {"last": list(cells)} | {"rows": [*_, list(cells)]}:
                return cells
        raise InputError(f"{name} is JSON, but not that of `simulate --json`.")
    lines = [line.strip('" \t') for line in content.splitlines() if line.strip(',;" \t')]
    if not lines:
        raise InputError(f"{name} is empty. Give one line of cells, such as 1100.")
    if len(lines) == 1 or content.startswith("["):
        return " ".join(lines)
    # A column of states, as NumPy and spreadsheets save one. A row of cells may begin with 0.
    states = [read_number(re.sub(r"[.,]0+$", "", line.strip(",;"))) for line in lines]
    if any(x is None or x > C for x in states) or any(re.match(r"0[0-9]", x) for x in lines):
        raise InputError(
            f"{name} has {len(lines):,} lines, and time may go up or down in it. Give one line, "
            "as `simulate --last` writes it, or a .npy file."
        )
    if '""' in content.split():
        raise InputError(f"{name} has an empty cell. Give a state for each.")
    tell(f"note: took the {len(lines):,} lines of {name} for one cell each.")
    return states


def _start_in(rows: Array, name: str) -> Array:
    """The last row of a run, or a column. A run of one cell never changes."""
    is_constant = (rows == rows[0]).all()
    if len(rows) > 1 and rows.dtype == np.int64 and (np.diff(rows) >= 0).all():
        if rows.shape[1] > 1:
            raise InputError(
                f"Each row of {name} ascends, so it seems to hold the positions of particles, and "
                "no cells. Save the run without --particles."
            )
        if not is_constant and (np.diff(rows[:, 0]) >= 0).all():
            tell(f"note: if {name} is the path of one particle, it is no start.")
    if rows.shape[1] == 1 and len(rows) > 1 and not (is_constant and rows.dtype == np.int8):
        tell(f"note: took the column in {name} for {len(rows):,} cells.")
        return rows[:, 0]
    last: Array = rows[-1]
    return last
