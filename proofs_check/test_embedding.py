"""Theorem 5: F(ℓ,C) embeds in F(ℓ,nC), with e(f)(η(b)) = n·f(b). Here e is the bag map."""

import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ncca_lattice import FlowSum, MinFlow, strategies
from ncca_lattice.flows import tables
from ncca_lattice.flows.flow import unchecked_flow
from ncca_lattice.theorems import verify
from proofs_check.lattices import SMALL, WITH_TABLES, words

BOTH = "exhaustive hypothesis"


@pytest.mark.parametrize("F", SMALL, ids=str)
@pytest.mark.parametrize("n", [2, 3])
def test_embedding_in_every_case(F, n):
    e = {f: f.bagged(n) for f in F}
    for f, b in itertools.product(F, words(F)):
        assert e[f]([n * x for x in b]) == n * f(b)
    for f, g in itertools.combinations(F, 2):
        assert e[f] != e[g]
        assert e[f | g] == e[f] | e[g]
        assert e[f & g] == e[f] & e[g]


@given(
    strategies.flows(WITH_TABLES),
    strategies.flows(WITH_TABLES),
    strategies.words(WITH_TABLES),
    st.integers(1, 4),
)
def test_embedding(f, g, b, n):
    assert f.bagged(n)([n * x for x in b]) == n * f(b)
    assert (f.bagged(n) == g.bagged(n)) == (f == g)
    assert (f | g).bagged(n) == f.bagged(n) | g.bagged(n)
    assert (f & g).bagged(n) == f.bagged(n) & g.bagged(n)


@pytest.mark.slow
def test_what_verify_reports(as_expected):
    as_expected("embedding", refuted=["embedding.meets"])


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3))
def test_hypothesis_shrinks_the_meet_that_the_papers_map_loses(seed):
    (result,) = verify("embedding.meets", method="hypothesis", seed=seed)
    f, g, n = result.case
    assert result.lattice in ((3, 1), (2, 2))
    assert (len(f.terms), len(g.terms), n) == (1, 1, 2)


@pytest.mark.parametrize("fault", ["dropped factor C", "off by one"])
def test_faults_in_the_formula_are_caught(plant, refuted_by, fault):
    plant(fault)
    assert refuted_by("embedding.scales", methods=["hypothesis", "sympy"]) == "hypothesis sympy"
    assert not any(verify("embedding.scales", ell=2, method="z3"))


def unscaled_values(real, f, n):
    return FlowSum(MinFlow([n * x for x in m.word], m.k, C=n * f.C) for m in f.terms)


def first_term_only(real, f, n):
    return real(f.terms[0], n)


def one_too_many(real, f, n):
    return unchecked_flow(f.ell, n * f.C, 0, table=real(f, n).table + (f.rank > 0))


@pytest.mark.parametrize(
    ("faulty", "parts"),
    [
        (unscaled_values, ["scales", "simulates", "order", "joins"]),
        (first_term_only, ["injective"]),
        (one_too_many, ["flows", "bags.above"]),
    ],
)
def test_faults_in_the_papers_map_are_caught(swap, refuted_by, faulty, parts):
    swap(FlowSum, "embed", faulty)
    for part in parts:
        assert refuted_by(f"embedding.{part}") == BOTH, part


@pytest.mark.parametrize(
    ("change", "parts"),
    [
        (lambda image, n: -(-image // n) * n, ["flows", "shifts"]),
        (lambda image, n: image // n, ["scales", "simulates", "above"]),
        (lambda image, n: image % 2, ["order", "joins", "meets"]),
        (lambda image, n: np.minimum(image, 1), ["injective"]),
    ],
)
def test_faults_in_the_bag_map_are_caught(swap, refuted_by, change, parts):
    swap(tables, "bagged", lambda real, f, ell, C, n: change(real(f, ell, C, n), n))
    for part in parts:
        assert refuted_by(f"embedding.bags.{part}", ell=3) in (BOTH, "hypothesis"), part
        assert refuted_by(f"embedding.bags.{part}", methods=["exhaustive"]), part


def test_the_papers_map_in_place_of_the_bag_map_is_caught(swap, refuted_by):
    swap(FlowSum, "bagged", lambda real, f, n: f.embed(n))
    assert refuted_by("embedding.bags.meets") == BOTH
    assert refuted_by("embedding.exists") == "exhaustive"
