"""Particles. They keep their order, so the k-th one left of a boundary crosses it iff the flow
there is at least k, and the k-th one right of it iff the flow is at most -k."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..flows.flow import FlowSum
from ..flows.windows import window_indices
from ..flows.words import letters
from ..support.errors import InputError, LimitError
from ..support.integers import Array, as_int, readable
from ..support.limits import require
from .rings import left_flows

_MOST_NEIGHBOURHOODS = 2**15


def require_paths(ring: Array, steps: int) -> None:
    """Refuse a run whose trajectories cannot be given, before it is made."""
    if ring.ndim != 1:
        raise InputError("Trajectories start from one ring, not from several.")
    room = 8 * (as_int("steps", steps) + 1) * int(ring.sum(dtype=np.int64))
    finding = "The trajectories take the room of {} cells"
    require("cells", room, finding, "Take fewer steps or particles.")


def trajectories(flow: FlowSum, rows: Array) -> Array:
    """The position of each particle at each time of a run. Positions do not wrap around."""
    many = int(rows[0].sum(dtype=np.int64))
    width = rows.shape[1]
    positions = np.empty((len(rows), many), np.int64)
    for time, crossed in enumerate(crossed_the_seam(flow, rows) if many else ()):
        turns, place = np.divmod(np.arange(many) + crossed, many)
        positions[time] = np.arange(width).repeat(rows[time])[place] + width * turns
    return positions


def crossed_the_seam(flow: FlowSum, rows: Array) -> Array:
    """For each time, the net number of particles that have crossed the boundary left of cell 0.

    Particle p is then number p + crossed, counted from cell 0 and around the ring.
    """
    cells = rows[:, np.arange(-flow.r1, flow.r2) % rows.shape[1]]
    crossing = left_flows(flow, cells)[:, 0] - cells[:, flow.r1 :].sum(axis=1)
    return np.asarray(np.cumsum(crossing) - crossing)


@dataclass(frozen=True)
class Move:
    """One way in which particles move.

    Attributes
    ----------
    pattern : tuple of int or None
        The cells under which it happens. None matches any state.
    cell : int
        The position in the pattern of the cell whose particles move.
    distances : tuple of int
        How far each of them goes to the right, the leftmost particle first.
    """

    pattern: tuple[int | None, ...]
    cell: int
    distances: tuple[int, ...]

    def __str__(self) -> str:
        cells = ["*" if state is None else str(state) for state in self.pattern]
        cells[self.cell] = f"[{cells[self.cell]}]"
        return f"{' '.join(cells)} -> {' '.join(f'{x:+}' if x else '0' for x in self.distances)}"


def moves(flow: FlowSum) -> list[Move]:
    """Patterns that cover all moves, of which none can lose a cell and none is needless."""
    if flow.ell == 0:
        return []
    length = 2 * flow.ell - 1
    centre = flow.ell - 1
    base = flow.C + 1
    size = base**length * max(1, flow.C // 8)
    if size > _MOST_NEIGHBOURHOODS:
        raise LimitError(f"A table of the moves would have {readable(size)} entries.")
    kinds, kind = np.unique(_distances(flow), axis=0, return_inverse=True)
    kind = kind.reshape((base,) * length)
    covered = np.zeros(kind.shape, int)
    outermost_first = sorted(set(range(length)) - {centre}, key=lambda i: -abs(i - centre))
    found = []
    for cells in np.argwhere(np.take(kinds.any(axis=1), kind)).tolist():
        if not covered[tuple(cells)]:
            own = kind[tuple(cells)]
            pattern: list[int | slice] = list(cells)
            for i in outermost_first:
                pattern[i] = slice(None)
                if (kind[tuple(pattern)] != own).any():
                    pattern[i] = cells[i]
            covered[tuple(pattern)] += 1
            found.append((tuple(pattern), tuple(kinds[own, : cells[centre]].tolist())))
    needed = []
    for where, distances in found:
        if (covered[where] > 1).all():
            covered[where] -= 1
        else:
            fixed = [i for i, state in enumerate(where) if not isinstance(state, slice)]
            states = tuple(
                None if isinstance(x, slice) else x for x in where[fixed[0] : fixed[-1] + 1]
            )
            needed.append(Move(states, centre - fixed[0], distances))
    return sorted(needed, key=lambda move: (len(move.distances), move.distances, str(move)))


def _distances(flow: FlowSum) -> Array:
    """For each row of 2ℓ - 1 cells, how far each particle of the middle one goes."""
    ell = flow.ell
    C = flow.C
    centre = flow.ell - 1
    cells = letters(np.arange((C + 1) ** (2 * ell - 1)), 2 * ell - 1, C)
    crossing = flow.table[window_indices(cells, ell, C)]  # The first boundary is before cell r1.
    own = cells[:, [centre]]
    from_left = np.arange(1, C + 1)
    distances = np.zeros((len(cells), C), int)
    for i, boundary in enumerate(range(flow.r1, flow.r1 + ell)):
        if boundary > centre:
            ahead = cells[:, centre:boundary].sum(axis=1, keepdims=True) - from_left
            distances += crossing[:, [i]] > ahead
        else:
            ahead = cells[:, boundary:centre].sum(axis=1, keepdims=True) + from_left - 1
            distances -= -crossing[:, [i]] > ahead
    return np.where(from_left <= own, distances, 0)
