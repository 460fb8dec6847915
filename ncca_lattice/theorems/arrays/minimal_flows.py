"""Minimal flows on arrays: their formula, comparison, joins, mutation and simplification."""

from __future__ import annotations

import functools
from typing import Any

import numpy as np

from ...flows.distance import distance
from ...flows.flow import FlowSum, MinFlow
from ...flows.notation import Term, term_name
from ...flows.words import Word, all_words, spell, word_index
from ...lattice.lattice import FlowLattice
from ...support.integers import Array
from .. import slips
from ..claims import (
    comparison,
    explanation,
    minimal_flows,
    mutation,
    simplification,
)
from ..claims.distance import is_a_cone
from ..counterexamples import (
    Failure,
    about_flow,
    about_pair,
    first_true,
    name_of,
    show,
    word_at,
)
from ..kinds import FLOW, MINIMAL_OR_ZERO, RADIUS, WORD
from ..oracles import rules
from . import under_test
from .blocks import (
    OF_EACH_FLOW,
    OF_EACH_TRIPLE,
    OF_THE_LISTING,
    OVER_ALL_FLOWS,
    PAIRS,
    TABLES,
    in_blocks,
)
from .check import speeds_up
from .under_test import Pairs


@speeds_up(minimal_flows.joins, TABLES, effort=OF_EACH_FLOW)
def _joins(F: FlowLattice, tables: Array) -> Failure | None:
    """The terms of a name are some of the m(a, f(a)), and the others lie below f by definition."""
    peaks = under_test.terms_of_flows(F, tables)
    joined = rules.joined(peaks, F.ell, F.C, functools.partial(rules.formula_table, C=F.C))
    faults = (joined != tables) | ((peaks != 0) & (peaks != tables))
    return about_flow(F, tables, faults, "{} is not the join of its terms.")


@speeds_up(minimal_flows.irreducible, effort=OF_THE_LISTING)
def _irreducible(F: FlowLattice) -> Failure | None:
    flows = rules.all_flows(F.ell, F.C)
    # A flow that can be lowered at two words is their join. The definition decides the few others.
    candidates = np.vstack([x[_ways_down(F, x) < 2] for x in in_blocks(flows)])
    found = [f.tolist() for f in candidates if (rules.join_below(flows, f) != f).any()]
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
        ways += rules.are_flows(lowered, F.ell, F.C)
        column += 1
    return ways


@speeds_up(minimal_flows.formula, MINIMAL_OR_ZERO, effort=OVER_ALL_FLOWS)
def _formula(F: FlowLattice, m: MinFlow) -> Failure | None:
    """The meet of all flows that reach k at a stands for each of them."""
    least = rules.least_flow(m.word, m.k, F.C)
    sources = {
        "the formula": rules.formula_table(m.word, m.k, F.C),
        "MinFlow": np.array([m(b) for b in all_words(F.ell, F.C)]),
        "its table": m.table,
    }
    for source, table in sources.items():
        at = first_true(least != table)
        if at:
            word = word_at(at[0], F.ell, F.C)
            text = f"{m} is {least[at]} at the word {word}, but {source} gives {table[at]}."
            return Failure(text, (show(str(m), F.C),), (m,))
    return None


@functools.lru_cache(maxsize=2)
def _shortest_paths(ell: int, C: int) -> dict[Word, Any]:
    import networkx as nx

    graph: nx.MultiDiGraph[Word] = nx.MultiDiGraph()
    for u in all_words(ell + 1, C):
        graph.add_edge(u[:-1], u[1:], weight=C - u[-1])
        graph.add_edge(u[1:], u[:-1], weight=u[-1])
    return dict(nx.all_pairs_dijkstra_path_length(graph))


@speeds_up(is_a_cone, MINIMAL_OR_ZERO, WORD)
def _cone(F: FlowLattice, m: MinFlow, b: Word) -> Failure | None:
    d = _shortest_paths(F.ell, F.C)[m.word][b]
    is_the_distance = d == distance(m.word, b, C=F.C)
    if is_the_distance and rules.formula(m.word, m.k, b, F.C) == m(b) == max(0, m.k - d):
        return None
    text = f"a shortest path from the word of {m} to {spell(b, F.C)} has the length {d}."
    return Failure(text, (show(str(m), F.C),), (m, b))


