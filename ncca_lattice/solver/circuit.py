"""Gates and small whole numbers, as clauses.

Each gate is a new variable that its clauses fix in both directions, whatever its inputs are. So no
gate rules out any flow, and the inputs alone decide every literal. A gate is made only once.
"""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from .sat import FALSE, TRUE, Sat


class Number(NamedTuple):
    """A number in the *order encoding*: it is `low`, plus 1 for each of the `bits` that holds. Bit
    i says that the number exceeds low + i, so each implies those before it."""

    low: int
    bits: tuple[int, ...] = ()

    @staticmethod
    def of(low: int, bits: Iterable[int]) -> Number:
        """Without the bits that are known."""
        given = list(bits)
        return Number(low + given.count(TRUE), tuple(x for x in given if abs(x) != TRUE))

    @property
    def high(self) -> int:
        return self.low + len(self.bits)

    def at_least(self, k: int) -> int:
        if k <= self.low:
            return TRUE
        return self.bits[k - self.low - 1] if k <= self.high else FALSE

    def plus(self, constant: int) -> Number:
        return Number(self.low + constant, self.bits)

    def negated(self) -> Number:
        return Number(-self.high, tuple(-bit for bit in reversed(self.bits)))

    def mapped(self, values: Sequence[int]) -> Number:
        """An ascending function of the number, given by its values from `low` to `high`."""
        bits: list[int] = []
        for bit, before, after in zip(self.bits, values, values[1:], strict=False):
            bits += [bit] * (after - before)
        return Number(values[0], tuple(bits))


Table = tuple[Number, ...]  # a number for each word


class Circuit:
    def __init__(self, sat: Sat) -> None:
        self.sat = sat
        self._conjunctions: dict[frozenset[int], int] = {}
        self._sums: dict[tuple[Number, Number, int], int] = {}
        self._choices: dict[tuple[Number, tuple[int, ...]], int] = {}
        self._cases: dict[Number, list[int]] = {}

    def all(self, literals: Iterable[int]) -> int:
        inputs = frozenset(literals) - {TRUE}
        if FALSE in inputs or any(-x in inputs for x in inputs):
            return FALSE
        if len(inputs) < 2:
            return next(iter(inputs), TRUE)
        if inputs not in self._conjunctions:
            gate = self.sat.new_variable()
            for x in inputs:
                self.sat.add(-gate, x)
            self.sat.add(gate, *(-x for x in inputs))
            self._conjunctions[inputs] = gate
        return self._conjunctions[inputs]

    def any(self, literals: Iterable[int]) -> int:
        return -self.all(-x for x in literals)

    def maximum(self, a: Number, b: Number) -> Number:
        low = max(a.low, b.low)
        heights = range(low + 1, max(a.high, b.high) + 1)
        return Number.of(low, (self.any([a.at_least(k), b.at_least(k)]) for k in heights))

    def minimum(self, a: Number, b: Number) -> Number:
        return self.maximum(a.negated(), b.negated()).negated()

    def sum_reaches(self, a: Number, b: Number, k: int) -> int:
        """The literal for a + b ≥ k."""
        if len(a.bits) > len(b.bits):
            a, b = b, a
        is_always_or_never = k <= a.low + b.low or k > a.high + b.high
        if not a.bits or is_always_or_never:  # Then any value of a gives the same answer.
            return b.at_least(k - a.low)
        if (a, b, k) not in self._sums:
            gate = self.sat.new_variable()
            for i in range(a.low, a.high + 1):
                rest = b.at_least(k - i)
                self.sat.add(-a.at_least(i), -rest, gate)
                self.sat.add(a.at_least(i + 1), rest, -gate)
            self._sums[a, b, k] = gate
        return self._sums[a, b, k]

    def sum(self, a: Number, b: Number, within: tuple[int, int] | None = None) -> Number:
        """a + b. If it is known to lie `within` a range, or is wanted only there, give that."""
        low = a.low + b.low
        high = a.high + b.high
        if within is not None:
            low = min(max(low, within[0]), within[1])
            high = min(high, within[1])
        return Number.of(low, (self.sum_reaches(a, b, k) for k in range(low + 1, high + 1)))

    def total(self, numbers: Sequence[Number], within: tuple[int, int] | None = None) -> Number:
        """The sum of many numbers, as a balanced tree."""
        if len(numbers) < 2:
            return numbers[0] if numbers else Number(0)
        half = len(numbers) // 2
        left = self.total(numbers[:half], within)
        right = self.total(numbers[half:], within)
        return self.sum(left, right, within)

    def at_most(self, a: Number, b: Number) -> int:
        """The literal for a ≤ b."""
        return TRUE if a == b else self.sum_reaches(a.negated(), b, 0)

    def equal(self, a: Number, b: Number) -> int:
        return self.all([self.at_most(a, b), self.at_most(b, a)])

    def choice(self, index: Number, options: Sequence[Number]) -> Number:
        """options[index]."""
        possible = options[index.low : index.high + 1]
        if len(possible) == 1:
            return possible[0]
        low = min(x.low for x in possible)
        heights = range(low + 1, max(x.high for x in possible) + 1)
        columns = (tuple(x.at_least(k) for x in possible) for k in heights)
        return Number.of(low, (self._chosen(index, column) for column in columns))

    def _chosen(self, index: Number, literals: tuple[int, ...]) -> int:
        if len(set(literals)) == 1:
            return literals[0]
        if (index, literals) not in self._choices:
            gate = self.sat.new_variable()
            for is_this_one, literal in zip(self._cases_of(index), literals, strict=True):
                self.sat.add(-is_this_one, -literal, gate)
                self.sat.add(-is_this_one, literal, -gate)
            # These follow, but let the solver see at once what all options agree on.
            self.sat.add(gate, *(-x for x in literals))
            self.sat.add(-gate, *literals)
            self._choices[index, literals] = gate
        return self._choices[index, literals]

    def _cases_of(self, number: Number) -> list[int]:
        """For each value that the number can have, the literal which says that it does."""
        if number not in self._cases:
            values = range(number.low, number.high + 1)
            self._cases[number] = [self.equal(number, Number(k)) for k in values]
        return self._cases[number]

    def free_number(self, high: int) -> Number:
        """A new input, from 0 to `high`."""
        bits = [self.sat.new_variable() for _ in range(high)]
        for lower, upper in itertools.pairwise(bits):
            self.sat.add(-upper, lower)
        return Number(0, tuple(bits))

    def value(self, number: Number) -> int:
        """In the last solution."""
        return number.low + sum(map(self.sat.holds, number.bits))


class LookUp:
    """A table over words whose letters may be unknown.

    The first letter chooses a table over shorter words, the next a smaller one, and so on. Words
    that begin alike share these tables, which makes a composition of rules many times smaller.
    """

    def __init__(self, circuit: Circuit, table: Table, C: int) -> None:
        self.circuit = circuit
        self._base = C + 1
        self._after: dict[tuple[Number, ...], Table] = {(): table}

    def at(self, word: Sequence[Number]) -> Number:
        return self._table_after(tuple(word))[0]

    def _table_after(self, letters: tuple[Number, ...]) -> Table:
        if letters not in self._after:
            table = self._table_after(letters[:-1])
            rests = len(table) // self._base
            chosen = (self.circuit.choice(letters[-1], table[i::rests]) for i in range(rests))
            self._after[letters] = tuple(chosen)
        return self._after[letters]
