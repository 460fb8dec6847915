import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ncca_lattice import MinFlow, algorithm1, distance, strategies
from ncca_lattice.flows.distance import distances, word_array
from tests import plain


@pytest.mark.parametrize(("ell", "C"), [(0, 1), (1, 4), (2, 3), (3, 2), (5, 1)])
def test_distance_is_the_length_of_a_shortest_path(ell, C):
    graph = nx.MultiDiGraph()
    for u in plain.words(ell + 1, C):
        graph.add_edge(u[:-1], u[1:], weight=C - u[-1])
        graph.add_edge(u[1:], u[:-1], weight=u[-1])
    for a, lengths in nx.all_pairs_dijkstra_path_length(graph):
        assert {b: distance(a, b, C=C) for b in plain.words(ell, C)} == lengths


@given(strategies.minimal_flows(st.integers(0, 4), st.integers(1, 3)))
def test_tables_agree_with_algorithm_1(m):
    assert m.table.tolist() == plain.table(m)


# The capacities lie on both sides of each change of the integer type.
@pytest.mark.slow
@pytest.mark.parametrize("C", [1, 3, 4, 100, 1000, 10**4, 10**8, 10**9, 10**17, 10**30])
@given(data=st.data())
def test_values_without_a_table_agree_with_algorithm_1(C, data):
    letters = st.sampled_from([0, 1, C - 1, C])
    line = data.draw(st.lists(letters, min_size=14, max_size=14))
    i, j = data.draw(st.integers(0, 5)), data.draw(st.integers(0, 5))
    a, b = line[i : i + 9], line[j : j + 9]
    assert MinFlow(a, sum(a), C=C)(b) == algorithm1(a, sum(a), b, C)
    assert distance(a, b, C=C) == distances(*word_array([a, b], 9, C)[:, None], C)[0]


def test_long_words_need_no_table():
    a = [(7 * i) % 101 for i in range(40)]
    b = [*a[1:], 60]
    f, g = MinFlow(a, 900, C=100), MinFlow(b, 860, C=100)
    assert f(b) == algorithm1(a, 900, b, 100) == 860
    assert g < f
    assert f | g == f
    assert f & g == g
    assert len((f | MinFlow(b, 861, C=100)).terms) == 2
