"""Not in the paper: reflection and conjugation."""

import pytest

from ncca_lattice import FlowSum
from ncca_lattice.flows import tables, words


@pytest.mark.slow
def test_what_verify_reports(as_expected):
    as_expected("symmetry")


def test_a_word_that_is_not_reversed_is_caught(swap, refuted_by):
    swap(tables, "reflected", lambda real, block, ell, C: words.contents(ell, C) - block)
    assert refuted_by("symmetry.reflection") == "exhaustive hypothesis"


def test_a_word_that_is_not_complemented_is_caught(swap, refuted_by):
    swap(tables, "conjugated", lambda real, block: block[..., -1:] - block)
    for claim in ("conjugation", "minimal"):
        assert refuted_by(f"symmetry.{claim}") == "exhaustive hypothesis"


def test_a_reflection_that_conjugates_is_caught(swap, refuted_by):
    swap(FlowSum, "reflect", lambda real, f: f.conjugate())
    assert refuted_by("symmetry.reflection") == "exhaustive hypothesis"
