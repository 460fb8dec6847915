"""The poset of minimal flows: incomparable elements, size, height, levels and duality."""

import pytest

from ncca_lattice import FlowSum, MinFlow
from ncca_lattice.flows import terms
from ncca_lattice.lattice.poset import covers, width


def test_claims(as_expected):
    as_expected("poset")
    as_expected("incomparable")


def test_a_wrong_poset_is_caught(plant, refuted_by):
    plant("short of one")
    assert refuted_by("poset.size") == refuted_by("poset.height") == "exhaustive"


def test_an_order_by_rank_is_caught(rewrite, refuted_by):
    rewrite(FlowSum.__le__, "return bits & (", "return self.rank <= other.rank or bits & (")
    assert refuted_by("incomparable") == "exhaustive"


@pytest.mark.parametrize(("old", "new"), [("len(word) + 1", "len(word)"), ("word, 1)", "word)")])
def test_a_wrong_level_is_caught(rewrite, refuted_by, old, new):
    rewrite(terms.level_of, old, new)
    assert refuted_by("poset.levels") == refuted_by("poset.duality") == "exhaustive hypothesis"


def test_a_dual_that_is_not_reversed_is_caught(rewrite, refuted_by):
    rewrite(MinFlow.dual, "[::-1]", "")
    assert refuted_by("poset.duality") == "exhaustive hypothesis"


@pytest.mark.parametrize(
    ("function", "old", "new"),
    [
        (width.whole_width, "short += (ell - s)", "short += 2 * (ell - s)"),
        (width.whole_antichain, "-mu < twice_tau", "-mu <= twice_tau"),
        (width.whole_antichain, "np.arange(1, 2 * ell, 2)", "np.arange(1, 2 * ell, 2)[::-1]"),
        (width.antichain_by_matching, "if i + size not in as_upper", ""),
    ],
)
def test_a_wrong_width_is_caught(rewrite, refuted_by, function, old, new):
    rewrite(function, old, new)
    assert refuted_by("poset.width", ell=None, C=None) == "exhaustive"


def test_an_automorphism_would_be_found(rewrite, refuted_by):
    rewrite(covers.poset_covers, "return result", "return result[result[:, 1] > 2]")
    assert refuted_by("poset.rigid", ell=1, C=5) == "exhaustive"
