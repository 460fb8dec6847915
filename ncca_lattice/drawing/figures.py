"""The figures of the gallery: what each shows, and how it is drawn."""

from __future__ import annotations

import itertools
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import NamedTuple

from ..automata.catalogue import named
from ..automata.current import fundamental_diagram
from ..automata.rule import Rule
from ..flows.flow import FlowSum, name_in
from ..flows.notation import UNICODE
from ..lattice.lattice import FlowLattice
from ..support import files
from .dot import dot_source
from .hasse import HasseDiagram
from .layout import Layout
from .nodes import Node, Scene
from .plots import plot_current, plot_ranks, plot_sheet
from .spacetime import SpaceTime, weights_text


class Figure(NamedTuple):
    section: str
    caption: str
    suffix: str
    draw: Callable[[Path], list[Path] | None]  # It returns any further files that it writes.


def _panels(panels: list[tuple[str, int, int]], path: Path) -> list[Path]:
    """A panel is a name in the catalogue, the number of one of its densities, and a seed.

    A seed other than 1 was chosen because it shows what the paper's caption describes.
    """
    sheet, written = [], []
    for letter, (name, number, seed) in zip("abcd", panels, strict=True):
        entry = named(name)
        weights = entry.densities[number]
        picture = SpaceTime(entry.rule, density=weights, width=300, steps=299, seed=seed)
        radii = f"r1 = {entry.rule.r1}, r2 = {entry.rule.r2}, C = {entry.rule.C}"
        density = weights_text(weights).replace(",", ", ")
        sheet.append(
            (
                f"({letter}) {name}: {radii}, δ\u00a0=\u00a0({density.replace(' ', chr(160))})",
                picture,
            )
        )
        written.append(path.with_stem(f"{path.stem}-{letter}"))
        picture.save(written[-1])
    plot_sheet(sheet, 2, path)
    return written


def _hasse(ell: int, C: int, whole: bool, path: Path) -> None:
    F = FlowLattice(ell, C)
    HasseDiagram(F.hasse() if whole else F.minimal_hasse()).save(path)


def _embedding(path: Path) -> None:
    image = [f.embed(2) for f in FlowLattice(2, 1)]
    HasseDiagram(FlowLattice(2, 2).hasse(), labels="none", highlight=image).save(path)


def _meet_counterexample(path: Path) -> None:
    pairs = itertools.combinations(FlowLattice(3, 1).minimal_flows()[::-1], 2)
    failing = [(f, g) for f, g in pairs if (f & g).embed(2) != f.embed(2) & g.embed(2)]
    f, g = min(failing, key=lambda pair: (pair[0] | pair[1]).rank)

    def node(name: str, flow: FlowSum, level: int, highlighted: bool = False) -> Node:
        return Node((name, name_in(UNICODE, flow)), (), level, False, highlighted)

    nodes = [
        node("f ∧ g", f & g, 1),
        node("f", f, 2),
        node("g", g, 2),
        node("f ∨ g", f | g, 3),
        node("e(f ∧ g)", (f & g).embed(2), 0),
        node("e(f) ∧ e(g)", f.embed(2) & g.embed(2), 1, highlighted=True),
        node("e(f)", f.embed(2), 2),
        node("e(g)", g.embed(2), 2),
        node("e(f ∨ g) = e(f) ∨ e(g)", (f | g).embed(2), 3),
    ]
    diamond = [(0, 1), (0, 2), (1, 3), (2, 3)]
    edges = [*diamond, (4, 5), *((i + 5, j + 5) for i, j in diamond)]
    files.write(path, Layout([dot_source(Scene("Meets under e", nodes, edges))]).render("svg"))


def _ranks(path: Path) -> None:
    lattices = [FlowLattice(*size) for size in ((3, 1), (4, 1), (5, 1), (2, 2), (2, 3), (3, 2))]
    plot_ranks({str(F): F.rank_sizes() for F in lattices}, path)


def _currents(names: list[str], path: Path) -> None:
    diagrams = [fundamental_diagram(Rule.parse(name), width=600) for name in names]
    plot_current(diagrams, path, labels=names)


_PAPER, _MINIMAL, _WHOLE = "The paper's rules", "Minimal flows", "Whole lattices"
FIGURES = {
    "snapshots": Figure(
        _PAPER,
        "The four rules of Redeker's figure 1. Time goes up; white is empty and black is full.",
        "png",
        partial(
            _panels,
            [("textures", 0, 1), ("gliders", 0, 1), ("crystals", 0, 1), ("absorber", 0, 288)],
        ),
    ),
    "equivalent": Figure(
        _PAPER,
        "The stick mantis of figure 2, from one start. Each radius holds other structures still.",
        "png",
        partial(_panels, [(f"stick-mantis{split}", 0, 1) for split in ("-3", "", "-1", "-0")]),
    ),
    "density": Figure(
        _PAPER,
        "The crystalline rule of figure 3 at its four printed densities, from crystals to a gas.",
        "png",
        partial(_panels, [("crystalline", number, 1) for number in range(4)]),
    ),
    "simulation": Figure(
        _PAPER,
        "The staircase of figure 4, and its image at C = 3 from ever less orderly starts.",
        "png",
        partial(
            _panels,
            [("staircase", 0, 1), *(("staircase-tripled", *x) for x in ((0, 25), (1, 1), (2, 1)))],
        ),
    ),
    **{
        f"minimal-ell{ell}-C{C}": Figure(
            _MINIMAL,
            f"The minimal flows of F({ell},{C}).",
            "svg",
            partial(_hasse, ell, C, False),
        )
        for ell, C in ((2, 1), (1, 3), (3, 1), (2, 2), (4, 1), (2, 3))
    },
    **{
        f"lattice-ell{ell}-C{C}": Figure(
            _WHOLE,
            f"F({ell},{C}), one rank a level. The minimal flows have a thick outline.",
            "svg",
            partial(_hasse, ell, C, True),
        )
        for ell, C in ((2, 1), (1, 3), (3, 1), (2, 2))
    },
    "embedding": Figure(
        "The embedding",
        "The image of F(2,1) under e with n = 2, inside F(2,2). Black dots are minimal flows.",
        "svg",
        _embedding,
    ),
    "meet-counterexample": Figure(
        "The embedding",
        "Two flows of F(3,1) and their images in F(3,2). Lines show order, not covers. "
        "The meet of the images, in colour, lies strictly above the image of the meet.",
        "svg",
        _meet_counterexample,
    ),
    "ranks": Figure("Measurements", "The number of flows of each rank.", "svg", _ranks),
    "current-traffic": Figure(
        "Measurements",
        "The steady current of three traffic models, on a ring of 600 cells.",
        "svg",
        partial(_currents, ["traffic", "fukui-ishibashi", "quick-start"]),
    ),
    "current-paper": Figure(
        "Measurements",
        "The current of four of the paper's rules, on 600 cells after 1,200 steps. "
        "A band spans eight starts.",
        "svg",
        partial(_currents, ["textures", "gliders", "crystals", "crystalline"]),
    ),
}
