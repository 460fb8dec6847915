"""A congruence, as the cones that it keeps. Two flows are alike if they lie above the same ones.

The classes are the down-sets of the kept cones. The rest of the poset is never ordered, so the
lattice may be far too large to count.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from ...support.integers import Array
from ...support.limits import limit, require
from ...support.plain_or_compiled import if_plain_suffices
from ..counting.sweep import Decisions, sweep
from ..engine import Engine
from ..poset.order import bit_sets, first_of
from .irreducibles import cones

_FEWER = "Look at fewer words, or identify more flows."


class Congruence:
    """It keeps the cones at `words`, or at all words, that part none of the `pairs` of tables."""

    def __init__(
        self, engine: Engine, words: Sequence[int] | None, pairs: Sequence[tuple[Array, Array]]
    ) -> None:
        self._engine = engine
        poset = engine.poset
        is_kept = np.ones(poset.size, bool)
        if words is not None:
            is_kept &= np.isin(poset.word, poset.leader[list(words)])
        for f, g in pairs:
            is_kept &= (poset.k <= f[poset.word]) == (poset.k <= g[poset.word])
        self._kept = np.flatnonzero(is_kept)
        self._word = poset.word[is_kept]
        self._k = poset.k[is_kept]

    def kept_terms(self) -> list[tuple[int, int]]:
        """For each kept cone, the index of its word and its value there."""
        return list(zip(self._word.tolist(), self._k.tolist(), strict=True))

    @cached_property
    def cones(self) -> Array:
        """The table of each kept cone."""
        require("poset", len(self._kept), "The quotient has {} join-irreducibles", _FEWER)
        return cones(self._engine.poset, self._word, self._k)

    @cached_property
    def leq(self) -> Array:
        """leq[i, j] says that the kept cone i is at most the kept cone j."""
        return np.asarray(self._k[:, None] <= self.cones[:, self._word].T)

    @cached_property
    def count(self) -> int:
        decisions = Decisions.of_order(self.leq)
        total = if_plain_suffices(lambda budget: sweep(decisions, most_states=budget))
        if total is not None:
            return total
        from ..counting.sweep_compiled import compiled_sweep

        finding = "The quotient is too large to count exactly: it has {} join-irreducibles"
        require("minimal", len(self._kept), finding, _FEWER)
        bits = self._engine.poset.count_bits(len(self._kept))
        return compiled_sweep(decisions.among(self._good_order()), bits)

    def count_within(self, limit_name: str) -> int:
        require(limit_name, self.count, "The quotient has {} classes", _FEWER)
        return self.count

    def _good_order(self) -> Array:
        """The kept cones in the order of the whole set's sweep, if that can be had."""
        if self._engine.size > limit("poset"):
            return np.arange(len(self._kept))
        turn = np.argsort(self._engine.counter.order)
        return np.argsort(turn[self._kept])

    def least_flows(self) -> Iterator[Array]:
        """The least flow of each class, each after all below it.

        It walks the decisions of the sweep, and leaves a cone out before it takes it.
        """
        above = bit_sets(self.leq)
        below = bit_sets(self.leq.T)
        everything = (1 << len(self._kept)) - 1
        waiting = [(everything, self._engine.poset.lower)]
        while waiting:
            undecided, table = waiting.pop()
            while undecided:
                cone = first_of(undecided)
                waiting.append((undecided & ~below[cone], np.maximum(table, self.cones[cone])))
                undecided &= ~above[cone]
            yield table

    def down_set(self, flow: Array) -> int:
        """The kept cones below a flow, with a bit for each."""
        return bit_sets((self._k <= flow[self._word])[None])[0]

    def covers(self, flows: Sequence[Array]) -> Array:
        """The covers among all classes, given by a flow of each, as rows (lower, upper)."""
        position = {self.down_set(flow): i for i, flow in enumerate(flows)}
        above = bit_sets(self.leq)
        found = []
        for down_set, upper in position.items():
            for cone, at_or_above in enumerate(above):
                own_bit = 1 << cone
                is_maximal = (down_set & at_or_above) == own_bit
                if is_maximal:
                    found.append((position[down_set ^ own_bit], upper))
        return np.array(found, int).reshape(-1, 2)

    def ends_of_class(self, flow: Array) -> tuple[Array, Array]:
        """The least and the greatest flow that lie above the same kept cones as this one."""
        poset = self._engine.poset
        is_below = self._k <= flow[self._word]
        floor = poset.lower.copy()
        np.maximum.at(floor, self._word[is_below], self._k[is_below])
        ceiling = poset.upper.copy()
        np.minimum.at(ceiling, self._word[~is_below], self._k[~is_below] - 1)
        return poset.graph.spread(floor), poset.graph.gather(ceiling)
