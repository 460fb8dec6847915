import re

import numpy as np
import pytest

from ncca_lattice import FlowLattice, InputError, MinFlow
from ncca_lattice.drawing import HasseDiagram
from tests.drawing import shapes

ON_A_PAGE = [
    *(FlowLattice(*size).minimal_hasse() for size in ((2, 2), (3, 1), (4, 1), (1, 5))),
    *(FlowLattice(*size).hasse() for size in ((3, 1), (1, 4))),
]
PAGE = 345 * 72 / 72.27, 550 * 72 / 72.27


def assert_clear(diagram, graph):
    """Nodes are apart and on the page, and edges rise and miss all nodes but their own."""
    centres, halves = shapes.boxes(diagram.svg())
    overlaps = (abs(centres[:, None] - centres) < halves[:, None] + halves).all(axis=2)
    assert overlaps.sum() == len(graph)
    assert (centres >= halves).all()
    assert (centres + halves <= diagram.size).all()
    lines, flows = shapes.lines(diagram.svg()), list(graph)
    assert {(flows[i], flows[j]) for i, j in lines} == set(graph.edges)
    for ends, corners in lines.items():
        assert (np.diff(corners[:, 1]) <= 0).all()
        assert corners[0, 1] > corners[-1, 1]
        points = np.linspace(corners[:-1], corners[1:], 100).reshape(-1, 1, 2)
        touched = (abs(points - centres) < halves - 1).all(axis=2).any(axis=0)
        assert set(np.flatnonzero(touched)) <= set(ends)


@pytest.mark.slow
@pytest.mark.parametrize("graph", ON_A_PAGE, ids=lambda graph: str(graph.graph))
def test_small_diagrams_fit_a_page_with_straight_edges(graph):
    diagram = HasseDiagram(graph)
    assert_clear(diagram, graph)
    assert (np.array(diagram.size) <= PAGE).all()
    assert float(re.search(r'font-size="(.*?)"', diagram.svg())[1]) >= 8
    assert {len(corners) for corners in shapes.lines(diagram.svg()).values()} == {2}
    assert diagram.svg() == HasseDiagram(graph).svg()


@pytest.mark.slow
@pytest.mark.parametrize("size", [(2, 2), (3, 1), (4, 1), (1, 5), (2, 3)])
def test_a_minimal_flow_is_on_its_level_and_its_dual_at_the_mirrored_place(size):
    positions = HasseDiagram(FlowLattice(*size).minimal_hasse()).positions
    heights = sorted({(m.level, round(y, 3)) for m, (_, y) in positions.items()})
    assert len(heights) == len(dict(heights))
    assert heights == sorted(heights, key=lambda x: x[1])
    assert np.ptp([y + positions[m.dual()][1] for m, (_, y) in positions.items()]) < 0.01
    xs = np.array([(x, positions[m.dual()][0]) for m, (x, _) in positions.items()])
    off_the_middle = [m.level != m.dual().level for m in positions]
    is_mirror = np.allclose(*xs[off_the_middle].T, atol=0.5)
    assert is_mirror or np.ptp(xs.sum(axis=1)) < 0.5  # or else a half turn


def test_a_lattice_has_a_level_for_each_rank_and_reflection_as_its_mirror():
    diagram = HasseDiagram(FlowLattice(3, 1).hasse())
    positions = diagram.positions
    heights = sorted({(round(y, 3), f.rank) for f, (_, y) in positions.items()})
    assert [rank for _, rank in heights] == list(range(13))
    assert np.ptp([y + positions[f.reflect()][1] for f, (_, y) in positions.items()]) < 0.01
    assert shapes.crossings(diagram.svg()) == 0


def test_crossings_are_few():
    assert shapes.crossings(HasseDiagram(FlowLattice(1, 4).minimal_hasse()).svg()) >= 1  # K₃,₃
    assert shapes.crossings(HasseDiagram(FlowLattice(2, 2).minimal_hasse()).svg()) <= 28


def test_graphs_without_the_symmetry_still_get_straight_edges():
    F = FlowLattice(2, 2)
    whole = F.minimal_hasse()
    for graph in (
        whole.subgraph(list(whole)[3:]),
        F.interval(F.bottom, MinFlow("20", 2, C=2)).hasse(),
    ):
        diagram = HasseDiagram(graph)
        assert_clear(diagram, graph)
        assert {len(corners) for corners in shapes.lines(diagram.svg()).values()} == {2}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("size", "of", "options"),
    [
        ((2, 2), "minimal_hasse", {}),
        ((2, 2), "minimal_hasse", {"layout": "dot"}),
        ((2, 3), "minimal_hasse", {"labels": "short"}),
        ((5, 1), "minimal_hasse", {"labels": "short"}),
        ((3, 2), "minimal_hasse", {"labels": "key"}),
        ((2, 2), "hasse", {"labels": "key"}),
    ],
)
@pytest.mark.filterwarnings("ignore:.*cannot be traced")
def test_a_width_and_a_height_change_the_spacing_alone(size, of, options):
    graph = getattr(FlowLattice(*size), of)()
    diagram = HasseDiagram(graph, width="12cm", height="19cm", **options)
    assert_clear(diagram, graph)
    share = np.array(diagram.size) / (np.array([12, 19]) * 72 / 2.54)
    assert (share > 0.9).all()
    assert (share < 1.0001).all()
    assert float(re.search(r'font-size="(.*?)"', diagram.svg())[1]) >= 8


def test_graphvizs_layout_is_still_there():
    graph = FlowLattice(2, 2).minimal_hasse()
    diagram = HasseDiagram(graph, layout="dot")
    assert_clear(diagram, graph)
    assert diagram.positions != HasseDiagram(graph).positions


def test_text_that_cannot_be_legible_is_named_with_the_flag_that_helps(run):
    status, _, err = run("hasse --ell 2 --C 3 --width 3cm")
    assert status == 2
    assert "legible" in err
    assert "--labels short" in err
    status, _, err = run("hasse --ell 3 --C 2")
    assert status == 0
    assert "Shrunk to a page" in err
    assert "FILE.html" in err  # No labels would do.
    assert run("hasse --ell 2 --C 2").err == ""


@pytest.mark.parametrize("width", ["12", "12 furlongs", "-1cm", "0pt", float("nan"), "9999in"])
def test_a_bad_length_is_refused(width):
    with pytest.raises(InputError, match="width"):
        HasseDiagram(FlowLattice(2, 1).hasse(), width=width)
