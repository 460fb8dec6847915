"""Not in the paper: a restriction is a sublattice."""

import pytest

from ncca_lattice import FlowLattice


@pytest.mark.slow
def test_what_verify_reports(as_expected):
    as_expected("restriction")


def looser(real, F, windows, **options):
    wider = {u: (0, x[1] if isinstance(x, tuple) else x) for u, x in windows.items()}
    return real(F, windows=wider, **options)


def without_the_top(real, F, **conditions):
    S = real(F, **conditions)
    return S.interval(S.bottom, (S.lower_covers(S.top) or [S.top])[0])


@pytest.mark.parametrize("faulty", [looser, without_the_top])
def test_a_wrong_restriction_is_caught(swap, refuted_by, faulty):
    swap(FlowLattice, "restrict", faulty)
    assert refuted_by("restriction") == "exhaustive hypothesis"
