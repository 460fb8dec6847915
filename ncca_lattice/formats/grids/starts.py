"""The cells with which a run starts: typed, or as the last state in a file."""

from __future__ import annotations

from typing import Any

import numpy as np

from ...flows.words import UNKNOWN, spell
from ...support.errors import InputError, excerpt
from ...support.integers import Array, counted
from ...support.progress import tell
from .advice import advised, first_that_works
from .cells import Spelling
from .grid import BLANK, Grid, Hints, NeedsHints
from .ledger import Ledger
from .reading import content_of, name_of, other_hints, read_grid, require_used
from .states import States
from .text import read_text_grid

_SHOWN = 24  # cells


def read_cells(text: str, C: int, states: str | None = None) -> Array:
    """One ring that was typed. It is read as one line of a file is, but can have no title.

    >>> read_cells("1101 00", C=1).tolist(), read_cells("[10, 3]", C=12).tolist()
    ([1, 1, 0, 1, 0, 0], [10, 3])
    """
    if not text.strip():
        raise InputError("A ring needs at least one cell, as in 1100.")
    name = f"'{excerpt(text)}'"
    spelling = Spelling(name, C, None if states is None else States.parse(states, C))
    line = text if " " in spelling.symbols else " ".join(text.split()).removesuffix(";")
    ledger = Ledger(line, name)
    grid = read_text_grid(line, spelling, ledger, is_a_start=True)
    ledger.close(quietly=True)
    if ledger.has_left_out or len(grid.runs) > 1 or len(grid.runs[0]) > 1:
        raise InputError(f"{name} is no row of cells, such as 1100 or [1, 1, 0, 0].")
    return _without_gaps(grid.runs[0], name).ravel()


def read_start(text: str | None, C: int, hints: Hints) -> Any:
    """What `--init` names, if given: cells, or the last state in `@FILE` or on standard input."""
    if text is None:
        if hints != Hints():
            raise InputError("--states, --box, --grid and --pixels describe the cells of --init.")
        return None
    if text != "-" and not text.startswith("@"):
        require_used(hints, [])
        return read_cells(text, C, hints.states)
    path = text.removeprefix("@")
    name = name_of(path)
    grid = _grid_in(content_of(path), name, C, hints)
    require_used(hints, [grid])
    ring = _ring_in(grid, name)
    cells = np.asarray(ring, object if isinstance(ring, list) else None)
    if cells.ndim == 1 and len(cells) and _are_states(cells, C):
        tell(f"note: the ring in {name} is {spell_start(cells.astype(np.int64), C)}.")
    return ring


def _grid_in(data: bytes, name: str, C: int, hints: Hints) -> Grid:
    def read(own: Hints) -> Grid:
        return read_grid(data, name, C, own, is_a_start=True)

    try:
        return read(hints)
    except NeedsHints as error:
        others = other_hints(data, name, C, hints)
        better = first_that_works(others, lambda own: _ring_in(read(own), name) is not None)
        if better is None:
            raise
        flags = " ".join(better.flags_beyond(hints))
        raise advised(error, f"It can be read with {flags}") from None


def _are_states(cells: Array, C: int) -> bool:
    """All else is refused when the run starts."""
    return all(isinstance(x, int | float) and x in range(C + 1) for x in set(cells.tolist()))


def spell_start(row: Array, C: int) -> str:
    """The first cells of a row, and what it holds, by which a user sees that it was read rightly.

    >>> spell_start(np.array([1, 1, -1, 0]), C=1)
    '11?0, with 4 cells and 2 known particles'
    """
    shown = spell(row[:_SHOWN].tolist(), C).replace(str(UNKNOWN), "?")
    more = "…" if len(row) > _SHOWN else ""
    noun = "known particle" if (row == UNKNOWN).any() else "particle"
    particles = counted(int(row.clip(0).sum(dtype=np.int64)), noun)
    return f"{shown}{more}, with {counted(len(row), 'cell')} and {particles}"


def _ring_in(grid: Grid, name: str) -> Any:
    runs = grid.runs
    if grid.kind == "text" and len(runs) > 1 and all(run.shape[1] == 1 for run in runs):
        tell(f"note: took the blank lines in {name} for spacing. Write 0 for an empty cell.")
        runs = [np.concatenate(runs)]
    if len(runs) != 1:
        raise InputError(f"{name} holds {len(runs):,} runs. Give one line.")
    rows = runs[0]
    if isinstance(rows, list):
        return rows[-1] if rows else rows
    if rows.ndim != 2 or not rows.size:
        return rows
    if grid.kind == "text":
        rows = _without_gaps(rows, name)
    elif rows.dtype == np.int64:
        _refuse_positions(rows, name)

    # Our own file of a ring of one cell is a column too, in which nothing changes.
    is_our_run = grid.kind != "text" and rows.dtype == np.int8 and (rows == rows[0]).all()
    if rows.shape[1] == 1 and len(rows) > 1 and not is_our_run:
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
        tell(f"note: took the blanks at the end of {name} for padding.")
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
