"""Going up through a lattice a rank at a time, with the covers between each rank and the next.

Number the cones so that each comes after all below it, and read a down-set as a binary number with
a digit for each cone. Each rank is kept in ascending order of these numbers. Adding one cone j to
several down-sets does not change their order. So the n-th down-set that can gain j is covered by
the n-th one of the next rank that can lose j, and no cover has to be looked up.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...support.advice import smaller
from ...support.integers import Array
from ...support.progress import task
from ..engine import Engine
from ..poset.order import levels


class Covers(NamedTuple):
    """Cover i adds cones[i] to the flow at position lower[i], and gives that at upper[i]."""

    cones: Array
    lower: Array
    upper: Array


def rank_by_rank(engine: Engine) -> Iterator[tuple[int, Covers]]:
    """For each rank above the bottom: its size, and the covers that lead up to it, by ascending
    cone. A position counts from the start of its own rank."""
    flows = engine.count_within("visited", smaller())
    size = engine.size
    below, above = _neighbours(engine.poset_covers(), size)

    # holds[j, i] says whether flow i lies above cone j. Two more rows stand in for missing
    # neighbours: one that every flow holds, and one that none does.
    holds = np.zeros((size + 2, 1), bool)
    holds[size] = True
    last_cone = np.array([-1])
    with task("Going up the ranks", flows - 1) as advance:
        for _ in range(size):
            can_gain = ~holds[:size]
            for neighbour in below:
                can_gain &= holds[neighbour]
            cones, lower = _places(can_gain)

            # Each flow of the next rank is made once: from the flow that lacks its last cone.
            is_last = cones > last_cone[lower]
            last_cone = cones[is_last]
            holds = holds.take(lower[is_last], axis=1)
            holds[last_cone, np.arange(len(last_cone))] = True

            is_buried = ~holds[:size]
            for neighbour in above:
                is_buried |= holds[neighbour]
            _, upper = _places(~is_buried)
            yield len(last_cone), Covers(cones, lower, upper)
            advance(len(last_cone))


def covers_by_cone(engine: Engine) -> list[Array]:
    """For each cone, lowest first, the covers that add it, as the two rows (lower, upper).

    The positions count through the whole lattice, from the bottom at 0 to the top at the end.
    """
    flows = engine.count_within("visited", smaller())
    dtype = np.int32 if flows < 2**31 else np.int64
    pieces: list[list[Array]] = [[] for _ in range(engine.size)]
    lower_start = 0
    upper_start = 1
    for many, covers in rank_by_rank(engine):
        ends = np.array([covers.lower + lower_start, covers.upper + upper_start], dtype)
        cuts = covers.cones.searchsorted(np.arange(engine.size + 1)).tolist()
        for cone, own in enumerate(pieces):
            if cuts[cone] < cuts[cone + 1]:
                own.append(ends[:, cuts[cone] : cuts[cone + 1]].copy())
        lower_start = upper_start
        upper_start += many
    # Each list of pieces is dropped once it is joined, so that the covers are never held twice.
    return [np.hstack(pieces.pop(0)) for _ in range(engine.size)]


def _places(marks: Array) -> tuple[Array, Array]:
    """Like `np.nonzero` on a matrix, which takes several times as long."""
    flat = np.flatnonzero(marks)
    rows = flat // marks.shape[1]
    return rows, flat - rows * marks.shape[1]


def _neighbours(covers: Array, size: int) -> tuple[Array, Array]:
    """The lower and the upper covers of each cone, when the cones are numbered by level."""
    by_level = np.argsort(levels(covers, size), kind="stable")
    number = np.argsort(by_level)
    lower, upper = number[covers].T
    return _padded(upper, lower, size, filler=size), _padded(lower, upper, size, filler=size + 1)


def _padded(cones: Array, neighbours: Array, size: int, filler: int) -> Array:
    """A matrix whose row n has the n-th neighbour of each cone, or else the filler."""
    order = np.argsort(cones, kind="stable")
    cones = cones[order]
    row = np.arange(len(cones)) - cones.searchsorted(cones)
    matrix = np.full((row.max(initial=-1) + 1, size), filler)
    matrix[row, cones] = neighbours[order]
    return matrix
