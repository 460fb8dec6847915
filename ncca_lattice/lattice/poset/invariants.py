"""Invariants that come from the order of the minimal flows or from the covers of a lattice."""

from __future__ import annotations

import numpy as np

from ...flows.distance import gather
from ...support.integers import Array
from .order import Poset


def height(covers: Array, size: int) -> int:
    """The number of elements in a longest chain, from the covers among `size` elements."""
    lower, upper = covers.T
    level = np.ones(size, np.int64)
    while (stale := level[upper] <= level[lower]).any():
        np.maximum.at(level, upper[stale], level[lower[stale]] + 1)
    return int(level.max(initial=0))


def meet_irreducibles(poset: Poset) -> list[Array]:
    """For each element, the table of the greatest flow that is not above it."""
    tables = []
    for word, k in zip(poset.word, poset.k, strict=True):
        ceiling = poset.upper.copy()
        ceiling[word] = k - 1
        tables.append(gather(ceiling, poset.C))
    return tables


def maximal_chains(covers: Array, flows: int) -> int:
    """The paths from the first flow to the last, given the covers by ascending upper end."""
    paths = [1] + [0] * (flows - 1)
    for lower, upper in covers.tolist():
        paths[upper] += paths[lower]
    return paths[-1]
