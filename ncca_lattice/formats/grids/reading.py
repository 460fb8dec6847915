"""A file of cells in any format, and the runs that were observed in it."""

from __future__ import annotations

import io
import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from ...flows.words import UNKNOWN
from ...support import files
from ...support.errors import InputError
from ...support.integers import Array, counted
from ...support.progress import tell
from .cells import Spelling
from .grid import BLANK, Grid, Hints
from .images import read_image
from .ledger import Ledger
from .likely_hints import likely_hints
from .states import ALL_ELSE, States, flag_for
from .text import read_text_grid, require_few_cells

_PICTURES_IN_TEXT = rb"P[1-7]\s+[#0-9W]|#define |/\* XPM"
_NO_PLAIN_TEXT = rb"[\x00-\x08\x0e-\x19\x80-\xff]"
_DRAWINGS = (b"%PDF", b"%!PS", b"<?xml", b"<svg")
_FOR_A_KIND = {"blank": "text", "pixels": "picture", "box": "picture", "grid": "picture"}


def name_of(path: str) -> str:
    return "standard input" if path == "-" else path


def content_of(path: str) -> bytes:
    """That of a file, or of standard input for "-"."""
    return files.read_input() if path == "-" else files.read_bytes(Path(path).expanduser())


def read_runs(path: str, C: int, hints: Hints, data: bytes | None = None) -> Grid:
    """The runs in a file, with their blank cells settled. Give its `data` to read it again."""
    name = name_of(path)
    grid = read_grid(content_of(path) if data is None else data, name, C, hints, is_a_start=False)
    if grid.kind != "text":
        return grid
    runs = [_settled(run, name, hints.blank) for run in grid.runs if len(run) > 1]
    if not runs:
        raise InputError(f"{name} needs at least two rows of cells, for a state and the next one.")
    lone = len(grid.runs) - len(runs)
    if lone:
        tell(f"note: left out {counted(lone, 'row')} of {name} with no row before or after.")
    return grid._replace(runs=runs)


def require_used(hints: Hints, grids: Sequence[Grid]) -> None:
    """Refuse a flag that is for a kind of file of which there is none."""
    for flag, kind in _FOR_A_KIND.items():
        if getattr(hints, flag) is not None and not any(grid.kind == kind for grid in grids):
            raise InputError(f"--{flag} describes a {kind}, and there is none. Leave it out.")


def read_grid(data: bytes, name: str, C: int, hints: Hints, *, is_a_start: bool) -> Grid:
    """The content tells the format, and not the name."""
    spelling = Spelling(name, C, None if hints.states is None else States.parse(hints.states, C))
    if data.startswith(np.lib.format.MAGIC_PREFIX):
        array = _loaded(data, name)
        return _of_arrays(list(array) if array.ndim == 3 else [array], spelling)
    if data.startswith(_DRAWINGS):
        raise InputError(
            f"{name} is a drawing, whose cells cannot be read exactly. Save the run as PNG, or as "
            "numbers."
        )
    picture = read_image(data, name, C, hints) if _may_be_a_picture(data) else None
    if picture is not None:
        return picture
    with files.text_in(data, name) as text:
        return _of_text(text, spelling, is_a_start)


def _of_text(text: str, spelling: Spelling, is_a_start: bool) -> Grid:
    name = spelling.name
    if re.match(r'\s*\{\s*"', text):
        return _of_arrays([_rows_in_json(text, name)], spelling)
    if not is_a_start:
        require_few_cells(text, spelling)
    ledger = Ledger(text, name)
    grid = read_text_grid(text, spelling, ledger, is_a_start=is_a_start)
    ledger.close()
    if spelling.states is None and re.search(r"-1(?![0-9])", text):
        _note_minus_one(grid.runs, spelling)
    return grid


def _may_be_a_picture(data: bytes) -> bool:
    """Asking Pillow takes a while, and it would mistake some texts."""
    return bool(re.match(_PICTURES_IN_TEXT, data) or re.search(_NO_PLAIN_TEXT, data[:256]))


def other_hints(data: bytes, name: str, C: int, hints: Hints) -> Iterator[Hints]:
    """Flags that are worth trying on a file that gave no rule. Only a picture has any."""
    if _may_be_a_picture(data):
        yield from likely_hints(data, name, C, hints)


def _loaded(data: bytes, name: str) -> Any:
    try:
        return np.load(io.BytesIO(data), allow_pickle=False)
    except Exception as error:  # NumPy reports a damaged header in many ways.
        raise InputError(f"Cannot read {name} as a NumPy array of numbers: {error}.") from None


def _rows_in_json(text: str, name: str) -> list[Any]:
    match files.parse_json(text, name):
        case {"rows": list(rows)}:
            return rows
        case {"last": list(cells)}:
            return [cells]
    raise InputError(f"{name} is JSON, but not that of `simulate --json`.")


def _of_arrays(runs: list[Any], spelling: Spelling) -> Grid:
    if spelling.states is not None:
        runs = [_translated(run, spelling) for run in runs]
    else:
        _note_minus_one([run for run in runs if isinstance(run, np.ndarray)], spelling)
    return Grid(runs, states_time=True, kind="array")


def _translated(run: Any, spelling: Spelling) -> Array:
    """The states of an array's values, by --states."""
    try:
        array = np.asarray(run)
        values, places = np.unique(array + 0 if array.dtype == bool else array, return_inverse=True)
    except (ValueError, TypeError):
        raise InputError(f"The rows of {spelling.name} are not all alike.") from None
    if not array.size:
        return array
    fields = [str(value) for value in values.tolist()]
    if None in map(spelling.state, fields):
        rows = places.reshape(-1, array.shape[-1] if array.ndim else 1)[:1000].tolist()
        spelling.array([[fields[i] for i in row] for row in rows])  # It names the place.
    return np.asarray(spelling.array([fields])[0][places].reshape(array.shape))


def _note_minus_one(runs: Sequence[Array], spelling: Spelling) -> None:
    if any(run.dtype.kind in "if" and (run == UNKNOWN).any() for run in runs):
        entries = ["-1", *map(str, range(min(spelling.C, 9) - 1)), ALL_ELSE]
        example = f", as in {flag_for(entries)}" if spelling.C <= 9 else " with --states"
        taken = f"took -1 in {spelling.name} for an unknown cell"
        tell(f"note: {taken}. If it is a state, say so{example}")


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
    outer = rows.shape[1] - inner.shape[1]
    if outer:
        columns = f"{counted(outer, 'blank column')} at the sides of {name}"
        if blank == "padding" or _keep_their_particles(inner):
            rows = inner
            why = "" if blank else ", since the other columns keep their particles"
            tell(f"note: took {columns} for padding{why}. --blank unknown keeps such columns.")
        else:
            tell(f"note: took {columns} for unknown cells. --blank padding drops such columns.")
    if (inner == BLANK).any():
        tell(f"note: took the blank cells of {name} for unknown ones. --blank 0 makes them empty.")
    return np.where(rows == BLANK, UNKNOWN, rows)


def _keep_their_particles(rows: Array) -> bool:
    particles = rows[(rows >= 0).all(axis=1)].sum(axis=1)
    return len(particles) > 1 and not np.ptp(particles)
