"""Theorem 2: minimal flows are compared at one word, and so sets of them are simplified."""

from __future__ import annotations

import functools
from typing import Any

from ...flows import reference
from ...flows.flow import FlowSum
from ...flows.notation import Term, term_name
from ...flows.words import Word, word_index
from ...lattice.lattice import FlowLattice
from .. import oracle, rows
from ..claim import Check, Claim, Draw, Failure, Statement
from ..counterexamples import about_pair, first_true, show
from ..formula import Algebra
from ..under_test import Pairs, minimal
from ..variables import PAIRS, TERM, WORD, draw_term, draw_term_beside, draw_word, flow_count


def _compares(F: FlowLattice, first: Term, second: Term, truth: bool) -> Failure | None:
    f = minimal(first, F.C)
    g = minimal(second, F.C)
    if (f <= g) == (f(f.word) <= g(f.word)) == (f.exceeds_at(g) is None) == truth:
        return None
    return about_pair(f, g, f"f ≤ g is {truth}, but `<=` or the values at f's word say otherwise")


def _by_tables(F: FlowLattice, first: Term, second: Term) -> Failure | None:
    f = oracle.formula_table(*first, F.C)
    g = oracle.formula_table(*second, F.C)
    return _compares(F, first, second, bool((f <= g).all()))


def _at_two_words(F: FlowLattice, first: Term, second: Term, c: Word) -> Failure | None:
    """Without tables, the truth is that of the first flow's own word and of one more."""
    below = (
        reference.algorithm1(*first, b, F.C) <= reference.algorithm1(*second, b, F.C)
        for b in (first[0], c)
    )
    return _compares(F, first, second, all(below))


def draw_close_terms(draw: Draw, F: FlowLattice, near: Word) -> tuple[Term, Term]:
    second = draw_term(draw, F, near)
    return draw_term_beside(draw, F, second), second


def _draw_comparison(draw: Draw, F: FlowLattice, near: Word) -> tuple[Term, Term, Word]:
    first, second = draw_close_terms(draw, F, near)
    return first, second, draw_word(draw, F, first[0])


def _could_fail(F: FlowLattice, first: Term, second: Term, c: Word) -> bool:
    """The premise is true of two different flows, and the lower is not 0 at another word."""
    a, j = first
    reaches = reference.algorithm1(*first, c, F.C) > 0
    return first != second and c != a and reaches and j <= reference.algorithm1(*second, a, F.C)


def _at_any_word(s: Algebra, first: Term, second: Term, c: Word) -> Any:
    """The other direction needs no proof: take c = a."""
    a = first[0]
    second_at_a = s.m(*second, a)
    first_at_c = s.m(*first, c)
    return s.implies(s.m(*first, a) <= second_at_a, first_at_c <= s.m(*second, c))


def _terms(flow: FlowSum) -> list[Term]:
    return [(m.word, m.k) for m in flow.terms if m.k]


# Equal joins get their names in the same way, so one of them serves for all. This cache makes the
# claim eight times as fast, and that of `_terms_of_sum` doubles its speed again.
_terms_of_join = functools.lru_cache(maxsize=2**10)(_terms)


@functools.lru_cache(maxsize=2**13)
def _terms_of_sum(given: tuple[Term, ...], C: int) -> list[Term]:
    return _terms(FlowSum(minimal(term, C) for term in given))


def _remaining(given: set[Term], C: int) -> list[Term] | None:
    """The terms that the corrected procedure leaves, unless they have another join."""
    terms = sorted(term for term in given if term[1])
    kept = [x for x in terms if not any(x != y and oracle.is_below(x, y, C) for y in terms)]
    if all(any(oracle.is_below(x, y, C) for y in kept) for x in terms):
        return kept
    return None


def _simplifies(F: FlowLattice, *given: Term) -> Failure | None:
    f, g, h = (minimal(term, F.C) for term in given)
    at_once = _terms_of_sum(tuple(sorted(given, reverse=True)), F.C)
    if at_once == _terms_of_join(f | g | h) == _remaining(set(given), F.C):
        return None
    name = " v ".join(term_name(*term, F.C) for term in given)
    text = f"the terms of {name} are not those that remain, or these have another join."
    return Failure(text, (show(name, F.C),))


def _draw_three(draw: Draw, F: FlowLattice, near: Word) -> tuple[Term, ...]:
    first, second = draw_close_terms(draw, F, near)
    return first, second, draw_term_beside(draw, F, first)


def _removes_itself(F: FlowLattice, term: Term) -> Failure | None:
    if term[1] > oracle.formula_table(*term, F.C)[word_index(term[0], F.C)]:
        return None
    name = term_name(*term, F.C)
    return Failure(f"the terms that remain of {name} are none at all.", (show(name, F.C),))


def _no_smaller_set(F: FlowLattice, pairs: Pairs) -> Failure | None:
    order = oracle.order_of(pairs.tables)
    apart = ~order & ~order.T
    for f in range(len(order)):
        at = first_true(apart[f][:, None] & apart[f] & apart & order[:, pairs.join[f]].T)
        if at:
            first, second, third = (pairs.flows[i] for i in (f, *at))
            finding = f"these and {third} are an antichain, but f ∨ g already is the join of all"
            return about_pair(first, second, finding)
    return None


CLAIMS = (
    Claim(
        "comparison",
        "Theorem 2",
        "m(a,j) ≤ m(b,k) iff m(a,j)(a) ≤ m(b,k)(a).",
        exhaustive=Check((TERM, TERM), _by_tables),
        hypothesis=Check(
            (TERM, TERM, WORD),
            _at_two_words,
            needs_tables=False,
            draw=_draw_comparison,
            could_fail=_could_fail,
        ),
        z3=Statement((TERM, TERM, WORD), _at_any_word, split=2),
        row=rows.COMPARISON,
        coq=("Comparison",),
    ),
    Claim(
        "simplification",
        "Section 3.3, corrected",
        "Keep one zero flow at most, and remove each m(a,j) with j ≤ m(b,k)(a) for another "
        "m(b,k). That leaves an antichain with the same join. (Sets of up to three are tested.)",
        exhaustive=Check((TERM, TERM, TERM), _simplifies),
        hypothesis=Check(
            (TERM, TERM, TERM),
            _simplifies,
            needs_tables=False,
            draw=_draw_three,
            could_fail=lambda F, *given: len({term for term in given if term[1]}) == 3,
        ),
        row=rows.MUTATION,
        coq=("Simplification",),
    ),
    Claim(
        "simplification.printed",
        "Section 3.3, as printed",
        "For all m(a,j) and m(b,k) in a set with j ≤ m(b,k)(a), remove m(a,j).",
        exhaustive=Check((TERM,), _removes_itself),
        false_in=lambda ell, C: True,
        applies=lambda ell, C: ell > 0,
        row=rows.ANY_SET,
    ),
    Claim(
        "simplification.any-set.printed",
        "Section 3.3, as printed",
        "The maximal elements of any set of flows are its smallest subset with the same join.",
        exhaustive=Check((PAIRS,), _no_smaller_set, entries=lambda F: 1, covers=flow_count),
        false_in=lambda ell, C: ell > 2 or (ell == 2 and C > 1) or (ell == 1 and C > 3),
        row=rows.ANY_SET,
    ),
)
