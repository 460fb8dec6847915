import networkx as nx
import numpy as np
import pytest
from hypothesis import example, given, settings

from ncca_lattice import FlowLattice, LimitError, Restriction
from ncca_lattice.lattice.poset import covers
from ncca_lattice.lattice.sublattice import engine_of
from tests import known, plain
from tests.lattice.intervals import sets


@pytest.mark.parametrize("size", known.POSETS)
def test_known_posets(size):
    graph = FlowLattice(*size).minimal_hasse()
    assert isinstance(graph, nx.DiGraph)
    assert (len(graph), graph.number_of_edges()) == known.POSETS[size]


@pytest.mark.parametrize("size", [(1, 1), (1, 6), (2, 3), (3, 2), (5, 1)])
def test_minimal_covers_agree_with_comparing_all_pairs(size):
    graph = FlowLattice(*size).minimal_hasse()
    assert set(graph.edges) == plain.covers(list(graph))


@settings(max_examples=30)
@given(sets())
@example(FlowLattice(2, 2).restrict(windows={"121": 1}))
@example(FlowLattice(3, 1))
def test_what_the_docstrings_say_of_every_kind_of_set(S):
    minimal, whole = S.minimal_hasse(), S.hasse()
    assert list(whole) == list(S)
    assert set(whole.edges) == plain.covers(list(whole))
    irreducible = S.join_irreducibles()
    assert set(irreducible) == {f for f in whole if whole.in_degree(f) == 1}
    assert irreducible == [min(f for f in whole if m <= f) for m in S.minimal_flows()]
    assert all(m <= S.top and not m <= S.bottom for m in S.minimal_flows())
    assert list(minimal) == (irreducible if isinstance(S, Restriction) else S.minimal_flows())
    if len(minimal):
        assert set(minimal.edges) == plain.covers(list(minimal))
    assert S.poset_height() == len(nx.dag_longest_path(minimal))
    assert S.poset_width() == max(map(len, nx.antichains(nx.DiGraph(minimal))))
    widest = [irreducible[S.minimal_flows().index(m)] for m in S.widest_antichain()]
    assert len(widest) == S.poset_width()
    assert not any(f < g for f in widest for g in widest)
    assert set(S.meet_irreducibles()) == {f for f in whole if whole.out_degree(f) == 1}
    paths = {S.bottom: 1}
    for f in list(whole)[1:]:
        paths[f] = sum(paths[lower] for lower in whole.predecessors(f))
    assert S.maximal_chain_count() == paths[S.top]
    heights = list(nx.shortest_path_length(whole, S.bottom).values())
    assert S.rank_sizes() == np.bincount(heights).tolist()
    assert max(heights) == S.minimal_flow_count()
    rank = S[S.count() // 2].rank
    assert list(S.flows(rank=rank)) == [f for f in S if f.rank == rank]
    assert len(whole).bit_length() <= engine_of(S).poset.count_bits(len(minimal))
    assert whole.graph.items() >= {"of": "lattice", "ell": S.ell, "C": S.C, "set": str(S)}.items()


def test_covers_come_once_and_in_order_however_the_work_is_cut(monkeypatch):
    monkeypatch.setattr(covers, "_WORK_SIZE", 1000)
    F = FlowLattice(3, 2)
    found = [tuple(pair) for pair in covers.poset_covers(engine_of(F).poset).tolist()]
    assert found == sorted(set(found))
    assert len(found) == known.POSETS[3, 2][1]


def test_intervals_are_values():
    F = FlowLattice(2, 1)
    assert len({F, F.interval(F.bottom, F.top), F.interval(F[1], F[2]), FlowLattice(2, 2)}) == 3
    assert hash(F) != hash(F.interval(F[1], F[2]))


@pytest.mark.parametrize("size", known.SAGE)
def test_invariants_agree_with_sagemath(size):
    F = FlowLattice(*size)
    assert (F.cover_count(), F.maximal_chain_count(), F.poset_width()) == known.SAGE[size]


@pytest.mark.parametrize("size", [(3, 1), (1, 4)])
def test_the_mobius_function_inverts_the_order(size):
    F = FlowLattice(*size)
    order = np.array([[f <= g for g in F] for f in F], int)
    mobius = np.array([[F.mobius(f, g) for g in F] for f in F])
    assert np.array_equal(order @ mobius, np.eye(F.count()))


def test_the_empty_poset():
    F = FlowLattice(0, 3)
    assert (len(F.minimal_hasse()), len(F.hasse()), F.maximal_chain_count()) == (0, 1, 1)


@pytest.mark.parametrize("size", [(3, 2), (8, 1), (40, 100)])
def test_a_diagram_past_the_limit_is_refused_with_its_size(size):
    with pytest.raises(LimitError, match=r"has .* flows.*`interval`"):
        FlowLattice(*size).hasse()
