"""Random flows with a short name, which need no table."""

from __future__ import annotations

import random

from ..flows.distance import word_array
from ..flows.flow import FlowSum, MinFlow, left_values
from .sublattice import Sublattice, engine_of, raised_into

_SHORT_NAME = (3, 8)
_LONGEST_REACH = 5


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
