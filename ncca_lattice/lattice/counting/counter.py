"""Exact counts: choosing among the plain sweep, the compiled sweep and the ranges of rows."""

from __future__ import annotations

import sys
from contextlib import suppress
from functools import cached_property

import numpy as np

from ...support.integers import Array, to_digits
from ...support.limits import limit, require
from ..poset.order import Poset
from .length_one import LengthOne
from .parts import by_row_ranges, sum_of_parts
from .sweep import Decisions, TooManyStates, sweep

QUICK = 200  # A poset of this size is counted in under a second.
_PLAIN_STATES = 50_000  # Python does this many before a compiler could have started.
_TINY = 40  # Python counts so small a poset sooner than compiled code, even if that is loaded.


def require_countable(size: int) -> None:
    """Refuse a number of minimal flows that is past the limit 'minimal'."""
    finding = "The lattice is too large to count exactly: it has {} minimal flows"
    require(
        "minimal", size, finding, "`count --estimate` goes further; F(2,8) takes `count -o DIR`."
    )


class Counter:
    """Counts on one poset. It keeps what it has found, in memory only."""

    def __init__(self, poset: Poset) -> None:
        self.poset = poset

    @cached_property
    def order(self) -> Array:
        """The elements in a good order for a long sweep."""
        from .ordering import good_order

        return good_order(self.poset)

    @cached_property
    def plain_total(self) -> int | None:
        """The number of down-sets, if it takes neither a compiler nor a search for an order."""
        if self.poset.ell == 1:
            return LengthOne(self.poset).total
        with suppress(TooManyStates):
            return sweep(Decisions.of_order(self.poset.leq), most_states=_PLAIN_STATES)
        return None

    @cached_property
    def total(self) -> int:
        """The number of down-sets."""
        size = self.poset.size
        if by_row_ranges(self.poset):
            require_countable(size)
            return sum_of_parts(self.poset)
        is_loaded = "numba" in sys.modules  # Importing it is the slow part of loading a kernel.
        in_vain = self.poset.ell > 1 and is_loaded and _TINY < size <= min(QUICK, limit("minimal"))
        if not in_vain and self.plain_total is not None:
            return self.plain_total
        require_countable(size)
        if size > QUICK and self.poset.is_whole:
            return sum_of_parts(self.poset)
        from .ordering import order_for_one_sweep

        order = order_for_one_sweep(self.poset, is_long=size > QUICK)
        return self._in_order(Decisions.of_order(self.poset.leq), order)

    def compiled(self, decisions: Decisions, members: Array) -> int:
        """The ways to make the decisions on some of the elements."""
        require_countable(int(members.sum()))
        return self._in_order(decisions, self.order[members[self.order]])

    def _in_order(self, decisions: Decisions, order: Array) -> int:
        from .sweep_compiled import compiled_sweep

        return compiled_sweep(decisions.among(order), self.poset.count_bits(len(order)))

    def ways(self, decisions: Decisions, members: Array) -> int:
        """Like `compiled`, but small cases need no compiler."""
        # For ℓ = 1 there is a single hub word, and the states grow only polynomially.
        most_states = _PLAIN_STATES if self.poset.ell > 1 else None
        with suppress(TooManyStates):
            return sweep(decisions.among(np.flatnonzero(members)), most_states=most_states)
        return self.compiled(decisions, members)

    def rank_sizes(self) -> list[int]:
        """The number of down-sets of each size."""
        slot, decisions = self.total.bit_length(), Decisions.of_order(self.poset.leq)
        if self.plain_total is None:
            decisions = decisions.among(self.order)
        return to_digits(sweep(decisions, slot=slot), 1 << slot, self.poset.size + 1)
