"""Compiled evolution by table: vectorised passes make the indices, and one more looks them up.

That makes `current` about 20 times as fast as NumPy does. Of this, a factor of 2 to 3 comes from a
table for two cells at once, which is used where it stays small.
"""

from __future__ import annotations

import functools
from collections.abc import Callable

import numpy as np

from ..flows.windows import window_indices
from ..flows.words import letters
from ..support.integers import Array, smallest_dtype
from ..support.jit import kernel, subroutine

_LONGEST_PAIR_TABLE = 2**14  # It stays in the first-level cache.


def table_run(table: Array, r1: int, r2: int, C: int) -> Callable[[Array, int, Array], None]:
    """A run in the sense of evolution.py."""
    narrow = table.astype(smallest_dtype(C))
    left = r1 + r1 % 2
    right = r2 + r2 % 2
    pair_table = None
    if (C + 1) ** (left + 2 + right) <= _LONGEST_PAIR_TABLE:
        pair_table = narrow[_pair_windows(r1, r2, C)].view(np.uint16).ravel()

    def run(rings: Array, steps: int, past: Array) -> None:
        indices = np.empty(rings.shape[1], np.uint16 if len(table) <= 2**16 else np.uint64)
        for ring, rows in zip(rings, past, strict=True):
            if pair_table is None:
                _evolve(ring, steps, rows, narrow, indices, r1, r2, C + 1)
            else:
                _evolve_pairs(ring, steps, rows, pair_table, left, right, C + 1)

    return run


@functools.lru_cache(maxsize=32)
def _pair_windows(r1: int, r2: int, C: int) -> Array:
    """Take two cells and their neighbours, with r1 and r2 rounded up to even numbers. For each
    such word, this has the indices of the two cells' windows."""
    length = r1 + r1 % 2 + 2 + r2 + r2 % 2
    words = letters(np.arange((C + 1) ** length), length, C)[:, r1 % 2 : length - r2 % 2]
    return window_indices(words, r1 + r2 + 1, C)


@kernel
def _evolve(
    ring: Array, steps: int, past: Array, table: Array, indices: Array, r1: int, r2: int, base: int
) -> None:
    line = np.empty(r1 + len(ring) + r2, ring.dtype)
    cells = line[r1 : r1 + len(ring)]
    _copy(cells, ring)
    for t in range(steps):
        _wrap(line, r1, len(ring))
        _look_up(cells, table, indices, line, base)
        if len(past):
            _copy(past[t], cells)
    _copy(ring, cells)


@kernel
def _evolve_pairs(
    ring: Array, steps: int, past: Array, table: Array, left: int, right: int, base: int
) -> None:
    """The cells are bytes, `left` and `right` are even, and a table entry holds two cells."""
    many = (len(ring) + 1) // 2
    line = np.zeros(left + 2 * many + right, np.int8)
    cells = line[left : left + len(ring)]
    pairs = line.view(np.uint16)
    digits = np.empty_like(pairs)
    indices = np.empty(many, np.uint16)
    _copy(cells, ring)
    for t in range(steps):
        _wrap(line, left, len(ring))
        for i in range(len(pairs)):
            digits[i] = (pairs[i] & 255) * base + (pairs[i] >> 8)
        _look_up(pairs[left // 2 : left // 2 + many], table, indices, digits, base * base)
        if len(past):
            _copy(past[t], cells)
    _copy(ring, cells)


@subroutine
def _wrap(line: Array, left: int, width: int) -> None:
    """Continue the ring, which starts at `left`, to both ends of the line."""
    for i in range(left - 1, -1, -1):
        line[i] = line[i + width]
    for i in range(left + width, len(line)):
        line[i] = line[i - width]


@subroutine
def _look_up(target: Array, table: Array, indices: Array, digits: Array, base: int) -> None:
    """target[i] becomes the entry for the window of digits that starts at i."""
    _copy(indices, digits)
    for offset in range(1, len(digits) - len(target) + 1):
        shifted = digits[offset:]
        for i in range(len(target)):
            indices[i] = indices[i] * base + shifted[i]
    for i in range(len(target)):
        target[i] = table[indices[i]]


@subroutine
def _copy(target: Array, source: Array) -> None:
    """A plain loop is vectorised, which numba's slice assignment is not."""
    for i in range(len(target)):
        target[i] = source[i]
