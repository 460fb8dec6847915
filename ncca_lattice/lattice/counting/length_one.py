"""Counting and indexing at ℓ = 1, by sums of products. F(1,40) takes a thirtieth of the sweep.

There the flow condition says just that f(y) ≥ max f + y - C. So for a given maximum the values
are independent, and the tables that reach it are those within it less those that stay below it.
"""

from __future__ import annotations

import itertools
import operator

import numpy as np

from ...support.integers import Array
from ..poset.order import Poset


class LengthOne:
    def __init__(self, poset: Poset) -> None:
        self._C = poset.C
        self._lower = poset.lower.tolist()
        self._upper = poset.upper.tolist()
        self._maxima = range(max(self._lower), max(self._upper) + 1)
        self._within = {most: self._endings(most, most) for most in self._maxima}
        self._below = {most: self._endings(most, most - 1) for most in self._maxima}
        self.total = self._completions(0, -1, self._C)

    def _endings(self, maximum: int, ceiling: int) -> list[int]:
        """For each y, the ways to choose f(y), …, f(C) up to `ceiling` that suit the maximum."""
        choices = [
            max(0, min(upper, ceiling) - max(lower, maximum + y - self._C) + 1)
            for y, (lower, upper) in enumerate(zip(self._lower, self._upper, strict=True))
        ]
        return list(itertools.accumulate(reversed(choices), operator.mul, initial=1))[::-1]

    def _completions(self, y: int, reached: int, allowed: int) -> int:
        """The ways to go on from y, if the values so far reach one maximum and allow another."""
        maxima = range(max(reached, self._maxima.start), min(allowed + 1, self._maxima.stop))
        total = 0
        for most in maxima:
            total += self._within[most][y]
            if most != reached:  # Then a later value must reach it.
                total -= self._below[most][y]
        return total

    def _after(self, y: int, value: int, reached: int, allowed: int) -> tuple[int, int]:
        return max(reached, value), min(allowed, value - y + self._C)

    def table_at(self, position: int) -> Array:
        table = []
        state = (-1, self._C)
        for y, value in enumerate(self._lower):
            while True:
                earlier = self._completions(y + 1, *self._after(y, value, *state))
                if position < earlier:
                    break
                position -= earlier
                value += 1
            table.append(value)
            state = self._after(y, value, *state)
        return np.array(table)

    def position_of(self, table: Array) -> int:
        position = 0
        state = (-1, self._C)
        for y, value in enumerate(table.tolist()):
            for less in range(self._lower[y], value):
                position += self._completions(y + 1, *self._after(y, less, *state))
            state = self._after(y, value, *state)
        return position
