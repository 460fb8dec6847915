"""The paths of particles, as lines over a space-time diagram."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from ..support.integers import Array

if TYPE_CHECKING:
    from matplotlib.axes import Axes

PATH = "#14377d"
MARKED = "#d81e05"


def places(positions: Array, rows: Array) -> Array:
    """Positions as x's, with cell i from i - 1/2 to i + 1/2, which its particles share evenly."""
    number = np.arange(positions.shape[1])
    cells = positions % rows.shape[1]
    is_first = np.diff(positions, axis=1, prepend=positions[:, -1:] - rows.shape[1]) > 0
    first = np.maximum.accumulate(np.where(is_first, number, -len(number)), axis=1)
    # Those before the first of a cell share their cell with the last ones, one turn earlier.
    first = np.where(first < 0, first[:, -1:] - len(number), first)
    return np.asarray(positions + (number - first + 0.5) / np.take_along_axis(rows, cells, 1) - 0.5)


def draw_paths(
    axes: Axes, xs: Array, times: Array, width: int, mark: int | None, line_width: float
) -> None:
    """A line for each column of `xs`, and another each time that it goes around the ring."""
    from matplotlib.collections import LineCollection

    lines: dict[bool, list[Array]] = {False: [], True: []}
    for particle, x in enumerate(xs.T):
        turns = ((x + 0.5) // width).astype(int)
        for turn in range(turns.min(), turns.max() + 1):
            before = turns[:-1]
            after = turns[1:]
            steps = np.flatnonzero(
                (np.minimum(before, after) <= turn) & (turn <= np.maximum(before, after))
            )
            if len(steps):
                seen = slice(steps[0], steps[-1] + 2)
                lines[particle == mark].append(
                    np.column_stack([x[seen] - turn * width, times[seen]])
                )
    axes.add_collection(LineCollection(lines[False], colors=PATH, linewidths=line_width))
    axes.add_collection(
        LineCollection(lines[True], colors=MARKED, linewidths=max(1.2, 3 * line_width))
    )
