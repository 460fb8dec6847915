"""Theorem 2, and the simplification that rests on it."""

import pytest

from ncca_lattice import FlowSum
from ncca_lattice.flows import tables, terms


@pytest.mark.slow
def test_claims(as_expected):
    as_expected("comparison")
    as_expected("simplification", ["simplification.printed", "simplification.any-set.printed"])


@pytest.mark.parametrize("fault", ["# for #c", "#c for #"])
def test_faults_in_the_formula_are_caught(plant, refuted_by, fault):
    plant(fault)
    assert refuted_by("comparison", ell=3) == "exhaustive hypothesis z3"
    assert refuted_by("simplification") == "exhaustive hypothesis"


def test_an_order_that_is_off_by_one_is_caught(rewrite, refuted_by):
    rewrite(FlowSum.exceeds_at, "k > left(a)", "k > left(a) + 1")
    assert refuted_by("comparison") == "exhaustive hypothesis"


def test_an_order_on_bits_that_is_off_by_one_is_caught(rewrite, refuted_by):
    rewrite(
        FlowSum.__le__, "return bits & (", "return (self & other).rank + 1 == self.rank or bits & ("
    )
    # Few pairs show this fault, and the usual number of samples misses it for one seed in four.
    assert refuted_by("comparison", deep=True) == "exhaustive hypothesis"
    assert "exhaustive" in refuted_by("conservation.order")


def test_a_term_that_is_kept_needlessly_is_caught(rewrite, refuted_by):
    rewrite(terms.simplify, "term[1] > other", "term[1] >= other")
    assert refuted_by("simplification", ell=None, C=None) == "exhaustive hypothesis"


def test_a_term_that_is_lost_is_caught(rewrite, refuted_by):
    rewrite(tables.is_term, "np.maximum(forced, 0)", "np.maximum(forced, 1)")
    assert refuted_by("simplification") == "exhaustive hypothesis"
