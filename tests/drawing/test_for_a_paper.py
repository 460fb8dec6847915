"""What an author can set, and what is said when a figure cannot be read."""

import pickle
import re
import warnings
from pathlib import Path

import numpy as np
import pytest
from matplotlib.figure import Figure
from PIL import Image

from ncca_lattice import FlowLattice, InputError, Rule
from ncca_lattice.drawing import HasseDiagram, plot_current
from tests.drawing import shapes

F = FlowLattice(2, 2)
CURRENTS = "hasse --ell 2 --C 2 --labels current --r2 1"
PROVED = "current --proved --period 1 --starts 0"


def words_in(path):
    """Matplotlib writes each text into a comment."""
    return re.findall("<!-- (.*?) -->", Path(path).read_text(encoding="utf-8"))


def test_a_plot_is_never_titled_with_a_file(run):
    Rule(F[40], 1).save("own.json")
    Rule.parse("traffic").save("named.json")
    assert run(f"{PROVED} @own.json @named.json -o a.svg").lines
    words = " ".join(words_in("a.svg"))
    assert "json" not in words
    assert "traffic" in words
    assert str(Rule(F[40], 1)) in words
    assert "measured" not in words


@pytest.mark.slow
@pytest.mark.parametrize(
    "command", [PROVED, "current --width 60", "phases --width 200 --transient 50 --at 0.2,0.6"]
)
def test_a_title_and_a_size(run, command):
    line = f"{command} traffic quick-start --title '$A$ & 5%' --title B --size 10x7.5cm"
    assert run(f"{line} -o a.svg").lines
    assert any(x.startswith("$A$ &amp; 5%") for x in words_in("a.svg"))
    assert run(f"{line} -o a.png").lines
    assert Image.open("a.png").size == pytest.approx((240 * 10 / 2.54, 240 * 7.5 / 2.54), abs=1)


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--title A --title B -o a.pdf", "once for each rule"),
        ("--title A", "describe a picture"),
        ("--size 8x6cm -o a.csv", "describe a picture"),
        ("--size 8x6 -o a.pdf", "8.5x6cm"),
        ("--size 1x1cm -o a.pdf", "between 3.5cm"),
        ("--starts 0 -o a.pdf", "starts"),
        ("--proved --starts 0 --width 50 -o a.pdf", "Leave --width out"),
    ],
)
def test_no_flag_of_a_plot_is_ignored(run, flags, cause):
    answer = run(f"current traffic {flags}")
    assert answer.status == 2
    assert cause in answer.err


def test_panels_share_their_axes(tmp_path):
    rules = map(Rule.parse, ["traffic", "fukui-ishibashi", "stick-mantis"])
    figure = plot_current([x.current_bounds() for x in rules], tmp_path / "a.pdf").figure
    assert len(figure.axes) == 3
    assert len({(axes.get_xlim(), axes.get_ylim()) for axes in figure.axes}) == 1
    with pytest.raises(InputError, match="has a size already"):
        plot_current(Rule(F[3]).current_bounds(), ax=Figure().add_subplot(), size="8x6cm")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("labels", "words"),
    [("current", "density"), ("table", "00 01 02 / 10"), ("key", "18. m(22,4)")],
)
def test_the_note_moves_to_the_caption(run, labels, words):
    answer = run(f"hasse --ell 2 --C 2 --labels {labels} --no-note -o a.svg")
    assert words in answer.out
    bare = HasseDiagram(F.poset(), labels=labels, note=False)
    assert pickle.loads(pickle.dumps(bare)).svg() == bare.svg() == Path("a.svg").read_text("utf-8")
    centres, halves = shapes.boxes(bare.svg())
    assert (centres + halves)[:, 1].max() > bare.size[1] - 3


