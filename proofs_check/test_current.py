"""Not in the paper: the bounds on the current, order-preserving rules, and waves."""

import pytest

from ncca_lattice.dynamics import bounds, wave_rings, waves
from ncca_lattice.flows import tables


@pytest.mark.slow
def test_claims(as_expected):
    as_expected("current")


@pytest.mark.parametrize(
    ("claim", "function", "old", "new"),
    [
        ("bounds", bounds._curves_of_power, "p * flow.r2 *", "2 * p * flow.r2 *"),
        ("bounds", bounds._at, "extreme.reduce(", "np.minimum.reduce("),
        ("tents", bounds._at, "extreme(0, np", "extreme(-1, np"),
        ("tents", bounds._corner_densities, "range(1, length + 1)", "range(1, 2)"),
        ("order-preserving", bounds._at, "extreme(0, np", "extreme(-1, np"),
        ("order-preserving", tables.are_order_preserving, "return ", "return ~"),
        ("waves", waves._arcs_on_cycles, "in range(length + 1)", "in range(length)"),
        ("waves", wave_rings.short_ring, "letters[walk]", "letters[walk[1:] or walk]"),
    ],
)
def test_a_fault_is_caught(rewrite, refuted_by, claim, function, old, new):
    rewrite(function, old, new)
    assert refuted_by(f"current.{claim}") == "exhaustive hypothesis"


@pytest.mark.parametrize(
    ("function", "old", "new"),
    [
        (bounds._corner_densities, "range(1, length + 1)", "range(1, length)"),
        (waves._arcs_on_cycles, "in range(length + 1)", "in range(1, length + 1)"),
    ],
)
def test_a_fault_in_the_diagram_of_figure_3_is_caught(rewrite, refuted_by, function, old, new):
    rewrite(function, old, new)
    assert refuted_by("current.crystalline", ell=3, C=3) == "exhaustive"
