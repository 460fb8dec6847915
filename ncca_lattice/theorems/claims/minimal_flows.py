"""Parts 4 and 5 of Theorem 1: the minimal flows, and the formulas for them."""

import numpy as np

from ...flows.flow import FlowSum, MinFlow
from ...flows.reference import algorithm1
from ...flows.words import Word, all_words, word_index
from ...lattice.lattice import FlowLattice
from ...rules.rule import Rule
from ...support.user_functions import assume
from ..kinds import Letter, Radius
from ..oracles import rules
from ..oracles.flows import is_flow


def least(m: MinFlow) -> bool:
    """Theorem 1, part 4: For 0 ≤ k ≤ #a, the meet m(a,k) of the flows with f(a) ≥ k is a flow, and
    is k at a."""
    meet = rules.least_flow(m.word, m.k, m.C)
    return np.array_equal(meet, m.table) and is_flow(m) and meet[word_index(m.word, m.C)] == m.k


def joins(f: FlowSum) -> bool:
    """Theorem 1, part 4: Every flow f is the join of the m(a, f(a))."""
    tables = [rules.formula_table(a, f(a), f.C) for a in all_words(f.ell, f.C)]
    return np.array_equal(np.max(tables, axis=0), f.table)


def irreducible(F: FlowLattice) -> bool:
    """Theorem 1, part 4, corrected: The m(a,k) with k ≥ 1 are distinct, and are exactly the
    join-irreducible flows."""
    flows = rules.all_flows(F.ell, F.C)
    irreducibles = [f.tolist() for f in flows if (rules.join_below(flows, f) != f).any()]
    return sorted(irreducibles) == sorted(m.table.tolist() for m in F.minimal_flows())


def minimal_as_printed(m: MinFlow) -> bool:
    """Theorem 1, part 4, as printed: The m(a,k) are minimal elements of the order."""
    return not len(rules.strictly_below(rules.all_flows(m.ell, m.C), m.table))


def formula(f: FlowSum, a: Word, b: Word) -> bool:
    """Theorem 1, part 5: m(a,k)(b) is the greatest of 0 and the k − min(|u|,|u′|)·C − #w − #ᶜw′
    with a = uvw and b = u′vw′. (Hypothesis tests that no flow with f(a) = k is less.)"""
    k = f(a)
    m = MinFlow(a, k, C=f.C)
    return algorithm1(a, k, a, f.C) == k and algorithm1(a, k, b, f.C) == m(b) <= f(b)


def formula_is_a_flow(m: MinFlow, b: Word, y: Letter) -> bool:
    """Theorem 1, part 5: That formula gives a flow: it is 0 at 0…0, and each output of its rule
    lies in 0..C."""
    window = (*b, y)
    output = y + m(window[:-1]) - m(window[1:])
    return m((0,) * m.ell) == 0 and 0 <= output <= m.C


def two_sided(m: MinFlow, r2: Radius) -> bool:
    """Theorem 1, part 5, corrected: m(a₁,a₂;k)(b₁b₂) = m(a₁a₂, k + #a₂)(b₁b₂) − #b₂."""
    k = m.with_r2(r2).k
    by_definition = rules.least_flow(m.word, k, m.C, r2).tolist()
    by_formula = rules.formula_table(m.word, m.k, m.C) - rules.contents(m.ell, m.C, r2)
    named = MinFlow(m.word, k, C=m.C, r2=r2)
    values = [named(b) for b in all_words(m.ell, m.C)]
    return bool(by_definition == by_formula.tolist() == values == named.table.tolist())


def two_sided_as_printed(m: MinFlow, r2: Radius) -> bool:
    """Theorem 1, part 5, as printed: m(a₁,a₂;k)(b) = m(a₁a₂, k)(b) − #a₂."""
    k = m.with_r2(r2).k
    by_formula = rules.formula_table(m.word, k, m.C) - sum(m.word[m.ell - r2 :])
    return np.array_equal(rules.least_flow(m.word, k, m.C, r2), by_formula)


def same_rule_as_printed(m: MinFlow, r2: Radius) -> bool:
    """Section 3.1, as printed: m(a₁,a₂;k) has the same rule table as m(a₁a₂, k)."""
    k = m.with_r2(r2).k
    assume(k >= 0)
    by_definition = rules.least_flow(m.word, k, m.C, r2)
    table = rules.rules_of(by_definition[None], m.ell, m.C, r2)[0]
    return np.array_equal(table, Rule(MinFlow(m.word, k, C=m.C)).table)
