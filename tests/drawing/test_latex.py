"""Pictures as pdflatex sets them, read back by pdftotext."""

import os
import re
import shutil
import subprocess

import pytest

from ncca_lattice import FlowLattice, Rule
from ncca_lattice.drawing import HasseDiagram, Latex, draw_cone, draw_figures

needs_latex = pytest.mark.skipif(
    not (shutil.which("pdflatex") and shutil.which("pdftotext")) and not os.environ.get("CI"),
    reason="pdflatex or pdftotext is not installed.",
)
may_be_dense = pytest.mark.filterwarnings("ignore:.*cannot be traced")
pytestmark = [pytest.mark.latex, needs_latex, may_be_dense]


def compiled(folder, name):
    line = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", name]
    done = subprocess.run(line, cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout
    assert "Overfull" not in done.stdout, done.stdout
    return done.stdout


def article(folder, body):
    head = r"\documentclass{article}\usepackage{tikz}\begin{document}"
    (folder / "paper.tex").write_text(head + body + r"\typeout{the-end}\end{document}")
    assert "the-end" in compiled(folder, "paper")


def names_on_the_page(pdf):
    text = subprocess.check_output(["pdftotext", "-raw", pdf, "-"], text=True)
    return sorted(re.findall(r"m\(.*?\)", re.sub(r"\s", "", text)))


@pytest.mark.parametrize("size", [(2, 2), (3, 2), (2, 6)])
def test_a_standalone_file_has_every_label_on_its_one_page(tmp_path, size):
    graph = FlowLattice(*size).minimal_hasse()
    diagram = HasseDiagram(graph)
    diagram.save(tmp_path / "alone.tex")
    diagram.save(tmp_path / "direct.pdf")
    assert "(1 page" in compiled(tmp_path, "alone")
    for name in ("alone.pdf", "direct.pdf"):
        assert names_on_the_page(tmp_path / name) == sorted(map(str, graph))


def test_pictures_go_into_an_article_at_natural_size(tmp_path):
    F = FlowLattice(3, 1)
    HasseDiagram(F.hasse(), r2=3, below=F[9], width="345pt").save(tmp_path / "a.tex")
    HasseDiagram(FlowLattice(2, 2).minimal_hasse()).save(tmp_path / "b.tikz")
    HasseDiagram(F.hasse(), labels="key").save(tmp_path / "c.tikz")
    HasseDiagram(FlowLattice(0, 1).minimal_hasse()).save(tmp_path / "d.tex")
    draw_figures(tmp_path, ["density", "bags", "minimal-ell4-C1"], format="pdf")
    pictures = [rf"\input{{{name}}}" for name in ("a", "b.tikz", "c.tikz", "d")]
    pictures += [rf"\includegraphics{{{x}.pdf}}" for x in ("density", "bags", "minimal-ell4-C1")]
    article(tmp_path, "".join(rf"\noindent{picture}\newpage" for picture in pictures))


def test_tables_runs_cones_and_proofs_go_into_an_article(tmp_path):
    HasseDiagram(FlowLattice(2, 2).minimal_hasse(), labels="table", r2=1).save(tmp_path / "a.tex")
    HasseDiagram(FlowLattice(2, 1), labels="picture").save(tmp_path / "b.tex")
    draw_cone(Rule.parse("traffic"), tmp_path / "c.tex", word="11")
    HasseDiagram(FlowLattice(2, 2).minimal_hasse(), labels="current").save(tmp_path / "d.tex")
    proofs = [Rule.parse("textures").explain(word).latex for word in ("231", "001", "221")]
    proofs.append(Rule.parse("traffic").explain("11").latex)
    pages = [*(rf"\noindent\input{{{name}}}" for name in "abcd"), *proofs]
    article(tmp_path, r"\sloppy " + r"\newpage ".join(pages))
    text = subprocess.check_output(["pdftotext", "-raw", tmp_path / "paper.pdf", "-"], text=True)
    assert "f(022)≥1" in re.sub(r"\s", "", text)


def test_labels_are_text_unless_they_are_latex(tmp_path):
    F = FlowLattice(3, 1)
    texts = [r"\input{x} $a$ 50% #1 &", "<a|b> -- ?`", "Fukś α≤ℓ 漢", Latex(r"$x^{\mathrm{own}}$")]
    options = {"highlight": {"5% {": [F[1]]}, "colours": {F[2]: "navy"}, "edges": "word"}
    HasseDiagram(F, labels=dict(zip(F, texts, strict=False)), **options).save(tmp_path / "a.tex")
    compiled(tmp_path, "a")
    text = subprocess.check_output(["pdftotext", "-raw", tmp_path / "a.pdf", "-"], text=True)
    for expected in (r"\input{x}$a$50%#1&", "<a|b>--?", "[U+6F22]", "xown", "5%{"):
        assert expected in re.sub(r"\s", "", text)


def test_the_default_picture_leaves_room_for_a_caption(tmp_path):
    HasseDiagram(FlowLattice(2, 2).minimal_hasse()).save(tmp_path / "a.tex")
    caption = "The minimal flows. " * 9
    article(tmp_path, rf"\begin{{figure}}\centering\input{{a}}\caption{{{caption}}}\end{{figure}}")
    assert "too large" not in (tmp_path / "paper.log").read_text("utf-8")
