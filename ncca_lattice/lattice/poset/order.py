"""The poset of a sublattice's cones. By Birkhoff's theorem, its flows are the down-sets."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from ...flows.distance import distance_matrix
from ...flows.tables import is_term
from ...flows.words import contents, letters
from ...support import walks
from ...support.advice import worded
from ...support.integers import Array
from ...support.limits import require
from .graph import Arcs, Graph


class Poset:
    """The cones of the flows that meet a graph, of which `lower` is the least and `upper` the
    greatest. The cone (a, k), for lower(a) < k ≤ upper(a), is the least of them with f(a) ≥ k. In
    a whole lattice that is m(a, k).

    Words on a cycle of length 0 move together, so only the first of them, their *leader*, has
    elements. Elements are numbered by ascending word, then k. A set of elements is an int, with
    bit i for element i.
    """

    def __init__(self, graph: Graph, lower: Array, upper: Array) -> None:
        self.ell = graph.ell
        self.C = graph.C
        self.lower = lower
        self.upper = upper
        self.graph = graph.within(lower, upper)

    @cached_property
    def size(self) -> int:
        return int(self._room.sum())

    @property
    def is_whole(self) -> bool:
        """Whether it has all the minimal flows of F(ℓ,C), in their own order."""
        return self.graph.is_plain and self.size == int(contents(self.ell, self.C).sum())

    @property
    def has_formula(self) -> bool:
        """Whether length_one.py can count it."""
        return self.ell == 1 and self.graph.is_plain

    def with_full_word_at(self, t: int) -> Poset:
        """That of the flows with f(C…C) = t, of which there must be one."""
        lower = self.lower.copy()
        upper = self.upper.copy()
        lower[-1] = upper[-1] = t
        return Poset(self.graph, self.graph.spread(lower), self.graph.gather(upper))

    def holds(self, flows: Array) -> Array:
        """Whether each flow of a block is one of this sublattice."""
        is_between = ((self.lower <= flows) & (flows <= self.upper)).all(axis=-1)
        result: Array = is_between & self.graph.allows(flows)
        return result

    def most_excess(self, a: int) -> Array:
        """For each word b, the greatest f(a) - f(b). The highest cone at a reaches it."""
        peak = self.lower.copy()
        peak[a] = self.upper[a]
        return np.asarray(peak[a] - self.graph.spread(peak))

    def meets(self, arcs: Arcs) -> bool:
        """Whether all its flows meet these arcs."""
        own = set(zip(*(column.tolist() for column in self.graph.extra), strict=True))
        is_new = [arc not in own for arc in zip(*(x.tolist() for x in arcs), strict=True)]
        tails, heads, lengths = arcs.only(np.array(is_new, bool))
        for a in np.unique(tails):
            from_a = tails == a
            if (self.most_excess(a)[heads[from_a]] > lengths[from_a]).any():
                return False
        return True

    @cached_property
    def leader(self) -> Array:
        """For each word, the first word that moves with it."""
        leader = np.arange(len(self.lower))
        if self.graph.is_plain:
            return leader
        # Every flow meets the arcs of a cycle of length 0 with equality.
        tails, heads, lengths = self._open_arcs()
        is_tight = self.lower[heads] == self.lower[tails] - lengths
        is_tight &= self.upper[heads] == self.upper[tails] - lengths
        tails, heads = walks.trimmed(tails[is_tight], heads[is_tight], len(leader))
        order = np.argsort(tails)
        words, tails, heads = walks.numbered(tails[order], heads[order])
        part = walks.strong_parts(tails, heads)
        on_a_cycle = part >= 0
        leader[words[tails[on_a_cycle]]] = words[part[on_a_cycle]]
        return leader

    @cached_property
    def links(self) -> Arcs:
        """The arcs between leaders that can fail, for the heights above `lower`. So no length is
        negative."""
        tails, heads, lengths = self._open_arcs()
        lengths = lengths - self.lower[tails] + self.lower[heads]
        arcs = Arcs(self.leader[tails], self.leader[heads], lengths)
        return arcs.only(arcs.tails != arcs.heads).shortest()

    def _open_arcs(self) -> Arcs:
        free = np.flatnonzero(self.lower < self.upper)
        return self.graph.arcs_from(free).beyond(self.lower, self.upper)

    @cached_property
    def _room(self) -> Array:
        """The number of elements at each word."""
        result: Array = (self.upper - self.lower) * (self.leader == np.arange(len(self.lower)))
        return result

    def can_fall(self, flows: Array) -> Array:
        """The leaders at which each flow can be 1 less: there it has a maximal element."""
        heights = flows - self.lower.astype(flows.dtype)
        result: Array = (heights > 0) & (self._room > 0)
        if self.graph.is_plain:
            result &= is_term(flows, self.C)
            return result
        for tail, head, length in np.transpose(self.links).tolist():
            result[..., head] &= heights[..., head] > heights[..., tail] - length
        return result

    def can_rise(self, flow: Array) -> Array:
        """The leaders at which one flow can be 1 more: there the rest has a minimal element."""
        heights = flow - self.lower
        tails, heads, lengths = self.links
        is_tight = heights[heads] <= heights[tails] - lengths
        result: Array = (flow < self.upper) & (self._room > 0)
        result[tails[is_tight]] = False
        return result

    def count_bits(self, elements: int) -> int:
        """Enough bits for the number of down-sets of so many elements. Along a spanning tree of
        the de Bruijn graph, each value has at most C + 1 choices."""
        words = min(len(self.lower) - 1, elements)
        return min(elements + 1, int((self.C + 1) ** words).bit_length())

    @cached_property
    def word(self) -> Array:
        """The index of each element's word a."""
        return np.repeat(np.arange(len(self.lower)), self._room)

    @cached_property
    def k(self) -> Array:
        """Each element's k."""
        result: Array = np.arange(self.size) - self.offset[self.word]
        return result

    @cached_property
    def offset(self) -> Array:
        """The cone (a, k) is element number offset[a] + k, at any word a."""
        result: Array = np.cumsum(self._room)[self.leader] - self.upper - 1
        return result

    @cached_property
    def leq(self) -> Array:
        """The order as a matrix: leq[i, j] says that element i is at most element j."""
        require_small(self.size)
        if not self.graph.is_plain:
            return np.array([self.members(x) for x in self._closure()]).T
        used, position = np.unique(self.word, return_inverse=True)
        words = letters(used, self.ell, self.C)
        d = distance_matrix(words, words, self.C)
        k = self.k.astype(d.dtype)
        result: Array = k[:, None] <= k - d.T[np.ix_(position, position)]
        return result

    def steps(self, arcs: Arcs) -> Array:
        """Rows (lower element, upper element): a cone (a, k) lies above (b, k - c) for each of
        these arcs a → b of length c."""
        a, b, length = arcs
        least = np.maximum(self.lower[a], self.lower[b] + length) + 1
        many = np.maximum(self.upper[a] - least + 1, 0)
        arc = np.repeat(np.arange(len(a)), many)
        first_row = np.cumsum(many) - many
        k = least[arc] + np.arange(len(arc)) - first_row[arc]
        lower = self.offset[b[arc]] + k - length[arc]
        upper = self.offset[a[arc]] + k
        return np.column_stack([lower, upper])

    def all_steps(self) -> Array:
        """The `steps` of all links, and from each cone to the next at its word. They generate the
        order, so the covers are among them."""
        a, b, length = self.links
        leaders = np.flatnonzero(self._room)
        own = Arcs(leaders, leaders, np.ones_like(leaders))
        return self.steps(Arcs.joined(own, Arcs(a, b, length + self.lower[a] - self.lower[b])))

    def _closure(self) -> list[int]:
        steps = self.all_steps()
        level_of_upper = levels(steps, self.size)[steps[:, 1]]
        below = [1 << i for i in range(self.size)]
        for lower, upper in steps[np.argsort(level_of_upper)].tolist():
            below[upper] |= below[lower]
        return below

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
        result: Array = self.lower + np.bincount(words, minlength=len(self.lower))[self.leader]
        return result

    def down_set(self, table: Array) -> int:
        """The elements below a flow."""
        return bit_sets((self.k <= table[self.word])[None])[0]


def levels(steps: Array, size: int) -> Array:
    """For each of `size` elements, the most in a chain of steps (lower, upper) that ends there."""
    lower, upper = steps.T
    level = np.ones(size, np.int64)
    while True:
        stale = level[upper] <= level[lower]
        if not stale.any():
            return level
        np.maximum.at(level, upper[stale], level[lower[stale]] + 1)
        assert level.max() <= size, "The steps go round in a circle."


def require_small(size: int, name: str = "The set") -> None:
    """Refuse a number of minimal flows that is past the limit 'poset'."""
    listing = worded(shell="`enumerate --limit`", python="`flows(0, n)`")
    instead = f"Choose a smaller ell or C, or list the first flows with {listing}."
    require("poset", size, f"{name} has {{}} minimal flows", instead)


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
