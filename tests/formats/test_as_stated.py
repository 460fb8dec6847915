"""A file is read as it states itself to be, and advice is given only after it has been tried."""

import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from PIL import ExifTags, Image

from ncca_lattice import InputError, NoFlowError, Rule, fit
from ncca_lattice.formats.names import NAMES
from ncca_lattice.survey import read_rules

TRAFFIC = Rule.parse("traffic")
RUN = TRAFFIC.evolve([*map(int, "001100001001011101100100")], 11)
GREYS = np.where(RUN, 0, 255).astype(np.uint8)
pytestmark = pytest.mark.filterwarnings("ignore:.*skipped the title")


def codes_in(tmp_path, text):
    (tmp_path / "a.txt").write_text(text, encoding="utf-8")
    return [rule.code for rule in read_rules(tmp_path / "a.txt", ell=2, C=1)]


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("rest", [" rules", ", and two others", ": a list", " rule 184 and more"])
def test_a_title_never_becomes_a_rule(tmp_path, name, rest):
    for title in (name + rest, name.capitalize() + rest, name.replace("-", " ").title() + rest):
        assert codes_in(tmp_path, f"{title}\n170\n226\n") == [170, 226]
        assert codes_in(tmp_path, f"{title}\ncode,note\n170,one\n226,two\n") == [170, 226]
        for doubtful in (f"{title}\n170 one\n226 two\n", f"170\n{title}\n226\n"):
            with pytest.raises(InputError, match="may be a title, or a rule with a note"):
                codes_in(tmp_path, doubtful)


@pytest.mark.parametrize(
    "text",
    [
        "traffic\n226\n",
        "Traffic # the usual one\n226\n",
        "Traffic;the usual one\n226;its mirror image\n",
        "traffic, the usual one\n226, its mirror image\n",
    ],
)
def test_a_name_with_a_note_is_still_a_rule(tmp_path, text):
    assert codes_in(tmp_path, text) == [184, 226]


def fitted(run, flags=""):
    return run(f"fit a.png --C 1 --json {flags}").json["least"]


UNDONE = {
    2: Image.Transpose.FLIP_LEFT_RIGHT,
    3: Image.Transpose.ROTATE_180,
    6: Image.Transpose.ROTATE_90,
    7: Image.Transpose.TRANSVERSE,
}


@pytest.mark.parametrize("mode", ["1", "L", "P", "RGB", "RGBA", "I;16"])
@pytest.mark.parametrize("orientation", UNDONE)
def test_a_picture_is_turned_as_a_viewer_turns_it(run, mode, orientation):
    Image.fromarray(GREYS).save("a.png")
    expected = fitted(run)
    exif = Image.Exif()
    exif[ExifTags.Base.Orientation] = orientation
    Image.fromarray(GREYS).transpose(UNDONE[orientation]).convert(mode).save("a.png", exif=exif)
    assert fitted(run) == expected


@pytest.mark.parametrize(
    ("mode", "transparent"), [("L", 0), ("P", 0), ("RGB", (0, 0, 0)), ("I;16", 0)]
)
def test_a_transparent_colour_is_white_paper(run, mode, transparent):
    Image.fromarray(GREYS).save("a.png")
    expected = fitted(run)
    on_black = Image.fromarray((100 * RUN).astype(np.uint8))
    on_black.convert(mode).save("a.png", transparency=transparent)
    assert fitted(run) == expected


def start_in(run, name, C):
    return run(f"simulate 'm(1,1)' --C {C} --steps 0 --init @{name}")


def test_floats_from_0_to_1_run_from_black_to_white(run):
    Image.fromarray(np.array([[0.5, 0, 0.5, 0.5, 0]], np.float32)).save("a.tif")
    assert start_in(run, "a.tif", 2).lines == ["12112"]
    Image.fromarray(np.array([[2, 3, 2, 2, 3]], np.float32)).save("a.tif")
    assert "cannot tell 4 states" in start_in(run, "a.tif", 3).err


@pytest.mark.parametrize("name", [None, "cells"])
@pytest.mark.parametrize("cells", [[0, 1, 1, 0, 1, 0], [1, 0]])
def test_a_pandas_series_is_a_ring(run, cells, name):
    pd.Series(cells, name=name).to_csv("a.csv")
    assert start_in(run, "a.csv", 1).lines == ["".join(map(str, cells))]


def test_a_guessed_code_page_is_named(run):
    Path("a.txt").write_bytes("m(10,1) ∨ m(01,1)\n".encode("gbk"))
    refused = run("survey --rules a.txt --C 1 -o out")
    assert refused.status == 2
    assert "save it as UTF-8" in refused.err
    Path("a.txt").write_bytes("# règles\nm(10,1)\n".encode("cp1252"))
    read = run("survey --rules a.txt --C 1 -o out")
    assert read.status == 0
    assert "cp1252" in read.err


def enlarged(greys, scale):
    return np.kron(greys, np.ones((scale, scale), np.uint8))


def with_lines(greys, sides, grey):
    return np.pad(greys, sides, constant_values=grey)


LONG_RUN = TRAFFIC.evolve(np.random.default_rng(1).integers(0, 2, 90), 19)
WIDE = np.where(LONG_RUN, 0, 255).astype(np.uint8)
SPOILED = {
    "a blank first row": with_lines(GREYS, [(1, 0), (0, 0)], 255),
    "a blank last row": enlarged(with_lines(GREYS, [(0, 1), (0, 0)], 255), 4),
    "a thin line below": with_lines(enlarged(GREYS, 4), [(0, 1), (0, 0)], 0),
    "a grey line above": with_lines(enlarged(GREYS, 3), [(1, 0), (0, 0)], 128),
    "a frame on two sides": with_lines(enlarged(GREYS, 3), [(1, 0), (1, 0)], 128),
    "a part": WIDE[:, 10:70],
    "a part below a blank row": with_lines(WIDE[:, 10:70], [(1, 0), (0, 0)], 255),
}


@pytest.mark.parametrize("fault", SPOILED)
def test_following_the_advice_gives_the_rule(run, fault):
    Image.fromarray(GREYS).save("a.png")
    expected = fitted(run)
    Image.fromarray(SPOILED[fault]).save("a.png")
    refused = run("fit a.png --C 1")
    assert refused.status == 2
    [flags] = re.findall("A rule fits .*?(--.*)", refused.err)
    assert ("--cropped" in refused.err) == fault.startswith("a part")
    assert fitted(run, flags) == expected


def test_noise_gets_no_advice(run):
    noise = np.random.default_rng(0).integers(0, 2, (40, 60))
    Image.fromarray((255 * noise).astype(np.uint8)).save("a.png")
    refused = run("fit a.png --C 1")
    assert refused.status == 2
    assert not re.search("--cropped|--box|--grid", refused.err)
    for rows, is_advised in ((noise, False), (LONG_RUN[:, 10:70], True)):
        with pytest.raises(NoFlowError) as caught:
            fit(rows, C=1)
        assert ("ring=False" in str(caught.value)) == is_advised
