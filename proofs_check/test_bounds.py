"""Theorem 3: k − #ᶜb ≤ m(a,k)(b) ≤ k."""

import pytest
from hypothesis import given

from ncca_lattice import MinFlow, holes, strategies
from ncca_lattice.theorems import verify
from proofs_check.lattices import HUGE, SMALL, words


@pytest.mark.parametrize("F", SMALL, ids=str)
def test_bounds_in_every_case(F):
    for m in F.minimal_flows():
        for b in words(F):
            assert m.k - holes(b, F.C) <= m(b) <= m.k


@given(strategies.minimal_flows(HUGE), strategies.words(HUGE))
def test_bounds(m, b):
    assert m.k - holes(b, m.C) <= m(b) <= m.k


def test_what_verify_reports(as_expected):
    as_expected("bounds")


@pytest.mark.parametrize("fault", ["# for #c", "off by one", "short of one"])
def test_z3_proves_nothing_from_a_faulty_formula(plant, fault):
    plant(fault)
    (result,) = verify("bounds", ell=2, method="z3")
    assert "leave a path open" in result.reason


@pytest.mark.parametrize("change", [-1, 1])
def test_faults_in_a_minimal_flow_are_caught(swap, refuted_by, change):
    swap(MinFlow, "__call__", lambda real, m, b: real(m, b) + change * (m.k > 1))
    assert refuted_by("bounds", methods=("exhaustive", "hypothesis", "z3")) == (
        "exhaustive hypothesis z3"
    )
