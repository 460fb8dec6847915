"""What claims range over: words, minimal flows, radii, factors, flows and rules."""

from __future__ import annotations

import functools
from collections.abc import Sequence

import numpy as np
from hypothesis import strategies as st

from ..flows.flow import FlowSum, MinFlow
from ..flows.notation import Term
from ..flows.tables import outputs
from ..flows.words import Word, all_words
from ..lattice.counting.counter import QUICK
from ..lattice.lattice import FlowLattice
from ..support.integers import Array
from . import oracle
from .claim import Draw, Variable

FACTORS = (2, 3)
_LARGEST_ORACLE = 200_000


def words(F: FlowLattice) -> int:
    """The number of words, which is the length of a flow's table."""
    return int((F.C + 1) ** F.ell)


@functools.lru_cache(maxsize=64)
def flow_count(F: FlowLattice) -> int | None:
    """The number of flows, unless it is far too many to go through."""
    return F.count() if F.minimal_flow_count() <= QUICK else None


def rule_count(F: FlowLattice) -> int | None:
    """The number of rules, if the oracle can find them."""
    count = flow_count(F) if F.C < 100 else None
    return count if count and count <= _LARGEST_ORACLE else None


def terms_of(F: FlowLattice) -> list[Term]:
    """All (a, k) with 0 ≤ k ≤ #a."""
    return [(a, k) for a in all_words(F.ell, F.C) for k in range(sum(a) + 1)]


def name_factors(over: Sequence[Variable]) -> str:
    """What to add to the name of a range, if the embedding's n is among the variables."""
    return f", n ∈ {{{', '.join(map(str, FACTORS))}}}" if FACTOR in over else ""


def _draw_word(draw: Draw, F: FlowLattice, shared: Sequence[int]) -> Word:
    """Independent words seldom overlap, so a stretch of each comes from the shared letters."""
    start = draw(st.integers(0, len(shared) - F.ell))
    word = list(shared[start : start + F.ell])
    for i in [*range(draw(st.integers(0, F.ell))), *range(-draw(st.integers(0, F.ell // 2)), 0)]:
        word[i] = draw(st.integers(0, F.C))
    return tuple(word)


def _draw_term(draw: Draw, F: FlowLattice, shared: Sequence[int]) -> Term:
    word = _draw_word(draw, F, shared)
    return word, sum(word) - draw(st.integers(0, sum(word)))


def _draw_flow(draw: Draw, F: FlowLattice, shared: Sequence[int]) -> FlowSum:
    terms = [_draw_term(draw, F, shared) for _ in range(draw(st.integers(1, 5)))]
    return FlowSum(MinFlow(word, k, C=F.C) for word, k in terms)


def _draw_table(draw: Draw, F: FlowLattice, shared: Sequence[int]) -> Array:
    return _draw_flow(draw, F, shared).table[None]


WORD = Variable(words, lambda F: all_words(F.ell, F.C), _draw_word)
LETTER = Variable(
    lambda F: F.C + 1, lambda F: range(F.C + 1), lambda draw, F, _: draw(st.integers(0, F.C))
)
TERM = Variable(lambda F: words(F) + F.minimal_flow_count(), terms_of, _draw_term)
RADIUS = Variable(
    lambda F: F.ell + 1, lambda F: range(F.ell + 1), lambda draw, F, _: draw(st.integers(0, F.ell))
)
FACTOR = Variable(
    lambda F: len(FACTORS), lambda F: FACTORS, lambda draw, F, _: draw(st.sampled_from(FACTORS))
)
FLOW = Variable(flow_count, iter, _draw_flow)
TABLES = Variable(flow_count, lambda F: np.concatenate(list(F.tables())), _draw_table, True)
RULES = Variable(
    rule_count,
    lambda F: oracle.conserving_rules(F.ell, F.C),
    lambda draw, F, shared: outputs(_draw_table(draw, F, shared), F.C),
    True,
)
