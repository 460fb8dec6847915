"""Theorem 6."""

import pytest


@pytest.mark.slow
def test_claims(as_expected):
    as_expected("reciprocity", refuted=["reciprocity.printed", "reciprocity.joins.printed"])


@pytest.mark.parametrize("fault", ["# for #c", "#c for #"])
def test_faults_are_caught(plant, refuted_by, fault):
    plant(fault)
    assert refuted_by("reciprocity") == "exhaustive hypothesis z3 sympy"
    assert refuted_by("reciprocity.joins") == "exhaustive hypothesis"
