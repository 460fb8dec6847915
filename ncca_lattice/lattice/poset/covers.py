"""Cover relations, generated directly from the arcs."""

from __future__ import annotations

import numpy as np

from ...flows.distance import distances
from ...flows.words import letters
from ...support.integers import Array
from .graph import Arcs
from .order import Poset

_WORK_SIZE = 2**21


def _essential_arcs(words: Array, ell: int, C: int) -> Arcs:
    """The steps (a, b, length) from the given words that no detour matches.

    A lower cover of m(a, k) is m(b, k - length) for an arc a → b, or m(a, k - 1), which counts
    as a loop of length 1. Such a candidate is a cover unless it lies below another candidate,
    and that does not depend on k.
    """
    size = (C + 1) ** ell
    y = np.arange(C + 1)
    a = words[:, None]
    forward = a * (C + 1) % size + y
    backward = y * (size // (C + 1)) + a // (C + 1)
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
    return Arcs(words[rows], target[rows, slots], length[rows, slots])


def poset_covers(poset: Poset) -> Array:
    """The covers among the elements, as sorted rows (lower element, upper element)."""
    found = _by_formula(poset) if poset.graph.is_plain else _among_steps(poset)
    result: Array = found[np.lexsort(found.T[::-1])]
    return result


def _by_formula(poset: Poset) -> Array:
    """It needs no matrix of the order, so there may be many elements."""
    words = np.flatnonzero(np.bincount(poset.word))  # `np.unique` would first import numpy.ma.
    step = max(1, _WORK_SIZE // ((2 * poset.C + 3) ** 2 * (poset.ell + 1)))
    parts = (words[start : start + step] for start in range(0, len(words), step))
    edges = [poset.steps(_essential_arcs(part, poset.ell, poset.C)) for part in parts]
    return np.concatenate([np.empty((0, 2), np.int64), *edges])


def _among_steps(poset: Poset) -> Array:
    steps = poset.all_steps()
    far_below = [0] * poset.size  # the elements at least two steps below each
    for lower, upper in steps.tolist():
        far_below[upper] |= poset.below[lower] & ~(1 << lower)
    is_cover = [not far_below[upper] & (1 << lower) for lower, upper in steps.tolist()]
    result: Array = steps[is_cover]
    return result


def covers_of_order(leq: Array) -> Array:
    """The covers of an order that is given as a matrix, as sorted rows (lower, upper)."""
    less = leq & ~np.eye(len(leq), dtype=bool)
    paths_of_two = less.astype(np.float32) @ less.astype(np.float32)
    return np.argwhere(less & (paths_of_two == 0))


def lattice_covers(poset: Poset, tables: Array) -> Array:
    """The covers among all the flows, as rows (lower, upper) of positions, by ascending upper."""
    upper, word = np.nonzero(poset.can_fall(tables))
    lowered = tables[upper] - (poset.leader == word[:, None])
    row_of = {table.tobytes(): row for row, table in enumerate(tables)}
    lower = np.array([row_of[table.tobytes()] for table in lowered], np.int64)
    return np.column_stack([lower, upper])
