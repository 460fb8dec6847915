"""A run as a picture that others have made."""

import re

import numpy as np
import pytest
from matplotlib.figure import Figure
from matplotlib.image import imsave
from PIL import Image, ImageOps

from ncca_lattice import Rule, random_start
from ncca_lattice.formats.grids import Hints, read_runs

ROWS = Rule.parse("traffic").evolve(random_start([1, 1], 24, seed=5), 11).astype(int)


def coloured(empty, full, scale=6):
    pixels = np.array([empty, full], np.uint8)[ROWS]
    return Image.fromarray(pixels.repeat(scale, 0).repeat(scale, 1))


def name_of_rule(run, line):
    return run(f"fit {line} --json").json["name"]


def test_greys_that_differ_by_1_are_two_states(run):
    Image.fromarray(ROWS.astype(np.uint8)).save("a.png")
    answer = run("fit a.png --C 1 --json")
    assert Rule.parse(answer.json["least"], C=1).code == 226
    assert "gives the conjugate rule" in answer.err
    assert name_of_rule(run, "a.png --states 'black,*'") == "traffic"


def test_light_on_dark(run):
    coloured(0, 255).save("a.png")
    assert name_of_rule(run, "a.png --states black,white") == "traffic"


@pytest.mark.parametrize("suffix", ["png", "gif", "bmp", "tiff", "ppm"])
def test_two_colours_in_any_format(run, suffix):
    coloured((250, 230, 40), (60, 10, 90)).save(f"a.{suffix}")
    assert name_of_rule(run, f"a.{suffix} --C 1") == "traffic"


def test_a_jpeg_by_the_flags_that_the_refusal_names(run):
    coloured(255, 0, scale=10).save("a.jpg", quality=80)
    flags = re.search(r"It looks like (.*)", run("fit a.jpg --C 1").err)[1]
    assert name_of_rule(run, f"a.jpg --C 1 {flags}") == "traffic"


@pytest.mark.parametrize("colour", ["black", "white", "gray"])
def test_an_even_frame_is_cut_off(run, colour):
    ImageOps.expand(coloured(255, 0), 5, colour).save("a.png")
    answer = run("fit a.png --C 1 --json")
    assert answer.json["name"] == "traffic"
    assert "cut a frame off" in answer.err


def test_cells_of_unequal_size(run):
    coloured(255, 0, scale=1).resize((157, 83), Image.Resampling.NEAREST).save("a.png")
    assert "--grid 24x12" in run("fit a.png --C 1").err
    assert name_of_rule(run, "a.png --C 1 --grid 24x12") == "traffic"


def test_a_plot_by_the_flags_that_the_refusal_names(run):
    figure = Figure()
    figure.add_subplot().imshow(ROWS, "binary")
    figure.savefig("a.png")
    flags = re.search(r"It looks like (--box .*)", run("fit a.png --C 1").err)[1]
    assert name_of_rule(run, f"a.png --C 1 {flags}") == "traffic"


@pytest.mark.parametrize("cmap", ["Greys", "binary"])
@pytest.mark.parametrize("C", [*range(1, 13), 40, 60])
def test_imsave_in_greys(run, C, cmap):
    rows = np.random.default_rng(C).integers(0, C + 1, (30, 40))
    imsave("all.png", rows, cmap=cmap, vmin=0, vmax=C)
    assert np.array_equal(read_runs("all.png", C, Hints()).runs[0], rows)
    rows[rows == C // 2] = C  # The scale tells which state is missing.
    rows[0, 0] = 0
    imsave("some.png", rows, cmap=cmap, vmin=0, vmax=C)
    assert np.array_equal(read_runs("some.png", C, Hints()).runs[0], rows)


def test_pillows_limit_is_not_ours(run, monkeypatch):
    monkeypatch.setattr(Image, "MAX_IMAGE_PIXELS", 100)
    coloured(255, 0).save("a.png")
    assert name_of_rule(run, "a.png --C 1") == "traffic"
    assert Image.MAX_IMAGE_PIXELS == 100


@pytest.mark.parametrize("flag", ["--box 0,0,2,2", "--grid 2x2"])
def test_a_flag_for_pictures_is_refused_for_an_array(run, flag):
    np.save("a.npy", ROWS)
    assert "describes a picture" in run(f"fit a.npy --C 1 {flag}").err


def test_a_colour_map_that_joins_states_is_refused(run):
    rows = np.random.default_rng(0).integers(0, 101, (30, 40))
    imsave("a.png", rows, cmap="Greys", vmin=0, vmax=100)
    assert "one grey to two" in run("fit a.png --C 100").err
    imsave("a.png", rows, cmap="binary", vmin=0, vmax=100)
    assert np.array_equal(read_runs("a.png", 100, Hints()).runs[0], rows)
