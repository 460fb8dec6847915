"""Section 3.2."""

import pytest

from ncca_lattice import FlowLattice
from ncca_lattice.automata import mutation


@pytest.mark.slow
def test_what_verify_reports(as_expected):
    as_expected("mutation", refuted=["mutation.printed"])


@pytest.mark.parametrize(
    ("name", "faulty"),
    [
        ("mutate_down", lambda real, f, rng: real(f, rng) | f),
        ("mutate_up", lambda real, f, rng: real(f, rng) | FlowLattice(f.ell, f.C).top),
    ],
)
def test_a_wrong_move_is_caught(swap, refuted_by, name, faulty):
    swap(mutation, name, faulty)
    assert refuted_by("mutation") == "exhaustive"