@pytest.mark.parametrize("r2", [0, 1])
def test_currents_are_readable_on_a_page_and_have_one_scale(r2):
    diagram = HasseDiagram(F.poset(), labels="current", r2=r2)
    scales = set()
    for node in diagram._drawing.scene.nodes:
        bounds = Rule(node.flow).current_bounds()
        span = np.ptp([float(y) for _, y in bounds.lower + bounds.upper])
        scales.add(round(np.ptp(np.array(node.inset.polygons[-1].corners)[:, 1]) / span, 6))
    (points,) = scales
    assert points >= 12
    assert diagram.size[1] <= 500.01


def test_merged_edges_get_advice_that_works(run):
    said = run(f"{CURRENTS} --width 8.5cm -o a.svg").err
    advice = re.search("edges run into others.* With (.*?), ", said)[1]
    assert run(f"{CURRENTS} {advice} -o a.svg").err == ""


def test_two_edges_merge_only_if_they_run_together():
    bottom, left, right, top = FlowLattice(1, 3).interval(*SQUARE)
    for apart, merge in ((0.1, True), (40, False)):
        places = {bottom: (0, 0), left: (0, 100), right: (apart, 140), top: (0, 400)}
        with warnings.catch_warnings(record=True, action="always") as caught:
            HasseDiagram(places, labels="none", layout=places).svg()
        assert any("cannot be traced" in str(x.message) for x in caught) == merge


SQUARE = next((f, g[0] | g[1]) for f in FlowLattice(1, 3) if len(g := f.upper_covers()) == 2)


@pytest.mark.slow
def test_the_lattice_gets_its_best_picture(run):
    said = run("hasse --ell 2 --C 2 --of lattice -o a.svg").err
    assert "With --labels key, it fits a page" in said
    assert run("hasse --ell 2 --C 2 --of lattice --labels key -o a.svg").err == ""


def test_the_kinds_of_edge_differ_in_grey():
    scene = HasseDiagram(FlowLattice(1, 4), edges="word")._drawing.scene
    assert len({stroke.dashes for stroke in scene.strokes}) == 4


def test_own_places(tmp_path):
    usual = HasseDiagram(FlowLattice(1, 3))
    again = HasseDiagram(FlowLattice(1, 3), layout=usual.positions)
    assert np.allclose([*again.positions.values()], [*usual.positions.values()])

    chain = list(FlowLattice(2, 1))
    zigzag = {str(f): (i % 2, i) for i, f in enumerate(chain)}
    small = pickle.loads(pickle.dumps(HasseDiagram(chain, layout=zigzag)))
    x, y = np.array([small.positions[f] for f in chain]).T
    assert np.allclose(np.diff(y), x[1] - x[0])
    assert y[1] - y[0] > 20
    assert HasseDiagram(chain, layout=zigzag, width=200, height=300).size == pytest.approx(
        (200, 300), abs=1
    )
    for suffix in ("svg", "pdf", "tex", "html", "dot", "json"):
        small.save(tmp_path / f"a.{suffix}")
    with pytest.warns(UserWarning, match="4 edges would not lead upward"):
        HasseDiagram(chain, layout={f: (i, 0) for i, f in enumerate(chain)}).svg()
    with pytest.warns(UserWarning, match="larger than a page"):
        assert HasseDiagram(chain, layout={f: (0, 9**i) for i, f in enumerate(chain)}).size
    with pytest.raises(InputError, match="needs"):
        HasseDiagram(chain, layout=zigzag, height=20).svg()


@pytest.mark.parametrize(
    ("place", "cause"),
    [
        (None, "no place"),
        ((0, 1), "the place of"),
        (3, "a pair"),
        ((0, "a"), "The y"),
        ((0, np.nan), "m\\("),
    ],
)
def test_a_bad_place_is_named(place, cause):
    chain = list(FlowLattice(2, 1))
    with pytest.raises(InputError, match=cause):
        HasseDiagram(chain, layout={f: (0, i) for i, f in enumerate(chain)} | {chain[0]: place})
