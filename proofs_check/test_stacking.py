"""Stacking."""

import pytest

from ncca_lattice import FlowLattice, InputError, Rule
from ncca_lattice.flows import tables


@pytest.mark.slow
def test_what_verify_reports(as_expected):
    as_expected("stacking")


@pytest.mark.parametrize(
    ("faulty", "claims"),
    [
        (lambda real, *given: real(*given) % 3, ["stacking", "stacking.embeds"]),
        (lambda real, lower, upper, *size: real(lower, 0 * upper, *size), ["stacking"]),
    ],
)
def test_faults_are_caught(swap, refuted_by, faulty, claims):
    swap(tables, "stacked", faulty)
    for claim in claims:
        assert refuted_by(claim) == "exhaustive hypothesis"


def test_all_stacks_differ_but_the_map_of_pairs_keeps_no_joins():
    F = FlowLattice(2, 1)
    stacks = {(f, g): f.stack(g) for f in F for g in F}
    assert len(set(stacks.values())) == 25
    assert any(
        x | y != stacks[p[0] | q[0], p[1] | q[1]]
        for p, x in stacks.items()
        for q, y in stacks.items()
    )
    assert F.top.stack(Rule(F.top)) == FlowLattice(2, 2).top
    with pytest.raises(InputError, match="ell = 2 and 3"):
        F.top.stack(FlowLattice(3, 1).top)
