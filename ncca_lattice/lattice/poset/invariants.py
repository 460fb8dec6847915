"""Invariants that come from the order of the minimal flows."""

from __future__ import annotations

from ...support.integers import Array
from .order import Poset, levels


def height(covers: Array, size: int) -> int:
    """The number of elements in a longest chain, from the covers among `size` elements."""
    return int(levels(covers, size).max(initial=0))


def join_irreducibles(poset: Poset) -> list[Array]:
    """For each element, the table of the least flow that is above it."""
    return [poset.table(below) for below in poset.below]


def meet_irreducibles(poset: Poset) -> list[Array]:
    """For each element, the table of the greatest flow that is not above it."""
    return [poset.table(poset.everything & ~above) for above in poset.above]
