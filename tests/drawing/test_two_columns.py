"""Figures for a column of 8.4 cm, in grey print."""

import io
import itertools
import pickle
import shlex
import subprocess

import numpy as np
import pytest
from matplotlib.figure import Figure
from PIL import Image, ImageColor

from ncca_lattice import FlowLattice, InputError, Rule, exact_phase_diagram, parse
from ncca_lattice.drawing import HasseDiagram, Latex, SpaceTime, plot_current, plot_phases
from tests.drawing.test_latex import compiled, names_on_the_page, needs_latex

COLUMN = 8.4 * 72 / 2.54
TRAFFIC = Rule.parse("traffic")


def diamonds(diagram, flows):
    """The width over the height of each square of covers."""
    place = diagram.positions
    for f, g in itertools.combinations(flows, 2):
        if (f | g).rank - (f & g).rank == 2 and f.rank == g.rank:
            yield abs(place[f][0] - place[g][0]) / (place[f | g][1] - place[f & g][1])


@pytest.mark.parametrize("lattice", [(1, 3), (3, 1)])
@pytest.mark.parametrize(
    "size",
    [{}, {"width": COLUMN}, {"width": 480, "height": 700}, {"width": 60}, {"height": 220}],
    ids=str,
)
def test_a_size_is_the_most_and_a_diamond_keeps_its_shape(lattice, size):
    flows = list(FlowLattice(*lattice))
    diagram = HasseDiagram(FlowLattice(*lattice), labels="none", note=False, **size)
    assert diagram.size[0] <= size.get("width", 150)
    assert diagram.size[1] <= size.get("height", 400) + 0.01
    shapes = list(diamonds(diagram, flows))
    assert len(shapes) >= 3
    assert 0.4 < min(shapes) <= max(shapes) < 1.1


def test_highlighted_dots_are_larger_and_differ_in_grey():
    F = FlowLattice(1, 4)
    groups = {"odd": [f for f in F if f.rank % 2], "high": [f for f in F if f.rank > 6]}
    diagram = HasseDiagram(F, labels="none", highlight=groups)
    for text in ("odd, but not high", "high, but not odd", "odd and high"):
        assert f">{text}<" in diagram.svg()
    for highlight in (groups, {"odd": groups["odd"]}):
        svg = HasseDiagram(F, labels="none", highlight=highlight).svg()
        nodes = [line for line in svg.splitlines() if 'class="node"' in line]
        dots = [line for line in nodes if "<text" not in line]
        fills = {line.split('fill="')[1][:7]: 'width="7.50"' in line for line in dots}
        greys = sorted(ImageColor.getcolor(fill, "L") for fill in fills)
        assert np.diff(greys).min() > 50
        assert {fill for fill, is_large in fills.items() if not is_large} == {"#000000", "#ffffff"}


def test_the_note_explains_just_the_marks_that_there_are():
    F = FlowLattice(1, 3)
    assert HasseDiagram(F.poset()).note == ""
    assert HasseDiagram(F).note == "A thick outline marks a minimal flow."
    assert HasseDiagram(F, labels="none").note == "A black dot marks a minimal flow."
    assert "A dot is the join of all that lies below it." in HasseDiagram(F, labels="key").note


def in_a_column(folder, body):
    """The text's PDF, from an article that loads no package. No line may be too long."""
    head = r"\documentclass[twocolumn]{article}\textwidth=17.15cm\columnsep=0.35cm\begin{document}"
    (folder / "paper.tex").write_text(head + body + r"\end{document}", encoding="ascii")
    compiled(folder, "paper")
    return folder / "paper.pdf"


@pytest.mark.latex
@needs_latex
@pytest.mark.filterwarnings("ignore:.*cannot be traced")
def test_a_note_compiles_as_a_caption_and_keeps_its_signs(tmp_path, run):
    flags = "hasse --ell 2 --C 2 --r2 1 --labels key --no-note -o"
    plain, latex = (run(f"{flags} {x}").out.partition("caption:\n")[2] for x in ("a.svg", "a.tex"))
    others = [HasseDiagram(FlowLattice(1, 3), labels=x) for x in ("table", "picture", "current")]
    others.append(HasseDiagram(FlowLattice(0, 1), labels="table"))
    captions = [latex.strip(), *(diagram.note_latex for diagram in others)]
    figures = (rf"\begin{{figure}}\caption{{\raggedright {x}}}\end{{figure}}" for x in captions)
    names = names_on_the_page(in_a_column(tmp_path, "".join(figures)))
    expected = [line.split(". ")[1] for line in plain.splitlines()]
    assert "m(0,2;−1)" in expected
    assert [name for name in names if name != "m(a,k)"] == sorted(expected)


