"""Compiled listing: a depth-first walk over the decisions that make a down-set.

The first undecided element is left out, with all above it, or taken, with all below it. Neither
branch is ever empty, so the walk makes one decision for each flow.
"""

from __future__ import annotations

from collections.abc import Iterator
from weakref import WeakKeyDictionary

import numpy as np

from ...flows.distance import spread
from ...flows.tables import table_dtype
from ...support.integers import Array
from ...support.jit import VECTOR_BYTES, kernel, lowest_bit, vector_max
from ..poset.order import Poset, packed


class _Walk:
    """The arrays that a walk reads. Tables are padded to whole vectors."""

    def __init__(self, poset: Poset) -> None:
        size, self.dtype = len(poset.lower), table_dtype(poset.ell, poset.C)
        self.lanes = VECTOR_BYTES // self.dtype.itemsize
        self.stride = -(-size // self.lanes) * self.lanes
        self.after_taking, self.after_leaving = ~packed(poset.leq.T), ~packed(poset.leq)
        peaks = np.zeros((poset.size, size), self.dtype)
        peaks[np.arange(poset.size), poset.word] = poset.k
        self.cones = np.zeros((poset.size, self.stride), self.dtype)
        self.cones[:, :size] = spread(peaks, poset.C)


_walks: WeakKeyDictionary[Poset, _Walk] = WeakKeyDictionary()


def compiled_blocks(poset: Poset, first: Array, rows: int) -> Iterator[Array]:
    """The tables from `first` on, `rows` at a time."""
    if poset not in _walks:
        _walks[poset] = _Walk(poset)
    walk, size = _walks[poset], len(first)

    # The stack holds the subtrees still to list: their undecided elements and their least flow.
    # At the start, these are the branches to the right of the path to `first`.
    open_sets = np.zeros((poset.size + 1, walk.after_taking.shape[1]), np.uint64)
    least = np.zeros((poset.size + 1, walk.stride), walk.dtype)
    table = np.zeros(walk.stride, walk.dtype)
    table[:size] = poset.lower
    undecided, depth = packed(np.ones((1, poset.size), bool))[0], 0
    for x, taken in enumerate((poset.k <= first[poset.word]).tolist()):
        if int(undecided[x // 64]) >> x % 64 & 1:
            branch = undecided & walk.after_taking[x], np.maximum(table, walk.cones[x])
            if taken:
                undecided, table = branch
            else:
                open_sets[depth], least[depth] = branch
                undecided, depth = undecided & walk.after_leaving[x], depth + 1
    least[depth], depth = table, depth + 1

    while depth:
        out = np.empty(rows * size + walk.stride, walk.dtype)
        masks = walk.after_taking, walk.after_leaving
        shape = rows, size, walk.stride, walk.lanes
        made, depth = _fill(out, shape, open_sets, least.ravel(), depth, masks, walk.cones.ravel())
        yield out[: made * size].reshape(made, size)


@kernel
def _fill(
    out: Array,
    shape: tuple[int, int, int, int],
    open_sets: Array,
    least: Array,
    depth: int,
    masks: tuple[Array, Array],
    cones: Array,
) -> tuple[int, int]:
    rows, size, stride, lanes = shape
    after_taking, after_leaving = masks
    limbs = open_sets.shape[1]
    undecided = np.empty(limbs, np.uint64)
    made = 0
    while made < rows and depth > 0:
        depth -= 1
        at = made * size
        # The padding spills into the next row, which is written later.
        for j in range(0, stride, lanes):
            vector_max(out, at + j, least, depth * stride + j, least, depth * stride + j)
        made += 1
        for w in range(limbs):
            undecided[w] = open_sets[depth, w]
        for w in range(limbs):
            while undecided[w]:
                x = 64 * w + lowest_bit(undecided[w])
                for v in range(limbs):
                    open_sets[depth, v] = undecided[v] & after_taking[x, v]
                    undecided[v] &= after_leaving[x, v]
                for j in range(0, stride, lanes):
                    vector_max(least, depth * stride + j, out, at + j, cones, x * stride + j)
                depth += 1
    return made, depth
