"""What claims range over: words, minimal flows, radii, factors, flows and rules."""

from __future__ import annotations

import functools
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from ..flows import reference
from ..flows.flow import FlowSum, MinFlow
from ..flows.notation import Term
from ..flows.words import Word, all_words
from ..lattice.lattice import FlowLattice
from ..lattice.random_flows import typical_flow
from ..support.integers import Array
from . import oracle
from .claim import Check, Draw, Failure, Variable
from .under_test import Pairs, all_pairs

FACTORS = (2, 3)
_LARGEST_ORACLE = 6_000_000  # rules
_ROWS = 2**14  # of a block
_UNIFORM = 100  # Lattices with so few minimal flows are sampled at once.


def words(F: FlowLattice) -> int:
    """The number of words, which is the length of a flow's table."""
    return int((F.C + 1) ** F.ell)


@functools.lru_cache(maxsize=64)
def flow_count(F: FlowLattice) -> int | None:
    """The number of flows, unless it is far too many to go through."""
    return F.count() if F.minimal_flow_count() <= _UNIFORM else None


def rule_count(F: FlowLattice) -> int | None:
    """The number of rules, if the oracle can find them."""
    count = flow_count(F) if F.C < 100 else None
    return count if count and count <= _LARGEST_ORACLE else None


def terms_of(F: FlowLattice) -> list[Term]:
    """All (a, k) with 0 ≤ k ≤ #a."""
    return [(a, k) for a in all_words(F.ell, F.C) for k in range(sum(a) + 1)]


def factors_in(over: Sequence[Variable]) -> tuple[int, ...]:
    return FACTORS if FACTOR in over else ()


def in_blocks(tables: Array) -> Iterator[Array]:
    """Each block is stored column by column, since NumPy is slow along its short rows."""
    starts = range(0, len(tables), _ROWS)
    return (np.asfortranarray(tables[start : start + _ROWS]) for start in starts)


@functools.lru_cache(maxsize=16)
def listing(F: FlowLattice) -> Array:
    return np.asfortranarray(np.concatenate(list(F.tables())))


# Drawing. Independent words lie so far apart that m(a, k)(b) is nearly always 0. So each word is
# a short walk on the de Bruijn graph from another.


def draw_word(draw: Draw, F: FlowLattice, near: Word) -> Word:
    steps = min(draw.letters(2, 2 * F.ell))
    word = near
    for move in draw.letters(steps, 2 * F.C + 1):
        letter, is_backward = divmod(move, 2)
        word = (letter, *word[:-1]) if is_backward else (*word[1:], F.C - letter)
    return word


def draw_term(draw: Draw, F: FlowLattice, near: Word) -> Term:
    word = draw_word(draw, F, near)
    return word, sum(word) - min(draw.letters(2, sum(word)))


def draw_term_and_word(draw: Draw, F: FlowLattice, near: Word) -> tuple[Term, Word]:
    """m(a, k) and b. Half the time, k is about the least for which m(a, k)(b) is not 0."""
    a, k = draw_term(draw, F, near)
    b = draw_word(draw, F, a)
    if draw.up_to(1):
        k = sum(a) - reference.algorithm1(a, sum(a), b, F.C) + (1, 2, 0)[draw.up_to(2)]
    return (a, max(0, min(k, sum(a)))), b


def draw_term_beside(draw: Draw, F: FlowLattice, upper: Term) -> Term:
    """A term that lies just below the given one, or just fails to."""
    a = draw_word(draw, F, upper[0])
    j = reference.algorithm1(*upper, a, F.C) + (0, 1, 0, -1)[draw.up_to(3)]
    return a, max(0, min(j, sum(a)))


def draw_flow(draw: Draw, F: FlowLattice, near: Word, most_for_uniform: int = _UNIFORM) -> FlowSum:
    terms = 1 + draw.up_to(7)
    if terms > 5:
        return typical_flow(F, draw.up_to(2**32), most_for_uniform)
    return FlowSum(MinFlow(*draw_term(draw, F, near), C=F.C) for _ in range(terms))


def _draw_table(draw: Draw, F: FlowLattice, near: Word) -> Array:
    return draw_flow(draw, F, near).table[None]


def _draw_pair(draw: Draw, F: FlowLattice, near: Word) -> Pairs:
    """Half the time, the flows are given by their tables and not by their names."""
    f = draw_flow(draw, F, near)
    g = draw_flow(draw, F, draw.letters(F.ell, F.C))
    if draw.up_to(1):
        f, g = (FlowSum.from_table(x.table, C=F.C) for x in (f, g))
    return Pairs([f, g])


WORD = Variable(words, lambda F: all_words(F.ell, F.C), draw_word)
LETTER = Variable(lambda F: F.C + 1, lambda F: range(F.C + 1), lambda draw, F, _: draw.up_to(F.C))
TERM = Variable(lambda F: words(F) + F.minimal_flow_count(), terms_of, draw_term)
RADIUS = Variable(
    lambda F: F.ell + 1, lambda F: range(F.ell + 1), lambda draw, F, _: draw.up_to(F.ell)
)
FACTOR = Variable(
    lambda F: len(FACTORS),
    lambda F: FACTORS,
    lambda draw, F, _: FACTORS[draw.up_to(len(FACTORS) - 1)],
)
FLOW = Variable(flow_count, iter, draw_flow)
TABLES = Variable(rule_count, lambda F: in_blocks(listing(F)), _draw_table, in_blocks=True)
RULES = Variable(
    rule_count,
    lambda F: in_blocks(oracle.conserving_rules(F.ell, F.C)),
    lambda draw, F, near: oracle.rules_of(_draw_table(draw, F, near), F.ell, F.C),
    in_blocks=True,
)


def _pair_count(F: FlowLattice) -> int | None:
    flows = flow_count(F)
    return None if flows is None else flows**2


PAIRS = Variable(_pair_count, lambda F: [all_pairs(F)], _draw_pair, in_blocks=True)


def of_each_flow(
    over: tuple[Variable, ...],
    test: Callable[..., Failure | None],
    entries: Callable[[FlowLattice], int] = words,
) -> Check:
    """A check whose first variable is TABLES or RULES. A drawn case matters if its flow or rule is
    none of the two shifts at the ends of the lattice."""

    could_fail = _is_no_end if over[0] is TABLES else _is_no_shift
    return Check(over, test, entries, of_single_flows=True, could_fail=could_fail)


def _is_no_end(F: FlowLattice, tables: Array, *others: object) -> bool:
    return bool(0 < tables[0].sum() < F.minimal_flow_count())


def _is_no_shift(F: FlowLattice, rules: Array, *others: object) -> bool:
    return _is_no_end(F, oracle.flows_of(rules, F.ell, F.C))


def _are_incomparable(F: FlowLattice, pairs: Pairs, *others: object) -> bool:
    return len(pairs.flows) == 4


def of_each_pair(
    others: tuple[Variable, ...],
    test: Callable[..., Failure | None],
    entries: Callable[[FlowLattice], int] = words,
) -> Check:
    """A check on PAIRS. A drawn pair matters if it is incomparable, so that its meet and its join
    are two more flows."""
    return Check((PAIRS, *others), test, entries, could_fail=_are_incomparable)
