"""Cover relations, generated directly: no step here compares all pairs."""

from __future__ import annotations

import numpy as np

from ...flows.distance import distances
from ...flows.tables import is_term
from ...flows.words import letters
from ...support.integers import Array
from .order import Poset

_WORK_SIZE = 2**21


def _essential_arcs(words: Array, ell: int, C: int) -> tuple[Array, Array, Array]:
    """The steps (a, b, length) from the given words that no detour matches.

    A lower cover of m(a, k) is m(b, k - length) for an arc a → b, or m(a, k - 1), which counts
    as a loop of length 1. Such a candidate is a cover unless it lies below another candidate,
    and that does not depend on k.
    """
    size, y, a = (C + 1) ** ell, np.arange(C + 1), words[:, None]
    forward, backward = a * (C + 1) % size + y, y * (size // (C + 1)) + a // (C + 1)
    target = np.hstack([a, forward, backward])
    length = np.hstack([np.ones_like(a), C - y + 0 * a, a % (C + 1) + 0 * y])
    length[target == a] = 1

    candidates = letters(target, ell, C)
    detour = length[:, :, None] + distances(candidates[:, :, None], candidates[:, None, :], C)
    # Two slots may hold the same candidate. Then the earlier one is kept.
    slot = np.arange(target.shape[1])
    same = (target[:, :, None] == target[:, None, :]) & (length[:, :, None] == length[:, None, :])
    beaten = np.where(same, slot[:, None] < slot, detour <= length[:, None, :]).any(axis=1)
    rows, slots = np.nonzero(~beaten)
    return words[rows], target[rows, slots], length[rows, slots]


def poset_covers(poset: Poset) -> Array:
    """The covers among the minimal flows, as sorted rows (lower element, upper element)."""
    words = np.unique(poset.word)
    step = max(1, _WORK_SIZE // ((2 * poset.C + 3) ** 2 * (poset.ell + 1)))
    edges = [np.empty((0, 2), np.int64)]
    for start in range(0, len(words), step):
        a, b, length = _essential_arcs(words[start : start + step], poset.ell, poset.C)
        least = np.maximum(poset.lower[a], poset.lower[b] + length) + 1
        many = np.maximum(poset.upper[a] - least + 1, 0)
        arc = np.repeat(np.arange(len(a)), many)
        k = least[arc] + np.arange(len(arc)) - (np.cumsum(many) - many)[arc]
        ends = poset.offset[b[arc]] + k - length[arc], poset.offset[a[arc]] + k
        edges.append(np.column_stack(ends))
    found = np.concatenate(edges)
    result: Array = found[np.lexsort(found.T[::-1])]
    return result


def lattice_covers(tables: Array, C: int) -> Array:
    """The covers among all the flows of an interval, as rows (lower, upper) by ascending upper.

    `tables` lists the interval in its order, so its first row is the bottom.
    """
    upper, word = np.nonzero(is_term(tables, C) & (tables > tables[0]))
    lowered = tables[upper]
    lowered[np.arange(len(upper)), word] -= 1
    row_of = {table.tobytes(): row for row, table in enumerate(tables)}
    lower = np.array([row_of[table.tobytes()] for table in lowered], np.int64)
    return np.column_stack([lower, upper])
