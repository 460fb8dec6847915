"""Listing the flows of one rank, without a look at the others."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ...flows.tables import table_dtype
from ...support.integers import Array
from ..poset.order import Poset
from ..symmetric import Fixed

_ENTRIES = 2**16  # in a block


def blocks_of_rank(poset: Poset, rank: int) -> Iterator[Array]:
    """The tables, in the order of listing.

    Fixing the values word by word cuts the interval into smaller ones. An interval has a flow of
    every rank between those of its ends, so each one that is kept holds a flow that is wanted.
    Where words move together, ranks may be missing, and some parts turn out empty.
    """
    dtype = table_dtype(2 * poset.ell + 1, poset.C)
    lower = poset.lower[None].astype(dtype)
    upper = poset.upper[None].astype(dtype)
    waiting = [Fixed(poset.graph, lower, upper, ())]
    step = max(1, _ENTRIES // len(poset.lower))
    while waiting:
        bounds = waiting.pop()
        least, most = (x.sum(axis=1, keepdims=True) for x in (bounds.lower, bounds.upper))
        lower = np.where(most == rank, bounds.upper, bounds.lower)
        upper = np.where(least == rank, bounds.lower, bounds.upper)
        has_the_rank = ((least <= rank) & (rank <= most))[:, 0]
        bounds = bounds._replace(lower=lower, upper=upper).rows(has_the_rank)
        if not np.array_equal(bounds.lower, bounds.upper):
            parts = bounds.split()
            starts = reversed(range(0, len(parts.lower), step))
            waiting += [parts.rows(slice(i, i + step)) for i in starts]
        elif len(bounds.lower):
            yield bounds.lower.astype(table_dtype(poset.ell, poset.C))
