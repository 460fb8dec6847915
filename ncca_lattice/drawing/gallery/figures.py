"""The figures of the gallery: what each shows, and how it is drawn."""

from __future__ import annotations

import warnings
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from ...dynamics.current import measured_current
from ...dynamics.measuring import Effort
from ...dynamics.phases import exact_phase_diagram, phase_diagram
from ...dynamics.proved import proved_currents
from ...flows.flow import MinFlow
from ...flows.words import all_words
from ...formats.names import CORRECTED
from ...lattice.lattice import FlowLattice
from ...rules.catalogue import named
from ...rules.rule import Rule
from ..cone import draw_cone
from ..hasse import HasseDiagram
from ..hasse.sizes import PAGE
from ..phase_plots import plot_phases
from ..plots import plot_current, plot_ranks
from ..proved_plots import dotted_densities, plot_proved
from ..sheets import name_lines, plot_sheet
from ..spacetime import SpaceTime, weights_text
from . import embedding_figures


class Figure(NamedTuple):
    section: str
    caption: str
    suffix: str  # unless one format is asked for
    draw: Callable[[Path], list[Path] | None]  # It returns any further files that it writes.


class _Panel(NamedTuple):
    """A seed other than 1 was chosen because it shows what the paper's caption describes."""

    name: str  # in the catalogue
    number: int = 0  # of one of its densities
    seed: int = 1


def _panels(panels: list[_Panel], path: Path) -> list[Path]:
    sheet = []
    written = []
    for letter, panel in zip("abcd", panels, strict=True):
        entry = named(panel.name)
        corrected = None if panel.number else CORRECTED.get(panel.name)
        weights = corrected or entry.densities[panel.number]
        rule = entry.rule
        picture = SpaceTime(rule, density=weights, width=300, steps=299, seed=panel.seed)
        title = f"({letter}) {panel.name}: r₁ = {rule.r1}, r₂ = {rule.r2}, C = {rule.C}"
        density = f"δ = ({weights_text(weights).replace(',', ', ')})"
        sheet.append(((title, density + (", corrected" if corrected else "")), picture))
        written.append(path.with_stem(f"{path.stem}-{letter}"))
        picture.save(written[-1])
    plot_sheet(sheet, path)
    return written


# What `ncca-lattice discover --ell 5 --C 3` gives. The search takes longer than the whole gallery.
DISCOVERED = (
    "m(002,00;2) v m(011,00;2) v m(012,20;3) v m(320,20;4)",
    "m(0,0300;-1) v m(0,2020;-1) v m(0,2201;-2) v m(0,3220;-1) v m(1,3303;-4) v m(1,3320;1) "
    "v m(3,0320;1)",
    "m(023,30;4) v m(112,00;3) v m(121,00;4) v m(130,00;4) v m(200,22;0) v m(321,20;6) "
    "v m(330,20;6)",
    "m(0200,0;1) v m(1200,0;2) v m(2012,3;0) v m(2100,0;3) v m(3000,0;2)",
    "m(0220,0;2) v m(0230,0;4) v m(1320,0;4) v m(2102,0;2) v m(3010,0;2) v m(3022,0;3)",
    "m(020,22;-2) v m(032,00;2) v m(033,01;0) v m(231,00;5) v m(313,00;4) v m(321,00;2)",
)


def _discovered(path: Path) -> None:
    rules = [Rule.parse(name, C=3) for name in DISCOVERED]
    run: dict[str, Any] = {"density": [1] * 4, "width": 256, "skip": 64, "steps": 255, "seed": 0}
    plot_sheet([(name_lines(rule), SpaceTime(rule, **run)) for rule in rules], path, 3)


def _minimal(ell: int, C: int, path: Path) -> None:
    HasseDiagram(FlowLattice(ell, C).minimal_hasse()).save(path)


def _whole(ell: int, C: int, labels: str, path: Path) -> None:
    HasseDiagram(FlowLattice(ell, C), labels=labels).save(path)


def _tables(path: Path) -> None:
    HasseDiagram(FlowLattice(2, 2).minimal_hasse(), labels="table").save(path)


def _pictures(path: Path) -> None:
    HasseDiagram(FlowLattice(3, 1), labels="picture", r2=1).save(path)


def _additive(ell: int, C: int, path: Path) -> None:
    HasseDiagram(FlowLattice(ell, C), layout="additive", edges="word").save(path)


def _to_explore(ell: int, C: int, path: Path) -> list[Path]:
    graph = FlowLattice(ell, C).minimal_hasse()
    diagram = HasseDiagram(graph, labels="short", width=PAGE[0], height=PAGE[1])
    with warnings.catch_warnings(action="ignore"):  # The index says that the edges merge.
        diagram.save(path)
    page = path.with_suffix(".html")
    diagram.save(page)
    return [page]


