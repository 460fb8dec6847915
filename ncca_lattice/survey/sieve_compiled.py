"""Compiled tests on blocks of flows, the cheapest first.

A reversible rule is one-to-one on every ring, and is surjective. A surjective rule gives each
output equally often. The last test, for a *diamond* in the pair graph, decides surjectivity.
A scan for reversible rules is 16 times as fast with these, and in F(3,2) the rings alone halve it.
"""

from __future__ import annotations

import functools

import numpy as np

from ..flows.windows import padded, window_indices
from ..flows.words import letters
from ..support.integers import Array
from ..support.jit import kernel, subroutine

_MOST_RINGS = 1024  # of one length


def sieve(flows: Array, ell: int, C: int, *, reversible: bool) -> Array:
    """Which rules are surjective and, if `reversible`, also one-to-one on small rings."""
    kept = np.ones(len(flows), bool)
    if reversible:
        _sift_by_rings(flows, kept, *_small_rings(ell, C), C + 1)
    _sift_by_pairs(flows, kept, C + 1)
    return kept


@functools.lru_cache(maxsize=16)
def _small_rings(ell: int, C: int) -> tuple[Array, Array, Array]:
    """For each cell of each ring: the word that ends before it, the one that ends at it, and its
    state. Then where each ring's cells start, and the number of the first ring of its length."""
    cells = [np.empty((0, 3), np.int64)]
    lengths = [0]
    firsts: list[int] = []
    for length in range(2, 11):
        if (C + 1) ** length <= _MOST_RINGS:
            rings = letters(np.arange((C + 1) ** length), length, C)
            # Rings can only collide if they hold equally many particles.
            rings = rings[np.argsort(abs(2 * rings.sum(axis=1) - length * C - 0.5), kind="stable")]
            words = window_indices(padded(rings, ell, 0), ell, C)
            cells.append(np.stack([words[:, :-1], words[:, 1:], rings], axis=-1).reshape(-1, 3))
            firsts += [len(firsts)] * len(rings)
            lengths += [length] * len(rings)
    return np.concatenate(cells).astype(np.uint32), np.cumsum(lengths), np.array(firsts, np.int64)


@kernel
def _sift_by_rings(
    flows: Array, kept: Array, cells: Array, starts: Array, firsts: Array, base: int
) -> None:
    reached_by = np.full(len(firsts), -1)
    for row in range(len(flows)):
        for ring in range(len(firsts)):
            image = 0
            for i in range(starts[ring], starts[ring + 1]):
                state = np.int64(cells[i, 2]) + flows[row, cells[i, 0]] - flows[row, cells[i, 1]]
                image = image * base + state
            if reached_by[firsts[ring] + image] == row:
                kept[row] = False
                break
            reached_by[firsts[ring] + image] = row


@kernel
def _sift_by_pairs(flows: Array, kept: Array, base: int) -> None:
    words = flows.shape[1]
    following = np.arange(words) * base % words
    outputs = np.empty((words, base), np.int64)
    tally = np.empty(base, np.int64)
    reached_by = np.zeros(words * words, np.int32)
    stack = np.empty((words * words, 2), np.int32)
    for row in range(len(flows)):
        if not kept[row] or words == 1:
            continue
        tally[:] = 0
        for a in range(words):
            for y in range(base):
                outputs[a, y] = y + flows[row, a] - flows[row, following[a] + y]
                tally[outputs[a, y]] += 1
        kept[row] = tally.max() == words and not _has_diamond(
            outputs, following, reached_by, row + 1, stack
        )


@subroutine
def _has_diamond(
    outputs: Array, following: Array, reached_by: Array, mark: int, stack: Array
) -> bool:
    """Whether two different rows of cells with equal ends have the same image."""
    words, base = outputs.shape
    for depth in range(words):
        stack[depth, 0] = stack[depth, 1] = depth
    depth = words
    while depth:
        depth -= 1
        a, b = stack[depth, 0], stack[depth, 1]
        for x in range(base):
            for y in range(base):
                if outputs[a, x] == outputs[b, y]:
                    c = following[a] + x
                    d = following[b] + y
                    if c == d and a != b:
                        return True
                    if c != d and reached_by[c * words + d] != mark:
                        reached_by[c * words + d] = mark
                        stack[depth, 0] = c
                        stack[depth, 1] = d
                        depth += 1
    return False
