"""Diagrams of any flows, with the user's labels and colours, and the additive layout."""

import json
import warnings
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pygraphviz
import pytest
from matplotlib.colors import to_rgb

from ncca_lattice import FlowLattice, InputError, MinFlow, Rule, hasse_graph
from ncca_lattice.drawing import HasseDiagram
from ncca_lattice.drawing.hasse.colours import FILLS
from tests import known
from tests.drawing import shapes
from tests.drawing.test_hasse import labels
from tests.drawing.test_layout import PAGE, assert_clear

F = FlowLattice(2, 2)
S = [f for f in F if f == f.conjugate()]
AWKWARD = r'<b>&amp; "x" $\oops{ 50% \N_#^~'


@pytest.fixture(autouse=True)
def no_other_warnings():
    with warnings.catch_warnings(action="error", category=UserWarning):
        yield


def test_a_collection_its_rules_and_anybodys_graph_give_one_picture():
    graph = nx.DiGraph()
    graph.add_nodes_from(S)
    graph.add_edges_from(hasse_graph(S).edges)
    diagram = HasseDiagram(S)
    assert diagram.svg() == HasseDiagram(Rule(f) for f in S).svg() == HasseDiagram(graph).svg()
    assert HasseDiagram(Rule(f, 1) for f in S).svg() == HasseDiagram(S, r2=1).svg()
    assert_clear(diagram, graph)
    places = diagram.positions
    assert len({y for _, y in places.values()}) == 3
    assert np.ptp([y + places[f.reflect()][1] for f, (_, y) in places.items()]) < 0.01


def test_a_graph_that_is_not_the_order_is_drawn_as_given_with_a_warning():
    with pytest.warns(
        UserWarning, match=r"lacks 12 of the 12 covers.*HasseDiagram\(list\(graph\)\)"
    ):
        assert HasseDiagram(F.hasse().subgraph(S)).data()["edges"] == []
    upside_down = hasse_graph(S).reverse()
    with pytest.warns(UserWarning, match="12 of its edges do not lead up"):
        assert len(shapes.lines(HasseDiagram(upside_down).svg())) == 12


@pytest.mark.slow
def test_the_command_draws_matches_files_and_what_they_generate(run, tmp_path):
    data = run("hasse --ell 2 --C 3 --where reversible --json").json
    assert (len(data["nodes"]), len(data["edges"])) == known.REVERSIBLE_POSET_2_3
    (tmp_path / "a.txt").write_text("m(1,1)\nm(2,1)\nm(1,1)\n")
    status, out, err = run("hasse --rules a.txt --C 3 --generate -o a.svg")
    assert status == 0
    assert "F(1,3): 4 flows, 4 covers" in out
    assert "left out 1 rule" in err
    assert len(run("hasse --ell 2 --C 5 --where reversible --json").json["nodes"]) == 471
    assert "--where or --rules" in run("hasse --ell 2 --C 2 --generate").err


def test_labels_and_attributes_stay_text_in_every_format(tmp_path):
    graph = hasse_graph(S)
    graph.nodes[S[1]].update(note=AWKWARD, size=np.int8(3), flow=S[1])
    diagram = HasseDiagram(
        graph, labels={Rule(S[0]): AWKWARD}, colours=lambda f: "navy" * (f == S[2]) or None
    )
    for suffix in ("json", "graphml", "dot", "html", "png"):
        diagram.save(tmp_path / f"a.{suffix}")
    assert {AWKWARD, "m(22,4)"} <= set(labels(diagram.svg()))
    assert 'fill="#000080"' in diagram.svg()
    own = {"note": AWKWARD, "size": 3, "flow": str(S[1])}
    data = json.loads((tmp_path / "a.json").read_text("utf-8"))
    assert (data["labels"], data["attributes"]) == ({str(S[0]): AWKWARD}, {str(S[1]): own})
    nodes = nx.read_graphml(tmp_path / "a.graphml").nodes
    assert nodes[str(S[0])]["label"] == AWKWARD
    assert own.items() <= nodes[str(S[1])].items()
    dot = pygraphviz.AGraph(tmp_path / "a.dot")
    assert dot.get_node("n1").attr["size"] == "3"
    assert AWKWARD in "".join(ElementTree.fromstring(dot.draw(None, "svg", "dot")).itertext())
    assert "<b>" not in (tmp_path / "a.html").read_text("utf-8")


