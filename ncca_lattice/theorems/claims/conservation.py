"""Theorem 1, parts 1 to 3: rules and flows correspond, and the flows form a lattice."""

from __future__ import annotations

import numpy as np

from ...flows import reference
from ...flows.flow import FlowSum
from ...flows.words import Word
from ...lattice.lattice import FlowLattice
from ...rules.rule import Rule
from ...support.elimination import rank
from ...support.integers import Array
from .. import oracle, rows, under_test
from ..claim import Check, Claim, Failure
from ..counterexamples import about_flow, about_pair, about_rule, first_true
from ..under_test import Pairs
from ..variables import (
    FLOW,
    PAIRS,
    RADIUS,
    RULES,
    TABLES,
    WORD,
    flow_count,
    in_blocks,
    listing,
    of_each_flow,
    of_each_pair,
    rule_count,
    words,
)


def _correspondence(F: FlowLattice, rules: Array) -> Failure | None:
    solved = oracle.rules_of(under_test.flows_of_rules(F, rules), F.ell, F.C)
    return about_rule(F, rules, solved != rules, "conserves particles, but has no flow")


def _converse(F: FlowLattice) -> Failure | None:
    found = oracle.conserving_rules(F.ell, F.C)
    if len(found) != len(listing(F)):
        return Failure(f"it has {len(listing(F)):,} flows, but {len(found):,} rules conserve.")
    order = oracle.lexicographic_order(oracle.all_flows(F.ell, F.C))
    for tables, places in zip(in_blocks(listing(F)), in_blocks(order), strict=True):
        faults = under_test.rules_of_flows(F, tables) != found[places]
        failure = about_flow(F, tables, faults, "{} stands where another rule belongs.")
        if failure:
            return failure
    return None


def _on_the_line(F: FlowLattice, tables: Array) -> Failure | None:
    equations = oracle.line_equations(F.ell, F.C, F.ell + 1).astype(np.float32)
    after = under_test.rules_of_flows(F, tables).astype(np.float32) @ equations[:, :-1].T
    finding = "{} changes the particles of a finite configuration."
    return about_flow(F, tables, after != equations[:, -1], finding)


def _same_equations(F: FlowLattice) -> Failure | None:
    """Both conditions are linear in the table, so they agree on all tables if they span the same
    equations. The rules of the package must solve these, and span all their solutions."""
    rings = oracle.ring_equations(F.ell, F.C)
    lines = oracle.line_equations(F.ell, F.C, 2 * F.ell + 1)
    common = rank(np.vstack([rings, lines]))
    if not common == rank(rings) == rank(lines):
        return Failure("rings and finite configurations ask different things of a rule.")
    rules = np.array([[*Rule(f).table, -1] for f in (F.bottom, *F.minimal_flows())])
    if (lines @ rules.T).any() or rank(rules) + common != rules.shape[1]:
        return Failure("the rules of the minimal flows do not span the solutions.")
    return None


def _flow_bounds(F: FlowLattice, rules: Array, r2: int) -> Failure | None:
    flows = under_test.flows_of_rules(F, rules, r2)
    right = oracle.contents(F.ell, F.C, r2)
    faults = (flows < -right) | (flows > oracle.contents(F.ell, F.C) - right)
    return about_rule(F, rules, faults, f"has, with r2 = {r2}, a flow outside these bounds")


def _radii(F: FlowLattice, rules: Array, r2: int) -> Failure | None:
    """The package subtracts #b. The oracle puts the result into the two-sided equation."""
    flows = under_test.flows_of_rules(F, rules, r2)
    faults = (oracle.rules_of(flows, F.ell, F.C, r2) != rules) | (flows[:, :1] != 0)
    return about_rule(F, rules, faults, f"does not have the flow f(ab) − #b for r2 = {r2}")


def _closed(F: FlowLattice, pairs: Pairs) -> Failure | None:
    tables = pairs.tables
    are_flows = oracle.are_flows(pairs.tables, F.ell, F.C)
    given = tables[: len(pairs.given)]
    for sign, places, pointwise in (("&", pairs.meet, np.minimum), ("|", pairs.join, np.maximum)):
        differs = (tables[places] != pointwise(given[:, None], given)).any(axis=2)
        at = first_true(differs | ~are_flows[places])
        if at:
            finding = f"f {sign} g is not the pointwise {pointwise.__name__}, or that is no flow"
            return about_pair(pairs.flows[at[0]], pairs.flows[at[1]], finding)
    return None


def _ordered(F: FlowLattice, pairs: Pairs) -> Failure | None:
    order = oracle.order_of(pairs.tables)
    flows = pairs.flows
    said = [[(f <= g) + 2 * (f == g) for g in flows] for f in flows]
    at = first_true(said != order + 2 * (order & order.T))
    if at:
        return about_pair(flows[at[0]], flows[at[1]], "`<=` or `==` is not the pointwise one")
    return None


def _bounds_in(order: Array) -> Array:
    """For each pair, the element with most below it among those below both."""
    by_size = np.argsort(-order.sum(axis=0), kind="stable")
    below = np.ascontiguousarray(order[by_size].T)
    return np.array([by_size[(below & row).argmax(axis=1)] for row in below])


