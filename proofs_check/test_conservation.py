"""Theorem 1."""

import pytest

from ncca_lattice import FlowLattice, FlowSum, MinFlow
from ncca_lattice.automata import evolution
from ncca_lattice.flows import conservation, tables
from ncca_lattice.lattice.listing import walk
from ncca_lattice.theorems import oracle

_PRINTED = [f"conservation.{name}.printed" for name in ("irreducible", "two-sided", "same-rule")]


@pytest.mark.slow
def test_claims(as_expected):
    as_expected("conservation", refuted=_PRINTED)
    as_expected("equivalence")


@pytest.mark.parametrize("fault", ["dropped factor C", "# for #c", "off by one"])
def test_faults_in_the_formula_are_caught(plant, refuted_by, fault):
    plant(fault)
    assert refuted_by("conservation.formula") == "exhaustive hypothesis"
    assert refuted_by("conservation.formula-is-flow") == "z3"
    assert refuted_by("conservation.two-sided") == refuted_by("conservation.joins") == "exhaustive"


def test_a_rule_that_conserves_only_on_short_rings_is_caught(rewrite, refuted_by):
    rewrite(oracle.ring_equations, "2 * ell + 2", "ell + 2")
    for claim in ("correspondence", "converse", "rings"):
        assert refuted_by(f"conservation.{claim}", ell=3, C=1) == "exhaustive"


def test_a_listing_that_stops_short_is_caught(rewrite, refuted_by, monkeypatch):
    monkeypatch.setattr(walk, "use_compiled", lambda seconds: False)
    rewrite(walk.successor, "len(raisable) == 0", "len(raisable) == 0 or table[1]")
    assert refuted_by("conservation.converse") == "exhaustive"


def test_a_misplaced_cell_is_caught(rewrite, refuted_by):
    rewrite(tables.right_contents, "np.tile(", "np.repeat(")
    for claim in ("flow-bounds", "radii"):
        assert refuted_by(f"conservation.{claim}") == "exhaustive hypothesis"


def test_a_narrower_notion_of_flow_is_caught(rewrite, refuted_by):
    rewrite(oracle.are_flows, "<= C)", "<= C) & (tables[:, -1] != 2)")
    assert refuted_by("conservation.lattice") == "exhaustive hypothesis"
    assert refuted_by("conservation.minimal-flows") == "exhaustive"


def test_a_lattice_with_flows_missing_is_caught(rewrite, refuted_by):
    rewrite(
        oracle.all_flows, "conserving_rules(ell, C)", "np.delete(conserving_rules(ell, C), 70, 0)"
    )
    assert refuted_by("conservation.distributive") == "exhaustive"


def test_a_meet_over_too_many_flows_is_caught(rewrite, refuted_by):
    rewrite(oracle.least_flow, "values < k", "values < k - 1")
    assert refuted_by("conservation.minimal-flows") == "exhaustive"


def test_a_missing_minimal_flow_is_caught(rewrite, refuted_by):
    rewrite(FlowLattice.minimal_flows, "slice(None)", "slice(1, None)")
    assert refuted_by("conservation.irreducible") == "exhaustive"


def test_a_join_that_is_a_meet_is_caught(rewrite, refuted_by):
    rewrite(FlowSum.__or__, "bits()) | (other", "bits()) & (other")
    for claim in ("lattice", "distributive"):
        assert refuted_by(f"conservation.{claim}") == "exhaustive hypothesis"


@pytest.mark.slow
def test_a_join_of_large_tables_that_is_a_minimum_is_caught(rewrite, refuted_by):
    rewrite(FlowSum.__or__, "np.maximum", "np.minimum")
    assert refuted_by("conservation.lattice", ell=None, C=None) == "hypothesis"


def test_a_two_sided_flow_without_its_right_part_is_caught(rewrite, refuted_by):
    rewrite(MinFlow.__init__, "_place(a, k + right,", "_place(a, max(k, 0),")
    assert refuted_by("conservation.two-sided") == "exhaustive"


def test_a_flow_of_a_table_that_stops_one_step_short_is_caught(rewrite, refuted_by):
    rewrite(conservation.candidate_flows, "range(ell)", "range(ell - 1)")
    assert refuted_by("conservation.correspondence") == "exhaustive"


def test_a_rule_that_loses_particles_is_caught(rewrite, refuted_by):
    rewrite(tables.outputs, "return result", "return np.minimum(result, 1)")
    assert refuted_by("conservation.finite") == "exhaustive"


def test_swapped_radii_are_caught(rewrite, refuted_by):
    rewrite(evolution._plain_run, "flow.ell - r2, r2,", "r2, flow.ell - r2,")
    assert refuted_by("equivalence") == "exhaustive hypothesis"
