"""The poset of minimal flows. By Birkhoff's theorem, flows are its down-sets."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from ...flows.distance import distance_matrix, gather, spread
from ...flows.words import contents, letters
from ...support.integers import Array
from ...support.limits import require


class Poset:
    """The m(a, k) with lower(a) < k ≤ upper(a), whose down-sets are the flows in between.

    Elements are numbered by ascending word, then k. A set of elements is an int, with bit i for
    element i.
    """

    def __init__(self, ell: int, C: int, lower: Array, upper: Array) -> None:
        self.ell, self.C, self.lower, self.upper = ell, C, lower, upper
        self.size = int((upper - lower).sum())

    @property
    def is_whole(self) -> bool:
        """Whether it has all the minimal flows of F(ℓ,C)."""
        return self.size == int(contents(self.ell, self.C).sum())

    def with_full_word_at(self, t: int) -> Poset:
        """That of the flows with f(C…C) = t, of which there must be one."""
        lower, upper = self.lower.copy(), self.upper.copy()
        lower[-1] = upper[-1] = t
        return Poset(self.ell, self.C, spread(lower, self.C), gather(upper, self.C))

    def count_bits(self, elements: int) -> int:
        """Enough bits for the number of down-sets of so many elements. Along a spanning tree of
        the de Bruijn graph, each value has at most C + 1 choices."""
        words = min(len(self.lower) - 1, elements)
        return min(elements + 1, int((self.C + 1) ** words).bit_length())

    @cached_property
    def word(self) -> Array:
        """The index of each element's word a."""
        return np.repeat(np.arange(len(self.lower)), self.upper - self.lower)

    @cached_property
    def k(self) -> Array:
        """Each element's k."""
        result: Array = np.arange(self.size) - self.offset[self.word]
        return result

    @cached_property
    def offset(self) -> Array:
        """m(a, k) is element number offset[a] + k."""
        result: Array = np.cumsum(self.upper - self.lower) - self.upper - 1
        return result

    @cached_property
    def leq(self) -> Array:
        """The order as a matrix: leq[i, j] says that element i is at most element j."""
        require_small(self.size)
        used, position = np.unique(self.word, return_inverse=True)
        words = letters(used, self.ell, self.C)
        d = distance_matrix(words, words, self.C)
        k = self.k.astype(d.dtype)
        result: Array = k[:, None] <= k - d.T[np.ix_(position, position)]
        return result

    @cached_property
    def below(self) -> list[int]:
        """For each element, the set of those at or below it."""
        return bit_sets(self.leq.T)

    @cached_property
    def above(self) -> list[int]:
        """For each element, the set of those at or above it."""
        return bit_sets(self.leq)

    @property
    def everything(self) -> int:
        return (1 << self.size) - 1

    def members(self, elements: int) -> Array:
        """A set of elements as a Boolean array."""
        data = np.frombuffer(elements.to_bytes(-(-self.size // 8), "little"), np.uint8)
        return np.unpackbits(data, count=self.size, bitorder="little").astype(bool)

    def table(self, down_set: int) -> Array:
        """The table of the flow that has these elements below it."""
        words = self.word[self.members(down_set)]
        result: Array = self.lower + np.bincount(words, minlength=len(self.lower))
        return result

    def down_set(self, table: Array) -> int:
        """The elements below a flow."""
        return bit_sets((self.k <= table[self.word])[None])[0]


def require_small(size: int) -> None:
    """Refuse a number of minimal flows that is past the limit 'poset'."""
    instead = "Choose a smaller ell or C, or list the first flows with `enumerate --limit`."
    require("poset", size, "The lattice has {} minimal flows", instead)


def packed(matrix: Array) -> Array:
    """Each Boolean row as uint64 words, lowest bit first. There is always at least one word."""
    padded = np.zeros((len(matrix), 64 * max(1, -(-matrix.shape[1] // 64))), bool)
    padded[:, : matrix.shape[1]] = matrix
    return np.packbits(padded, axis=1, bitorder="little").view("<u8")


def bit_sets(matrix: Array) -> list[int]:
    """Each Boolean row as an int."""
    return [int.from_bytes(row.tobytes(), "little") for row in packed(matrix)]


def first_of(elements: int) -> int:
    """The lowest-numbered element of a set, or -1 if it is empty."""
    return (elements & -elements).bit_length() - 1
