"""Theorem 4."""

import pytest

from ncca_lattice import FlowLattice, MinFlow


@pytest.mark.slow
def test_claims(as_expected):
    as_expected("shift")


@pytest.mark.parametrize("fault", ["dropped factor C", "# for #c", "off by one"])
def test_faults_in_the_formula_are_caught(plant, refuted_by, fault):
    plant(fault)
    assert refuted_by("shift") == "z3"


def test_too_low_a_minimal_flow_is_caught(rewrite, refuted_by):
    rewrite(MinFlow.__init__, "_place(a, k + right,", "_place(a, k + right - (k > 1),")
    assert refuted_by("shift") == "exhaustive hypothesis"


def test_too_low_a_top_is_caught(rewrite, refuted_by):
    rewrite(FlowLattice.__init__, "ell * C, C)", "ell * C - 1, C)")
    assert refuted_by("shift.top-and-bottom") == "exhaustive hypothesis"
