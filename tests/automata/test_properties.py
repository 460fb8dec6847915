import networkx as nx
import pytest
from hypothesis import given

from ncca_lattice import FlowLattice, Rule, strategies
from tests import known, plain


def outputs(rule):
    return dict(zip(plain.words(rule.ell + 1, rule.C), rule.table.tolist(), strict=True))


def has_orphan(rule):
    """Whether some word has no predecessor, by the subset construction."""
    output, start = outputs(rule), frozenset(plain.words(rule.ell, rule.C))
    seen, waiting = {start}, [start]
    while waiting:
        states = waiting.pop()
        for y in range(rule.C + 1):
            after = frozenset(u[1:] for u in output if u[:-1] in states and output[u] == y)
            if not after:
                return True
            if after not in seen:
                seen.add(after)
                waiting.append(after)
    return False


def merges_two_rings(rule):
    """Whether a cycle of the pair graph leaves the diagonal."""
    output, graph = outputs(rule), nx.DiGraph()
    pairs = [(u, v) for u in output for v in output if output[u] == output[v]]
    graph.add_edges_from(((u[:-1], v[:-1]), (u[1:], v[1:])) for u, v in pairs)
    parts = nx.strongly_connected_components(graph)
    cyclic = [x for part in parts for x in part if len(part) > 1 or graph.has_edge(x, x)]
    return any(a != b for a, b in cyclic)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("size", "many"),
    [
        ((0, 2), 1),  # the identity
        ((3, 1), 4),  # the shifts
        ((1, 4), known.REVERSIBLE_AT_LENGTH_1[3]),
        *((size, known.REVERSIBLE[size]) for size in ((2, 1), (4, 1), (2, 2))),
    ],
)
def test_exact_tests_agree_with_other_methods(size, many):
    rules = [Rule(f) for f in FlowLattice(*size)]
    assert [rule.is_surjective() for rule in rules] == [not has_orphan(rule) for rule in rules]
    reversible = [rule.is_reversible() for rule in rules]
    assert reversible == [not merges_two_rings(rule) for rule in rules]
    assert sum(reversible) == many


@given(strategies.rules())
def test_cells_read(rule):
    output = outputs(rule)
    read = [
        i - rule.r1
        for i in range(rule.ell + 1)
        if any(output[u] != output[(*u[:i], 0, *u[i + 1 :])] for u in output)
    ]
    assert rule.cells_read() == read
    assert all(rule(u) == output[u] for u in list(output)[::17])


def test_symmetric_rules():
    rules = [Rule(f) for f in FlowLattice(2, 1)]
    assert [rule.code for rule in rules if rule.is_mirror_symmetric()] == [204]
    assert {rule.code for rule in rules if rule.is_self_conjugate()} == {170, 204, 240}
