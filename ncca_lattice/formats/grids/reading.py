"""A file of cells in any format, as the runs that were observed or as a start."""

from __future__ import annotations

import io
import re
from pathlib import Path
from typing import Any

import numpy as np

from ...flows.words import UNKNOWN
from ...support import files
from ...support.errors import InputError
from ...support.integers import Array, counted
from ...support.progress import tell
from .grid import BLANK, Grid
from .images import read_image
from .text import read_text_grid


def name_of(path: str) -> str:
    return "standard input" if path == "-" else path


def read_runs(path: str, C: int, states: str | None, blank: str | None, pixels: str | None) -> Grid:
    """The runs in a file, or on standard input for "-", with their blank cells settled."""
    name, (grid, is_text) = name_of(path), _read(path, C, states, pixels)
    if not is_text:
        return grid
    runs = [rows for run in grid.runs if len(rows := _settled(run, name, blank)) > 1]
    if not runs:
        raise InputError(f"{name} needs at least two rows of cells, for a state and the next one.")
    if lone := len(grid.runs) - len(runs):
        tell(f"note: left out {counted(lone, 'row')} of {name} with no row before or after.")
    return grid._replace(runs=runs)


def _read(path: str, C: int, states: str | None, pixels: str | None = None) -> tuple[Grid, bool]:
    """The grid, and whether it came from rows of text."""
    name = name_of(path)
    data = files.read_input() if path == "-" else files.read_bytes(Path(path).expanduser())
    if data.startswith(np.lib.format.MAGIC_PREFIX):
        try:
            array = np.load(io.BytesIO(data), allow_pickle=False)
        except Exception as error:  # NumPy reports a damaged header in many ways.
            raise InputError(f"Cannot read {name} as a NumPy array of numbers: {error}.") from None
        return Grid(list(array) if array.ndim == 3 else [array], states_time=True), False
    if re.match(rb"\x89PNG|P[1-6]\s+[#0-9]", data):
        return read_image(data, name, C, pixels), False
    if data.startswith((b"%PDF", b"\xff\xd8\xff", b"GIF8", b"<?xml", b"<svg")):
        raise InputError(
            f"{name} is a drawing, whose cells cannot be read exactly. Save the run as PNG, with a "
            "block of equal pixels for each cell, or as numbers."
        )
    text = files.as_text(data, name)
    if not re.match(r'\s*\{\s*"', text):
        return read_text_grid(text, name, C, states), True
    match files.parse_json(text, name):
        case {"rows": list(rows)}:
            return Grid([rows], states_time=True), False
        case {"last": list(cells)}:
            return Grid([[cells]], states_time=True), False
    raise InputError(f"{name} is JSON, but not that of `simulate --json`.")


def _settled(rows: Array, name: str, blank: str | None) -> Array:
    """The rows without BLANK. `blank` is the user's word for what it means."""
    is_blank = rows == BLANK
    if not is_blank.any():
        return rows
    if blank in ("0", "unknown"):
        return np.where(is_blank, 0 if blank == "0" else UNKNOWN, rows)
    if blank is None and not (rows == 0).any():
        raise InputError(
            f"{name} has blank cells and no 0, so a blank may be an empty cell or an unknown one. "
            "Say which, with --blank 0 or --blank unknown. --blank padding drops blank columns at "
            "the sides."
        )
    used = np.flatnonzero(~is_blank.all(axis=0))
    inner = rows[:, used[0] : used[-1] + 1] if len(used) else rows
    if outer := rows.shape[1] - inner.shape[1]:
        columns = f"{counted(outer, 'blank column')} at the sides of {name}"
        sums = inner[(inner >= 0).all(axis=1)].sum(axis=1)
        if blank == "padding" or (len(sums) > 1 and not np.ptp(sums)):
            rows, why = inner, "" if blank else ", since the other columns keep their particles"
            tell(f"note: took {columns} for padding{why}. --blank unknown keeps such columns.")
        else:
            tell(f"note: took {columns} for unknown cells. --blank padding drops such columns.")
    if (inner == BLANK).any():
        tell(f"note: took the blank cells of {name} for unknown ones. --blank 0 makes them empty.")
    return np.where(rows == BLANK, UNKNOWN, rows)


def read_start(text: str, C: int, states: str | None = None) -> Any:
    """What `--init` names: cells, or the last state in `@FILE` or on standard input."""
    if text == "-" or text.startswith("@"):
        name = name_of(path := text.removeprefix("@"))
        grid, is_text = _read(path, C, states)
    elif states is None:
        return text
    else:
        name, grid, is_text = "--init", read_text_grid(text, "--init", C, states), True
    if is_text and len(grid.runs) > 1 and all(run.shape[1] == 1 for run in grid.runs):
        tell(f"note: took the blank lines in {name} for no cells. Write 0 for an empty cell.")
        grid = grid._replace(runs=[np.concatenate(grid.runs)])
    if len(grid.runs) != 1:
        raise InputError(f"{name} holds {len(grid.runs):,} runs. Give one line.")
    rows = grid.runs[0]
    if isinstance(rows, list):
        return rows[-1] if rows else rows
    if rows.ndim != 2 or not rows.size:
        return rows
    if is_text:
        rows = _without_gaps(rows, name)
    elif rows.dtype == np.int64:
        _refuse_positions(rows, name)
    is_a_run = rows.dtype == np.int8 and (rows == rows[0]).all()  # A ring of one cell stays.
    if rows.shape[1] == 1 and len(rows) > 1 and not is_a_run:
        tell(f"note: took the column in {name} for {len(rows):,} cells.")
        return rows[:, 0]
    if len(rows) > 1 and not grid.states_time:
        raise InputError(
            f"{name} has {len(rows):,} lines, and time may go up or down in it. Give one line, "
            "as `simulate --last` writes it, or a .npy file."
        )
    if len(rows) > 1:
        tell(f"note: took the latest of the {len(rows):,} rows of {name}.")
    return rows[0 if grid.runs_up else -1]


def _without_gaps(rows: Array, name: str) -> Array:
    """A line may end in separators. Any other blank would be a cell with no state."""
    width = max(np.flatnonzero((rows != BLANK).any(axis=0)), default=0) + 1
    if np.isin(rows[:, :width], (BLANK, UNKNOWN)).any():
        raise InputError(f"{name} has an empty cell or an unknown one. Give a state for each.")
    if width < rows.shape[1]:
        tell(f"note: took the blanks at the end of {name} for no cells.")
    return rows[:, :width]


def _refuse_positions(rows: Array, name: str) -> None:
    if len(rows) < 2 or (np.diff(rows) < 0).any():
        return
    if rows.shape[1] > 1:
        raise InputError(
            f"Each row of {name} ascends, so it seems to hold the positions of particles, and "
            "no cells. Save the run without --particles."
        )
    if np.ptp(rows) and (np.diff(rows[:, 0]) >= 0).all():
        tell(f"note: if {name} is the path of one particle, it is no start.")
