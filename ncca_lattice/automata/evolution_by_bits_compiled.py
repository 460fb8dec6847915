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


def bit_run(table: Array, r1: int, r2: int) -> Callable[[Array, int, Array], None] | None:
    """A run in the sense of evolution.py that keeps no past, if the rule has few gates."""
    gates = _gates(table, r1 + r2 + 1) if len(table) <= _LONGEST_TABLE else None
    if gates is None or len(gates) > _MOST_GATES:
        return None

    def run(rings: Array, steps: int, past: Array) -> None:
        width = rings.shape[1]
        for ring in rings:
            state = np.zeros((width + r1 + r2) // 64 + 2, "<u8")
            octets = state.view(np.uint8)
            octets[: -(-width // 8)] = np.packbits(ring, bitorder="little")
            _evolve(state, width, steps, gates, r1 + r2)
            cells = np.unpackbits(octets, count=width, bitorder="little")
            ring[:] = np.roll(cells, r1 * steps % width)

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
def _evolve(state: Array, width: int, steps: int, gates: Array, ell: int) -> None:
    """Bit i becomes the output for the window that starts at i, so the ring drifts left by r1."""
    words, one = len(state) - 1, np.uint64(1)
    wires = np.zeros((len(gates) + 2, words), np.uint64)
    for w in range(words):
        wires[1, w] = ~np.uint64(0)
    following = state[1:]
    for _ in range(steps):
        for i in range(ell):  # Repeat the first cells behind the last.
            bit, j = state[i >> 6] >> np.uint64(i & 63) & one, i + width
            place = np.uint64(j & 63)
            state[j >> 6] = state[j >> 6] & ~(one << place) | bit << place
        for g in range(len(gates)):
            shift, low, high = np.uint64(gates[g, 0]), gates[g, 1], gates[g, 2]
            back = np.uint64(63) - shift
            for w in range(words):
                chosen = state[w] >> shift | following[w] << back << one
                wires[g + 2, w] = wires[high, w] & chosen | wires[low, w] & ~chosen
        for w in range(words):
            state[w] = wires[len(gates) + 1, w]
