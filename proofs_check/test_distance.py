"""Not in the paper: the formula as a distance."""

import pytest

from ncca_lattice.flows.distance import plain_distance


def test_claims(as_expected):
    as_expected("distance")


@pytest.mark.parametrize("fault", ["dropped factor C", "# for #c", "off by one"])
def test_faults_in_the_formula_are_caught(plant, refuted_by, fault):
    plant(fault)
    assert refuted_by("distance") == "exhaustive hypothesis"


def test_a_wrong_distance_is_caught(rewrite, refuted_by):
    rewrite(plain_distance, "holes += C - b[start]", "holes += b[start]")
    assert refuted_by("distance") == "exhaustive hypothesis"
