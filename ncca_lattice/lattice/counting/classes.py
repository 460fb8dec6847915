"""The number of classes under reflection and conjugation, by Burnside's lemma.

A symmetry pairs the minimal flows, so a flow that it fixes is again a series of decisions: each
one settles the partners too. Conjugation is not monotone, but it is a symmetry of each interval
on which f(C…C) is constant.
"""

from __future__ import annotations

import numpy as np

from ...flows.words import reversal
from ...support.integers import Array
from ..poset.order import Poset
from .counter import Counter
from .sweep import Decisions


def symmetry_classes(counter: Counter) -> int:
    """The number of classes of a whole lattice."""
    poset = counter.poset
    if poset.size == 0:
        return 1
    a, k, content = poset.word, poset.k, poset.upper[poset.word]
    mirror, last, most = reversal(poset.ell, poset.C), len(poset.upper) - 1, int(poset.upper[-1])

    total = counter.total
    total += _fixed(counter, np.ones(poset.size, bool), mirror[a], content - k + 1, opposed=True)
    for t in range(most + 1):
        members = _free_at_level(poset, t)
        total += _fixed(counter, members, last - a, t - k + 1, opposed=True)
        if 2 * t == most:  # Reflection turns f(C…C) = t into ℓC - t.
            total += _fixed(counter, members, mirror[last - a], k - content + t, opposed=False)
    return total // 4


def _free_at_level(poset: Poset, t: int) -> Array:
    """The elements that f(C…C) = t leaves undecided."""
    at_t = poset.with_full_word_at(t)
    members: Array = (at_t.lower[poset.word] < poset.k) & (poset.k <= at_t.upper[poset.word])
    return members


def _fixed(counter: Counter, members: Array, word: Array, k: Array, *, opposed: bool) -> int:
    """The down-sets of `members` that treat each element like its partner m(word, k).

    If `opposed`, they hold exactly one of the two.
    """
    leq, index = counter.poset.leq, np.arange(counter.poset.size)
    partner = np.where(members, counter.poset.offset[word] + k, index)
    if opposed:
        if (members & (partner == index)).any():
            return 0
        # Of two comparable partners the lower is in and the upper is out.
        members = members & ~leq[index, partner] & ~leq[partner, index]
    return counter.ways(Decisions(leq.T | leq.T[:, partner], leq | leq[:, partner]), members)
