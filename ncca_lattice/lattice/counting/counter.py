"""Exact counts: by a formula, by one sweep, or in parts."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from ...support.advice import worded
from ...support.integers import Array, to_digits
from ...support.limits import limit, require
from ...support.plain_or_compiled import if_plain_suffices, use_compiled
from ..poset.order import Poset
from .length_one import LengthOne
from .parts import by_row_ranges, sum_of_parts
from .sweep import Decisions, sweep

QUICK = 200  # A poset of this size is counted in under a second.


def require_countable(size: int, name: str = "The set") -> None:
    """Refuse a number of minimal flows that is past the limit 'minimal'."""
    finding = f"{name} is too large to count exactly: it has {{}} minimal flows"
    instead = worded(
        shell="`count --estimate` goes further; F(2,8) takes `count -o DIR`.",
        python="`estimate()` goes further; F(2,8) takes `count(folder=...)`.",
    )
    require("minimal", size, finding, instead)


class Counter:
    """Counts on one poset. It keeps what it has found, in memory only."""

    def __init__(self, poset: Poset) -> None:
        self.poset = poset

    @cached_property
    def order(self) -> Array:
        """The elements in a good order for a long sweep."""
        from .ordering_compiled import good_order

        return good_order(self.poset)

    @cached_property
    def plain_total(self) -> int | None:
        """The number of down-sets, if it takes neither a compiler nor a search for an order."""
        if self.poset.has_formula:
            return LengthOne(self.poset).total
        if self.poset.size > QUICK and self.poset.is_whole:
            return None
        return self._plain(Decisions.of_order(self.poset.leq))

    @cached_property
    def total(self) -> int:
        """The number of down-sets."""
        size = self.poset.size
        if by_row_ranges(self.poset):
            require_countable(size)
            return sum_of_parts(self.poset)
        has_both_paths = self.poset.ell > 1 and size <= min(QUICK, limit("minimal"))
        prefers_compiled = has_both_paths and use_compiled(_plain_seconds(size))
        if not prefers_compiled and self.plain_total is not None:
            return self.plain_total
        require_countable(size)
        if size > QUICK:
            return sum_of_parts(self.poset)
        from .ordering_compiled import order_for_one_sweep

        order = order_for_one_sweep(self.poset, is_long=False)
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
        found = self._plain(decisions.among(np.flatnonzero(members)))
        return self.compiled(decisions, members) if found is None else found

    def _plain(self, decisions: Decisions) -> int | None:
        if self.poset.has_formula:  # There is one hub word, and the states grow only polynomially.
            return sweep(decisions)
        return if_plain_suffices(lambda budget: sweep(decisions, most_states=budget))

    def down_sets_of(self, members: Array) -> int:
        """The number of down-sets of some of the elements, by the sweep that suits all of them."""
        decisions = Decisions.of_order(self.poset.leq)
        if self.plain_total is None:
            return self.compiled(decisions, members)
        return sweep(decisions.among(np.flatnonzero(members)))

    def in_good_order(self, decisions: Decisions) -> Decisions:
        """Decisions on all elements, for a plain sweep. Only a long one earns a better order."""
        return decisions.among(self.order) if self.plain_total is None else decisions

    def rank_sizes(self) -> list[int]:
        """The number of down-sets of each size."""
        slot = self.total.bit_length()
        decisions = self.in_good_order(Decisions.of_order(self.poset.leq))
        return to_digits(sweep(decisions, slot=slot), 1 << slot, self.poset.size + 1)


def _plain_seconds(size: int) -> float:
    """About how long the plain sweep takes, or tries before it gives up. Its time grows as the
    fourth power of the poset's size, and is 0.03 s for the 100 elements of F(2,4)."""
    size_that_takes_a_second = 250
    longest_try = 0.1
    return min(longest_try, (size / size_that_takes_a_second) ** 4)
