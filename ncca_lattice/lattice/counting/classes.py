"""Counting the flows that symmetries fix, and from those the classes, by Burnside's lemma.

A symmetry pairs the minimal flows, so a flow that it fixes is again a series of decisions: each
one settles the partners too.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...support.integers import Array
from ..poset.order import Poset
from ..symmetric import Pairing, conjugate_pairing, fixed_flows, mirror_pairing
from .counter import Counter
from .sweep import Decisions


def symmetry_classes(counter: Counter) -> int:
    """The number of classes of a whole lattice."""
    poset = counter.poset
    ell = counter.poset.ell
    C = counter.poset.C
    if poset.size == 0:
        return 1
    total = counter.total + fixed_count(counter, mirror=True, conjugate=False)
    total += fixed_count(counter, mirror=False, conjugate=True)
    if ell * C % 2 == 0:  # Reflection turns f(C…C) = t into ℓC - t.
        middle = poset.with_full_word_at(ell * C // 2)
        both = mirror_pairing(ell, C).then(conjugate_pairing(ell, C, ell * C // 2))
        total += _ways(counter, middle.lower, middle.upper, [both])
    return total // 4


def fixed_count(counter: Counter, *, mirror: bool, conjugate: bool) -> int:
    """The number of flows that are mirror-symmetric, self-conjugate or both."""
    total = 0
    for fixed in fixed_flows(counter.poset, mirror=mirror, conjugate=conjugate):
        lower = fixed.lower[0].astype(np.int64)
        upper = fixed.upper[0].astype(np.int64)
        pairings = fixed.pairings
        if fixed.graph.is_plain:
            own = counter
        else:
            own = Counter(Poset(fixed.graph, lower, upper))
        both = [pairings[0].then(pairings[1])] if len(pairings) == 2 else []
        total += _ways(own, lower, upper, [*pairings, *both])
    return total


def _ways(counter: Counter, lower: Array, upper: Array, pairings: Sequence[Pairing]) -> int:
    """The flows between two bounds that the pairings keep, and that meet the pairings. These must
    be closed under composition."""
    poset = counter.poset
    leq = counter.poset.leq
    index = np.arange(counter.poset.size)
    a = poset.word
    k = poset.k
    members = (lower[a] < k) & (k <= upper[a])
    taking = leq.T.copy()
    leaving = leq.copy()
    always_in, always_out = np.zeros((2, poset.size), bool)
    for words, total, opposed in pairings:
        own_k = total[a] - k + 1 if opposed else k - total[a]
        partner = np.where(members, poset.offset[words[a]] + own_k, index)
        taking = taking | leq.T[:, partner]
        leaving = leaving | leq[:, partner]
        if opposed:  # Of two comparable partners, the lower is in and the upper is out.
            always_in |= leq[index, partner]
            always_out |= leq[partner, index]
    if (members & always_in & always_out).any():
        return 0
    return counter.ways(Decisions(taking, leaving), members & ~always_in & ~always_out)