def _self_conjugate(path: Path) -> None:
    flows = [f for f in FlowLattice(2, 2) if f == f.conjugate()]
    highlight = {"reversible": [f for f in flows if Rule(f).is_reversible()]}
    HasseDiagram(flows, highlight=highlight).save(path)


def _quotient(path: Path) -> None:
    words = [word for word in all_words(3, 1) if sum(word) <= 2]
    HasseDiagram(FlowLattice(3, 1).quotient(words=words)).save(path)


def _ranks(path: Path) -> None:
    lattices = [FlowLattice(*size) for size in ((3, 1), (4, 1), (5, 1), (2, 2), (2, 3), (3, 2))]
    plot_ranks({str(F): F.rank_sizes() for F in lattices}, path)


def _phases(path: Path) -> None:
    rule = Rule.parse("crystalline")
    with warnings.catch_warnings(action="ignore"):  # The figure shows where the entropy falls.
        diagrams = [
            phase_diagram(rule, width=12_000, transient=6000, starts=2, length=5),
            exact_phase_diagram(rule, 10),
        ]
    plot_phases(diagrams, path, labels=["crystalline"] * 2)


def _traffic(path: Path) -> None:
    names = ["traffic", "fukui-ishibashi", "quick-start"]
    effort = Effort(width=600, transient=1200, steps=100, starts=1, seed=0)
    diagrams = [measured_current(Rule.parse(name), None, None, effort) for name in names]
    plot_current(diagrams, path, labels=names)


def _proved(path: Path) -> None:
    names = ["crystalline", "stick-mantis"]
    effort = Effort(600, 6000, 100, starts=2, seed=0)
    rules = [Rule.parse(name) for name in names]
    dots = [measured_current(rule, dotted_densities(rule.C), None, effort) for rule in rules]
    proved = proved_currents(rules[:1], 2) + proved_currents(rules[1:], 3)
    plot_proved(proved, dots, names, path, shares_axes=False)  # The capacities differ.


def _currents(path: Path) -> None:
    HasseDiagram(FlowLattice(2, 2).minimal_hasse(), labels="current", r2=1).save(path)


