"""Observed rows, and the windows that they show."""

from __future__ import annotations

from collections.abc import Sequence
from numbers import Real
from typing import Any, Literal, NamedTuple

import numpy as np

from ...flows.windows import padded, window_indices
from ...flows.words import UNKNOWN, as_word, letters
from ...support.errors import InputError
from ...support.integers import Array, as_int_array, smallest_dtype
from ...support.limits import require
from .conditions import Batch

_MISSING = ("NoneType", "NAType", "MaskedConstant")


class Picture(NamedTuple):
    """Rows as they were given, so that a message names the places that the user sees.

    `known` says where `runs_up` comes from: "given" by the user, "stated" by the file, or only
    "usual" in the file's format.
    """

    rows: Array
    is_ring: bool
    runs_up: bool = False
    known: Literal["given", "stated", "usual"] = "stated"

    @property
    def in_time(self) -> Array:
        return self.rows[::-1] if self.runs_up else self.rows

    def turned(self) -> Picture:
        return self._replace(runs_up=not self.runs_up)


def as_pictures(rows: Any, C: int, ring: bool) -> list[Picture]:
    """One array of rows, or several. A row may also be a word."""
    if isinstance(rows, list | tuple) and rows and all(isinstance(x, Picture) for x in rows):
        return list(rows)
    is_list_of_pictures = isinstance(rows, list | tuple) and rows and all(map(_has_rows, rows))
    if is_list_of_pictures or getattr(rows, "ndim", None) == 3:
        return [Picture(checked_rows(own, C), bool(ring)) for own in rows]
    return [Picture(checked_rows(rows, C), bool(ring))]


def have_gaps(pictures: Sequence[Picture]) -> bool:
    """Whether any cell is unknown."""
    return any((picture.rows == UNKNOWN).any() for picture in pictures)


def _has_rows(item: Any) -> bool:
    if isinstance(item, list | tuple):
        return len(item) > 0 and (isinstance(item[0], str) or np.ndim(item[0]) > 0)
    return getattr(item, "ndim", 0) > 1


def _with_unknowns(cells: Any) -> Any:
    """UNKNOWN in place of masked cells, NaN, None and pandas' NA."""
    if isinstance(cells, list) and set(map(type, cells)) <= {int}:
        return cells
    if np.ma.isMaskedArray(cells):
        return _with_unknowns(np.ma.filled(cells.astype(float), np.nan))
    array = np.asarray(cells, None if hasattr(cells, "__array__") else object)
    if array.dtype.kind == "f":
        return np.where(np.isnan(array), UNKNOWN, array)
    if array.dtype != object:
        return cells
    missing = [type(x).__name__ in _MISSING or (isinstance(x, Real) and x != x) for x in array.flat]
    return np.where(np.reshape(missing, array.shape), UNKNOWN, array).tolist()


def checked_rows(rows: Any, C: int) -> Array:
    """At least two rows of states and of UNKNOWN."""
    if isinstance(rows, list | tuple):
        rows = [as_word(row, C) if isinstance(row, str) else _with_unknowns(row) for row in rows]
    elif hasattr(rows, "__array__"):
        rows = _with_unknowns(rows if np.ma.isMaskedArray(rows) else np.asarray(rows))
    cells = as_int_array("the picture", rows)
    if cells.ndim != 2 or len(cells) < 2 or not cells.size:
        raise InputError(
            "A picture needs at least two rows of cells, for a state and the next one. This one "
            f"has the shape {cells.shape}."
        )
    require("observed", cells.size, "The picture has {} cells", "Give a part of it.")
    faulty = np.argwhere((cells < UNKNOWN) | (cells > C))
    if len(faulty):
        row, column = faulty[0]
        raise InputError(
            f"The cell at row {row}, column {column} holds {cells[row, column]}, but a state lies "
            f"in 0..{C}, and an unknown one is -1. Rows and columns count from 0."
        )
    return cells.astype(smallest_dtype(C))


