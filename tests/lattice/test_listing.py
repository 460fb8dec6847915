import itertools
import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ncca_lattice import FlowLattice, FlowSum, InputError, MinFlow, Rule
from ncca_lattice.lattice.listing.indexing import Indexer
from ncca_lattice.lattice.listing.walk import plain_blocks, take
from ncca_lattice.lattice.listing.walk_compiled import compiled_blocks
from ncca_lattice.lattice.sublattice import engine_of
from tests import known, plain
from tests.lattice.intervals import intervals


def rows(blocks):
    return [row for block in blocks for row in block.tolist()]


@pytest.mark.parametrize("size", [(0, 2), (1, 1), (2, 1), (3, 1), (1, 2)])
def test_flows_are_what_a_search_of_all_rule_tables_finds(size):
    assert sorted(Rule(f).code for f in FlowLattice(*size)) == plain.conserving_codes(*size)


@pytest.mark.parametrize("size", known.CODES)
def test_known_codes(size):
    assert sorted(Rule(f).code for f in FlowLattice(*size)) == [
        *map(int, known.CODES[size].split())
    ]


@pytest.mark.parametrize("size", [(4, 1), (5, 1), (2, 3)])
def test_the_listing_ascends_and_is_complete(size):
    tables = rows(FlowLattice(*size).tables())
    assert all(a < b for a, b in itertools.pairwise(tables))
    assert len(tables) == known.COUNTS[size]
    assert all(FlowSum.from_table(t, C=size[1]).rank == sum(t) for t in tables[::997])


@given(intervals(), st.data())
def test_compiled_and_plain_listings_agree_from_any_position(interval, data):
    start = data.draw(st.integers(0, interval.count() - 1))
    poset, first = engine_of(interval).poset, interval[start].table
    expected = rows(plain_blocks(poset, first, 100))
    assert len(expected) == interval.count() - start
    assert rows(compiled_blocks(poset, first, 7)) == expected == rows(interval.tables(start))


@pytest.mark.parametrize("size", [(8, 1), (3, 4), (1, 70)])
def test_compiled_and_plain_listings_agree_on_wide_tables(size):
    F = FlowLattice(*size)
    first = F.sample(seed=1)[0].table
    ways = (plain_blocks, compiled_blocks)
    slow, fast = (rows(take(way(engine_of(F).poset, first, 64), 150)) for way in ways)
    assert slow == fast
    assert len(fast) == 150


@pytest.mark.parametrize("size", [(0, 1), (1, 5), (4, 1), (2, 2)])
def test_every_position(size):
    F = FlowLattice(*size)
    flows = list(F)
    assert [F[i] for i in range(len(flows))] == flows
    assert F[-1] == F.top
    assert F[0] == F.bottom
    assert [F.index(f) for f in flows] == list(range(len(flows)))


@pytest.mark.slow
@pytest.mark.parametrize("size", [(3, 2), (2, 4), (6, 1), (1, 30)])
def test_positions_far_inside(size):
    F = FlowLattice(*size)
    start = F.count() * 5 // 7
    flows = list(F.flows(start, start + 1000))
    assert (F.index(flows[0]), F.index(flows[-1])) == (start, start + 999)
    assert F[start + 500] == flows[500]


def test_positions_agree_with_walking_there():
    F = FlowLattice(3, 2)
    tables = np.concatenate(list(F.tables()))
    assert len(tables) == known.COUNTS[3, 2]
    for i in range(0, len(tables), 500_003):
        assert F[i].table.tolist() == tables[i].tolist()


def test_listing_starts_without_a_count():
    first = list(FlowLattice(12, 1).flows(0, 3))
    assert [f.rank for f in first] == [0, 1, 2]


@given(intervals())
def test_representatives_are_the_first_of_their_class(interval):
    flows = list(interval)
    position = {f: i for i, f in enumerate(flows)}

    def is_first(f):
        images = f.reflect(), f.conjugate(), f.reflect().conjugate()
        return all(position.get(g, len(flows)) >= position[f] for g in images)

    assert list(interval.flows(representatives=True)) == list(filter(is_first, flows))


def test_lattices_are_values():
    F = FlowLattice(2, 2)
    interval = F.interval(F[3], F.top)
    for x in (F, interval):
        assert pickle.loads(pickle.dumps(x)) == x
        assert len({x, x.interval(x.bottom, x.top)}) == 1
    assert F[3] in interval
    assert F.bottom not in interval
    assert MinFlow("11", 1, C=1) not in F
    assert "m(11,1)" not in F


def test_bad_positions_and_intervals():
    F = FlowLattice(2, 2)
    for kind in (IndexError, ValueError):
        with pytest.raises(kind, match="no position 144"):
            F[144]
    with pytest.raises(InputError, match="Give the lower one first"):
        F.interval(F.top, F.bottom)
    with pytest.raises(InputError, match=r"lies outside \[m"):
        F.interval(F[3], F.top).index(F.bottom)
    assert list(F.tables(144)) == [] == list(F.tables(5, 5))


def test_positions_at_length_1_are_those_of_the_general_method():
    F = FlowLattice(1, 25)
    for interval in (F, F.interval(F[10**6], F[10**6] | F[-(10**15)])):
        general = Indexer(engine_of(interval).counter)
        for position in (interval.count() * i // 11 for i in range(11)):
            assert interval[position].table.tolist() == general.table_at(position).tolist()
            assert interval.index(interval[position]) == position