def test_highlights_take_names_and_rules_and_never_pass_in_silence():
    G, traffic = FlowLattice(2, 1), Rule.parse("traffic")
    for given in (["m(10,1)"], ["184"], "traffic", [traffic], traffic.flow):
        assert HasseDiagram(G, highlight=given).data()["highlighted"] == ["m(10,1)"]
    assert len(HasseDiagram(G, below=traffic).data()["highlighted"]) == 4
    for options in (
        {"highlight": [MinFlow("10", 1, C=2)]},
        {"below": 3},
        {"colours": {traffic: "?"}},
    ):
        with pytest.raises(InputError):
            HasseDiagram(G, **options)
    with pytest.warns(UserWarning, match="does not show"):
        HasseDiagram(G.minimal_hasse(), highlight=[G.bottom])


def test_several_highlights_differ_in_grey_and_have_a_legend(run, tmp_path):
    data = run(
        'hasse --ell 2 --C 2 --highlight "m(10,1)" --highlight "m(02,2)" --json -o a.svg'
    ).json
    tops = MinFlow("10", 1, C=2), MinFlow("02", 2, C=2)
    kinds = {str(m): tuple(m <= top for top in tops) for m in F.minimal_flows()}
    assert set(data["highlighted"]) == {name for name, kind in kinds.items() if any(kind)}
    assert len({(kinds[name], colour) for name, colour in data["colours"].items()}) == 3
    assert "≤ m(10,1) and ≤ m(02,2)" in labels((tmp_path / "a.svg").read_text("utf-8"))
    greys = [np.dot(to_rgb(fill), (0.299, 0.587, 0.114)) for fill in FILLS]
    assert np.diff(greys).max() < -0.08


@pytest.mark.parametrize("size", [(1, 1), (1, 4), (3, 1), (2, 2)])
def test_in_the_additive_layout_covers_at_one_word_are_parallel(size):
    G = FlowLattice(*size)
    graph = G.hasse()
    diagram = HasseDiagram(graph, layout="additive", edges="word")
    assert_clear(diagram, graph)
    places, steps = {f: np.array(x) for f, x in diagram.positions.items()}, {}
    for f, g in graph.edges:
        steps.setdefault((g.table - f.table).argmax(), []).append(places[g] - places[f])
    assert all(np.ptp(own, axis=0).max() < 1e-6 for own in steps.values())
    assert len({round(own[0][0]) for own in steps.values()}) == len(steps)
    assert places[G.top][0] == pytest.approx(places[G.bottom][0], abs=0.01)
    assert {len(corners) for corners in shapes.lines(diagram.svg()).values()} == {2}
    assert (np.array(diagram.size) <= PAGE).all()
    assert diagram.svg().count('stroke-width="1.2"') == len(steps)  # the lines of the legend


def test_graphml_with_mixed_attributes_reads_back(tmp_path):
    graph = FlowLattice(2, 1).minimal_hasse()
    for node, a, b in zip(graph, (True, 2, False, 0), (True, "x", 1.5, 2), strict=True):
        graph.nodes[node].update(a=a, b=b)
    HasseDiagram(graph).save(tmp_path / "a.graphml")
    nodes = nx.read_graphml(tmp_path / "a.graphml").nodes.values()
    assert [(x["a"], x["b"]) for x in nodes] == [(1, "True"), (2, "x"), (0, "1.5"), (0, "2")]


def test_edges_that_are_no_covers_get_a_warning():
    covers = FlowLattice(2, 2).minimal_hasse().number_of_edges()
    order = nx.transitive_closure(FlowLattice(2, 2).minimal_hasse())
    with pytest.warns(
        UserWarning, match=f"{order.number_of_edges() - covers} of its edges are no covers"
    ):
        HasseDiagram(order)
