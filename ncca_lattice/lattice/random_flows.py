"""Flows with many terms, as most flows have, for property tests."""

from __future__ import annotations

import functools
import random

from ..flows.flow import FlowSum, MinFlow
from ..flows.terms import level_of
from .lattice import FlowLattice

_MOST_TERMS = 40

_lattice = functools.lru_cache(maxsize=64)(FlowLattice)  # A lattice keeps what it has worked out.


def typical_flow(F: FlowLattice, seed: int, most_for_uniform: int) -> FlowSum:
    """A uniform flow if F has at most so many minimal flows. Otherwise a join of many random ones
    near one level, of which few absorb another."""
    if F.minimal_flow_count() <= most_for_uniform:
        return _lattice(F.ell, F.C).sample(seed=seed)[0]
    rng = random.Random(seed)
    level, terms = round(rng.gauss(F.ell / 2, F.ell * F.C / 2)), []
    for _ in range(rng.randint(_MOST_TERMS // 4, _MOST_TERMS)):
        word = tuple(rng.randint(0, F.C) for _ in range(F.ell))
        k = (level - level_of(word, 0)) // (F.ell + 1)
        terms.append(MinFlow(word, max(0, min(k, sum(word))), C=F.C))
    return FlowSum(terms)
