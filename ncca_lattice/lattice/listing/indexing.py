"""From a position in the listing to its flow, and back, without walking there.

The listing leaves an element out before it takes it. So the position of a flow is the sum, over
the elements it takes by decision, of the number of flows that leave that element out instead.
"""

from __future__ import annotations

from ...support.integers import Array
from ...support.plain_or_compiled import TooManyStates
from ..counting.counter import Counter
from ..counting.sweep import Decisions
from ..poset.order import first_of

_SMALL_SET = 110  # Sets up to this size have few enough subproblems to remember them all,
_MOST_NEW = 300_000  # and if one has more than this after all, the compiled sweep takes over.
_MOST_KEPT = 3_000_000


class Indexer:
    def __init__(self, counter: Counter) -> None:
        self.counter = counter
        self.poset = counter.poset
        self.known = {0: 1}

    def table_at(self, position: int) -> Array:
        undecided = self.poset.everything
        taken = 0
        while position:
            x = first_of(undecided)
            without = undecided & ~self.poset.above[x]
            earlier = self._completions(without)
            if position < earlier:
                undecided = without
            else:
                position -= earlier
                taken |= undecided & self.poset.below[x]
                undecided &= ~self.poset.below[x]
        return self.poset.table(taken)

    def position_of(self, table: Array) -> int:
        undecided = self.poset.everything
        taken = self.poset.down_set(table)
        position = 0
        while undecided & taken:
            x = first_of(undecided)
            without = undecided & ~self.poset.above[x]
            if taken >> x & 1:
                position += self._completions(without)
                undecided &= ~self.poset.below[x]
            else:
                undecided = without
        return position

    def _completions(self, undecided: int) -> int:
        """The number of down-sets of a set of elements."""
        if len(self.known) > _MOST_KEPT:
            self.known = {0: 1}
        known = self.known  # Another thread may start afresh meanwhile.
        if undecided not in known:
            try:
                self._remember(undecided, known)
            except TooManyStates:
                decisions = Decisions.of_order(self.poset.leq)
                known[undecided] = self.counter.compiled(decisions, self.poset.members(undecided))
        return known[undecided]

    def _remember(self, start: int, known: dict[int, int]) -> None:
        """Put the count of `start` into `known`, with that of every set it leads to."""
        easy = self.counter.plain_total is not None
        if not easy and start.bit_count() > _SMALL_SET:
            raise TooManyStates
        above = self.poset.above
        below = self.poset.below
        most = len(known) + _MOST_NEW
        stack = [start]
        while stack:
            undecided = stack[-1]
            x = first_of(undecided)
            left = undecided & ~above[x]
            taken = undecided & ~below[x]
            if left not in known:
                stack.append(left)
            elif taken not in known:
                stack.append(taken)
            else:
                known[stack.pop()] = known[left] + known[taken]
                if not easy and len(known) > most:
                    raise TooManyStates
