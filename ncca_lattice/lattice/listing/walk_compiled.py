"""Compiled listing: a depth-first walk over the decisions that make a down-set.

The first undecided element is left out, with all above it, or taken, with all below it. Neither
branch is ever empty, so the walk makes one decision for each flow. Near the leaves the same few
undecided sets recur. Their flows, the *tails*, are remembered, and then need no decisions.
Even with each flow made into an object, that is about 60 times as fast as walk.py.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from ...flows.tables import table_dtype
from ...support.integers import Array
from ...support.intrinsics import VECTOR_BYTES, bit_count, lowest_bit, vector_max
from ...support.jit import kernel, subroutine
from ..poset.order import Poset, packed

_TAIL_SPAN = 40  # A tail's undecided elements are among so many last ones,
_TAIL_ELEMENTS = 12  # and are no more than so many.
_SLOT_BITS = 14
_TAIL_BYTES = 2**22


class _Tails(NamedTuple):
    """slots[i] holds a set of the last elements, and the first row and the number of its flows.
    slots[-1, 1] is the number of rows in use."""

    first_element: int
    most_elements: int
    taking: Array  # for each of the last elements, what it leaves undecided among those
    leaving: Array
    slots: Array
    rows: Array  # flat


class _Walk:
    """The arrays that a walk reads. Tables are padded to whole vectors."""

    def __init__(self, poset: Poset) -> None:
        size = len(poset.lower)
        self.dtype = table_dtype(poset.ell, poset.C)
        self.lanes = VECTOR_BYTES // self.dtype.itemsize
        self.stride = -(-size // self.lanes) * self.lanes
        self.after_taking = ~packed(poset.leq.T)
        self.after_leaving = ~packed(poset.leq)
        self.cones = np.zeros((poset.size, self.stride), self.dtype)
        for cone, below in zip(self.cones, poset.below, strict=True):
            cone[:size] = poset.table(below)
        self.tail_start = max(0, poset.size - _TAIL_SPAN)
        last = poset.leq[self.tail_start :, self.tail_start :]
        self.tail_masks = ~packed(last.T)[:, 0], ~packed(last)[:, 0]

    def no_tails(self, rows: int) -> _Tails:
        """Empty memory, for tails that have no more flows than a block."""
        most = min(_TAIL_ELEMENTS, rows.bit_length() - 1)
        room = np.empty(max(_TAIL_BYTES // self.dtype.itemsize, self.stride << most), self.dtype)
        slots = np.zeros((2**_SLOT_BITS + 1, 3), np.int64)
        return _Tails(self.tail_start, most, *self.tail_masks, slots, room)


_walks: WeakKeyDictionary[Poset, _Walk] = WeakKeyDictionary()


def compiled_blocks(poset: Poset, first: Array, rows: int) -> Iterator[Array]:
    """The tables from `first` on, about `rows` at a time."""
    if poset not in _walks:
        _walks[poset] = _Walk(poset)
    walk = _walks[poset]
    size = len(first)

    # The stack holds the subtrees still to list: their undecided elements and their least flow.
    # At the start, these are the branches to the right of the path to `first`.
    open_sets = np.zeros((poset.size + 1, walk.after_taking.shape[1]), np.uint64)
    least = np.zeros((poset.size + 1, walk.stride), walk.dtype)
    table = np.zeros(walk.stride, walk.dtype)
    table[:size] = poset.lower
    undecided = packed(np.ones((1, poset.size), bool))[0]
    depth = 0
    for x, taken in enumerate((poset.k <= first[poset.word]).tolist()):
        if int(undecided[x // 64]) >> x % 64 & 1:
            branch = undecided & walk.after_taking[x], np.maximum(table, walk.cones[x])
            if taken:
                undecided, table = branch
            else:
                open_sets[depth], least[depth] = branch
                undecided = undecided & walk.after_leaving[x]
                depth = depth + 1
    least[depth] = table
    depth = depth + 1

    tails = walk.no_tails(rows)
    masks = (walk.after_taking, walk.after_leaving)
    shape = (rows, size, walk.stride, walk.lanes)
    cones = walk.cones.ravel()
    while depth:
        out = np.empty((rows + (1 << tails.most_elements)) * size + walk.stride, walk.dtype)
        made, depth = _fill(out, shape, open_sets, least.ravel(), depth, masks, cones, tails)
        yield out[: made * size].reshape(made, size)


@kernel
def _fill(
    out: Array,
    shape: tuple[int, int, int, int],
    open_sets: Array,
    least: Array,
    depth: int,
    masks: tuple[Array, Array],
    cones: Array,
    tails: _Tails,
) -> tuple[int, int]:
    """Walk on until about `rows` tables are made. Returns their number and the stack's depth."""
    rows, _, stride, lanes = shape
    after_taking, after_leaving = masks
    limbs = open_sets.shape[1]
    first_in_tail = tails.first_element
    slots = tails.slots
    remembered = tails.rows
    undecided = np.empty(limbs + 1, np.uint64)
    table = np.empty(stride, least.dtype)
    limb = first_in_tail // 64
    shift = np.uint64(first_in_tail % 64)
    one = np.uint64(1)
    last = np.uint64(63)
    rest = np.uint64(0)
    undecided[limbs] = made = 0
    while made < rows and depth > 0:
        depth -= 1
        top = depth * stride
        _join(table, 0, least, top, least, top, stride, lanes)
        for w in range(limbs):
            undecided[w] = open_sets[depth, w]
        w = 0
        while True:  # Leave elements out, and stack the other branches, until a tail is left.
            while w < limbs and not undecided[w]:
                w += 1
            x = 64 * w + lowest_bit(undecided[w]) if w < limbs else first_in_tail
            if x >= first_in_tail:
                rest = undecided[limb] >> shift | (undecided[limb + 1] << one) << (last - shift)
                if bit_count(rest) <= tails.most_elements:
                    break
            for v in range(limbs):
                open_sets[depth, v] = undecided[v] & after_taking[x, v]
                undecided[v] &= after_leaving[x, v]
            _join(least, depth * stride, table, 0, cones, x * stride, stride, lanes)
            depth += 1
        slot = np.int64(rest * np.uint64(0x9E3779B97F4A7C15) >> np.uint64(64 - _SLOT_BITS))
        if slots[slot, 0] != np.int64(rest) or not slots[slot, 2]:
            _remember(tails, slot, rest, cones, stride)
        start, many = slots[slot, 1], slots[slot, 2]
        _write_joins(out, made, table, remembered, start, many, shape)
        made += many
    return made, depth


