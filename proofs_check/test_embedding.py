"""Theorem 5."""

import pytest

from ncca_lattice import FlowSum
from ncca_lattice.flows import tables

BOTH = "exhaustive hypothesis"


@pytest.mark.slow
def test_claims(as_expected):
    as_expected("embedding", refuted=["embedding.meets"])


@pytest.mark.parametrize("fault", ["dropped factor C", "off by one"])
def test_faults_in_the_formula_are_caught(plant, refuted_by, fault):
    plant(fault)
    assert refuted_by("embedding.scales") == "hypothesis z3 sympy"


@pytest.mark.parametrize(
    ("old", "new", "parts"),
    [
        ("n * k)", "k)", ["scales", "simulates", "order", "joins"]),
        ("self._antichain)", "self._antichain[:1])", ["injective"]),
        ("n * k)", "n * k + 1)", ["flows", "bags.above"]),
    ],
)
def test_faults_in_the_papers_map_are_caught(rewrite, refuted_by, old, new, parts):
    rewrite(FlowSum.embed, old, new)
    for part in parts:
        assert "exhaustive" in refuted_by(f"embedding.{part}"), part


@pytest.mark.parametrize(
    ("old", "new", "parts"),
    [
        ("np.minimum(taken * n, cell)", "taken * n", ["flows", "shifts"]),
        ("np.minimum(taken * n, cell)", "taken", ["scales", "simulates", "above"]),
        ("return result", "return result % 2", ["order", "joins", "meets"]),
        ("return result", "return result * 0", ["injective"]),
    ],
)
def test_faults_in_the_bag_map_are_caught(rewrite, refuted_by, old, new, parts):
    rewrite(tables.bagged, old, new)
    for part in parts:
        assert refuted_by(f"embedding.bags.{part}") == BOTH, part


def test_the_papers_map_in_place_of_the_bag_map_is_caught(rewrite, refuted_by):
    rewrite(FlowSum.bagged, "table_size(ell, C)", "return self.embed(n)")
    assert refuted_by("embedding.bags.meets") == BOTH
    assert refuted_by("embedding.exists") == "exhaustive"
