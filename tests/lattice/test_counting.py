from collections import Counter

import numpy as np
import pytest
import sympy
from hypothesis import given

from ncca_lattice import FlowLattice, InputError, LimitError, limits
from ncca_lattice.lattice.counting import parts, row_ranges_compiled, sweep_compiled
from ncca_lattice.lattice.counting.ordering_compiled import good_order
from ncca_lattice.lattice.counting.row_ranges_compiled import parts_at
from ncca_lattice.lattice.counting.sweep import Decisions, sweep
from ncca_lattice.lattice.sublattice import engine_of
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
    poset = engine_of(interval).poset
    assert sweep_compiled.compiled_sweep(Decisions.of_order(poset.leq), 64) == len(inside)
    assert poset.ell == 0 or parts.sum_of_parts(poset) == len(inside)


def test_the_compiled_sweep_carries_between_limbs():
    decisions = Decisions.of_order(engine_of(FlowLattice(1, 40)).poset.leq)
    assert sweep_compiled.compiled_sweep(decisions, 200) == sweep(decisions) > 2**128


def test_the_count_does_not_depend_on_the_order():
    poset = engine_of(FlowLattice(6, 1)).poset
    orders = [good_order(poset, seed=seed) for seed in (1, 2)]
    assert orders[0].tolist() != orders[1].tolist()
    for order in orders:
        decisions = Decisions.of_order(poset.leq).among(order)
        assert sweep_compiled.compiled_sweep(decisions, 64) == known.COUNTS[6, 1]


@pytest.mark.parametrize("size", known.COUNTS)
def test_half_the_values_at_the_full_word_give_the_known_counts(size):
    assert parts.sum_of_parts(engine_of(FlowLattice(*size)).poset) == known.COUNTS[size]


@pytest.mark.slow
def test_a_count_that_two_model_counters_confirm():
    assert FlowLattice(7, 1).count() == known.COUNT_7_1


@pytest.mark.parametrize("C", [3, 4])
def test_row_ranges_agree_with_known_counts(C):
    assert sum(x.size() for t in range(2 * C + 1) for x in parts_at(C, t)) == known.COUNTS[2, C]


def test_row_ranges_agree_with_the_sweep_and_with_ganak():
    F = FlowLattice(2, 5)
    by_sweep = parts.Sweep(2, 5, F.bottom.table.tolist(), F.top.table.tolist()).size()
    assert F.count() == by_sweep == 2_127_241_618_152_346


@pytest.mark.parametrize(("C", "t"), [(6, 4), (7, 3), (8, 2), (8, 14)])
def test_row_ranges_past_64_bits_agree_with_the_sweep_and_with_conjugation(C, t):
    sizes = {part: part.size() for part in parts_at(C, t)}
    assert all(sizes[part.conjugate()] == size for part, size in sizes.items())
    poset = engine_of(FlowLattice(2, C)).poset.with_full_word_at(t)
    assert sum(sizes.values()) == parts.sum_of_parts(poset) > 2**64


@pytest.mark.parametrize("largest", [2**20, 9**9])
def test_wide_products_are_exact(largest):
    numbers = np.random.default_rng(0).integers(largest, size=(9, 50), dtype=np.uint32)
    total = np.zeros(4, np.uint64)
    row_ranges_compiled._add_columns(total, numbers)
    assert int.from_bytes(total.tobytes(), "little") == numbers.astype(object).prod(axis=0).sum()


def test_a_count_resumes_and_does_damaged_parts_again(run, tmp_path, monkeypatch):
    line, done, size = "count --ell 2 --C 5 -o parts", [], parts._size
    assert run(line).lines == ["2127241618152346"]
    first, second, third = sorted((tmp_path / "parts/parts").iterdir())[:3]
    first.write_text(third.read_text("utf-8"))
    second.write_text(second.read_text("utf-8").replace('"flows": "', '"flows": "1'))
    third.unlink()
    monkeypatch.setattr(parts, "_size", lambda job: done.append(job) or size(job))
    assert run(line).lines == ["2127241618152346"]
    assert len(done) == 3
    with pytest.raises(InputError, match="another lattice"):
        FlowLattice(3, 2).count(folder=tmp_path / "parts")


@pytest.mark.slow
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
    with limits(memory=8), pytest.raises(LimitError, match=r"MiB at step.*memory="):
        FlowLattice(3, 3).count()


@pytest.mark.parametrize("size", [(8, 1), (3, 4), (40, 100), (1, 10**6)])
def test_a_hopeless_count_is_refused_before_it_starts(size):
    with pytest.raises(LimitError, match="minimal flows"):
        FlowLattice(*size).count()
