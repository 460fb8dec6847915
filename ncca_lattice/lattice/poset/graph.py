"""A graph with lengths, which says what the flows of a sublattice have to meet.

An arc a → b of length c asks for f(b) ≥ f(a) - c. The de Bruijn graph's arcs make f a flow, and
each condition adds some more, whose lengths may be negative.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...flows import distance
from ...flows.words import letters
from ...support.integers import Array


class Arcs(NamedTuple):
    """Arc i leads from tails[i] to heads[i]."""

    tails: Array
    heads: Array
    lengths: Array

    @staticmethod
    def joined(*parts: Arcs) -> Arcs:
        return Arcs(*map(np.concatenate, zip(_NO_ARCS, *parts, strict=True)))

    def only(self, which: Array) -> Arcs:
        return Arcs(*(column[which] for column in self))

    def shortest(self) -> Arcs:
        """One arc for each pair of ends, by ascending head and tail."""
        arcs = self.only(np.lexsort((self.lengths, self.tails, self.heads)))
        ends = np.stack([arcs.tails, arcs.heads])
        has_new_ends = np.diff(ends, prepend=-1).any(axis=0)
        return arcs.only(np.flatnonzero(has_new_ends))

    def beyond(self, lower: Array, upper: Array) -> Arcs:
        """Those that ask for more than these bounds do."""
        can_fail = upper[self.tails] - self.lengths > lower[self.heads]
        return self.only(can_fail & ((self.tails != self.heads) | (self.lengths < 0)))


_NO_ARCS = Arcs(*np.zeros((3, 0), np.int64))


class Graph:
    """The de Bruijn graph with some `extra` arcs. Tables may come in blocks, one a row."""

    def __init__(self, ell: int, C: int, extra: Arcs = _NO_ARCS) -> None:
        self.ell = ell
        self.C = C
        self.extra = extra

    @property
    def is_plain(self) -> bool:
        return not len(self.extra.tails)

    def with_arcs(self, arcs: Arcs) -> Graph:
        return Graph(self.ell, self.C, Arcs.joined(self.extra, arcs))

    def within(self, lower: Array, upper: Array) -> Graph:
        """A graph with fewer arcs, that has the same flows between these bounds."""
        return Graph(self.ell, self.C, self.extra.beyond(lower, upper))

    def arcs_from(self, words: Array) -> Arcs:
        """All arcs that leave these words, those of the de Bruijn graph too."""
        C = self.C
        size = (self.C + 1) ** self.ell
        a = words.repeat(C + 1)
        y = np.tile(np.arange(C + 1), len(words))
        forward = Arcs(a, (a * (C + 1) + y) % size, C - y)
        backward = Arcs(a, (y * size + a) // (C + 1), a % (C + 1))
        return Arcs.joined(forward, backward, self.extra.only(np.isin(self.extra.tails, words)))

    def allows(self, flows: Array) -> Array:
        """Whether each flow meets the extra arcs."""
        tails, heads, lengths = self.extra
        return np.asarray((flows[..., heads] >= flows[..., tails] - lengths).all(axis=-1))

    def rounds(self, values: Array, unit: int = 1) -> Iterator[Array]:
        """Those of `distance.rounds`, along the extra arcs too."""
        tails, lengths, heads, starts = self._by_head

        def along_extra_arcs(values: Array, raised: Array) -> None:
            offers = np.maximum.reduceat(values[..., tails] - lengths * unit, starts, axis=-1)
            raised[..., heads] = np.maximum(raised[..., heads], offers)

        return distance.rounds(values, self.C, unit, None if self.is_plain else along_extra_arcs)

    def spread(self, values: Array, unit: int = 1) -> Array:
        """b ↦ max of values[a] - unit·d(a, b) over all a."""
        return deque(self.rounds(values, unit), maxlen=1).pop()

    def gather(self, values: Array, unit: int = 1) -> Array:
        """a ↦ min of values[b] + unit·d(a, b) over all b: the greatest flow below `values`."""
        complemented = values[..., ::-1]
        lowered = -self._reversed.spread(-complemented, unit)
        return lowered[..., ::-1]

    def least_flow(self) -> Array | None:
        """The least table that meets all arcs, or None if there is none."""
        return self.flow_near(np.zeros((self.C + 1) ** self.ell, np.int64))

    def flow_near(self, start: Array) -> Array | None:
        """A table that meets all arcs, or None. It takes few rounds if `start` meets nearly all.

        Each word has a path to 0…0, so a cycle of negative length raises the value there without
        end. Otherwise a flow plus the greatest of `start` meets all arcs, and bounds that value.
        """
        most = start.max()
        for arcs, values in enumerate(self.rounds(start)):
            if values[0] > most or arcs > self.longest_path:
                return None
        return np.asarray(values - values[0])

    @property
    def longest_path(self) -> int:
        """If more arcs than these still raise a value, they go round a cycle of negative length.
        A shortest path takes each extra arc at most once, and at most 2ℓ others between two."""
        return min(int((self.C + 1) ** self.ell), (len(self.extra.tails) + 1) * (2 * self.ell + 1))

    def distances(self) -> Array:
        """The length of a shortest path from each word to each."""
        words = letters(np.arange((self.C + 1) ** self.ell), self.ell, self.C)
        d = distance.distance_matrix(words, words, self.C).astype(np.int64)
        np.minimum.at(d, self.extra[:2], self.extra.lengths)
        for via in np.union1d(*self.extra[:2]):  # Floyd and Warshall; other words bring nothing.
            np.minimum(d, d[:, via, None] + d[via], out=d)
        return d

    @cached_property
    def _by_head(self) -> tuple[Array, Array, Array, Array]:
        tails, heads, lengths = self.extra.only(np.argsort(self.extra.heads))
        starts = np.flatnonzero(np.diff(heads, prepend=-1))
        return tails, lengths, heads[starts], starts

    @cached_property
    def _reversed(self) -> Graph:
        """All arcs turned round and all words complemented, which keeps the de Bruijn graph."""
        last = (self.C + 1) ** self.ell - 1
        tails, heads, lengths = self.extra
        return Graph(self.ell, self.C, Arcs(last - heads, last - tails, lengths))

    @cached_property
    def key(self) -> bytes:
        """The extra arcs, in a form that does not depend on their order."""
        return np.array(self.extra.shortest(), "<i8").tobytes()

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Graph):
            return NotImplemented
        return (self.ell, self.C, self.key) == (other.ell, other.C, other.key)

    def __hash__(self) -> int:
        return hash(self.key)

    def __reduce__(self) -> tuple[type[Graph], tuple[int, int, Arcs]]:
        return Graph, (self.ell, self.C, self.extra)
