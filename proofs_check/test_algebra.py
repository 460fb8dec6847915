"""Not in the paper: maximal flows, adjunctions, quotients and composition."""

import pytest

from ncca_lattice import FlowLattice, Quotient, Rule
from ncca_lattice.flows import flow


@pytest.mark.slow
def test_what_verify_reports(as_expected):
    as_expected("algebra")
    as_expected("composition")


@pytest.mark.parametrize(
    ("claim", "owner", "name", "faulty"),
    [
        (
            "maximal-flows",
            flow,
            "maximal_flow",
            lambda real, a, k, **more: real(a[::-1], k, **more),
        ),
        ("implies", FlowLattice, "implies", lambda real, F, f, g: g),
        ("difference", FlowLattice, "difference", lambda real, F, f, g: f),
        ("nearest", FlowLattice, "least_above", lambda real, F, x, r2: F.top.with_r2(r2)),
        ("nearest", FlowLattice, "greatest_below", lambda real, F, x, r2: None),
        ("quotients", Quotient, "count", lambda real, quotient: real(quotient) + 1),
        ("quotients", Quotient, "class_of", lambda real, Q, f: FlowLattice(3, 1).interval(f, f)),
    ],
)
def test_a_wrong_operation_is_caught(swap, refuted_by, claim, owner, name, faulty):
    swap(owner, name, faulty)
    assert refuted_by(f"algebra.{claim}", ell=3, C=1) == "exhaustive"


def test_a_wrong_distance_in_the_formula_is_caught(plant, refuted_by):
    plant("# for #c")
    assert refuted_by("algebra.maximal-flows") == "exhaustive"


def test_a_composition_in_the_wrong_order_is_caught(swap, refuted_by):
    swap(Rule, "then", lambda real, first, second: real(second, first))
    assert refuted_by("composition.joins", ell=3, C=1) == "exhaustive"


def test_a_composition_that_is_mirrored_is_caught(swap, refuted_by):
    swap(Rule, "then", lambda real, first, second: Rule(real(first, second).flow.reflect()))
    assert refuted_by("composition.order", ell=3, C=1) == "exhaustive"


def test_a_wrong_test_for_order_is_caught(swap, refuted_by):
    swap(Rule, "is_order_preserving", lambda real, rule: len(rule.flow.terms) == 1)
    assert refuted_by("composition.order-preserving", ell=3, C=1) == "exhaustive"
