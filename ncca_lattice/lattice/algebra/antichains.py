"""Counting covers and joinands by the sweep, with no list of flows.

A flow's joinands are an antichain of cones, and it has one lower cover for each of them. The covers
that add a cone are as many as the down-sets of the cones that are incomparable with it.
"""

from __future__ import annotations

import numpy as np

from ...support.integers import to_digits
from ...support.progress import tracked
from ..counting.sweep import Decisions, sweep
from ..engine import Engine


def cover_count(engine: Engine) -> int:
    """The covers that add a cone are as many as the down-sets of the cones incomparable with it."""
    engine.count()  # It refuses a set that is too large.
    leq = engine.poset.leq
    incomparable = ~(leq | leq.T)
    rows = tracked(incomparable, "Counting covers", engine.size)
    return sum(engine.counter.down_sets_of(others) for others in rows)


def joinand_counts(engine: Engine) -> list[int]:
    """The number of antichains of each size. Taking a cone rules out all that are comparable with
    it, and leaving it out settles nothing else."""
    slot = engine.count().bit_length()
    leq = engine.poset.leq
    decisions = Decisions(taking=leq | leq.T, leaving=np.eye(engine.size, dtype=bool))
    tally = sweep(engine.counter.in_good_order(decisions), slot=slot, counts_decisions=True)
    sizes = -(-tally.bit_length() // slot)
    return to_digits(tally, 1 << slot, sizes)
