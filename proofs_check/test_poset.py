"""The poset of minimal flows: incomparable elements, size, height, levels and duality."""

import pytest

from ncca_lattice import FlowLattice, FlowSum, MinFlow
from ncca_lattice.lattice.poset import covers, width


@pytest.mark.slow
def test_what_verify_reports(as_expected):
    as_expected("poset")
    as_expected("incomparable")


def test_a_wrong_poset_is_caught(plant, refuted_by):
    plant("short of one")
    assert refuted_by("poset.size") == refuted_by("poset.height") == "exhaustive"


def test_an_order_by_rank_is_caught(swap, refuted_by):
    swap(FlowSum, "__le__", lambda real, f, g: f.rank <= g.rank)
    assert refuted_by("incomparable") == "exhaustive"


@pytest.mark.parametrize("change", [lambda m: -m.k, lambda m: sum(m.word)])
def test_a_wrong_level_is_caught(swap, refuted_by, change):
    swap(MinFlow, "level", lambda real, m: real(m) + change(m))
    assert refuted_by("poset.levels") == refuted_by("poset.duality") == "exhaustive hypothesis"


def test_a_dual_that_is_not_reversed_is_caught(swap, refuted_by):
    swap(MinFlow, "dual", lambda real, m: MinFlow(m.word, real(m).k, C=m.C))
    assert refuted_by("poset.duality") == "exhaustive hypothesis"


@pytest.mark.parametrize(
    ("owner", "name", "faulty"),
    [
        (width, "whole_width", lambda real, ell, C: real(ell, C) + (ell > 2)),
        (width, "antichain_by_matching", lambda real, poset: real(poset)[:2]),
        (FlowLattice, "widest_antichain", lambda real, F: F.minimal_flows()[: len(real(F))]),
    ],
)
def test_a_wrong_width_is_caught(swap, refuted_by, owner, name, faulty):
    swap(owner, name, faulty)
    assert refuted_by("poset.width", ell=None, C=None) == "exhaustive"


def test_an_automorphism_would_be_found(swap, refuted_by):
    swap(covers, "poset_covers", lambda real, poset: real(poset)[real(poset)[:, 1] > 2])
    assert refuted_by("poset.rigid", ell=1, C=5) == "exhaustive"
