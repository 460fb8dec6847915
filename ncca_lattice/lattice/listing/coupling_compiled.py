"""Exactly uniform flows by coupling from the past (Propp and Wilson).

A round visits each leader and, by a coin, raises or lowers the flow by 1 there and at the words
that move with it, if the result lies in the sublattice. This keeps the uniform distribution and the
order. So if the bottom and the top meet when run from far enough in the past, with the same coins
for the same times, their common value is uniform.
"""

from __future__ import annotations

import numpy as np

from ...support.integers import Array
from ...support.jit import kernel
from ..poset.order import Poset

_COINS_AT_A_TIME = 2**18


def coupled_sample(poset: Poset, seed: int, coins_at_a_time: int = _COINS_AT_A_TIME) -> Array:
    """The table of one uniformly random flow."""
    leaders, room = np.unique(poset.word, return_counts=True)
    neighbours = _neighbours(poset, leaders, room)
    rounds = max(1, coins_at_a_time // max(1, len(leaders)))
    epochs = 1
    while True:
        low = np.zeros_like(room)
        high = room.copy()
        for epoch in reversed(range(epochs)):
            coins = np.random.default_rng([seed, epoch]).integers(
                2, size=(rounds, len(leaders)), dtype=bool
            )
            _run(low, high, coins, room, *neighbours)
        if np.array_equal(low, high):
            heights = np.zeros_like(poset.lower)
            heights[leaders] = low
            table: Array = poset.lower + heights[poset.leader]
            return table
        epochs *= 2


def _neighbours(poset: Poset, leaders: Array, room: Array) -> tuple[Array, Array, Array, Array]:
    """For leader i, the places j from starts[i] to starts[i + 1] each name another leader, and
    the least and the most by which the height at i may exceed the height there."""
    tails, heads = (np.searchsorted(leaders, words) for words in poset.links[:2])
    ends = np.concatenate([tails * len(leaders) + heads, heads * len(leaders) + tails])
    pairs, place = np.unique(ends, return_inverse=True)
    own, other = np.divmod(pairs, max(1, len(leaders)))
    least = -room[other]
    most = room[own]
    most[place[: len(tails)]] = poset.links.lengths
    least[place[len(tails) :]] = -poset.links.lengths
    starts = np.searchsorted(own, np.arange(len(leaders) + 1))
    return starts.astype(np.uint64), other.astype(np.uint64), least, most


@kernel
def _run(
    low: Array,
    high: Array,
    coins: Array,
    room: Array,
    starts: Array,
    other: Array,
    least: Array,
    most: Array,
) -> None:
    for t in range(len(coins)):
        for i in range(len(room)):
            step = 1 if coins[t, i] else -1
            new_low = low[i] + step
            new_high = high[i] + step
            # A move is allowed if no sign bit appears among its slacks.
            low_signs = new_low | (room[i] - new_low)
            high_signs = new_high | (room[i] - new_high)
            j = starts[i]
            while j < starts[i + 1]:
                excess = new_low - low[other[j]]
                low_signs |= (excess - least[j]) | (most[j] - excess)
                excess = new_high - high[other[j]]
                high_signs |= (excess - least[j]) | (most[j] - excess)
                j += np.uint64(1)
            low[i] += step * (low_signs >= 0)
            high[i] += step * (high_signs >= 0)
