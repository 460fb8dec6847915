import random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ncca_lattice import (
    FlowLattice,
    FlowSum,
    InputError,
    MinFlow,
    NoMoveError,
    mutate,
    mutate_down,
    mutate_up,
    strategies,
)


@given(strategies.rules(st.integers(1, 4)), st.integers(0, 100))
def test_moves_are_strict_and_keep_an_antichain(rule, seed):
    f, F = rule.two_sided, FlowLattice(rule.ell, rule.C)
    moved = [mutate(f, random.Random(seed))]
    assert moved[0] < f or f < moved[0]
    if f != F.top:
        moved.append(mutate_up(f, random.Random(seed)))
        assert f < moved[-1]
    if f != F.bottom:
        moved.append(mutate_down(f, np.random.default_rng(seed)))
        assert moved[-1] < f
    for g in moved:
        assert g.r2 == f.r2
        assert str(g) == str(FlowSum.from_table(g.table, C=g.C, r2=g.r2))


def test_a_walk_reaches_every_flow_and_follows_its_seed():
    def walk():
        dice, flows = random.Random(3), [FlowLattice(3, 1).bottom]
        for _ in range(1500):
            flows.append(mutate(flows[-1], dice))
        return flows

    assert set(walk()) == set(FlowLattice(3, 1))
    assert walk() == walk()


@pytest.mark.parametrize(("ell", "C"), [(12, 1), (40, 100)])
def test_the_one_move_just_below_the_top_is_found(ell, C):
    F = FlowLattice(ell, C)
    f = MinFlow([C] * ell, ell * C - 1, C=C)
    assert f < mutate_up(f, random.Random(1)) <= F.top
    if C == 1:
        assert mutate_up(F.top.lower_covers()[0], random.Random(1)) == F.top


def test_impossible_moves_say_so():
    F, dice = FlowLattice(2, 2), random.Random(1)
    for move, flow, cause in (
        (mutate_up, F.top, "top"),
        (mutate_down, F.bottom, "bottom"),
        (mutate, FlowLattice(0, 1).top, "only one element"),
    ):
        with pytest.raises(NoMoveError, match=cause):
            move(flow, dice)
    with pytest.raises(InputError, match="generator"):
        mutate(F.top, 1)
