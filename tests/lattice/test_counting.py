from collections import Counter

import numpy as np
import pytest
import sympy
from hypothesis import given

from ncca_lattice import FlowLattice, LimitError, limits
from ncca_lattice.lattice.counting import sweep_compiled
from ncca_lattice.lattice.counting.ordering import good_order
from ncca_lattice.lattice.counting.row_ranges import counts_by_full_word
from ncca_lattice.lattice.counting.sweep import Decisions, sweep
from ncca_lattice.lattice.interval import engine_of
from tests import known
from tests.lattice.intervals import intervals


@pytest.mark.parametrize("size", known.COUNTS)
def test_known_counts(size):
    assert FlowLattice(*size).count() == known.COUNTS[size]


def test_known_counts_at_lengths_0_and_1():
    assert [FlowLattice(1, C).count() for C in range(1, 9)] == known.COUNTS_AT_LENGTH_1
    assert FlowLattice(0, 7).count() == 1


def test_a_count_past_64_bits_at_length_1():
    F = FlowLattice(1, 40)
    assert F.count() == sweep(Decisions.of_order(engine_of(F).poset.leq)) > 2**64


@given(intervals())
def test_both_sweeps_count_what_filtering_finds(interval):
    tables = np.concatenate(list(FlowLattice(interval.ell, interval.C).tables()))
    inside = tables[
        ((interval.bottom.table <= tables) & (tables <= interval.top.table)).all(axis=1)
    ]
    ranks = Counter(inside.sum(axis=1).tolist())
    assert interval.count() == len(inside)
    assert interval.rank_sizes() == [ranks[rank] for rank in sorted(ranks)]
    if interval.minimal_flow_count():
        assert engine_of(interval).counter.compiled(
            Decisions.of_order(engine_of(interval).poset.leq)
        ) == len(inside)


def test_the_compiled_sweep_carries_between_limbs_and_shares_between_threads(monkeypatch):
    monkeypatch.setattr(sweep_compiled, "_WORTH_THREADS", 0)
    monkeypatch.setattr(sweep_compiled, "cores", lambda: 3)
    decisions = Decisions.of_order(engine_of(FlowLattice(1, 40)).poset.leq)
    assert sweep_compiled.compiled_sweep(decisions, 200) == sweep(decisions) > 2**128


def test_the_count_does_not_depend_on_the_order():
    poset = engine_of(FlowLattice(6, 1)).poset
    orders = [good_order(poset, seed=seed) for seed in (1, 2)]
    assert orders[0].tolist() != orders[1].tolist()
    for order in orders:
        decisions = Decisions.of_order(poset.leq).among(order)
        assert sweep_compiled.compiled_sweep(decisions, 64) == known.COUNTS[6, 1]


@pytest.mark.parametrize("C", [1, 2, 3, 4])
def test_row_ranges_agree_with_known_counts(C):
    assert sum(counts_by_full_word(C)) == known.COUNTS[2, C]
    assert counts_by_full_word(C, reorder=True) == counts_by_full_word(C)


def test_row_ranges_agree_with_the_sweep_and_with_ganak():
    F = FlowLattice(2, 5)
    by_sweep = engine_of(F).counter.compiled(Decisions.of_order(engine_of(F).poset.leq))
    assert F.count() == by_sweep == 2_127_241_618_152_346


def test_row_ranges_past_64_bits_are_a_palindrome_inside_the_estimate():
    parts, estimate = counts_by_full_word(6), FlowLattice(2, 6).estimate(particles=2000, seed=0)
    assert parts == parts[::-1] and sum(parts) > 2**64
    assert abs(sum(parts) / estimate.value - 1) < 0.05


@pytest.mark.parametrize("size", [*known.CLASSES, (0, 1), (1, 1), (1, 4), (1, 5), (5, 1), (3, 2)])
def test_burnside_agrees_with_listing_one_of_each_class(size):
    F = FlowLattice(*size)
    listed = sum(len(block) for block in F.tables(representatives=True))
    assert F.class_count() == listed == known.CLASSES.get(size, listed)


def test_the_rank_polynomial():
    polynomial = FlowLattice(2, 2).rank_polynomial()
    assert isinstance(polynomial, sympy.Poly)
    assert polynomial.all_coeffs() == known.RANK_SIZES_2_2


def test_rank_sizes_of_a_lattice_that_needs_an_order():
    F = FlowLattice(3, 2)
    ranks = sum(np.bincount(block.sum(axis=1), minlength=82) for block in F.tables())
    assert F.rank_sizes() == ranks.tolist()


def test_a_count_keeps_to_its_memory():
    with limits(memory=8), pytest.raises(LimitError, match=r"MiB at step.*--max-memory"):
        FlowLattice(3, 3).count()


@pytest.mark.parametrize("size", [(8, 1), (3, 4), (40, 100), (1, 10**6)])
def test_a_hopeless_count_is_refused_before_it_starts(size):
    with pytest.raises(LimitError, match="minimal flows"):
        FlowLattice(*size).count()
