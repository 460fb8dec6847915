import json
import re
import subprocess
import sys
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pygraphviz
import pytest
from matplotlib.figure import Figure
from PIL import Image

from ncca_lattice import FlowLattice, InputError, LimitError, MinFlow, parse
from ncca_lattice.drawing import HasseDiagram
from tests import known

SVG = "{http://www.w3.org/2000/svg}"
F = FlowLattice(2, 2)


def labels(svg):
    return [text.text for text in ElementTree.fromstring(svg).iter(f"{SVG}text")]


def test_svg_has_the_names_and_no_arrowheads():
    svg = HasseDiagram(F.minimal_hasse(), r2=1).svg()
    assert {parse(name, C=2) for name in labels(svg)} == set(F.minimal_flows())
    assert all(";" in name for name in labels(svg))
    edges = [g for g in ElementTree.fromstring(svg).iter(f"{SVG}g") if g.get("class") == "edge"]
    assert len(edges) == 35
    assert not any(edge.findall(f"{SVG}polygon") for edge in edges)


def test_labels_by_code():
    svg = HasseDiagram(FlowLattice(3, 1).hasse(), labels="code", note=False).svg()
    assert sorted(labels(svg)) == known.CODES[3, 1].split()


def test_data_formats_hold_the_same_graph(tmp_path):
    f = MinFlow("21", 2, C=2)
    diagram = HasseDiagram(F.hasse(), below=f)
    for suffix in ("json", "graphml", "dot"):
        diagram.save(tmp_path / f"a.{suffix}")
    edges = {(str(lower), str(upper)) for lower, upper in F.hasse().edges}
    data = json.loads((tmp_path / "a.json").read_text("utf-8"))
    assert (
        set(map(tuple, data["edges"]))
        == edges
        == set(nx.read_graphml(tmp_path / "a.graphml").edges)
    )
    assert data["highlighted"] == [str(g) for g in F if g <= f]
    dot = pygraphviz.AGraph(tmp_path / "a.dot")
    name = {x: str(parse(x.attr["label"].replace(r"\n", " "), C=2)) for x in dot.nodes()}
    assert {(name[lower], name[upper]) for lower, upper in dot.edges()} == edges
    marked = {name[x] for x in dot.nodes() if x.attr["penwidth"] == "2"}
    assert marked == set(map(str, F.minimal_flows()))


def test_strict_graphml_has_ids_that_the_schema_allows(run, tmp_path):
    assert run("hasse --ell 2 --C 2 --r2 1 --strict-ids -o a.graphml").status == 0
    assert run("hasse --ell 2 --C 2 --r2 1 -o b.graphml").status == 0
    strict, plain = (nx.read_graphml(tmp_path / f"{x}.graphml") for x in "ab")
    assert all(re.fullmatch(r"[\w.:-]+", node) for node in strict)
    assert set(nx.relabel_nodes(strict, dict(strict.nodes(data="name"))).edges) == set(plain.edges)
    assert "graphml" in run("hasse --ell 2 --C 2 --strict-ids").err


@pytest.mark.slow
def test_drawing_leaves_the_users_own_graphs_alone():
    program = """
import os, sys, pygraphviz
from ncca_lattice import FlowLattice
from ncca_lattice.drawing import HasseDiagram
def mine():
    graph = pygraphviz.AGraph("graph { node [fontname=Courier]; wide_words }")
    return graph.draw(None, "svg", "dot")
def ours():
    return HasseDiagram(FlowLattice(2, 2).minimal_hasse(), layout="dot").svg()
before = dict(os.environ)
drawn = {name: globals()[name]() for name in sys.argv[1:]}
assert dict(os.environ) == before
print(sorted(drawn.items()))
"""
    first, second = (
        subprocess.check_output([sys.executable, "-c", program, *order])
        for order in (("mine", "ours"), ("ours", "mine"))
    )
    assert first == second


def test_a_diagram_goes_on_the_users_axes():
    axes = Figure().add_subplot()
    diagram = HasseDiagram(F.minimal_hasse())
    assert diagram.plot(axes) is axes
    assert (axes.get_xlim()[1], axes.get_ylim()[1]) == diagram.size
    assert len(axes.collections[0].get_paths()) == 35


def test_png_and_pdf(tmp_path):
    diagram = HasseDiagram(F.minimal_hasse())
    diagram.save(tmp_path / "a.png")
    diagram.save(tmp_path / "a.PDF")
    assert 0.01 < (np.array(Image.open(tmp_path / "a.png").convert("L")) < 128).mean() < 0.2
    assert (tmp_path / "a.PDF").read_bytes().startswith(b"%PDF")


def test_notebooks_show_flows_as_latex_and_only_small_diagrams_as_pictures():
    assert (
        MinFlow("20", 2, C=2) | MinFlow("21", 3, C=2)
    )._repr_latex_() == r"$m(20,2) \vee m(21,3)$"
    assert len(labels(F.minimal_hasse()._repr_svg_())) == 18
    assert FlowLattice(6, 1).minimal_hasse()._repr_svg_() is None


def test_a_diagram_too_large_to_draw_is_still_exported(tmp_path):
    diagram = HasseDiagram(FlowLattice(8, 1).minimal_hasse())
    with pytest.raises(LimitError, match=r"1,024 nodes.*\.graphml"):
        diagram.save(tmp_path / "a.svg")
    diagram.save(tmp_path / "a.graphml")
    assert [len(nx.read_graphml(path)) for path in tmp_path.iterdir()] == [1024]


def test_another_graph_is_refused():
    with pytest.raises(InputError, match=r"F\.poset"):
        HasseDiagram(nx.path_graph(3))
