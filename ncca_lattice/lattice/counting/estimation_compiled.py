"""One run of the thinned sweep that estimation.py describes."""

from __future__ import annotations

import numpy as np

from ...support.integers import Array
from ...support.intrinsics import bit_count
from ...support.jit import kernel


@kernel
def log_weight(
    start: Array, after_taking: Array, after_leaving: Array, most: int, slope: float, offsets: Array
) -> float:
    """The logarithm of an unbiased estimate of the number of ways to decide everything.

    A state's promise is its weight times exp(slope · undecided elements). Only promises are
    stored: at the end nothing is undecided, and they are the weights.
    """
    size, limbs = after_taking.shape
    sets = np.empty((2 * most + 2, limbs), np.uint64)
    promise = np.empty(2 * most + 2)
    decay = np.exp(-slope * np.arange(size + 1))
    for w in range(limbs):
        sets[0, w] = start[w]
    promise[0] = 1.0
    alive = 1
    log_scale = slope * size
    for x in range(size):
        first = x // 64
        bit = np.uint64(1) << np.uint64(x % 64)
        for i in range(alive):
            if sets[i, first] & bit:
                taken = left = 0
                for w in range(first, limbs):
                    taken += bit_count(sets[i, w] & ~after_taking[x, w])
                    left += bit_count(sets[i, w] & ~after_leaving[x, w])
                    sets[alive, w] = sets[i, w] & after_taking[x, w]
                    sets[i, w] &= after_leaving[x, w]
                promise[alive] = promise[i] * decay[taken]
                promise[i] *= decay[left]
                alive += 1
        total = promise[:alive].sum()
        log_scale += np.log(total)
        # Systematic thinning: a state survives with the chance min(1, most · its share).
        thin = alive > most
        position = offsets[x]
        kept = 0
        for i in range(alive):
            share = promise[i] / total
            if thin and share * most < 1:
                position += share * most
                if position < 1:
                    continue
                position -= 1
                share = 1 / most
            for w in range(first, limbs):
                sets[kept, w] = sets[i, w]
            promise[kept] = share
            kept += 1
        alive = kept
    return float(log_scale + np.log(promise[:alive].sum()))
