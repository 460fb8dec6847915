"""The figures about Theorem 5: the paper's map, and the bag map."""

from __future__ import annotations

import itertools
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from ...automata.rings import random_start
from ...flows.flow import FlowSum, MinFlow
from ...flows.words import spell
from ...lattice.lattice import FlowLattice
from ...rules.rule import Rule
from ...support import files
from ...support.integers import Array
from ..canvas import TEXT_WIDTH, saved_figure
from ..hasse import HasseDiagram, labels
from ..hasse.colours import HIGHLIGHT
from ..hasse.fitting import placed
from ..hasse.scene import Node, Scene
from ..hasse.writers import PICTURES

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def image_of_a_lattice(path: Path) -> None:
    image = [f.embed(2) for f in FlowLattice(2, 1)]
    highlight = {"the image of F(2,1)": image}
    HasseDiagram(FlowLattice(2, 2), layout="additive", highlight=highlight).save(path)


def meet_counterexample(path: Path) -> None:
    pairs = itertools.combinations(FlowLattice(3, 1).minimal_flows()[::-1], 2)
    failing = [(f, g) for f, g in pairs if (f & g).embed(2) != f.embed(2) & g.embed(2)]
    f, g = min(failing, key=lambda pair: (pair[0] | pair[1]).rank)
    shown: dict[str, tuple[FlowSum, int, int]] = {
        "f ∧ g": (f & g, -100, 1),
        "f": (f, -135, 2),
        "g": (g, -65, 2),
        "f ∨ g": (f | g, -100, 3),
        "e(f ∧ g)": ((f & g).embed(2), 80, 0),
        "e(f) ∧ e(g)": (f.embed(2) & g.embed(2), 80, 1),
        "e(f)": (f.embed(2), 45, 2),
        "e(g)": (g.embed(2), 115, 2),
        "e(f ∨ g) = e(f) ∨ e(g)": ((f | g).embed(2), 80, 3),
    }
    nodes = [
        Node(
            flow,
            (labels.formula(name), labels.name(flow)),
            level,
            fill=HIGHLIGHT if name == "e(f) ∧ e(g)" else None,
            name=name,
        )
        for name, (flow, _, level) in shown.items()
    ]
    diamond = [(0, 1), (0, 2), (1, 3), (2, 3)]
    edges = [*diamond, (4, 5), *((i + 5, j + 5) for i, j in diamond)]
    centres = np.array([(x, 52.0 * level) for _, x, level in shown.values()])
    drawing = placed(Scene("Meets under e", nodes, edges, frame="box"), centres)
    files.write(path, PICTURES[path.suffix[1:]](drawing))


def bags(path: Path) -> None:
    f = MinFlow("212", 4, C=2)
    n = 3
    cells = (5, 1, 4)
    counts = [-(-x // n) for x in cells]
    moving = f(counts)
    word = spell(cells, n * f.C)
    packed = spell(counts, f.C)
    crossing = f.bagged(n)(cells)
    with saved_figure(path, figsize=(TEXT_WIDTH, 1.75)) as figure:
        axes = figure.add_axes((0, 0, 1, 1), xlim=(0, 34), ylim=(0, 12.6))
        axes.set_axis_off()
        captions = (
            f"The cells b = {word}.",
            f"In bags of {n}, π(b) = {packed}.",
            f"f({packed}) = {moving} bags cross, with\ne(f)({word}) = {crossing} particles.",
        )
        for y, caption in zip((10.5, 6.3, 2.1), captions, strict=True):
            axes.text(0.2, y, caption, va="center")
            axes.vlines(12 + 6.6 * np.arange(len(cells)), y - 1.4, y + 1.4, "0.6", linewidth=0.5)
            axes.hlines([y - 1.4, y + 1.4], 12, 31.8, "0.6", linewidth=0.5)
            axes.vlines(31.8, y - 1.8, y + 1.8, "black", linewidth=1.2)
        axes.arrow(32.1, 2.1, 1, 0, head_width=0.4, color="black", linewidth=0.6)
        for cell, (x, many) in enumerate(zip(cells, counts, strict=True)):
            middle = 15.3 + 6.6 * cell
            _particles(axes, middle, 10.5, x)
            for bag, load in enumerate([x - n * (many - 1), *[n] * (many - 1)]):
                crosses = sum(counts[cell:]) - bag <= moving
                centre = middle + 3.1 * (bag - (many - 1) / 2)
                _bag(axes, centre, 6.3, load, "white")
                _bag(axes, centre, 2.1, load, HIGHLIGHT if crosses else "white")


def _particles(axes: Axes, x: float, y: float, many: int) -> None:
    axes.plot(x + 0.75 * (np.arange(many) - (many - 1) / 2), [y] * many, "ko", markersize=4)


def _bag(axes: Axes, x: float, y: float, load: int, fill: str) -> None:
    from matplotlib.patches import FancyBboxPatch

    axes.add_patch(FancyBboxPatch((x - 0.8, y - 0.3), 1.6, 0.6, "round,pad=0.5", fc=fill, lw=0.6))
    _particles(axes, x, y, load)


def unsettled(flow: FlowSum, n: int, times: Array, starts: int = 8, width: int = 3000) -> Array:
    """For each time and each uniform random start, the share of cells that are no multiple of n."""
    rings = np.array([random_start([1] * (flow.C + 1), width, seed=seed) for seed in range(starts)])
    rule = Rule(flow)
    shares = []
    for steps in np.diff(times, prepend=0).tolist():
        rings = rule.advance(rings, steps)
        shares.append((rings % n > 0).mean(axis=1))
    return np.array(shares)


def settling(path: Path) -> None:
    f = Rule.parse("staircase").flow
    n = 3
    times = np.unique([0, *np.geomspace(1, 10_000, 60).round().astype(int)])
    with saved_figure(path, figsize=(TEXT_WIDTH, 2.9), layout="constrained") as figure:
        axes = figure.add_subplot(xlabel="time (steps)")
        axes.set_xscale("symlog", linthresh=1, linscale=0.3)
        for name, image, dashes in (
            ("the paper's map", f.embed(n), "-"),
            ("the bag map", f.bagged(n), "--"),
        ):
            shares = unsettled(image, n, times)
            axes.plot(times, shares.mean(axis=1), dashes, linewidth=1, label=name)
            axes.fill_between(times, shares.min(axis=1), shares.max(axis=1), alpha=0.25, lw=0)
        axes.set(
            ylabel=f"share of cells that are no multiple of {n}", xlim=(0, None), ylim=(0, None)
        )
        axes.xaxis.set_major_formatter("{x:,.0f}")
        axes.legend()
