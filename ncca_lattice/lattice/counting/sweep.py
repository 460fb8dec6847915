"""Counting without listing, in plain Python.

Decide the elements in order. Taking or leaving one settles others too, and what remains to be
done depends only on the set still undecided. So equal sets merge, and their tallies add.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...support.advice import worded
from ...support.errors import LimitError
from ...support.integers import Array
from ...support.limits import exceeded, limit
from ...support.plain_or_compiled import TooManyStates
from ...support.progress import tracked
from ..poset.order import bit_sets, first_of


class Decisions(NamedTuple):
    """Row x of each Boolean matrix marks what is settled by taking x, or by leaving it out."""

    taking: Array
    leaving: Array

    @staticmethod
    def of_order(leq: Array) -> Decisions:
        """The decisions that make a down-set."""
        return Decisions(leq.T, leq)

    def among(self, elements: Array) -> Decisions:
        """The decisions on these elements alone, in this order."""
        grid = np.ix_(elements, elements)
        return Decisions(self.taking[grid], self.leaving[grid])


def out_of_memory(needed: int, done: int, total: int) -> LimitError:
    """The error for a sweep that would need this many bytes to go on."""
    finding = f"The count needs {-(-needed // 2**20):,} MiB at step {done} of {total}, maybe more"
    estimate = worded(shell="`count --estimate`", python="`estimate()`")
    return exceeded("memory", finding, f"{estimate} needs little memory.")


def sweep(
    decisions: Decisions,
    *,
    most_states: int | None = None,
    slot: int = 0,
    counts_decisions: bool = False,
) -> int:
    """The number of ways to decide everything.

    With `slot` > 0, a way that takes r elements counts 2^(slot·r), so that the digits of the
    result in base 2^slot are the rank sizes. With `counts_decisions`, r is only the number of
    decisions to take an element, without the elements that these settle.

    >>> sweep(Decisions.of_order(np.eye(3, dtype=bool)))
    8
    """
    taking = bit_sets(decisions.taking)
    leaving = bit_sets(decisions.leaving)
    size = len(taking)
    states = 0
    # waiting[x] holds the sets whose first element is x, and waiting[-1] the empty set.
    waiting: list[dict[int, int]] = [{} for _ in range(size + 1)]
    waiting[0][(1 << size) - 1] = 1
    for x in tracked(range(size), "Counting", size):
        layer = waiting[x]
        waiting[x] = {}
        states += len(layer)
        if most_states is not None and states > most_states:
            raise TooManyStates
        needed = (2 * len(layer) + sum(map(len, waiting))) * (150 + size * (1 + slot) // 8)
        if needed > limit("memory") * 2**20:
            raise out_of_memory(needed, x, size)
        after_taking = ~taking[x]
        after_leaving = ~leaving[x]
        for undecided, ways in layer.items():
            rest = undecided & after_leaving
            target = waiting[first_of(rest)]
            target[rest] = target.get(rest, 0) + ways
            rest = undecided & after_taking
            target = waiting[first_of(rest)]
            taken = 1 if counts_decisions else (undecided ^ rest).bit_count()
            target[rest] = target.get(rest, 0) + (ways << slot * taken)
    return waiting[-1][0]