@subroutine
def _join(
    out: Array, at: int, one: Array, i: int, other: Array, j: int, stride: int, lanes: int
) -> None:
    """The join of two padded tables. Each of the three starts at the place given after it."""
    for lane in range(0, stride, lanes):
        vector_max(out, at + lane, one, i + lane, other, j + lane)


@subroutine
def _write_joins(
    out: Array,
    made: int,
    table: Array,
    tails: Array,
    start: int,
    many: int,
    shape: tuple[int, int, int, int],
) -> None:
    """Join a table with `many` tails. The padding spills into the next row, written later."""
    _, size, stride, lanes = shape
    if stride == lanes:
        for i in range(many):
            vector_max(out, (made + i) * size, table, 0, tails, (start + i) * stride)
    else:
        for i in range(many):
            for j in range(0, stride, lanes):  # A call of `_join` would double the time.
                vector_max(out, (made + i) * size + j, table, j, tails, (start + i) * stride + j)


@subroutine
def _remember(
    tails: _Tails, slot: np.int64, elements: np.uint64, cones: Array, stride: int
) -> None:
    """List the joins of the down-sets of some of the last elements, by the same walk."""
    slots, rows = tails.slots, tails.rows
    if (slots[-1, 1] + (1 << tails.most_elements)) * stride > len(rows):
        for i in range(len(slots)):
            slots[i, 1] = slots[i, 2] = 0
    start = end = slots[-1, 1]
    # Each subtree still to list: its undecided elements, and the row and the element of its join.
    open_sets = np.empty(64, np.uint64)
    origins = np.empty((64, 2), np.int64)
    undecided = elements
    depth = 0
    for j in range(stride):
        rows[start * stride + j] = 0
    while True:
        while undecided:
            x = lowest_bit(undecided)
            open_sets[depth] = undecided & tails.taking[x]
            origins[depth, 0] = end
            origins[depth, 1] = tails.first_element + x
            undecided = undecided & tails.leaving[x]
            depth = depth + 1
        end += 1
        if not depth:
            break
        depth -= 1
        undecided = open_sets[depth]
        row = origins[depth, 0]
        x = origins[depth, 1]
        for j in range(stride):
            rows[end * stride + j] = max(rows[row * stride + j], cones[x * stride + j])
    slots[slot, 0] = np.int64(elements)
    slots[slot, 1] = start
    slots[slot, 2] = end - start
    slots[-1, 1] = end
