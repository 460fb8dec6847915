"""The sweep of sweep.py, compiled. On F(6,1) that is over ten times as fast.

A state is a row of uint64: the undecided set, then its tally in limbs. It waits in the *queue* of
its first undecided element and of its *shard*, which a hash picks so that one queue's states merge
within the processor's cache. A queue is a linked list of blocks of rows, which are used again.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...support.integers import Array
from ...support.intrinsics import lowest_bit
from ...support.jit import kernel, subroutine
from ...support.limits import limit
from ...support.progress import task
from ..poset.order import packed
from .sweep import Decisions, out_of_memory

_BLOCK = 64  # rows
_SHARDS = 32  # if there are more than _FEW elements
_FEW = 150
_ROWS_AT_A_TIME = 2**22  # Between these, progress shows and Ctrl-C works.


class _Queues(NamedTuple):
    """Only the head of a queue may be partly filled. The last queue holds the free blocks."""

    head: Array  # for each queue, its first block or -1
    length: Array  # for each queue, its rows; for the last, its blocks
    following: Array  # for each block, the next in its queue
    rows: Array  # flat


def compiled_sweep(decisions: Decisions, bits: int, sharers: int = 1) -> int:
    """The number of ways to decide everything, which must be known to be below 2^bits. So many
    `sharers` run at once, within one limit of memory."""
    masks = np.stack([~packed(decisions.leaving), ~packed(decisions.taking)], axis=1)
    size, _, keys = masks.shape
    width = keys + -(-bits // 64)
    shards = _SHARDS if size > _FEW else 1
    # The finished states, with nothing undecided, all have the hash 0.
    last = size * shards
    queues = _Queues(
        np.full(last + 2, -1), np.zeros(last + 2, int), np.full(1, -1), np.zeros(width, np.uint64)
    )
    queues.rows[:keys] = packed(np.ones((1, size), bool))
    queues.rows[keys] = 1
    queues.head[0] = 0
    queues.length[0] = 1
    factors: Array = np.random.default_rng(0).integers(2**64, size=(keys,), dtype=np.uint64) | 1
    merged = np.empty((0, width), np.uint64)
    done = 0
    with task("Counting", last + 1) as advance:
        while done <= last:
            longest = int(queues.length[done : min(last + 1, done + shards)].max())
            blocks = _blocks_needed(longest, last) - queues.length[-1]
            if blocks > 0:
                queues = _with_more_blocks(queues, blocks, width, sharers, (done // shards, size))
            if len(merged) < longest:
                merged = np.empty((max(2 * longest, 1024), width), np.uint64)
            reached = _sweep(
                queues.head,
                queues.length,
                queues.following,
                queues.rows,
                merged,
                masks,
                factors,
                shards,
                done,
            )
            advance(reached - done)
            done = reached
    return sum(int(limb) << 64 * i for i, limb in enumerate(merged[0, keys:]))


def _with_more_blocks(
    queues: _Queues, many: int, width: int, sharers: int, step: tuple[int, int]
) -> _Queues:
    have = len(queues.following)
    block_bytes = 8 * _BLOCK * width * sharers
    most = limit("memory") * 2**20 // block_bytes - have  # For a moment there are two copies.
    if have + many > most:
        raise out_of_memory((2 * have + many) * block_bytes, *step)
    total = min(most, max(have + many, 2 * have, 256))
    rows = np.empty(total * _BLOCK * width, np.uint64)
    rows[: len(queues.rows)] = queues.rows
    # The new blocks go before the free ones, in their order.
    following = np.concatenate([queues.following, np.arange(have + 1, total), queues.head[-1:]])
    queues.head[-1] = have
    queues.length[-1] += total - have
    return queues._replace(following=following, rows=rows)


@kernel
def _blocks_needed(rows: int, queues: int) -> int:
    """For the children of so many rows."""
    return min(2 * rows, 2 * rows // _BLOCK + queues + 2)


@kernel
def _sweep(
    head: Array,
    length: Array,
    following: Array,
    rows: Array,
    merged: Array,
    masks: Array,
    factors: Array,
    shards: int,
    start: int,
) -> int:
    """Work off the queues from `start` on, for a while or until room is short. Returns the next."""
    last = len(masks) * shards
    done = 0
    slots = np.empty(4 * len(merged), np.uint32)
    for queue in range(start, last + 1):
        many = length[queue]
        if many > len(merged) or _blocks_needed(many, last) > length[-1] or done > _ROWS_AT_A_TIME:
            return queue
        if many:
            x = queue // shards
            done = done + many
            kept = _merge(head, length, following, rows, queue, merged, slots, factors, x // 64)
            if queue < last:
                _branch(head, length, following, rows, merged[:kept], masks, factors, shards, x)
    return last + 1


@subroutine
def _mixed(word: np.uint64, factor: np.uint64) -> np.uint64:
    """A set's hash is the sum of this over its limbs, so limbs that are 0 can be left out."""
    return (word ^ word >> np.uint64(31)) * factor


