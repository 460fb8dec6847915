"""Theorem 1: flows give the conserving rules, form a lattice, and are joins of minimal flows."""

import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ncca_lattice import FlowLattice, FlowSum, InputError, MinFlow, Rule, algorithm1, strategies
from ncca_lattice.automata import evolution
from ncca_lattice.flows import tables
from ncca_lattice.theorems import verify
from ncca_lattice.theorems.oracles import rules
from proofs_check.lattices import SMALL, WITH_TABLES, words

BOTH = "exhaustive hypothesis"
_PRINTED = [f"conservation.{name}.printed" for name in ("irreducible", "two-sided", "same-rule")]


@pytest.mark.parametrize("F", SMALL, ids=str)
def test_conservation_in_every_case(F):
    rings = np.array(list(itertools.product(range(F.C + 1), repeat=2 * F.ell + 1)))
    for f in F:
        assert (Rule(f).advance(rings, 1).sum(axis=1) == rings.sum(axis=1)).all()
        for b in words(F):
            assert f(b) == max(algorithm1(a, f(a), b, F.C) for a in words(F))


@given(strategies.rules(WITH_TABLES), st.data())
def test_a_rule_conserves_particles(rule, data):
    ring = data.draw(st.lists(st.integers(0, rule.C), min_size=1))
    assert rule.advance(ring, 1).sum() == sum(ring)


@given(strategies.flows(WITH_TABLES), strategies.flows(WITH_TABLES))
def test_flows_form_a_lattice(f, g):
    assert FlowSum.from_table(np.minimum(f.table, g.table), C=f.C) == f & g
    assert FlowSum.from_table(np.maximum(f.table, g.table), C=f.C) == f | g


@pytest.mark.slow
def test_what_verify_reports(as_expected):
    as_expected("conservation", refuted=_PRINTED)
    as_expected("equivalence")


@pytest.mark.parametrize("fault", ["dropped factor C", "# for #c", "off by one"])
def test_faults_in_the_formula_are_caught(plant, refuted_by, fault):
    plant(fault)
    assert refuted_by("conservation.formula") == BOTH
    assert refuted_by("conservation.two-sided") == refuted_by("conservation.joins") == "exhaustive"
    (by_z3,) = verify("conservation.formula-is-flow", ell=2, method="z3")
    assert by_z3.status == "undecided"


def test_a_formula_that_gives_no_flow_is_caught(swap, refuted_by):
    swap(MinFlow, "__call__", lambda real, m, b: real(m, b) * (b != m.word))
    assert refuted_by("conservation.formula-is-flow") == BOTH


def test_a_rule_that_conserves_only_on_short_rings_is_caught(swap, refuted_by):
    def of_short_rings(real, ell, C):
        equations = real(ell, C)
        return equations[equations[:, :-1].sum(axis=1) <= ell + 1]

    swap(rules, "ring_equations", of_short_rings)
    for claim in ("converse", "rings"):
        assert refuted_by(f"conservation.{claim}", ell=3, C=1) == "exhaustive"


def test_a_listing_that_stops_short_is_caught(swap, refuted_by):
    swap(FlowLattice, "tables", lambda real, F: real(F, 0, F.count() - 1))
    assert refuted_by("conservation.converse") == "exhaustive"


def test_a_misplaced_cell_is_caught(swap, refuted_by):
    swap(tables, "right_contents", lambda real, *shape: np.sort(real(*shape)))
    for claim in ("flow-bounds", "radii"):
        assert refuted_by(f"conservation.{claim}") == BOTH


def test_a_narrower_notion_of_flow_is_caught(swap, refuted_by):
    swap(rules, "are_flows", lambda real, block, *size: real(block, *size) & (block[:, -1] != 2))
    assert refuted_by("conservation.lattice") == BOTH
    assert refuted_by("conservation.minimal-flows") == "exhaustive"


def test_a_lattice_with_flows_missing_is_caught(swap, refuted_by):
    swap(rules, "all_flows", lambda real, *size: np.delete(real(*size), 70, 0))
    assert refuted_by("conservation.distributive") == "exhaustive"


def test_a_meet_over_too_many_flows_is_caught(swap, refuted_by):
    swap(rules, "least_flow", lambda real, word, k, C: real(word, k - 1, C))
    assert refuted_by("conservation.minimal-flows") == "exhaustive"


def test_a_missing_minimal_flow_is_caught(swap, refuted_by):
    swap(FlowLattice, "minimal_flows", lambda real, F: real(F)[1:])
    assert refuted_by("conservation.irreducible") == "exhaustive"


def test_a_join_that_is_a_meet_is_caught(swap, refuted_by):
    swap(FlowSum, "__or__", lambda real, f, g: f & g)
    for claim in ("lattice", "distributive"):
        assert refuted_by(f"conservation.{claim}") == BOTH


@pytest.mark.slow
def test_a_join_that_fails_only_for_large_tables_is_caught(swap, refuted_by):
    def join(real, f, g):
        has_tables = f._known_table is not None and g._known_table is not None
        return f & g if has_tables and not f._space.is_small else real(f, g)

    swap(FlowSum, "__or__", join)
    assert refuted_by("conservation.lattice", ell=None, C=None) == "hypothesis"


def test_a_two_sided_flow_without_its_right_part_is_caught(swap, refuted_by):
    swap(MinFlow, "__init__", lambda real, m, a, k, C, r2=0: real(m, a, max(k, 0), C=C, r2=r2))
    assert refuted_by("conservation.two-sided") == "exhaustive"


def test_a_wrong_flow_for_a_table_is_caught(swap, refuted_by):
    swap(Rule, "from_table", lambda real, table, C: Rule(real(table, C=C).flow.reflect()))
    assert refuted_by("conservation.correspondence") == "exhaustive"


def test_a_crash_is_an_error_and_no_refutation(swap, refuted_by):
    swap(FlowSum, "__and__", lambda real, f, g: real(f, g.embed(2)))
    for method in ("exhaustive", "hypothesis"):
        with pytest.raises(InputError, match="same length and capacity"):
            refuted_by("conservation.lattice", methods=[method])


def test_a_rule_that_loses_particles_is_caught(swap, refuted_by):
    swap(tables, "outputs", lambda real, *given: np.minimum(real(*given), 1))
    assert refuted_by("conservation.finite") == "exhaustive"


def test_swapped_radii_are_caught(swap, refuted_by):
    swap(evolution, "last_state", lambda real, f, r2, *run: real(f, f.ell - r2, *run))
    assert refuted_by("equivalence") == BOTH
