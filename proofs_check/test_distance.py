"""Not in the paper: the formula as a distance."""

import pytest

from ncca_lattice.flows import distance


@pytest.mark.slow
def test_what_verify_reports(as_expected):
    as_expected("distance")


@pytest.mark.parametrize("fault", ["dropped factor C", "# for #c", "off by one"])
def test_faults_in_the_formula_are_caught(plant, refuted_by, fault):
    plant(fault)
    assert refuted_by("distance") == "exhaustive hypothesis"


def test_a_distance_in_the_wrong_direction_is_caught(swap, refuted_by):
    swap(distance, "plain_distance", lambda real, a, b, C: real(b, a, C))
    assert refuted_by("distance") == "exhaustive hypothesis"
