"""Explanations, against shortest paths that networkx finds."""

import random
import re

import networkx as nx
import pytest

from ncca_lattice import FlowLattice, FlowSum, InputError, MinFlow, Rule, distance, parse
from tests import plain


@pytest.mark.parametrize("size", [(1, 4), (2, 2), (2, 3), (3, 2), (4, 1)])
def test_a_path_is_shortest_and_has_the_fewest_arcs_among_those(size):
    ell, C = size
    graph = FlowLattice(*size).de_bruijn_graph()
    costs = dict(
        nx.all_pairs_dijkstra_path_length(graph, weight=lambda a, b, x: 100 * x["length"] + 1)
    )
    chains = 0
    for a in plain.words(ell, C)[1:]:
        for b in plain.words(ell, C):
            length, arcs = divmod(costs[a][b], 100)
            why = MinFlow(a, sum(a), C=C).explain(b)
            assert length == distance(a, b, C=C)
            assert why.value == max(0, sum(a) - length)
            if why.value:
                assert (why.path[0], why.path[-1], len(why.path)) == (a, b, arcs + 1)
                assert nx.path_weight(graph, why.path, "length") == length
                chains += arcs > 1
            else:
                assert (why.term, why.path, why.factorisation) == (None, [], None)
    assert chains or ell == 1


def test_a_large_flow_needs_no_table():
    rng = random.Random(1)
    words = [[rng.randint(60, 100) for _ in range(40)] for _ in range(30)]
    f = FlowSum(MinFlow(a, sum(a), C=100) for a in words).with_r2(7)
    b = [*words[3][5:], 1, 2, 3, 4, 5]
    why = f.explain(b)
    assert why.value == f(b) == why.steps[-1].bound
    assert why.term in f.terms


def test_the_proof_in_each_form(run):
    why = parse("m(21,3)", C=2).explain("20")
    for text in (str(why), why._repr_html_(), run("explain m(21,3) 20 --C 2").out):
        assert "2 + f(21) − f(12) ≤ 2" in text
        assert "3 − 0·2 − 0 − 2 = 1" in text
    assert r"$f(12) \ge 3$" in why.latex
    assert why.latex.isascii()
    data = run("explain m(21,3) 20 --C 2 --json").json
    assert (data["value"], data["term"], data["path"]) == (1, "m(21,3)", ["21", "12", "20"])
    assert data["factorisation"] == ["21", "", "", "", "20"]
    assert "Give a WORD" in run("explain traffic").err
    assert "length 3, not 2" in run("explain traffic 101").err


def test_a_two_sided_flow_is_explained_in_its_own_values():
    why = Rule.parse("m(0,0;0)", C=1).explain("01")
    assert (why.value, why.term) == (-1, None)
    assert "No flow is lower" in str(why)
    assert Rule.parse("traffic").explain("11").value == 0


def test_compare_proves_each_term_of_the_lower_flow(run):
    for pair in ('"m(02,1) v m(11,1)" m(21,3)', 'm(21,3) "m(02,1) v m(11,1)"'):
        proofs = run(f"compare {pair} --C 2 --why --json").json["why"]
        assert [(x["path"][0], x["path"][-1]) for x in proofs] == [("21", "02"), ("21", "11")]
    assert "1 + g(20) − g(01) ≤ 2" in run("compare m(01,1) m(20,2) --C 2 --why").out
    assert run("compare m(101,1) m(001,1) --C 1 --why").out.count("is not below") == 2


def test_every_way_in_blames_a_window(run, tmp_path):
    table = [0, 0, 1, 1, 0, 0, 0, 0, 0]
    (tmp_path / "list.txt").write_text(" ".join(map(str, table)))
    for make in (
        lambda: FlowSum.from_table(table, C=2, r2=1),
        lambda: FlowSum.from_function(lambda a, b: table[3 * a + b], ell=2, C=2, r2=1),
    ):
        with pytest.raises(InputError, match="in the window 002, the cell that holds 0 gains 0"):
            make()
    assert "in the window 002" in run("show flux:0,0,1,1,0,0,0,0,0 --C 2").err
    assert "in the window" in run("show flow:0,0,1,1,0,0,0,0,0 --C 2").err
    assert "in the window" in run("survey --rules list.txt --layout flow --C 2").err


def test_of_several_terms_that_give_the_value_the_nearest_is_taken():
    choices = 0
    for f in FlowLattice(2, 3).sample(30, seed=0):
        for b in plain.words(2, 3):
            lengths = {len(m.explain(b).steps) for m in f.terms if m(b) == f(b) > 0}
            assert not lengths or len(f.explain(b).steps) == min(lengths)
            choices += len(lengths) > 1
    assert choices > 20


def test_a_small_table_is_shown_as_the_witness_of_the_upper_bound(run):
    f = parse("m(2,1;2) v m(2,0;2)", C=2)
    for text in (str(why := f.explain("01")), why.latex, why._repr_html_()):
        shown = dict(re.findall(r"h\((\d\d)\) = (-?\d)", text.replace("−", "-")))
        table = [int(shown[f"{x}{y}"]) for x, y in plain.words(2, 2)]
        assert FlowSum.from_table(table, C=2, r2=1) == f
    said = run("compare m(101,1) m(001,1) --C 1 --why").out
    assert "g(101) ≤ h(101) = 0" in said
    assert "f(001) ≤ h(001) = 0" in said
    assert "no less" not in said
    assert "h(" not in str(Rule.parse("staircase").explain("010110"))
