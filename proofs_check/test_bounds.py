"""Theorem 3."""

import pytest

from ncca_lattice import MinFlow


def test_claims(as_expected):
    as_expected("bounds")


@pytest.mark.parametrize("fault", ["# for #c", "off by one", "short of one"])
def test_faults_in_the_formula_are_caught(plant, refuted_by, fault):
    plant(fault)
    assert refuted_by("bounds") == "z3"


@pytest.mark.parametrize("change", ["k + right - (k > 1)", "min(k + right + 1, sum(a))"])
def test_faults_in_a_minimal_flow_are_caught(rewrite, refuted_by, change):
    rewrite(MinFlow.__init__, "_place(a, k + right,", f"_place(a, {change},")
    assert refuted_by("bounds") == "exhaustive hypothesis"