class Sightings(NamedTuple):
    """Each window that occurs, with each new state that it gets, by ascending window. `places`
    has the first (picture, row, column) of that state, and `times` says how often it is there."""

    windows: Array
    states: Array
    times: Array
    places: Array
    unused: int  # cells after the first row that are unknown, or have an unknown window

    @property
    def used(self) -> int:
        return int(self.times.sum())

    @property
    def distinct(self) -> int:
        return len(np.unique(self.windows))

    @property
    def usual(self) -> Array:
        """For each sighting, the one that gives its window's most frequent state."""
        order = np.lexsort((-self.times, self.windows))
        result: Array = order[np.searchsorted(self.windows, self.windows)]
        return result

    @property
    def misfits(self) -> int:
        """The cells that do not hold their window's most frequent state."""
        return int(self.times[self.usual != np.arange(len(self.times))].sum())

    def clash(self, pictures: Sequence[Picture]) -> list[int]:
        """The earliest sighting of an unusual state, and that of the usual one; or none.

        A wrong cell also spoils windows in the next step, so the earliest is the one to blame.
        """
        unusual = np.flatnonzero(self.usual != np.arange(len(self.times)))
        if not len(unusual):
            return []
        picture, row, _ = self.places[unusual].T
        time = np.where(np.array([x.runs_up for x in pictures])[picture], -row, row)
        first = int(unusual[np.lexsort((time, picture))[0]])
        return [first, int(self.usual[first])]

    def conditions(self, ell: int, C: int) -> Batch:
        words = letters(self.windows, ell + 1, C)
        return Batch("cell", words, self.states, self.states, self.places)


def sightings(pictures: Sequence[Picture], ell: int, C: int, r2: int) -> Sightings:
    """What the pictures show through a window."""
    keys = []
    times = []
    places = []
    unused = 0
    for number, picture in enumerate(pictures):
        seen = _seen(picture, ell, C, r2)
        own, first, many = np.unique(seen, return_index=True, return_counts=True)
        step, column = np.divmod(first[own >= 0], seen.shape[1])
        row = len(seen) - 1 - step if picture.runs_up else step + 1
        keys.append(own[own >= 0])
        times.append(many[own >= 0])
        places.append(np.column_stack([np.full(len(row), number), row, column]))
        unused += int(many[own < 0].sum())
    all_keys, first, same = np.unique(np.concatenate(keys), return_index=True, return_inverse=True)
    total = np.bincount(same, np.concatenate(times)).astype(np.int64)
    windows, states = np.divmod(all_keys, C + 1)
    return Sightings(windows, states, total, np.concatenate(places)[first], unused)


def line_around(rows: Array, is_ring: bool, r1: int, r2: int) -> Array:
    """Each row with the cells that its windows reach beyond its ends, unknown if it is cropped."""
    if is_ring:
        return padded(rows, r1, r2)
    widths = [(0, 0)] * (rows.ndim - 1) + [(r1, r2)]
    return np.pad(rows, widths, constant_values=UNKNOWN)


def is_known_whole(line: Array, length: int) -> Array:
    """For each window of a line, whether none of its cells is unknown."""
    # With C = 0, each letter has the weight 1, so that the index of a window is its sum.
    unknown_cells = window_indices(line == UNKNOWN, length, C=0)
    result: Array = unknown_cells == 0
    return result


def _seen(picture: Picture, ell: int, C: int, r2: int) -> Array:
    """For each cell after the first row, the index of its window followed by its state, or -1."""
    before = picture.in_time[:-1]
    after = picture.in_time[1:]
    line = line_around(before, picture.is_ring, ell - r2, r2)
    is_known = is_known_whole(line, ell + 1) & (after != UNKNOWN)
    windows = window_indices(line.clip(0), ell + 1, C).astype(np.int64)
    return np.where(is_known, windows * (C + 1) + after, -1)