@subroutine
def _add_tally(
    merged: Array, j: np.uint64, rows: Array, at: np.uint64, keys: np.uint64, width: np.uint64
) -> None:
    """Add the tally of the row that starts `at` to that of merged[j], limb by limb."""
    carry = np.uint64(0)
    for w in range(keys, width):
        partial = merged[j, w] + rows[at + w]
        total = partial + carry
        merged[j, w] = total
        carry = np.uint64((partial < rows[at + w]) | (total < partial))


@subroutine
def _merge(
    head: Array,
    length: Array,
    following: Array,
    rows: Array,
    queue: int,
    merged: Array,
    slots: Array,
    factors: Array,
    first_limb: int,
) -> int:
    """Empty a queue into `merged`, adding up the rows with equal sets. Returns their number."""
    low = np.uint64(first_limb)
    keys = np.uint64(len(factors))
    width = np.uint64(merged.shape[1])
    capacity = 4
    while capacity < 2 * length[queue]:
        capacity *= 2
    slots[:capacity] = 0
    hashes = np.empty(_BLOCK, np.uint64)
    mask = np.uint64(capacity - 1)
    kept = 0
    block = head[queue]
    filled = (length[queue] - 1) % _BLOCK + 1
    while block >= 0:
        # Hashing first lets the probes below overlap their cache misses.
        for i in range(filled):
            at = np.uint64(block * _BLOCK + i) * width
            state = np.uint64(0)
            for w in range(low, keys):
                state += _mixed(rows[at + w], factors[w])
            hashes[i] = state >> np.uint64(28)
        for i in range(filled):
            at = np.uint64(block * _BLOCK + i) * width
            slot = hashes[i] & mask
            while slots[slot]:
                j = np.uint64(slots[slot] - 1)
                different = np.uint64(0)
                for w in range(low, keys):
                    different |= merged[j, w] ^ rows[at + w]
                if not different:
                    _add_tally(merged, j, rows, at, keys, width)
                    break
                slot = (slot + np.uint64(1)) & mask
            else:
                for w in range(low, width):
                    merged[np.uint64(kept), w] = rows[at + w]
                kept += 1
                slots[slot] = kept
        emptied = block
        block = following[emptied]
        filled = _BLOCK
        following[emptied] = head[-1]
        head[-1] = emptied
        length[-1] += 1
    return kept


@subroutine
def _branch(
    head: Array,
    length: Array,
    following: Array,
    rows: Array,
    merged: Array,
    masks: Array,
    factors: Array,
    shards: int,
    x: int,
) -> None:
    """Put both children of each row into their queues. The limbs before that of x are 0 in every
    set from here on, and are neither written nor read."""
    low = np.uint64(x // 64)
    keys = np.uint64(len(factors))
    width = np.uint64(merged.shape[1])
    for i in range(len(merged)):
        for side in range(2):
            first = len(masks)
            state = np.uint64(0)
            for w in range(low, keys):
                word = merged[i, w] & masks[np.uint64(x), side, w]
                state += _mixed(word, factors[w])
                first = min(first, 64 * np.int64(w) + lowest_bit(word) if word else first)
            queue = np.uint64(first * shards + (np.int64(state >> np.uint64(59)) & shards - 1))
            place = length[queue] & _BLOCK - 1
            if place == 0:
                block = head[-1]
                head[-1] = following[block]
                following[block] = head[queue]
                head[queue] = block
                length[-1] -= 1
            length[queue] += 1
            at = np.uint64(head[queue] * _BLOCK + place) * width
            for w in range(low, keys):
                rows[at + w] = merged[i, w] & masks[np.uint64(x), side, w]
            for w in range(keys, width):
                rows[at + w] = merged[i, w]
