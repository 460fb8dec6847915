"""The largest antichains of minimal flows: by formula in a whole lattice, and else by matching.

docs/mathematics.md proves the formula. There μ(a) is the least of ℓ, #a and #ᶜa.
"""

from __future__ import annotations

import itertools

import numpy as np

from ...flows.words import letters
from ...support.integers import Array
from .order import Poset


def whole_width(ell: int, C: int) -> int:
    """The sum of μ(a)/ℓ over all words.

    >>> whole_width(2, 2), whole_width(8, 1)
    (5, 93)
    """
    if ell * C < 2:
        return ell
    # Only words with under ℓ particles, or under ℓ holes, fall short of μ = ℓ.
    words = [1] + [0] * (ell - 1)  # how many have each such content
    for _ in range(ell):
        sums = [0, *itertools.accumulate(words)]
        words = [sums[s + 1] - sums[max(0, s - C)] for s in range(ell)]
    short = 0
    for s, many in enumerate(words):
        if 2 * s < ell * C:  # As many words have s holes.
            short += 2 * (ell - s) * many
        elif 2 * s == ell * C:
            short += (ell - s) * many
    return int((C + 1) ** ell - short // ell)


def whole_antichain(poset: Poset) -> Array:
    """The elements with -μ(a)/2 < τ ≤ μ(a)/2, where τ(a, k) = ℓk - Σ (i - ½)·aᵢ."""
    ell, C = poset.ell, poset.C
    if ell * C < 2:
        return np.arange(poset.size)
    words = letters(poset.word, ell, C)
    content = words.sum(axis=1)
    mu = np.minimum(ell, np.minimum(content, ell * C - content))
    twice_tau = 2 * ell * poset.k - words @ np.arange(1, 2 * ell, 2)
    return np.flatnonzero((-mu < twice_tau) & (twice_tau <= mu))


def antichain_by_matching(poset: Poset) -> Array:
    """By Dilworth and Kőnig: the elements that a least cover of the comparable pairs leaves out."""
    import networkx as nx

    size = poset.size
    lower, upper = np.nonzero(poset.leq & ~np.eye(size, dtype=bool))
    graph: nx.Graph[int] = nx.empty_graph(2 * size)
    graph.add_edges_from(zip(lower.tolist(), (upper + size).tolist(), strict=True))
    partner = nx.bipartite.hopcroft_karp_matching(graph, range(size))
    # Follow the alternating paths from the elements that are matched to nothing above them.
    as_lower = [i for i in range(size) if i not in partner]
    as_upper: set[int] = set()
    for i in as_lower:
        new = set(graph[i]) - as_upper
        as_upper |= new
        as_lower += [partner[j] for j in new]
    return np.array(sorted(i for i in as_lower if i + size not in as_upper), int)
