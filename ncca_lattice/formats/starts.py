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
from .numbers import read_number
from .tables import read_entries


def read_cells(text: str, C: int) -> Any:
    """A digit for each cell, or numbers with dots, commas or, from C = 10, spaces between them.

    >>> read_cells("1101 00", C=1), read_cells("[10, 3]", C=12)
    ((1, 1, 0, 1, 0, 0), [10, 3])
    """
    inside = text.strip().strip("[](){},;").strip()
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
        return rows[-1] if rows.ndim == 2 and len(rows) else rows
    content = files.as_text(data, name).strip()
    if re.match(r'\{\s*"', content):
        match files.parse_json(content, name):
            case {"last": list(cells)} | {"rows": [*_, list(cells)]}:
                return cells
        raise InputError(f"{name} is JSON, but not that of `simulate --json`.")
    lines = [line.strip('" \t') for line in content.splitlines() if line.strip(',;" \t')]
    if not lines:
        raise InputError(f"{name} is empty. Give one line of cells, such as 1100.")
    if len(lines) > 1 and not content.startswith("["):
        # A column of states, as NumPy and spreadsheets save one. Rows of cells are of one length.
        is_column = max(map(len, lines)) == 1 or len(set(map(len, lines))) > 1 or "e+" in content
        if is_column and all((x := read_number(line)) is not None and x <= C for line in lines):
            return ",".join(lines)
        raise InputError(
            f"{name} has {len(lines):,} lines, and time may go up or down in it. Give one line, "
            "as `simulate --last` writes it, or a .npy file."
        )
    return " ".join(lines)
