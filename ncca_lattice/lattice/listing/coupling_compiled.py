"""Exactly uniform flows by coupling from the past (Propp and Wilson).

A round visits each word and, by a coin, raises or lowers the flow there by 1 if that leaves a flow.
This keeps the uniform distribution and the order. So if the bottom and the top meet when run from
far enough in the past, with the same coins for the same times, their common value is uniform.
"""

from __future__ import annotations

import numpy as np

from ...support.integers import Array
from ...support.jit import kernel
from ..poset.order import Poset

_COINS_AT_A_TIME = 2**18


def coupled_sample(poset: Poset, seed: int, coins_at_a_time: int = _COINS_AT_A_TIME) -> Array:
    """The table of one uniformly random flow."""
    free = np.flatnonzero(poset.lower < poset.upper)
    rounds = max(1, coins_at_a_time // max(1, len(free)))
    epochs = 1
    while True:
        low, high = poset.lower.copy(), poset.upper.copy()
        for epoch in reversed(range(epochs)):
            coins = np.random.default_rng([seed, epoch]).integers(
                2, size=(rounds, len(free)), dtype=bool
            )
            for table in (low, high):
                _run(table, coins, free, poset.lower, poset.upper, poset.C)
        if np.array_equal(low, high):
            return low
        epochs *= 2


@kernel
def _run(table: Array, coins: Array, free: Array, lower: Array, upper: Array, C: int) -> None:
    states = C + 1
    inner = len(table) // states
    prefix, suffix = free // states, free % inner
    for t in range(len(coins)):
        for i in range(len(free)):
            a = free[i]
            old = table[a]
            new = table[a] = old + (1 if coins[t, i] else -1)
            last = a - prefix[i] * states
            # No sign bit may appear among the outputs φ that read f(a), nor among the C - φ.
            signs = (new - lower[a]) | (upper[a] - new)
            for z in range(states):
                entering = last + table[z * inner + prefix[i]] - new
                leaving = z + new - table[suffix[i] * states + z]
                signs |= entering | (C - entering) | leaving | (C - leaving)
            table[a] = new if signs >= 0 else old
