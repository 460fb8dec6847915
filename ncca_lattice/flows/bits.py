"""The flows of a small lattice as integers, and `Space`, which the flows of one lattice share.

A flow's *bits* are one for each minimal flow below it, and one more on top. Join, meet and order
are then single operations on integers. Measured against tables and names alone, that makes a
conjecture about pairs or triples of flows 4 times as fast, and `verify conservation` 6 times.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property

import numpy as np

from ..support.integers import Array
from .distance import spread
from .notation import Term
from .words import Word, all_words

_MOST_BITS = 1024


class Space:
    def __init__(self, ell: int, C: int) -> None:
        self.ell = ell
        self.C = C
        self.is_small = ell * C < _MOST_BITS and ell * C * (C + 1) ** ell <= 2 * _MOST_BITS
        # For each word of a small lattice: its index, and the bits of its minimal flows.
        self.places: dict[Word, tuple[int, int]] = {}
        self._size = 0
        if self.is_small:
            for index, word in enumerate(all_words(ell, C) if ell else [()]):
                ones = (1 << sum(word)) - 1
                self.places[word] = index, ones << self._size
                self._size += sum(word)

    @cached_property
    def _elements(self) -> tuple[Array, Array]:
        """For each bit, the index of its word and its k. Every flow has the last."""
        terms = []
        for word, (index, _) in self.places.items():
            terms += [(index, k) for k in range(1, sum(word) + 1)]
        terms.append((0, 0))
        indices, values = np.array(terms).T
        return indices, values

    def bits_of_tables(self, tables: Array) -> list[int]:
        index, k = self._elements
        rows = np.packbits(k <= tables[:, index], axis=1, bitorder="little")
        return [int.from_bytes(row.tobytes(), "little") for row in rows]

    def bits_of_terms(self, terms: Iterable[Term]) -> int:
        bits = 1 << self._size
        for term in terms:
            bits |= self._cones[term]
        return bits

    @cached_property
    def _cones(self) -> dict[Term, int]:
        """The bits of each minimal flow."""
        index, k = self._elements
        words = list(self.places)
        peaks = np.zeros((len(k), len(words)), np.int16, order="F")
        peaks[np.arange(len(k)), index] = k
        terms = zip((words[i] for i in index), k.tolist(), strict=True)
        return dict(zip(terms, self.bits_of_tables(spread(peaks, self.C)), strict=True))

    def table_of_bits(self, bits: int) -> Array:
        return np.array([(bits & own).bit_count() for _, own in self.places.values()], np.int64)


_spaces: dict[tuple[int, int], Space] = {}


def space_of(ell: int, C: int) -> Space:
    """The one Space of these ℓ and C, so that `is` compares two."""
    try:
        return _spaces[ell, C]
    except KeyError:
        return _spaces.setdefault((ell, C), Space(ell, C))  # Another thread may have been first.
