"""Exact counts: choosing among the plain sweep, the compiled sweep and the ranges of rows."""

from __future__ import annotations

from contextlib import suppress
from functools import cached_property

import numpy as np

from ...support.integers import Array, to_digits
from ...support.limits import require
from ..poset.order import Poset
from .length_one import LengthOne
from .sweep import Decisions, TooManyStates, sweep

QUICK = 200  # A poset of this size is counted in under a second.
_PLAIN_STATES = 50_000  # Python does this many before a compiler could have started.


def require_countable(size: int) -> None:
    """Refuse a number of minimal flows that is past the limit 'minimal'."""
    finding = "The lattice is too large to count exactly: it has {} minimal flows"
    require("minimal", size, finding, "`count --estimate` goes further.")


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
        poset = self.poset
        if poset.ell == 2 and poset.C > 4 and poset.size == poset.C * (poset.C + 1) ** 2:
            from . import row_ranges

            if poset.C <= row_ranges.LARGEST_CAPACITY:
                require_countable(poset.size)
                return sum(row_ranges.counts_by_full_word(poset.C))
        return self.plain_total or self.compiled(Decisions.of_order(poset.leq))

    def compiled(self, decisions: Decisions, members: Array | None = None) -> int:
        """The ways to make the decisions on `members`, or on all elements."""
        require_countable(self.poset.size if members is None else int(members.sum()))
        from .sweep_compiled import compiled_sweep

        order = self.order if members is None else self.order[members[self.order]]
        # Along a spanning tree of the de Bruijn graph, each value has at most C + 1 choices.
        words = min(len(self.poset.lower) - 1, len(order))
        bits = min(len(order) + 1, ((self.poset.C + 1) ** words).bit_length())
        return compiled_sweep(decisions.among(order), bits)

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
