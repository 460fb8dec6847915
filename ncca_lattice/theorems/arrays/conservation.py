"""Section 2, parts 1 to 3 of Theorem 1, and Theorem 4, on arrays."""

from __future__ import annotations

import numpy as np

from ...flows import tables as table_code
from ...flows.flow import MinFlow
from ...flows.windows import padded, window_indices
from ...lattice.lattice import FlowLattice
from ...rules.rule import Rule
from ...support.integers import Array
from ..claims import (
    conservation,
    shift,
)
from ..counterexamples import (
    Failure,
    about_flow,
    about_pair,
    about_rule,
    first_true,
)
from ..kinds import RADIUS
from ..oracles import rules
from ..oracles.flows import (
    ring_of_all_windows,
    windows_around,
)
from . import under_test
from .blocks import (
    OF_EACH_FLOW,
    OF_EACH_PAIR,
    OF_EACH_TRIPLE,
    OF_THE_LISTING,
    PAIRS,
    RULES,
    TABLES,
    in_blocks,
    listing,
)
from .check import speeds_up
from .under_test import Pairs


@speeds_up(conservation.correspondence, RULES, effort=OF_EACH_FLOW)
def _correspondence(F: FlowLattice, outputs: Array) -> Failure | None:
    solved = rules.rules_of(under_test.flows_of_rules(F, outputs), F.ell, F.C)
    return about_rule(F, outputs, solved != outputs, "conserves particles, but has no flow")


@speeds_up(conservation.converse, effort=OF_THE_LISTING)
def _converse(F: FlowLattice) -> Failure | None:
    found = rules.conserving_rules(F.ell, F.C)
    if len(found) != len(listing(F)):
        return Failure(f"it has {len(listing(F)):,} flows, but {len(found):,} rules conserve.")
    order = rules.lexicographic_order(rules.all_flows(F.ell, F.C))
    for tables, places in zip(in_blocks(listing(F)), in_blocks(order), strict=True):
        faults = under_test.rules_of_flows(F, tables) != found[places]
        failure = about_flow(F, tables, faults, "{} stands where another rule belongs.")
        if failure:
            return failure
    return None


@speeds_up(conservation.on_the_line, TABLES, effort=OF_EACH_FLOW)
def _on_the_line(F: FlowLattice, tables: Array) -> Failure | None:
    equations = rules.line_equations(F.ell, F.C, F.ell + 1).astype(np.float32)
    after = under_test.rules_of_flows(F, tables).astype(np.float32) @ equations[:, :-1].T
    finding = "{} changes the particles of a finite configuration."
    return about_flow(F, tables, after != equations[:, -1], finding)


@speeds_up(conservation.flow_bounds, RULES, RADIUS, effort=OF_EACH_FLOW)
def _flow_bounds(F: FlowLattice, outputs: Array, r2: int) -> Failure | None:
    flows = under_test.flows_of_rules(F, outputs, r2)
    right = rules.contents(F.ell, F.C, r2)
    faults = (flows < -right) | (flows > rules.contents(F.ell, F.C) - right)
    return about_rule(F, outputs, faults, f"has, with r2 = {r2}, a flow outside these bounds")


@speeds_up(conservation.radii, RULES, RADIUS, effort=OF_EACH_FLOW)
def _radii(F: FlowLattice, outputs: Array, r2: int) -> Failure | None:
    """The package subtracts #b. The oracle puts the result into the two-sided equation."""
    flows = under_test.flows_of_rules(F, outputs, r2)
    faults = (rules.rules_of(flows, F.ell, F.C, r2) != outputs) | (flows[:, :1] != 0)
    return about_rule(F, outputs, faults, f"does not have the flow f(ab) − #b for r2 = {r2}")


@speeds_up(conservation.lattice, PAIRS, effort=OF_EACH_PAIR)
def _closed(F: FlowLattice, pairs: Pairs) -> Failure | None:
    tables = pairs.tables
    are_flows = rules.are_flows(pairs.tables, F.ell, F.C)
    given = tables[: len(pairs.given)]
    for sign, places, pointwise in (("&", pairs.meet, np.minimum), ("|", pairs.join, np.maximum)):
        differs = (tables[places] != pointwise(given[:, None], given)).any(axis=2)
        at = first_true(differs | ~are_flows[places])
        if at:
            finding = f"f {sign} g is not the pointwise {pointwise.__name__}, or that is no flow"
            return about_pair(pairs.flows[at[0]], pairs.flows[at[1]], finding)
    return None


@speeds_up(conservation.order, PAIRS, effort=OF_EACH_PAIR)
def _ordered(F: FlowLattice, pairs: Pairs) -> Failure | None:
    order = rules.order_of(pairs.tables)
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


@speeds_up(conservation.distributive, PAIRS, effort=OF_EACH_TRIPLE)
def _distributive(F: FlowLattice, pairs: Pairs) -> Failure | None:
    """For minima and maxima the law could not fail. So `&` and `|` must also be the greatest lower
    and least upper bounds among the oracle's flows."""
    flows = rules.all_flows(F.ell, F.C)
    flows = flows[rules.lexicographic_order(flows)]
    meet = pairs.meet
    join = pairs.join
    if not np.array_equal(flows, pairs.tables):
        return Failure("its flows, with their meets and joins, are not those of the rules.")
    order = rules.order_of(flows)
    at = first_true((meet != _bounds_in(order)) | (join != _bounds_in(order.T)))
    if at:
        return about_pair(pairs.flows[at[0]], pairs.flows[at[1]], "& or | is not their bound")
    for f in range(len(flows)):
        at = first_true(meet[f].take(join) != join[meet[f]].take(meet[f], axis=1))
        if at:
            names = [str(pairs.flows[i]) for i in (f, *at)]
            return Failure(f"the law fails for f, g, h = {'; '.join(names)}.")
    return None


@speeds_up(shift.top_and_bottom, RULES, effort=OF_EACH_FLOW)
def _ends(F: FlowLattice, outputs: Array) -> Failure | None:
    if (F.bottom, F.top) != (
        MinFlow((0,) * F.ell, 0, C=F.C),
        MinFlow((F.C,) * F.ell, F.ell * F.C, C=F.C),
    ):
        return Failure(f"its ends are {F.bottom} and {F.top}.")
    flows = rules.flows_of(outputs, F.ell, F.C)
    faults = (flows < F.bottom.table) | (flows > F.top.table)
    return about_flow(F, flows, faults, f"{{}} does not lie between {F.bottom} and {F.top}.")


@speeds_up(conservation.equivalence, TABLES, RADIUS, effort=OF_EACH_FLOW)
def _equivalent(F: FlowLattice, tables: Array, r2: int) -> Failure | None:
    ring = ring_of_all_windows(F.ell, F.C)
    own_windows = window_indices(padded(np.array(ring), F.ell - r2, r2), F.ell + 1, F.C)
    after = under_test.on_flows(
        F,
        tables,
        lambda f: Rule(f, r2).advance(ring, 1),
        lambda: table_code.outputs(tables, F.C)[:, own_windows],
    )
    windows = np.roll(windows_around(ring, F.ell, F.C), -r2)
    moved_left = rules.rules_of(tables, F.ell, F.C, windows=windows)
    finding = f"{{}} with r2 = {r2} is not the left rule, shifted by {r2} cells."
    return about_flow(F, tables, after != moved_left, finding)
