"""Not in the paper: the bounds on the current, order-preserving rules, and waves."""

import pytest

from ncca_lattice import Rule, Wave


@pytest.mark.slow
def test_what_verify_reports(as_expected):
    as_expected("current")


def of_the_next_flow(real, rule, *steps):
    lower = rule.flow.lower_covers() or [rule.flow]
    return real(Rule(lower[0], rule.r2), *steps)


@pytest.mark.parametrize(
    ("claim", "owner", "name", "faulty"),
    [
        ("bounds", Rule, "current_bounds", lambda real, rule, steps: real(Rule(rule.flow), steps)),
        ("bounds", Rule, "current_bounds", of_the_next_flow),
        ("tents", Rule, "current_bounds", of_the_next_flow),
        ("order-preserving", Rule, "current_bounds", of_the_next_flow),
        ("order-preserving", Rule, "is_order_preserving", lambda real, rule: True),
        ("waves", Rule, "waves", lambda real, rule: real(rule)[1:]),
        ("waves", Wave, "ring", lambda real, wave, density: (*real(wave, density), 0)),
    ],
)
def test_a_fault_is_caught(swap, refuted_by, claim, owner, name, faulty):
    swap(owner, name, faulty)
    assert refuted_by(f"current.{claim}") == "exhaustive hypothesis"


@pytest.mark.parametrize(
    ("name", "faulty"),
    [
        ("current_bounds", lambda real, rule: real(Rule(rule.flow))),
        ("waves", lambda real, rule: real(rule)[:-1]),
    ],
)
def test_a_fault_in_the_diagram_of_figure_3_is_caught(swap, refuted_by, name, faulty):
    swap(Rule, name, faulty)
    assert refuted_by("current.crystalline", ell=3, C=3) == "exhaustive"
