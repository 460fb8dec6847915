"""One step back: the states that lead to a state, and the words to which nothing leads."""

from __future__ import annotations

import numpy as np

from ..automata.algebra import after_each_output, rule_table
from ..automata.properties import is_surjective
from ..flows.flow import FlowSum
from ..flows.words import Word
from ..support.errors import InputError
from ..support.integers import Array
from ..support.limits import require

_COUNTLESS = 1e15  # Counts stop growing here, so that they stay exact below and never overflow.


def preimages(flow: FlowSum, ring: Array) -> Array:
    """A preimage is a closed path in the de Bruijn graph whose windows give the ring's cells."""
    if ring.ndim != 1:
        raise InputError("Give one ring, not several.")
    outputs = rule_table(flow).reshape(-1, flow.C + 1)
    following = np.arange(outputs.size).reshape(outputs.shape) % len(outputs)
    require("cells", 8 * len(ring) * len(outputs), "The search takes the room of {} cells")
    possible = np.ones(len(outputs), bool)  # the words from which a path gives the ring twice
    for cell in np.tile(ring, 2)[::-1]:
        possible = ((outputs == cell) & possible[following]).any(axis=1)
    work = 1000 * int(possible.sum()) * len(ring) * (outputs.size + 1000)
    require("updates", work, "The search takes as long as {} cell updates", "Take fewer cells.")

    found = [np.zeros((0, len(ring)), ring.dtype)]
    total = 0
    for start in np.flatnonzero(possible).tolist():
        ways = np.zeros((len(ring) + 1, len(outputs)))  # from each word at each cell, to the start
        ways[-1, start] = 1
        for i in reversed(range(len(ring))):
            by_letter = (outputs == ring[i]) * ways[i + 1][following]
            ways[i] = by_letter.sum(axis=1).clip(0, _COUNTLESS)
        total += int(ways[0, start])
        require("cells", 10 * total * len(ring), "The preimages take the room of at least {} cells")
        found.append(_paths(start, ring, outputs, following, ways > 0))
    rows = np.roll(np.concatenate(found), flow.r2, axis=1)  # A window ends r2 cells to the right.
    return np.asarray(rows[np.lexsort(rows.T[::-1])])


def _paths(start: int, ring: Array, outputs: Array, following: Array, leads_home: Array) -> Array:
    """The last letters of the windows along each path."""
    words = np.array([start])
    steps = []
    for i, cell in enumerate(ring):
        before, letter = np.nonzero((outputs[words] == cell) & leads_home[i + 1][following[words]])
        words = following[words[before], letter]
        steps.append((before, letter.astype(ring.dtype)))
    rows = np.empty((len(words), len(ring)), ring.dtype)
    path = np.arange(len(words))
    for i, (before, letter) in reversed(list(enumerate(steps))):
        rows[:, i] = letter[path]
        path = before[path]
    return rows


def orphan(flow: FlowSum) -> Word | None:
    """The first of the shortest words that leave no word of the de Bruijn graph possible."""
    table = rule_table(flow)
    C = flow.C
    if is_surjective(table, flow.ell, C):
        return None
    # Breadth first. A row of `sets` has the words in which a path with these outputs can end.
    outputs: list[Word] = [()]
    sets = np.ones((1, len(table) // (C + 1)), bool)
    seen: set[bytes] = set()
    while True:
        sets = after_each_output(sets, table, C, forward=True)
        new = {}
        for row, packed in enumerate(map(bytes, np.packbits(sets, axis=1))):
            if packed in seen:
                continue
            seen.add(packed)
            earlier, letter = divmod(row, C + 1)
            new[row] = (*outputs[earlier], letter)
            if not any(packed):
                return new[row]
        sets = sets[list(new)]
        outputs = list(new.values())
