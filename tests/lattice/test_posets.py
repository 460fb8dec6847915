"""Sets of flows, ranks and antichains, against the obvious loops."""

import itertools

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ncca_lattice import (
    FlowLattice,
    FlowSum,
    InputError,
    LimitError,
    MinFlow,
    Rule,
    hasse_graph,
    limits,
    strategies,
    sublattice,
)
from ncca_lattice.survey import survey
from tests import known
from tests.lattice.intervals import intervals


def some_flows(ell, C, most):
    return st.lists(strategies.flows(ell, C, max_terms=3), max_size=most)


@pytest.mark.slow
@given(some_flows(2, 2, 12) | some_flows(40, 100, 5))
def test_the_covers_are_the_transitive_reduction_of_the_order(flows):
    flows += [f | g for f, g in itertools.pairwise(flows)]
    order = nx.DiGraph([(f, g) for f in flows for g in flows if f < g])
    graph = hasse_graph(flows)
    assert set(graph) == set(flows)
    assert set(graph.edges) == set(nx.transitive_reduction(order).edges)


def test_known_posets():
    for size, where, expected in (
        ((2, 2), "self-conjugate", known.SELF_CONJUGATE_2_2),
        ((2, 3), "reversible", known.REVERSIBLE_POSET_2_3),
    ):
        graph = hasse_graph(survey(FlowLattice(*size), where=where).rules())
        assert (len(graph), graph.number_of_edges()) == expected


@given(some_flows(3, 2, 4))
def test_a_sublattice_is_the_closure_in_the_order_of_listing(flows):
    closed = set(flows)
    while new := {h for f in closed for g in closed for h in (f & g, f | g)} - closed:
        closed |= new
    assert sublattice(flows) == sorted(closed, key=lambda f: f.table.tolist())


def test_what_is_no_set_of_flows_is_refused():
    with limits(order=100), pytest.raises(LimitError, match="order="):
        sublattice(FlowLattice(2, 2).minimal_flows())
    for flows in ("m(10,1)", ["m(10,1)"], [MinFlow("10", 1, C=1), MinFlow("10", 1, C=2)]):
        with pytest.raises(InputError):
            hasse_graph(flows)


@given(intervals())
def test_the_flows_of_a_rank_and_the_widest_antichain(F):
    if F.count() < 2000:
        flows = list(F)
        for rank in (F.bottom.rank, (F.bottom.rank + F.top.rank) // 2, F.top.rank + 1):
            expected = [f for f in flows if f.rank == rank]
            assert list(F.flows(rank=rank)) == expected
            assert list(F.flows(1, 3, rank=rank)) == expected[1:3]
        own = set(F.minimal_flows())
        assert F.poset_width() == max(len(own.intersection(f.terms)) for f in flows)
    widest = F.widest_antichain()
    assert len(widest) == F.poset_width()
    assert not any(f <= g for f, g in itertools.permutations(widest, 2))


def test_a_rank_of_a_lattice_that_cannot_be_listed():
    F = FlowLattice(2, 5)
    # A flow of rank 7 is a join of minimal flows that have at most that rank.
    low = F.interval(F.bottom, FlowSum(m for m in F.minimal_flows() if m.rank <= 7))
    assert sum(map(len, F.tables(rank=7))) == low.rank_sizes()[7]


@pytest.mark.parametrize(("size", "width"), known.WIDTHS.items())
def test_known_widths(size, width):
    F = FlowLattice(*size)
    assert F.poset_width() == len(F.widest_antichain()) == width


def test_the_width_needs_no_poset():
    assert FlowLattice(2, 10**6).poset_width() == (10**6 + 1) ** 2 - 4
    assert FlowLattice(40, 1).poset_width() == 2**39 - 68_923_264_410  # binomial(39, 19)
    assert 0 < 101**40 - FlowLattice(40, 100).poset_width() < 10**23


def test_a_rule_stands_for_its_flow():
    F, rule = FlowLattice(2, 1), Rule.parse("traffic")
    assert rule in F
    assert F.index(rule) == 3
    assert F.mobius(rule, F.top) == -1
    assert list(F.interval(rule, rule)) == sublattice([rule]) == [rule.flow]
