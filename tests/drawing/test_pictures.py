import base64
import io
import re
from xml.etree import ElementTree

import numpy as np
import pytest
from matplotlib.figure import Figure
from PIL import Image

from ncca_lattice import Rule, fundamental_diagram, named_rules
from ncca_lattice.drawing import SpaceTime, canvas, draw_figures, plot_current
from ncca_lattice.drawing.gallery.figures import FIGURES


@pytest.mark.parametrize("time_down", [False, True])
def test_a_cell_is_one_block_and_time_goes_up(time_down):
    rule = Rule.parse("shift-right", C=2)
    picture = SpaceTime(rule, init=[2, 1, 0], steps=1, scale=3, time_down=time_down)
    first, second = [0, 127, 255], [255, 0, 127]
    cells = np.array([first, second] if time_down else [second, first])
    assert np.array_equal(Image.open(io.BytesIO(picture.png())), np.kron(cells, np.ones((3, 3))))


@pytest.mark.parametrize(
    "flags",
    [
        "textures --width 30",
        "gliders --r2 0 --density 0.1,1e-3,3 --time-down --scale 2",
        "shift-left --C 12 --init 12.0.3",
        "traffic --width 30 --mark 3",
    ],
)
def test_a_picture_records_the_command_that_remakes_it(run, tmp_path, flags):
    assert run(f"simulate {flags} --steps 20 -o first.png").status == 0
    command = Image.open(tmp_path / "first.png").text["Comment"]
    assert run(f"{command} -o second.png").status == 0
    assert (tmp_path / "first.png").read_bytes() == (tmp_path / "second.png").read_bytes()


def test_the_paths_lie_in_the_cells_of_their_particles():
    picture = SpaceTime(Rule.parse("gliders"), width=12, steps=30, seed=2, mark=1)
    others, marked = picture.plot(Figure().add_subplot()).collections
    points = {tuple(p) for lines in (others, marked) for line in lines.get_segments() for p in line}
    counted = np.zeros_like(picture.rows)
    for x, time in points:
        if -0.5 < x < 11.5:
            counted[int(time), round(x)] += 1
    assert np.array_equal(counted, picture.rows)
    seen = {(round(x) % 12, time) for line in marked.get_segments() for x, time in line}
    assert seen == {(x % 12, time) for time, x in enumerate(picture.trajectories[:, 1])}


def test_particles_on_the_command_line(run, tmp_path):
    line = "simulate traffic --init 1100 --steps 2 --particles"
    assert run(f"{line} --json").json["positions"] == [[0, 1], [0, 2], [1, 3]]
    assert run(f"{line} -o a.npy").status == 0
    assert np.load(tmp_path / "a.npy").tolist() == [[0, 1], [0, 2], [1, 3]]
    assert "no particle 2" in run(f"{line} --mark 2 -o a.png").err


def test_currents_go_on_the_users_axes():
    axes, diagram = Figure().add_subplot(), fundamental_diagram(Rule.parse("traffic"), [0.75, 0.25])
    assert plot_current(diagram, ax=axes) is axes
    assert axes.lines[-1].get_xydata().tolist() == [[0.25, 0.25], [0.75, 0.25]]


def test_other_formats(tmp_path):
    picture = SpaceTime(Rule.parse("traffic"), width=30, steps=20, seed=4)
    for suffix in ("svg", "pdf", "npy"):
        picture.save(tmp_path / f"a.{suffix}")
    _, description, image = ElementTree.parse(tmp_path / "a.svg").getroot()
    assert description.text == picture.command
    assert (
        base64.b64decode(image.get("{http://www.w3.org/1999/xlink}href").split(",")[1])
        == picture.png()
    )
    assert b"--seed 4" in (tmp_path / "a.pdf").read_bytes()
    assert np.array_equal(np.load(tmp_path / "a.npy"), picture.rows)


def test_a_label_stays_text_in_a_plot(tmp_path, monkeypatch):
    monkeypatch.setitem(canvas.STYLE, "svg.fonttype", "none")  # text, and not its outlines
    diagram = fundamental_diagram(Rule.parse("traffic"), [0.2], width=20)
    label = r"_$\oops{$ <b> & --> x"
    plot_current([diagram], tmp_path / "a.svg", labels=[label + "1"], note=label + "2")
    text = "".join(ElementTree.parse(tmp_path / "a.svg").getroot().itertext())
    assert label + "1" in text
    assert label + "2" in text


@pytest.mark.slow
def test_the_gallery_is_whole_and_the_same_on_every_run(tmp_path):
    written = draw_figures(tmp_path / "all")
    assert set(written) == set((tmp_path / "all").iterdir())
    page = (tmp_path / "all" / "index.html").read_text("utf-8")
    shown = re.findall(r'<img src="([^"]+)"', page)
    assert len(shown) == len(FIGURES)
    assert {*shown} <= {path.name for path in written}

    for path in written:  # An article's text is 345 by 550 points.
        if path.suffix == ".svg":
            size = re.search(r'width="([\d.]+)pt" height="([\d.]+)pt"', path.read_text("utf-8"))
            assert float(size[1]) <= 345, path.name
            assert float(size[2]) <= 550, path.name

    panels = [Image.open(path).text for path in written if re.search(r"-[a-d]\.png", path.name)]
    in_the_paper = {
        str(x.rule) for x in named_rules() if re.search("Redeker|mantis", x.description)
    }
    assert len(panels) == 16
    assert {panel["Title"] for panel in panels} == in_the_paper

    again = draw_figures(
        tmp_path / "some", ["density", "lattice-ell3-C1", "ranks", "current-traffic"]
    )
    assert all(
        path.read_bytes() == (tmp_path / "all" / path.name).read_bytes() for path in again[:-1]
    )
