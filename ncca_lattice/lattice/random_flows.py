"""Random flows that need no table: with many terms, as most flows have, or with a short name."""

from __future__ import annotations

import functools
import random

from ..flows.distance import word_array
from ..flows.flow import FlowSum, MinFlow, left_values
from ..flows.terms import level_of
from .lattice import FlowLattice
from .sublattice import Sublattice, engine_of, raised_into

_MOST_TERMS = 40
_SHORT_NAME = (3, 8)
_LONGEST_REACH = 5

_lattice = functools.lru_cache(maxsize=64)(FlowLattice)  # A lattice keeps what it has worked out.


def typical_flow(F: FlowLattice, seed: int, most_for_uniform: int) -> FlowSum:
    """A uniform flow if F has at most so many minimal flows. Otherwise a join of many random ones
    near one level, of which few absorb another."""
    if F.minimal_flow_count() <= most_for_uniform:
        return _lattice(F.ell, F.C).sample(seed=seed)[0]
    rng = random.Random(seed)
    level = round(rng.gauss(F.ell / 2, F.ell * F.C / 2))
    terms = []
    for _ in range(rng.randint(_MOST_TERMS // 4, _MOST_TERMS)):
        word = tuple(rng.randint(0, F.C) for _ in range(F.ell))
        k = (level - level_of(word, 0)) // (F.ell + 1)
        terms.append(MinFlow(word, max(0, min(k, sum(word))), C=F.C))
    return FlowSum(terms)


def short_flow(F: Sublattice, rng: random.Random) -> FlowSum:
    """The least flow above a few terms of one reach."""
    reach = rng.randint(2, _LONGEST_REACH)
    terms = [telling_term(F, reach, rng) for _ in range(rng.randint(*_SHORT_NAME))]
    return raised_into(F, FlowSum(terms))


def telling_term(F: Sublattice, reach: int, rng: random.Random) -> MinFlow:
    """A minimal flow below the top that shows in a picture.

    A long random word never occurs on a ring. But m(v0…0, k) with k near #v acts wherever the
    `reach` cells before a boundary are like v.
    """
    word = tuple(rng.randint(0, F.C) if i < reach else 0 for i in range(F.ell))
    if not engine_of(F).is_whole_lattice and rng.random() < 0.5:
        word = rng.choice(F.top.terms).word  # At most other words, an interval has no room.
    highest = F.top.with_r2(0)(word)
    k = highest - rng.choice((0, 0, 1, 1, 2, 3))
    return MinFlow(word, max(0, k), C=F.C)


def steady_r2(flow: FlowSum, rng: random.Random) -> int:
    """The r2 at which about as many particles go left as go right."""
    words = [tuple(rng.randint(0, flow.C) for _ in range(flow.ell)) for _ in range(32)]
    mean = left_values(flow, word_array(words, flow.ell, flow.C)).mean()
    return min(flow.ell, round(float(mean) / (flow.C / 2)))
