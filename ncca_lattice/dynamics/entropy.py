"""The block entropy of a ring: how surprising a cell is, given those before it."""

from __future__ import annotations

import math
import warnings
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..automata.rings import as_rings
from ..support.integers import Array, as_int

_RARE = 0.03  # If more of the blocks occur only once, many that could occur have not been seen.


class Blocks(NamedTuple):
    """H(length) - H(length - 1) in bits, from the blocks that some cells show."""

    entropy: float
    bias: float  # by which a finite sample makes that too low, after Miller and Madow
    is_too_long: bool


def block_entropy(cells: ArrayLike | str, length: int) -> float:
    """The bits a cell on a ring: H(length) - H(length - 1), where H(n) is the entropy of its blocks
    of n cells.

    Parameters
    ----------
    cells : array_like or str
        A ring. Several rings, as rows, are pooled.
    length : int
        The cells in a block.

    Returns
    -------
    float
        The entropy, with no correction for a finite ring.

    Warns
    -----
    UserWarning
        If the blocks are too long for the data, since the value is then too low.

    Examples
    --------
    >>> block_entropy([0, 0, 1, 1] * 50, 2), block_entropy([0, 0, 1, 1] * 50, 3)
    (1.0, 0.0)
    """
    has_a_digit_a_cell = isinstance(cells, str) and "".join(cells.split()).isdigit()
    rings = as_rings(cells, 9 if has_a_digit_a_cell else 2**31)
    found = count_blocks(rings, as_int("length", length, least=1, most=10_000))
    if found.is_too_long:
        warnings.warn(too_long(length, rings.size), stacklevel=2)
    return found.entropy


def too_long(length: int, cells: int) -> str:
    return (
        f"Blocks of {length} are too long for {cells:,} cells: many occur only once, so the "
        "entropy comes out too low. Take shorter blocks or more cells."
    )


def count_blocks(rings: Array, length: int) -> Blocks:
    cells = rings.astype(np.int64)
    before = _blocks(cells, length - 1)
    _, shorter = np.unique(before, return_counts=True)
    _, longer = np.unique(_joined(before, cells, length - 1), return_counts=True)
    bias = (len(longer) - len(shorter)) / (2 * rings.size * math.log(2))
    is_too_long = bool((longer == 1).sum() > _RARE * rings.size)
    return Blocks(max(0.0, _entropy(longer) - _entropy(shorter)), bias, is_too_long)


def typical_piece(ring: Array, length: int, size: int) -> Array:
    """So many cells of a ring, whose middle parts are each about as dense and as surprising as the
    ring is on average. Where two phases coexist, most other places would show only one."""
    if len(ring) <= size:
        return ring
    cells = ring.astype(np.int64)
    bits = np.log2(_occurrences(cells, length - 1) / _occurrences(cells, length))
    local = np.stack([bits, cells])
    sums = np.cumsum(local - local.mean(axis=1, keepdims=True), axis=1)
    middles = np.arange(size // 2, len(ring) - size // 2)
    # Five strips across the middle of each piece. The inner ones count more.
    ends = [sums[:, middles + size * i // 14] for i in (-5, -3, -1, 1, 3, 5)]
    unlike = np.array([1, 2, 4, 2, 1]) @ (np.diff(ends, axis=0) ** 2).sum(axis=1)
    start = int(np.argmin(unlike))
    return ring[start : start + size]


def _occurrences(cells: Array, length: int) -> Array:
    """For each cell, how often the block that starts there occurs."""
    _, kind, counts = np.unique(_blocks(cells, length), return_inverse=True, return_counts=True)
    return np.asarray(counts[kind])


def _entropy(counts: Array) -> float:
    shares = np.sort(counts) / counts.sum()
    return float(-(shares * np.log2(shares)).sum())


def _blocks(cells: Array, length: int) -> Array:
    """A number for the block that starts at each cell. It takes about log(length) joins."""
    if length < 2:
        return cells if length else np.zeros_like(cells)
    half = _blocks(cells, length // 2)
    blocks = _joined(half, half, length // 2)
    return _joined(blocks, cells, length - 1) if length % 2 else blocks


def _joined(first: Array, second: Array, offset: int) -> Array:
    if (int(first.max(initial=0)) + 1) * (int(second.max(initial=0)) + 1) > 2**62:
        first = _renumbered(first)
        second = _renumbered(second)
    return np.asarray(first * (second.max(initial=0) + 1) + np.roll(second, -offset, axis=-1))


def _renumbered(blocks: Array) -> Array:
    _, numbers = np.unique(blocks, return_inverse=True)
    return numbers.reshape(blocks.shape)
