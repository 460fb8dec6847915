"""Theorem 6: m(a,k)(b) = m(b̄,k)(ā), where the right side is the paper's formula."""

import pytest
from hypothesis import given

from ncca_lattice import algorithm1, complement, strategies
from proofs_check.lattices import HUGE, SMALL, words


@pytest.mark.parametrize("F", SMALL, ids=str)
def test_reciprocity_in_every_case(F):
    for m in F.minimal_flows():
        for b in words(F):
            assert m(b) == algorithm1(complement(b, F.C), m.k, complement(m.word, F.C), F.C)


@given(strategies.minimal_flows(HUGE), strategies.words(HUGE))
def test_reciprocity(m, b):
    assert m(b) == algorithm1(complement(b, m.C), m.k, complement(m.word, m.C), m.C)


@pytest.mark.slow
def test_what_verify_reports(as_expected):
    as_expected("reciprocity", refuted=["reciprocity.printed", "reciprocity.joins.printed"])


@pytest.mark.parametrize("fault", ["# for #c", "#c for #"])
def test_faults_are_caught(plant, refuted_by, fault):
    plant(fault)
    methods = "exhaustive", "hypothesis", "z3", "sympy"
    assert refuted_by("reciprocity", methods=methods) == " ".join(methods)
    assert refuted_by("reciprocity.joins") == "exhaustive hypothesis"


def test_z3_proves_it_from_the_formula_and_not_from_the_laws(run):
    for claim in ("reciprocity", "conservation.formula-is-flow"):
        result = run(f"verify {claim} --method z3 --json").json["results"][0]
        assert (result["status"], result["range"]) == ("holds", "ℓ ≤ 4, all C")
