"""Theorem 4: m(C…C, ℓC)(b) = #b."""

import pytest
from hypothesis import given

from ncca_lattice import FlowLattice, MinFlow, content, strategies
from proofs_check.lattices import HUGE, SMALL, words


@pytest.mark.parametrize("F", SMALL, ids=str)
def test_shift_flow_in_every_case(F):
    m = MinFlow((F.C,) * F.ell, F.ell * F.C, C=F.C)
    for b in words(F):
        assert m(b) == content(b)


@given(HUGE, strategies.words(HUGE))
def test_shift_flow(F, b):
    m = MinFlow((F.C,) * F.ell, F.ell * F.C, C=F.C)
    assert m(b) == content(b)


@pytest.mark.slow
def test_what_verify_reports(as_expected):
    as_expected("shift")


def test_too_low_a_minimal_flow_is_caught(swap, refuted_by):
    swap(MinFlow, "__init__", lambda real, m, a, k, **more: real(m, a, k - (k > 1), **more))
    assert refuted_by("shift") == "exhaustive hypothesis"


def test_too_low_a_top_is_caught(swap, refuted_by):
    swap(FlowLattice, "top", lambda real, F: real(F).lower_covers()[0])
    assert refuted_by("shift.top-and-bottom") == "exhaustive hypothesis"
