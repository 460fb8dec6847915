"""Not in the paper: the proofs that `explain` gives are proofs."""

from dataclasses import replace

import pytest

from ncca_lattice import FlowSum


@pytest.mark.slow
def test_what_verify_reports(as_expected):
    as_expected("explanation")


@pytest.mark.parametrize(
    "change",
    [
        lambda why: {"value": why.value + 1},
        lambda why: {"steps": why.steps[1:]},
        lambda why: {"steps": [(u, not over, *rest) for u, over, *rest in why.steps]},
        lambda why: {"factorisation": why.factorisation and why.factorisation[::-1]},
    ],
)
def test_a_wrong_explanation_is_caught(swap, refuted_by, change):
    swap(FlowSum, "explain", lambda real, f, b: replace(real(f, b), **change(real(f, b))))
    assert refuted_by("explanation") == "exhaustive hypothesis"