def _distributive(F: FlowLattice, pairs: Pairs) -> Failure | None:
    """For minima and maxima the law could not fail. So `&` and `|` must also be the greatest lower
    and least upper bounds among the oracle's flows."""
    flows = oracle.all_flows(F.ell, F.C)
    flows = flows[oracle.lexicographic_order(flows)]
    meet = pairs.meet
    join = pairs.join
    if not np.array_equal(flows, pairs.tables):
        return Failure("its flows, with their meets and joins, are not those of the rules.")
    order = oracle.order_of(flows)
    at = first_true((meet != _bounds_in(order)) | (join != _bounds_in(order.T)))
    if at:
        return about_pair(pairs.flows[at[0]], pairs.flows[at[1]], "& or | is not their bound")
    for f in range(len(flows)):
        at = first_true(meet[f].take(join) != join[meet[f]].take(meet[f], axis=1))
        if at:
            names = [str(pairs.flows[i]) for i in (f, *at)]
            return Failure(f"the law fails for f, g, h = {'; '.join(names)}.")
    return None


def _distributive_at(F: FlowLattice, f: FlowSum, g: FlowSum, h: FlowSum, b: Word) -> Failure | None:
    x, y, z = (max(reference.algorithm1(m.word, m.k, b, F.C) for m in x.terms) for x in (f, g, h))
    left = f & (g | h)
    right = (f & g) | (f & h)
    if left == right and left(b) == min(x, max(y, z)):
        return None
    return Failure(f"the law fails for f, g, h = {f}; {g}; {h}.")


_FLOW_BOUNDS = of_each_flow((RULES, RADIUS), _flow_bounds)
_RADII = of_each_flow((RULES, RADIUS), _radii)
_CLOSED = of_each_pair((), _closed)
_ORDERED = of_each_pair((), _ordered)

CLAIMS = (
    Claim(
        "conservation.correspondence",
        "Theorem 1, part 1",
        "Every conserving rule has a flow f with φ(u) = u[r1] + f(u[:-1]) − f(u[1:]).",
        exhaustive=of_each_flow((RULES,), _correspondence),
        row=rows.CONSERVATION,
        coq=("Conserving_rules_have_flows",),
    ),
    Claim(
        "conservation.converse",
        "Theorem 1, part 1",
        "The flows that this package lists give each conserving rule once, and no other rule.",
        exhaustive=Check((), _converse, words, covers=rule_count, of_single_flows=True),
        row=rows.CONSERVATION,
        coq=("Flows_conserve",),
    ),
    Claim(
        "conservation.finite",
        "Section 2",
        "The rule of a flow keeps the particles of finite configurations. (Those of up to ℓ + 1 "
        "cells are tested.)",
        exhaustive=of_each_flow((TABLES,), _on_the_line),
        row=rows.RINGS,
    ),
    Claim(
        "conservation.rings",
        "Section 2",
        "A rule conserves particles on the finite configurations of up to 2ℓ + 1 cells iff it does "
        "on the rings of up to 2ℓ + 1 cells. (A case is a configuration.)",
        exhaustive=Check((), _same_equations, covers=lambda F: (F.C + 1) ** (2 * F.ell + 1)),
        row=rows.RINGS,
    ),
    Claim(
        "conservation.flow-bounds",
        "Theorem 1, part 2",
        "−#b ≤ f(ab) ≤ #a, where |a| = r1 and |b| = r2.",
        exhaustive=_FLOW_BOUNDS,
        hypothesis=_FLOW_BOUNDS,
        row=rows.CONSERVATION,
        coq=("Flow_bounds",),
    ),
    Claim(
        "conservation.lattice",
        "Theorem 1, part 3",
        "The pointwise minimum and maximum of two flows are flows.",
        exhaustive=_CLOSED,
        hypothesis=_CLOSED,
        row=rows.CONSERVATION,
        coq=("Flows_form_a_lattice",),
    ),
    Claim(
        "conservation.distributive",
        "Theorem 1, part 3",
        "f ∧ (g ∨ h) = (f ∧ g) ∨ (f ∧ h).",
        exhaustive=Check((PAIRS,), _distributive, entries=lambda F: 1, covers=flow_count),
        hypothesis=Check(
            (FLOW, FLOW, FLOW, WORD),
            _distributive_at,
            could_fail=lambda F, f, g, h, b: not (g <= h or h <= g),
        ),
        row=rows.CONSERVATION,
    ),
    Claim(
        "conservation.order",
        "Theorem 1, part 3",
        "f ≤ g iff f(a) ≤ g(a) for all a.",
        exhaustive=_ORDERED,
        hypothesis=_ORDERED,
        row=rows.CONSERVATION,
    ),
    Claim(
        "conservation.radii",
        "Theorem 1, part 3",
        "The lattices for all radii with one ℓ are isomorphic, by f(ab) ↦ f(ab) − #b.",
        exhaustive=_RADII,
        hypothesis=_RADII,
        row=rows.CONSERVATION,
    ),
)