_PAPER = "The paper's rules"
_MINIMAL = "Minimal flows"
_WHOLE = "Lattices and other posets"
_EMBEDDING = "The embedding"
FIGURES = {
    "snapshots": Figure(
        _PAPER,
        "The four rules of Redeker's figure 1. Time goes up; white is empty and black is full. "
        "The numbers δ weigh the states of a cell at the start. In (d), the printed weight 0.96 is "
        "corrected to 0.6.",
        "png",
        partial(
            _panels,
            [*map(_Panel, ("textures", "gliders", "crystals")), _Panel("absorber", 0, 28)],
        ),
    ),
    "equivalent": Figure(
        _PAPER,
        "The stick mantis of figure 2, from one start, with four choices of r₂. Raising r₂ by 1 "
        "moves each row one more cell to the left, so other structures stand upright.",
        "png",
        partial(_panels, [_Panel(f"stick-mantis{split}") for split in ("-3", "", "-1", "-0")]),
    ),
    "density": Figure(
        _PAPER,
        "The crystalline rule of figure 3 at four densities, from a solid to a gas. "
        "In (a), the printed weight 0.4 is corrected to 0.04, which gives the solid.",
        "png",
        partial(
            _panels,
            [_Panel("crystalline", i) for i in range(4)],
        ),
    ),
    "simulation": Figure(
        _PAPER,
        "(a) The staircase rule of figure 4. (b) to (d) Its embedding at C = 3, from starts with "
        "more and more cells that are neither empty nor full.",
        "png",
        partial(
            _panels,
            [
                _Panel("staircase"),
                *(_Panel("staircase-tripled", *x) for x in ((0, 25), (1, 1), (2, 1))),
            ],
        ),
    ),
    "discovered": Figure(
        "Other rules",
        "Six rules of F(5,3) that the command discover found. Each runs from random cells, and is "
        "shown at the times 64 to 319.",
        "png",
        _discovered,
    ),
    **{
        f"minimal-ell{ell}-C{C}": Figure(
            _MINIMAL,
            f"The minimal flows of F({ell},{C}). Each has its dual at the mirrored place.",
            "svg",
            partial(_minimal, ell, C),
        )
        for ell, C in ((2, 1), (1, 3), (3, 1), (2, 2), (4, 1))
    },
    "tables": Figure(
        _MINIMAL,
        "The minimal flows of F(2,2) as tables. Along an edge upward, no value falls.",
        "svg",
        _tables,
    ),
    "currents": Figure(
        _MINIMAL,
        "The minimal flows of F(2,2) with r2 = 1, each as the bounds on its current. Along an edge "
        "upward, neither bound falls.",
        "svg",
        _currents,
    ),
    "cone": Figure(
        _MINIMAL,
        "Why m(21,3) has its values. Each line stands for a window, whose cell would overflow or "
        "go below 0 if the flow at the line's lower word were less.",
        "svg",
        partial(draw_cone, MinFlow("21", 3, C=2)),
    ),
    **{
        f"minimal-ell{ell}-C{C}": Figure(
            _MINIMAL,
            f"The minimal flows of F({ell},{C}), where a,k stands for m(a,k).",
            "svg",
            partial(_to_explore, ell, C),
        )
        for ell, C in ((2, 3), (3, 2), (5, 1))
    },
    **{
        f"lattice-ell{ell}-C{C}": Figure(
            _WHOLE,
            f"F({ell},{C}), with the flows of one rank side by side. The minimal flows have a "
            "thick outline.",
            "svg",
            partial(_whole, ell, C, "expression"),
        )
        for ell, C in ((2, 1), (1, 3), (3, 1))
    },
    "pictures": Figure(
        _WHOLE,
        "F(3,1) as runs, with r2 = 1. From the same cells, a higher rule moves each particle at "
        "least as far right in one step.",
        "svg",
        _pictures,
    ),
    "lattice-ell1-C4": Figure(
        _WHOLE,
        "F(1,4) is a chain of four cubes. Edges that raise the flow at the same word are parallel, "
        "and have one style. Each dot is the join of the numbered minimal flows below it.",
        "svg",
        partial(_additive, 1, 4),
    ),
    "lattice-ell2-C2": Figure(
        _WHOLE,
        "The lattice F(2,2). Each dot is the join of the numbered minimal flows below it, and has "
        "its reflection at the mirrored place.",
        "svg",
        partial(_whole, 2, 2, "key"),
    ),
    "self-conjugate": Figure(
        _WHOLE,
        "The self-conjugate flows of F(2,2), and the order among them.",
        "svg",
        _self_conjugate,
    ),
    "quotient": Figure(
        _WHOLE,
        "The 16 ways in which two particles can behave in F(3,1). Two flows are in one class if "
        "they agree at all words with at most two particles.",
        "svg",
        _quotient,
    ),
    "embedding": Figure(
        _EMBEDDING,
        "The image of F(2,1) in F(2,2) under the paper's map e, with n = 2. "
        "The image is in colour. The other minimal flows are black dots.",
        "svg",
        embedding_figures.image_of_a_lattice,
    ),
    "meet-counterexample": Figure(
        _EMBEDDING,
        "Two flows of F(3,1) and their images in F(3,2) under the paper's map. Lines show order, "
        "not covers. The meet of the images, in colour, lies strictly above the image of the meet.",
        "svg",
        embedding_figures.meet_counterexample,
    ),
    "bags": Figure(
        _EMBEDDING,
        "The bag map, which keeps meets, for f = m(212,4) and n = 3. Only a cell's leftmost bag "
        "may be partly filled. The flow f moves the bags, and their particles go with them.",
        "svg",
        embedding_figures.bags,
    ),
    "settling": Figure(
        _EMBEDDING,
        "The staircase rule, embedded with n = 3. Under the paper's map most cells soon settle to "
        "multiples of 3, but not all. Under the bag map none do, as no bag is ever refilled. "
        "A band spans eight uniform random starts on 3,000 cells.",
        "svg",
        embedding_figures.settling,
    ),
    "ranks": Figure("Measurements", "The number of flows of each rank.", "svg", _ranks),
    "phases": Figure(
        "Measurements",
        "The crystalline rule of figure 3 after 6,000 steps, as the mean of two starts. Its "
        "entropy rises steeply just above density 2, while its current has no kink there. "
        "The small pictures are pieces of the runs, with time going up.",
        "svg",
        _phases,
    ),
    "current-traffic": Figure(
        "Measurements",
        "The steady current of three traffic models, on a ring of 600 cells.",
        "svg",
        _traffic,
    ),
    "current-paper": Figure(
        "Measurements",
        "The current of the rules of figures 3 and 2. Every cycle on every ring lies in the band. "
        "Each line is a wave: rings that only shift, up to the periods 2 and 3. A diamond is a "
        "crystal, which is a wave with only one density. Only the dots are measured, "
        "from two random starts on 600 cells after 6,000 steps.",
        "svg",
        _proved,
    ),
}
