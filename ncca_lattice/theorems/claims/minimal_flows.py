"""Theorem 1, parts 4 and 5: the minimal flows, and the formulas for them."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from ...flows.flow import FlowSum, MinFlow
from ...flows.notation import Term, term_name
from ...flows.words import Word, all_words, word_index
from ...lattice.lattice import FlowLattice
from ...rules.rule import Rule
from ...support.integers import Array
from .. import oracle, rows, under_test
from ..claim import Check, Claim, Draw, Failure, Statement, Variable
from ..counterexamples import about_flow, compare, first_true, name_of, show, word_at
from ..formula import Algebra, Numbers, is_reached, on_numbers
from ..variables import (
    FLOW,
    LETTER,
    RADIUS,
    TABLES,
    TERM,
    WORD,
    draw_flow,
    draw_word,
    in_blocks,
    of_each_flow,
    rule_count,
    words,
)


def _least(F: FlowLattice, term: Term) -> Failure | None:
    least = oracle.least_flow(*term, F.C)
    m = MinFlow(*term, C=F.C)
    is_flow = oracle.are_flows(least[None], F.ell, F.C)[0]
    if is_flow and least[word_index(m.word, F.C)] == term[1] and np.array_equal(least, m.table):
        return None
    return Failure(
        f"the meet that defines {term_name(*term, F.C)} is {name_of(least, F.ell, F.C)}."
    )


def _joins(F: FlowLattice, tables: Array) -> Failure | None:
    """The terms of a name are some of the m(a, f(a)), and the others lie below f by definition."""
    peaks = under_test.terms_of_flows(F, tables)
    joined = oracle.joined(peaks, F.ell, F.C, partial(oracle.formula_table, C=F.C))
    faults = (joined != tables) | ((peaks != 0) & (peaks != tables))
    return about_flow(F, tables, faults, "{} is not the join of its terms.")


def _irreducible(F: FlowLattice) -> Failure | None:
    flows = oracle.all_flows(F.ell, F.C)
    # A flow that can be lowered at two words is their join. The definition decides the few others.
    candidates = np.vstack([x[_ways_down(F, x) < 2] for x in in_blocks(flows)])
    found = [f.tolist() for f in candidates if (_join_below(flows, f) != f).any()]
    minimal = [m.table.tolist() for m in F.minimal_flows()]
    for table in found + minimal:
        if found.count(table) != minimal.count(table):
            name = name_of(np.array(table), F.ell, F.C)
            kind = "join-irreducible" if table in found else "not join-irreducible"
            return Failure(f"{name} is {kind}, and equals {minimal.count(table)} of the m(a,k).")
    return None


def _ways_down(F: FlowLattice, flows: Array) -> Array:
    ways = np.zeros(len(flows), int)
    lowered = np.array(flows, order="F")
    for column in lowered.T:
        column -= 1
        ways += oracle.are_flows(lowered, F.ell, F.C)
        column += 1
    return ways


def _join_below(flows: Array, f: Array) -> Array:
    below = flows[(flows <= f).all(axis=1)]
    result: Array = below[(below != f).any(axis=1)].max(axis=0, initial=0)
    return result


def _order_minimal(F: FlowLattice, term: Term) -> Failure | None:
    flows = oracle.all_flows(F.ell, F.C)
    m = MinFlow(*term, C=F.C)
    at = first_true((flows <= m.table).all(axis=1) & (flows != m.table).any(axis=1))
    if at:
        lower = name_of(flows[at[0]], F.ell, F.C)
        return Failure(f"{lower} lies strictly below {m}.", (compare(lower, str(m), F.C),))
    return None


def _agrees(printed: bool, F: FlowLattice, term: Term, r2: int = 0) -> Failure | None:
    """Compare m(a₁, a₂; k) by its definition with the formula, and with the package's values."""
    a = term[0]
    name = term_name(*term, F.C, r2)
    a2 = sum(a[F.ell - r2 :])
    b2 = oracle.contents(F.ell, F.C, r2)
    k = term[1] - a2
    least = oracle.least_flow(a, k, F.C, r2)
    m = MinFlow(a, k, C=F.C, r2=r2)
    if printed:
        formula = oracle.formula_table(a, k, F.C) - a2
    else:
        formula = oracle.formula_table(*term, F.C) - b2
    values = np.array([m(b) for b in all_words(F.ell, F.C)])
    for source, table in (("the formula", formula), ("MinFlow", values), ("its table", m.table)):
        at = first_true(least != table)
        if at:
            word = word_at(at[0], F.ell, F.C)
            text = f"{name} is {least[at]} at the word {word}, but {source} gives {table[at]}."
            return Failure(text, (show(name, F.C),))
    return None


def _no_flow_is_less(F: FlowLattice, f: FlowSum, a: Word, b: Word) -> Failure | None:
    s = Numbers(F.ell, F.C)
    k = f(a)
    if s.formula(a, k, b) == s.m(a, k, b) <= f(b) and s.formula(a, k, a) == k:
        return None
    return Failure(f"against f = {f}, {s.failure().text}", (show(str(f), F.C),))


def _draw_flow_and_words(draw: Draw, F: FlowLattice, near: Word) -> tuple[FlowSum, Word, Word]:
    a = draw_word(draw, F, near)
    return draw_flow(draw, F, near), a, draw_word(draw, F, a)