@pytest.mark.latex
@needs_latex
def test_an_explanation_fits_a_column(tmp_path):
    cases = [
        ("m(22,2)", "12", 2),
        ("m(21,2) v m(12,2) v m(20,1)", "00", 2),
        ("m(1,11;1)", "011", 1),
        ("m(110101101,101;5)", "011010110111", 1),
        ("m(10.11.12,30)", "12.11.12", 12),
    ]
    proofs = [parse(name, C=C).explain(word).latex for name, word, C in cases]
    pdf = in_a_column(tmp_path, "\n".join(proofs))
    assert "overflows" in subprocess.check_output(["pdftotext", pdf, "-"], encoding="utf-8")


def test_only_a_latex_label_is_mathematics(tmp_path):
    bounds = [TRAFFIC.current_bounds()] * 3
    labels = [Latex(r"\beta(f)"), Latex(r"flow $f \vee g$, at \$5"), r"$\beta$ costs $5"]
    axes = plot_current(bounds, tmp_path / "a.pdf", labels=labels, size="17x6cm")
    titles = [(x.get_title(), x.title.get_parse_math()) for x in axes.figure.axes]
    assert titles == [(r"$\beta(f)$", True), (labels[1].source, True), (labels[2], False)]
    figure = plot_phases(exact_phase_diagram(TRAFFIC, 6), tmp_path / "a.png", labels=labels[:1])
    [text] = figure.legends[0].get_texts()
    assert (text.get_text(), text.get_parse_math()) == (r"$\beta(f)$, exact on 6 cells", True)
    for source, cause in ((r"\nosuch", "nosuch"), (r"\emph{a} $b$", "between two dollar")):
        with pytest.raises(InputError, match=cause):
            plot_current(bounds[0], tmp_path / "b.pdf", labels=[Latex(source)])


def test_a_letter_that_the_font_lacks_gets_a_warning(tmp_path):
    with pytest.warns(UserWarning, match="missing from font"):
        plot_current(TRAFFIC.current_bounds(), tmp_path / "a.png", labels=["交通"])


def pixels_of(picture):
    return np.array(Image.open(io.BytesIO(picture.png())).convert("RGB"))


def test_each_state_has_its_colour():
    colours = ["white", "#d55e00", "black"]
    picture = SpaceTime(Rule.parse("gliders"), steps=5, width=30, seed=1, scale=1, colours=colours)
    palette = np.array([ImageColor.getrgb(x) for x in colours])
    assert (pixels_of(picture) == palette[picture.rows[::-1]]).all()
    assert pickle.loads(pickle.dumps(picture)).png() == picture.png()


@pytest.mark.parametrize("more", ["", "--colours white,tab:red", "--particles --time-down"])
def test_a_sized_picture_has_axes_a_key_and_its_command(run, tmp_path, more):
    assert run(f"simulate traffic --width 30 --steps 20 --size 8.4x5cm {more} -o a.png").status == 0
    with Image.open(tmp_path / "a.png") as image:
        assert np.divide(image.size, image.info["dpi"]) * 2.54 == pytest.approx([8.4, 5], abs=0.01)
        command = shlex.split(image.info["Comment"])
    assert run(shlex.join([*command[1:], "-o", "b.png"])).status == 0
    assert (tmp_path / "a.png").read_bytes() == (tmp_path / "b.png").read_bytes()


def test_the_key_shows_the_colours_of_the_cells():
    picture = SpaceTime(TRAFFIC, init="1100", steps=3, colours=["yellow", "blue"], size="8x5cm")
    axes, key = picture.plot(Figure().add_subplot()).figure.axes
    assert (axes.get_xlabel(), axes.get_ylabel()) == ("cell", "time")
    assert key.get_yticks().tolist() == [0, 1]
    assert key.collections[-1].to_rgba(np.array([0, 1])).tolist() == [[1, 1, 0, 1], [0, 0, 1, 1]]


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--colours red -o a.png", "need 2 colours"),
        ("--colours red,nosuch -o a.png", "no colour"),
        ("--colours red,blue", "is for a picture"),
        ("--size 8x5cm -o a.npy", "is for a picture"),
        ("--size 8x5cm --scale 2 -o a.png", "either --size or --scale"),
    ],
)
def test_colours_and_sizes_are_used_or_refused(run, flags, cause):
    status, _, err = run(f"simulate traffic {flags}")
    assert status == 2
    assert cause in " ".join(err.split())
