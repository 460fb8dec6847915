"""Not in the paper: maximal flows, adjunctions and quotients."""

import pytest

from ncca_lattice.flows.flow import maximal_flow
from ncca_lattice.lattice.algebra import adjoints
from ncca_lattice.lattice.algebra.congruence import Congruence


@pytest.mark.slow
def test_claims(as_expected):
    as_expected("algebra")


@pytest.mark.parametrize(
    ("claim", "function", "old", "new"),
    [
        ("maximal-flows", maximal_flow, "word[::-1]", "word"),
        ("maximal-flows", maximal_flow, "sum(word) - minimal._k", "minimal._k"),
        ("implies", adjoints.implies, ") > left", ") >= left"),
        ("difference", adjoints.difference, ") > left", ") != left"),
        ("nearest", adjoints.seen_through, "extreme.reduce", "np.maximum.reduce"),
        ("nearest", adjoints.least_above, "floor > poset.upper", "floor > poset.upper + 1"),
        ("quotients", Congruence.ends_of_class, "self._k[~is_below] - 1", "self._k[~is_below]"),
        ("quotients", Congruence.least_flows, "&= ~above[cone]", "&= ~(1 << cone)"),
    ],
)
def test_a_wrong_operation_is_caught(rewrite, refuted_by, claim, function, old, new):
    rewrite(function, old, new)
    assert refuted_by(f"algebra.{claim}", ell=3, C=1) == "exhaustive"


def test_a_wrong_distance_in_the_formula_is_caught(plant, refuted_by):
    plant("# for #c")
    assert refuted_by("algebra.maximal-flows") == "exhaustive"