def _is_flow(s: Algebra, term: Term, b: Word, y: int) -> Any:
    window = (*b, y)
    output = y + s.m(*term, window[:-1]) - s.m(*term, window[1:])
    return s.all(output >= 0, output <= s.C, s.m(*term, (0,) * s.ell) == 0)


def _same_rule(F: FlowLattice, term: Term, r2: int) -> Failure | None:
    a = term[0]
    k = term[1] - sum(term[0][F.ell - r2 :])
    if k < 0:
        return None
    first = oracle.rules_of(oracle.least_flow(a, k, F.C, r2)[None], F.ell, F.C, r2)[0]
    second = Rule(MinFlow(a, k, C=F.C)).table
    at = first_true(first != second)
    if at:
        names = term_name(*term, F.C, r2), term_name(a, k, F.C)
        text = f"on the window {word_at(at[0], F.ell + 1, F.C)}, {names[0]} gives {first[at]} "
        return Failure(f"{text}and {names[1]} gives {second[at]}.", (compare(*names, F.C),))
    return None


_IS_FLOW = Statement((TERM, WORD, LETTER), _is_flow)


def _over_all_flows(over: tuple[Variable, ...], test: Callable[..., Failure | None]) -> Check:
    """Each case is a meet of all the flows that reach k at a word."""
    return Check(over, test, entries=rule_count, of_single_flows=True)


CLAIMS = (
    Claim(
        "conservation.minimal-flows",
        "Theorem 1, part 4",
        "For 0 ≤ k ≤ #a, the meet m(a,k) of the flows with f(a) ≥ k is a flow, and is k at a.",
        exhaustive=_over_all_flows((TERM,), _least),
        row=rows.CONSERVATION,
        coq=("Formula_is_the_least_flow",),
    ),
    Claim(
        "conservation.joins",
        "Theorem 1, part 4",
        "Every flow f is the join of the m(a, f(a)).",
        exhaustive=of_each_flow((TABLES,), _joins),
        row=rows.CONSERVATION,
        coq=("Flows_are_joins",),
    ),
    Claim(
        "conservation.irreducible",
        "Theorem 1, part 4, corrected",
        "The m(a,k) with k ≥ 1 are distinct, and are exactly the join-irreducible flows.",
        exhaustive=Check((), _irreducible, words, covers=rule_count, of_single_flows=True),
        row=rows.CONSERVATION,
        coq=("Join_irreducibles",),
    ),
    Claim(
        "conservation.irreducible.printed",
        "Theorem 1, part 4, as printed",
        "The m(a,k) are minimal elements of the order.",
        exhaustive=_over_all_flows((TERM,), _order_minimal),
        false_in=lambda ell, C: ell > 0,
        row=rows.MINIMAL_ELEMENTS,
    ),
    Claim(
        "conservation.formula",
        "Theorem 1, part 5",
        "m(a,k)(b) is the greatest of 0 and the k − min(|u|,|u′|)·C − #w − #ᶜw′ with a = uvw and "
        "b = u′vw′. (Hypothesis tests that no flow with f(a) = k is less.)",
        exhaustive=_over_all_flows((TERM,), partial(_agrees, False)),
        hypothesis=Check(
            (FLOW, WORD, WORD),
            _no_flow_is_less,
            needs_tables=False,
            draw=_draw_flow_and_words,
            could_fail=lambda F, f, a, b: is_reached(F, (a, f(a)), b),
        ),
        row=rows.CONSERVATION,
        coq=("Formula_is_the_least_flow",),
    ),
    Claim(
        "conservation.formula-is-flow",
        "Theorem 1, part 5",
        "That formula gives a flow: it is 0 at 0…0, and each output of its rule lies in 0..C.",
        exhaustive=on_numbers(_IS_FLOW),
        hypothesis=on_numbers(_IS_FLOW),
        z3=_IS_FLOW,
        row=rows.CONSERVATION,
        coq=("Formula_is_the_least_flow",),
    ),
    Claim(
        "conservation.two-sided",
        "Theorem 1, part 5, corrected",
        "m(a₁,a₂;k)(b₁b₂) = m(a₁a₂, k + #a₂)(b₁b₂) − #b₂.",
        exhaustive=_over_all_flows((TERM, RADIUS), partial(_agrees, False)),
        row=rows.CONSERVATION,
        coq=("Two_sided_formula",),
    ),
    Claim(
        "conservation.two-sided.printed",
        "Theorem 1, part 5, as printed",
        "m(a₁,a₂;k)(b) = m(a₁a₂, k)(b) − #a₂.",
        exhaustive=_over_all_flows((TERM, RADIUS), partial(_agrees, True)),
        false_in=lambda ell, C: ell > 0,
        row=rows.TWO_SIDED,
    ),
    Claim(
        "conservation.same-rule.printed",
        "Section 3.1, as printed",
        "m(a₁,a₂;k) has the same rule table as m(a₁a₂, k).",
        exhaustive=_over_all_flows((TERM, RADIUS), _same_rule),
        false_in=lambda ell, C: ell > 0,
        row=rows.TWO_SIDED,
    ),
)
