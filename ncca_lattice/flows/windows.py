"""The windows of a ring of cells, with the cells along the last axis."""

from __future__ import annotations

import numpy as np

from ..support.integers import Array


def padded(rings: Array, left: int, right: int) -> Array:
    """The rings with cells repeated at both ends, as often around as it takes."""
    width = rings.shape[-1]
    if max(left, right) <= width:
        return np.concatenate([rings[..., width - left :], rings, rings[..., :right]], axis=-1)
    return rings[..., np.arange(-left, width + right) % width]


def window_indices(line: Array, length: int, C: int) -> Array:
    """The index of each word of a length that fits into a line of cells."""
    many = line.shape[-1] - length + 1
    dtype = np.int32 if (C + 1) ** length < 2**31 else np.int64
    indices: Array = np.zeros((*line.shape[:-1], many), dtype)
    for i in range(length):
        indices *= C + 1
        indices += line[..., i : i + many]
    return indices


def step_by_table(rings: Array, table: Array, r1: int, r2: int, C: int) -> Array:
    """The next state, by looking each window up."""
    return table.take(window_indices(padded(rings, r1, r2), r1 + r2 + 1, C))
