"""The flows that are mirror-symmetric, self-conjugate or both, without looking at the others.

Conjugation is not monotone, but where f(C…C) is constant it reverses the order, as reflection does
everywhere. So each symmetry pairs the minimal flows of a suitable interval.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..flows.tables import table_dtype
from ..flows.words import contents, reversal
from ..support.integers import Array
from .poset.graph import Arcs, Graph
from .poset.order import Poset

_ENTRIES = 2**18  # in a block


class Pairing(NamedTuple):
    """The condition f(a) + f(partner[a]) = total[a], or with a minus if it is not `opposed`."""

    partner: Array
    total: Array
    opposed: bool = True

    def then(self, other: Pairing) -> Pairing:
        """What follows from two opposed pairings."""
        return Pairing(other.partner[self.partner], self.total - other.total[self.partner], False)

    def images(self, arcs: Arcs) -> Arcs:
        """What a flow meets too, if it meets these arcs and this opposed pairing."""
        a, b, lengths = arcs
        return Arcs(self.partner[b], self.partner[a], lengths - self.total[a] + self.total[b])


class Fixed(NamedTuple):
    """The flows between two tables that meet a graph and some opposed pairings."""

    graph: Graph
    lower: Array
    upper: Array
    pairings: tuple[Pairing, ...]

    def tightened(self) -> Fixed:
        """With bounds that are flows and that the pairings swap. It also takes blocks of bounds,
        and drops the rows that cross."""
        lower, upper = np.atleast_2d(self.lower, self.upper)
        while True:
            low = lower
            high = upper
            for partner, total, _ in self.pairings:
                sums = total.astype(lower.dtype)
                low = np.maximum(low, sums - high[:, partner])
                high = np.minimum(high, sums - low[:, partner])
            low = self.graph.spread(low)
            high = self.graph.gather(high)
            if np.array_equal(low, lower) and np.array_equal(high, upper):
                return self._replace(lower=lower, upper=upper)
            possible = (low <= high).all(axis=1)
            lower = low[possible]
            upper = high[possible]

    def split(self) -> Fixed:
        """A block of bounds, each cut by the value at its first open word."""
        word = (self.lower < self.upper).argmax(axis=1)
        many = (self.upper - self.lower)[np.arange(len(word)), word].astype(int) + 1
        lower = self.lower.repeat(many, axis=0)
        upper = self.upper.repeat(many, axis=0)
        rows = np.arange(len(lower))
        first_copy = (many.cumsum() - many).repeat(many)
        at = rows, word.repeat(many)
        lower[at] = lower[at] + (rows - first_copy)  # The n-th copy gets the n-th value.
        upper[at] = lower[at]
        return self._replace(lower=lower, upper=upper).tightened()

    def rows(self, which: slice | Array) -> Fixed:
        return self._replace(lower=self.lower[which], upper=self.upper[which])

    def flows(self) -> Iterator[Array]:
        """The tables, in blocks and in no special order."""
        waiting = [self]
        step = max(1, _ENTRIES // self.lower.shape[1])
        while waiting:
            bounds = waiting.pop()
            is_flow = (bounds.lower == bounds.upper).all(axis=1)
            if is_flow.any():
                yield bounds.lower[is_flow]
            parts = bounds.rows(~is_flow).split()
            waiting += [parts.rows(slice(i, i + step)) for i in range(0, len(parts.lower), step)]


def mirror_pairing(ell: int, C: int) -> Pairing:
    return Pairing(reversal(ell, C), contents(ell, C))


def conjugate_pairing(ell: int, C: int, t: int) -> Pairing:
    """For the flows with f(C…C) = t."""
    return Pairing(np.arange((C + 1) ** ell)[::-1], np.full((C + 1) ** ell, t))


def fixed_flows(poset: Poset, *, mirror: bool, conjugate: bool) -> list[Fixed]:
    """The flows of a sublattice with these symmetries, in disjoint sets with one row of bounds."""
    ell, C = poset.ell, poset.C
    pairings: list[tuple[Pairing, ...]] = [(mirror_pairing(ell, C),) if mirror else ()]
    if conjugate:
        values = range(poset.lower[-1], poset.upper[-1] + 1)
        pairings = [(*pairings[0], conjugate_pairing(ell, C, t)) for t in values]
    lower, upper = (x.astype(table_dtype(2 * ell + 1, C)) for x in (poset.lower, poset.upper))
    found = []
    for own in pairings:
        graph = _symmetric_graph(poset.graph, own)
        if graph is not None:
            found.append(Fixed(graph, lower, upper, own).tightened())
    return [fixed for fixed in found if len(fixed.lower)]


def _symmetric_graph(graph: Graph, pairings: tuple[Pairing, ...]) -> Graph | None:
    """The graph with the images of its arcs, so that the pairings reverse its order. None if no
    flow meets that."""
    if graph.is_plain:
        return graph
    for pairing in pairings:
        graph = graph.with_arcs(pairing.images(graph.extra))
    return None if graph.least_flow() is None else graph
