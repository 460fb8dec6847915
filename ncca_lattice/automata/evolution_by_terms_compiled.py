"""Compiled evolution without a table: the distance formula, for all cells of a ring at once.

A picture of a rule with ℓ = 14 and C = 3 is over 20 times as fast as in NumPy.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ..flows.flow import FlowSum, antichain_of
from ..support.integers import Array
from ..support.jit import kernel, subroutine


def term_run(flow: FlowSum, r2: int) -> Callable[[Array, int, Array], None]:
    """A run in the sense of evolution.py, if 3(ℓ + 1)C fits in 15 bits."""
    terms = antichain_of(flow)
    words = np.array([a for a, _ in terms], np.int16).reshape(len(terms), flow.ell)
    heights = np.array([k for _, k in terms], np.int16)

    def run(rings: Array, steps: int, past: Array) -> None:
        for ring, rows in zip(rings, past, strict=True):
            _evolve(ring, steps, rows, words, heights, r2, flow.C)

    return run


@kernel
def _evolve(
    ring: Array, steps: int, past: Array, words: Array, heights: Array, r2: int, C: int
) -> None:
    width = len(ring)
    ell = words.shape[1]
    source = np.empty(width + ell, np.int64)
    for x in range(len(source)):
        source[x] = (x - ell + r2) % width
    line = np.empty(width + ell, np.int16)
    flow = np.empty(width + 1, np.int16)
    holes = np.zeros((ell + 1, width + 1), np.int16)
    run = np.empty((2, width + ell + 1), np.int16)
    for t in range(steps):
        for x in range(len(line)):
            line[x] = ring[source[x]]
        for j in range(ell - 1, -1, -1):  # holes[j, x] counts those in word x after j letters.
            own = holes[j]
            later = holes[j + 1]
            letters = line[j:]
            for x in range(width + 1):
                own[x] = later[x] + C - letters[x]
        flow[:] = 0
        for term in range(len(words)):
            _raise_to_cone(flow, line, holes, run, words[term], heights[term], C)
        for x in range(width):
            ring[x] = line[x + ell] + flow[x] - flow[x + 1]
        if len(past):
            for x in range(width):
                past[t, x] = ring[x]


@subroutine
def _raise_to_cone(
    flow: Array, line: Array, holes: Array, run: Array, a: Array, k: int, C: int
) -> None:
    """The loops of `distances`, with the words of the line innermost and all in 16 bits."""
    ell = len(a)
    lost = a.sum()
    run[:] = 0
    for i in range(1, ell + 1):
        # now[p] is C times the length of the longest common suffix of a[:i] and line[:p].
        now = run[i % 2, 1:]
        before = run[1 - i % 2]
        letter = a[i - 1]
        gain = np.int16(C)
        for p in range(len(line)):
            now[p] = before[p] + gain if line[p] == letter else 0
        lost -= letter
        for j in range(1, ell + 1) if lost < k else range(1, 1):
            most = np.int16(j * C)
            start = np.int16(k - lost - min(i, j) * C)
            common = now[j - 1 :]
            missing = holes[j]
            for x in range(len(flow)):
                flow[x] = max(flow[x], np.int16(start + min(common[x], most) - missing[x]))
    everything = holes[0]
    height = np.int16(k)
    for x in range(len(flow)):  # No letter of a is kept.
        flow[x] = max(flow[x], np.int16(height - everything[x]))
