import random

import cellpylib
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ncca_lattice import (
    FlowLattice,
    InputError,
    LimitError,
    MinFlow,
    Rule,
    algorithm1,
    limits,
    random_start,
    strategies,
)
from ncca_lattice.automata import evolution
from ncca_lattice.automata.evolution_by_bits_compiled import bit_run
from ncca_lattice.automata.evolution_by_table_compiled import table_run
from ncca_lattice.lattice.random_flows import short_flow
from tests import plain

WIDTHS = st.sampled_from([1, 2, 3, 4, 5, 17, 62, 63, 64, 65, 127, 128, 130])


def start(rule, width):
    return random_start([1] * (rule.C + 1), width, seed=width)


def check_table_run(rule, width):
    rings = start(rule, width)[None]
    expected, past = plain.evolve_rule(rule, rings[0], 6), np.empty((1, 6, width), rings.dtype)
    table_run(rule.table, rule.r1, rule.r2, rule.C)(rings, 6, past)
    assert past[0].tolist() == expected[1:]
    assert rings[0].tolist() == expected[-1]


@given(strategies.rules(), WIDTHS)
def test_numpy_agrees_with_a_plain_loop(rule, width):
    rows = rule.evolve(start(rule, width), 6)
    assert rows.tolist() == plain.evolve_rule(rule, start(rule, width), 6)
    assert len(set(rows.sum(axis=1).tolist())) == 1


@given(strategies.rules(), WIDTHS)
def test_compiled_tables_agree_with_a_plain_loop(rule, width):
    check_table_run(rule, width)


@pytest.mark.slow
@pytest.mark.parametrize(("ell", "C"), [(0, 127), (1, 10), (1, 11), (1, 200), (1, 300), (16, 1)])
def test_compiled_tables_at_the_edges_of_their_types(ell, C):
    check_table_run(Rule(MinFlow([C - i % 2 for i in range(ell)], ell * C // 2, C=C), ell // 2), 33)


@given(strategies.rules(st.integers(0, 7), 1), WIDTHS)
def test_bit_parallel_runs_agree_with_a_plain_loop(rule, width):
    rings = start(rule, width)[None]
    bit_run(rule.table, rule.r1, rule.r2)(rings, 9, np.empty(0))
    assert rings[0].tolist() == plain.evolve_rule(rule, start(rule, width), 9)[-1]


@pytest.mark.slow
@given(strategies.rules(), WIDTHS)
def test_lazy_runs_agree_with_a_plain_loop(rule, width):
    with limits(table=1):
        lazy = Rule.parse(str(rule), C=rule.C).evolve(start(rule, width), 4)
    assert lazy.tolist() == plain.evolve_rule(rule, start(rule, width), 4)


def test_a_rule_too_large_for_a_table_agrees_with_algorithm_1():
    a = [90, 3, 100, 55, 0, 71, 100, 20, 64, 99]
    rule, cells = Rule(MinFlow(a, 580, C=100), r2=3), [*a, 7, 100, 42]

    def output(u):
        return u[-1] + algorithm1(a, 580, u[:-1], 100) - algorithm1(a, 580, u[1:], 100)

    assert rule.evolve(cells, 3).tolist() == plain.evolve(output, 7, 3, cells, 3)


@pytest.mark.parametrize("name", ["traffic", "staircase", "textures", "staircase-tripled"])
def test_many_starts_in_pieces_on_all_cores(name, monkeypatch):
    rule = Rule.parse(name)
    rings = np.array([random_start([1] * (rule.C + 1), 71, seed=i) for i in range(5)])
    before, expected = rings.copy(), np.array([plain.evolve_rule(rule, x, 25) for x in rings])
    monkeypatch.setattr(evolution, "use_compiled", lambda seconds: True)
    monkeypatch.setattr(evolution, "_WORK_AT_A_TIME", 3000)
    monkeypatch.setattr(evolution, "_WORTH_THREADS", 0)
    assert np.array_equal(rule.evolve(rings, 25), expected)
    assert np.array_equal(rule.advance(rings, 25), expected[:, -1])
    assert np.array_equal(rings, before)


def test_traffic_agrees_with_cellpylibs_own_rule_184():
    rule = Rule.parse("traffic")
    cells = start(rule, 50)
    theirs = cellpylib.evolve(cells[None], 21, lambda n, c, t: cellpylib.nks_rule(n, 184))
    assert np.array_equal(rule.evolve(cells, 20), theirs)


@pytest.mark.parametrize("r2", range(4))
@pytest.mark.parametrize("memoize", [False, True])
def test_cellpylib_takes_a_rule(r2, memoize):
    rule = Rule(FlowLattice(3, 2).sample(seed=r2)[0], r2)
    cells = start(rule, 30)
    theirs = cellpylib.evolve(cells[None], 11, rule, r=rule.radius, memoize=memoize)
    assert np.array_equal(rule.evolve(cells, 10), theirs)


def test_cellpylib_with_too_small_a_radius_is_told_so():
    rule = Rule.parse("stick-mantis")
    with pytest.raises(InputError, match="r=2"):
        cellpylib.evolve(start(rule, 30)[None], 3, rule)


def test_random_starts_follow_their_weights():
    shares = np.bincount(random_start([0.96, 0.1, 0, 0.3], 100_000, seed=1)) / 100_000
    assert shares == pytest.approx(np.array([0.96, 0.1, 0, 0.3]) / 1.36, abs=0.005)
    assert shares[2] == 0


@pytest.mark.parametrize(
    ("cells", "cause"),
    [([], "at least one cell"), ([0, 2], "state 2"), ([0.5], "whole"), ([[0], [0, 1]], "differ")],
)
def test_bad_rings(cells, cause):
    with pytest.raises(InputError, match=cause):
        Rule.parse("traffic").evolve(cells, 1)


def test_endless_runs_are_refused():
    with pytest.raises(LimitError, match="`advance`"):
        Rule.parse("traffic").evolve([0, 1], 10**12)
    with pytest.raises(LimitError, match="updates="):
        Rule.parse("traffic").advance([0, 1], 10**18)


@pytest.mark.parametrize("size", [(1, 9), (3, 2), (9, 4), (30, 100)])
def test_the_kernel_without_a_table_agrees_with_the_plain_run(size, monkeypatch):
    rng = random.Random(0)
    for width in (1, 5, 37):
        flow = plain.long_flow(FlowLattice(*size), width) | short_flow(FlowLattice(*size), rng)
        rule, runs = Rule(flow, rng.randint(0, flow.ell)), []
        for is_compiled in (False, True):
            monkeypatch.setattr(evolution, "use_compiled", lambda seconds, x=is_compiled: x)
            with limits(table=1):
                runs.append(rule.evolve(random_start([1] * (rule.C + 1), width, seed=1), 4))
        assert np.array_equal(*runs)
