"""Whether a reader can trace each edge of a finished drawing from one end to the other.

Horizontal lines cut the drawing at each point of its height. Where two edges cut such a line so
close together that no white shows between them, they share a stretch. A crossing gives a short
stretch. After a long one, the eye cannot tell which edge goes on where.
"""

from __future__ import annotations

import numpy as np

from ...support.integers import Array
from .scene import Drawing

_WHITE = 0.6  # points between two lines that show in print
_LONG = 16.0  # points
_MOST_LINES = 2000


def merged_edges(drawing: Drawing) -> set[int]:
    """The numbers of the edges that share a long stretch with another."""
    many = len(drawing.edges)
    if many < 2:
        return set()
    step = max(1, drawing.height / _MOST_LINES)
    cuts = np.concatenate([_cuts(i, corners, step) for i, corners in enumerate(drawing.edges)])
    line, x, edge, stretch = cuts[np.lexsort((cuts[:, 1], cuts[:, 0]))].T

    # Compare each cut with the next to its right. A flat edge is longer between two lines.
    steeper = np.minimum(stretch[:-1], stretch[1:])
    distance = np.diff(x) / steeper
    touch = (np.diff(line) == 0) & (distance < drawing.edge_width + _WHITE)
    one = np.minimum(edge[:-1], edge[1:])[touch].astype(int)
    other = np.maximum(edge[:-1], edge[1:])[touch].astype(int)
    pairs, pair = np.unique(one * many + other, return_inverse=True)
    shared = np.bincount(pair, step * steeper[touch], len(pairs))

    merged = np.column_stack(np.divmod(pairs[shared > _LONG], many))
    return set(merged.ravel().tolist())


def _cuts(number: int, corners: Array, step: float) -> Array:
    """A row for each line that an edge cuts: the line's number, the x, the edge's number, and the
    edge's length there for each point of height."""
    x, y = corners[np.argsort(corners[:, 1], kind="stable")].T
    lines = np.arange(np.ceil(y[0] / step), y[-1] / step)
    at_line = np.interp(lines * step, y, x)
    slope = (np.interp(lines * step + 0.01, y, x) - at_line) / 0.01
    return np.column_stack([lines, at_line, np.full(len(lines), number), np.hypot(1, slope)])
