"""Tables and runs as nodes, and the cone of a flow, read back from their files."""

import itertools
import re
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image

from ncca_lattice import FlowLattice, InputError, LimitError, MinFlow, Rule, limits, parse
from ncca_lattice.drawing import HasseDiagram, draw_cone
from ncca_lattice.drawing.hasse.insets import common_start
from ncca_lattice.drawing.hasse.sizes import PAGE
from tests import plain
from tests.drawing.shapes import SVG, boxes, groups, lines


def rectangles(path):
    found = re.findall(r"M(.*?),(.*?)h(.*?)v(.*?)h.*?z", path.get("d"))
    return abs(np.array(found, float))


@pytest.mark.parametrize("r2", [0, 1])
def test_a_table_has_the_values_darker_as_they_rise_and_the_terms_framed(r2):
    flows = FlowLattice(2, 2).sample(12, seed=1)
    flows = [f.with_r2(r2) for f in dict.fromkeys(flows)]
    greys = {}
    for f, node in zip(
        flows, groups(HasseDiagram(flows, labels="table").svg(), "node"), strict=True
    ):
        inset = node.find(f"{SVG}g")
        assert [int(x.text.replace("−", "-")) for x in inset.iter(f"{SVG}text")] == [*f.table]
        for path in inset.iter(f"{SVG}path"):
            words = [(2 - int(y / 9), int(x / w)) for x, y, w, _ in rectangles(path)]
            if path.get("stroke") == "#000000":
                assert words == [m.word for m in f.terms]
            elif path.get("fill") != "none":
                greys |= {f(a): sum(bytes.fromhex(path.get("fill")[1:])) for a in words}
    assert len(greys) >= 3
    assert (np.diff([greys[x] for x in sorted(greys)]) < -60).all()


def test_a_picture_is_the_run_of_each_rule_with_its_own_radii():
    rules = [Rule(f, r2=2) for f in FlowLattice(3, 1)]
    nodes = groups(HasseDiagram(rules, labels="picture").svg(), "node")
    runs = [plain.evolve_rule(rule, common_start(1), 20) for rule in rules]
    for run, node in zip(runs, nodes, strict=True):
        cells = np.zeros((21, 36), int)
        for x, y, width, _ in (rectangles([*node.iter(f"{SVG}path")][1]) / 1.25).astype(int):
            cells[y, x : x + width] = 1
        assert cells.tolist() == run
    assert len({str(run) for run in runs}) == len(rules)


@pytest.mark.parametrize(("labels", "poset"), [("table", "minimal_hasse"), ("picture", "hasse")])
def test_they_fit_a_page_and_reach_a_png(tmp_path, labels, poset):
    F = FlowLattice(*{"table": (2, 2), "picture": (3, 1)}[labels])
    diagram = HasseDiagram(getattr(F, poset)(), labels=labels)
    assert (np.array(diagram.size) <= np.add(PAGE, 0.01)).all()
    diagram.save(tmp_path / "a.png")
    assert np.asarray(Image.open(tmp_path / "a.png").convert("L")).mean() < 250


def test_limits(tmp_path):
    large = [MinFlow([100] * 40, k, C=100) for k in (1, 900)]
    assert len(groups(HasseDiagram(large, labels="picture").svg(), "inset")) == 2
    with pytest.raises(InputError, match="a node can show 128"):
        HasseDiagram(large, labels="table").svg()
    with pytest.raises(LimitError, match="428 nodes"):
        HasseDiagram(FlowLattice(4, 1), labels="table").svg()
    with limits(drawn=5), pytest.raises(LimitError, match="too many nodes"):
        draw_cone(parse("m(21,3)", C=2), tmp_path / "a.svg")


@pytest.mark.parametrize("name", ["textures", "gliders", "traffic", "m(121,4) v m(200,2)"])
def test_the_cone_has_each_value_and_each_edge_is_a_tight_window(run, tmp_path, name):
    rule = Rule.parse(name, C=2 if "(" in name else None)
    word = "1" * rule.ell
    assert run(f"explain '{rule}' {word} --C {rule.C} -o a.svg").status == 0
    svg, f = (tmp_path / "a.svg").read_text(encoding="utf-8"), rule.two_sided
    nodes = [re.findall(r"[−\d]+", x.find(f"{SVG}text").text) for x in groups(svg, "node")]
    expected = {"".join(map(str, a)): f(a) for a in plain.words(f.ell, f.C) if rule.flow(a)}
    assert {a: int(value.replace("−", "-")) for a, value in nodes} == expected
    edges = groups(svg, "edge")
    assert len(edges) == len(nodes) - len(f.terms)
    texts = [x.text for x in ElementTree.fromstring(svg).findall(f"{SVG}text")]
    for edge, marked in zip(edges, texts, strict=False):
        a, b = (nodes[int(i)][0] for i in re.findall(r"\d+", edge.get("id")))
        window, is_dashed = re.sub(r"\D", "", marked), bool(edge[0].get("stroke-dasharray"))
        assert (window[:-1], window[1:]) == ((b, a) if is_dashed else (a, b))
        assert rule(window) == (0 if is_dashed else f.C)
    assert svg.count("#ffdf8a") == len(f.explain(word).path)


def test_each_node_has_its_bounds_to_one_scale():
    flows = [f.with_r2(1) for f in FlowLattice(3, 1)]
    diagram = HasseDiagram(flows, labels="current")
    assert (np.array(diagram.size) <= np.add(PAGE, 0.01)).all()
    scales = []
    for f, node in zip(flows, groups(diagram.svg(), "node"), strict=True):
        band = [*node.iter(f"{SVG}polygon")][-1].get("points")
        x, y = np.array([point.split(",") for point in band.split()], float).T
        bounds = Rule(f).current_bounds()
        expected = np.array([*bounds.lower, *bounds.upper[-2:0:-1]], float)
        heights = y[0] - y
        assert np.allclose(x / 38, expected[:, 0], atol=0.002)
        scales.append((heights, expected[:, 1]))
    heights, currents = np.hstack(scales)
    assert np.allclose(heights / np.ptp(heights), currents / np.ptp(currents), atol=0.002)


@pytest.mark.slow
@pytest.mark.parametrize(
    "options",
    [{"labels": "current", "r2": 1}, {"labels": "picture"}, {"labels": "current", "width": "11cm"}],
)
def test_edges_among_large_nodes_do_not_merge(options):
    diagram = HasseDiagram(FlowLattice(2, 2).minimal_hasse(), **options)
    assert (np.array(diagram.size) <= np.add(PAGE, 0.01)).all()
    centres, halves = boxes(svg := diagram.svg())
    traces = []
    for corners in lines(svg).values():
        along = np.r_[0, np.hypot(*np.diff(corners, axis=0).T).cumsum()]
        traces.append(np.c_[*(np.interp(np.arange(0, along[-1], 1), along, x) for x in corners.T)])
        assert not (abs(traces[-1][:, None] - centres) < halves - 0.1).all(axis=2).any()
    for one, other in itertools.combinations(traces, 2):
        distances = np.hypot(*(one[:, None] - other).T).min(axis=0)
        assert (distances < 1.2).sum() < 25  # points of their length
