"""Our pictures under a user's matplotlib settings, and the sizes that a refusal names."""

import io
import re
from pathlib import Path

import matplotlib
import numpy as np
import pytest
from matplotlib import pyplot, style
from matplotlib.figure import Figure
from matplotlib.text import Text
from PIL import Image

from ncca_lattice import FlowLattice, Rule, block_entropy, fundamental_diagram, phase_diagram
from ncca_lattice.drawing import HasseDiagram, SpaceTime, plot_current, plot_phases
from ncca_lattice.survey import survey

TRAFFIC = Rule.parse("traffic")


def test_tex_gets_none_of_our_letters():
    with matplotlib.rc_context({"text.usetex": True}):
        axes = plot_current(fundamental_diagram(TRAFFIC, [0.5], width=20), labels="a_b & 5%")
        figure = plot_phases(phase_diagram(TRAFFIC, [0.25], width=500, transient=500))
        for own in (axes.figure, figure):
            texts = [x for x in own.findobj(Text) if re.search("[ρ&_]", x.get_text())]
            assert texts
            assert not any(x.get_usetex() for x in texts)
            pyplot.close(own)


@pytest.mark.parametrize("part", [lambda figure: figure, lambda figure: figure.subfigures(1, 2)[0]])
def test_a_diagram_shows_on_a_dark_figure(part):
    with style.context("dark_background"):
        figure, stream = Figure(), io.BytesIO()
        HasseDiagram(FlowLattice(1, 1).minimal_hasse()).plot(part(figure).add_subplot())
        figure.savefig(stream, format="png")
    greys = np.asarray(Image.open(stream).convert("L"))
    assert np.median(greys) == 0
    assert greys.max() == 255


def test_files_do_not_follow_the_users_settings(tmp_path):
    picture = SpaceTime(TRAFFIC, init="1100", steps=3)
    picture.save(tmp_path / "a.pdf")
    with matplotlib.rc_context({"savefig.bbox": "tight", "savefig.facecolor": "red"}):
        picture.save(tmp_path / "b.pdf")
    assert (tmp_path / "a.pdf").read_bytes() == (tmp_path / "b.pdf").read_bytes()
    diagram = fundamental_diagram(TRAFFIC, [0.5], width=20)
    plot_current(diagram, tmp_path / "c.pdf", Figure().add_subplot())
    assert b"Type3" not in (tmp_path / "c.pdf").read_bytes()


@pytest.mark.slow
@pytest.mark.parametrize(
    "flags",
    [
        "--ell 2 --C 3 --where reversible --labels key --width 3cm --height 4cm",
        "--ell 2 --C 3 --width 4cm",
        "--ell 2 --C 2 --labels table --height 5cm",
        "--ell 1 --C 4 --of lattice --layout additive --width 2cm --height 3cm",
    ],
)
def test_the_size_that_a_refusal_names_works(run, flags):
    width, height = re.search(r"(\d+) × (\d+) pt", run(f"hasse {flags}").err).groups()
    assert run(f"hasse {flags} --width {width}pt --height {height}pt").lines


def test_a_long_key_leaves_the_diagram_its_room():
    rules = survey(FlowLattice(2, 3), where="reversible").rules()
    diagram = HasseDiagram(rules, labels="key", width="12cm", height="15cm")
    assert np.ptp([y for _, y in diagram.positions.values()]) > 0.45 * diagram.size[1]


@pytest.mark.slow
def test_the_legend_of_coloured_edges(run):
    svg = HasseDiagram(FlowLattice(2, 2).minimal_hasse(), edges="word").svg()
    assert "on the right" in svg
    assert "on the left" in svg
    assert "several" not in svg
    assert "does not apply" in run("hasse --ell 2 --C 3 --where reversible --edges word").err


def test_the_piece_of_a_run_is_typical_where_phases_coexist():
    with pytest.warns(UserWarning):
        found = phase_diagram(
            Rule.parse("crystalline"), [2.05], width=12_000, transient=6000, length=5
        )
        assert block_entropy(found.last_cells[0][172:228], 3) > 0.4


def test_the_proved_diagram_has_its_band_its_waves_and_its_dots():
    rule, traffic = Rule.parse("stick-mantis"), Rule.parse("traffic")
    measured = fundamental_diagram(rule, [0.25], width=40, starts=1)
    axes = plot_current(measured, ax=Figure().add_subplot(), period=2)
    bounds = rule.current_bounds(2)
    corners = {(float(x), float(y)) for x, y in bounds.lower + bounds.upper}
    assert set(map(tuple, axes.patches[0].get_xy())) == corners
    drawn = {tuple(point) for line in axes.lines for point in line.get_xydata()}
    ends = {(float(x), float(wave.current(x))) for wave in rule.waves(2) for x in wave.densities}
    assert drawn >= ends | {(0.25, measured.current[0])}
    both = plot_current(
        [bounds, traffic.current_bounds()], ax=Figure().add_subplot(), labels=["$a", "b"]
    )
    assert [x.get_text() for x in both.get_legend().get_texts()] == ["$a", "b"]
    assert len(both.patches) == 2
    assert bounds._repr_svg_().count("<svg") == 1


def test_edges_and_generators_are_named_in_the_legend(run):
    assert run("hasse --ell 1 --C 2 --of lattice --edges word -o a.svg").lines
    assert "raises f(2)" in Path("a.svg").read_text(encoding="utf-8")
    Path("a.txt").write_text("m(1,1)\nm(2,1)\n")
    assert "4 flows" in run("hasse --rules a.txt --C 3 --generate -o a.svg").out
    svg = Path("a.svg").read_text(encoding="utf-8")
    assert "generators" in svg
    assert svg.count("#ffdf8a") == 2 + 1
