"""Theorem 2: m(a,j) ≤ m(b,k) iff m(a,j)(a) ≤ m(b,k)(a). Simplification rests on it."""

import itertools

import pytest
from hypothesis import given

from ncca_lattice import FlowSum, strategies
from ncca_lattice.flows import tables, terms
from ncca_lattice.theorems import assume
from proofs_check.lattices import HUGE, SMALL, words


@pytest.mark.parametrize("F", SMALL, ids=str)
def test_comparison_in_every_case(F):
    for m, n in itertools.product(F.minimal_flows(), repeat=2):
        is_below = all(m(b) <= n(b) for b in words(F))
        assert is_below == (m(m.word) <= n(m.word))


@given(strategies.minimal_flows(HUGE), strategies.minimal_flows(HUGE), strategies.words(HUGE))
def test_comparison(m, n, b):
    assume(m(m.word) <= n(m.word))
    assert m(b) <= n(b)


@pytest.mark.slow
def test_what_verify_reports(as_expected):
    as_expected("comparison")
    as_expected("simplification", ["simplification.printed", "simplification.any-set.printed"])


@pytest.mark.parametrize("fault", ["# for #c", "#c for #"])
def test_faults_in_the_formula_are_caught(plant, refuted_by, fault):
    plant(fault)
    assert refuted_by("comparison", ell=3, methods=["exhaustive"]) == "exhaustive"
    assert refuted_by("simplification") == "exhaustive hypothesis"


def test_a_distance_without_the_triangle_inequality_is_caught(swap, refuted_by):
    swap(terms, "plain_distance", lambda real, a, b, C: real(a, b, C) ** 2)
    assert refuted_by("comparison", ell=6, C=3, methods=["hypothesis"]) == "hypothesis"


def test_an_order_that_is_off_by_one_is_caught(swap, refuted_by):
    swap(FlowSum, "__le__", lambda real, f, g: real(f, g) or (f & g).rank + 1 == f.rank)
    assert "exhaustive" in refuted_by("comparison")
    assert refuted_by("conservation.order") == "exhaustive hypothesis"


def test_a_term_that_is_kept_needlessly_is_caught(swap, refuted_by):
    swap(terms, "simplify", lambda real, given, ell, C: tuple(sorted({x for x in given if x[1]})))
    assert refuted_by("simplification") == "exhaustive hypothesis"


def test_a_term_that_is_lost_is_caught(swap, refuted_by):
    swap(tables, "is_term", lambda real, table, C: real(table, C) & (table > 1))
    assert refuted_by("simplification") == "exhaustive hypothesis"