@speeds_up(comparison.comparison, MINIMAL_OR_ZERO, MINIMAL_OR_ZERO)
def _compares(F: FlowLattice, m: MinFlow, n: MinFlow) -> Failure | None:
    """At all words at once, by Algorithm 1. The operator `<=` must agree too."""
    first = rules.formula_table(m.word, m.k, F.C)
    second = rules.formula_table(n.word, n.k, F.C)
    truth = bool((first <= second).all())
    if (m <= n) == (m(m.word) <= n(m.word)) == (m.exceeds_at(n) is None) == truth:
        return None
    return about_pair(m, n, f"f ≤ g is {truth}, but `<=` or the values at f's word say otherwise")


def _terms(flow: FlowSum) -> list[Term]:
    return [(m.word, m.k) for m in flow.terms if m.k]


# Equal joins get their names in the same way, so one of them serves for all. This cache makes the
# claim eight times as fast, and that of `_terms_of_sum` doubles its speed again.
_terms_of_join = functools.lru_cache(maxsize=2**10)(_terms)


@functools.lru_cache(maxsize=2**13)
def _terms_of_sum(given: tuple[Term, ...], C: int) -> list[Term]:
    return _terms(FlowSum(MinFlow(a, k, C=C) for a, k in given))


@functools.lru_cache(maxsize=2**13)
def _remaining(given: tuple[Term, ...], C: int) -> list[Term] | None:
    return rules.remaining_terms(set(given), C)


@speeds_up(simplification.simplification, MINIMAL_OR_ZERO, MINIMAL_OR_ZERO, MINIMAL_OR_ZERO)
def _simplifies(F: FlowLattice, f: MinFlow, g: MinFlow, h: MinFlow) -> Failure | None:
    given = sorted([(f.word, f.k), (g.word, g.k), (h.word, h.k)], reverse=True)
    at_once = _terms_of_sum(tuple(given), F.C)
    if at_once == _terms_of_join(f | g | h) == _remaining(tuple(given), F.C):
        return None
    name = " v ".join(term_name(*term, F.C) for term in given)
    text = f"the terms of {name} are not those that remain, or these have another join."
    return Failure(text, (show(name, F.C),), (f, g, h))


@speeds_up(simplification.any_set_as_printed, PAIRS, effort=OF_EACH_TRIPLE)
def _no_smaller_set(F: FlowLattice, pairs: Pairs) -> Failure | None:
    order = rules.order_of(pairs.tables)
    apart = ~order & ~order.T
    for f in range(len(order)):
        at = first_true(apart[f][:, None] & apart[f] & apart & order[:, pairs.join[f]].T)
        if at:
            return slips.needless_member(*(pairs.flows[i] for i in (f, *at)))
    return None


@speeds_up(mutation.mutation, TABLES, effort=OF_EACH_FLOW)
@speeds_up(mutation.mutation_as_printed, TABLES, effort=OF_EACH_FLOW)
def _moves(F: FlowLattice, tables: Array) -> Failure | None:
    peaks = under_test.terms_of_flows(F, tables)
    stuck = first_true(~peaks.any(axis=1) & (tables == rules.contents(F.ell, F.C)).all(axis=1))
    if stuck:
        return slips.no_move(under_test.flow_with(tables[stuck], F.C))

    def elsewhere(a: Word, k: int) -> Array:
        return rules.formula_table(a, k, F.C) * [b != a for b in all_words(F.ell, F.C)]

    held_up = (peaks > 0) & (rules.joined(peaks, F.ell, F.C, elsewhere) >= peaks)
    failure = about_flow(F, tables, held_up, "lowering a term of {} gives no lower flow.")
    if failure:
        return failure
    has_no_such_move = np.zeros(len(tables), bool)
    for row in under_test.public_rows(len(tables)):
        has_no_such_move[row] = not mutation.mutation(under_test.flow_with(tables[row], F.C))
    return about_flow(F, tables, has_no_such_move, "a mutation makes no such move from {}.")


@speeds_up(explanation.is_a_proof, FLOW, WORD, RADIUS)
def _every_flow_obeys_each_step(F: FlowLattice, f: FlowSum, b: Word, r2: int) -> Failure | None:
    why = f.with_r2(r2).explain(b)
    word, bound = ((0,) * f.ell, 0) if why.term is None else (why.term.word, why.term.k)
    holds = explanation.is_a_proof(f, b, r2)
    for _, _, following, new_bound in why.steps if holds else ():
        holds &= rules.least_flow(word, bound, F.C, r2)[word_index(following, F.C)] >= new_bound
        word = following
        bound = new_bound
    if holds:
        return None
    replay = f'ncca-lattice explain "{why.flow}" "{spell(b, F.C)}" --C {F.C}'
    text = f"the explanation of {why.flow} at {spell(b, F.C)} is no proof."
    return Failure(text, (replay,), (f, b, r2))
