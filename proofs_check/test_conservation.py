"""Theorem 1."""

import pytest

from ncca_lattice.flows import tables, terms
from ncca_lattice.lattice.listing import walk
from ncca_lattice.theorems import oracle

_PRINTED = [f"conservation.{name}.printed" for name in ("irreducible", "two-sided", "same-rule")]


def test_claims(as_expected):
    as_expected("conservation", refuted=_PRINTED)


@pytest.mark.parametrize("fault", ["dropped factor C", "# for #c", "off by one"])
def test_faults_in_the_formula_are_caught(plant, refuted_by, fault):
    plant(fault)
    assert refuted_by("conservation.formula") == "exhaustive hypothesis"
    assert refuted_by("conservation.formula-is-flow") == "exhaustive hypothesis z3"
    assert refuted_by("conservation.two-sided") == refuted_by("conservation.joins") == "exhaustive"


def test_a_rule_that_conserves_only_on_short_rings_is_caught(rewrite, refuted_by):
    rewrite(oracle._ring_equations, "2 * ell + 2", "ell + 2")
    for claim in ("correspondence", "converse"):
        assert refuted_by(f"conservation.{claim}", ell=3, C=1) == "exhaustive"


def test_a_listing_that_stops_short_is_caught(rewrite, refuted_by):
    rewrite(walk.successor, "len(raisable) == 0", "len(raisable) == 0 or table[1]")
    assert refuted_by("conservation.converse") == "exhaustive"


def test_a_misplaced_cell_is_caught(rewrite, refuted_by):
    rewrite(oracle.flows_of, "[ell - r2]", "[ell]")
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
    rewrite(oracle.least_flow, ">= k", ">= k - 1")
    assert refuted_by("conservation.irreducible") == "exhaustive"


def test_a_wrong_join_is_caught(rewrite, refuted_by):
    rewrite(terms.simplify, "term[1] > other", "term[1] > other + 1")
    rewrite(tables.is_term, "np.maximum(forced, 0)", "np.maximum(forced, 1)")
    assert "hypothesis" in refuted_by("conservation.distributive", ell=3)
