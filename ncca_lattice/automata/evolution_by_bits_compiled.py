"""Bit-parallel evolution for C = 1: the rule as a decision diagram, on 64 cells a machine word.

It makes `phases` three to five times as fast as a table does.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ..support.integers import Array
from ..support.jit import kernel

_MOST_GATES = 150  # With more, looking cells up one by one is as fast.
_LONGEST_TABLE = 2**14
_WORDS_AT_A_TIME = 256  # Narrow rings share their loops, as long as all stays in the cache.


def bit_run(table: Array, r1: int, r2: int) -> Callable[[Array, int, Array], None] | None:
    """A run in the sense of evolution.py that keeps no past, if the rule has few gates."""
    gates = _gates(table, r1 + r2 + 1) if len(table) <= _LONGEST_TABLE else None
    if gates is None or len(gates) > _MOST_GATES:
        return None

    def run(rings: Array, steps: int, past: Array) -> None:
        width = rings.shape[1]
        words = (width + 2 * (r1 + r2)) // 64 + 2  # for each ring
        many = max(1, _WORDS_AT_A_TIME // words)
        for some in (rings[first : first + many] for first in range(0, len(rings), many)):
            window = np.zeros((r1 + r2 + 1, len(some) * words), "<u8")
            octets = window[0].view(np.uint8).reshape(len(some), -1)
            octets[:, : -(-width // 8)] = np.packbits(some, axis=1, bitorder="little")
            _evolve(window, words, width, steps, gates)
            cells = np.unpackbits(octets, axis=1, count=width, bitorder="little")
            some[:] = np.roll(cells, r1 * steps % width, axis=1)

    return run


def _gates(table: Array, window: int) -> Array:
    """Rows (cell, low, high): the wire `high` where that cell of the window is 1, else `low`.

    Wires 0 and 1 are constant, gate g drives wire g + 2, and the last gate gives the output.
    """
    gates: dict[tuple[int, int, int], int] = {}
    wires = table.tolist()
    for cell in reversed(range(window)):
        pairs = zip(wires[::2], wires[1::2], strict=True)
        wires = [
            low if low == high else gates.setdefault((cell, low, high), len(gates) + 2)
            for low, high in pairs
        ]
    return np.array(list(gates), np.int64)


@kernel
def _evolve(window: Array, stride: int, width: int, steps: int, gates: Array) -> None:
    """Bit i becomes the output for the window that starts at i, so the rings drift left by r1.

    Row 0 of `window` is the state, of which each ring has `stride` words. Bit i of row k is the
    cell k of the window that starts at i.
    """
    state = window[0]
    ell = len(window) - 1
    words = len(state) - 1
    one = np.uint64(1)
    wires = np.zeros((len(gates) + 2, words), np.uint64)
    for w in range(words):
        wires[1, w] = ~np.uint64(0)
    repeated = max(1, min(ell, width))
    mask = (one << np.uint64(repeated)) - one
    for _ in range(steps):
        for start in range(0, len(state), stride):  # Repeat the first cells behind the last.
            first = state[start] & mask
            for j in range(width, width + ell, repeated):
                at = start + (j >> 6)
                place = np.uint64(j & 63)
                state[at] = state[at] & ((one << place) - one) | first << place
                state[at + 1] = first >> one >> (np.uint64(63) - place)
        for k in range(ell):
            before = window[k]
            following = window[k, 1:]
            moved = window[k + 1]
            for w in range(words):
                moved[w] = before[w] >> one | following[w] << np.uint64(63)
        for g in range(len(gates)):
            chosen = window[gates[g, 0]]
            output = wires[g + 2]
            low, high = wires[gates[g, 1]], wires[gates[g, 2]]
            for w in range(words):
                output[w] = high[w] & chosen[w] | low[w] & ~chosen[w]
        for w in range(words):
            state[w] = wires[len(gates) + 1, w]
