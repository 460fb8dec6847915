"""Not in the paper: a restriction is a sublattice."""

import pytest

from ncca_lattice.lattice.poset.graph import Graph
from ncca_lattice.lattice.restricting.conditions import Batch


@pytest.mark.slow
def test_claims(as_expected):
    as_expected("restriction")


@pytest.mark.parametrize(
    ("function", "old", "new"),
    [
        (Batch.arcs, "greatest - shift)", "greatest - shift + 1)"),
        (Batch.arcs, "shift - least)", "shift - least - 1)"),
        (Graph.gather, "self._reversed.spread", "Graph(self.ell, self.C).spread"),
    ],
)
def test_a_wrong_restriction_is_caught(rewrite, refuted_by, function, old, new):
    rewrite(function, old, new)
    assert refuted_by("restriction") == "exhaustive hypothesis"
