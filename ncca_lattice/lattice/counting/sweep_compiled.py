"""The sweep of sweep.py, compiled, on all cores.

A state is a row of uint64: the undecided set, then its tally in limbs. A hash assigns each set to
one shard, so that the shards merge their states independently.
"""

from __future__ import annotations

from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np

from ...support.integers import Array
from ...support.jit import kernel, lowest_bit
from ...support.limits import limit
from ...support.progress import tracked
from ...support.threads import cores
from ..poset.order import packed
from .sweep import Decisions, out_of_memory

_WORTH_THREADS = 2**18  # bytes in a layer
_COPIES = 5  # of a layer, at the peak of a step: itself, two children, and these sorted


def compiled_sweep(decisions: Decisions, bits: int) -> int:
    """The number of ways to decide everything, which must be known to be below 2^bits."""
    after_taking, after_leaving = ~packed(decisions.taking), ~packed(decisions.leaving)
    size, keys = after_taking.shape
    shards = min(cores(), 8) if size > 200 else 1
    start = np.zeros((1, keys + -(-bits // 64)), np.uint64)
    start[:, :keys], start[:, keys] = packed(np.ones((1, size), bool)), 1
    # waiting[x * shards + s] holds the chunks of shard s whose first undecided element is x.
    waiting: list[list[Array]] = [[] for _ in range((size + 1) * shards)]
    waiting[0].append(start)
    held = start.nbytes

    def advance(x: int, chunks: list[Array]) -> list[tuple[int, Array]]:
        rows = np.concatenate(chunks)
        chunks.clear()
        rows = rows[: _merge(rows, keys)]
        rows, ends = _branch(rows, after_taking[x], after_leaving[x], size, shards)
        filled = np.flatnonzero(np.diff(ends)).tolist()
        return [(target, rows[ends[target] : ends[target + 1]].copy()) for target in filled]

    with ThreadPoolExecutor(shards) as pool:
        for x in tracked(range(size), "Counting", size):
            layer = [chunks for chunks in waiting[x * shards : (x + 1) * shards] if chunks]
            layer_bytes = sum(chunk.nbytes for chunks in layer for chunk in chunks)
            held -= layer_bytes
            if held + _COPIES * layer_bytes > limit("memory") * 2**20:
                raise out_of_memory(held + _COPIES * layer_bytes, x, size)
            run = pool.map if layer_bytes > _WORTH_THREADS else map
            for children in run(partial(advance, x), layer):
                for target, chunk in children:
                    waiting[target].append(chunk)
                    held += chunk.nbytes
    finished = np.concatenate([chunk for chunks in waiting for chunk in chunks])
    _merge(finished, keys)
    return sum(int(limb) << 64 * i for i, limb in enumerate(finished[0, keys:]))


@kernel
def _mix(state: np.uint64, word: np.uint64) -> np.uint64:
    state = (state ^ word) * np.uint64(0x9E3779B97F4A7C15)
    return state ^ (state >> np.uint64(29))


@kernel
def _merge(rows: Array, keys: int) -> int:
    """Add up the rows with equal sets, in place. Returns the number of rows that remain."""
    capacity = 4
    while capacity < 2 * len(rows):
        capacity *= 2
    # Hashing first lets the probes below overlap their cache misses.
    hashes = np.empty(len(rows), np.uint64)
    for i in range(len(rows)):
        state = np.uint64(1)
        for w in range(keys):
            state = _mix(state, rows[i, w])
        hashes[i] = _mix(state, np.uint64(0))
    slots = np.zeros(capacity, np.uint32)
    kept = 0
    for i in range(len(rows)):
        slot = np.int64(hashes[i] & np.uint64(capacity - 1))
        while slots[slot]:
            j = np.int64(slots[slot]) - 1
            equal = hashes[j] == hashes[i]
            for w in range(keys if equal else 0):
                equal &= rows[j, w] == rows[i, w]
            if equal:
                carry = np.uint64(0)
                for w in range(keys, rows.shape[1]):
                    partial_sum = rows[j, w] + rows[i, w]
                    rows[j, w] = partial_sum + carry
                    carry = np.uint64(partial_sum < rows[i, w] or rows[j, w] < partial_sum)
                break
            slot = (slot + 1) & (capacity - 1)
        else:
            hashes[kept] = hashes[i]
            for w in range(rows.shape[1]):
                rows[kept, w] = rows[i, w]
            kept += 1
            slots[slot] = kept
    return kept


@kernel
def _branch(
    rows: Array, after_taking: Array, after_leaving: Array, size: int, shards: int
) -> tuple[Array, Array]:
    """Both children of each row, sorted by where they wait, and the bounds of each such run."""
    keys = len(after_taking)
    targets = np.empty((len(rows), 2), np.int32)
    ends = np.zeros((size + 1) * shards + 1, np.int64)
    for i in range(len(rows)):
        for side in range(2):
            first, state = size, np.uint64(0)
            for w in range(keys - 1, -1, -1):
                word = rows[i, w] & (after_taking[w] if side else after_leaving[w])
                state = _mix(state, word)
                if word:
                    first = 64 * w + lowest_bit(word)
            shard = (np.int64(state >> np.uint64(40)) * shards) >> 24
            targets[i, side] = first * shards + shard
            ends[targets[i, side] + 1] += 1
    for target in range(1, len(ends)):
        ends[target] += ends[target - 1]
    free = ends.copy()
    children = np.empty((2 * len(rows), rows.shape[1]), np.uint64)
    for i in range(len(rows)):
        for side in range(2):
            j = free[targets[i, side]]
            free[targets[i, side]] += 1
            for w in range(keys):
                children[j, w] = rows[i, w] & (after_taking[w] if side else after_leaving[w])
            for w in range(keys, rows.shape[1]):
                children[j, w] = rows[i, w]
    return children, ends
